//! `begin schema data`: rows of a form inside a `.def`, as XML that is cut into lines.
//!
//! The rows need not be well-formed, so they are not given to an XML parser. Only the elements that
//! are needed are cut out and unescaped, and a bad row costs a warning and itself.

use std::borrow::Cow;

use memchr::memmem;

use super::key;
use crate::model::{FieldId, Name};
use crate::source::document::ParsedSource;
use crate::source::formats::rows::{DataColumn, RowReader};
use crate::source::formats::xml;
use crate::source::io::charset::Charset;
use crate::source::io::limits;
use crate::source::notes::ReadError;

const ROW_START: &[u8] = b"<entryItem";
const ROW_END: &[u8] = b"</entryItem>";

/// One block of rows, which is read as its lines come.
#[derive(Default)]
pub(super) struct SchemaData {
    form: Name,
    /// The XML that ties element names to field IDs.
    mapping: Vec<u8>,
    /// Rows that have not been read yet, of which the last may be incomplete.
    unread: Vec<u8>,
    /// No row ends before this position in `unread`.
    searched: usize,
    /// This is made from the mapping when the first row comes.
    table: Option<MappedTable>,
}

/// A reader for the rows, and the name of the element that holds each of its columns.
struct MappedTable {
    reader: RowReader,
    element_names: Vec<String>,
}

impl SchemaData {
    pub(super) fn add_line(
        &mut self,
        number: usize,
        line: &[u8],
        charset: &Charset,
        parsed: &mut ParsedSource,
    ) -> Result<(), ReadError> {
        if key::is_keyless(line) {
            self.unread.extend_from_slice(line);
        } else if let Some((key, value)) = key::split_line(line) {
            match key {
                b"name" => self.form = charset.name(value),
                b"data-mapping" => self.mapping.extend_from_slice(value),
                b"data" => {
                    self.unread.extend_from_slice(value);
                    self.read_complete_rows(number, charset, parsed);
                }
                _ => {}
            }
        }

        if self.unread.len().max(self.mapping.len()) > limits::LINE_BYTES {
            let cause = limits::exceeded("an embedded row", limits::LINE_BYTES);
            return Err(ReadError::at(number, cause));
        }
        Ok(())
    }

    /// Reads what is left at the end of the block, which began on line `start`.
    pub(super) fn finish(mut self, start: usize, charset: &Charset, parsed: &mut ParsedSource) {
        self.read_complete_rows(start, charset, parsed);

        if memmem::find(&self.unread, ROW_START).is_some() {
            let warning = format!(
                "a row of {} is incomplete or has no mapping, and is left out",
                self.form
            );
            parsed.warn(Some(start), warning);
        }
    }

    fn read_complete_rows(&mut self, line: usize, charset: &Charset, parsed: &mut ParsedSource) {
        if self.mapping.is_empty() {
            return;
        }
        let table = self.table.get_or_insert_with(|| {
            MappedTable::new(&self.form, &charset.decode(&self.mapping), line, parsed)
        });

        let mut row_start = 0;
        while let Some(offset) = memmem::find(&self.unread[self.searched..], ROW_END) {
            let row_end = self.searched + offset;
            let row = &self.unread[row_start..row_end];
            if let Err(cause) = table.read_row(row, line, charset, parsed) {
                let warning = format!("a row of {} is left out: {cause}", self.form);
                parsed.warn(Some(line), warning);
            }
            row_start = row_end + ROW_END.len();
            self.searched = row_start;
        }

        // The next end tag may already have begun in what is left.
        self.unread.drain(..row_start);
        self.searched = self.unread.len().saturating_sub(ROW_END.len());
    }
}

impl MappedTable {
    /// Element names are mangled, so only the mapping knows a column's field ID. It has an
    /// `<element name="…">` around each `<fieldMapping arFieldId="…">`.
    fn new(form: &str, mapping: &str, line: usize, parsed: &mut ParsedSource) -> Self {
        let mut columns = Vec::new();
        let mut element_names = Vec::new();
        let mut open_element = None;
        for tag in mapping.split('<') {
            let tag = tag.replace(char::is_whitespace, " ");
            if tag.starts_with("element") {
                open_element = attribute(&tag, "name").map(str::to_owned);
            } else if let Some(id) = attribute(&tag, "arFieldId")
                && let Ok(id) = id.parse()
                && let Some(element_name) = open_element.take()
            {
                columns.push(DataColumn {
                    id: Some(FieldId(id)),
                    name: field_name(&element_name),
                });
                element_names.push(element_name);
            }
        }

        if columns.is_empty() || mapping.split('<').any(lacks_its_field_id) {
            let warning = format!("columns of {form} are left out: its data-mapping is damaged");
            parsed.warn(Some(line), warning);
        }

        let reader = match RowReader::new(form, &columns, Some(line), parsed) {
            Ok(reader) => reader,
            Err(cause) => {
                let warning = format!("the rows of {form} are left out: {cause}");
                parsed.warn(Some(line), warning);
                RowReader::ignoring_all()
            }
        };
        Self {
            reader,
            element_names,
        }
    }

    fn read_row(
        &self,
        row: &[u8],
        line: usize,
        charset: &Charset,
        parsed: &mut ParsedSource,
    ) -> Result<(), String> {
        self.reader.read_row(Some(line), parsed, |column| {
            let content = element_content(row, &self.element_names[column]).unwrap_or_default();
            Cow::Owned(xml::unescape(&charset.decode(content)))
        })
    }
}

/// Whether `tag` maps a column, but not to a field ID that can be read.
fn lacks_its_field_id(tag: &str) -> bool {
    let id = attribute(tag, "arFieldId");
    tag.starts_with("fieldMapping") && id.is_none_or(|id| id.parse::<u32>().is_err())
}

/// The space before an attribute is lost if a line ended in it, and an editor has trimmed that line.
fn attribute<'t>(tag: &'t str, name: &str) -> Option<&'t str> {
    let (_, rest) = tag.split_once(&format!("{name}=\""))?;
    let (value, _) = rest.split_once('"')?;
    Some(value)
}

/// An element's name is a prefix and then the field's name, with underscores for spaces.
fn field_name(element_name: &str) -> Name {
    let mangled = match element_name.split_once('_') {
        Some((_, name)) => name,
        None => element_name,
    };
    mangled.replace('_', " ").into()
}

/// The content of the element `name`. `None` if it is absent or closes itself.
fn element_content<'a>(row: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let end = memmem::find(row, format!("</{name}>").as_bytes())?;
    let start = memmem::rfind(&row[..end], format!("<{name}").as_bytes())?;
    let element = &row[start..end];
    let tag_end = memchr::memchr(b'>', element)?;
    Some(&element[tag_end + 1..])
}
