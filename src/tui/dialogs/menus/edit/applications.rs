//! The menus that edit an application: its state, and the mappings of its roles.

use super::lists::{self, EditOption};
use crate::edit::Edit;
use crate::model::{GroupId, Model, Name, RoleId, State};
use crate::support::{OrderedSet, text};
use crate::tui::dialogs::choice::{Choice, EditMenu};
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::dialogs::prompt::{Prompt, PromptPurpose};

pub(super) fn any_role(model: &Model) -> Picker {
    let mut items = Vec::new();
    for application in model.applications.iter() {
        for role in &application.roles {
            let menu = EditMenu::Role(application.name.clone(), role.id);
            items.push(PickerItem::submenu(&role.name, &application.name, menu));
        }
    }
    Picker::new("Which role", items)
}

/// The states in which a role can be mapped, each with the groups that it is mapped to.
pub(super) fn role(name: &Name, id: RoleId, model: &Model) -> Option<Picker> {
    let application = model.applications.get(name)?;
    let role = model.role(Some(name), id)?;

    let mut items = Vec::new();
    for state in application.states() {
        if state == State::Maintenance {
            continue;
        }
        let label = if state == *application.state() {
            format!("In {state} (now)…")
        } else {
            format!("In {state}…")
        };
        let detail = describe_mapping(role.groups_in(&state), model);
        let menu = EditMenu::Mapping(name.clone(), id, state);
        items.push(PickerItem::submenu(label, detail, menu));
    }
    Some(Picker::new(format!("Mapping of role {}", role.name), items))
}

fn describe_mapping(groups: &[GroupId], model: &Model) -> String {
    if groups.is_empty() {
        return "unmapped".to_owned();
    }
    let names: Vec<_> = groups.iter().map(|&id| model.groups.describe(id)).collect();
    text::some(&names, 3)
}

pub(super) fn mapping(
    application: &Name,
    id: RoleId,
    state: &State,
    model: &Model,
) -> Option<Picker> {
    let role = model.role(Some(application), id)?;
    let mapped = role.groups_in(state);
    let mut candidates: OrderedSet<GroupId> = mapped.iter().copied().collect();
    candidates.extend(model.groups.iter().map(|group| group.id));

    let mut options = Vec::new();
    for group in candidates {
        let is_mapped = mapped.contains(&group);
        options.push(EditOption {
            label: model.groups.describe(group),
            is_current: is_mapped,
            edit: Edit::Mapping {
                application: application.clone(),
                role: id,
                state: state.clone(),
                group,
                mapped: !is_mapped,
            },
        });
    }
    let title = format!("Role {} in {state}", role.name);
    Some(lists::some_of(title, options))
}

pub(super) fn state(name: &Name, model: &Model) -> Option<Picker> {
    let application = model.applications.get(name)?;
    let mut options = Vec::new();
    for state in application.states() {
        options.push(EditOption {
            label: state.to_string(),
            is_current: state == *application.state(),
            edit: Edit::State {
                application: name.clone(),
                state,
            },
        });
    }

    let purpose = PromptPurpose::CustomState(name.clone());
    let advice = "Its name, as in the Roles form.";
    let custom = Prompt::single(purpose, "A custom state", advice, "");
    let mut items = lists::items(options, "now");
    items.push(PickerItem::new("Another…", "", Choice::Ask(custom)));
    Some(Picker::new(format!("State of {name}"), items))
}
