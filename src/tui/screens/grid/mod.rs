//! The grid: a row for the form and for each field, and a column for each user or group.
//!
//! - [`state`]: the cursor, and what keys and clicks do to it
//! - [`outline`]: the fields in the order of the view
//! - [`rows`] and [`columns`]: what the model and the [`filters`] leave to show
//! - [`viewport`]: which of those fit on screen, and where, given the pane's [`geometry`]
//! - [`cells`] and [`draw`]: evaluating and drawing just those, each field under its [`field_names`]
//! - [`painter`]: putting headings, labels and cells in their places
//! - [`counts`]: how many have each row, in [`count_words`] that [`count_painter`] places
//! - [`legend`]: what the symbols of compact cells stand for
//! - [`requests`]: a second grid, whose rows are the form's loaded requests

mod cells;
pub(crate) mod columns;
mod count_painter;
mod count_words;
pub(crate) mod counts;
pub(crate) mod draw;
mod field_names;
pub(crate) mod filters;
mod geometry;
mod legend;
mod outline;
mod painter;
pub(crate) mod requests;
pub(crate) mod rows;
pub(crate) mod state;
pub(crate) mod viewport;
