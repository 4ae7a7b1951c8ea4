//! Which keys the footer offers on each screen, and what it calls them.

use super::action::Action;
use super::availability::Availability;
use super::fix_search::FixAim;
use super::keys::Binding;
use super::navigator::Navigator;
use super::screens::page::kind::PageKind;
use super::target::NavTarget;
use super::widgets::cell_size::CellSize;
use super::widgets::footer::{FooterHints, KeyHint};
use super::widgets::scenario::perspective_name;
use crate::access::{Operation, SubjectKind};

const ON_GRID: &[Action] = &[
    Action::Deeper,
    Action::Sketch,
    Action::Find,
    Action::PickForm,
    Action::NextPerspective,
    Action::TryFix(0),
    Action::Edit,
    Action::SubjectPage,
    Action::Audit,
    Action::Overview,
    Action::ToggleCompact,
    Action::UsersPage,
    Action::Feed,
    Action::NextFixAim,
    Action::RequestGrid,
    Action::Filter,
    Action::PickRequest,
    Action::SwitchOperation,
    Action::Workflow,
    Action::Fold,
    Action::Transpose,
    Action::SwitchSubjects,
    Action::Compare,
    Action::Export,
];

const ON_OVERVIEW: &[Action] = &[
    Action::Deeper,
    Action::ToggleCompact,
    Action::Find,
    Action::Audit,
    Action::UsersPage,
    Action::SubjectPage,
    Action::SwitchSubjects,
    Action::Fold,
    Action::FoldAll,
    Action::PickForm,
    Action::SwitchPane,
    Action::Edit,
    Action::Feed,
    Action::SourcesPage,
];

const ON_SKETCH: &[Action] = &[
    Action::ToggleMissing,
    Action::Fold,
    Action::Back,
    Action::PickRequest,
    Action::NextView,
    Action::SwitchOperation,
    Action::Deeper,
    Action::TryFix(0),
    Action::Find,
    Action::Edit,
    Action::Workflow,
    Action::SwitchPane,
];

const ON_REQUEST_GRID: &[Action] = &[
    Action::Deeper,
    Action::Back,
    Action::TryFix(0),
    Action::NextFixAim,
    Action::Find,
    Action::PickRequest,
    Action::SwitchPane,
    Action::Edit,
    Action::SubjectPage,
];

const IN_WHY_PANE: &[Action] = &[
    Action::Back,
    Action::TryFix(0),
    Action::NextFixAim,
    Action::Copy,
    Action::Edit,
];

/// The keys that work now that no dialog is open, the most useful first.
pub(crate) fn for_screen(availability: &Availability) -> FooterHints {
    let navigator = availability.navigator;
    let actions = if navigator.is_in_why_pane() {
        IN_WHY_PANE
    } else if let Some(page) = navigator.screen().page_kind() {
        on_page(page)
    } else if navigator.screen().as_sketch().is_some() {
        ON_SKETCH
    } else if navigator.screen().is_request_grid() {
        ON_REQUEST_GRID
    } else if navigator.screen().as_overview().is_some() {
        ON_OVERVIEW
    } else {
        ON_GRID
    };

    let mut ranked = movement_hints(navigator);
    for &action in actions {
        if availability.obstacle(action).is_none()
            && let Some(label) = label(action, availability)
        {
            ranked.push(KeyHint::new(Binding::of(action).keys[0], label));
        }
    }

    let mut pinned = Vec::new();
    for action in [Action::Help, Action::Quit] {
        let binding = Binding::of(action);
        pinned.push(KeyHint::new(binding.keys[0], binding.label));
    }
    FooterHints { ranked, pinned }
}

fn on_page(page: &PageKind) -> &'static [Action] {
    use Action::{
        Back, Compare, Copy, Deeper, Edit, Export, NextPerspective, NextView, PickRequest, Redo,
        Save, Sketch, SwitchOperation, SwitchPane, TryFix, Undo,
    };

    match page {
        PageKind::Table(_)
        | PageKind::Panels(_)
        | PageKind::Pool(_)
        | PageKind::Who(_)
        | PageKind::Workflow(_)
        | PageKind::Link(_) => &[
            Deeper,
            Back,
            Sketch,
            NextView,
            NextPerspective,
            TryFix(0),
            Edit,
            PickRequest,
            SwitchPane,
            SwitchOperation,
            Copy,
        ],
        PageKind::User | PageKind::Group(_) | PageKind::Compare(_) => {
            &[Deeper, Back, Edit, Compare, NextPerspective]
        }
        PageKind::Users | PageKind::Findings | PageKind::Finding(..) | PageKind::Feed => {
            &[Deeper, Back, Export]
        }
        PageKind::Edits => &[Deeper, Back, Undo, Redo, Save, Export],
        PageKind::Sources | PageKind::Help => &[Back],
    }
}

/// What esc and the arrows do, where that is not obvious.
fn movement_hints(navigator: &Navigator) -> Vec<KeyHint> {
    let page = navigator.screen().page_kind();
    let mut hints = Vec::new();

    if navigator.screen().as_grid().is_some() && !navigator.is_in_why_pane() {
        if navigator.screens().len() > 1 {
            hints.push(KeyHint::new("esc", "back"));
        } else if navigator.grid().filters.is_active() {
            hints.push(KeyHint::new("esc", "clear"));
        } else if navigator.came_from_overview() {
            hints.push(KeyHint::new("esc", "back"));
        }
    }
    if page.is_some_and(PageKind::is_personal) || navigator.screen().as_sketch().is_some() {
        let label = match navigator.selection().subject.kind() {
            SubjectKind::Users => "user",
            SubjectKind::Groups => "group",
        };
        hints.push(KeyHint::new("←→", label));
    }
    if navigator.is_in_why_pane() || matches!(page, Some(PageKind::Help | PageKind::Sources)) {
        hints.push(KeyHint::new("↑↓", "scroll"));
    }
    hints
}

/// What `action` is called here. `None` leaves out an action that works but has nothing to show yet.
fn label(action: Action, availability: &Availability) -> Option<&'static str> {
    let Availability {
        session,
        navigator,
        why,
        ..
    } = availability;
    let selection = navigator.selection();
    let sketch = navigator.screen().as_sketch();

    match action {
        Action::Deeper if navigator.screen().is_request_grid() => Some("fields"),
        Action::Deeper => {
            let target = navigator.screen().target(session.model())?;
            Some(enter_label(&target, navigator.screen().page_kind()))
        }
        Action::TryFix(_) if why.fixes().is_none() => None,
        Action::NextFixAim => Some(match why.next_aim() {
            FixAim::GiveMore => "give more",
            FixAim::TakeAllAway => Binding::of(action).label,
            FixAim::LeaveView => "leave View",
        }),
        Action::Fold if sketch.is_some() => Some("tab"),
        Action::ToggleMissing if sketch?.shows_missing() => Some("as seen"),
        Action::SwitchOperation
            if sketch.is_some() && selection.operation == Operation::Existing =>
        {
            Some("new")
        }
        Action::ToggleCompact if navigator.cell_size == CellSize::Compact => Some("words"),
        Action::Feed if session.feed().entries().is_empty() => None,
        Action::SwitchOperation if selection.operation == Operation::Submit => Some("existing"),
        Action::NextPerspective => Some(perspective_name(selection.next_perspective())),
        Action::SwitchSubjects if selection.subject.kind() == SubjectKind::Groups => Some("users"),
        _ => Some(Binding::of(action).label),
    }
}

fn enter_label(target: &NavTarget, from: Option<&PageKind>) -> &'static str {
    match target {
        NavTarget::Page(page) if page.is_drill_down() => "drill down",
        NavTarget::Page(PageKind::Who(_)) => "who has it",
        NavTarget::Run(Action::Fold) => Binding::of(Action::Fold).label,
        NavTarget::Cell(..) if matches!(from, Some(PageKind::Table(_))) => "to source",
        NavTarget::Cell(..) | NavTarget::ChangedCell(..) => "to cell",
        _ => Binding::of(Action::Deeper).label,
    }
}
