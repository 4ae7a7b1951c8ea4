//! Without View or Change on Request ID (field 1), a user sees no request, and so no stored field.
//!
//! A field that is not stored holds nothing of the request, so this does not gate it (assumed).
//! A record definition calls field 1 Display ID, and is gated by it in the same way (assumed).

use super::gate::{Gate, GateName, allowed_by};
use super::remedies;
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{AdminStanding, Assumption, GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{ErrorNumber, Field, FieldId, Form, FormType, Level, Name};

pub(crate) const NAME: GateName = GateName {
    key: "request-id",
    label: "Request ID",
};

pub(crate) struct RequestIdGate<'a> {
    /// The field that is asked about.
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for RequestIdGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let form = context.form();
        if !form.stores(self.field) {
            return None;
        }
        let allowed = match form.field(FieldId::REQUEST_ID) {
            // View is enough, and does not cap the other fields.
            Some(request_id) => {
                Answers::open_to(&context.membership.delivered(&request_id.permissions).view)
            }
            None if form.form_type == FormType::Regular => Answers::NONE,
            None => return None,
        };
        Some(context.admins_pass(allowed))
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        match context.form().field(FieldId::REQUEST_ID) {
            Some(request_id) => request_id.name.clone(),
            None => Name::default(),
        }
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        RequestIdReason::find(context, self.field)
            .wording(context.names(), usual_name(context.form()))
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::None => &[ErrorNumber(302)],
            Level::View | Level::Change => &[],
        }
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        match context.form().field(FieldId::REQUEST_ID) {
            Some(request_id) => remedies::for_field(context, request_id, Level::View),
            None => Vec::new(),
        }
    }
}

/// What field 1 is called on such a form.
pub(super) fn usual_name(form: &Form) -> &'static str {
    if form.record_definition {
        "Display ID"
    } else {
        "Request ID"
    }
}

/// Whether there may be a request that the list of `request_id` keeps from the subject.
fn withholds_requests<'a>(context: &SubjectContext<'a>, request_id: &'a Field) -> bool {
    let gate = RequestIdGate { field: request_id };
    let allowed = allowed_by(context.form_context(), &gate);
    allowed.of(ONLY_SUBJECT).access == Level::None
}

pub(super) enum RequestIdReason<'a> {
    NotStored,
    List(ListReason<'a>),
    /// The list of a record definition's field 1 keeps some request from the subject, or may.
    WithheldByDisplayId(ListReason<'a>),
    /// A regular form without field 1 shows its requests to admins only.
    Missing {
        form: &'a Name,
        admin: AdminStanding<'a>,
    },
    /// Other types of form can do without field 1.
    NotNeeded(FormType),
}

impl<'a> RequestIdReason<'a> {
    pub(super) fn find(context: &SubjectContext<'a>, field: &Field) -> Self {
        let form = context.form();
        if !form.stores(field) {
            return Self::NotStored;
        }
        match form.field(FieldId::REQUEST_ID) {
            Some(request_id) => {
                let list = PermissionList::of_request_id(form, request_id);
                let reason = ListReason::find(context, &list);
                if form.record_definition && withholds_requests(context, request_id) {
                    Self::WithheldByDisplayId(reason)
                } else {
                    Self::List(reason)
                }
            }
            None if form.form_type == FormType::Regular => Self::Missing {
                form: &form.name,
                admin: AdminStanding::of(context),
            },
            None => Self::NotNeeded(form.form_type),
        }
    }

    /// `object` is what to call the Request ID field.
    pub(super) fn wording(&self, names: Names, object: &str) -> GateWording {
        match self {
            Self::NotStored => GateWording::new("not a stored field"),
            Self::List(reason) => reason.wording(names, object),
            Self::WithheldByDisplayId(reason) => reason
                .wording(names, object)
                .assuming(Assumption::DisplayIdGatesRequests),
            Self::Missing { form, admin } => admin.wording(
                names,
                GateWording::new(format!("{form} has no Request ID field")),
            ),
            Self::NotNeeded(form_type) => {
                GateWording::new(format!("a {form_type} form needs no Request ID field"))
            }
        }
    }
}
