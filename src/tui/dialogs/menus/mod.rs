//! What each picker offers.

mod compare;
mod edit;
mod errors;
mod exports;
mod filters;
pub(super) mod find;
mod forms;
mod grantees;
mod requests;
pub(crate) mod unsaved;

use super::choice::MenuKind;
use super::picker::{Picker, PickerOrigin};
use crate::session::Session;
use crate::tui::navigator::Navigator;

/// Returns `None` if the model lacks what the menu is about.
pub(crate) fn build(kind: &MenuKind, session: &Session, navigator: &Navigator) -> Option<Picker> {
    let model = session.model();
    let screen = navigator.screen();
    let selection = screen.selection();
    let form = selection.form_in(model);
    let grid = navigator.grid();

    let picker = match kind {
        MenuKind::Forms => forms::menu(session.loaded(), &selection.form),
        MenuKind::Filters => filters::menu(&grid.filters, model),
        MenuKind::GroupFilter => filters::group_menu(&grid.filters, form, model),
        MenuKind::LevelFilter => filters::level_menu(&grid.filters, selection.perspective),
        MenuKind::Requests => requests::menu(selection, model),
        MenuKind::Compare => compare::menu(&selection.subject, form, model),
        MenuKind::Exports => exports::menu(session, &grid.selection, screen.page_kind()),
        MenuKind::ParkedEdits => unsaved::parked_menu(session.history())?,
        MenuKind::EditAtCursor => edit::at_cursor(screen, model)?,
        MenuKind::Edit(menu) => edit::submenu(menu, &screen.focus().selection.subject, model)?,
    };
    Some(picker.with_origin(PickerOrigin::Menu(kind.clone())))
}
