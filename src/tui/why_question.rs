//! The question that the Why pane answers, for whatever is under the cursor.

use super::selection::{Focus, Topic};
use crate::access::explain::{self, Explanation};
use crate::access::{Operation, Perspective, Scenario, Subject};
use crate::analysis::complaint::{self, ErrorLead, ErrorTopic};
use crate::analysis::fixes::FixGoal;
use crate::model::{Form, GridRow, Model};

/// What is under the cursor, looked up in one model.
pub(super) struct WhyQuestion<'a> {
    model: &'a Model,
    pub(super) form: &'a Form,
    pub(super) subject: Subject,
    scenario: Scenario,
    topic: Option<&'a Topic>,
    /// Where a pasted error points, if the cursor is on its cell.
    lead: Option<ErrorLead>,
}

impl<'a> WhyQuestion<'a> {
    pub(super) fn new(focus: &'a Focus, lead: Option<ErrorLead>, model: &'a Model) -> Self {
        let form = focus.selection.form_in(model);
        let scenario = match &focus.topic {
            Some(Topic::Request(request)) => Scenario {
                operation: Operation::Existing,
                request: Some(request.clone()),
                view: focus.selection.view_in(form),
                perspective: Perspective::Permissions,
            },
            _ => focus.selection.scenario(form),
        };
        Self {
            model,
            form,
            subject: focus.selection.subject.resolve(model),
            scenario,
            topic: focus.topic.as_ref(),
            lead,
        }
    }

    fn is_about_seeing_requests(&self) -> bool {
        matches!(self.topic, Some(Topic::Request(_)))
            || self
                .lead
                .is_some_and(|lead| lead.topic == ErrorTopic::Requests)
    }

    pub(super) fn explain(&self) -> Option<Explanation> {
        let topic = self.topic?;
        explain::with_explainer(
            self.model,
            self.form,
            &self.scenario,
            &self.subject,
            |explainer| {
                let workflow = &explainer.model().workflow;
                match topic {
                    Topic::Row(row) if !self.is_about_seeing_requests() => {
                        Some(explainer.row(*row))
                    }
                    Topic::Row(_) | Topic::Request(_) => Some(explainer.request()),
                    Topic::Link(name) => Some(explainer.link(workflow.links().get(name)?)),
                    Topic::Guide(name) => Some(explainer.guide(workflow.guides.get(name)?)),
                }
            },
        )
    }

    /// Only a form, a field or a request has fixes.
    pub(super) fn fix_goal(&self) -> Option<FixGoal> {
        let row = match self.topic? {
            Topic::Row(row) => *row,
            Topic::Request(_) => GridRow::Form,
            Topic::Link(_) | Topic::Guide(_) => return None,
        };
        let goal = FixGoal {
            row,
            subject: self.subject.clone(),
            form: self.form.name.clone(),
            scenario: self.scenario.clone(),
            need: self.lead.and_then(|lead| lead.need),
        };
        if self.is_about_seeing_requests() {
            return Some(complaint::request_goal(goal));
        }
        Some(goal)
    }
}
