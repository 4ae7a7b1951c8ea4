//! A table shows only those rows of its source form whose Request ID the user can view.

use super::gate::{Gate, GateName};
use super::request_id::{RequestIdGate, RequestIdReason, usual_name};
use super::source_form::{SourceFormGate, local_wording};
use crate::access::column_source::ColumnSource;
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::reasons::{GateWording, UnknownSourceReason};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{Form, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "source-request-id",
    label: "Source rows",
};

pub(crate) struct SourceRequestIdGate<'a> {
    pub(crate) source: ColumnSource<'a>,
}

impl<'a> Gate<'a> for SourceRequestIdGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        match self.source {
            ColumnSource::Local(_) => None,
            ColumnSource::Form(form, Ok(field)) => {
                RequestIdGate { field }.allows(&context.on_other_form(form))
            }
            ColumnSource::Form(_, Err(_)) | ColumnSource::Unknown(_) => {
                Some(context.unknown(Level::View))
            }
        }
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        let source = self.source;
        SourceFormGate { source }.object(context)
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        SourceRequestIdReason::find(context, self.source).wording(context.names())
    }

    fn remedies(&self, context: &SubjectContext<'a>, need: Level) -> Vec<Edit> {
        match self.source {
            ColumnSource::Form(form, Ok(field)) => {
                RequestIdGate { field }.remedies(&context.on_other_form(form), need)
            }
            _ => Vec::new(),
        }
    }
}

enum SourceRequestIdReason<'a> {
    Local,
    Unknown(UnknownSourceReason<'a>),
    SourceNotStored,
    OnSourceForm {
        form: &'a Form,
        reason: RequestIdReason<'a>,
    },
}

impl<'a> SourceRequestIdReason<'a> {
    fn find(context: &SubjectContext<'a>, source: ColumnSource<'a>) -> Self {
        match source {
            ColumnSource::Local(_) => Self::Local,
            ColumnSource::Unknown(unknown) | ColumnSource::Form(_, Err(unknown)) => {
                Self::Unknown(UnknownSourceReason::find(context, unknown))
            }
            ColumnSource::Form(form, Ok(field)) => {
                match RequestIdReason::find(&context.on_other_form(form), field) {
                    RequestIdReason::NotStored => Self::SourceNotStored,
                    reason => Self::OnSourceForm { form, reason },
                }
            }
        }
    }

    fn wording(&self, names: Names) -> GateWording {
        match self {
            Self::Local => local_wording(),
            Self::Unknown(reason) => reason.wording(names),
            Self::SourceNotStored => GateWording::new("the source field is not stored"),
            Self::OnSourceForm { form, reason } => {
                let object = format!("{} on {}", usual_name(form), form.name);
                reason.wording(names, &object).on_requests_of(form)
            }
        }
    }
}
