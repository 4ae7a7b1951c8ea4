//! Narrating active links, their Set Fields assignments, and guides.

use super::summary::causes;
use super::{Assumption, Check, Explained, Explainer, Explanation, GateName, ONLY_SUBJECT};
use crate::access::reasons::{GateWording, PermissionList};
use crate::access::{Answer, Assignment, Certainty, Gate, SubjectBounds, WorkflowField};
use crate::model::{ActiveLink, FieldId, Guide, Level};
use crate::support::text;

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
    /// `Cost from Price and Quantity`.
    pub(crate) fn heading(&self) -> String {
        if self.sources.is_empty() {
            self.target.clone()
        } else {
            format!("{} from {}", self.target, text::join(&self.sources, "and"))
        }
    }
}

impl<'a> Explainer<'_, 'a> {
    pub(crate) fn link(self, link: &'a ActiveLink) -> Explanation {
        let enabled = if link.enabled {
            SubjectBounds::EVERYBODY
        } else {
            SubjectBounds::NOBODY
        };
        let state = GateWording::new(if link.enabled { "yes" } else { "no" })
            .with_cause("the link is disabled");
        let list = PermissionList::of_link(link);
        let mut checks = vec![yes_or_no(GateName::Enabled, &link.name, &enabled, state)];
        checks.extend(self.checks(Gate::TO_OPEN));
        checks.push(yes_or_no(
            GateName::Link,
            &link.name,
            &self.access.link_list(link),
            self.unless_admin(&list, "the link"),
        ));
        checks.extend(self.trigger(link));

        let mut explanation =
            self.explanation(Explained::Link(link.name.clone()), Level::View, checks);
        explanation.assignments = self
            .access
            .assignments(link)
            .iter()
            .map(|set| self.assignment(set))
            .collect();
        explanation.summary =
            self.verdict_summary(&format!("run {}", link.name), &explanation, GateName::Link);
        let stopped = explanation
            .assignments
            .iter()
            .filter(|verdict| verdict.arrives == Certainty::Never)
            .count();
        if stopped > 0 && explanation.answer.up_to > Level::None {
            explanation.summary.pop();
            let values = text::count(stopped, "Set Fields value");
            explanation.summary += &format!(
                ", but {values} {} not arrive.",
                text::agree(stopped, "does", "do")
            );
        }
        explanation
    }

    pub(crate) fn guide(self, guide: &'a Guide) -> Explanation {
        let list = PermissionList::of_guide(guide);
        let mut checks = self.checks(Gate::TO_OPEN);
        checks.push(yes_or_no(
            GateName::Guide,
            &guide.name,
            &self.access.guide_list(guide),
            self.unless_admin(&list, "the guide"),
        ));
        let mut explanation =
            self.explanation(Explained::Guide(guide.name.clone()), Level::View, checks);
        explanation.summary = self.verdict_summary(
            &format!("call {}", guide.name),
            &explanation,
            GateName::Guide,
        );
        explanation
    }

    fn trigger(self, link: &ActiveLink) -> Option<Check> {
        let seeing = self.access.sees_trigger(link)?;
        let (mut names, mut details, mut some_unseen) = (Vec::new(), Vec::new(), false);
        for &id in &link.fields {
            let Some(field) = self.form().field(id) else {
                names.push(format!("field {id}"));
                details.push(format!("{} as loaded has no field {id}", self.form().name));
                continue;
            };
            let certainty = self.answer(field).reaches(Level::View);
            some_unseen |= certainty < seeing.of(ONLY_SUBJECT);
            names.push(field.name.to_string());
            details.push(match certainty {
                Certainty::Always => format!("{}, which {} sees", field.describe(), self.who()),
                _ => format!(
                    "{}, but {}",
                    field.describe(),
                    causes(&self.field(field).checks, Level::View, certainty)
                ),
            });
        }
        let detail = details.join("; ");
        let story = GateWording::new(&detail).with_cause(format!("it is attached to {detail}"));
        let story = if some_unseen {
            story.assuming(Assumption::AnyAttachedField)
        } else {
            story
        };
        Some(yes_or_no(
            GateName::Trigger,
            &names.join(", "),
            &seeing,
            story,
        ))
    }

    fn assignment(self, assignment: &Assignment<'a>) -> AssignmentVerdict {
        let arrives = self.access.arrives(assignment).of(ONLY_SUBJECT);
        let sources = assignment
            .sources
            .iter()
            .map(|&source| (source, Level::View, "reading the source"));
        let needs = std::iter::once((assignment.target, Level::Change, "changing the target"))
            .chain(sources);
        let mut obstacles = Vec::new();
        for (field, level, deed) in needs {
            if arrives < Certainty::Always
                && self
                    .access
                    .workflow_answers(field)
                    .of(ONLY_SUBJECT)
                    .reaches(level)
                    == arrives
            {
                text::push_new(
                    &mut obstacles,
                    format!(
                        "{deed} {}: {}",
                        name_of(field),
                        self.obstacle(field, level, arrives)
                    ),
                );
            }
        }
        let obstacles = obstacles.join("; ");
        AssignmentVerdict {
            target_id: if let WorkflowField::Own(field) = assignment.target {
                Some(field.id)
            } else {
                None
            },
            target: name_of(assignment.target),
            sources: assignment
                .sources
                .iter()
                .map(|&source| name_of(source))
                .collect(),
            arrives,
            detail: match arrives {
                Certainty::Always => "the value arrives".to_owned(),
                Certainty::OnSomeRequests => format!("depends on the request, in {obstacles}"),
                Certainty::Unknown => format!("unknown, in {obstacles}"),
                Certainty::Never => format!("stopped at {obstacles}"),
            },
        }
    }

    fn obstacle(self, field: WorkflowField<'a>, level: Level, certainty: Certainty) -> String {
        let on = |explainer: Explainer<'_, 'a>, field| {
            let gates = explainer
                .access
                .gates(field)
                .into_iter()
                .filter(|gate| !matches!(gate, Gate::Container(_)));
            causes(&explainer.checks(gates), level, certainty)
        };
        match field {
            WorkflowField::Own(field) => on(self, field),
            WorkflowField::Other(form, field) => on(
                Explainer {
                    access: &self.access.on_other_form(form),
                },
                field,
            ),
            WorkflowField::Unknown(gap) => gap.to_string(),
        }
    }
}

fn name_of(field: WorkflowField) -> String {
    match field {
        WorkflowField::Own(field) => field.name.to_string(),
        WorkflowField::Other(form, field) => format!("{} on {}", field.name, form.name),
        WorkflowField::Unknown(crate::access::UnknownSource::FieldNotLoaded(_, id)) => {
            format!("field {id}")
        }
        WorkflowField::Unknown(_) => "a field".to_owned(),
    }
}

fn yes_or_no(gate: GateName, object: &str, holders: &SubjectBounds, story: GateWording) -> Check {
    Check::new(
        gate,
        object,
        Some(Answer::verdict(holders.of(ONLY_SUBJECT), Level::Change)),
        story,
    )
}
