//! From an error message that was pasted into find to the cell that explains it.

use super::selection::{Focus, RequestKey, Selection};
use crate::access::Operation;
use crate::access::explain;
use crate::analysis::complaint::{Diagnosis, ErrorLead, ErrorTopic, ReportedError, request_behind};
use crate::model::lookup::NotFound;
use crate::model::{GridRow, Model, Name};
use crate::support::text;

/// A reported error, with the cell that it leads to.
pub(crate) struct ErrorCell {
    pub(crate) error: ReportedError,
    pub(crate) lead: ErrorLead,
    pub(crate) selection: Selection,
    /// The text names no field, so the one under the cursor was taken.
    pub(crate) is_field_guessed: bool,
}

impl ErrorCell {
    /// The cell on the form `name` for the subject of `from`, or a sentence on why there is none.
    pub(crate) fn find(
        error: ReportedError,
        name: &Name,
        from: &Focus,
        model: &Model,
    ) -> Result<Self, String> {
        let Some(form) = model.forms.get(name) else {
            return Err(format!("The form {name} is not in the model now."));
        };
        let mut selection = from.selection.on_form(name);
        // The error says what the user was doing, whatever the grid was asked last.
        selection.operation = Operation::Existing;
        let scenario = selection.scenario(form);
        let subject = selection.subject.resolve(model);

        let mut found = ErrorLead::find(model, form, &scenario, &subject, &error, None);
        let is_field_guessed = found.is_err();
        if is_field_guessed
            && from.selection.form == *name
            && let Some(GridRow::Field(id)) = from.row()
        {
            found = ErrorLead::find(model, form, &scenario, &subject, &error, Some(id));
        }

        let lead = found.map_err(|cause| in_explorer_words(&cause))?;
        selection.operation = lead.operation;
        if let Some(request) = request_behind(model, form, &scenario, &subject, &error, lead) {
            selection.request = Some(RequestKey::of(request, form));
        }
        Ok(Self {
            error,
            lead,
            selection,
            is_field_guessed,
        })
    }

    /// An error about seeing requests is explained on the form's own row.
    pub(crate) fn row(&self) -> GridRow {
        match self.lead.topic {
            ErrorTopic::Row(row) => row,
            ErrorTopic::Requests => GridRow::Form,
        }
    }

    pub(crate) fn is_at(&self, focus: &Focus) -> bool {
        focus.row() == Some(self.row()) && focus.selection == self.selection
    }

    /// What raises the error in `model`.
    pub(crate) fn diagnosis(&self, model: &Model) -> Diagnosis {
        let form = self.selection.form_in(model);
        let scenario = self.selection.scenario(form);
        let subject = self.selection.subject.resolve(model);
        let explanation = explain::with_explainer(model, form, &scenario, &subject, |explainer| {
            match self.lead.topic {
                ErrorTopic::Row(row) => explainer.row(row),
                ErrorTopic::Requests => explainer.request(),
            }
        });
        Diagnosis::new(model, &self.error, self.lead, &explanation)
    }
}

/// `cause` as a sentence, with what stands for the command line's option here.
pub(crate) fn in_explorer_words(NotFound(cause): &NotFound) -> String {
    let cause = cause.replace("add --field", "put the cursor on the field first");
    let stop = if cause.ends_with('?') { "" } else { "." };
    format!("{}{stop}", text::capitalize(&cause))
}
