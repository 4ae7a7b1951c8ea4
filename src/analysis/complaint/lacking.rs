//! What a user lacks on a form as a whole: opening it, seeing a request, or changing anything.

use crate::access::explain::{Explainer, ONLY_SUBJECT, with_explainer};
use crate::access::{Certainty, Operation, Perspective};
use crate::analysis::fixes::FixGoal;
use crate::model::{FieldId, FieldMode, GridRow, Level, Model};

/// `goal` as one about seeing its request, or any if none is chosen. That takes Request ID, wherever
/// on a view that field is.
pub(crate) fn request_goal(mut goal: FixGoal) -> FixGoal {
    goal.row = GridRow::Field(FieldId::REQUEST_ID);
    goal.scenario.perspective = Perspective::Api;
    goal.need = Some(Level::View);
    goal
}

/// `goal` is about the form's own row. For somebody who opens the form, or sees the chosen request,
/// this moves it on to the next thing that they lack.
pub(crate) fn what_is_lacking(model: &Model, goal: FixGoal) -> FixGoal {
    let Some(form) = model.forms.get(&goal.form) else {
        return goal;
    };
    if goal.scenario.operation == Operation::Submit {
        return goal;
    }

    let next = with_explainer(model, form, &goal.scenario, &goal.subject, |explainer| {
        let access = explainer.access;
        let sees_requests = access.sees_requests().of(ONLY_SUBJECT);
        if goal.scenario.request.is_none() && access.can_open().of(ONLY_SUBJECT) < Certainty::Always
        {
            None
        } else if sees_requests == Certainty::Never {
            Some(request_goal(goal.clone()))
        } else if goal.need != Some(Level::View)
            && can_change_some_field(explainer) == Certainty::Never
        {
            let row = GridRow::Field(nearest_to_changing(explainer)?);
            Some(FixGoal {
                row,
                need: Some(Level::Change),
                ..goal.clone()
            })
        } else {
            None
        }
    });
    next.unwrap_or(goal)
}

/// How surely the subject can change at least one stored field.
pub(crate) fn can_change_some_field(explainer: Explainer) -> Certainty {
    let form = explainer.form();
    let mut best = Certainty::Never;
    for field in form.fields() {
        if form.stores(field) {
            best = best.max(explainer.answer(field).reaches(Level::Change));
        }
    }
    best
}

/// The stored field that the fewest gates keep the subject from changing.
pub(super) fn nearest_to_changing(explainer: Explainer) -> Option<FieldId> {
    let form = explainer.form();
    let mut fields: Vec<_> = form.fields().iter().collect();
    fields.retain(|field| form.stores(field) && field.mode != FieldMode::System);
    // A field that decides who sees the request is the last that anybody should be given.
    let nearest = fields.into_iter().min_by_key(|field| {
        let obstacles = explainer.obstacles(GridRow::Field(field.id), Level::Change);
        (
            field.id.drives_a_group(),
            obstacles.map(|obstacles| obstacles.count),
        )
    });
    Some(nearest?.id)
}
