//! The edit menus. The first, [`overview`], leads to the others, and each of those ends in one edit.

mod applications;
mod groups;
mod lists;
mod overview;
mod permissions;
mod users;

use crate::model::{Grantee, Model};
use crate::tui::dialogs::choice::EditMenu;
use crate::tui::dialogs::picker::Picker;
use crate::tui::screens::Screen;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{Focus, SubjectKey};

/// The menu that `e` opens on `screen`.
pub(super) fn at_cursor(screen: &Screen, model: &Model) -> Option<Picker> {
    let focus = screen.focus();
    match shortcut(screen, &focus) {
        Some(menu) => submenu(&menu, &focus.selection.subject, model),
        None => Some(overview::menu(&focus, model)),
    }
}

/// On an entry of a permission list, or on the page of a group or role, it is clear what to edit.
fn shortcut(screen: &Screen, focus: &Focus) -> Option<EditMenu> {
    let page = screen.as_page()?;
    if let Some(row) = focus.row()
        && let Some(grantee) = page.selected().and_then(|selected| selected.grantee)
    {
        let form = focus.selection.form.clone();
        return Some(EditMenu::PermissionEntry(form, row, grantee));
    }

    let PageKind::Group(key) = &page.kind else {
        return None;
    };
    match key.grantee {
        Grantee::Group(id) => Some(EditMenu::Group(id)),
        Grantee::Role(id) => Some(EditMenu::Role(key.application.clone()?, id)),
    }
}

/// Returns `None` if no source describes what the menu is about, or if a reload has removed it.
pub(super) fn submenu(menu: &EditMenu, subject: &SubjectKey, model: &Model) -> Option<Picker> {
    match menu {
        EditMenu::Permissions(form, row) => {
            let subject = subject.resolve(model);
            permissions::list(model.forms.get(form)?, *row, &subject, model)
        }
        EditMenu::PermissionEntry(form, row, grantee) => {
            permissions::entry(model.forms.get(form)?, *row, *grantee, model)
        }
        EditMenu::LinkPermissions(link) => permissions::of_link(link, model),
        EditMenu::GroupsOf(login) => Some(users::groups(model.users.get(login)?, model)),
        EditMenu::License(login) => Some(users::license(model.users.get(login)?)),
        EditMenu::AnyGroup => Some(groups::any(model)),
        EditMenu::Group(group) => groups::one(*group, model),
        EditMenu::Parent(group) => groups::parent(*group, model),
        EditMenu::Maximum(group) => Some(groups::maximum(*group, model)),
        EditMenu::Members(group) => Some(groups::members(*group, model)),
        EditMenu::AnyRole => Some(applications::any_role(model)),
        EditMenu::Role(application, role) => applications::role(application, *role, model),
        EditMenu::Mapping(application, role, state) => {
            applications::mapping(application, *role, state, model)
        }
        EditMenu::State(application) => applications::state(application, model),
    }
}
