//! Everybody's groups and roles, by name.

use crate::access::{ListOwner, Population, SubjectBounds};
use crate::model::{Application, Grantee, GroupId, Model, Name, Role};

/// For each subject, the groups of their Group List and then the computed ones that they are in.
pub(super) fn groups(population: &Population) -> Vec<Vec<Name>> {
    let groups = &population.model.groups;

    let mut held = Vec::with_capacity(population.size());
    for subject in population.subjects {
        let mut names = Vec::new();
        for &group in subject.listed_groups() {
            if listing_counts(population.model, group) {
                names.push(group_name(population.model, group));
            }
        }
        held.push(names);
    }

    for group in groups.iter() {
        if is_computed(population.model, group.id) {
            add_holders(&mut held, &population.members(group.id), &group.name);
        }
    }
    held
}

/// For each subject, the roles that they hold in each application's current state.
pub(super) fn roles(population: &Population) -> Vec<Vec<Name>> {
    let model = population.model;

    let mut held = vec![Vec::new(); population.size()];
    for application in model.applications.iter() {
        let owner = ListOwner::application(application);
        for role in &application.roles {
            let holders = population.holding(Grantee::Role(role.id), owner);
            add_holders(&mut held, &holders, &role_name(model, application, role));
        }
    }
    held
}

pub(super) fn group_name(model: &Model, group: GroupId) -> Name {
    model.groups.describe(group).into()
}

/// Everybody is in Public. A server copies computed groups into a Group List, but their expression
/// is what counts.
pub(super) fn listing_counts(model: &Model, group: GroupId) -> bool {
    group != GroupId::PUBLIC && !is_computed(model, group)
}

fn is_computed(model: &Model, group: GroupId) -> bool {
    model
        .groups
        .get(group)
        .is_some_and(|group| group.is_computed())
}

/// A role's name alone, unless another application has a role of that name.
fn role_name(model: &Model, application: &Application, role: &Role) -> Name {
    let is_shared = model.applications.iter().any(|other| {
        other.name != application.name && other.roles_named(&role.name).next().is_some()
    });
    if is_shared {
        format!("{} ({})", role.name, application.name).into()
    } else {
        role.name.clone()
    }
}

/// Adds `name` to the list of each of `holders`, with a question mark where that is unknown.
fn add_holders(held: &mut [Vec<Name>], holders: &SubjectBounds, name: &Name) {
    let size = held.len();
    for subject in holders.always.members(size) {
        held[subject].push(name.clone());
    }

    let doubtful = Name::from(format!("{name}?"));
    for subject in holders.unknown().members(size) {
        held[subject].push(doubtful.clone());
    }
}
