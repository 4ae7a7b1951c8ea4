//! Helpers that know nothing about AR System.

pub(crate) mod atomic;
pub(crate) mod json;
pub(crate) mod progress;
pub(crate) mod suggest;
pub(crate) mod text;
pub(crate) mod word;

pub(crate) type Map<K, V> = foldhash::HashMap<K, V>;
pub(crate) type Set<K> = foldhash::HashSet<K>;
