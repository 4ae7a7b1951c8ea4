//! Finds the kinds of data that no source supplied, and that other rules need.

use super::finding::FindingList;
use super::id::FindingObject;
use super::rule::Rule;
use crate::access::SubjectSet;
use crate::model::{Grantee, Model};

/// Adds one finding for all that is missing.
pub(super) fn find(model: &Model, findings: &mut FindingList) {
    let mut sentences = Vec::new();
    if model.users.is_empty() {
        sentences.push(
            "No users are loaded, so groups and roles stand in for them \
             and licences are not checked.",
        );
    }
    if lacks_groups(model) {
        sentences.push("No groups are loaded, so group IDs, maximums and parents are not checked.");
    }
    if lacks_roles(model) {
        sentences.push("Some applications' roles are not loaded, so who holds them is unknown.");
    }
    if model.forms.iter().any(|form| form.record_definition) {
        sentences.push(
            "Innovation Studio's views and rules are not read, so what the screen hides or locks \
             on record definitions is unknown and is not checked. Review those in Innovation Studio.",
        );
    }

    if !sentences.is_empty() {
        findings.add(
            Rule::NotLoaded,
            FindingObject::Server,
            &SubjectSet::Nobody,
            sentences.join(" "),
        );
    }
}

/// Whether no group is declared, although some form names one that is not built in.
fn lacks_groups(model: &Model) -> bool {
    if !model.groups.declared().is_empty() {
        return false;
    }
    let grantees = model.forms.iter().flat_map(|form| form.grantees());
    let mut groups = grantees.filter_map(Grantee::group);
    groups.any(|id| !model.groups.exists(id))
}

/// Whether some form names a role, although its application's roles are unknown.
fn lacks_roles(model: &Model) -> bool {
    model.forms.iter().any(|form| {
        model.roles_unknown(form.application.as_ref())
            && form
                .grantees()
                .any(|grantee| matches!(grantee, Grantee::Role(_)))
    })
}
