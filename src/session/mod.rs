//! The loaded model, the unsaved edits and saving. No terminal.

pub(crate) mod save;
pub(crate) mod undo;

#[cfg(test)]
mod tests;
