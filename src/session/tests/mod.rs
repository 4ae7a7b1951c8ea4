mod edits;
mod save;
