//! What can fill the main pane.

pub(crate) mod grid;
pub(crate) mod page;
pub(crate) mod pages;
