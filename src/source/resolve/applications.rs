//! Applications and their roles. These merge key by key, because an export has an application's
//! permissions, its roles and its state in three different places.

use std::mem;

use super::resolver::Resolver;
use crate::model::{Application, Grant, Model, Name, Role, RoleId, State};
use crate::source::document::{
    ApplicationEntry, DefaultsEntry, JsonPath, ParsedSource, PossibleMapping, RoleEntry,
};
use crate::source::notes::LoadError;
use crate::support::{Map, OrderedSet, Set, suggest};

/// Fills in `model.applications`. Returns the owner of each form that an application's container
/// lists, by the form's name. `forced_states` are those from the command line.
pub(super) fn merge(
    sources: &mut [ParsedSource],
    model: &mut Model,
    forced_states: &[(Name, State)],
) -> Result<Map<Name, Name>, LoadError> {
    let entries: Vec<Vec<ApplicationEntry>> = sources
        .iter_mut()
        .map(|source| mem::take(&mut source.document.applications))
        .collect();

    let mut states_in_use: Vec<&State> = forced_states.iter().map(|(_, state)| state).collect();
    let mut owners = Map::default();
    for entry in entries.iter().flatten() {
        states_in_use.extend(&entry.state);
        for form in &entry.forms {
            owners.insert(form.clone(), entry.name.clone());
        }
    }

    // The roles of all sources come first, since an application's permission lists name them.
    update_each(
        sources,
        &entries,
        model,
        |resolver, path, entry, application| {
            merge_roles(resolver, path, entry, application, &states_in_use)
        },
    )?;
    update_each(sources, &entries, model, merge_own_keys)?;
    Ok(owners)
}

/// Calls `update` with each entry and the application that it is about. `entries` has a list for
/// each source.
fn update_each(
    sources: &mut [ParsedSource],
    entries: &[Vec<ApplicationEntry>],
    model: &mut Model,
    update: impl Fn(
        &mut Resolver,
        &JsonPath,
        &ApplicationEntry,
        &mut Application,
    ) -> Result<(), LoadError>,
) -> Result<(), LoadError> {
    let list_path = JsonPath::Top.key("applications");
    for (source, entries) in sources.iter_mut().zip(entries) {
        let mut seen = Set::default();
        for (position, entry) in entries.iter().enumerate() {
            let path = list_path.nth(position);
            let name = &entry.name;
            let mut resolver = Resolver::new(source, model);
            resolver.line = entry.line;
            resolver.application = Some(name.clone());

            if !seen.insert(name) && resolver.is_typed() {
                let cause = format!("duplicate application: \"{name}\" is given twice");
                return Err(resolver.error(&path, cause));
            }
            resolver.require_name(&path, "name", name)?;

            let mut application = existing_or_new(model, name);
            update(&mut resolver, &path, entry, &mut application)?;
            resolver.into_warnings().add_to(source);
            model.applications.insert(application);
        }
    }
    Ok(())
}

fn existing_or_new(model: &Model, name: &Name) -> Application {
    match model.applications.get(name) {
        Some(existing) => existing.clone(),
        None => Application {
            name: name.clone(),
            ..Application::default()
        },
    }
}

fn merge_own_keys(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: &ApplicationEntry,
    application: &mut Application,
) -> Result<(), LoadError> {
    let ApplicationEntry {
        name: _,
        state,
        permissions,
        inherit,
        default_permissions: DefaultsEntry { form, field },
        roles: _,
        forms: _,
        flaws: _,
        layer: _,
        line: _,
    } = entry;

    if let Some(state) = state {
        application.given_state = Some(state.clone());
    }
    if let Some(inherit) = inherit {
        application.inherit = *inherit;
    }
    if let Some(list) = permissions {
        application.permissions = resolver.permissions(&path.key("permissions"), list)?;
    }

    let defaults_path = path.key("default_permissions");
    if let Some(list) = form {
        application.form_defaults = resolver.permissions(&defaults_path.key("form"), list)?;
    }
    if let Some(list) = field {
        application.field_defaults = resolver.permissions(&defaults_path.key("field"), list)?;
    }
    Ok(())
}

fn merge_roles(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: &ApplicationEntry,
    application: &mut Application,
    states_in_use: &[&State],
) -> Result<(), LoadError> {
    let mut positions = Map::default();
    for (position, role) in application.roles.iter().enumerate() {
        positions.insert(role.id, position);
    }

    let list_path = path.key("roles");
    let mut seen = Set::default();
    for (position, given) in entry.roles.iter().enumerate() {
        let path = list_path.nth(position);
        resolver.line = given.line;

        if resolver.is_typed() && !seen.insert(given.id) {
            let cause = format!("duplicate role ID {} in {}", given.id, entry.name);
            return Err(resolver.error(&path, cause));
        }
        let roles = &mut application.roles;
        let known_at = *positions.entry(given.id).or_insert(roles.len());
        if known_at == roles.len() {
            roles.push(new_role(given.id));
        }
        let role = &mut roles[known_at];
        merge_role(resolver, &path, given, role, states_in_use)?;
    }
    Ok(())
}

/// A new role is called by its ID until some source names it.
fn new_role(id: RoleId) -> Role {
    Role {
        id,
        name: id.to_string().into(),
        max: Grant::Change,
        mappings: Vec::new(),
    }
}

fn merge_role(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: &RoleEntry,
    role: &mut Role,
    states_in_use: &[&State],
) -> Result<(), LoadError> {
    let RoleEntry {
        id: _,
        name,
        max,
        groups,
        possible_mappings,
        line: _,
    } = entry;

    if let Some(name) = name {
        resolver.require_name(path, "name", name)?;
        role.name = name.clone();
    }
    if let Some(max) = max {
        role.max = *max;
    }

    let groups_path = path.key("groups");
    for (position, (state, groups)) in groups.0.iter().enumerate() {
        let groups = resolver.groups(&groups_path.nth(position), groups)?;
        role.map(state.clone(), groups);
    }
    for PossibleMapping { state, groups } in possible_mappings {
        if !states_in_use.contains(&state) {
            continue;
        }
        match groups {
            Ok(groups) => role.map(state.clone(), resolver.groups(path, groups)?),
            Err(cause) => return Err(resolver.error(path, cause.clone())),
        }
    }
    Ok(())
}

/// Puts applications in the states that the command line gives. That also works for an application
/// which is not loaded, as long as some form names it.
pub(super) fn override_states(
    model: &mut Model,
    forced_states: &[(Name, State)],
) -> Result<(), LoadError> {
    for (wanted, state) in forced_states {
        let mut application = existing_or_new(model, &find_name(model, wanted)?);
        application.given_state = Some(state.clone());
        model.applications.insert(application);
    }
    Ok(())
}

/// The name of the application that is meant. Letter case matters only where several differ in it.
fn find_name(model: &Model, wanted: &Name) -> Result<Name, LoadError> {
    let mut known: OrderedSet<&Name> = OrderedSet::default();
    known.extend(model.applications.iter().map(|loaded| &loaded.name));
    known.extend(model.forms.iter().flat_map(|form| &form.application));

    if known.contains(wanted) {
        return Ok(wanted.clone());
    }
    if let Some(&name) = known.iter().find(|name| name.eq_ignore_ascii_case(wanted)) {
        return Ok(name.clone());
    }

    let hint = suggest::hint_or_list(wanted, &Vec::from_iter(known));
    let cause = format!("no application is named \"{wanted}\"{hint}");
    Err(LoadError::new("--app-state", cause))
}
