//! What stands around the panes: the header, the banners, the footer and messages.

use ratatui::layout::Rect;
use ratatui::style::Modifier;
use ratatui::widgets::{Clear, Widget};

use crate::access::{Operation, Scenario, SubjectKind};
use crate::model::Form;
use crate::report::Tone;
use crate::source::NoteKind;
use crate::support::text;
use crate::tui::action::Action;
use crate::tui::app::{App, Dialog, Screen};
use crate::tui::draw::Canvas;
use crate::tui::jobs::Task;
use crate::tui::keys::Binding;
use crate::tui::screens::page::view::Target;
use crate::tui::screens::pages::PageKind;
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

pub(crate) fn header(app: &App, area: Rect, canvas: &mut Canvas) {
    let width = usize::from(area.width);
    let crumbs = breadcrumb(app, usize::MAX).width();
    // The way back matters most, so the program's name and then the status make room for it.
    let is_tight = crumbs + status(app, false).width() + 4 > width;
    let status = status(app, is_tight).clipped(width / 2);
    let name = toned(Tone::Calm, " fieldlens  ");
    let name = if crumbs + status.width() + name.width() + 3 <= width {
        name
    } else {
        plain(" ")
    };
    let room = width.saturating_sub(name.width() + status.width() + 3);
    canvas.put(area, 0, 0, &name.then(breadcrumb(app, room)));
    canvas.put(area, width.saturating_sub(status.width() + 1), 0, &status);
}

/// The way back. Where it is too long, its start goes.
fn breadcrumb(app: &App, room: usize) -> Rich {
    let owner = app
        .model()
        .forms
        .get(&app.screens[0].selection().form)
        .and_then(|form| form.application.as_ref());
    let screens = app.screens.iter().map(|screen| match screen {
        Screen::Grid(grid) => grid.selection.form.to_string(),
        Screen::Page(sheet) => sheet.place.crumb(app.model(), &sheet.selection),
    });
    let mut crumbs: Vec<String> = owner
        .map(ToString::to_string)
        .into_iter()
        .chain(screens)
        .collect();
    let here = strong(crumbs.pop().unwrap_or_default());
    let from = |first: usize| {
        let is_cut = first > usize::from(owner.is_some());
        let trail = crumbs[first..]
            .iter()
            .fold(muted(if is_cut { "… > " } else { "" }), |trail, crumb| {
                trail.and(Tone::Plain, crumb).and(Tone::Muted, " > ")
            });
        trail.then(here.clone())
    };
    (0..=crumbs.len())
        .map(from)
        .find(|trail| trail.width() <= room)
        .unwrap_or_else(|| here.clone().clipped(room))
}

fn status(app: &App, is_tight: bool) -> Rich {
    let work = app
        .jobs
        .running()
        .find(|(task, _)| *task != Task::Search)
        .map(|(task, progress)| (task.doing(), progress));
    if let Some((doing, progress)) = app
        .reloading
        .as_ref()
        .map(|progress| ("reading", progress))
        .or(work)
        .filter(|(_, it)| it.percent() > 0)
    {
        return toned(Tone::Caution, format!("{doing} {}%", progress.percent()))
            .and(Tone::Muted, ", esc cancels");
    }
    if app.awaited.is_some() {
        return toned(Tone::Caution, "fetching the form").and(Tone::Muted, ", esc cancels");
    }
    let notes = app
        .loaded
        .notes
        .iter()
        .filter(|note| note.kind != NoteKind::Skipped)
        .count();
    let notes = if notes == 0 {
        Rich::default()
    } else {
        toned(
            Tone::Caution,
            format!(
                "! {}  ",
                if is_tight {
                    notes.to_string()
                } else {
                    text::count(notes, "warning")
                }
            ),
        )
    };
    let seconds = app.now.as_second() - app.read_at.as_second();
    let age = if seconds < 120 {
        format!("{seconds}s old")
    } else {
        format!("{}m old", seconds / 60)
    };
    let age = if app.options.is_remote {
        age
    } else {
        format!("read {}", app.clock(app.read_at))
    };
    let state = match &app.failure {
        Some(_) => toned(Tone::Bad, format!("● stale, {age}")),
        None if app.sources.paths.is_empty() && !app.options.is_remote => muted(if is_tight {
            "sample"
        } else {
            "sample, invented data"
        }),
        None if is_tight && !app.options.is_remote => toned(Tone::Good, "● live"),
        None => toned(Tone::Good, "● live").and(Tone::Muted, format!(", {age}")),
    };
    notes
        .then(muted(if app.options.read_only {
            "read-only  "
        } else {
            ""
        }))
        .then(state)
}

/// Lines that must not be missed: a failed reload, unsaved edits, the last change, the filters.
pub(crate) fn banners(app: &App) -> Vec<Rich> {
    let width = usize::from(app.area.width).saturating_sub(1);
    let mut lines = Vec::new();
    let mut add = |lead: Rich, words: Rich, most: usize| {
        let mut wrapped = plain(" ").then(lead).beside(&words, width);
        if let Some(last) = wrapped.get(most).and(wrapped.get(most - 1)).cloned() {
            wrapped[most - 1] = last.and(Tone::Muted, " ".repeat(width)).clipped(width);
        }
        lines.extend(wrapped.into_iter().take(most));
    };
    if let Some(failure) = &app.failure {
        add(
            toned(Tone::Bad, "Error: "),
            toned(Tone::Bad, failure).and(Tone::Muted, " (showing the last good model)"),
            3,
        );
    }
    let edits = app.history.steps().len();
    if edits > 0 {
        let words = format!("{}, on no server", text::count(edits, "unsaved edit"));
        add(
            toned(Tone::Caution, "WHAT-IF "),
            toned(Tone::Caution, words).and(Tone::Muted, " · E lists  U undoes  s saves"),
            1,
        );
    }
    let place = app.sheet().map(|sheet| &sheet.place);
    let shows_cells = place.is_none_or(PageKind::has_why);
    if let Some(last) = app
        .feed
        .last()
        .filter(|last| shows_cells && !last.is_dismissed)
    {
        add(
            muted(format!("{} ", app.clock(last.time))),
            plain(last.cause()).and(Tone::Strong, format!(" → {}", last.effect())),
            2,
        );
    }
    let filters = app.grid().filters.describe(app.model());
    if place.is_none() && !filters.is_empty() {
        add(
            toned(Tone::Calm, "Filters: "),
            plain(filters.join(" · ")),
            2,
        );
    }
    lines
}

pub(crate) fn scenario(form: &Form, scenario: &Scenario) -> Rich {
    let what = match (&scenario.request, scenario.operation) {
        (_, Operation::Submit) => toned(Tone::Caution, "submitting new requests"),
        (Some(request), _) => toned(Tone::Caution, format!("request {}", request.id)),
        (None, existing) => strong(existing.to_string()),
    };
    let view = form
        .views
        .get(scenario.view.0)
        .filter(|_| form.views.len() > 1);
    what.and(
        Tone::Muted,
        view.map_or(String::new(), |view| format!(" · view {view}")),
    )
}

/// Nothing for the usual question, about any existing request.
pub(crate) fn unusual_scenario(form: &Form, asked: &Scenario) -> Rich {
    if *asked == Scenario::default() {
        Rich::default()
    } else {
        muted(" · ").then(scenario(form, asked))
    }
}

/// The keys that work here, the most useful first.
fn hints(app: &App) -> Vec<(String, &'static str)> {
    use Action::*;
    let own = |hints: &[(&str, &'static str)]| {
        hints
            .iter()
            .map(|&(key, deed)| (key.to_owned(), deed))
            .collect()
    };
    match app.dialogs.last() {
        Some(Dialog::Picker(_)) => {
            return own(&[
                ("type", "to narrow"),
                ("↑↓", "move"),
                ("enter", "choose"),
                ("esc", "back"),
            ]);
        }
        Some(Dialog::Prompt(prompt)) if prompt.current + 1 < prompt.lines.len() => {
            return own(&[("enter", "next line"), ("esc", "back")]);
        }
        Some(Dialog::Prompt(_)) => {
            return own(&[("enter", "accept"), ("ctrl-u", "clear"), ("esc", "back")]);
        }
        Some(Dialog::ConfirmQuit) => {
            return own(&[
                ("s", "save and quit"),
                ("d", "discard and quit"),
                ("esc", "stay"),
            ]);
        }
        None => {}
    }
    let place = app.sheet().map(|sheet| &sheet.place);
    let actions: &[Action] = match place {
        _ if app.why.is_focused => &[Back, TryFix(0), Copy, Edit],
        None => &[
            Deeper,
            Find,
            PickForm,
            TryFix(0),
            Edit,
            SubjectPage,
            Audit,
            Feed,
            Filter,
            PickRequest,
            SwitchOperation,
            Workflow,
            Fold,
            Transpose,
            SwitchSubjects,
            Compare,
            Export,
        ],
        Some(PageKind::Edits) => &[Deeper, Back, Undo, Redo, Save, Export],
        Some(PageKind::Findings | PageKind::Feed) => &[Deeper, Back, Export],
        Some(PageKind::Help | PageKind::Notes) => &[Back],
        Some(PageKind::User | PageKind::Group(..) | PageKind::Compare(_)) => {
            &[Deeper, Back, Edit, Compare]
        }
        Some(_) => &[
            Deeper,
            Back,
            NextView,
            TryFix(0),
            Edit,
            PickRequest,
            SwitchPane,
            SwitchOperation,
            Copy,
        ],
    };
    let deed = |action: Action| match (action, app.target()) {
        (Deeper, None) => None,
        (Deeper, Some(Target::Page(place))) if place.is_drill_down() => Some("drill down"),
        (Deeper, Some(Target::Page(PageKind::Who(_)))) => Some("who has it"),
        (Deeper, Some(Target::Cell(..))) if matches!(place, Some(PageKind::Table(_))) => {
            Some("to source")
        }
        (Deeper, Some(Target::Cell(..) | Target::Change(..))) => Some("to cell"),
        (TryFix(_), _) if app.why.fixes.is_none() => None,
        (Feed, _) if app.feed.is_empty() => None,
        (SwitchOperation, _) if app.selection().scenario.operation == Operation::Submit => {
            Some("existing")
        }
        (SwitchSubjects, _) if app.selection().subject.kind() == SubjectKind::Groups => {
            Some("users")
        }
        _ => Some(Binding::of(action).label),
    };
    let has_way_back = place.is_none()
        && !app.why.is_focused
        && (app.screens.len() > 1 || app.grid().is_filtered());
    let way_back = has_way_back.then(|| {
        (
            "esc".to_owned(),
            if app.screens.len() > 1 {
                "back"
            } else {
                "clear"
            },
        )
    });
    let steps = place.is_some_and(PageKind::is_personal).then(|| {
        (
            "←→".to_owned(),
            if app.selection().subject.kind() == SubjectKind::Users {
                "user"
            } else {
                "group"
            },
        )
    });
    let scrolls = (app.why.is_focused || matches!(place, Some(PageKind::Help | PageKind::Notes)))
        .then(|| ("↑↓".to_owned(), "scroll"));
    let working = actions
        .iter()
        .filter(|&&action| app.obstacle(action).is_none());
    let working = working
        .filter_map(|&action| Some((Binding::of(action).keys[0].to_string(), deed(action)?)));
    way_back
        .into_iter()
        .chain(steps)
        .chain(scrolls)
        .chain(working)
        .collect()
}

pub(crate) fn footer(app: &App, area: Rect, canvas: &mut Canvas) {
    let hint = |(key, deed): (String, &str)| {
        plain(" ")
            .and(Tone::Calm, key)
            .and(Tone::Plain, format!(" {deed} "))
    };
    let always = [Action::Help, Action::Quit]
        .map(Binding::of)
        .map(|binding| hint((binding.keys[0].to_string(), binding.label)));
    let always = always
        .into_iter()
        .filter(|_| app.dialogs.is_empty())
        .fold(Rich::default(), Rich::then);
    let mut line = Rich::default();
    for hint in hints(app).into_iter().map(hint) {
        if line.width() + hint.width() + always.width() > usize::from(area.width) {
            break;
        }
        line = line.then(hint);
    }
    canvas.put(area, 0, 0, &line.then(always));
}

/// Stands over the bottom of the panes until the next key.
pub(crate) fn message(app: &App, footer: Rect, canvas: &mut Canvas) {
    let Some(message) = &app.message else { return };
    let lines = plain(" ").beside(message, usize::from(footer.width).saturating_sub(1));
    let height = (lines.len().min(4) as u16).min(footer.y);
    let area = Rect {
        y: footer.y - height,
        height,
        ..footer
    }
    .intersection(canvas.buffer.area);
    Clear.render(area, canvas.buffer);
    canvas.lines(area, lines);
    (0..height.into()).for_each(|y| canvas.emphasize(area, (0, y), usize::MAX, Modifier::BOLD));
}
