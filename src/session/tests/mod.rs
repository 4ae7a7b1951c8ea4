//! The session, without a screen.

mod edits;
mod fixtures;
mod reload;
mod save;
