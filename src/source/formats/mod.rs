//! A reader for each format.

pub(crate) mod arx;
pub(crate) mod csv;
pub(crate) mod def;
pub(crate) mod detect;
pub(crate) mod export;
pub(crate) mod json;
pub(crate) mod rows;
pub(crate) mod xml;
