//! The start of a file, from which each format says whether the file is its own.

/// The first bytes of a file, after any byte-order mark.
pub(super) struct FileHead<'a> {
    pub(super) bytes: &'a [u8],
    /// The first line that is neither blank nor a comment, trimmed. Empty if there is none.
    pub(super) first_line: &'a [u8],
}

impl<'a> FileHead<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let first_line = bytes
            .split(|&byte| byte == b'\n')
            .map(<[u8]>::trim_ascii)
            .find(|line| !line.is_empty() && !is_comment(line))
            .unwrap_or_default();
        Self { bytes, first_line }
    }

    pub(super) fn first_line_starts_with(&self, start: &str) -> bool {
        self.first_line.starts_with(start.as_bytes())
    }

    pub(super) fn contains(&self, text: &str) -> bool {
        memchr::memmem::find(self.bytes, text.as_bytes()).is_some()
    }
}

fn is_comment(line: &[u8]) -> bool {
    line.starts_with(b"#") || line.starts_with(b"//")
}
