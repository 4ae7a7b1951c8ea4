//! What an active link or a filter does when it runs.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::trigger::Trigger;
use crate::model::display::DisplayAccess;
use crate::model::ids::{FieldId, GroupId};
use crate::model::name::Name;
use crate::support::json::Whole;
use crate::support::word::words;

/// An action that bears on what the user gets. Set Fields is kept apart, as [`SetField`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum WorkflowAction {
    ChangeField(ChangeField),
    Error(ErrorMessage),
    CallGuide(GuideCall),
    /// An Open Window action on a form of this server.
    OpenForm(Name),
    /// `PERFORM-ACTION-ACTIVE-LINK`, which fires other links as if the user had acted.
    FireLinks {
        trigger: Trigger,
        /// The field that those links are attached to.
        field: Option<FieldId>,
    },
    Jump(Jump),
}

/// A Change Field action. A property that is `None` stays as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ChangeField {
    pub(crate) field: FieldId,
    /// The target is not `field`, but whichever field its value names at run time.
    pub(crate) indirect: bool,
    pub(crate) hidden: Option<bool>,
    pub(crate) access: Option<DisplayAccess>,
}

/// A Message action of the type Error. It stops the operation that fired it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ErrorMessage {
    pub(crate) number: ErrorNumber,
    /// A field's ID between dollar signs stands for its value.
    pub(crate) text: Name,
}

/// The number of an error that AR System raises, as in `ARERR [330]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Whole")]
pub(crate) struct ErrorNumber(pub(crate) u32);

impl TryFrom<Whole> for ErrorNumber {
    type Error = String;

    fn try_from(Whole(number): Whole) -> Result<Self, String> {
        let unsigned = u32::try_from(number).map_err(|_| format!("{number} is no error number"));
        unsigned.map(Self)
    }
}

impl fmt::Display for ErrorNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A Call Guide action.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GuideCall {
    pub(crate) guide: Name,
    /// The guide runs once for each row of a table, and so perhaps not at all.
    pub(crate) table_loop: bool,
}

words! {
    /// An action that changes which link runs next. Exports do not say where it leads.
    Jump, "jump" {
        ExitGuide = "exit_guide" "Exit Guide",
        GoToLabel = "go_to_label" "Go to Guide Label",
        GoToOrder = "go_to_order" "Goto",
    }
}

/// A field that an action reads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a source such as {\"form\": \"Ticket\", \"field\": 8}"
)]
pub(crate) struct FieldRef {
    /// `None` is the link's own form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) form: Option<Name>,
    pub(crate) field: FieldId,
}

/// One assignment of a Set Fields action.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an assignment such as {\"target\": 8, \"sources\": []}"
)]
pub(crate) struct SetField {
    /// The field that is set, on the link's own form.
    pub(crate) target: FieldId,
    /// The fields that the value is made from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) sources: Vec<FieldRef>,
    /// The value is the answer of `Application-Confirm-Group` for this group.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) confirms_group: Option<GroupId>,
    /// Of a filter's assignment: which branch it is in, where that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) branch: Option<WorkflowBranch>,
}

words! {
    /// Which actions of a link or filter: those for a Run If that holds, or the others.
    WorkflowBranch, "branch" {
        If = "if" "if",
        Else = "else" "else",
    }
}

impl SetField {
    /// Whether the assignment sets or reads `field` of `form`, which is the link's own form.
    pub(super) fn touches(&self, form: &str, field: FieldId) -> bool {
        if self.target == field {
            return true;
        }
        self.sources.iter().any(|source| {
            source.field == field && source.form.as_ref().is_none_or(|name| name == form)
        })
    }
}
