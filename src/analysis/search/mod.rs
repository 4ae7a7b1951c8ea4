//! Fuzzy search that forgives accents, letter case and word order, over a whole server's names.
//!
//! `fold` removes the differences that are forgiven. A `query` is what was typed, and ranks one
//! text. An `index` holds many texts, and finds the best.

mod fold;
mod index;
mod query;
#[cfg(test)]
mod tests;

pub(crate) use index::{SearchIndex, SearchMatches};
pub(crate) use query::Query;
