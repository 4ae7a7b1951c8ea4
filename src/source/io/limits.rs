//! Bounds on what a source may hold, far above anything real. `docs/sources.md` lists them.

/// A physical line of a `.def` or `.arx`, a joined value, or a run of XML between two tags.
pub(crate) const LINE_BYTES: usize = 64 << 20;

/// What is kept of a single form, link or container while it is being read.
pub(crate) const OBJECT_BYTES: usize = 512 << 20;

/// JSON and CSV are read whole.
pub(crate) const WHOLE_FILE_BYTES: usize = 1 << 30;

pub(crate) const XML_DEPTH: usize = 1_000;

/// Operations inside operations in a Set Fields value or its qualification.
pub(crate) const PACKED_DEPTH: usize = 1_000;

/// Containers inside containers.
pub(crate) const CONTAINER_DEPTH: usize = 200;

/// Warnings beyond this many from one source are only counted.
pub(crate) const WARNINGS: usize = 200;

pub(crate) fn exceeded(what: &str, limit: usize) -> String {
    format!("{what} is longer than the limit of {} MiB", limit >> 20)
}
