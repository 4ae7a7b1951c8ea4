//! Writing a JSON value on one line, as in `{"id": 8, "groups": [1, 5]}`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

use crate::support::text;

pub(super) fn write(out: &mut dyn Write, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
    let mut serializer = Serializer::with_formatter(out, OneLineFormatter);
    value.serialize(&mut serializer)?;
    Ok(())
}

pub(crate) fn to_string(value: &(impl Serialize + ?Sized)) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes, value).expect("plain data always serializes into memory");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Puts a space after each comma and colon, and escapes what a terminal would act on.
struct OneLineFormatter;

impl Formatter for OneLineFormatter {
    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    /// JSON allows DEL and the C1 controls unescaped, but terminals obey them.
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (offset, c) in fragment.char_indices() {
            if text::is_unsafe(c) {
                write!(out, "{}\\u{:04x}", &fragment[written..offset], u32::from(c))?;
                written = offset + c.len_utf8();
            }
        }
        out.write_all(&fragment.as_bytes()[written..])
    }
}
