//! Who may call a web service, and why.

use std::rc::Rc;
use std::slice;

use super::context::{FormContext, SubjectContext};
use super::gates::check::{Check, causes};
use super::gates::gate::lowest;
use super::gates::{application, web_service, workflow_order};
use super::membership::{Population, Subject, SubjectKind};
use super::reasons::Assumption;
use super::service_gaps;
use super::sets::{Answer, Certainty, SubjectBounds};
use crate::model::lookup::NotFound;
use crate::model::{Form, GapTopic, Level, Model, Name, WebService};
use crate::support::{OrderedSet, text};

/// The evaluator for one web service.
pub(crate) struct ServiceAccess<'a> {
    service: &'a WebService,
    /// Gates are evaluated on a form, and a service belongs to none. This one has the service's
    /// application and list. It has no fields, so nobody is in a row-level group.
    empty_form: Form,
}

/// Whether one subject may call a web service, with everything that this follows from.
pub(crate) struct ServiceExplanation {
    pub(crate) subject: Name,
    pub(crate) service: Name,
    /// A yes is View.
    pub(crate) answer: Answer,
    /// What decides the answer. For a yes, that is the entry that reaches the subject.
    pub(crate) cause: String,
    pub(crate) checks: Vec<Check>,
    pub(crate) assumptions: Vec<Assumption>,
    /// What the sources lack that could change the answer.
    pub(crate) lacking: OrderedSet<GapTopic>,
}

impl<'a> ServiceAccess<'a> {
    pub(crate) fn new(service: &'a WebService) -> Self {
        let empty_form = Form {
            application: service.application.clone(),
            permissions: service.permissions.clone(),
            doubts: service.doubts.clone(),
            ..Form::new(service.name.clone(), Vec::new())
        };
        Self {
            service,
            empty_form,
        }
    }

    /// The users, or the stand-ins for the groups and roles that can bear on the service.
    pub(crate) fn subjects(&self, model: &Model, kind: SubjectKind) -> Vec<Subject> {
        kind.subjects(model, &self.empty_form)
    }

    pub(crate) fn find_subject(
        &self,
        model: &Model,
        kind: SubjectKind,
        wanted: &str,
    ) -> Result<Subject, NotFound> {
        kind.find(model, &self.empty_form, wanted)
    }

    pub(crate) fn callers(&self, population: &Population) -> SubjectBounds {
        let context = FormContext::any_request(population, &self.empty_form);
        lowest(&context, &workflow_order::of_web_service(self.service)).view
    }

    pub(crate) fn explain(&self, model: &Model, subject: &Subject) -> ServiceExplanation {
        let population = Population::new(model, slice::from_ref(subject));
        let context = FormContext::any_request(&population, &self.empty_form);
        let context = SubjectContext::new(Rc::new(context));
        let checks = Check::of_each(&context, &workflow_order::of_web_service(self.service));

        let mut answer = Answer::exactly(Level::View);
        let mut assumptions = OrderedSet::default();
        for check in &checks {
            answer = answer.lowest(check.allowed());
            assumptions.extend(check.assumptions.iter().cloned());
            if check.gate == application::NAME && check.allowed().up_to == Level::None {
                assumptions.insert(Assumption::MaintenanceClosesWebServices);
            }
        }
        assumptions.extend(Assumption::doubts_about(&self.empty_form));

        let verdict = answer.reaches(Level::View);
        let mut lacking = OrderedSet::default();
        for gap in model.gaps.iter() {
            if service_gaps::bears_on(gap, self.service, &context, verdict) {
                lacking.insert(gap.topic);
                assumptions.insert(Assumption::of_gap(gap));
            }
        }
        for gap in service_gaps::undescribed(self.service, &context, verdict) {
            lacking.insert(gap.topic);
            assumptions.insert(Assumption::of_gap(&gap));
        }

        ServiceExplanation {
            subject: subject.label().into(),
            service: self.service.name.clone(),
            answer,
            cause: deciding_cause(&checks, verdict),
            lacking,
            checks,
            assumptions: assumptions.into_iter().collect(),
        }
    }
}

fn deciding_cause(checks: &[Check], verdict: Certainty) -> String {
    if verdict == Certainty::Always
        && let Some(list) = checks.iter().find(|check| check.gate == web_service::NAME)
    {
        return list.cause.clone();
    }
    causes(checks, Level::View, verdict)
}

impl ServiceExplanation {
    pub(crate) fn verdict(&self) -> Certainty {
        self.answer.reaches(Level::View)
    }

    /// One sentence that gives the answer and its cause.
    pub(crate) fn summary(&self) -> String {
        let sentence = self.answer_in_words();
        if self.lacking.is_empty() {
            return sentence;
        }
        let lacking = text::join(&self.lacking, "or");
        format!("As far as is known without {lacking}, {sentence}")
    }

    fn answer_in_words(&self) -> String {
        let Self {
            subject,
            service,
            cause,
            ..
        } = self;
        match self.verdict() {
            Certainty::Always => format!("{subject} can call the web service {service}: {cause}."),
            Certainty::Never => {
                format!("{subject} cannot call the web service {service}: {cause}.")
            }
            Certainty::Unknown | Certainty::OnSomeRequests => {
                format!(
                    "{subject} may or may not be able to call the web service {service}: {cause}."
                )
            }
        }
    }
}
