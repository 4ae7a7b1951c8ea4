//! What each action does, and where it works.

use super::{App, Dialog, Effect, Screen};
use crate::access::{Operation, SubjectKind};
use crate::model::ViewIndex;
use crate::report::{self, Tone};
use crate::tui::action::Action;
use crate::tui::dialogs::menus::{self, ModelItems};
use crate::tui::dialogs::picker::{Picker, SearchableItems};
use crate::tui::screens::page::view::{Target, Topic};
use crate::tui::screens::pages::{self, PageKind};
use crate::tui::widgets::rich::{muted, toned};

impl App {
    /// Why `action` would do nothing here. The footer leaves such actions out.
    pub(in crate::tui) fn obstacle(&self, action: Action) -> Option<&'static str> {
        use Action::*;
        let (place, form) = (self.sheet().map(|sheet| &sheet.place), self.form());
        let is_submitting = self.selection().scenario.operation == Operation::Submit;
        let is_about_form =
            place.is_none_or(|place| place.has_why() || matches!(place, PageKind::Compare(_)));
        let has_edits = !self.history.steps().is_empty();
        Some(match action {
            Edit | TryFix(_) | Undo | Redo | Save | EditsPage if self.options.read_only => {
                "Editing is off: this is --read-only."
            }
            Fold | FoldAll | Transpose | SwitchSubjects | Filter | OnlyDiffering | MergeAlike
                if place.is_some() =>
            {
                "That shapes the grid; esc goes back to it."
            }
            PickRequest | NextView | WhoPage | Workflow if !is_about_form => {
                "That needs a form; esc goes back to it."
            }
            SwitchOperation
                if place.is_some_and(|place| {
                    !matches!(place, PageKind::Who(_) | PageKind::Compare(_))
                }) =>
            {
                "That works on the grid; esc goes back to it."
            }
            SwitchPane | Copy if self.why.explanation.is_none() => "There is no explanation here.",
            Fold if self.fold_target().is_none() => "There is nothing to fold here.",
            FoldAll if self.grid().rows.iter().all(|row| row.folded.is_none()) => {
                "There is nothing to fold here."
            }
            SwitchSubjects if self.model().users.is_empty() => {
                "No users are loaded; add an export of the User form."
            }
            PickRequest if is_submitting => {
                "A new request has no values yet; n goes back to existing requests."
            }
            PickRequest if !form.fields().iter().any(|field| field.id.drives_a_group()) => {
                "This form has no field that drives a row-level group, so all of its requests are alike."
            }
            NextView if form.views.len() < 2 => "This form has only one view.",
            TryFix(position)
                if self
                    .why
                    .fixes
                    .as_ref()
                    .is_some_and(|fixes| fixes.len() <= position) =>
            {
                "There is no such fix for this cell."
            }
            Undo | Save if !has_edits => "There are no unsaved edits.",
            Redo if !self.history.can_redo() => "There is nothing to redo.",
            _ => return None,
        })
    }

    pub(super) fn act(&mut self, action: Action) {
        if let Some(obstacle) = self.obstacle(action) {
            return self.say(muted(obstacle));
        }
        let (topic, selection) = self.focus();
        let field = match topic {
            Some(Topic::Row(field)) => field,
            _ => self.sheet().and_then(|sheet| sheet.place.field()),
        };
        match action {
            Action::Move(motion) => self.go(motion),
            Action::Deeper => self.deeper(),
            Action::Back => self.back(),
            Action::SwitchPane => self.why.is_focused ^= true,
            Action::Find => self.find(),
            Action::PickForm => self.pick(menus::forms(&self.loaded, &selection.form)),
            Action::Fold => self.fold(),
            Action::FoldAll => self.fold_all(),
            Action::Transpose => self.reshape(|grid| grid.transposed ^= true),
            Action::SwitchSubjects => self.switch_subjects(),
            Action::Filter => self.pick(menus::filters(self.model(), &self.grid().filters)),
            Action::OnlyDiffering => self.reshape(|grid| grid.filters.cells.only_differing ^= true),
            Action::MergeAlike => self.reshape(|grid| grid.filters.cells.fold_alike ^= true),
            Action::PickRequest => self.pick(menus::requests(
                self.form(),
                selection.scenario.request.as_ref(),
            )),
            Action::SwitchOperation => self.switch_operation(),
            Action::NextView => {
                let view = ViewIndex((selection.scenario.view.0 + 1) % self.form().views.len());
                self.change_scenario(|scenario| scenario.view = view);
            }
            Action::SubjectPage => self.open(
                PageKind::of_subject(&selection.subject, self.form()),
                selection,
                None,
            ),
            Action::WhoPage => self.open(PageKind::Who(field), selection, None),
            Action::Compare => {
                self.pick(menus::compare(self.model(), self.form(), self.selection()))
            }
            Action::Workflow => self.open(PageKind::Workflow(field), selection, None),
            Action::Audit => self.follow(Target::Page(PageKind::Findings)),
            Action::Feed => self.follow(Target::Page(PageKind::Feed)),
            Action::SourcesPage => self.follow(Target::Page(PageKind::Notes)),
            Action::EditsPage => self.follow(Target::Page(PageKind::Edits)),
            Action::Help
                if self
                    .sheet()
                    .is_some_and(|sheet| sheet.place == PageKind::Help) =>
            {
                self.back()
            }
            Action::Help => self.follow(Target::Page(PageKind::Help)),
            Action::Edit => self.edit_menu(),
            Action::TryFix(position) => self.try_fix(position),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::Save => self.save(),
            Action::Export => {
                let (place, has_edits) = (
                    self.sheet().map(|sheet| &sheet.place),
                    !self.history.steps().is_empty(),
                );
                self.pick(menus::exports(
                    place,
                    &self.grid().selection.form,
                    has_edits,
                    self.marks.is_some(),
                ));
            }
            Action::Copy => self.copy(),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Quit if self.history.steps().is_empty() => self.effects.push(Effect::Quit),
            Action::Quit => self.dialogs.push(Dialog::ConfirmQuit),
        }
    }

    pub(super) fn pick(&mut self, picker: Picker) {
        self.dialogs.push(Dialog::Picker(picker));
    }

    fn find(&mut self) {
        let (everything, searchable) = self.finder.get_or_insert_with(|| {
            let everything = ModelItems::new(self.loaded.clone());
            (everything.clone(), SearchableItems::new(everything))
        });
        let (everything, searchable) = (everything.clone(), searchable.clone());
        let title = match self.loaded.unfetched.len() {
            0 => "Find a user, group, form or field".to_owned(),
            unfetched => format!(
                "Find. {}",
                pages::session::partial(&self.loaded.model, unfetched)
            ),
        };
        self.pick(Picker {
            preferred: everything.fields_of(&self.selection().form),
            ..Picker::new(title, searchable)
        });
        self.search();
    }

    /// Changes the grid on screen, which is then laid out again.
    pub(super) fn reshape(
        &mut self,
        change: impl FnOnce(&mut crate::tui::screens::grid::state::Grid),
    ) {
        if let Screen::Grid(grid) = self.screen_mut() {
            change(grid);
        }
        self.invalidate();
    }

    /// A request or view chosen in a pane still holds on the way back, as far as the form is the same.
    pub(super) fn change_scenario(&mut self, change: impl Fn(&mut crate::access::Scenario)) {
        let form = self.selection().form.clone();
        for screen in self
            .screens
            .iter_mut()
            .rev()
            .take_while(|screen| screen.selection().form == form)
        {
            change(&mut screen.selection_mut().scenario);
            if let Screen::Page(sheet) = screen {
                sheet.built_from = None;
            }
        }
        self.invalidate();
    }

    fn switch_operation(&mut self) {
        let scenario = &mut self.screen_mut().selection_mut().scenario;
        scenario.operation = if scenario.operation == Operation::Submit {
            Operation::Existing
        } else {
            Operation::Submit
        };
        self.invalidate();
    }

    fn switch_subjects(&mut self) {
        let other = if self.selection().subject.kind() == SubjectKind::Users {
            SubjectKind::Groups
        } else {
            SubjectKind::Users
        };
        if let Some(first) = other.subjects(self.model(), self.form()).into_iter().next() {
            self.reshape(|grid| {
                (grid.selection.subject, grid.filters.subject) = (first, String::new())
            });
        }
    }

    fn copy(&mut self) {
        let Some(explanation) = &self.why.explanation else {
            return;
        };
        let text =
            report::explain::plain_text(explanation, self.why.fixes.as_deref().unwrap_or_default());
        let what_if = if self.history.steps().is_empty() {
            ""
        } else {
            "WHAT-IF, with unsaved edits:\n"
        };
        self.effects.push(Effect::Copy(format!(
            "{what_if}{}: {text}",
            crate::support::text::safe(&explanation.form)
        )));
        self.say(toned(
            Tone::Good,
            "Copied the explanation, if this terminal allows it (OSC 52).",
        ));
    }
}
