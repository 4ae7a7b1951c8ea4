//! The questions that can be asked about one subject on one form.

use super::explanation::{Explained, Explanation};
use super::on_screen::{OnScreen, labelled, led_by};
use super::{
    after_opening, assumed, errors, gaps, inherited, leads, limits, run_if, server_notes,
    set_fields, summary, unstored,
};
use crate::access::cell::Cell;
use crate::access::column_source::ColumnSource;
use crate::access::context::SubjectContext;
use crate::access::form_access::FormAccess;
use crate::access::gates;
use crate::access::gates::check::Check;
use crate::access::gates::field::FieldGate;
use crate::access::gates::form::FormGate;
use crate::access::gates::gate::{Gates, allowed_by};
use crate::access::gates::order;
use crate::access::gates::source_form::SourceFormGate;
use crate::access::gates::workflow_order;
use crate::access::membership::{ONLY_SUBJECT, Population, Subject};
use crate::access::scenario::{Operation, Perspective, Scenario};
use crate::access::sets::{Answer, Certainty};
use crate::edit::Edit;
use crate::model::{ActiveLink, Field, Form, GridRow, Guide, Level, Model};

/// Explains things on one form to one subject.
#[derive(Clone, Copy)]
pub(crate) struct Explainer<'e, 'a> {
    pub(crate) access: &'e FormAccess<'a>,
}

/// What stands between a subject and a level.
pub(crate) struct Obstacles {
    /// How many gates do not surely allow it.
    pub(crate) count: usize,
    /// Single edits that might get the subject through the first of them.
    pub(crate) remedies: Vec<Edit>,
}

/// Calls `ask` with an explainer for `subject`, which borrows from an evaluator made for the call.
pub(crate) fn with_explainer<T>(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    subject: &Subject,
    ask: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>) -> T,
) -> T {
    let population = Population::new(model, std::slice::from_ref(subject));
    let access = FormAccess::new(&population, form, scenario);
    ask(Explainer::new(&access))
}

impl<'e, 'a> Explainer<'e, 'a> {
    /// The population of `access` must be one subject.
    pub(crate) fn new(access: &'e FormAccess<'a>) -> Self {
        Self { access }
    }

    pub(crate) fn subject(self) -> &'a Subject {
        self.context().subject()
    }

    pub(crate) fn model(self) -> &'a Model {
        self.access.model()
    }

    pub(crate) fn form(self) -> &'a Form {
        self.access.form()
    }

    fn context(self) -> SubjectContext<'a> {
        self.access.subject_context()
    }

    pub(crate) fn answer(self, field: &'a Field) -> Answer {
        self.access.answers(field).of(ONLY_SUBJECT)
    }

    pub(crate) fn cell(self, row: GridRow) -> Cell {
        self.access.cells(row).of(ONLY_SUBJECT)
    }

    /// Whether the field's own list permits it, whatever becomes of its containers and its source.
    pub(crate) fn permits(self, field: &'a Field) -> Certainty {
        let allowed = allowed_by(self.context().form_context(), &FieldGate { field });
        allowed.view.of(ONLY_SUBJECT)
    }

    /// The check of the form's own permission list.
    pub(crate) fn form_check(self) -> Check {
        Check::of(&self.context(), &FormGate)
    }

    /// The check of the field's own permission list.
    pub(crate) fn field_check(self, field: &'a Field) -> Check {
        Check::of(&self.context(), &FieldGate { field })
    }

    /// The check of the form that `table` draws on.
    pub(crate) fn source_form_check(self, table: &'a Field) -> Check {
        let source = ColumnSource::of_table(self.model(), table);
        Check::of(&self.context(), &SourceFormGate { source })
    }

    /// The checks that come before the field's own list, each with its container if it has one.
    pub(crate) fn outer_checks(self, field: &'a Field) -> Vec<(Check, Option<&'a Field>)> {
        let context = self.context();
        let mut checks = Vec::new();
        for gate in order::of_field(context.form_context(), field) {
            if gate.name() == gates::field::NAME {
                break;
            }
            checks.push((Check::of(&context, gate.as_ref()), gate.container()));
        }
        checks
    }

    /// Explains a cell. A row whose field the form does not have is taken to be the form's own.
    pub(crate) fn row(self, row: GridRow) -> Explanation {
        let permissions = self.access.seen_from(Perspective::Permissions);
        let mut explanation = Explainer::new(&permissions).row_without_screen(row);
        let context = self.context();
        let mut summary = explanation.summary.clone();
        match row.field(self.form()) {
            Some(field) if self.access.is_about(field) => {
                self.add_screen_of_field(&mut explanation, field);
                let name = labelled(&context, field);
                if name != field.describe() && Explainer::new(&permissions).cell(row) != Cell::Blank
                {
                    summary = summary::of_field(&context, field, &name, &explanation);
                }
            }
            Some(field) => summary = unstored::on_new_request(self.access, field, &mut explanation),
            None => self.add_screen_of_form(&mut explanation),
        }
        explanation.summarize_screen(&context, &summary);

        if self.access.perspective() == Perspective::Api {
            let on_screen = explanation.on_screen;
            explanation = Explanation {
                on_screen,
                warnings: Vec::from_iter(errors::warning_for_api(&explanation.refusals)),
                refusals: explanation.refusals,
                ..self.row_without_screen(row)
            };
        }
        self.finished(explanation)
    }

    /// Explains whether the subject sees the chosen request, or any request if none is chosen. A
    /// yes is View.
    pub(crate) fn request(self) -> Explanation {
        let context = self.context();
        let gates = order::to_see_requests(self.form());
        let has_requests = gates.is_some();
        let checks = Check::of_each(&context, &gates.unwrap_or_else(order::to_open));
        let mut explanation = Explanation::new(&context, Explained::Form, Level::View, checks);
        if !has_requests {
            explanation.answer = Answer::NONE;
            explanation.on_screen = OnScreen::unchanged(Answer::NONE);
        }
        explanation.summary = summary::of_request(&context, &explanation);

        if self.access.perspective() != Perspective::Api {
            self.add_screen_of_form(&mut explanation);
        }
        explanation.summarize_screen(&context, &explanation.summary.clone());

        // No grant gives a request to a form that stores nothing.
        if !has_requests {
            return self.in_perspective(explanation);
        }
        self.finished(explanation)
    }

    /// Adds what is owed to any answer about a form's requests or fields, and words it for the
    /// perspective.
    fn finished(self, mut explanation: Explanation) -> Explanation {
        let context = self.context();
        let mut notes = inherited::stale(&context);
        notes.extend(server_notes::stripped_grants(&explanation));
        notes.extend(server_notes::submit_to_join(&context, &explanation));
        explanation.warnings.extend(notes);
        explanation
            .other_assumptions
            .extend(inherited::assumptions(&context));
        gaps::add_to(&mut explanation, &context);
        self.in_perspective(explanation)
    }

    fn row_without_screen(self, row: GridRow) -> Explanation {
        if let Some(field) = row.field(self.form()) {
            return self.field(field);
        }
        match self.access.operation() {
            Operation::Existing => self.opening(),
            Operation::Submit => self.submitting(),
        }
    }

    /// Words `explanation` for the perspective that was asked for. For the screen, its answer so far
    /// is that of the permissions.
    fn in_perspective(self, mut explanation: Explanation) -> Explanation {
        explanation.perspective = self.access.perspective();
        match explanation.perspective {
            Perspective::Permissions => {}
            Perspective::Api => explanation.summary = led_by("By API", &explanation.summary),
            Perspective::Screen => {
                let on_screen = &explanation.on_screen;
                explanation.answer = on_screen.answer;
                explanation.checks.extend(on_screen.checks.iter().cloned());
                explanation.summary = on_screen.summary.clone();
            }
        }
        explanation
    }

    fn add_screen_of_field(self, explanation: &mut Explanation, field: &'a Field) {
        let context = self.context();
        let screen = self.access.screen();
        explanation.on_screen = OnScreen::of_field(self.access, field, explanation.answer);
        if explanation.answer.up_to == Level::None {
            return;
        }
        explanation.refusals = errors::of_field(&context, screen, field);

        // What happens on a field is of no concern to someone who never sees it.
        let up_to = explanation.on_screen.answer.up_to;
        if up_to > Level::None {
            let warnings = &mut explanation.warnings;
            warnings.extend(errors::warnings(&explanation.refusals, up_to));
            warnings.extend(leads::of_menu(&context, field));
            warnings.extend(leads::of_links(&context, screen, |link| {
                errors::fires_from(link, field)
            }));
        }
    }

    fn add_screen_of_form(self, explanation: &mut Explanation) {
        let screen = self.access.screen();
        if self.access.operation() == Operation::Submit {
            explanation.on_screen = OnScreen::of_submitting(self.access, explanation.answer);
        } else {
            explanation.on_screen.limits = limits::of_form(screen);
        }
        if explanation.answer.up_to > Level::None {
            explanation.refusals = errors::of_form(&self.context(), screen);
            explanation.warnings =
                errors::warnings(&explanation.refusals, explanation.on_screen.answer.up_to);
        }
    }

    fn field(self, field: &'a Field) -> Explanation {
        let context = self.context();
        let topic = Explained::Field(field.id, field.name.clone());
        if !self.access.is_about(field) {
            let mut explanation = Explanation::new(&context, topic, Level::Change, Vec::new());
            explanation.answer = Answer::NONE;
            explanation.summary = summary::of_field_not_stored(field);
            return explanation;
        }

        let ceiling = if field.kind.holds_data() {
            Level::Change
        } else {
            Level::View
        };
        let checks = Check::of_each(&context, &self.access.gates_of(field));
        let mut explanation = Explanation::new(&context, topic, ceiling, checks);
        explanation.summary = if self.cell(GridRow::Field(field.id)) == Cell::Blank {
            summary::of_blank(&context, field)
        } else {
            summary::of_field(&context, field, &field.describe(), &explanation)
        };
        let assumed = assumed::for_field(&context, field, &explanation);
        explanation.other_assumptions.extend(assumed);
        explanation
    }

    fn opening(self) -> Explanation {
        let context = self.context();
        let checks = Check::of_each(&context, &order::to_open());
        let mut explanation = Explanation::new(&context, Explained::Form, Level::View, checks);
        explanation.summary = summary::of_opening(&context, self.cell(GridRow::Form), &explanation);
        if let Some(sentence) = after_opening::sentence(self.access, &explanation) {
            explanation.summary += &format!(" {sentence}");
        }
        explanation
    }

    fn submitting(self) -> Explanation {
        let context = self.context();
        let checks = Check::of_each(&context, &self.access.gates_to_submit());
        let mut explanation = Explanation::new(&context, Explained::Form, Level::Change, checks);
        if !self.access.takes_requests() {
            explanation.answer = Answer::NONE;
        }
        explanation.summary = summary::of_submitting(&context, &explanation);
        explanation
    }

    pub(crate) fn link(self, link: &'a ActiveLink) -> Explanation {
        let context = self.context();
        let topic = Explained::Link(link.name.clone());
        let checks = Check::of_each(&context, &workflow_order::of_link(link));
        let mut explanation = Explanation::new(&context, topic, Level::View, checks);
        for assignment in self.access.assignments(link) {
            let verdict = set_fields::verdict(&context, &assignment);
            explanation.assignments.push(verdict);
        }
        explanation.summary = summary::of_link(&context, link, &explanation);
        explanation.summarize_screen(&context, &explanation.summary.clone());

        if explanation.answer.up_to > Level::None {
            let screen = self.access.screen();
            explanation.refusals =
                errors::of_action(&context, screen, |other| other.name == link.name);
            let stripped = server_notes::stripped_grants(&explanation);
            let warnings = &mut explanation.warnings;
            warnings.extend(stripped);
            warnings.extend(run_if::of_link(&context, screen, link));
            warnings.extend(errors::warnings(&explanation.refusals, Level::View));
            warnings.extend(leads::of_links(&context, screen, |other| {
                other.name == link.name
            }));
        }
        gaps::add_to(&mut explanation, &context);
        explanation
    }

    pub(crate) fn guide(self, guide: &'a Guide) -> Explanation {
        let context = self.context();
        let topic = Explained::Guide(guide.name.clone());
        let checks = Check::of_each(&context, &workflow_order::of_guide(guide));
        let mut explanation = Explanation::new(&context, topic, Level::View, checks);
        explanation.summary = summary::of_guide(&context, guide, &explanation);
        explanation.summarize_screen(&context, &explanation.summary.clone());
        gaps::add_to(&mut explanation, &context);
        explanation
    }

    /// What keeps the subject from having `need` on `row` on every request. Returns `None` if the
    /// row does not exist for this operation, so that no edit could help.
    pub(crate) fn obstacles(self, row: GridRow, need: Level) -> Option<Obstacles> {
        let context = self.context();
        let mut gates = self.gates_of(row)?;
        gates.retain(|gate| {
            let allowed = allowed_by(context.form_context(), gate.as_ref());
            allowed.of(ONLY_SUBJECT).access < need
        });
        let remedies = match gates.first() {
            Some(gate) => gate.remedies(&context, need),
            None => Vec::new(),
        };
        let count = gates.len();
        Some(Obstacles { count, remedies })
    }

    fn gates_of(self, row: GridRow) -> Option<Gates<'a>> {
        if let GridRow::Field(id) = row {
            let field = self.form().field(id)?;
            if !self.access.is_about(field) {
                return None;
            }
            return Some(self.access.gates_of(field));
        }

        match self.access.operation() {
            Operation::Existing => Some(order::to_open()),
            Operation::Submit if self.access.takes_requests() => {
                Some(self.access.gates_to_submit())
            }
            Operation::Submit => None,
        }
    }
}
