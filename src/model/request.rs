//! Sample requests, cut down to the values that decide who is in a row-level group.

use super::expression::unquote;
use super::{FieldId, Grantee, Name};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Request {
    pub(crate) id: Name,
    values: Vec<(FieldId, Name)>,
}

impl Request {
    /// Keeps only the values that drive a row-level group.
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

    pub(crate) fn value(&self, field: FieldId) -> &str {
        self.values
            .iter()
            .find(|(id, _)| *id == field)
            .map_or("", |(_, value)| value)
    }

    /// Whom `field` names on this request.
    pub(crate) fn named_in(&self, field: FieldId) -> Vec<ListItem> {
        match self.value(field) {
            "" => Vec::new(),
            login if field.holds_one_login() => vec![ListItem::Login(login.into())],
            list => ListItem::parse_list(list),
        }
    }
}

/// One item of a row-level list such as `'Dan O''Connor';12000;-9000;Managers`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ListItem {
    Login(Name),
    Id(Grantee),
    /// A group's or a role's name.
    Name(Name),
}

impl ListItem {
    pub(crate) fn parse_list(list: &str) -> Vec<Self> {
        let mut items = Vec::new();
        let mut rest = list;
        loop {
            rest = rest.trim_start_matches(|c: char| c == ';' || c.is_whitespace());
            if rest.is_empty() {
                return items;
            }
            if let Some((login, length)) = rest.starts_with('\'').then(|| unquote(rest)).flatten() {
                items.push(Self::Login(login));
                rest = &rest[length..];
                continue;
            }
            let (item, after) = rest.split_once(';').unwrap_or((rest, ""));
            let item = item.trim_end();
            items.push(Grantee::parse(item).map_or_else(|| Self::Name(item.into()), Self::Id));
            rest = after;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_holds_logins_ids_and_names() {
        let id = |id| ListItem::Id(Grantee::from_number(id).unwrap());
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
}
