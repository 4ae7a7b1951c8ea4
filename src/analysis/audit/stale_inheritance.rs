//! Finds loaded requests whose target of dynamic inheritance does not hold what today's groups give.

use super::finding::FindingList;
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::MAX_NAMED;
use crate::access::{FormAccess, StaleTarget, SubjectSet, stale_targets};
use crate::model::{GroupId, Model};
use crate::support::{OrderedSet, text};

/// What is wrong with one target field, over all requests of its form.
#[derive(Default)]
struct StaleRequests {
    ids: Vec<String>,
    missing: OrderedSet<GroupId>,
    extra: OrderedSet<GroupId>,
}

impl StaleRequests {
    fn add(&mut self, id: String, target: StaleTarget) {
        self.ids.push(id);
        self.missing.extend(target.missing);
        self.extra.extend(target.extra);
    }

    /// Every request and group that the message may cut short.
    fn places(&self, model: &Model) -> Vec<String> {
        let mut places = Vec::new();
        for id in &self.ids {
            places.push(format!("request {id}"));
        }
        for &group in &self.missing {
            places.push(format!("lacks {}", model.groups.describe(group)));
        }
        for &group in &self.extra {
            places.push(format!("holds {}", model.groups.describe(group)));
        }
        places
    }

    /// For example `it lacks Leads, and holds Sales without cause`.
    fn faults(&self, model: &Model) -> String {
        let mut faults = Vec::new();
        if !self.missing.is_empty() {
            faults.push(format!("lacks {}", group_names(model, &self.missing)));
        }
        if !self.extra.is_empty() {
            let groups = group_names(model, &self.extra);
            faults.push(format!("holds {groups} without cause"));
        }
        format!("it {}", faults.join(", and "))
    }
}

/// Adds one finding for each pair of fields that is out of date on some request.
pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let model = access.model();
    let form = access.form();

    for &pair in &form.dynamic_inheritance {
        let mut stale = StaleRequests::default();
        for request in &form.requests {
            for target in stale_targets(model, form, request) {
                if target.pair == pair {
                    stale.add(request.id.to_string(), target);
                }
            }
        }
        if stale.ids.is_empty() {
            continue;
        }

        let mut members = SubjectSet::Nobody;
        for &group in stale.missing.iter().chain(&stale.extra) {
            members.add(&access.population().members(group).possibly);
        }
        let target = match form.field(pair.target) {
            Some(field) => field.name.to_string(),
            None => format!("field {}", pair.target),
        };
        let message = format!(
            "On {}, {target} is out of date on {} {}: {}.",
            form.name,
            text::agree(stale.ids.len(), "request", "requests"),
            text::some(&stale.ids, MAX_NAMED),
            stale.faults(model),
        );
        let object = FindingObject::Inheritance(form, pair);
        let finding = findings.add(Rule::StaleInheritance, object, &members, message);
        finding.places = stale.places(model);
        finding
            .fields
            .extend(form.field(pair.target).map(|field| field.id));
    }
}

fn group_names(model: &Model, groups: &OrderedSet<GroupId>) -> String {
    let names = groups.iter().map(|&group| model.groups.describe(group));
    text::some_of(names, groups.len(), MAX_NAMED)
}
