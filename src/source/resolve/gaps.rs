//! What a model holds, what it lacks for a full answer, and which export would supply that.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::absent;
use super::gap_notes::{missing, short_list, warning};
use super::record_definitions;
use crate::model::{Application, Grant, Grantee, GroupId, Level, Model, Name, State};
use crate::source::notes::Note;
use crate::support::{Set, suggest, text};

/// What the model holds, as in `12 forms, 552 fields, 7 users, 4 groups, 0 roles, 2 active links`.
pub(crate) fn contents(model: &Model) -> String {
    let roles = model.applications.iter().map(|owner| owner.roles.len());
    let mut counts = vec![
        text::count(model.forms.len(), "form"),
        text::count(model.field_count(), "field"),
        text::count(model.users.len(), "user"),
        text::count(model.groups.declared().len(), "group"),
        text::count(roles.sum(), "role"),
        text::count(model.workflow.links().len(), "active link"),
    ];
    if !model.web_services.is_empty() {
        counts.push(text::count(model.web_services.len(), "web service"));
    }
    counts.join(", ")
}

/// A note for each kind of thing that the model lacks.
pub(crate) fn find(model: &Model) -> Vec<Note> {
    if model.forms.is_empty() {
        let text = "no forms are loaded; export them from Developer Studio as .def or XML, \
                    or load an Innovation Studio package whole, with its record definitions";
        return vec![missing(text)];
    }
    let mut notes = Vec::from_iter(no_users(model));

    // Each of these walks the whole model, so they run side by side.
    let checks: [fn(&Model) -> Vec<Note>; 3] = [in_grants, in_applications, absent::find];
    notes.par_extend(checks.par_iter().flat_map_iter(|check| check(model)));

    notes.extend(unknown_application_licenses(model));
    notes.extend(unknown_submitter_mode(model));
    notes.extend(unknown_set_fields(model));
    notes.extend(locked_objects(model));
    notes.extend(record_definitions::unread_definitions(model));
    notes
}

fn in_applications(model: &Model) -> Vec<Note> {
    let found = [
        unknown_roles(model),
        undescribed_roles(model),
        absent_applications(model),
        unknown_states(model),
        unmapped_roles(model),
        unmapped_custom_states(model),
    ];
    found.into_iter().flatten().collect()
}

fn no_users(model: &Model) -> Option<Note> {
    let text = "no users, so groups and roles stand in for them; export the User form";
    model.users.is_empty().then(|| missing(text))
}

/// The column is needed only where some form needs such a licence.
fn unknown_application_licenses(model: &Model) -> Option<Note> {
    let mut users = model.users.iter();
    if users.all(|user| user.application_licenses.is_some()) {
        return None;
    }

    let products = short_list(model.forms.iter().flat_map(|form| &form.license))?;
    let note = missing(format!(
        "who has an application licence for {products} is not known for every user; \
         export the User form with Application License (field 122)"
    ));
    Some(products.kept_in(note))
}

fn unknown_submitter_mode(model: &Model) -> Option<Note> {
    let text = "the Submitter Mode is not given and is taken to be Changeable; \
                --submitter-mode gives it";
    let is_unknown = model.settings.submitter_mode.is_none();
    is_unknown.then(|| missing(text))
}

fn unknown_set_fields(model: &Model) -> Option<Note> {
    let text = "Set Fields actions are not shown, as a server does not supply them; \
                a .def export has them";
    model.settings.set_fields_unknown.then(|| missing(text))
}

fn locked_objects(model: &Model) -> Option<Note> {
    let text = "locked objects cannot be read, so any form may have more workflow; \
                only their vendor has an export without the lock";
    model.settings.locked_objects.then(|| missing(text))
}

/// Finds groups that no source describes, and grants above a group's maximum. A large model has
/// millions of grants, so both are looked for in one pass.
fn in_grants(model: &Model) -> Vec<Note> {
    let mut undescribed = named_outside_forms(model);
    undescribed.retain(|&id| !model.groups.exists(id));
    let mut capped = Vec::new();
    for form in model.forms.iter() {
        let on_form = form.permissions.grantees().filter_map(Grantee::group);
        undescribed.extend(on_form.filter(|&id| !model.groups.exists(id)));

        for (grantee, grant) in form
            .fields()
            .iter()
            .flat_map(|field| field.permissions.iter())
        {
            let Grantee::Group(id) = grantee else {
                continue;
            };
            if let Some(group) = model.groups.get(id) {
                if grant == Grant::Change && group.max < Level::Change {
                    capped.push(&group.name);
                }
            } else if !id.is_row_level() {
                undescribed.insert(id);
            }
        }
    }

    let mut notes = Vec::new();
    if let Some(ids) = short_list(undescribed) {
        let note = missing(format!(
            "groups that no source describes ({ids}) have no name, maximum or parent; \
             export the Group form"
        ));
        notes.push(ids.kept_in(note));
    }
    if let Some(names) = short_list(capped) {
        let note = warning(format!(
            "Change is granted to groups whose maximum is lower ({names}), and is capped"
        ));
        notes.push(names.kept_in(note));
    }
    notes
}

/// The groups that are a parent, an operand or a role's current mapping, or that may run workflow or
/// call a web service.
fn named_outside_forms(model: &Model) -> Set<GroupId> {
    let mut named = Set::default();
    for group in model.groups.declared().iter() {
        named.extend(group.parent);
        named.extend(group.operands());
    }
    for owner in model.applications.iter() {
        for role in &owner.roles {
            named.extend(role.groups_in(owner.state()).iter().copied());
        }
    }

    for link in model.workflow.links().iter() {
        named.extend(link.permissions.iter().copied().filter_map(Grantee::group));
    }
    for guide in model.workflow.guides.iter() {
        named.extend(guide.permissions.grantees().filter_map(Grantee::group));
    }
    for service in model.web_services.iter() {
        named.extend(service.permissions.grantees().filter_map(Grantee::group));
    }
    named
}

fn unknown_roles(model: &Model) -> Option<Note> {
    let mut applications = Vec::new();
    for form in model.forms.iter() {
        if model.roles_unknown(form.application.as_ref())
            && form.grantees().any(|grantee| grantee.group().is_none())
        {
            applications.extend(&form.application);
        }
    }

    let names = short_list(applications)?;
    let note = missing(format!(
        "the roles of {names} are not loaded, so who holds them is unknown; export the Roles form"
    ));
    Some(names.kept_in(note))
}

/// Roles that have a grant, and that their application's loaded roles do not include.
fn undescribed_roles(model: &Model) -> Option<Note> {
    let mut undescribed = BTreeSet::new();
    for form in model.forms.iter() {
        let owner = model.application(form.application.as_ref());
        let Some(owner) = owner.filter(|owner| !owner.roles.is_empty()) else {
            continue;
        };
        let roles: Set<Grantee> = form.grantees().filter(|id| id.group().is_none()).collect();
        for grantee in roles {
            if let Grantee::Role(id) = grantee
                && owner.role(id).is_none()
            {
                undescribed.insert(format!("{id} of {}", owner.name));
            }
        }
    }

    let roles = short_list(undescribed)?;
    let note = missing(format!(
        "roles that no source describes ({roles}) are taken to reach nobody; \
         export all rows of the Roles form, with the application's exact name"
    ));
    Some(roles.kept_in(note))
}

/// The names of the applications that own a form, whether they are loaded or not.
fn owner_names(model: &Model) -> BTreeSet<&Name> {
    let forms = model.forms.iter();
    forms.flat_map(|form| &form.application).collect()
}

/// The loaded applications that own a form.
fn owners(model: &Model) -> impl Iterator<Item = &Application> {
    let names = owner_names(model).into_iter();
    names.filter_map(|name| model.applications.get(name))
}

fn absent_applications(model: &Model) -> Option<Note> {
    let mut absent = Vec::new();
    for name in owner_names(model) {
        if model.applications.get(name).is_some() {
            continue;
        }
        let hint = suggest::hint(name, model.applications.iter().map(|loaded| &loaded.name));
        absent.push(match hint.strip_prefix("; ") {
            Some(hint) => format!("{name} ({hint})"),
            None => name.to_string(),
        });
    }

    let names = short_list(absent)?;
    let note = missing(format!(
        "the application {names} is not loaded and its state is taken to be Production; \
         --app-state gives it"
    ));
    Some(names.kept_in(note))
}

fn unknown_states(model: &Model) -> Option<Note> {
    let without_state = owners(model).filter(|owner| owner.given_state.is_none());

    let names = short_list(without_state.map(|owner| &owner.name))?;
    let note = missing(format!(
        "the state of {names} is not given and is taken to be Production; \
         export the AR System Application State form, or use --app-state"
    ));
    Some(names.kept_in(note))
}

fn unmapped_roles(model: &Model) -> Option<Note> {
    let mut unmapped = Vec::new();
    // In Maintenance no role is meant to reach anybody.
    for owner in owners(model).filter(|owner| *owner.state() != State::Maintenance) {
        for role in &owner.roles {
            if role.groups_in(owner.state()).is_empty() {
                unmapped.push(&role.name);
            }
        }
    }

    let names = short_list(unmapped)?;
    let note = missing(format!(
        "roles with no mapping in the current state reach nobody ({names}); \
         the Roles form has the mappings"
    ));
    Some(names.kept_in(note))
}

/// A custom state in which no role is mapped is probably a standard one that was mistyped.
fn unmapped_custom_states(model: &Model) -> Option<Note> {
    let mut unmapped = Vec::new();
    for owner in owners(model) {
        let state = owner.state();
        let mut roles = owner.roles.iter();
        if matches!(state, State::Custom(_)) && roles.all(|role| role.groups_in(state).is_empty()) {
            let hint = suggest::hint(state.word(), State::STANDARD.iter().map(State::word));
            unmapped.push(format!("\"{state}\" of {}{hint}", owner.name));
        }
    }

    let states = short_list(unmapped)?;
    let note = warning(format!("no role is mapped in the custom state {states}"));
    Some(states.kept_in(note))
}
