//! The whole lists behind a finding, whose message names only the first few of anything.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::access::{Subject, SubjectKind, SubjectSet};
use crate::analysis::audit::Finding;
use crate::model::{Form, Model};
use crate::report::name_lists::{self, NAMES_IN_A_ROW, NameLists, SEPARATOR};
use crate::support::Map;

/// The headers of the columns that [`FindingDetails::columns`] fills.
pub(super) const DETAIL_HEADERS: [&str; 4] = ["Who", "Fields", "Links", "Also"];

/// A finding with each of its lists as the text of a cell. A list that it lacks is empty.
pub(super) struct FindingDetails<'a> {
    pub(super) finding: &'a Finding,
    who: String,
    fields: String,
    links: String,
    /// The finding's places, and the users whom it names without touching them.
    also: String,
}

impl FindingDetails<'_> {
    pub(super) fn columns(&self) -> [&str; 4] {
        [&self.who, &self.fields, &self.links, &self.also]
    }
}

/// Spells out findings, and collects the long lists of users that they refer to.
pub(super) struct DetailsBuilder<'a> {
    model: &'a Model,
    users: &'a [Subject],
    pub(super) lists: NameLists,
    /// Where the list of each set of users is. Many findings touch the same ones.
    references: Map<Arc<FixedBitSet>, String>,
    /// How many lists the report had no room for.
    pub(super) lists_left_out: usize,
}

impl<'a> DetailsBuilder<'a> {
    pub(super) fn new(model: &'a Model, users: &'a [Subject]) -> Self {
        Self {
            model,
            users,
            lists: NameLists::default(),
            references: Map::default(),
            lists_left_out: 0,
        }
    }

    pub(super) fn details<'f>(&mut self, finding: &'f Finding) -> FindingDetails<'f> {
        let form = finding
            .form
            .as_ref()
            .and_then(|name| self.model.forms.get(name));
        let is_about_stand_ins = finding.example.as_ref().is_some_and(Subject::is_stand_in);
        let who = match form {
            Some(form) if is_about_stand_ins => self.stand_ins(form, &finding.subjects),
            _ => self.users(&finding.subjects),
        };

        let mut also = finding.places.clone();
        let only_named = finding.named.clone().without(&finding.subjects);
        if !only_named.is_empty() {
            also.push(format!("users named: {}", self.users(&only_named)));
        }

        let links: Vec<&str> = finding.links.iter().map(|link| link.as_str()).collect();
        FindingDetails {
            finding,
            who,
            fields: field_names(finding, form),
            links: links.join(SEPARATOR),
            also: also.join(SEPARATOR),
        }
    }

    fn users(&mut self, set: &SubjectSet) -> String {
        let total = self.users.len();
        let count = set.count(total);
        if count <= NAMES_IN_A_ROW {
            return labels(self.users, set).join(SEPARATOR);
        }
        let SubjectSet::Some(bits) = set else {
            return "everybody".to_owned();
        };
        if total - count <= NAMES_IN_A_ROW {
            let others = labels(self.users, &SubjectSet::Everybody.without(set));
            return format!("everybody but {}", others.join(SEPARATOR));
        }

        if let Some(reference) = self.references.get(bits) {
            return reference.clone();
        }
        if !self.lists.has_room_for(count) {
            return self.leave_out(count);
        }
        let reference = self.lists.add(&labels(self.users, set));
        self.references.insert(bits.clone(), reference.clone());
        reference
    }

    /// Names the groups and roles that stand in for users on `form`.
    fn stand_ins(&mut self, form: &Form, set: &SubjectSet) -> String {
        let SubjectSet::Some(bits) = set else {
            return "every group and role".to_owned();
        };
        let count = bits.count_ones(..);
        if !self.lists.has_room_for(count) {
            return self.leave_out(count);
        }
        let stand_ins = SubjectKind::Groups.subjects(self.model, form);
        self.lists.add(&labels(&stand_ins, set))
    }

    fn leave_out(&mut self, count: usize) -> String {
        self.lists_left_out += 1;
        name_lists::not_listed(count)
    }
}

/// The labels of those of `subjects` that are in `set`.
pub(super) fn labels<'a>(subjects: &'a [Subject], set: &SubjectSet) -> Vec<&'a str> {
    let positions = set.members(subjects.len());
    positions
        .map(|position| subjects[position].label())
        .collect()
}

/// Each field as in `Status (7)`, since two fields of a form can share a name.
fn field_names(finding: &Finding, form: Option<&Form>) -> String {
    let mut names = Vec::new();
    for &id in &finding.fields {
        match form.and_then(|form| form.field(id)) {
            Some(field) => names.push(format!("{} ({id})", field.name)),
            None => names.push(id.to_string()),
        }
    }
    names.join(SEPARATOR)
}
