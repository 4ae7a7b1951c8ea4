//! What a finding has gained beyond the lists that its acceptance records.

use serde::Serialize;

use super::audit::Finding;
use super::expect::AcceptedCoverage;
use crate::access::Subject;
use crate::model::{FieldId, Form};
use crate::support::{Set, text};

/// A sentence names this many items of each list, and counts the rest.
const MAX_NAMED: usize = 6;

/// The parts of a finding that nobody has accepted.
#[derive(Default, PartialEq, Serialize)]
pub(crate) struct FindingGrowth {
    field_ids: Vec<FieldId>,
    links: Vec<String>,
    logins: Vec<String>,
    places: Vec<String>,
    /// Set if the acceptance lists logins, and no users are loaded to compare them with.
    logins_unknown: bool,
}

impl FindingGrowth {
    /// This is `None` if `coverage` covers all of `finding`. `users` is `Subject::users`.
    pub(super) fn of(
        finding: &Finding,
        coverage: &AcceptedCoverage,
        users: &[Subject],
    ) -> Option<Self> {
        let AcceptedCoverage {
            field_ids,
            links,
            logins,
            places,
        } = coverage;

        let mut growth = Self::default();
        if let Some(accepted) = field_ids {
            growth.field_ids.clone_from(&finding.fields);
            growth.field_ids.retain(|id| !accepted.contains(id));
        }
        if let Some(accepted) = links {
            growth.links = beyond(accepted, finding.links.iter().map(|link| link.as_str()));
        }
        if let Some(accepted) = places {
            growth.places = beyond(accepted, finding.places.iter().map(String::as_str));
        }
        if let Some(accepted) = logins {
            if finding.users.is_some() {
                let touched = finding.subjects.members(users.len());
                growth.logins = beyond(accepted, touched.map(|user| users[user].label()));
            } else {
                growth.logins_unknown = true;
            }
        }

        if growth == Self::default() {
            return None;
        }
        Some(growth)
    }

    /// As in `1 new field: Salary (501); 1 new user: joe`. `form` is that of the finding.
    pub(super) fn describe(&self, form: Option<&Form>) -> String {
        let Self {
            field_ids,
            links,
            logins,
            places,
            logins_unknown,
        } = self;

        let mut fields = Vec::new();
        for &id in field_ids {
            fields.push(match form.and_then(|form| form.field(id)) {
                Some(field) => format!("{} ({id})", field.name),
                None => id.to_string(),
            });
        }

        let mut clauses = Vec::new();
        for (noun, items) in [
            ("field", &fields),
            ("link", links),
            ("user", logins),
            ("place", places),
        ] {
            if !items.is_empty() {
                let count = text::count(items.len(), &format!("new {noun}"));
                clauses.push(format!("{count}: {}", text::some(items, MAX_NAMED)));
            }
        }
        if *logins_unknown {
            clauses.push("perhaps new users, which is unknown since none are loaded".to_owned());
        }
        clauses.join("; ")
    }
}

fn beyond<'a>(accepted: &[String], found: impl Iterator<Item = &'a str>) -> Vec<String> {
    let accepted: Set<&str> = accepted.iter().map(String::as_str).collect();
    let new = found.filter(|item| !accepted.contains(item));
    new.map(str::to_owned).collect()
}
