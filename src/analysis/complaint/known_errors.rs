//! What the server's own error numbers are about, and which workflow raises the others.

use crate::model::{
    ActiveLink, ErrorMessage, ErrorNumber, Execution, Filter, Model, Name, WorkflowAction,
};

/// What a user was doing who got one of the server's own errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Attempt {
    LoggingIn,
    OpeningForm,
    ReadingRequest,
    ReadingField,
    ChangingField,
    /// Saving a change to a request, where the error need not name a field.
    ChangingRequest,
    ChangingSubmitter,
    SettingFieldOnSubmit,
    Submitting,
}

impl Attempt {
    pub(super) fn behind(number: ErrorNumber) -> Option<Self> {
        Some(match number.0 {
            623 => Self::LoggingIn,
            353 | 9264 => Self::OpeningForm,
            302 => Self::ReadingRequest,
            333 => Self::ReadingField,
            330 => Self::ChangingField,
            331 | 8932 | 9850 => Self::ChangingRequest,
            371 => Self::ChangingSubmitter,
            332 => Self::SettingFieldOnSubmit,
            307 | 326 => Self::Submitting,
            _ => return None,
        })
    }

    /// Whether a number at the end of the message is a field's ID.
    pub(super) fn may_name_a_field(self) -> bool {
        !matches!(
            self,
            Self::LoggingIn | Self::OpeningForm | Self::ReadingRequest
        )
    }

    /// What else gives the same error on a server, apart from what can stop any user.
    pub(super) fn other_cause(self) -> Option<&'static str> {
        Some(match self {
            Self::LoggingIn => {
                "a wrong password, a login in another letter case, or a failure of the external directory"
            }
            Self::OpeningForm => "a table, menu or link that reaches for another form",
            Self::ReadingRequest => "a request that was deleted or archived, or a wrong ID",
            Self::ChangingField | Self::ChangingRequest | Self::SettingFieldOnSubmit => {
                "a Push Fields action of an active link, which writes to another form as the user"
            }
            Self::Submitting => "a required field that was simply left empty",
            Self::ReadingField | Self::ChangingSubmitter => return None,
        })
    }
}

/// A link or filter that has an error message with the reported number.
#[derive(Clone, Copy)]
pub(super) enum Raiser<'m> {
    Link(&'m ActiveLink),
    Filter(&'m Filter),
}

impl<'m> Raiser<'m> {
    /// Numbers are not unique. Where the `text` fits the message of some, only those count.
    pub(super) fn all(model: &'m Model, number: ErrorNumber, text: &str) -> Vec<Self> {
        let links = model.workflow.links().iter().map(Self::Link);
        let filters = model.workflow.filters().iter().map(Self::Filter);
        let mut all: Vec<Self> = filters.chain(links).collect();
        all.retain(|raiser| raiser.message(number).is_some());

        let mut fitting = all.clone();
        fitting.retain(|raiser| {
            raiser
                .message(number)
                .is_some_and(|message| fits(message, text))
        });
        if fitting.is_empty() { all } else { fitting }
    }

    fn message(self, number: ErrorNumber) -> Option<&'m ErrorMessage> {
        self.execution()
            .all_actions()
            .find_map(|action| match action {
                WorkflowAction::Error(message) if message.number == number => Some(message),
                _ => None,
            })
    }

    pub(super) fn execution(self) -> &'m Execution {
        match self {
            Self::Link(link) => &link.execution,
            Self::Filter(filter) => &filter.execution,
        }
    }

    pub(super) fn forms(self) -> &'m [Name] {
        match self {
            Self::Link(link) => &link.forms,
            Self::Filter(filter) => &filter.forms,
        }
    }

    pub(super) fn is_enabled(self) -> bool {
        match self {
            Self::Link(link) => link.enabled,
            Self::Filter(filter) => filter.enabled,
        }
    }

    pub(super) fn describe(self) -> String {
        match self {
            Self::Link(link) => format!("the link {}", link.name),
            Self::Filter(filter) => format!("the filter {}", filter.name),
        }
    }
}

/// Whether `text` has all of the message but what stands between dollar signs, where values go.
fn fits(message: &ErrorMessage, text: &str) -> bool {
    let mut fixed_parts = message.text.split('$').step_by(2);
    !message.text.is_empty() && fixed_parts.all(|part| text.contains(part.trim()))
}
