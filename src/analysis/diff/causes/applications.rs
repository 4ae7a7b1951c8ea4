//! What differs in applications and their roles.

use super::list::{CauseList, list_changes};
use crate::edit::{Edit, InheritingObject};
use crate::model::{Application, Name, Role, State};
use crate::support::OrderedSet;

pub(super) fn compare_application(causes: &mut CauseList, old: &Application, new: &Application) {
    let Application {
        name,
        given_state,
        permissions,
        inherit,
        roles,
        // Default permissions have no effect at run time.
        form_defaults: _,
        field_defaults: _,
    } = new;

    if let Some(state) = given_state
        && old.given_state != *given_state
    {
        causes.edit(Edit::State {
            application: name.clone(),
            state: state.clone(),
        });
    }
    if old.inherit != *inherit {
        causes.edit(Edit::Inherit {
            object: InheritingObject::Application(name.clone()),
            on: *inherit,
        });
    }

    let mut states = OrderedSet::from_iter(new.states());
    states.extend(old.states());
    for role in roles {
        match old.role(role.id) {
            Some(old_role) => compare_role(causes, name, &states, old_role, role),
            None => causes.added("role", format_args!("{} of {name}", role.name)),
        }
    }
    for role in &old.roles {
        if new.role(role.id).is_none() {
            causes.removed("role", format_args!("{} of {name}", role.name));
        }
    }

    // An edit can set a state, but it cannot make it unknown again.
    let state_no_longer_given = old.given_state.is_some() && given_state.is_none();
    let properties = [
        ("state", state_no_longer_given),
        ("permission list", old.permissions != *permissions),
    ];
    causes.properties(name, &properties);
}

/// `states` are those that the role's application has on either side.
fn compare_role(
    causes: &mut CauseList,
    application: &Name,
    states: &OrderedSet<State>,
    old: &Role,
    new: &Role,
) {
    let Role {
        id,
        name,
        max,
        // These are compared state by state, below.
        mappings: _,
    } = new;

    for state in states {
        for change in list_changes(old.groups_in(state), new.groups_in(state)) {
            causes.edit(Edit::Mapping {
                application: application.clone(),
                role: *id,
                state: state.clone(),
                group: change.item,
                mapped: change.is_added,
            });
        }
    }

    let properties = [("name", old.name != *name), ("maximum", old.max != *max)];
    causes.properties(format_args!("role {name}"), &properties);
}
