//! Whether an active link's Set Fields values arrive for one subject, and what stops them.

use crate::access::column_source::UnknownSource;
use crate::access::context::SubjectContext;
use crate::access::gates::check::{Check, causes};
use crate::access::gates::order;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::sets::Certainty;
use crate::access::workflow::{self, Assignment, WorkflowField};
use crate::model::{FieldId, Level};
use crate::support::{OrderedSet, text};

/// Whether one Set Fields value arrives, supposing that its link runs.
#[derive(Clone, Debug)]
pub(crate) struct AssignmentVerdict {
    /// `None` when the form does not have the field.
    pub(crate) target_id: Option<FieldId>,
    pub(crate) target: String,
    pub(crate) sources: Vec<String>,
    pub(crate) arrives: Certainty,
    pub(crate) detail: String,
}

impl AssignmentVerdict {
    /// For example `Cost from Price and Quantity`.
    pub(crate) fn heading(&self) -> String {
        if self.sources.is_empty() {
            self.target.clone()
        } else {
            format!("{} from {}", self.target, text::join(&self.sources, "and"))
        }
    }
}

pub(super) fn verdict<'a>(
    context: &SubjectContext<'a>,
    assignment: &Assignment<'a>,
) -> AssignmentVerdict {
    let arrives = workflow::arrives(context.form_context(), assignment).of(ONLY_SUBJECT);
    let detail = match arrives {
        Certainty::Always => "the value arrives".to_owned(),
        Certainty::OnSomeRequests => format!(
            "depends on the request, in {}",
            obstacles(context, assignment, arrives)
        ),
        Certainty::Unknown => format!("unknown, in {}", obstacles(context, assignment, arrives)),
        Certainty::Never => format!("stopped at {}", obstacles(context, assignment, arrives)),
    };
    let target_id = match assignment.target {
        WorkflowField::Own(field) => Some(field.id),
        WorkflowField::Other(..) | WorkflowField::Unknown(_) => None,
    };
    AssignmentVerdict {
        target_id,
        target: name_of(assignment.target),
        sources: assignment.sources.iter().copied().map(name_of).collect(),
        arrives,
        detail,
    }
}

/// Names the target and the sources that are to blame for the value arriving only as surely as it does.
fn obstacles<'a>(
    context: &SubjectContext<'a>,
    assignment: &Assignment<'a>,
    arrives: Certainty,
) -> String {
    let mut obstacles = OrderedSet::default();
    let target = assignment.target;
    if let Some(why) = obstacle(context, target, Level::Change, arrives) {
        obstacles.insert(format!("changing the target {}: {why}", name_of(target)));
    }
    for &source in &assignment.sources {
        if let Some(why) = obstacle(context, source, Level::View, arrives) {
            obstacles.insert(format!("reading the source {}: {why}", name_of(source)));
        }
    }
    Vec::from_iter(obstacles).join("; ")
}

/// Why the subject has `need` on `field` only as surely as `certainty`, if that is how surely they have it.
fn obstacle<'a>(
    context: &SubjectContext<'a>,
    field: WorkflowField<'a>,
    need: Level,
    certainty: Certainty,
) -> Option<String> {
    let answer = workflow::set_fields_answers(context.form_context(), field).of(ONLY_SUBJECT);
    if answer.reaches(need) != certainty {
        return None;
    }
    let (context, field) = match field {
        WorkflowField::Own(field) => (context.clone(), field),
        WorkflowField::Other(form, field) => (context.on_other_form(form), field),
        WorkflowField::Unknown(unknown) => return Some(unknown.to_string()),
    };
    let gates = order::without_containers(context.form_context(), field);
    Some(causes(&Check::of_each(&context, &gates), need, certainty))
}

fn name_of(field: WorkflowField) -> String {
    match field {
        WorkflowField::Own(field) => field.name.to_string(),
        WorkflowField::Other(form, field) => format!("{} on {}", field.name, form.name),
        WorkflowField::Unknown(UnknownSource::FieldNotLoaded(_, id)) => format!("field {id}"),
        WorkflowField::Unknown(_) => "a field".to_owned(),
    }
}
