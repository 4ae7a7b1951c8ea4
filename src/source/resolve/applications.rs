//! Applications and their roles, which merge key by key.

use super::resolver::Resolver;
use crate::model::{Application, Grant, Model, Name, Role, State};
use crate::source::document::JsonPath;
use crate::source::document::{ApplicationEntry, PossibleMapping, RoleEntry};
use crate::source::{LoadError, ParsedSource};
use crate::support::{Map, Set};

/// Fills in `model.applications`, and returns the owner of each form that a container lists.
pub(super) fn merge(
    parts: &mut [ParsedSource],
    model: &mut Model,
    forced: &[(Name, State)],
) -> Result<Map<Name, Name>, LoadError> {
    let entries: Vec<_> = parts
        .iter_mut()
        .map(|part| std::mem::take(&mut part.document.applications))
        .collect();
    let given = entries
        .iter()
        .flatten()
        .filter_map(|entry| entry.state.as_ref());
    let states: Vec<&State> = given.chain(forced.iter().map(|(_, state)| state)).collect();

    // Roles first, since an application's lists name them.
    each(
        parts,
        &entries,
        model,
        |resolver, place, entry, application| {
            add_roles(resolver, place, entry, application, &states)
        },
    )?;
    each(parts, &entries, model, add_lists)?;
    let listed = entries.iter().flatten().flat_map(|entry| {
        entry
            .forms
            .iter()
            .map(|form| (form.clone(), entry.name.clone()))
    });
    Ok(listed.collect())
}

fn each(
    parts: &mut [ParsedSource],
    entries: &[Vec<ApplicationEntry>],
    model: &mut Model,
    apply: impl Fn(
        &mut Resolver,
        &JsonPath,
        &ApplicationEntry,
        &mut Application,
    ) -> Result<(), LoadError>,
) -> Result<(), LoadError> {
    let list = JsonPath::Top.key("applications");
    for (part, entries) in parts.iter_mut().zip(entries) {
        let mut seen = Set::default();
        for (position, entry) in entries.iter().enumerate() {
            let place = list.nth(position);
            let mut resolver = Resolver {
                line: entry.line,
                application: Some(entry.name.clone()),
                ..Resolver::new(part, model)
            };
            if !seen.insert(&entry.name) && resolver.part.is_typed() {
                return Err(resolver.error(
                    &place,
                    format!("duplicate application: \"{}\" is given twice", entry.name),
                ));
            }
            let mut application = model
                .applications
                .get(&entry.name)
                .cloned()
                .unwrap_or_default();
            application.name = resolver.name(&place, "name", entry.name.clone())?;
            apply(&mut resolver, &place, entry, &mut application)?;
            let warnings = resolver.warnings;
            for (line, text) in warnings {
                part.warn(line, text);
            }
            model.applications.insert(application);
        }
    }
    Ok(())
}

fn add_roles(
    resolver: &mut Resolver,
    place: &JsonPath,
    entry: &ApplicationEntry,
    application: &mut Application,
    states: &[&State],
) -> Result<(), LoadError> {
    let list = place.key("roles");
    for (position, given) in entry.roles.iter().enumerate() {
        let place = list.nth(position);
        resolver.line = given.line;
        if resolver.part.is_typed()
            && entry.roles[..position]
                .iter()
                .any(|earlier| earlier.id == given.id)
        {
            return Err(resolver.error(
                &place,
                format!("duplicate role ID {} in {}", given.id, entry.name),
            ));
        }
        let known = application
            .roles
            .iter()
            .position(|role| role.id == given.id)
            .unwrap_or(application.roles.len());
        if known == application.roles.len() {
            let name = given.id.to_string().into();
            application.roles.push(Role {
                id: given.id,
                name,
                max: Grant::Change,
                mappings: Vec::new(),
            });
        }
        update_role(
            resolver,
            &place,
            given,
            &mut application.roles[known],
            states,
        )?;
    }
    Ok(())
}

fn update_role(
    resolver: &mut Resolver,
    place: &JsonPath,
    given: &RoleEntry,
    role: &mut Role,
    states: &[&State],
) -> Result<(), LoadError> {
    if let Some(name) = &given.name {
        role.name = resolver.name(place, "name", name.clone())?;
    }
    role.max = given.max.unwrap_or(role.max);
    let mappings = place.key("groups");
    for (position, (state, groups)) in given.groups.0.iter().enumerate() {
        role.map(
            state.clone(),
            resolver.groups(&mappings.nth(position), groups)?,
        );
    }
    for PossibleMapping { state, groups } in &given.possible_mappings {
        if !states.contains(&state) {
            continue;
        }
        let groups = groups
            .clone()
            .map_err(|cause| resolver.error(place, cause))?;
        role.map(state.clone(), resolver.groups(place, &groups)?);
    }
    Ok(())
}

fn add_lists(
    resolver: &mut Resolver,
    place: &JsonPath,
    entry: &ApplicationEntry,
    application: &mut Application,
) -> Result<(), LoadError> {
    application.given_state = entry.state.clone().or(application.given_state.take());
    application.inherit = entry.inherit.unwrap_or(application.inherit);
    if let Some(list) = &entry.permissions {
        application.permissions = resolver.list(&place.key("permissions"), list)?;
    }
    let defaults = place.key("default_permissions");
    if let Some(list) = &entry.default_permissions.form {
        application.form_defaults = resolver.list(&defaults.key("form"), list)?;
    }
    if let Some(list) = &entry.default_permissions.field {
        application.field_defaults = resolver.list(&defaults.key("field"), list)?;
    }
    Ok(())
}
