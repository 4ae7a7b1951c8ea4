//! JSON as people type it: spaced, safe to print, and lenient about how a number is written.

mod number;
mod object;
mod one_line;

pub(crate) use number::Whole;
pub(crate) use object::JsonObjectWriter;
pub(crate) use one_line::to_string;
