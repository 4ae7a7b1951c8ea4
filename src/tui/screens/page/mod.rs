//! A page: rows of text, some of which can be selected and opened.
//!
//! - [`kind`]: which pages there are
//! - [`content`]: the rows, as a file in `pages/` writes them
//! - [`lines`]: those rows, laid out for a width
//! - [`view`]: a page on screen, with its cursor
//! - [`draw`]: drawing that

pub(crate) mod content;
pub(crate) mod draw;
pub(crate) mod kind;
mod lines;
pub(crate) mod view;
