//! How a finding's message names many things in few words.

use crate::model::Field;
use crate::support::text;

/// A message names this many fields, links or subjects, and counts the rest.
pub(super) const MAX_NAMED: usize = 3;

/// `Salary`, or `12 fields (Salary, Grade, Bonus and 9 more)`.
pub(super) fn field_names(fields: &[&Field]) -> String {
    field_names_as(fields, "field")
}

/// Like [`field_names`], with a closer noun such as `table`.
pub(super) fn field_names_as(fields: &[&Field], noun: &str) -> String {
    let names = fields.iter().map(|field| &field.name);
    let names = text::some_of(names, fields.len(), MAX_NAMED);

    // A list is never cut short by a single name.
    let is_complete = fields.len() <= MAX_NAMED + 1;
    if is_complete {
        return names;
    }
    format!("{} ({names})", text::count(fields.len(), noun))
}
