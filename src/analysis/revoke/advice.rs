//! What takes an access away but is no edit of ours, and why there is no fix where there is none.

use std::slice;

use super::ceiling::Ceiling;
use super::search;
use crate::access::{FormAccess, ListOwner, Operation, Population, Subject};
use crate::model::{Field, FieldId, Form, Grantee, GroupId, Model};
use crate::support::text;

/// The advice for making `ceiling` hold. There is none if it holds already.
pub(crate) fn advice_under(model: &Model, ceiling: Ceiling) -> Vec<String> {
    let goal = ceiling.goal;
    let Some(form) = model.forms.get(&goal.form) else {
        return Vec::new();
    };
    if ceiling.holds(model) {
        return Vec::new();
    }
    if ceiling.holds_as_asked(model) {
        return vec![only_hidden(model, form, ceiling)];
    }

    let subject = goal.subject.as_in(model);
    let mut sentences = Vec::new();
    if !search::has_any_set(model, ceiling) {
        sentences.push(why_no_fix(model, &subject));
    }
    sentences.extend(about_requests(model, form, ceiling, &subject));
    match &subject {
        Subject::User(user) => sentences.push(format!(
            "If {} should have no access to anything, disable the account in the User form.",
            user.login
        )),
        Subject::Guest => sentences.push(
            "If guests should have no access to anything, turn off Allow Guest Users.".to_owned(),
        ),
        Subject::StandIn { .. } | Subject::Absent(_) => {}
    }
    sentences
}

/// For an access that is low enough as it was asked about, and too high elsewhere.
fn only_hidden(model: &Model, form: &Form, ceiling: Ceiling) -> String {
    let who = ceiling.goal.subject.label();
    let Some(field) = ceiling.goal.row.field(form) else {
        return format!("Only the screen stops {who}, and an API client may not be stopped.");
    };

    let level = ceiling.highest_level(model);
    let place = if form.stores(field) {
        "through an API client"
    } else {
        "by permissions, on this view or another"
    };
    format!(
        "This does not protect {}: {who} may still have {level} {place}.",
        field.describe()
    )
}

fn why_no_fix(model: &Model, subject: &Subject) -> String {
    let who = subject.label();
    let population = Population::new(model, slice::from_ref(subject));
    let administrators = population.members(GroupId::ADMINISTRATOR);
    if administrators.possibly.contains(0) {
        format!(
            "There is no fix: an administrator passes every permission list, and no Group List makes {who} one."
        )
    } else {
        format!(
            "No fix was found: no change of {who}'s groups, of the grants or of the roles' mappings takes this away."
        )
    }
}

/// Says which values of a request let the subject in, since those are data and not permissions.
fn about_requests(
    model: &Model,
    form: &Form,
    ceiling: Ceiling,
    subject: &Subject,
) -> Option<String> {
    let scenario = &ceiling.goal.scenario;
    if scenario.operation == Operation::Submit || subject.is_stand_in() {
        return None;
    }
    let fields = deciding_fields(model, form, ceiling, subject);
    if fields.is_empty() {
        return None;
    }

    let who = subject.label();
    let names = fields.iter().map(|field| field_name(field));
    let how = if fields.iter().all(|field| field.id.holds_one_login()) {
        ""
    } else {
        ", by login or through a group or role"
    };
    let Some(request) = &scenario.request else {
        return Some(format!(
            "{who} has this only on requests that name them in {}{how}. To take it away on one request, change whom it names.",
            text::join(names, "or")
        ));
    };
    Some(format!(
        "Request {} names {who} in {}{how}. Changing that takes it away on this request alone.",
        request.id,
        text::join(names, "and")
    ))
}

/// The row-level fields that would all have to stop naming the subject for the ceiling to hold.
/// There are none if that would not be enough.
fn deciding_fields<'f>(
    model: &Model,
    form: &'f Form,
    ceiling: Ceiling,
    subject: &Subject,
) -> Vec<&'f Field> {
    let population = Population::new(model, slice::from_ref(subject));
    let access = FormAccess::new(&population, form, &ceiling.goal.scenario);
    let owner = ListOwner::form(form).without_inheritance();

    let mut naming = Vec::new();
    for field in form.fields() {
        if let Some(group) = field.id.driven_group()
            && !ceiling.exempt_fields.contains(&field.id)
            && access
                .holding([Grantee::Group(group)], owner)
                .possibly
                .contains(0)
        {
            naming.push(field);
        }
    }
    if !holds_without(model, ceiling, &naming) {
        return Vec::new();
    }

    for position in (0..naming.len()).rev() {
        let mut fewer = naming.clone();
        fewer.remove(position);
        if holds_without(model, ceiling, &fewer) {
            naming = fewer;
        }
    }
    naming
}

fn holds_without(model: &Model, ceiling: Ceiling, fields: &[&Field]) -> bool {
    let mut exempt: Vec<FieldId> = fields.iter().map(|field| field.id).collect();
    exempt.extend(ceiling.exempt_fields);
    let without = Ceiling {
        exempt_fields: &exempt,
        ..ceiling
    };
    without.holds(model)
}

fn field_name(field: &Field) -> String {
    format!("{} (field {})", field.name, field.id)
}
