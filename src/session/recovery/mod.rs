//! Keeping unsaved edits on disk, so that they outlast an explorer that is killed.
//!
//! - [`format`]: what a recovery file holds
//! - [`store`]: where the files are, and which explorer each belongs to

mod format;
mod store;

pub(crate) use store::{RecoveryStore, state_folder};
