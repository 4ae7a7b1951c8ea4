//! JSON as people type it: written spaced, on one line and safe to print, and with numbers in any guise.

use std::io::{self, Write};

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::ser::Formatter;

use super::text;

/// A whole number, which scripts and spreadsheets also write as `8.0` or `"8"`.
pub(crate) struct Whole(pub(crate) i64);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WholeVisitor)
    }
}

struct WholeVisitor;

impl Visitor<'_> for WholeVisitor {
    type Value = Whole;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a whole number")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Whole, E> {
        Ok(Whole(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Whole, E> {
        number
            .try_into()
            .map(Whole)
            .map_err(|_| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Whole, E> {
        number
            .to_string()
            .parse()
            .map(Whole)
            .map_err(|_| E::invalid_value(Unexpected::Float(number), &self))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Whole, E> {
        text.trim()
            .parse()
            .map(Whole)
            .map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }
}

struct OneLine;

impl Formatter for OneLine {
    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    // JSON allows DEL and the C1 controls unescaped, and terminals obey them.
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let mut start = 0;
        for (at, c) in fragment.char_indices().filter(|&(_, c)| text::is_unsafe(c)) {
            write!(out, "{}\\u{:04x}", &fragment[start..at], u32::from(c))?;
            start = at + c.len_utf8();
        }
        out.write_all(&fragment.as_bytes()[start..])
    }
}

pub(crate) fn write(out: &mut dyn Write, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, OneLine))?)
}

pub(crate) fn to_string(value: &(impl Serialize + ?Sized)) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes, value).expect("plain data always serializes into memory");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// An object that is written piece by piece, with its long lists one item to a line.
pub(crate) struct Object<'a> {
    out: &'a mut dyn Write,
    indent: usize,
    has_members: bool,
    has_items: bool,
}

impl<'a> Object<'a> {
    /// Starts an object with the members of `head`, which must serialize as an object.
    pub(crate) fn open(out: &'a mut dyn Write, head: &impl Serialize) -> io::Result<Self> {
        Self::open_at(out, head, 2)
    }

    fn open_at(out: &'a mut dyn Write, head: &impl Serialize, indent: usize) -> io::Result<Self> {
        let head = to_string(head);
        let members = head.strip_suffix('}').unwrap_or(&head);
        out.write_all(members.as_bytes())?;
        Ok(Self {
            out,
            indent,
            has_members: members.len() > 1,
            has_items: false,
        })
    }

    pub(crate) fn begin_list(&mut self, key: &str) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_members, true) {
            ","
        } else {
            ""
        };
        self.has_items = false;
        write!(self.out, "{comma}\n{:1$}\"{key}\": [", "", self.indent)
    }

    fn begin_item(&mut self) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_items, true) {
            ","
        } else {
            ""
        };
        write!(self.out, "{comma}\n{:1$}", "", self.indent + 2)
    }

    pub(crate) fn item(&mut self, item: &impl Serialize) -> io::Result<()> {
        self.begin_item()?;
        write(self.out, item)
    }

    /// An item that has long lists of its own.
    pub(crate) fn nested_item(&mut self, head: &impl Serialize) -> io::Result<Object<'_>> {
        self.begin_item()?;
        Object::open_at(self.out, head, self.indent + 4)
    }

    pub(crate) fn end_list(&mut self) -> io::Result<()> {
        if self.has_items {
            write!(self.out, "\n{:1$}]", "", self.indent)
        } else {
            write!(self.out, "]")
        }
    }

    pub(crate) fn list<T: Serialize>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        self.begin_list(key)?;
        items.into_iter().try_for_each(|item| self.item(&item))?;
        self.end_list()
    }

    pub(crate) fn close(self) -> io::Result<()> {
        self.out
            .write_all(if self.indent == 2 { b"\n}\n" } else { b"}" })
    }
}
