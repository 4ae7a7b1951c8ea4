//! The session, without a screen.

mod edits;
mod fixtures;
mod recovery;
mod reload;
mod save;
mod sequences;
