//! `begin schema data`: rows of a form, as XML cut into lines.
//!
//! The rows need not be well-formed, so they are not given to an XML parser: only the elements that
//! are needed are cut out and unescaped.

use std::borrow::Cow;

use memchr::memmem;

use super::block;
use crate::model::{FieldId, Name};
use crate::source::charset::Charset;
use crate::source::formats::xml;
use crate::source::notes::ReadError;
use crate::source::rows::{DataColumn, RowReader};
use crate::source::{ParsedSource, limits};

const ROW_START: &[u8] = b"<entryItem";
const ROW_END: &[u8] = b"</entryItem>";

#[derive(Default)]
pub(super) struct Rows {
    form: Name,
    mapping: Vec<u8>,
    /// Rows that have not been read yet, of which the last may be incomplete.
    data: Vec<u8>,
    searched: usize,
    /// The table, and the element name of each of its columns.
    table: Option<(RowReader, Vec<String>)>,
}

impl Rows {
    pub(super) fn take(
        &mut self,
        number: usize,
        line: &[u8],
        charset: &Charset,
        part: &mut ParsedSource,
    ) -> Result<(), ReadError> {
        match block::key_and_value(line) {
            _ if line.first() == Some(&1) => self.data.extend_from_slice(line),
            Some((b"name", name)) => self.form = charset.name(name),
            Some((b"data-mapping", piece)) => self.mapping.extend_from_slice(piece),
            Some((b"data", piece)) => {
                self.data.extend_from_slice(piece);
                self.read_complete(number, charset, part);
            }
            _ => {}
        }
        if self.data.len().max(self.mapping.len()) > limits::LINE_BYTES {
            return Err(ReadError::at(
                number,
                limits::exceeded("an embedded row", limits::LINE_BYTES),
            ));
        }
        Ok(())
    }

    /// `start` is the block's first line.
    pub(super) fn finish(mut self, start: usize, charset: &Charset, part: &mut ParsedSource) {
        self.read_complete(start, charset, part);
        if memmem::find(&self.data, ROW_START).is_some() {
            part.warn(
                Some(start),
                format!(
                    "a row of {} is incomplete or has no mapping, and is left out",
                    self.form
                ),
            );
        }
    }

    fn read_complete(&mut self, line: usize, charset: &Charset, part: &mut ParsedSource) {
        if self.mapping.is_empty() {
            return;
        }
        let (table, elements) = self.table.get_or_insert_with(|| {
            let (columns, elements): (Vec<_>, _) =
                columns(&charset.decode(&self.mapping)).into_iter().unzip();
            let table =
                RowReader::new(&self.form, &columns, Some(line), part).unwrap_or_else(|cause| {
                    part.warn(
                        Some(line),
                        format!("the rows of {} are left out: {cause}", self.form),
                    );
                    RowReader::ignoring_all()
                });
            (table, elements)
        });
        let mut done = 0;
        while let Some(end) =
            memmem::find(&self.data[self.searched..], ROW_END).map(|at| self.searched + at)
        {
            let row = &self.data[done..end];
            let value = |column: usize| {
                Cow::Owned(xml::unescape(
                    &charset.decode(element(row, &elements[column])),
                ))
            };
            if let Err(cause) = table.read_row(Some(line), part, value) {
                part.warn(
                    Some(line),
                    format!("a row of {} is left out: {cause}", self.form),
                );
            }
            done = end + ROW_END.len();
            self.searched = done;
        }
        self.data.drain(..done);
        self.searched = self.data.len().saturating_sub(ROW_END.len());
    }
}

/// Element names are mangled, so only the mapping knows a column's field ID.
fn columns(mapping: &str) -> Vec<(DataColumn, String)> {
    let attribute = |tag: &str, name: &str| {
        let (_, rest) = tag.split_once(&format!(" {name}=\""))?;
        rest.split_once('"').map(|(value, _)| value.to_owned())
    };
    let (mut columns, mut element) = (Vec::new(), None);
    for tag in mapping
        .split('<')
        .map(|tag| tag.replace(char::is_whitespace, " "))
    {
        if tag.starts_with("element ") {
            element = attribute(&tag, "name");
        } else if let Some(id) = attribute(&tag, "arFieldId").and_then(|id| id.parse().ok())
            && let Some(element) = element.take()
        {
            let name = element
                .split_once('_')
                .map_or(element.as_str(), |(_, name)| name)
                .replace('_', " ");
            columns.push((
                DataColumn {
                    id: Some(FieldId(id)),
                    name: name.into(),
                },
                element,
            ));
        }
    }
    columns
}

/// The content of the element `name`; empty if it is absent or closes itself.
fn element<'a>(row: &'a [u8], name: &str) -> &'a [u8] {
    let content = || {
        let before = &row[..memmem::find(row, format!("</{name}>").as_bytes())?];
        let tag = &before[memmem::rfind(before, format!("<{name}").as_bytes())?..];
        Some(&tag[memchr::memchr(b'>', tag)? + 1..])
    };
    content().unwrap_or_default()
}
