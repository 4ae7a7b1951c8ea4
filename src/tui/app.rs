//! The owner of the explorer's parts. It passes each event to the part that it concerns.

use jiff::Timestamp;
use ratatui::layout::{Position, Rect};

use super::action::{Action, Motion};
use super::availability::Availability;
use super::clock::Clock;
use super::dialogs::choice::{Choice, MenuKind};
use super::dialogs::prompt::{Prompt, PromptPurpose};
use super::dialogs::{DialogOutcome, Dialogs};
use super::dialogs::{menus, typed_request};
use super::event::{Effect, Event};
use super::input::{self, UserInput};
use super::jobs::{JobResult, Jobs, Task};
use super::layout::{Areas, WhySize};
use super::navigator::{ActivePane, Navigator};
use super::reported_error::ErrorCell;
use super::saving::{self, Saving};
use super::screens::grid::state::GridScreen;
use super::screens::page::kind::PageKind;
use super::selection::RequestKey;
use super::start::{Options, Start};
use super::target::NavTarget;
use super::why_pane::WhyPane;
use super::widgets::banners::Banners;
use super::widgets::rich::{Rich, muted, toned};
use super::{export, messages};
use crate::analysis::complaint::ReportedError;
use crate::edit::Edit;
use crate::model::{GridRow, Name};
use crate::report::Tone;
use crate::session::save::{SaveError, Saved};
use crate::session::step::{Decision, HeldStep};
use crate::session::{Reload, Session};
use crate::source::follow::Update;

/// The explorer's whole state. Events change it, and it asks for jobs and effects in return.
pub(crate) struct App {
    pub(super) options: Options,
    /// The whole terminal.
    pub(super) area: Rect,
    pub(super) clock: Clock,

    pub(super) session: Session,
    pub(super) navigator: Navigator,
    pub(super) dialogs: Dialogs,
    pub(super) why: WhyPane,
    saving: Saving,
    pub(super) jobs: Jobs,

    /// This stands above the footer until the next key or click.
    pub(super) message: Option<Rich>,
    /// Why the unsaved edits are not in a recovery file.
    pub(super) recovery_failure: Option<String>,
    pub(super) effects: Vec<Effect>,
}

impl App {
    pub(crate) fn new(start: Start, area: Rect, clock: Clock) -> Self {
        let navigator = Navigator::new(start.selection(), start.row, start.first_screen);
        let options = start.options;
        let mut app = Self {
            options,
            area,
            session: start.into_session(clock.now),
            clock,
            navigator,
            dialogs: Dialogs::default(),
            why: WhyPane::new(!options.read_only),
            saving: Saving::default(),
            jobs: Jobs::default(),
            message: None,
            recovery_failure: None,
            effects: Vec::new(),
        };
        app.refresh_derived();
        app
    }

    pub(crate) fn handle(&mut self, event: Event, now: Timestamp) {
        self.clock.now = now;
        match event {
            Event::Input(event) => {
                if let Some(input) = UserInput::of(event) {
                    self.handle_input(input);
                }
            }
            Event::Source(update) => self.take_update(update),
            Event::JobFinished(finished) => {
                if let Some(result) = self.jobs.accept(finished) {
                    self.handle_result(result);
                }
            }
        }
        self.refresh_derived();
    }

    pub(super) fn availability(&self) -> Availability<'_> {
        Availability {
            session: &self.session,
            navigator: &self.navigator,
            why: &self.why,
            is_read_only: self.options.read_only,
        }
    }

    pub(super) fn banner_lines(&self) -> Vec<Rich> {
        let screen = self.navigator.screen();
        let filters = screen.as_grid().map(|grid| &grid.filters);
        let banners = Banners {
            failure: self.session.status().failure.as_deref(),
            unsaved_steps: self.session.unsaved_steps().len(),
            can_undo: self.session.history().can_undo(),
            parked: self.session.history().parked().collect(),
            recovery_failure: self.recovery_failure.as_deref(),
            last_change: self.session.feed().notice().filter(|_| screen.has_why()),
            filters: match filters {
                Some(filters) => filters.describe(self.session.model()),
                None => Vec::new(),
            },
        };
        banners.lines(self.area.width, &self.clock)
    }

    pub(super) fn areas_below(&self, banners: &[Rich]) -> Areas {
        let mut why_size = self.navigator.screen().why_size();
        if why_size != WhySize::Absent && self.navigator.is_in_why_pane() {
            why_size = WhySize::Focused;
        }
        Areas::new(self.area, banners.len(), why_size)
    }

    fn areas(&self) -> Areas {
        self.areas_below(&self.banner_lines())
    }

    fn handle_input(&mut self, input: UserInput) {
        if input.dismisses_message() {
            self.message = None;
        }
        match input {
            UserInput::Resize(area) => self.area = area,
            input if self.dialogs.is_open() => {
                let outcome = self.dialogs.handle(input, self.area, &mut self.jobs);
                self.handle_dialog_outcome(outcome);
            }
            UserInput::Key(key) => {
                if let Some(action) = key.action() {
                    self.act(action);
                }
            }
            UserInput::Click(at) => {
                let pane = self.activate_pane_at(at).main;
                let screen = self.navigator.screen_mut();
                if let Some(action) = screen.click(at, self.session.model(), pane) {
                    self.act(action);
                }
            }
            UserInput::Wheel(at, motion) => {
                self.activate_pane_at(at);
                for _ in 0..input::steps_per_notch(motion) {
                    self.move_cursor(motion);
                }
            }
            // Pasted text is only ever typed into a dialog, never taken as commands.
            UserInput::Paste(_) | UserInput::OtherKey => {}
        }
    }

    /// Returns the areas as they were when the user pointed at them.
    fn activate_pane_at(&mut self, at: Position) -> Areas {
        let areas = self.areas();
        self.navigator.active_pane = if areas.why.contains(at) {
            ActivePane::Why
        } else {
            ActivePane::Main
        };
        areas
    }

    fn act(&mut self, action: Action) {
        if let Some(obstacle) = self.availability().obstacle(action) {
            self.message = Some(muted(obstacle));
            return;
        }
        let model = self.session.model();
        let navigator = &mut self.navigator;
        match action {
            Action::Move(motion) => self.move_cursor(motion),
            Action::Deeper => self.go_deeper(),
            Action::Back => self.go_back(),
            Action::SwitchPane => navigator.switch_pane(),

            Action::Fold => navigator.toggle_fold(model),
            Action::FoldAll => navigator.toggle_all_folds(model),
            Action::ToggleNeverShown => navigator.toggle_never_shown(model),
            Action::Transpose => navigator.change_grid(GridScreen::transpose),
            Action::ToggleCompact => navigator.cell_size = navigator.cell_size.toggled(),
            Action::SwitchSubjects => navigator.switch_subjects(model),
            Action::OnlyDiffering => navigator.change_grid(GridScreen::toggle_only_differing),
            Action::MergeAlike => navigator.change_grid(GridScreen::toggle_merge_alike),
            Action::SwitchOperation => navigator.switch_operation(),
            Action::NextView => navigator.show_next_view(model),
            Action::NextPerspective => navigator.show_next_perspective(),

            Action::Find => {
                let form = &navigator.selection().form;
                self.dialogs
                    .open_find(self.session.loaded(), form, &mut self.jobs);
            }
            Action::Overview => navigator.show_overview(&mut self.jobs),
            Action::PickForm => self.open_menu(&MenuKind::Forms),
            Action::Filter => self.open_menu(&MenuKind::Filters),
            Action::PickRequest => self.open_menu(&MenuKind::Requests),
            Action::Compare => self.open_menu(&MenuKind::Compare),
            Action::Edit => self.open_menu(&MenuKind::EditAtCursor),
            Action::Export => {
                navigator.prepare_grid_for_export(model, &mut self.jobs);
                self.open_menu(&MenuKind::Exports);
            }

            Action::Sketch => navigator.toggle_sketch(model, &mut self.jobs),
            Action::RequestGrid => navigator.toggle_request_grid(&mut self.jobs),
            Action::ToggleMissing => navigator.toggle_missing(),
            Action::SubjectPage => navigator.open_subject_page(model, &mut self.jobs),
            Action::WhoPage => navigator.open_row_page(PageKind::Who, model, &mut self.jobs),
            Action::Workflow => navigator.open_row_page(PageKind::Workflow, model, &mut self.jobs),
            Action::UsersPage => self.open(NavTarget::Page(PageKind::Users)),
            Action::Audit => self.open(NavTarget::Page(PageKind::Findings)),
            Action::Feed => self.open(NavTarget::Page(PageKind::Feed)),
            Action::SourcesPage => self.open(NavTarget::Page(PageKind::Sources)),
            Action::EditsPage => self.open(NavTarget::Page(PageKind::Edits)),
            Action::Help if navigator.screen().page_kind() == Some(&PageKind::Help) => {
                self.go_back();
            }
            Action::Help => self.open(NavTarget::Page(PageKind::Help)),

            Action::TryFix(position) => self.try_fix(position),
            Action::NextFixAim => self.why.take_next_aim(),
            // A save could write a step that is being taken back.
            Action::Undo | Action::Redo if self.jobs.is_running(Task::Save) => {
                self.message = Some(muted(messages::SAVE_UNDER_WAY));
            }
            Action::Undo => {
                if let Err(refusal) = self.session.undo(self.clock.now) {
                    self.message = Some(messages::refused(&refusal));
                }
            }
            Action::DecideParked => self.open_menu(&MenuKind::ParkedEdits),
            Action::Redo => {
                if let Err(refusal) = self.session.redo(self.clock.now) {
                    self.message = Some(messages::refused(&refusal));
                }
            }
            Action::Save => self.save(),
            Action::Copy => self.copy_explanation(),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Quit if self.session.has_pending_edits() => self.dialogs.confirm_quit(),
            Action::Quit => self.effects.push(Effect::Quit),
        }
    }

    /// Left and right always move in the main pane, so that the Why pane can follow them.
    fn move_cursor(&mut self, motion: Motion) {
        let areas = self.areas();
        if self.navigator.is_in_why_pane() && !motion.is_sideways() {
            self.why.scroll(motion, areas.why);
        } else {
            let screen = self.navigator.screen_mut();
            screen.move_cursor(motion, self.session.model(), areas.main);
        }
    }

    fn go_deeper(&mut self) {
        if let Some(target) = self.navigator.screen().target(self.session.model()) {
            self.open(target);
        }
    }

    /// Esc undoes the first of these that applies, so that pressing it often enough undoes them all.
    fn go_back(&mut self) {
        if self.navigator.is_in_why_pane() {
            self.navigator.switch_pane();
            return;
        }

        let was_exporting = self.jobs.cancel(Task::Export);
        let was_fetching = self.navigator.take_awaited_form().is_some();
        if was_exporting || was_fetching {
            self.message = Some(muted("Cancelled."));
            return;
        }

        // A save that has begun to write finishes all the same, and then says so.
        let reloading = self.session.status().reloading.as_ref();
        if let Some(progress) = self.jobs.progress(Task::Save).or(reloading)
            && progress.check().is_ok()
        {
            progress.cancel();
            return;
        }

        if self.navigator.back(&mut self.jobs) || self.jobs.interrupt_comparisons() {
            return;
        }
        let has_reset_fixes = self.why.reset_fixes(&mut self.jobs);
        let has_cleared_marks = self.clear_marks();
        if !has_reset_fixes && !has_cleared_marks && self.availability().has_several_forms() {
            self.navigator.show_overview(&mut self.jobs);
        }
    }

    /// Returns whether there was a notice or a mark to clear. Those against a baseline always stay.
    fn clear_marks(&mut self) -> bool {
        let had_notice = self.session.feed().notice().is_some();
        let had_marks = self.session.marks().is_some();
        self.session.clear_marks();
        had_notice || (had_marks && self.session.marks().is_none())
    }

    fn open(&mut self, target: NavTarget) {
        let model = self.session.model();
        match target {
            NavTarget::Page(kind) => self.navigator.open_page(kind, model, &mut self.jobs),
            NavTarget::PageAs(kind, selection) => {
                self.navigator
                    .open_page_as(kind, selection, model, &mut self.jobs);
            }
            NavTarget::Cell(selection, _) if model.forms.get(&selection.form).is_none() => {
                let words = format!("The form {} is not in the model now.", selection.form);
                self.message = Some(muted(words));
            }
            NavTarget::Cell(selection, row) => {
                self.navigator
                    .open_grid(selection, row, model, &mut self.jobs);
            }
            NavTarget::ChangedCell(entry, selection, row) => {
                self.session.mark_feed_entry(entry);
                self.open(NavTarget::Cell(selection, row));
            }
            NavTarget::Form(name) => self.choose(Choice::Form(name, GridRow::Form)),
            NavTarget::Run(action) => self.act(action),
        }
    }

    fn open_menu(&mut self, kind: &MenuKind) {
        match menus::build(kind, &self.session, &self.navigator) {
            Some(picker) => self.dialogs.pick(picker),
            None => self.message = Some(muted("No source describes that, so it cannot be edited.")),
        }
    }

    fn handle_dialog_outcome(&mut self, outcome: DialogOutcome) {
        match outcome {
            DialogOutcome::Pending => {}
            DialogOutcome::Dismissed => self.saving.quits_afterwards = false,
            DialogOutcome::Chosen(choice) => self.choose(choice),
            DialogOutcome::Answered(prompt) => self.accept_answer(prompt),
            DialogOutcome::DiscardAndQuit => self.effects.push(Effect::Quit),
            DialogOutcome::SaveAndQuit => {
                self.saving.quits_afterwards = true;
                self.save();
            }
        }
    }

    fn choose(&mut self, choice: Choice) {
        let navigator = &mut self.navigator;
        match choice {
            Choice::Edit(Ok(edits)) => self.edit(edits),
            Choice::Edit(Err(refusal)) => self.message = Some(messages::refused(&refusal)),
            Choice::Menu(kind) => self.open_menu(&kind),
            Choice::Ask(prompt) => self.dialogs.ask(prompt),
            Choice::Open(target) => self.open(target),
            Choice::Form(name, row) => {
                navigator.show_form(name, row, &self.session, &mut self.jobs)
            }
            Choice::Error(error, form) => self.follow_error(error, &form),
            Choice::Say(words) => self.message = Some(muted(words)),
            Choice::Subject(subject) => navigator.show_subject(subject, &mut self.jobs),
            Choice::Filters(filters) => navigator.change_grid(|grid| grid.filters = filters),
            Choice::Request(request) => navigator.set_request(request),
            Choice::Run(action) => self.act(action),
            Choice::Decide(parked, decision) => self.decide(&parked, decision),
            Choice::Recover(steps) => {
                self.session.recover(steps, self.clock.now);
                self.effects.push(Effect::RemoveRecovered);
            }
            Choice::DiscardRecovered => self.effects.push(Effect::RemoveRecovered),
            Choice::SaveWithout(names) => {
                self.session.accept_removal(&names);
                self.save();
            }
            Choice::Close => {}
        }
    }

    /// Opens the cell that explains `error`, for the subject under the cursor.
    fn follow_error(&mut self, error: ReportedError, form: &Name) {
        let model = self.session.model().clone();
        let cell = match ErrorCell::find(error, form, &self.navigator.screen().focus(), &model) {
            Ok(cell) => cell,
            Err(sentence) => {
                self.message = Some(muted(sentence));
                return;
            }
        };

        self.open(NavTarget::Cell(cell.selection.clone(), cell.row()));
        self.navigator.refresh_screen(&self.session, &mut self.jobs);
        if cell.is_at(&self.navigator.screen().focus()) {
            self.why.show_error(cell);
        } else {
            // The grid has no such cell, as for a button while submitting.
            self.message = Some(muted(cell.diagnosis(&model).sentence));
        }
    }

    fn accept_answer(&mut self, prompt: Prompt) {
        let answer = prompt.answer().to_owned();
        let navigator = &mut self.navigator;
        let session = &self.session;
        match prompt.purpose.clone() {
            PromptPurpose::SubjectFilter => {
                navigator.change_grid(|grid| grid.filters.subject = answer);
            }
            PromptPurpose::FieldFilter => navigator.change_grid(|grid| grid.filters.field = answer),
            PromptPurpose::Request(fields) => {
                let request = typed_request::from_answers(&fields, &prompt);
                let form = navigator.selection().form_in(session.model());
                let warning = typed_request::warn_of_typos(&request, form, session.model());
                navigator.set_request(Some(RequestKey::Typed(request)));
                self.say(warning);
            }
            PromptPurpose::CustomState(application) => {
                let state = Name::from(answer).into();
                self.edit(vec![Edit::State { application, state }]);
            }
            PromptPurpose::SaveAs { .. } => {
                saving::start_as_new_file(prompt, session, &mut self.jobs)
            }
            PromptPurpose::Export { kind, .. } => {
                navigator.prepare_grid_for_export(session.model(), &mut self.jobs);
                let grid = navigator.grid();
                export::start(kind, prompt, session, grid, &self.clock, &mut self.jobs);
            }
        }
    }

    fn handle_result(&mut self, result: JobResult) {
        match result {
            JobResult::SavedInPlace(Ok(saved)) | JobResult::SavedAsNewFile(Ok(saved), _) => {
                self.finish_save(*saved);
            }
            JobResult::SavedInPlace(Err(SaveError::Overtaken(loaded)))
            | JobResult::SavedAsNewFile(Err(SaveError::Overtaken(loaded)), _) => {
                self.take_update(Update::Changed(loaded));
                self.explain_unsavable();
            }
            JobResult::SavedInPlace(Err(SaveError::FilesGone(names)))
            | JobResult::SavedAsNewFile(Err(SaveError::FilesGone(names)), _) => {
                self.saving.quits_afterwards = false;
                self.dialogs.pick(menus::unsaved::gone_files_menu(names));
            }
            JobResult::SavedInPlace(Err(error)) => {
                let loaded = self.session.loaded();
                let message = self.saving.fail(&error, loaded, &mut self.dialogs);
                self.say(message);
            }
            JobResult::SavedAsNewFile(Err(error), prompt) => {
                saving::ask_again(prompt, &error, &mut self.dialogs);
            }
            JobResult::Exported(outcome, prompt) => {
                let message = export::finish(outcome, prompt, &mut self.dialogs);
                self.say(message);
            }
            JobResult::Page(Ok(content)) => self.navigator.show_page(content),
            JobResult::Filtered(Ok(kept)) => {
                self.navigator
                    .show_filtered(kept, self.session.model(), &mut self.jobs);
            }
            JobResult::RowsCounted(counts) => self.navigator.show_row_counts(counts.ok()),
            JobResult::Counted(Ok(count)) => self.navigator.show_lacking_count(count),
            JobResult::Page(Err(_)) | JobResult::Filtered(Err(_)) | JobResult::Counted(Err(_)) => {}
            JobResult::Overview(Ok(result)) => {
                self.navigator
                    .change_overview(|overview| overview.show(result));
            }
            JobResult::Overview(Err(_)) => {}
            JobResult::Searched(matches) => {
                let outcome = self.dialogs.show_matches(matches, &self.jobs);
                self.handle_dialog_outcome(outcome);
            }
            JobResult::Compared(entry, change) => {
                let change = change.map(|change| *change);
                self.session.feed_mut().finish_comparison(entry, change);
            }
            JobResult::Fixes(fixes) => {
                if let Some(wanted) = self.why.show_fixes(fixes.unwrap_or_default()) {
                    self.try_fix(wanted);
                }
            }
        }
    }

    fn edit(&mut self, edits: Vec<Edit>) {
        if let Err(refusal) = self.session.edit(edits, self.clock.now) {
            self.message = Some(messages::refused(&refusal));
        }
    }

    fn try_fix(&mut self, position: usize) {
        let Some(fixes) = self.why.fixes() else {
            self.why.want_fix(position);
            return;
        };
        match fixes.get(position) {
            Some(fix) => self.edit(fix.edits.clone()),
            None => self.message = Some(muted(messages::NO_SUCH_FIX)),
        }
    }

    fn copy_explanation(&mut self) {
        if let Some(text) = self.why.clipboard_text(&self.session) {
            self.effects.push(Effect::Copy(text));
            let words = "Copied the explanation, if this terminal allows it (OSC 52).";
            self.message = Some(toned(Tone::Good, words));
        }
    }

    fn save(&mut self) {
        let message = saving::start_in_place(&self.session, &mut self.jobs);
        self.say(message);
    }

    /// A save found a conflict, or no edit that applies.
    fn explain_unsavable(&mut self) {
        self.saving.quits_afterwards = false;
        if self.session.history().parked().next().is_some() {
            self.open_menu(&MenuKind::ParkedEdits);
            self.message = Some(toned(Tone::Bad, "Not saved. The edits are still here."));
        } else {
            self.message = Some(muted("The sources have these edits already."));
        }
    }

    fn decide(&mut self, parked: &HeldStep, decision: Decision) {
        self.session.decide(parked, decision, self.clock.now);
        if self.session.history().has_conflict() {
            self.open_menu(&MenuKind::ParkedEdits);
        }
    }

    fn take_update(&mut self, update: Update) {
        if let Some(reload) = self.session.apply_update(update, self.clock.now) {
            self.follow_reload(&reload);
        }
    }

    fn finish_save(&mut self, saved: Saved) {
        let summary = self.session.finish_save(saved, self.clock.now);
        if summary.has_new_sources {
            let sources = self.session.sources().clone();
            let loaded = self.session.loaded().clone();
            self.effects.push(Effect::Follow(sources, loaded));
            // No server is followed any more, so no form will come.
            self.navigator.take_awaited_form();
        }
        self.follow_reload(&summary.reload);

        self.message = Some(saving::report(&summary, &self.session));
        if self.saving.should_quit_after_save(&self.session) {
            self.effects.push(Effect::Quit);
        }
    }

    /// Brings the other parts in line with sources that the session has read again.
    fn follow_reload(&mut self, reload: &Reload) {
        let lost_form = self
            .navigator
            .follow_reload(reload, &self.session, &mut self.jobs);
        if let Some(name) = lost_form {
            let words = format!("The form {name} is no longer in the sources.");
            self.message = Some(muted(words));
        }

        // A menu may be about the cell under the cursor, so the screen comes first.
        self.navigator.refresh_screen(&self.session, &mut self.jobs);
        self.dialogs
            .follow_reload(&self.session, &self.navigator, &mut self.jobs);
    }

    /// Shows `message` if there is one, and otherwise leaves the last one standing.
    fn say(&mut self, message: Option<Rich>) {
        if message.is_some() {
            self.message = message;
        }
    }

    /// Brings all that is derived from the state up to date, so that drawing only reads.
    fn refresh_derived(&mut self) {
        self.jobs.start_comparisons(self.session.feed_mut());
        if let Some(form) = self.navigator.newly_opened_form() {
            self.effects.push(Effect::Open(form));
        }

        self.navigator.refresh_screen(&self.session, &mut self.jobs);
        // A page is wrapped as it is built, so it must know its width first.
        self.fit_to_terminal();
        self.navigator
            .refresh_page(&self.session, &self.clock, &mut self.jobs);

        self.why
            .refresh(&self.navigator, &self.session, &self.clock, &mut self.jobs);
        if self.why.is_empty() {
            self.navigator.active_pane = ActivePane::Main;
        }
        // The page's length and the active pane decide how the room is shared.
        self.fit_to_terminal();
        self.navigator
            .change_overview(|overview| overview.fill(&mut self.jobs));
    }

    fn fit_to_terminal(&mut self) {
        let pane = self.areas().main;
        self.navigator.screen_mut().fit(self.session.model(), pane);
        self.dialogs.fit(self.area);
        if self.navigator.is_in_why_pane() {
            self.why.fit(self.areas().why);
        } else {
            self.why.scroll_to_top();
        }
    }
}
