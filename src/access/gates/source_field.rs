//! A column's cells are blank unless the user can view the field that it shows.
//!
//! Only that field's own list counts here. The containers around it play no part.

use super::field::FieldGate;
use super::gate::{Gate, GateName};
use crate::access::column_source::ColumnSource;
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::reasons::{GateWording, ListReason, PermissionList, UnknownSourceReason};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{Field, Form, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "source-field",
    label: "Source field",
};

pub(crate) struct SourceFieldGate<'a> {
    pub(crate) source: ColumnSource<'a>,
}

impl<'a> Gate<'a> for SourceFieldGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        match self.source {
            ColumnSource::Local(field) => FieldGate { field }.allows(context),
            ColumnSource::Form(form, Ok(field)) => {
                FieldGate { field }.allows(&context.on_other_form(form))
            }
            ColumnSource::Form(_, Err(_)) | ColumnSource::Unknown(_) => {
                Some(context.unknown(Level::View))
            }
        }
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        match self.source.field(context.form()) {
            Ok((_, field)) => field.name.clone(),
            Err(_) => Name::default(),
        }
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        SourceFieldReason::find(context, self.source).wording(context.names())
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        match self.source.field(context.form()) {
            Ok((form, field)) => {
                FieldGate { field }.remedies(&context.on_other_form(form), Level::View)
            }
            Err(_) => Vec::new(),
        }
    }
}

enum SourceFieldReason<'a> {
    Unknown(UnknownSourceReason<'a>),
    Local {
        field: &'a Field,
        reason: ListReason<'a>,
    },
    OnSourceForm {
        form: &'a Form,
        field: &'a Field,
        reason: ListReason<'a>,
    },
}

impl<'a> SourceFieldReason<'a> {
    fn find(context: &SubjectContext<'a>, source: ColumnSource<'a>) -> Self {
        match source {
            ColumnSource::Unknown(unknown) | ColumnSource::Form(_, Err(unknown)) => {
                Self::Unknown(UnknownSourceReason::find(context, unknown))
            }
            ColumnSource::Local(field) => {
                let list = PermissionList::of_field(context.form(), field, Level::View);
                let reason = ListReason::find(context, &list);
                Self::Local { field, reason }
            }
            ColumnSource::Form(form, Ok(field)) => {
                let list = PermissionList::of_field(form, field, Level::View);
                let reason = ListReason::find(&context.on_other_form(form), &list);
                Self::OnSourceForm {
                    form,
                    field,
                    reason,
                }
            }
        }
    }

    fn wording(&self, names: Names) -> GateWording {
        match self {
            Self::Unknown(reason) => reason.wording(names),
            Self::Local { field, reason } => list_wording(names, field, reason),
            Self::OnSourceForm {
                form,
                field,
                reason,
            } => list_wording(names, field, reason).on_requests_of(form),
        }
    }
}

fn list_wording(names: Names, field: &Field, reason: &ListReason) -> GateWording {
    let object = format!("the source field {}", field.name);
    reason.wording(names, &object).about(&field.name)
}
