//! A Run If and an action, as the model file has them.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::{
    ChangeField, DisplayAccess, ErrorMessage, ErrorNumber, FieldId, GuideCall, Jump, Name,
    Qualification, Trigger, WorkflowAction,
};

/// A link's or filter's condition.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RunIf {
    /// In AR System's typed syntax. It can name fields, so it is parsed once the forms are known.
    Typed(String),
    Decoded(Qualification),
}

impl Serialize for RunIf {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Typed(text) => serializer.serialize_str(text),
            Self::Decoded(qualification) => serializer.collect_str(qualification),
        }
    }
}

impl<'de> Deserialize<'de> for RunIf {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::Typed)
    }
}

/// An action, which is written as an object whose keys say what kind it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "ActionKeys", into = "ActionKeys")]
pub(crate) struct ActionEntry(pub(crate) WorkflowAction);

/// One action of an active link or filter. Its keys say what kind it is.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "an action such as {\"field\": 900, \"hidden\": true}"
)]
pub(super) struct ActionKeys {
    /// Fires the links that have this trigger and are attached to `field`.
    #[serde(skip_serializing_if = "Option::is_none")]
    fire: Option<Trigger>,
    /// The target of a Change Field action.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<FieldId>,
    /// The target is the field that the value of `field` names.
    #[serde(skip_serializing_if = "Option::is_none")]
    indirect: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    access: Option<DisplayAccess>,
    /// The number of an error message.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ErrorNumber>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    call_guide: Option<Name>,
    /// The guide runs once for each row of a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    table_loop: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    open_form: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    jump: Option<Jump>,
}

impl ActionKeys {
    /// Takes out the keys of the first kind of action that there is.
    fn take_action(&mut self) -> Result<WorkflowAction, &'static str> {
        if let Some(trigger) = self.fire.take() {
            let field = self.field.take();
            return Ok(WorkflowAction::FireLinks { trigger, field });
        }
        if let Some(field) = self.field.take() {
            if self.hidden.is_none() && self.access.is_none() {
                return Err("an action on a \"field\" needs \"hidden\", \"access\" or both");
            }
            return Ok(WorkflowAction::ChangeField(ChangeField {
                field,
                indirect: self.indirect.take().unwrap_or_default(),
                hidden: self.hidden.take(),
                access: self.access.take(),
            }));
        }
        if let Some(number) = self.error.take() {
            let text = self.text.take().unwrap_or_default();
            return Ok(WorkflowAction::Error(ErrorMessage { number, text }));
        }
        if let Some(guide) = self.call_guide.take() {
            let table_loop = self.table_loop.take().unwrap_or_default();
            return Ok(WorkflowAction::CallGuide(GuideCall { guide, table_loop }));
        }
        if let Some(form) = self.open_form.take() {
            return Ok(WorkflowAction::OpenForm(form));
        }
        if let Some(jump) = self.jump.take() {
            return Ok(WorkflowAction::Jump(jump));
        }
        Err(
            "an action needs one of \"field\", \"error\", \"call_guide\", \"open_form\", \"fire\" and \"jump\"",
        )
    }
}

impl TryFrom<ActionKeys> for ActionEntry {
    type Error = &'static str;

    fn try_from(mut keys: ActionKeys) -> Result<Self, Self::Error> {
        let action = keys.take_action()?;
        if keys != ActionKeys::default() {
            return Err("this mixes the keys of two kinds of action; write an object for each");
        }
        Ok(Self(action))
    }
}

impl From<ActionEntry> for ActionKeys {
    fn from(ActionEntry(action): ActionEntry) -> Self {
        let mut keys = Self::default();
        match action {
            WorkflowAction::ChangeField(ChangeField {
                field,
                indirect,
                hidden,
                access,
            }) => {
                keys.field = Some(field);
                keys.indirect = indirect.then_some(true);
                keys.hidden = hidden;
                keys.access = access;
            }
            WorkflowAction::Error(ErrorMessage { number, text }) => {
                keys.error = Some(number);
                keys.text = Some(text);
            }
            WorkflowAction::CallGuide(GuideCall { guide, table_loop }) => {
                keys.call_guide = Some(guide);
                keys.table_loop = table_loop.then_some(true);
            }
            WorkflowAction::OpenForm(form) => keys.open_form = Some(form),
            WorkflowAction::FireLinks { trigger, field } => {
                keys.fire = Some(trigger);
                keys.field = field;
            }
            WorkflowAction::Jump(jump) => keys.jump = Some(jump),
        }
        keys
    }
}
