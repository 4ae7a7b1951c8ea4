//! XML definition exports, streamed one object at a time.

mod element;
mod objects;

use element::Elements;
pub(crate) use element::unescape;

use super::head::FileHead;
use crate::source::ParsedSource;
use crate::source::io::input::SourceInput;
use crate::source::notes::ReadError;

pub(super) fn recognises(head: &FileHead) -> bool {
    head.first_line_starts_with("<")
}

pub(super) fn read(input: &mut SourceInput, part: &mut ParsedSource) -> Result<(), ReadError> {
    let (reader, charset) = input.stream();
    let mut elements = Elements::new(reader, charset);
    let is_wanted = |name: &str| matches!(name, "form" | "activeLink" | "container");
    let mut unknown_tables = 0;
    loop {
        let object = match elements.next_object(is_wanted) {
            Ok(Some(object)) => object,
            _ if !elements.is_export() => {
                let reason = format!(
                    "this XML or HTML is no definition export and {}",
                    crate::source::notes::NOTHING_ABOUT_PERMISSIONS
                );
                return Err(ReadError::Unrelated(reason));
            }
            Ok(None) => break,
            Err(fault) => return Err(fault),
        };
        match object.name.as_str() {
            "form" => unknown_tables += objects::read_form(&object, part)?,
            "activeLink" => objects::read_link(&object, part)?,
            _ => objects::read_container(&object, part)?,
        }
    }
    if unknown_tables > 0 {
        let columns = crate::support::text::count(unknown_tables, "table column");
        part.warn(
            None,
            format!("the table and source of {columns} are unknown in XML; a .def export has them"),
        );
    }
    Ok(())
}
