//! The row-level groups that a permission list rests on, and the words for a request's entries.

use super::route::{ListOwner, routes};
use crate::model::{FieldId, Form, Grantee, GroupId, Level, ListItem, Model};

/// The row-level groups whose members an entry for any of `grantees` reaches. One that a maximum
/// leaves nothing for does not count.
pub(crate) fn row_level_groups_reached(
    model: &Model,
    grantees: impl IntoIterator<Item = Grantee>,
    owner: ListOwner,
) -> Vec<GroupId> {
    let mut groups = Vec::new();
    for grantee in grantees {
        for route in routes(model, grantee, owner) {
            if route.holder.is_row_level() && route.cap > Level::None {
                groups.push(route.holder);
            }
        }
    }
    groups
}

/// How a sentence names an entry of `field`. A login keeps the quotes that it has in a list.
pub(crate) fn describe_item(model: &Model, form: &Form, field: FieldId, item: &ListItem) -> String {
    match item {
        ListItem::Login(login) if field.holds_one_login() => login.to_string(),
        ListItem::Login(login) => format!("'{login}'"),
        ListItem::Id(grantee) => model.describe(*grantee, form.application.as_ref()),
        ListItem::Name(name) => name.to_string(),
    }
}
