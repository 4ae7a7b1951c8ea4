//! Bounds on what a source may hold, far above anything real. `docs/sources.md` lists them.

/// The longest physical line of a `.def` or `.arx`, joined value, or run of XML between two tags.
pub(crate) const LINE_BYTES: usize = 64 << 20;

/// The most that is kept of a single form, link or container while it is being read.
pub(crate) const OBJECT_BYTES: usize = 512 << 20;

/// The largest JSON or CSV file. Those two formats are read whole.
pub(crate) const WHOLE_FILE_BYTES: usize = 1 << 30;

/// The most that one zip archive may unpack to, with the archives inside it.
pub(crate) const UNPACKED_BYTES: u64 = 32 << 30;

/// How many times its own size an archive may unpack to. A file of one repeated byte reaches 1,000.
pub(crate) const UNPACK_RATIO: u64 = 500;

/// An archive that unpacks to no more than this may have any ratio.
pub(crate) const UNPACKED_AT_ANY_RATIO: u64 = 64 << 20;

/// How many files one archive may hold, with the archives inside it.
pub(crate) const ARCHIVE_MEMBERS: usize = 200_000;

/// How many archives may lie inside each other. A workbook counts as one.
pub(crate) const ARCHIVE_DEPTH: usize = 5;

/// The largest archive that has to be held in memory, since it is inside another or in a pipe.
pub(crate) const ARCHIVE_IN_MEMORY_BYTES: usize = 512 << 20;

/// The most text that the sheets of one workbook may hold.
pub(crate) const WORKBOOK_BYTES: usize = 512 << 20;

/// The largest part of a workbook that is no sheet. Those, such as its shared texts, are read whole.
pub(crate) const WORKBOOK_PART_BYTES: usize = 128 << 20;

/// How deep XML elements may nest.
pub(crate) const XML_DEPTH: usize = 1_000;

/// How deep operations may nest in a Set Fields value.
pub(crate) const PACKED_DEPTH: usize = 1_000;

/// How deep panels and other containers may nest on a form.
pub(crate) const CONTAINER_DEPTH: usize = 200;

/// How many warnings one source may list. Any further ones are only counted.
pub(crate) const WARNINGS: usize = 200;

/// The message for `what`, such as "a line", when it is longer than `limit` bytes.
pub(crate) fn exceeded(what: &str, limit: usize) -> String {
    format!("{what} is longer than the limit of {} MiB", limit >> 20)
}

/// The message for when memory runs out before `what` has reached its limit.
///
/// A list that doubles needs up to three times its size for a moment. So whatever can grow as far
/// as a limit does so by `try_reserve`, which fails where `push` would abort the program.
pub(crate) fn out_of_memory(what: &str) -> String {
    format!("{what} is too large for the memory that is available")
}
