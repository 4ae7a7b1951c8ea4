//! Helpers that know nothing about AR System.
//!
//! - [`atomic`] writes a file completely or not at all.
//! - [`json`] writes JSON for people to read, and reads numbers leniently.
//! - [`panics`] turns a panic in a dependency into an error.
//! - [`progress`] lets long work report how far it is, and be cancelled.
//! - [`repeats`] removes the repeats from a list.
//! - [`suggest`] finds the name that a mistyped one probably means.
//! - [`text`] measures, escapes and wraps text, and words counts and lists.
//! - [`word`] declares enums that files and flags spell as one word.

pub(crate) mod atomic;
pub(crate) mod json;
pub(crate) mod panics;
pub(crate) mod progress;
pub(crate) mod repeats;
mod shaping;
pub(crate) mod suggest;
pub(crate) mod text;
pub(crate) mod word;

/// A hash map with a fast hasher. Its order differs from run to run.
pub(crate) type Map<K, V> = foldhash::HashMap<K, V>;

/// A hash set with a fast hasher. Its order differs from run to run.
pub(crate) type Set<K> = foldhash::HashSet<K>;

/// A map that keeps its keys in the order in which they were first inserted.
pub(crate) type OrderedMap<K, V> = indexmap::IndexMap<K, V, foldhash::fast::RandomState>;

/// A set that keeps its items in the order in which they were first inserted.
pub(crate) type OrderedSet<T> = indexmap::IndexSet<T, foldhash::fast::RandomState>;
