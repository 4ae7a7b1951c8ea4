//! The grid of fields and subjects.

pub(crate) mod draw;
pub(crate) mod state;
