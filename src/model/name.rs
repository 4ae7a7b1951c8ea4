//! The string type of the model.

/// A name or login. Most are short enough to be stored without an allocation.
pub(crate) type Name = compact_str::CompactString;
