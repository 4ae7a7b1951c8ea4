//! Everything in a model that an expectation, or one side of it, is about.

use super::client::Client;
use super::expectation::{InvalidExpectation, ObjectQuestion};
use super::pattern::{self, NameMatch};
use super::target::{ClientChoice, ExpectationTarget};
use crate::access::{Operation, Perspective};
use crate::analysis::form_requests::stored_fields;
use crate::model::{Field, Form, GridRow, Model};
use crate::support::{suggest, text};

/// A note names this many fields, and counts the rest.
const MAX_NAMED: usize = 6;

/// The forms and fields that a question names or matches. There is at least one.
pub(super) struct TargetSelection<'a> {
    question: ObjectQuestion<'a>,
    pub(super) targets: Vec<ExpectationTarget<'a>>,
    pub(super) is_pattern: bool,
    /// Sentences on the forms and fields that match, but that are not judged.
    pub(super) notes: Vec<String>,
}

impl<'a> TargetSelection<'a> {
    pub(super) fn find(
        model: &'a Model,
        question: ObjectQuestion<'a>,
    ) -> Result<Self, InvalidExpectation> {
        let mut selection = Self {
            question,
            targets: Vec::new(),
            is_pattern: false,
            notes: Vec::new(),
        };
        match pattern::forms(model, question.form)? {
            NameMatch::Exact(form) => selection.add_named_form(model, form)?,
            NameMatch::Pattern(forms) => selection.add_matching_forms(model, &forms)?,
        }
        Ok(selection)
    }

    fn add_named_form(
        &mut self,
        model: &'a Model,
        form: &'a Form,
    ) -> Result<(), InvalidExpectation> {
        let mut target = ExpectationTarget::new(model, form, self.question)?;
        let is_submit = self.question.operation == Operation::Submit;

        let Some(wanted) = self.question.field else {
            if stored_fields(form).next().is_none() {
                let name = &form.name;
                let cause =
                    format!("{name} stores no field, so it has no requests; give \"field\"");
                return Err(InvalidExpectation(cause));
            }
            target.rows.push(GridRow::Form);
            self.targets.push(target);
            return Ok(());
        };

        match pattern::fields(form, wanted)? {
            NameMatch::Exact(field) if is_submit && !form.stores(field) => {
                let cause = format!("{} is not stored, so it is never submitted", field.name);
                return Err(InvalidExpectation(cause));
            }
            NameMatch::Exact(field) => {
                target.rows.push(GridRow::Field(field.id));
                self.note_other_fields(form, field, wanted);
            }
            NameMatch::Pattern(_) => {
                self.is_pattern = true;
                target.rows = self.rows_of(form);
            }
        }
        if target.rows.is_empty() {
            let noun = self.field_noun();
            let cause = format!("no {noun} on {} matches \"{wanted}\"", form.name);
            return Err(InvalidExpectation(cause));
        }
        self.targets.push(target);
        Ok(())
    }

    /// Names the fields that `wanted` fits as well, and that `chosen` has won over.
    fn note_other_fields(&mut self, form: &Form, chosen: &Field, wanted: &str) {
        let mut others = Vec::new();
        for row in self.rows_of(form) {
            if let Some(field) = row.field(form)
                && field.id != chosen.id
            {
                others.push(format!("{} ({})", field.name, field.id));
            }
        }
        if !others.is_empty() {
            self.notes.push(format!(
                "Left out: {} on {}, which \"{wanted}\" also fits. Give a field's ID to judge it.",
                text::some(&others, MAX_NAMED),
                form.name
            ));
        }
    }

    fn add_matching_forms(
        &mut self,
        model: &'a Model,
        forms: &[&'a Form],
    ) -> Result<(), InvalidExpectation> {
        self.is_pattern = true;

        let mut without_rows = Vec::new();
        let mut without_view = Vec::new();
        let mut first_error = None;
        for &form in forms {
            let rows = self.rows_of(form);
            if rows.is_empty() {
                without_rows.push(form);
                continue;
            }
            match ExpectationTarget::new(model, form, self.question) {
                Ok(mut target) => {
                    target.rows = rows;
                    self.targets.push(target);
                }
                Err(not_found) => {
                    without_view.push(form);
                    first_error.get_or_insert(not_found);
                }
            }
        }

        if self.targets.is_empty() {
            return Err(match first_error {
                Some(not_found) => not_found.into(),
                None => self.nothing_matches(forms),
            });
        }
        match self.question.field {
            Some(_) => self.note_left_out(&without_rows, "no such field"),
            None => self.note_left_out(&without_rows, "no requests"),
        }
        self.note_left_out(&without_view, "no such view or request");
        Ok(())
    }

    /// What the question is about on a form that may not have it.
    fn rows_of(&self, form: &Form) -> Vec<GridRow> {
        let Some(wanted) = self.question.field else {
            return match stored_fields(form).next() {
                Some(_) => vec![GridRow::Form],
                None => Vec::new(),
            };
        };

        let mut fields = pattern::any_fields(form, wanted);
        if self.question.operation == Operation::Submit {
            fields.retain(|field| form.stores(field));
        }
        let rows = fields.iter().map(|field| GridRow::Field(field.id));
        rows.collect()
    }

    fn field_noun(&self) -> &'static str {
        match self.question.operation {
            Operation::Existing => "field",
            Operation::Submit => "stored field",
        }
    }

    fn nothing_matches(&self, forms: &[&Form]) -> InvalidExpectation {
        let pattern = self.question.form;
        let Some(wanted) = self.question.field else {
            return InvalidExpectation(format!("no form that matches \"{pattern}\" has requests"));
        };

        let fields = forms.iter().flat_map(|form| form.fields());
        let others = fields.filter(|field| field.name != wanted);
        let hint = suggest::hint(wanted, others.map(|field| &field.name));
        let noun = self.field_noun();
        InvalidExpectation(format!(
            "no {noun} matches \"{wanted}\" on any form that matches \"{pattern}\"{hint}"
        ))
    }

    /// Says that `forms` are not judged. `lack` is what follows `with`, as in `no requests`.
    pub(super) fn note_left_out(&mut self, forms: &[&Form], lack: &str) {
        if !forms.is_empty() {
            let count = text::count(forms.len(), "matching form");
            self.notes.push(format!("Left out: {count} with {lack}."));
        }
    }

    /// How many fields there are, or how many forms if the question is about their requests.
    pub(super) fn count(&self) -> usize {
        self.targets.iter().map(|target| target.rows.len()).sum()
    }

    pub(super) fn perspective(&self) -> Perspective {
        self.question.perspective
    }

    /// How a statement names it all: `Salary (Employee) of existing requests, on the view Desk`.
    pub(super) fn describe(&self) -> String {
        let objects = self.describe_objects();
        let clients = self.describe_clients();
        if self.question.operation == Operation::Submit && self.is_the_same_on_every_client() {
            return objects;
        }
        format!("{objects}, {clients}")
    }

    fn is_the_same_on_every_client(&self) -> bool {
        self.question.perspective == Perspective::Permissions
    }

    /// The same without the clients.
    pub(super) fn describe_objects(&self) -> String {
        let first = &self.targets[0];
        let requests = match (self.question.operation, &first.scenario.request) {
            (Operation::Submit, _) => "new requests".to_owned(),
            (Operation::Existing, Some(request)) => format!("request {}", request.id),
            (Operation::Existing, None) => "existing requests".to_owned(),
        };
        let pattern = self.question.form;
        let forms = text::count(self.targets.len(), "form");

        let Some(wanted) = self.question.field else {
            if self.is_pattern {
                return format!("{requests} of \"{pattern}\" ({forms})");
            }
            return format!("{requests} of {}", first.form.name);
        };
        let fields = if self.is_pattern {
            let count = text::count(self.count(), "field");
            format!("\"{wanted}\" on \"{pattern}\" ({count} on {forms})")
        } else {
            first.describe(first.rows[0])
        };
        match self.question.operation {
            Operation::Submit => format!("{fields} when submitting"),
            Operation::Existing => format!("{fields} of {requests}"),
        }
    }

    fn describe_clients(&self) -> String {
        let first = &self.targets[0];
        let is_on_screen = self.question.perspective == Perspective::Screen;
        let has_several_defaults = self.targets.len() > 1 && self.question.view.is_none();

        match first.choice {
            ClientChoice::All if is_on_screen => "on the screen, whatever the view".to_owned(),
            ClientChoice::All => "whatever the view or client".to_owned(),
            ClientChoice::Widest => "with any client".to_owned(),
            ClientChoice::One(Client::View(_)) if has_several_defaults => {
                "on each form's default view".to_owned()
            }
            ClientChoice::One(Client::Screen(_)) if has_several_defaults => {
                "on the screen of each form's default view".to_owned()
            }
            ClientChoice::One(client) => client.describe(first.form),
        }
    }
}
