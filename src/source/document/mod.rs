//! What a source says, with its references still as they were written.

mod entries;
pub(crate) mod parsed;
pub(crate) mod span;
mod values;

pub(crate) use entries::*;
pub(crate) use values::{OneOrMany, Pairs, ParentEntry, Reference, Scalar, Version};
