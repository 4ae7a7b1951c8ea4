//! Helpers that know nothing about AR System.

pub(crate) mod atomic;
pub(crate) mod json;
pub(crate) mod progress;
pub(crate) mod suggest;
pub(crate) mod text;
pub(crate) mod word;

pub(crate) type Map<K, V> = foldhash::HashMap<K, V>;
pub(crate) type Set<K> = foldhash::HashSet<K>;
/// A set that keeps its items in the order in which they were first inserted.
pub(crate) type OrderedSet<T> = indexmap::IndexSet<T, foldhash::fast::RandomState>;
