//! Which gates apply to a form and to a field, and the answer that they give together.
//!
//! The order is that of an explanation. It is ours, not BMC's, and has no effect on the answer.

use super::account::AccountGate;
use super::application::ApplicationGate;
use super::application_license::ApplicationLicenseGate;
use super::container::ContainerGate;
use super::field::FieldGate;
use super::form::FormGate;
use super::gate::{Gates, lowest_where};
use super::license::LicenseGate;
use super::read_only::ReadOnlyGate;
use super::request_id::RequestIdGate;
use super::required_field::{RequiredFieldGate, required_fields};
use super::source_field::SourceFieldGate;
use super::source_form::SourceFormGate;
use super::source_request_id::SourceRequestIdGate;
use super::submit::SubmitGate;
use crate::access::column_source::ColumnSource;
use crate::access::context::{FormContext, Siblings};
use crate::access::scenario::Operation;
use crate::access::sets::Answers;
use crate::model::{Field, FieldKind, Form};

/// Room for the gates of a column inside a few panels.
const GATE_CAPACITY: usize = 16;

/// The gates to opening a form. Every other list starts with them.
pub(crate) fn to_open<'a>() -> Gates<'a> {
    let mut gates: Gates = Vec::with_capacity(GATE_CAPACITY);
    gates.push(Box::new(AccountGate));
    gates.push(Box::new(ApplicationGate));
    gates.push(Box::new(FormGate));
    gates
}

/// The gates to seeing a request, or `None` if the form stores nothing and so has no requests.
pub(crate) fn to_see_requests(form: &Form) -> Option<Gates<'_>> {
    // Request ID gates all stored fields alike, so any one of them will do.
    let field = form.fields().iter().find(|field| form.stores(field))?;
    let mut gates = to_open();
    gates.push(Box::new(RequestIdGate { field }));
    Some(gates)
}

pub(crate) fn of_field<'a>(context: &FormContext<'a>, field: &'a Field) -> Gates<'a> {
    match context.operation {
        Operation::Existing => on_existing_request(context, field),
        Operation::Submit => on_new_request(field),
    }
}

fn on_existing_request<'a>(context: &FormContext<'a>, field: &'a Field) -> Gates<'a> {
    let form = context.form();
    let mut gates = to_open();
    gates.push(Box::new(RequestIdGate { field }));

    // The ancestors come innermost first, and are listed outermost first.
    let outermost = gates.len();
    for container in form.ancestors(field, context.view) {
        gates.insert(outermost, Box::new(ContainerGate { container }));
    }

    gates.push(Box::new(FieldGate { field }));
    if field.kind == FieldKind::Column {
        let source = ColumnSource::of(context.model(), form, field);
        gates.push(Box::new(SourceFormGate { source }));
        gates.push(Box::new(SourceRequestIdGate { source }));
        gates.push(Box::new(SourceFieldGate { source }));
    }
    gates.push(Box::new(LicenseGate { field }));
    if let Some(license) = &form.license {
        gates.push(Box::new(ApplicationLicenseGate { field, license }));
    }
    gates.push(Box::new(ReadOnlyGate { field }));
    gates
}

/// Request ID and containers do not apply to a new request.
fn on_new_request(field: &Field) -> Gates<'_> {
    let mut gates = to_open();
    gates.push(Box::new(ReadOnlyGate { field }));
    gates.push(Box::new(SubmitGate { field }));
    gates
}

/// The gates to submitting a form. A new gate on submitting a field belongs here too, if it can stop
/// a required field.
pub(crate) fn to_submit(form: &Form) -> Gates<'_> {
    let mut gates = to_open();
    for field in required_fields(form) {
        gates.push(Box::new(RequiredFieldGate { field }));
    }
    gates
}

/// The lowest that any gate of `field` allows.
pub(crate) fn answers<'a>(context: &FormContext<'a>, field: &'a Field) -> Answers {
    if !context.is_about(field) {
        return Answers::NONE;
    }
    lowest_with_cache(context, context.siblings_of(field), || {
        of_field(context, field)
    })
}

/// The lowest that any of the gates [`without_containers`] allows.
pub(crate) fn answers_without_containers<'a>(
    context: &FormContext<'a>,
    field: &'a Field,
) -> Answers {
    let siblings = context.siblings_without_containers(field);
    lowest_with_cache(context, siblings, || without_containers(context, field))
}

/// The lowest that any of `gates` allows. Those that `siblings` share are evaluated only once.
fn lowest_with_cache<'a>(
    context: &FormContext<'a>,
    siblings: Siblings,
    gates: impl Fn() -> Gates<'a>,
) -> Answers {
    let shared = context
        .shared_gate_cache
        .borrow_mut()
        .entry(siblings)
        .or_insert_with(|| lowest_where(context, &gates(), |gate| gate.is_shared_by_siblings()))
        .clone();
    if shared.view.possibly.is_empty() {
        return shared;
    }
    let own = lowest_where(context, &gates(), |gate| !gate.is_shared_by_siblings());
    own.lowest(&shared)
}

/// The gates that an API client or a Set Fields action meets. A container hides a field on the
/// screen only (assumed).
pub(crate) fn without_containers<'a>(context: &FormContext<'a>, field: &'a Field) -> Gates<'a> {
    let mut gates = of_field(context, field);
    gates.retain(|gate| gate.container().is_none());
    gates
}
