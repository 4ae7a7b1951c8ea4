//! What a source says, with its references still as they were written.

mod entries;
mod origin;
mod parsed;
pub(crate) mod span;
mod values;

pub(crate) use entries::*;
pub(crate) use origin::{Format, Origin, Provenance};
pub(crate) use parsed::{FormRequests, ParsedSource};
pub(crate) use values::{OneOrMany, Pairs, ParentEntry, Reference, Scalar, Version};
