//! Styled text, and the parts of a frame that all screens share.

pub(crate) mod ascii;
pub(crate) mod chrome;
pub(crate) mod rich;
pub(crate) mod why;
mod wrap;
