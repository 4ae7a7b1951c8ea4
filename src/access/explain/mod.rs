//! Putting an answer into words. Every level here comes from the evaluator; this module only narrates.

mod assumed;
mod checks;
mod summary;
mod workflow;

pub(crate) use super::membership::ONLY_SUBJECT;
pub(crate) use super::reasons::Assumption;
pub(crate) use workflow::AssignmentVerdict;

use super::{Answer, Cell, Certainty, FormAccess, Gate, Operation, Population, Scenario, Subject};
use crate::model::{Field, FieldId, FieldKind, Form, GridRow, Level, Model, Name};
use crate::support::text;
use crate::support::word::words;

words! {
    GateName, "gate" {
        Account = "account" "Account",
        Application = "application" "Application",
        Form = "form" "Form",
        RequestId = "request-id" "Request ID",
        Container = "container" "Container",
        Field = "field" "Field",
        SourceForm = "source-form" "Source form",
        SourceRequestId = "source-request-id" "Source rows",
        SourceField = "source-field" "Source field",
        License = "license" "Licence",
        ReadOnly = "read-only" "Read-only",
        Submit = "submit" "Submit",
        Enabled = "enabled" "Enabled",
        Link = "link" "Link",
        Trigger = "attached-field" "Attached to",
        Guide = "guide" "Guide",
    }
}

words! {
    Outcome, "outcome" {
        Passed = "passed" "passed",
        Limited = "limited" "limited",
        Blocked = "blocked" "blocked",
        Conditional = "conditional" "conditional",
        Unknown = "unknown" "unknown",
        Skipped = "skipped" "skipped",
    }
}

impl Outcome {
    pub(crate) fn of(allowed: Answer) -> Self {
        match allowed.access {
            _ if allowed.is_unknown() => Self::Unknown,
            _ if allowed.access < allowed.up_to => Self::Conditional,
            Level::Change => Self::Passed,
            Level::View => Self::Limited,
            Level::None => Self::Blocked,
        }
    }
}

impl From<Certainty> for Outcome {
    fn from(certainty: Certainty) -> Self {
        Self::of(Answer::verdict(certainty, Level::Change))
    }
}

/// What one gate does to one subject.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub(crate) gate: GateName,
    /// The gate as a heading: `Form`, `Panel HR`.
    pub(crate) title: String,
    pub(crate) object: Name,
    /// `None` where the gate does not apply.
    pub(crate) allows: Option<Answer>,
    pub(crate) detail: String,
    /// The detail in a few words, for a table.
    pub(crate) brief: String,
    /// A clause for the summary, should this gate decide the answer.
    pub(crate) cause: String,
    pub(crate) assumptions: Vec<Assumption>,
    conditions: Vec<super::reasons::RequestCondition>,
}

impl Check {
    pub(crate) fn outcome(&self) -> Outcome {
        self.allows.map_or(Outcome::Skipped, Outcome::of)
    }

    /// The outcome for someone who needs no more than `level`: View does not limit a panel.
    pub(crate) fn outcome_for(&self, level: Level) -> Outcome {
        match (self.allows, level) {
            (Some(allowed), Level::View) => allowed.reaches(level).into(),
            _ => self.outcome(),
        }
    }

    fn allowed(&self) -> Answer {
        self.allows.unwrap_or(Answer::exactly(Level::Change))
    }
}

/// What an explanation is about, on its form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Explained {
    Form,
    Field(FieldId, Name),
    Link(Name),
    Guide(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub(crate) subject: Name,
    pub(crate) form: Name,
    pub(crate) topic: Explained,
    pub(crate) answer: Answer,
    /// The most that anybody can have: View for what holds no data, and for a yes or no.
    pub(crate) ceiling: Level,
    pub(crate) summary: String,
    pub(crate) checks: Vec<Check>,
    pub(crate) assignments: Vec<AssignmentVerdict>,
    /// Beyond those of the checks.
    other_assumptions: Vec<Assumption>,
}

impl Explanation {
    pub(crate) fn assumptions(&self) -> Vec<Assumption> {
        let mut all = Vec::new();
        let of_checks = self.checks.iter().flat_map(|check| &check.assumptions);
        of_checks
            .chain(&self.other_assumptions)
            .for_each(|assumption| text::push_new(&mut all, assumption.clone()));
        all
    }
}

/// Explains things on one form to one subject.
#[derive(Clone, Copy)]
pub(crate) struct Explainer<'e, 'a> {
    pub(crate) access: &'e FormAccess<'a>,
}

/// Runs `ask` with an evaluator whose population is `subject` alone.
pub(crate) fn with_explainer<T>(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    subject: &Subject,
    ask: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>) -> T,
) -> T {
    let population = Population::new(model, std::slice::from_ref(subject));
    ask(Explainer {
        access: &FormAccess::new(&population, form, scenario),
    })
}

impl<'e, 'a> Explainer<'e, 'a> {
    /// The population of `access` must be one subject.
    pub(crate) fn new(access: &'e FormAccess<'a>) -> Self {
        Self { access }
    }

    pub(crate) fn subject(self) -> &'a Subject {
        &self.access.population().subjects[ONLY_SUBJECT]
    }

    pub(crate) fn model(self) -> &'a Model {
        self.access.model()
    }

    pub(crate) fn form(self) -> &'a Form {
        self.access.form()
    }

    fn context(self) -> super::context::SubjectContext<'a> {
        super::context::SubjectContext::new(self.access.context.clone())
    }

    fn who(self) -> &'a str {
        self.subject().label()
    }

    pub(crate) fn answer(self, field: &'a Field) -> Answer {
        self.access.answers(field).of(ONLY_SUBJECT)
    }

    pub(crate) fn cell(self, row: GridRow) -> Cell {
        self.access.cells(row).of(ONLY_SUBJECT)
    }

    /// The check of the form's own permission list.
    pub(crate) fn form_check(self) -> Check {
        self.check(Gate::Form)
    }

    /// The check of the field's own permission list.
    pub(crate) fn field_check(self, field: &'a Field) -> Check {
        self.check(Gate::Field(field))
    }

    /// The check of the form that `table` draws on.
    pub(crate) fn source_form_check(self, table: &'a Field) -> Check {
        let source = match super::ColumnSource::form_of(self.model(), table) {
            Ok(form) => super::ColumnSource::Form(form, Err(super::UnknownSource::FieldNotGiven)),
            Err(unknown) => super::ColumnSource::Unknown(unknown),
        };
        self.check(Gate::SourceForm(source))
    }

    /// The checks that come before the field's own list, each with its container if it has one.
    pub(crate) fn outer_checks(self, field: &'a Field) -> Vec<(Check, Option<&'a Field>)> {
        let mut checks = Vec::new();
        for gate in self.access.gates(field) {
            match gate {
                Gate::Field(_) => break,
                Gate::Container(container) => checks.push((self.check(gate), Some(container))),
                _ => checks.push((self.check(gate), None)),
            }
        }
        checks
    }

    /// Explains the field with this ID, or without one the form.
    pub(crate) fn row(self, row: GridRow) -> Explanation {
        match (row.field(self.form()), self.access.context.operation) {
            (Some(field), _) => self.field(field),
            (None, Operation::Existing) => self.opening(),
            (None, Operation::Submit) => self.submitting(),
        }
    }

    fn explanation(self, topic: Explained, ceiling: Level, checks: Vec<Check>) -> Explanation {
        Explanation {
            subject: self.who().into(),
            form: self.form().name.clone(),
            topic,
            answer: checks
                .iter()
                .fold(Answer::exactly(ceiling), |lowest, check| {
                    lowest.lowest(check.allowed())
                }),
            ceiling,
            summary: String::new(),
            checks,
            assignments: Vec::new(),
            other_assumptions: self
                .form()
                .doubts
                .iter()
                .cloned()
                .map(Assumption::Doubt)
                .collect(),
        }
    }

    fn checks(self, gates: impl IntoIterator<Item = Gate<'a>>) -> Vec<Check> {
        gates.into_iter().map(|gate| self.check(gate)).collect()
    }

    fn field(self, field: &'a Field) -> Explanation {
        let topic = Explained::Field(field.id, field.name.clone());
        if !self.access.is_about(field) {
            let summary = format!(
                "{} is not stored, so a new request takes no value for it.",
                field.name
            );
            return Explanation {
                answer: Answer::NONE,
                summary,
                ..self.explanation(topic, Level::Change, Vec::new())
            };
        }
        let ceiling = if field.kind.holds_data() {
            Level::Change
        } else {
            Level::View
        };
        let mut explanation =
            self.explanation(topic, ceiling, self.checks(self.access.gates(field)));
        explanation.summary = match self.cell(GridRow::Field(field.id)) {
            Cell::Blank => self.blank_summary(field),
            _ => self.field_summary(field, &explanation),
        };
        let assumed = self.assumed_for_field(field, &explanation);
        explanation.other_assumptions.extend(assumed);
        explanation
    }

    fn opening(self) -> Explanation {
        let mut explanation =
            self.explanation(Explained::Form, Level::View, self.checks(Gate::TO_OPEN));
        explanation.summary = self.opening_summary(&explanation);
        explanation
    }

    fn submitting(self) -> Explanation {
        let mut checks = self.checks(Gate::TO_OPEN);
        for field in self.access.required_fields() {
            let (mut check, past) = (
                self.check(Gate::Submit(field)),
                self.access.gets_past(field).of(ONLY_SUBJECT),
            );
            if past < Certainty::Always && field.default_unknown {
                check.detail += "; whether it has a default is unknown";
            }
            checks.push(Check {
                title: field.name.to_string(),
                allows: Some(Answer::verdict(past, Level::Change)),
                ..check
            });
        }
        let mut explanation = self.explanation(Explained::Form, Level::Change, checks);
        if !self.access.takes_requests() {
            explanation.answer = Answer::NONE;
        }
        explanation.summary = self.submitting_summary(&explanation);
        explanation
    }

    /// Whether the column itself is permitted, whatever becomes of its table and its source.
    pub(crate) fn permits(self, field: &'a Field) -> Certainty {
        self.access
            .lowest(&[Gate::Field(field)])
            .view
            .of(ONLY_SUBJECT)
    }
}

fn heading(field: &Field) -> String {
    match field.kind {
        FieldKind::Data => "Field".to_owned(),
        kind => text::capitalize(&kind.to_string()),
    }
}
