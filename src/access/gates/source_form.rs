//! A column shows values only to a user who can open its table's source form.
//!
//! The source form is judged by its own application, inheritance switch and subadministrators.

use super::application::{ApplicationGate, ApplicationReason};
use super::form::FormGate;
use super::gate::{Gate, GateName, allowed_by};
use crate::access::column_source::{ColumnSource, UnknownSource};
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{GateWording, ListReason, PermissionList, UnknownSourceReason};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{Form, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "source-form",
    label: "Source form",
};

pub(crate) struct SourceFormGate<'a> {
    pub(crate) source: ColumnSource<'a>,
}

impl<'a> Gate<'a> for SourceFormGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        match self.source {
            ColumnSource::Local(_) => None,
            ColumnSource::Form(form, _) => {
                let source = context.on_other_form(form);
                let application = allowed_by(&source, &ApplicationGate);
                Some(application.lowest(&allowed_by(&source, &FormGate)))
            }
            ColumnSource::Unknown(_) => Some(context.unknown(Level::View)),
        }
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        match self.source {
            ColumnSource::Local(_) => context.form().name.clone(),
            ColumnSource::Form(form, _) => form.name.clone(),
            ColumnSource::Unknown(UnknownSource::FormNotLoaded(name)) => name.clone(),
            ColumnSource::Unknown(_) => Name::default(),
        }
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        SourceFormReason::find(context, self.source).wording(context.names())
    }

    fn remedies(&self, context: &SubjectContext<'a>, need: Level) -> Vec<Edit> {
        let ColumnSource::Form(form, _) = self.source else {
            return Vec::new();
        };
        let source = context.on_other_form(form);
        let reopening = ApplicationGate.remedies(&source, need);
        if reopening.is_empty() {
            FormGate.remedies(&source, need)
        } else {
            reopening
        }
    }
}

enum SourceFormReason<'a> {
    Local,
    Unknown(UnknownSourceReason<'a>),
    /// The source form's application may stop the subject, whatever the form's list says.
    Application {
        form: &'a Form,
        reason: ApplicationReason<'a>,
    },
    List {
        form: &'a Form,
        reason: Box<ListReason<'a>>,
        application: ApplicationReason<'a>,
    },
}

impl<'a> SourceFormReason<'a> {
    fn find(context: &SubjectContext<'a>, source: ColumnSource<'a>) -> Self {
        let form = match source {
            ColumnSource::Local(_) => return Self::Local,
            ColumnSource::Unknown(unknown) => {
                return Self::Unknown(UnknownSourceReason::find(context, unknown));
            }
            ColumnSource::Form(form, _) => form,
        };
        let source = context.on_other_form(form);
        let application = ApplicationReason::find(&source);
        let allowed = allowed_by(source.form_context(), &ApplicationGate).of(ONLY_SUBJECT);
        if allowed.access == Level::None {
            return Self::Application {
                form,
                reason: application,
            };
        }
        Self::List {
            form,
            reason: Box::new(ListReason::find(&source, &PermissionList::of_form(form))),
            application,
        }
    }

    fn wording(&self, names: Names) -> GateWording {
        match self {
            Self::Local => local_wording(),
            Self::Unknown(reason) => reason.wording(names),
            Self::Application { form, reason } => {
                let mut wording = reason.wording(names).about(&form.name);
                wording.cause = format!("on the source form {}, {}", form.name, wording.cause);
                wording
            }
            Self::List {
                form,
                reason,
                application,
            } => {
                let object = format!("the source form {}", form.name);
                let mut wording = reason.wording(names, &object);
                wording
                    .assumptions
                    .extend(application.wording(names).assumptions);
                wording.about(&form.name).on_requests_of(form)
            }
        }
    }
}

/// What the gates on a source form say about a column that has none.
pub(super) fn local_wording() -> GateWording {
    GateWording::new("the column shows a field of its own form")
}
