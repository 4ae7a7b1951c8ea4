//! The one table of keys. Dispatch, the footer, help and `docs/keys.md` all come from it.

use std::fmt;

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right,
    Tab, Up,
};
use crossterm::event::{KeyEvent, KeyModifiers};

use super::action::{Action, Motion};

/// A key, with the only modifier that matters here. Shift is part of the character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum KeyPress {
    Plain(KeyCode),
    Control(char),
}

/// An action, with its keys and the words that describe it.
pub(crate) struct Binding {
    /// The footer shows the first of these.
    pub(crate) keys: &'static [KeyPress],
    pub(crate) action: Action,
    /// A word or two for the footer.
    pub(crate) label: &'static str,
    /// A line for help. It is empty where the line above covers this binding too.
    pub(crate) help: &'static str,
}

/// The bindings under one heading of help.
pub(crate) struct KeySection {
    pub(crate) heading: &'static str,
    pub(crate) bindings: &'static [Binding],
}

/// A key as the table spells it: `'x'`, `Enter` or `(ctrl 'x')`.
macro_rules! key {
    ((ctrl $letter:literal)) => {
        KeyPress::Control($letter)
    };
    ($letter:literal) => {
        KeyPress::Plain(Char($letter))
    };
    ($code:ident) => {
        KeyPress::Plain($code)
    };
}

/// Defines `SECTIONS` from headings, each with lines of `[keys] action, label, help;`.
macro_rules! sections {
    ($($heading:literal { $([$($key:tt),+] $action:expr, $label:literal, $help:literal;)+ })+) => {
        pub(crate) const SECTIONS: &[KeySection] = &[$(
            KeySection {
                heading: $heading,
                bindings: &[$(
                    Binding {
                        keys: &[$(key!($key)),+],
                        action: $action,
                        label: $label,
                        help: $help,
                    },
                )+],
            },
        )+];
    };
}

sections! {
    "Move" {
        [Enter] Action::Deeper, "open", "go deeper: a table, panel, pool, field or whatever is selected";
        [Esc, Backspace] Action::Back, "back", "go back; also cancels long work, and clears filters, request and marks";
        [Up, 'k'] Action::Move(Motion::Up), "", "up";
        [Down, 'j'] Action::Move(Motion::Down), "", "down";
        [Left, 'h'] Action::Move(Motion::Left), "", "left; in a pane, the previous user";
        [Right, 'l'] Action::Move(Motion::Right), "", "right; in a pane, the next user";
        ['g', Home] Action::Move(Motion::First), "", "top";
        ['G', End] Action::Move(Motion::Last), "", "bottom";
        ['0', '^'] Action::Move(Motion::Leftmost), "", "far left";
        ['$'] Action::Move(Motion::Rightmost), "", "far right";
        [PageUp, (ctrl 'b')] Action::Move(Motion::PageUp), "", "a page up";
        [PageDown, (ctrl 'f')] Action::Move(Motion::PageDown), "", "a page down";
        ['H'] Action::Move(Motion::PageLeft), "", "a page left";
        ['L'] Action::Move(Motion::PageRight), "", "a page right";
        [Tab, BackTab] Action::SwitchPane, "why", "to the Why pane, with every gate in full, and back";
        ['/'] Action::Find, "find", "find a user, group, role, form or field by name, label or ID, or paste an error";
        ['f'] Action::PickForm, "form", "choose a form";
        ['W'] Action::Overview, "server", "the whole server: every form against every user";
    }
    "Shape the grid" {
        ['p'] Action::NextPerspective, "screen", "step through the permissions, what is on the screen, and what the API gives";
        [' '] Action::Fold, "fold", "fold or unfold a container; in a sketch, open the next tab";
        ['z'] Action::FoldAll, "fold all", "fold or unfold all containers";
        ['.'] Action::ToggleNeverShown, "all fields", "show or fold the fields that are never on the screen, and lines and boxes";
        ['t'] Action::Transpose, "transpose", "swap rows and columns";
        ['#'] Action::ToggleCompact, "compact", "compact cells, so that more users fit, and back";
        ['b'] Action::SwitchSubjects, "groups", "by groups and roles instead of users, and back";
        ['F'] Action::Filter, "filter", "filter by user, group, field or level";
        ['d'] Action::OnlyDiffering, "differing", "only the fields on which users differ";
        ['='] Action::MergeAlike, "merge alike", "one column for users with identical access";
        ['r'] Action::PickRequest, "request", "choose or type a request, so that conditional cells resolve";
        ['n'] Action::SwitchOperation, "submit mode", "submitting a new request instead of using one, and back";
        ['v'] Action::NextView, "view", "the form's next view";
    }
    "Look from another side" {
        ['S'] Action::Sketch, "sketch", "a sketch of the form as the user sees it";
        ['m'] Action::ToggleMissing, "missing", "in a sketch, also draw what the user lacks";
        ['T'] Action::RequestGrid, "requests", "who sees which of the form's loaded requests";
        ['u'] Action::SubjectPage, "user", "the user: licence, groups, roles and forms";
        ['i'] Action::WhoPage, "who", "the field or form: its stored list, and who ends up with it";
        ['c'] Action::Compare, "compare", "compare the user with another";
        ['w'] Action::Workflow, "workflow", "the active links and guides of the field or form";
        ['P'] Action::UsersPage, "people", "all users, with their privilege, groups, roles and reach";
        ['a'] Action::Audit, "audit", "audit findings";
        ['C'] Action::Feed, "changes", "the change feed: who gained and lost";
        ['!'] Action::SourcesPage, "warnings", "what was read, with warnings and gaps";
    }
    "Try changes" {
        ['e'] Action::Edit, "edit", "edit grants, groups, licences and settings, as a what-if";
        ['x', '1'] Action::TryFix(0), "try fix", "try the first fix; 2 to 5 try the others";
        ['2'] Action::TryFix(1), "", "";
        ['3'] Action::TryFix(2), "", "";
        ['4'] Action::TryFix(3), "", "";
        ['5'] Action::TryFix(4), "", "";
        ['X'] Action::NextFixAim, "take away", "step through fixes that take all access away, that leave View, and that give more";
        ['U'] Action::Undo, "undo", "undo";
        ['R', (ctrl 'r')] Action::Redo, "redo", "redo";
        ['E'] Action::EditsPage, "edits", "list the unsaved edits";
        ['s', (ctrl 's')] Action::Save, "save", "save the edits to the JSON model";
    }
    "Other" {
        ['o'] Action::Export, "export", "export the filtered grid, the findings or a checklist of the edits";
        ['y'] Action::Copy, "copy", "copy the explanation to the clipboard";
        ['?'] Action::Help, "help", "help";
        [(ctrl 'z')] Action::Suspend, "", "suspend";
        ['q', (ctrl 'c')] Action::Quit, "quit", "quit";
    }
}

pub(crate) fn bindings() -> impl Iterator<Item = &'static Binding> {
    SECTIONS.iter().flat_map(|section| section.bindings)
}

impl KeyPress {
    /// Returns `None` for a character with Alt, which neither types nor is bound.
    pub(crate) fn of(event: KeyEvent) -> Option<Self> {
        let control = event.modifiers.contains(KeyModifiers::CONTROL);
        let alt = event.modifiers.contains(KeyModifiers::ALT);
        match event.code {
            // Both together are AltGr on Windows, which types a character.
            Char(letter) if control && !alt => Some(Self::Control(letter)),
            Char(_) if alt && !control => None,
            code => Some(Self::Plain(code)),
        }
    }

    /// What the key does while no dialog is open.
    pub(crate) fn action(self) -> Option<Action> {
        let binding = bindings().find(|binding| binding.keys.contains(&self))?;
        Some(binding.action)
    }
}

impl fmt::Display for KeyPress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Control(letter) => write!(f, "ctrl-{letter}"),
            Self::Plain(Char(' ')) => f.write_str("space"),
            Self::Plain(Char(letter)) => write!(f, "{letter}"),
            Self::Plain(BackTab) => f.write_str("shift-tab"),
            Self::Plain(PageUp) => f.write_str("pgup"),
            Self::Plain(PageDown) => f.write_str("pgdn"),
            Self::Plain(code) => f.write_str(&format!("{code:?}").to_lowercase()),
        }
    }
}

impl Binding {
    pub(crate) fn of(action: Action) -> &'static Self {
        bindings()
            .find(|binding| binding.action == action)
            .expect("every action is in the table")
    }

    /// The names of its keys, as in `up, k`.
    pub(crate) fn key_names(&self) -> String {
        let names: Vec<_> = self.keys.iter().map(KeyPress::to_string).collect();
        names.join(", ")
    }
}
