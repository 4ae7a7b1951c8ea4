//! Change Field actions, and what is left to say about one that is damaged.

use super::properties::{Properties, tag};
use crate::model::{ChangeField, DisplayAccess, FieldId, Qualification, WorkflowAction};
use crate::source::document::{ActionEntry, LinkEntry, RunIf};

/// What stands for the Run If of a link with a damaged change.
const DAMAGED_CHANGE: &str = "<a Change Field action that could not be decoded>";

/// One value of an action in an export.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ActionValue<T> {
    Absent,
    Given(T),
    Damaged,
}

impl<T> ActionValue<T> {
    pub(crate) fn of<E>(read: Result<Option<T>, E>) -> Self {
        match read {
            Ok(Some(value)) => Self::Given(value),
            Ok(None) => Self::Absent,
            Err(_) => Self::Damaged,
        }
    }

    fn given(self) -> Option<T> {
        match self {
            Self::Given(value) => Some(value),
            Self::Absent | Self::Damaged => None,
        }
    }
}

/// Whether these properties of an action hide its target.
pub(crate) fn hides(properties: &Properties) -> ActionValue<bool> {
    match properties.code(tag::VISIBLE) {
        Some(code) => ActionValue::Given(code == 0),
        None if properties.is_no_number(tag::VISIBLE) => ActionValue::Damaged,
        None => ActionValue::Absent,
    }
}

/// A Change Field action as an export has it.
pub(crate) struct FieldChange {
    pub(crate) field: ActionValue<u32>,
    /// 1 if the target is the field that the value of `field` names.
    pub(crate) option: ActionValue<u32>,
    pub(crate) hidden: ActionValue<bool>,
    pub(crate) access: ActionValue<DisplayAccess>,
}

impl FieldChange {
    /// Whether it may hide, show, lock or unlock, and a value that this rests on cannot be read.
    pub(crate) fn is_damaged(&self) -> bool {
        let may_change = self.hidden != ActionValue::Absent || self.access != ActionValue::Absent;
        may_change
            && (self.field.given().is_none()
                || self.option == ActionValue::Damaged
                || self.hidden == ActionValue::Damaged
                || self.access == ActionValue::Damaged)
    }

    /// What the action is known to do, if it hides, shows, locks or unlocks. What it only may do to
    /// a known field is added to `undecided`.
    pub(crate) fn into_action(self, undecided: &mut UndecidedChanges) -> Option<WorkflowAction> {
        const INDIRECT_BIT: u32 = 1;

        // A target that cannot be read could be any field, like one that is chosen at run time.
        let field = self.field.given();
        let indirect = field.is_none() || self.option.given().unwrap_or(0) & INDIRECT_BIT != 0;
        let known = ChangeField {
            field: FieldId(field.unwrap_or(0)),
            indirect,
            hidden: self.hidden.given(),
            access: self.access.given(),
        };
        if !self.is_damaged() {
            let changes = known.hidden.is_some() || known.access.is_some();
            return changes.then_some(WorkflowAction::ChangeField(known));
        }

        let possible = ChangeField {
            hidden: (self.hidden != ActionValue::Absent).then_some(true),
            access: (self.access != ActionValue::Absent).then_some(DisplayAccess::ReadOnly),
            ..known
        };
        if indirect {
            return Some(WorkflowAction::ChangeField(possible));
        }
        undecided.0.push(possible);
        None
    }
}

/// The damaged changes of one link, each as if it hid or locked its target.
#[derive(Default)]
pub(crate) struct UndecidedChanges(Vec<ChangeField>);

impl UndecidedChanges {
    /// Only a Run If can be undecided in a model. So the link's becomes that, one branch ends by
    /// hiding or locking each target, and the other by doing the opposite.
    pub(crate) fn add_to(self, link: &mut LinkEntry) {
        if self.0.is_empty() {
            return;
        }

        let condition = Qualification::Undecoded(DAMAGED_CHANGE.into());
        link.run_if = Some(RunIf::Decoded(condition));
        for change in self.0 {
            let opposite = ChangeField {
                hidden: change.hidden.and(Some(false)),
                access: change.access.and(Some(DisplayAccess::ReadWrite)),
                ..change
            };
            link.actions
                .push(ActionEntry(WorkflowAction::ChangeField(change)));
            link.else_actions
                .push(ActionEntry(WorkflowAction::ChangeField(opposite)));
        }
    }
}

/// The warning for a damaged change of the link `owner`.
pub(crate) fn damage_warning(owner: &str) -> String {
    format!("a Change Field action of {owner} is damaged, so what it does is undecided")
}
