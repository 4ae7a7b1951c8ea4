//! The whole server: forms under their applications, against users or groups.
//!
//! - [`state`]: the cursor, and what keys and clicks do to it
//! - [`rows`] and [`columns`]: the forms and the subjects that there are
//! - [`viewport`]: which of those fit on screen, and where
//! - [`counting`]: working out cells and who opens each form, which jobs do
//! - [`cache`]: what those jobs have brought, and which to start next
//! - [`cell`], [`sentence`] and [`draw`]: a cell's words, the same in full, and the pane

mod cache;
mod cell;
pub(crate) mod columns;
pub(crate) mod counting;
pub(crate) mod draw;
mod rows;
pub(crate) mod sentence;
pub(crate) mod state;
mod viewport;
