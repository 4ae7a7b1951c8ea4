//! Keys while a picker, a prompt or the question about quitting is open.

use crossterm::event::KeyCode;
use ratatui::layout::Position;

use super::{App, Dialog, Effect};
use crate::analysis::search::Matches;
use crate::edit::Edit;
use crate::model::{Name, Request};
use crate::tui::action::{Action, Motion};
use crate::tui::dialogs::menus::{self, Choice};
use crate::tui::dialogs::prompt::{Prompt, Purpose, type_into};
use crate::tui::jobs::Task;
use crate::tui::keys::KeyPress;
use crate::tui::layout;

/// Up to this many items are searched at once; more are searched in the background.
const SEARCHED_AT_ONCE: usize = 1_000;
const PAGE: isize = 10;

impl App {
    pub(super) fn dialog_key(&mut self, key: KeyPress) {
        let Some(dialog) = self.dialogs.last_mut() else {
            return;
        };
        match (dialog, key) {
            (_, KeyPress::Control('z')) => self.effects.push(Effect::Suspend),
            (
                Dialog::ConfirmQuit,
                KeyPress::Plain(KeyCode::Char('d' | 'y')) | KeyPress::Control('c'),
            ) => self.effects.push(Effect::Quit),
            (Dialog::ConfirmQuit, KeyPress::Plain(KeyCode::Char('s'))) => {
                self.dialogs.clear();
                self.quits_after_save = true;
                self.save();
            }
            (Dialog::ConfirmQuit, KeyPress::Plain(KeyCode::Char('n')))
            | (_, KeyPress::Plain(KeyCode::Esc)) => self.close_dialog(),
            (Dialog::ConfirmQuit, _) => {}
            (_, KeyPress::Control('c')) => {
                self.dialogs.clear();
                self.act(Action::Quit);
            }
            (Dialog::Prompt(prompt), _) => {
                if prompt.press(key) {
                    let prompt = prompt.clone();
                    self.accept_prompt(prompt);
                }
            }
            (
                Dialog::Picker(picker),
                KeyPress::Plain(KeyCode::Up | KeyCode::BackTab) | KeyPress::Control('p'),
            ) => picker.step(-1),
            (
                Dialog::Picker(picker),
                KeyPress::Plain(KeyCode::Down | KeyCode::Tab) | KeyPress::Control('n'),
            ) => picker.step(1),
            (Dialog::Picker(picker), KeyPress::Plain(KeyCode::PageUp)) => picker.step(-PAGE),
            (Dialog::Picker(picker), KeyPress::Plain(KeyCode::PageDown)) => picker.step(PAGE),
            (Dialog::Picker(_), KeyPress::Plain(KeyCode::Enter)) => self.accept_picker(),
            (Dialog::Picker(picker), _) => {
                if type_into(&mut picker.input, key) {
                    self.search();
                }
            }
        }
    }

    fn close_dialog(&mut self) {
        self.dialogs.pop();
        self.jobs.cancel(Task::Search);
        self.quits_after_save = false;
    }

    pub(super) fn paste(&mut self, text: &str) {
        if matches!(
            self.dialogs.last(),
            Some(Dialog::Picker(_) | Dialog::Prompt(_))
        ) {
            text.trim_end_matches(['\r', '\n'])
                .chars()
                .take(1_000)
                .for_each(|c| self.dialog_key(KeyPress::Plain(KeyCode::Char(c))));
        }
    }

    pub(super) fn dialog_wheel(&mut self, motion: Motion) {
        if let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() {
            picker.step(isize::from(motion == Motion::Down) - isize::from(motion == Motion::Up));
        }
    }

    pub(super) fn dialog_click(&mut self, at: Position) {
        let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() else {
            return;
        };
        let area = layout::dialog(self.area, picker.lines());
        let line = usize::from(at.y)
            .checked_sub(usize::from(area.y) + 2)
            .filter(|_| layout::inside(area).contains(at));
        if let Some(clicked) = line
            .map(|line| picker.top + line)
            .filter(|&clicked| clicked < picker.matches.best.len())
        {
            picker.cursor = clicked;
            self.accept_picker();
        } else if !area.contains(at) {
            self.close_dialog();
        }
    }

    pub(super) fn search(&mut self) {
        let Some(Dialog::Picker(picker)) = self.dialogs.last() else {
            return;
        };
        let (searchable, query, preferred) = (
            picker.searchable.clone(),
            picker.query(),
            picker.preferred.clone(),
        );
        if searchable.items.len() <= SEARCHED_AT_ONCE {
            return self.show_matches(searchable.search(&query, &preferred));
        }
        let search = move |_: &_| {
            // Built even for an empty query, so that it is ready by the first letter.
            searchable.index();
            searchable.search(&query, &preferred)
        };
        self.jobs.start(Task::Search, search, Self::show_matches);
    }

    fn show_matches(&mut self, matches: Matches) {
        let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() else {
            return;
        };
        if picker.matches.best != matches.best {
            picker.cursor = 0;
        }
        picker.matches = matches;
        if std::mem::take(&mut picker.is_accepted) {
            self.accept_picker();
        }
    }

    fn accept_picker(&mut self) {
        let Some(Dialog::Picker(picker)) = self.dialogs.last_mut() else {
            return;
        };
        picker.is_accepted = self.jobs.progress(Task::Search).is_some();
        let Some(choice) = picker.chosen().filter(|_| !picker.is_accepted) else {
            return;
        };
        // A menu that leads to another stays open under it, for esc.
        if !matches!(
            choice,
            Choice::Menu(_) | Choice::Ask(_) | Choice::FilterByGroup | Choice::FilterByLevel
        ) {
            self.dialogs.clear();
        }
        match choice {
            Choice::Edit(edits) => self.edit(edits),
            Choice::Menu(menu) => self.open_menu(&menu),
            Choice::Ask(prompt) => self.dialogs.push(Dialog::Prompt(prompt)),
            Choice::Go(target) => self.follow(target),
            Choice::Form(form, field) => self.show_form(form, field),
            Choice::Subject(subject) => self.show_subject(subject),
            Choice::Filter(filters) => self.reshape(|grid| grid.filters = filters),
            Choice::FilterByGroup => self.pick(menus::groups_to_filter(
                self.model(),
                self.form(),
                &self.grid().filters,
            )),
            Choice::FilterByLevel => self.pick(menus::levels(&self.grid().filters)),
            Choice::Request(request) => {
                self.change_scenario(|scenario| scenario.request.clone_from(&request))
            }
            Choice::Run(action) => self.act(action),
        }
    }

    fn accept_prompt(&mut self, prompt: Prompt) {
        let typed = prompt.values().next().unwrap_or_default().to_owned();
        let needs_text = matches!(
            prompt.purpose,
            Purpose::CustomState(_) | Purpose::SaveAs | Purpose::Export(..)
        );
        if needs_text && typed.is_empty() {
            return;
        }
        self.dialogs.clear();
        match prompt.purpose.clone() {
            Purpose::SubjectFilter => self.reshape(|grid| grid.filters.subject = typed),
            Purpose::FieldFilter => self.reshape(|grid| grid.filters.field = typed),
            Purpose::Request(fields) => self.type_request(Request::new(
                "(typed)".into(),
                fields.into_iter().zip(prompt.values().map(Name::from)),
            )),
            Purpose::CustomState(application) => self.edit(Ok(vec![Edit::State {
                application,
                state: Name::from(typed).into(),
            }])),
            Purpose::SaveAs => self.save_as(prompt, typed.into()),
            Purpose::Export(export, agreed) => {
                self.export(prompt, export, agreed == Some(typed.clone()), typed)
            }
        }
    }

    /// A name that matches nobody is what the server would make of it too, but here it is probably a typo.
    fn type_request(&mut self, request: Request) {
        use crate::model::ListItem;
        let (model, form) = (self.model(), self.form());
        let is_role = |name: &str| {
            model
                .application(form.application.as_ref())
                .is_some_and(|it| it.roles_named(name.trim_start_matches("role:")).count() > 0)
        };
        let stranger = |item| match item {
            ListItem::Login(login) if model.users.get(&login).is_none() => {
                Some(format!("\"{login}\" is no known login"))
            }
            ListItem::Name(name)
                if model.users.get(&name).is_some() && model.groups.named(&name).is_empty() =>
            {
                Some(format!("in a list, the login {name} needs single quotes"))
            }
            ListItem::Name(name) if model.groups.named(&name).is_empty() && !is_role(&name) => {
                Some(format!("\"{name}\" is no known group or role"))
            }
            _ => None,
        };
        let strangers: Vec<_> = request
            .values()
            .iter()
            .flat_map(|(id, _)| request.named_in(*id))
            .filter_map(stranger)
            .collect();
        if !strangers.is_empty() {
            self.say(crate::tui::widgets::rich::toned(
                crate::report::Tone::Caution,
                format!("Matches nobody: {}.", strangers.join("; ")),
            ));
        }
        self.change_scenario(|scenario| scenario.request = Some(request.clone()));
    }

    /// Opens `prompt` again with the reason why its text would not do.
    pub(super) fn complain(&mut self, prompt: Prompt, complaint: String) {
        self.dialogs.push(Dialog::Prompt(Prompt {
            complaint: Some(complaint),
            is_suggestion: true,
            ..prompt
        }));
    }
}
