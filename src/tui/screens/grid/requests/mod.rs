//! The grid of requests: a row for each loaded request of a form, and a column for each subject.
//!
//! - [`state`]: the cursor, and what keys and clicks do to it
//! - [`draw`]: evaluating and drawing the cells that are on screen

pub(crate) mod draw;
pub(crate) mod state;
