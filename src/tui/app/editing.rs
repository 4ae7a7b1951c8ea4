//! Making, undoing and redoing edits.

use std::sync::Arc;

use super::App;
use super::live::Origin;
use crate::edit::{Edit, Refusal};
use crate::model::{Grantee, Model};
use crate::report::Tone;
use crate::session::undo::EditStep;
use crate::tui::dialogs::menus::{Editing, Menu};
use crate::tui::screens::page::view::Topic;
use crate::tui::screens::pages::PageKind;
use crate::tui::widgets::rich::{muted, toned};

impl App {
    pub(super) fn edit_menu(&mut self) {
        let (topic, selection) = self.focus();
        let sheet = self.sheet();
        let entry = sheet.and_then(|sheet| sheet.selected()?.grantee);
        match (sheet.map(|sheet| &sheet.place), &topic, entry) {
            (_, Some(Topic::Row(field)), Some(grantee)) => {
                self.open_menu(&Menu::Entry(selection.form, *field, grantee))
            }
            (Some(&PageKind::Group(Grantee::Group(id), _)), ..) => self.open_menu(&Menu::Group(id)),
            (Some(PageKind::Group(Grantee::Role(id), Some(application))), ..) => {
                self.open_menu(&Menu::Role(application.clone(), *id))
            }
            _ => self.pick(
                Editing {
                    model: self.model(),
                    form: self.form(),
                    selection: &selection,
                }
                .top(topic.as_ref()),
            ),
        }
    }

    pub(super) fn open_menu(&mut self, menu: &Menu) {
        match (Editing {
            model: self.model(),
            form: self.form(),
            selection: &self.focus().1,
        })
        .open(menu)
        {
            Some(picker) => self.pick(picker),
            None => self.say(muted("No source describes that, so it cannot be edited.")),
        }
    }

    pub(super) fn edit(&mut self, edits: Result<Vec<Edit>, Refusal>) {
        let before = self.model().clone();
        let made = edits.and_then(|edits| self.history.edit(edits));
        self.record_step(made, Origin::Edit, before);
    }

    pub(super) fn try_fix(&mut self, position: usize) {
        match self.why.fixes.as_ref().map(|fixes| fixes.get(position)) {
            Some(Some(fix)) => self.edit(Ok(fix.edits.clone())),
            Some(None) => self.say(muted("There is no such fix for this cell.")),
            None => self.why.wanted_fix = Some(position),
        }
    }

    pub(super) fn undo(&mut self) {
        let before = self.model().clone();
        if let Some(step) = self.history.undo() {
            self.record_step(Ok(step), Origin::Undo, before);
        }
    }

    pub(super) fn redo(&mut self) {
        let before = self.model().clone();
        if let Some(redone) = self.history.redo().transpose() {
            self.record_step(redone, Origin::Redo, before);
        }
    }

    fn record_step(
        &mut self,
        step: Result<EditStep, Refusal>,
        origin: fn(String) -> Origin,
        before: Arc<Model>,
    ) {
        match step {
            Ok(step) => {
                self.record(origin(step.description), before);
                self.mark_edits();
            }
            Err(refusal) => self.say(toned(Tone::Bad, format!("Refused: {refusal}."))),
        }
    }
}
