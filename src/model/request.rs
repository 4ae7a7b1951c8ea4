//! Sample requests, cut down to the values that decide who is in a row-level group.

use super::ids::{FieldId, Grantee};
use super::name::Name;
use super::quoted::unquote;

/// One row of a form.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Request {
    /// The value of the Request ID field.
    pub(crate) id: Name,
    /// These are sorted by field, and none is empty.
    values: Vec<(FieldId, Name)>,
}

impl Request {
    /// Keeps only those of the `values` that drive a row-level group.
    pub(crate) fn new(id: Name, values: impl IntoIterator<Item = (FieldId, Name)>) -> Self {
        let mut values: Vec<_> = values
            .into_iter()
            .filter(|(field, value)| field.drives_a_group() && !value.is_empty())
            .collect();
        values.sort();
        Self { id, values }
    }

    pub(crate) fn values(&self) -> &[(FieldId, Name)] {
        &self.values
    }

    /// The value of `field`, which is empty if the request has none.
    pub(crate) fn value(&self, field: FieldId) -> &str {
        self.given(field).unwrap_or_default()
    }

    /// The value of `field`, or `None` if the source does not say what it holds.
    pub(crate) fn given(&self, field: FieldId) -> Option<&str> {
        let (_, value) = self.values.iter().find(|(id, _)| *id == field)?;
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

/// One item of a row-level list such as `'Dan O''Connor';12000;-9000;Managers`.
#[derive(Clone, Debug, PartialEq)]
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
