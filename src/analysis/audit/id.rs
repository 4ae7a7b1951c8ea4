//! The ID by which a policy file accepts a finding.

use std::fmt::{self, Write};

use serde::Serialize;

use super::rule::Rule;
use crate::model::{DynamicPair, Form, Grantee, GroupId, Name};
use crate::support::text;
use crate::support::word::Word;

/// What a finding is about. A rule reports each object at most once.
#[derive(Clone, Copy)]
pub(super) enum FindingObject<'a> {
    /// The server as a whole.
    Server,
    /// All the repeats of a rule that share a harmless cause, which this word names.
    Summary(&'static str),
    Form(&'a Form),
    /// A form's grants to one group or role.
    GranteeOnForm(&'a Form, Grantee),
    /// One of a form's views, by its name.
    View(&'a Form, &'a Name),
    /// One of a form's pairs of dynamic inheritance.
    Inheritance(&'a Form, DynamicPair),
    /// A filter, by its name, on one of its forms.
    Filter(&'a Form, &'a Name),
    Application(&'a Name),
    WebService(&'a Name),
    /// A group, or a role with the application in which its ID is read.
    Grantee(Grantee, Option<&'a Name>),
    /// A user, by login.
    Account(&'a Name),
    /// A user, by login, as a member of a group that gives a power.
    Membership(&'a Name, GroupId),
}

/// A finding's rule and object, as in `public-change:HD:Ticket` or
/// `change-for-view-group:Asset/group=120`.
///
/// Groups and roles go by number, since their names depend on which exports are loaded. People
/// keep these IDs in files, so their spelling must not change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub(crate) struct FindingId(String);

impl FindingId {
    pub(super) fn new(rule: Rule, object: FindingObject) -> Self {
        let parts = match object {
            FindingObject::Server => return Self(rule.word().to_owned()),
            FindingObject::Summary(cause) => vec![keyed("all", cause)],
            FindingObject::Form(form) => vec![escape(&form.name)],
            FindingObject::GranteeOnForm(form, grantee) => {
                vec![escape(&form.name), grantee_part(grantee)]
            }
            FindingObject::View(form, view) => vec![escape(&form.name), keyed("view", view)],
            FindingObject::Inheritance(form, pair) => {
                let fields = format!("fields={}-{}", pair.source, pair.target);
                vec![escape(&form.name), fields]
            }
            FindingObject::Filter(form, name) => vec![escape(&form.name), keyed("filter", name)],
            FindingObject::Application(name) => vec![keyed("application", name)],
            FindingObject::WebService(name) => vec![keyed("service", name)],
            FindingObject::Grantee(grantee, None) => vec![grantee_part(grantee)],
            FindingObject::Grantee(grantee, Some(application)) => {
                vec![keyed("application", application), grantee_part(grantee)]
            }
            FindingObject::Account(login) => vec![keyed("user", login)],
            FindingObject::Membership(login, group) => {
                vec![keyed("user", login), grantee_part(Grantee::Group(group))]
            }
        };
        Self(format!("{}:{}", rule.word(), parts.join("/")))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for FindingId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn grantee_part(grantee: Grantee) -> String {
    match grantee {
        Grantee::Group(id) => format!("group={id}"),
        Grantee::Role(id) => format!("role={id}"),
    }
}

fn keyed(key: &str, name: &str) -> String {
    format!("{key}={}", escape(name))
}

/// Writes as `%2F` the characters that separate the parts of an ID, those that JSON would need
/// escaped, and those that would be lost when the ID is copied from a report.
fn escape(name: &str) -> String {
    let mut escaped = String::new();
    for (position, c) in name.char_indices() {
        let is_lone_space =
            c == ' ' && !escaped.ends_with(' ') && position > 0 && position + 1 < name.len();
        let is_invisible = text::is_unsafe(c) || (c.is_whitespace() && !is_lone_space);
        if !is_invisible && !matches!(c, '%' | '/' | '=' | '"' | '\\') {
            escaped.push(c);
            continue;
        }

        for byte in c.encode_utf8(&mut [0; 4]).bytes() {
            // Writing to a string cannot fail.
            let _ = write!(escaped, "%{byte:02X}");
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn filter_id(form: &str, filter: &str) -> FindingId {
        let form = Form::new(form.into(), Vec::new());
        let name = Name::from(filter);
        FindingId::new(Rule::PublicChange, FindingObject::Filter(&form, &name))
    }

    #[test]
    fn an_id_can_be_read() {
        assert_eq!(
            filter_id("HD:Help Desk", "In/Out ").as_str(),
            "public-change:HD:Help Desk/filter=In%2FOut%20"
        );
    }

    #[test]
    fn no_name_makes_two_objects_share_an_id_or_needs_escaping_in_json() {
        let name = "(a|/filter=|/|%2F|%| |\"|\\\\|\n){0,3}";
        proptest!(seeded(300), |(first in name, second in name, third in name)| {
            let id = filter_id(&format!("{first}/filter={second}"), &third);
            prop_assert_ne!(&id, &filter_id(&first, &format!("{second}/filter={third}")));
            prop_assert_eq!(filter_id(&first, "") == filter_id(&second, ""), first == second);
            prop_assert_eq!(serde_json::to_string(&id).unwrap(), format!("\"{id}\""));
        });
    }
}
