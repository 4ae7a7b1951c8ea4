//! From paths to bytes, and from bytes to text. Nothing here knows a format.

pub(crate) mod archive;
pub(crate) mod charset;
pub(crate) mod files;
pub(crate) mod input;
pub(crate) mod limits;
pub(crate) mod lines;
pub(super) mod surroundings;
pub(crate) mod watch;
