//! How a finding's message names many things in few words.

use crate::model::{Field, Form, ViewIndex};
use crate::support::text;

/// A message names this many fields, links or subjects, and counts the rest.
pub(super) const MAX_NAMED: usize = 3;

/// A list is never cut short by a single name.
pub(crate) const LONGEST_WHOLE_LIST: usize = MAX_NAMED + 1;

/// What to call those who need no grant on `forms`.
pub(super) fn admins_of(forms: &[&Form]) -> &'static str {
    if forms.iter().all(|form| form.subadministrators.is_empty()) {
        "administrators"
    } else {
        "administrators and subadministrators"
    }
}

/// How a message starts that holds on one view: `On Ticket`, or if the form has several views
/// `On the view Desk of Ticket`.
pub(super) fn on_view(form: &Form, view: ViewIndex) -> String {
    if form.views.len() < 2 {
        return format!("On {}", form.name);
    }
    format!("On the view {} of {}", form.views[view.0], form.name)
}

/// `Salary`, or `12 fields (Salary, Grade, Bonus and 9 more)`.
pub(super) fn field_names(fields: &[&Field]) -> String {
    field_names_as(fields, "field")
}

/// Like [`field_names`], with a closer noun such as `table`.
pub(super) fn field_names_as(fields: &[&Field], noun: &str) -> String {
    let names = fields.iter().map(|field| &field.name);
    let names = text::some_of(names, fields.len(), MAX_NAMED);

    if fields.len() <= LONGEST_WHOLE_LIST {
        return names;
    }
    format!("{} ({names})", text::count(fields.len(), noun))
}
