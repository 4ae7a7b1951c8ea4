//! What each picker offers.

mod edit;
mod find;
mod narrow;

pub(super) use edit::{Editing, Menu};
pub(super) use find::Everything;
pub(super) use narrow::{compare, exports, filters, forms, groups_to_filter, levels, requests};

use super::grid::Filters;
use super::keys::Action;
use super::page::Target;
use super::prompt::Prompt;
use crate::access::Subject;
use crate::edit::{Edit, Refusal};
use crate::model::{FieldId, Name, Request};
use crate::report::Format;

/// What happens when an item is chosen.
#[derive(Clone, Debug)]
pub(super) enum Choice {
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
pub(super) enum Export {
    Grid(Format),
    Findings(Format),
    /// What the marks show.
    Changes(Format),
    Checklist,
}
