//! Styled text, and the parts of a frame that all screens share. Each takes the data that it draws.

pub(crate) mod ascii;
pub(crate) mod banners;
pub(crate) mod canvas;
pub(crate) mod cell_size;
pub(crate) mod footer;
pub(crate) mod header;
pub(crate) mod narrow_names;
pub(crate) mod rich;
pub(crate) mod scenario;
pub(crate) mod why;
mod wrap;
