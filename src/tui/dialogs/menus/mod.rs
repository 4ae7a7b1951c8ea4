//! What each picker offers.

mod edit;
mod find;
mod narrow;

pub(crate) use edit::{Editing, Menu};
pub(crate) use find::ModelItems;
pub(crate) use narrow::{compare, exports, filters, forms, groups_to_filter, levels, requests};

use super::prompt::Prompt;
use crate::access::Subject;
use crate::edit::{Edit, Refusal};
use crate::model::{FieldId, Name, Request};
use crate::report::Format;
use crate::tui::action::Action;
use crate::tui::screens::grid::state::Filters;
use crate::tui::screens::page::view::Target;

/// What happens when an item is chosen.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    Edit(Result<Vec<Edit>, Refusal>),
    Menu(Menu),
    Ask(Prompt),
    Go(Target),
    /// Shows a form in the grid, at a field or else at its top.
    Form(Name, Option<FieldId>),
    /// Moves the grid's cursor to a subject.
    Subject(Subject),
    Filter(Filters),
    FilterByGroup,
    FilterByLevel,
    Request(Option<Request>),
    Run(Action),
}

impl From<Edit> for Choice {
    fn from(edit: Edit) -> Self {
        Self::Edit(Ok(vec![edit]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Export {
    Grid(Format),
    Findings(Format),
    /// What the marks show.
    Changes(Format),
    Checklist,
}
