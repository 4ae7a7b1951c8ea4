//! The menus that filter the grid.

use super::grantees;
use crate::access::{Cell, Perspective};
use crate::model::{Form, GroupId, Model};
use crate::tui::action::Action;
use crate::tui::dialogs::choice::{Choice, MenuKind};
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::dialogs::prompt::{Prompt, PromptPurpose};
use crate::tui::keys::Binding;
use crate::tui::screens::grid::filters::GridFilters;
use crate::tui::selection::GranteeKey;

const ADVICE: &str =
    "Keeps what holds all of these words. Commas separate alternatives; nothing clears the filter.";

/// Each filter, with what it is set to.
pub(super) fn menu(filters: &GridFilters, model: &Model) -> Picker {
    let GridFilters {
        subject,
        field,
        member_of,
        cells,
    } = filters;

    let title = "Filter by login or name";
    let subject_prompt = Prompt::single(PromptPurpose::SubjectFilter, title, ADVICE, subject);
    let title = "Filter by field name, label or ID";
    let field_prompt = Prompt::single(PromptPurpose::FieldFilter, title, ADVICE, field);
    let group = member_of.as_ref().map(|grantee| grantee.describe(model));
    let level = cells.cell.map_or("", Cell::word);
    let no_filters = Choice::Filters(GridFilters::default());

    let items = vec![
        PickerItem::new("User…", subject, Choice::Ask(subject_prompt)),
        PickerItem::new(
            "Group or role…",
            group.unwrap_or_default(),
            Choice::Menu(MenuKind::GroupFilter),
        ),
        PickerItem::new("Field…", field, Choice::Ask(field_prompt)),
        PickerItem::new("Level…", level, Choice::Menu(MenuKind::LevelFilter)),
        switch(
            "Only rows that differ",
            cells.only_differing,
            Action::OnlyDiffering,
        ),
        switch(
            "Merge identical users",
            cells.fold_alike,
            Action::MergeAlike,
        ),
        PickerItem::new("Clear all filters", "(esc)", no_filters),
    ];
    Picker::new("Filter", items)
}

/// A filter that is on or off, with the key that switches it without the menu.
fn switch(label: &str, is_on: bool, action: Action) -> PickerItem {
    let state = if is_on { "on" } else { "off" };
    let key = Binding::of(action).keys[0];
    PickerItem::new(label, format!("{state}  ({key})"), Choice::Run(action))
}

pub(super) fn group_menu(filters: &GridFilters, form: &Form, model: &Model) -> Picker {
    let mut items = vec![PickerItem::new("(anyone)", "", with_group(filters, None))];
    for grantee in grantees::all(model, form.application.as_ref()) {
        // Who is in a row-level group depends on the request.
        if grantee.group().is_some_and(GroupId::is_row_level) {
            continue;
        }
        let key = GranteeKey::on_form(grantee, form);
        let label = key.describe(model);
        let choice = with_group(filters, Some(key));
        items.push(PickerItem::new(label, grantee, choice));
    }
    Picker::new("Only the members of", items)
}

fn with_group(filters: &GridFilters, member_of: Option<GranteeKey>) -> Choice {
    Choice::Filters(GridFilters {
        member_of,
        ..filters.clone()
    })
}

pub(super) fn level_menu(filters: &GridFilters, perspective: Perspective) -> Picker {
    let any_level = with_level(filters, None);
    let mut items = vec![PickerItem::new("(any level)", "", any_level)];
    for cell in Cell::OF_FIELDS {
        let label = match cell {
            Cell::None => "- (none)",
            _ => cell.word(),
        };
        let choice = with_level(filters, Some(cell));
        items.push(PickerItem::new(label, cell.meaning_in(perspective), choice));
    }
    Picker::new("Only rows and columns that have", items)
}

fn with_level(filters: &GridFilters, cell: Option<Cell>) -> Choice {
    let mut filters = filters.clone();
    filters.cells.cell = cell;
    Choice::Filters(filters)
}
