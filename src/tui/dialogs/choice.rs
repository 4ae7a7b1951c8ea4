//! What choosing an item of a menu asks for.
//!
//! The model can change while a menu is open, so a choice holds names and IDs. They are looked up
//! when it is made.

use super::prompt::Prompt;
use crate::analysis::complaint::ReportedError;
use crate::edit::{Edit, Refusal};
use crate::model::{Grantee, GridRow, GroupId, Name, RoleId, State};
use crate::session::step::{Decision, EditStep, HeldStep};
use crate::tui::action::Action;
use crate::tui::screens::grid::filters::GridFilters;
use crate::tui::selection::{RequestKey, SubjectKey};
use crate::tui::target::NavTarget;

/// What happens when an item is chosen.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    /// Makes these edits as one step, or says why that is not possible.
    Edit(Result<Vec<Edit>, Refusal>),
    Menu(MenuKind),
    Ask(Prompt),
    Open(NavTarget),
    /// Shows this row of a form in the first grid.
    Form(Name, GridRow),
    /// Shows the cell of this form that explains an error.
    Error(ReportedError, Name),
    /// Says why there is nowhere to go.
    Say(String),
    /// Moves the cursor to a subject.
    Subject(SubjectKey),
    Filters(GridFilters),
    /// Asks about one request, or about every request.
    Request(Option<RequestKey>),
    Run(Action),
    Decide(Box<HeldStep>, Decision),
    /// Takes over these steps, which an earlier explorer left unsaved.
    Recover(Vec<EditStep>),
    DiscardRecovered,
    /// Saves although these source files are gone.
    SaveWithout(Vec<String>),
    /// Closes the menu, and does nothing else.
    Close,
}

impl Choice {
    pub(super) fn opens_dialog(&self) -> bool {
        matches!(self, Self::Menu(_) | Self::Ask(_))
    }
}

impl From<Edit> for Choice {
    fn from(edit: Edit) -> Self {
        Self::Edit(Ok(vec![edit]))
    }
}

/// A menu that can be opened.
#[derive(Clone, Debug)]
pub(crate) enum MenuKind {
    Forms,
    Filters,
    GroupFilter,
    LevelFilter,
    Requests,
    /// Whom to compare the subject with.
    Compare,
    Exports,
    ParkedEdits,
    /// Whichever edit menu suits what is under the cursor.
    EditAtCursor,
    Edit(EditMenu),
}

/// A menu on the way to one edit.
#[derive(Clone, Debug)]
pub(crate) enum EditMenu {
    /// The permission list of a form, or of one of its fields.
    Permissions(Name, GridRow),
    /// The level of one entry in such a list.
    PermissionEntry(Name, GridRow, Grantee),
    /// The permission list of an active link.
    LinkPermissions(Name),
    /// The groups of the user with this login.
    GroupsOf(Name),
    /// The licence of the user with this login.
    License(Name),
    AnyGroup,
    Group(GroupId),
    Parent(GroupId),
    Maximum(GroupId),
    Members(GroupId),
    AnyRole,
    /// A role of this application.
    Role(Name, RoleId),
    /// The groups that such a role is mapped to in one state.
    Mapping(Name, RoleId, State),
    /// The state of this application.
    State(Name),
}
