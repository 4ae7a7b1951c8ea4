//! Streaming a large JSON object, with each item of its lists on a line of its own.

use std::io::{self, Write};

use serde::Serialize;

use super::one_line;

/// The spaces by which each level of nesting is indented.
const INDENT: usize = 2;

/// An object that is written piece by piece: first its short members, then its long lists.
pub(crate) struct JsonObjectWriter<'a> {
    out: &'a mut dyn Write,
    /// The spaces before the key of each list.
    indent: usize,
    has_members: bool,
    /// Whether the list that is being written has an item yet.
    has_items: bool,
}

impl<'a> JsonObjectWriter<'a> {
    /// Starts an object with the members of `head`, which must serialize as an object.
    pub(crate) fn open(out: &'a mut dyn Write, head: &impl Serialize) -> io::Result<Self> {
        Self::open_indented(out, head, INDENT)
    }

    fn open_indented(
        out: &'a mut dyn Write,
        head: &impl Serialize,
        indent: usize,
    ) -> io::Result<Self> {
        let head = one_line::to_string(head);
        let unclosed = head.strip_suffix('}').unwrap_or(&head);
        out.write_all(unclosed.as_bytes())?;

        Ok(Self {
            out,
            indent,
            has_members: unclosed.len() > "{".len(),
            has_items: false,
        })
    }

    /// Writes a whole list as the next member.
    pub(crate) fn list<T: Serialize>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        self.begin_list(key)?;
        for item in items {
            self.item(&item)?;
        }
        self.end_list()
    }

    /// Starts a list as the next member. [`Self::end_list`] must follow its items.
    pub(crate) fn begin_list(&mut self, key: &str) -> io::Result<()> {
        let comma = if self.has_members { "," } else { "" };
        self.has_members = true;
        self.has_items = false;

        let indent = self.indent;
        write!(self.out, "{comma}\n{:indent$}\"{key}\": [", "")
    }

    pub(crate) fn item(&mut self, item: &impl Serialize) -> io::Result<()> {
        self.begin_item()?;
        one_line::write(self.out, item)
    }

    /// Starts an item that has long lists of its own. The caller must close it.
    pub(crate) fn nested_item(
        &mut self,
        head: &impl Serialize,
    ) -> io::Result<JsonObjectWriter<'_>> {
        self.begin_item()?;
        JsonObjectWriter::open_indented(self.out, head, self.indent + 2 * INDENT)
    }

    fn begin_item(&mut self) -> io::Result<()> {
        let comma = if self.has_items { "," } else { "" };
        self.has_items = true;

        let indent = self.indent + INDENT;
        write!(self.out, "{comma}\n{:indent$}", "")
    }

    pub(crate) fn end_list(&mut self) -> io::Result<()> {
        if !self.has_items {
            return self.out.write_all(b"]");
        }
        let indent = self.indent;
        write!(self.out, "\n{:indent$}]", "")
    }

    pub(crate) fn close(self) -> io::Result<()> {
        let is_outermost = self.indent == INDENT;
        if is_outermost {
            self.out.write_all(b"\n}\n")
        } else {
            self.out.write_all(b"}")
        }
    }
}
