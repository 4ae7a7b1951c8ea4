//! Sample requests, cut down to the values that a row-level group or a condition rests on.

use std::mem;

use super::ids::{FieldId, Grantee};
use super::name::Name;
use super::quoted::unquote;

/// One row of a form.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Request {
    /// The value of the Request ID field.
    pub(crate) id: Name,
    /// The row-level values that name somebody, sorted by field.
    values: Vec<(FieldId, Name)>,
    /// The rest of what the source gives, sorted by field. An empty value is `$NULL$`.
    other_values: Box<[(FieldId, Name)]>,
}

impl Request {
    /// Keeps only those of the `values` that name the members of a row-level group.
    #[cfg(test)]
    pub(crate) fn new(id: Name, values: impl IntoIterator<Item = (FieldId, Name)>) -> Self {
        Self::with_all_values(id, values.into_iter().filter(names_members).collect())
    }

    /// A request as its source gives it. A load goes on to call [`Self::keep_only`].
    pub(crate) fn with_all_values(id: Name, mut all: Vec<(FieldId, Name)>) -> Self {
        all.sort();
        let (values, other_values): (_, Vec<_>) = all.into_iter().partition(names_members);
        Self {
            id,
            values,
            other_values: other_values.into(),
        }
    }

    /// Drops every value that is neither row-level nor of a field that `is_tested`.
    pub(crate) fn keep_only(&mut self, is_tested: impl Fn(FieldId) -> bool) {
        let mut kept = mem::take(&mut self.other_values).into_vec();
        kept.retain(|&(field, _)| field != FieldId::REQUEST_ID && is_tested(field));
        if is_tested(FieldId::REQUEST_ID) {
            kept.push((FieldId::REQUEST_ID, self.id.clone()));
            kept.sort();
        }
        self.other_values = kept.into();
    }

    /// The row-level values that name somebody.
    pub(crate) fn values(&self) -> &[(FieldId, Name)] {
        &self.values
    }

    /// Every value that is kept, with the row-level ones first.
    pub(crate) fn given_values(&self) -> impl Iterator<Item = &(FieldId, Name)> {
        self.values.iter().chain(&self.other_values)
    }

    /// The value of `field`, which is empty if the request has none.
    pub(crate) fn value(&self, field: FieldId) -> &str {
        self.given(field).unwrap_or_default()
    }

    /// The value of `field`, or `None` if the source does not say what it holds.
    pub(crate) fn given(&self, field: FieldId) -> Option<&str> {
        let (_, value) = self.given_values().find(|(id, _)| *id == field)?;
        Some(value)
    }

    /// The users, groups and roles that `field` names on this request.
    pub(crate) fn named_in(&self, field: FieldId) -> Vec<ListItem> {
        let value = self.value(field);
        if value.is_empty() {
            Vec::new()
        } else if field.holds_one_login() {
            vec![ListItem::Login(value.into())]
        } else {
            ListItem::parse_list(value)
        }
    }
}

fn names_members((field, value): &(FieldId, Name)) -> bool {
    field.drives_a_group() && !value.is_empty()
}

/// One item of a row-level list such as `'Dan O''Connor';12000;-9000;Managers`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ListItem {
    Login(Name),
    /// A group's or a role's ID.
    Id(Grantee),
    /// A group's or a role's name.
    Name(Name),
}

impl ListItem {
    /// Reads a list. Empty items are skipped, and a quote that is never closed is part of a name.
    pub(crate) fn parse_list(list: &str) -> Vec<Self> {
        let mut items = Vec::new();
        let mut rest = list;
        loop {
            rest = rest.trim_start_matches(|c: char| c == ';' || c.is_whitespace());
            if rest.is_empty() {
                return items;
            }

            if rest.starts_with('\'')
                && let Some(login) = unquote(rest)
            {
                items.push(Self::Login(login.name));
                rest = login.rest;
            } else {
                let (item, after) = rest.split_once(';').unwrap_or((rest, ""));
                items.push(Self::group_or_role(item.trim_end()));
                rest = after;
            }
        }
    }

    fn group_or_role(item: &str) -> Self {
        match Grantee::parse(item) {
            Some(grantee) => Self::Id(grantee),
            None => Self::Name(item.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(number: i64) -> ListItem {
        ListItem::Id(Grantee::from_number(number).unwrap())
    }

    #[test]
    fn a_list_holds_logins_ids_and_names() {
        assert_eq!(
            ListItem::parse_list(";'Dan O''Connor;jr';12000;;-9000; Line Managers ;"),
            [
                ListItem::Login("Dan O'Connor;jr".into()),
                id(12000),
                id(-9000),
                ListItem::Name("Line Managers".into())
            ]
        );
    }

    #[test]
    fn a_quote_that_is_never_closed_is_part_of_a_name() {
        assert_eq!(
            ListItem::parse_list("'Dan;12000"),
            [ListItem::Name("'Dan".into()), id(12000)]
        );
    }
}
