//! What a link's Run If comes to for one subject.

use crate::access::context::SubjectContext;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::screen::circumstances::Circumstances;
use crate::access::screen::effect::Branch;
use crate::access::screen::form_screen::FormScreen;
use crate::access::screen::moment::Moment;
use crate::model::ActiveLink;

/// Returns `None` for a link without a condition.
pub(super) fn of_link<'a>(
    context: &SubjectContext<'a>,
    screen: &FormScreen<'a>,
    link: &ActiveLink,
) -> Option<String> {
    let execution = &link.execution;
    let run_if = execution.run_if.as_ref()?;

    // Where a link fires at several moments, only what is known at all of them is folded away.
    let mut moments = execution
        .triggers
        .iter()
        .map(|&trigger| Moment::of_link(execution, trigger));
    let first = moments.next().unwrap_or(Moment::Later);
    let moment = if moments.all(|moment| moment == first) {
        first
    } else {
        Moment::Later
    };

    let conditions = &screen.workflow.conditions;
    let circumstances =
        Circumstances::of_branch(conditions, context.names(), execution, Branch::If, moment);
    let condition = circumstances.condition();
    Some(
        match conditions.run_if(Some(run_if), moment).of(ONLY_SUBJECT) {
            Some(true) => format!("Its Run If holds, {condition}."),
            Some(false) => format!("Its Run If fails, {condition}, so only its else-actions run."),
            None => format!("Its Run If holds {condition}."),
        },
    )
}
