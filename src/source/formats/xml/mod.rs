//! XML definition exports, streamed one object at a time.
//!
//! - [`decoder`] hands the parser UTF-8, and [`stream`] makes a small tree of each object.
//! - [`element`] is a node of such a tree, and [`lists`] reads the lists that many objects have.
//! - [`form`], [`link`], [`filter`] and [`container`] each read one kind of object.
//! - [`workflow`] and [`qualification`] read what links and filters share.
//! - [`escape`] replaces entities.

mod container;
mod decoder;
mod element;
mod escape;
mod filter;
mod form;
mod link;
mod lists;
mod qualification;
mod stream;
mod workflow;

pub(super) use escape::unescape;
use stream::{ObjectStream, UnreadElement};

use super::export::references::CrossReferences;
use super::export::workflow::leave_out_lock_block;
use super::head::FileHead;
use crate::model::FieldKind;
use crate::source::document::ParsedSource;
use crate::source::io::input::SourceInput;
use crate::source::notes::ReadError;
use crate::support::text;

/// The top-level elements that are read.
const OBJECTS: &[&str] = &["form", "activeLink", "filter", "container"];

pub(super) fn recognises(head: &FileHead) -> bool {
    head.first_line_starts_with("<")
}

pub(super) fn read(input: &mut SourceInput, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let (bytes, charset) = input.stream();
    let mut objects = ObjectStream::new(bytes, charset, OBJECTS);
    let mut references = CrossReferences::default();

    while let Some(object) = objects.next_object()? {
        match object.name.as_str() {
            "form" => form::read(&object, &mut references, parsed)?,
            "activeLink" => link::read(&object, parsed)?,
            "filter" => filter::read(&object, parsed),
            "container" => container::read(&object, &mut references, parsed)?,
            _ => {}
        }
    }
    references.resolve(parsed);
    report_unread(objects.into_unread(), parsed);
    parsed.note_tally();
    warn_of_columns(parsed);
    Ok(())
}

/// The element for locked objects is not documented, so any whose name starts with "lock" is taken
/// for one (assumed).
fn report_unread(elements: Vec<UnreadElement>, parsed: &mut ParsedSource) {
    for UnreadElement {
        name,
        line,
        names_groups,
    } in elements
    {
        if name.starts_with("lock") {
            leave_out_lock_block(line, parsed);
        } else if names_groups {
            parsed
                .tally
                .add_unread(line, format!("<{name}> elements"), None);
        }
    }
}

/// The elements that give a column's table and source are not known, so they are not read.
fn warn_of_columns(parsed: &mut ParsedSource) {
    let fields = parsed.document.forms.iter().flat_map(|form| &form.fields);
    let count = fields
        .filter(|field| field.kind == FieldKind::Column)
        .count();

    if count > 0 {
        let columns = text::count(count, "table column");
        let warning =
            format!("the table and source of {columns} are unknown in XML; a .def export has them");
        parsed.warn(None, warning);
    }
}
