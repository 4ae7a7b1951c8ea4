//! For whom the Set Fields values of an active link arrive.

use super::column_source::{UnknownSource, loaded_field, loaded_form};
use super::context::FormContext;
use super::gates::order;
use super::sets::{Answers, SubjectBounds};
use crate::model::{ActiveLink, Field, FieldId, FieldMode, FieldRef, Form, Level, SetField};

/// One value that a Set Fields action writes, and the fields that it reads for it.
#[derive(Clone, Debug)]
pub(crate) struct Assignment<'a> {
    pub(crate) target: WorkflowField<'a>,
    pub(crate) sources: Vec<WorkflowField<'a>>,
}

/// A field that workflow names.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WorkflowField<'a> {
    /// On the request that is on the screen.
    Own(&'a Field),
    /// On a request that the action looks up, which can be one of the link's own form.
    Other(&'a Form, &'a Field),
    Unknown(UnknownSource<'a>),
}

/// The assignments that `link` makes on the context's form.
pub(super) fn assignments<'a>(
    context: &FormContext<'a>,
    link: &'a ActiveLink,
) -> Vec<Assignment<'a>> {
    let mut assignments = Vec::new();
    for set_field in &link.set_fields {
        if let Some(source_form) = source_of_matching_ids(context, set_field) {
            assignments.extend(matching_ids(context.form(), source_form));
            continue;
        }
        let mut sources = Vec::new();
        for source in &set_field.sources {
            sources.push(source_field(context, source));
        }
        let target = own_field(context.form(), set_field.target);
        assignments.push(Assignment { target, sources });
    }
    assignments
}

/// The form to copy from, if `set_field` says "all matching IDs" and that form is loaded.
fn source_of_matching_ids<'a>(context: &FormContext<'a>, set_field: &SetField) -> Option<&'a Form> {
    if set_field.target == FieldId::MATCHING_IDS
        && let [source] = &set_field.sources[..]
    {
        return context.model().forms.get(source.form.as_ref()?);
    }
    None
}

/// Spells out "all matching IDs" as one assignment for each writable field that both forms have.
fn matching_ids<'a>(form: &'a Form, source_form: &'a Form) -> Vec<Assignment<'a>> {
    let mut assignments = Vec::new();
    for target in form.fields() {
        if target.kind.holds_data()
            && target.mode != FieldMode::System
            && let Some(source) = source_form.field(target.id)
        {
            assignments.push(Assignment {
                target: WorkflowField::Own(target),
                sources: vec![WorkflowField::Other(source_form, source)],
            });
        }
    }
    assignments
}

fn own_field(form: &Form, id: FieldId) -> WorkflowField<'_> {
    match loaded_field(form, id) {
        Ok(field) => WorkflowField::Own(field),
        Err(unknown) => WorkflowField::Unknown(unknown),
    }
}

fn source_field<'a>(context: &FormContext<'a>, source: &'a FieldRef) -> WorkflowField<'a> {
    let Some(form_name) = &source.form else {
        return own_field(context.form(), source.field);
    };
    let form = match loaded_form(context.model(), form_name) {
        Ok(form) => form,
        Err(unknown) => return WorkflowField::Unknown(unknown),
    };
    match loaded_field(form, source.field) {
        Ok(field) => WorkflowField::Other(form, field),
        Err(unknown) => WorkflowField::Unknown(unknown),
    }
}

/// The subjects for whom the value arrives, supposing that the link runs. They need Change on the
/// target and View on every source.
pub(super) fn arrives<'a>(context: &FormContext<'a>, assignment: &Assignment<'a>) -> SubjectBounds {
    let mut able = set_fields_answers(context, assignment.target).change;
    for &source in &assignment.sources {
        able = able.and(&set_fields_answers(context, source).view);
    }
    able
}

/// What a Set Fields action can do with `field`. It runs as the user, but containers do not stop it.
pub(super) fn set_fields_answers<'a>(
    context: &FormContext<'a>,
    field: WorkflowField<'a>,
) -> Answers {
    match field {
        WorkflowField::Own(field) => order::answers_without_containers(context, field),
        WorkflowField::Other(form, field) => {
            set_fields_answers(&context.on_other_form(form), WorkflowField::Own(field))
        }
        WorkflowField::Unknown(_) => context.unknown(Level::Change),
    }
}
