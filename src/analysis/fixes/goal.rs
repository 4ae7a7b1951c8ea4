//! What a fix is meant to achieve.

use crate::access::explain::{self, Explainer, ONLY_SUBJECT};
use crate::access::{Answer, Cell, Operation, Perspective, Scenario, Subject};
use crate::model::{Field, FieldId, GridRow, Level, Model, Name, Request};

/// The cell that a subject should have more access to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FixGoal {
    pub(crate) subject: Subject,
    pub(crate) form: Name,
    pub(crate) row: GridRow,
    pub(crate) scenario: Scenario,
    /// `None` asks for the level that the subject has on some requests only, or else for the next
    /// level up.
    pub(crate) need: Option<Level>,
}

/// A goal with everything decided that it left open.
pub(super) struct FixTarget<'a> {
    pub(super) goal: &'a FixGoal,
    /// The goal's own row, or for a blank table or pool a field inside it.
    pub(super) row: GridRow,
    pub(super) need: Level,
    /// What the fix does, as in `give View` or `fill in the column Price`.
    pub(super) purpose: String,
}

impl FixTarget<'_> {
    /// Whether the subject has the level in `model`.
    pub(super) fn is_reached(&self, model: &Model) -> bool {
        let answer = self
            .goal
            .ask(model, |explainer| explainer.row(self.row).answer);
        answer.is_some_and(|answer| answer.access >= self.need)
    }
}

impl FixGoal {
    /// Whether there is anything left to fix. Unlike finding the fixes, this is quick.
    pub(crate) fn is_unmet(&self, model: &Model) -> bool {
        let is_unmet = self.ask(model, |explainer| {
            next_level(explainer, self.row).is_some()
                || nearest_inside_blank(explainer, self.row).is_some()
        });
        is_unmet == Some(true)
    }

    /// Returns `None` if the form is gone, or if the subject has all that there is to have.
    pub(super) fn target(&self, model: &Model) -> Option<FixTarget<'_>> {
        self.ask(model, |explainer| self.target_for(explainer))?
    }

    fn target_for(&self, explainer: Explainer) -> Option<FixTarget<'_>> {
        // What is wrong with a blank table or pool is inside it.
        if let Some(inner) = nearest_inside_blank(explainer, self.row) {
            return Some(FixTarget {
                goal: self,
                row: GridRow::Field(inner.id),
                need: Level::View,
                purpose: format!("fill in {}", inner.describe()),
            });
        }

        let mut need = self.need.or_else(|| next_level(explainer, self.row))?;
        let purpose = if self.scenario.operation == Operation::Submit {
            // A value on a new request is either accepted or not.
            need = Level::Change;
            "allow it".to_owned()
        } else if self.is_about_seeing_requests() {
            match self.scenario.request {
                Some(_) => "show the request".to_owned(),
                None => "show requests".to_owned(),
            }
        } else if self.row.field(explainer.form()).is_some() {
            format!("give {need}")
        } else {
            "open the form".to_owned()
        };
        Some(FixTarget {
            goal: self,
            row: self.row,
            need,
            purpose,
        })
    }

    /// Whether the question is about seeing requests at all, and not about one of their fields.
    pub(super) fn is_about_seeing_requests(&self) -> bool {
        self.row == GridRow::Field(FieldId::REQUEST_ID)
            && self.need == Some(Level::View)
            && self.scenario.operation == Operation::Existing
            && self.scenario.perspective == Perspective::Api
    }

    /// Whether the subject sees every request of the form, whatever it holds.
    pub(super) fn sees_every_request(&self, model: &Model) -> bool {
        let on_any_request = Self {
            scenario: Scenario {
                perspective: Perspective::Api,
                ..Scenario::default()
            },
            ..self.clone()
        };
        let answer = on_any_request.ask(model, request_answer);
        answer.is_some_and(|answer| answer.access >= Level::View)
    }

    /// For a subject who should see requests and sees none, the same goal on a supposed request
    /// that names them in every row-level field. What shows that request shows them some.
    pub(super) fn on_request_naming_subject(&self, model: &Model) -> Option<Self> {
        if !self.is_about_seeing_requests()
            || self.scenario.request.is_some()
            || self.ask(model, request_answer)?.up_to > Level::None
        {
            return None;
        }

        let login = &self.subject.user()?.login;
        let quoted = Name::from(format!("'{}'", login.replace('\'', "''")));
        let mut values = Vec::new();
        for field in model.forms.get(&self.form)?.fields() {
            if field.id.holds_one_login() {
                values.push((field.id, login.clone()));
            } else if field.id.drives_a_group() {
                values.push((field.id, quoted.clone()));
            }
        }
        let mut supposed = self.clone();
        supposed.scenario.request = Some(Request::with_all_values(Name::default(), values));
        Some(supposed)
    }

    /// Puts a question about the subject as `model` has them. Returns `None` if it lacks the form.
    pub(super) fn ask<T>(
        &self,
        model: &Model,
        question: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>) -> T,
    ) -> Option<T> {
        let form = model.forms.get(&self.form)?;
        let subject = self.subject.as_in(model);
        Some(explain::with_explainer(
            model,
            form,
            &self.scenario,
            &subject,
            question,
        ))
    }
}

/// The level that the subject has on some requests only, or else the next one up that anybody can have.
fn next_level(explainer: Explainer, row: GridRow) -> Option<Level> {
    // The explorer asks this for every key press, so it does without a whole explanation.
    let access = explainer.access;
    let answer = access.cells(row).answers.of(ONLY_SUBJECT);
    let can_be_changed = match row.field(explainer.form()) {
        Some(field) => field.kind.holds_data() || !access.is_about(field),
        None => access.operation() == Operation::Submit,
    };
    let ceiling = if can_be_changed {
        Level::Change
    } else {
        Level::View
    };
    [answer.up_to, Level::View, Level::Change]
        .into_iter()
        .find(|&level| answer.access < level && level <= ceiling)
}

/// If `row` is a blank table or pool, the field in it that the fewest gates keep from the subject.
fn nearest_inside_blank<'a>(explainer: Explainer<'_, 'a>, row: GridRow) -> Option<&'a Field> {
    let form = explainer.form();
    let container = row.field(form)?;
    if explainer.cell(row) != Cell::Blank {
        return None;
    }
    form.children(container.id, explainer.access.view())
        .min_by_key(|inner| blocking_gates(explainer, inner))
}

fn blocking_gates(explainer: Explainer, field: &Field) -> usize {
    let checks = explainer.row(GridRow::Field(field.id)).checks;
    checks
        .iter()
        .filter(|check| check.allowed().access == Level::None)
        .count()
}

/// What the subject has of the requests that `explainer` is about. On a form that needs no Request
/// ID, any stored field shows a request.
pub(super) fn request_answer(explainer: Explainer) -> Answer {
    let form = explainer.form();
    let fields = match form.field(FieldId::REQUEST_ID) {
        Some(request_id) => std::slice::from_ref(request_id),
        None => form.fields(),
    };
    let stored = fields.iter().filter(|field| form.stores(field));
    let answers = stored.map(|field| explainer.answer(field));
    let best = answers.max_by_key(|answer| (answer.access, answer.up_to));
    best.unwrap_or(Answer::NONE)
}
