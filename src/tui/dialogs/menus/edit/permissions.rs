//! The menus that edit the permission list of a form, a field or an active link.

use super::lists::{self, EditOption};
use crate::access::{Subject, holdings};
use crate::edit::Edit;
use crate::model::{Form, Grantee, GridRow, Model, Name};
use crate::support::word::Word;
use crate::support::{Map, OrderedSet};
use crate::tui::dialogs::choice::EditMenu;
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::menus::grantees;
use crate::tui::dialogs::picker::Picker;

/// Whose entry to edit: those on the list, then what `subject` holds, then all others.
pub(super) fn list(form: &Form, row: GridRow, subject: &Subject, model: &Model) -> Option<Picker> {
    let stored = StoredList::of(form, row)?;
    let held = held_by(subject, form, model);
    // The form's lists may name groups that no source describes.
    let mut named_on_form: Vec<_> = form.grantees().collect();
    named_on_form.sort_unstable();

    let mut candidates = stored.grantees;
    candidates.extend(held.iter().rev());
    candidates.extend(grantees::all(model, form.application.as_ref()));
    candidates.extend(named_on_form);

    let mut items = Vec::new();
    for grantee in candidates {
        let mut details = Vec::new();
        if let Some(level) = stored.levels.get(&grantee) {
            details.push(level.clone());
        }
        if held.contains(&grantee) {
            details.push(format!("{} has it", subject.label()));
        }
        let label = model.describe(grantee, form.application.as_ref());
        let menu = EditMenu::PermissionEntry(form.name.clone(), row, grantee);
        items.push(PickerItem::submenu(label, details.join(" · "), menu));
    }
    Some(Picker::new(format!("Grants on {}", stored.owner), items))
}

/// The permission list of a form or of a field, in words.
#[derive(Default)]
struct StoredList {
    owner: String,
    grantees: OrderedSet<Grantee>,
    levels: Map<Grantee, String>,
}

impl StoredList {
    fn of(form: &Form, row: GridRow) -> Option<Self> {
        let mut list = Self::default();
        match row {
            GridRow::Form => {
                list.owner = form.name.to_string();
                for (grantee, visibility) in form.permissions.iter() {
                    list.add(grantee, visibility.to_string());
                }
            }
            GridRow::Field(id) => {
                let field = form.field(id)?;
                list.owner = field.describe();
                for (grantee, grant) in field.permissions.iter() {
                    list.add(grantee, grant.to_string());
                }
            }
        }
        Some(list)
    }

    fn add(&mut self, grantee: Grantee, level: String) {
        self.grantees.insert(grantee);
        self.levels.insert(grantee, level);
    }
}

/// The groups that count for `subject`, and then their roles in the form's application.
fn held_by(subject: &Subject, form: &Form, model: &Model) -> Vec<Grantee> {
    let mut grantees = Vec::new();
    for held in holdings::groups(model, subject) {
        if held.counts {
            grantees.push(Grantee::Group(held.group));
        }
    }
    if let Some(application) = model.application(form.application.as_ref()) {
        for held in holdings::roles(model, subject, application) {
            grantees.push(Grantee::Role(held.role.id));
        }
    }
    grantees
}

/// The level of one entry.
pub(super) fn entry(form: &Form, row: GridRow, grantee: Grantee, model: &Model) -> Option<Picker> {
    let who = model.describe(grantee, form.application.as_ref());
    let GridRow::Field(id) = row else {
        let options = levels(form.permissions.get(grantee), |visibility| {
            Edit::FormGrant {
                form: form.name.clone(),
                grantee,
                visibility,
            }
        });
        return Some(lists::one_of(format!("{who} on {}", form.name), options));
    };

    let field = form.field(id)?;
    let options = levels(field.permissions.get(grantee), |grant| Edit::FieldGrant {
        form: form.name.clone(),
        field: id,
        grantee,
        grant,
    });
    Some(lists::one_of(format!("{who} on {}", field.name), options))
}

/// An option for having no entry, and one for each level.
fn levels<T: Word + PartialEq>(
    current: Option<T>,
    edit_to: impl Fn(Option<T>) -> Edit,
) -> Vec<EditOption> {
    let mut options = vec![EditOption {
        label: "None".to_owned(),
        is_current: current.is_none(),
        edit: edit_to(None),
    }];
    for &level in T::ALL {
        options.push(EditOption {
            label: level.label().to_owned(),
            is_current: current == Some(level),
            edit: edit_to(Some(level)),
        });
    }
    options
}

/// An active link's list has no levels: a group or role is on it or not.
pub(super) fn of_link(name: &Name, model: &Model) -> Option<Picker> {
    let link = model.workflow.links().get(name)?;
    let application = link.application.as_ref();
    let mut candidates: OrderedSet<Grantee> = link.permissions.iter().copied().collect();
    candidates.extend(grantees::all(model, application));

    let mut options = Vec::new();
    for grantee in candidates {
        let is_granted = link.permissions.contains(&grantee);
        options.push(EditOption {
            label: model.describe(grantee, application),
            is_current: is_granted,
            edit: Edit::LinkGrant {
                link: name.clone(),
                grantee,
                granted: !is_granted,
            },
        });
    }
    Some(lists::some_of(format!("Grants on {name}"), options))
}
