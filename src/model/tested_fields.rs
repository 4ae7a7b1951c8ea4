//! Which of a request's values an answer can rest on, besides the row-level ones.

use super::display::Display;
use super::form::Form;
use super::ids::FieldId;
use super::workflow::Workflow;
use crate::support::Set;

/// The fields of one form whose value decides something even when it is empty: those that a
/// condition tests, and those of dynamic inheritance. No secret is ever among them.
#[derive(Debug)]
pub(crate) struct TestedFields(Set<FieldId>);

impl TestedFields {
    pub(crate) fn of(form: &Form, workflow: &Workflow) -> Self {
        let of_links = workflow.links_on(&form.name).map(|link| &link.execution);
        let of_filters = workflow
            .filters_on(&form.name)
            .map(|filter| &filter.execution);

        let mut fields = Set::default();
        for execution in of_links.chain(of_filters) {
            if let Some(condition) = &execution.run_if {
                condition.add_tested_fields(&mut fields);
            }
        }
        for pair in &form.dynamic_inheritance {
            fields.extend([pair.source, pair.target]);
        }
        fields.retain(|&id| !id.holds_a_password() && !is_masked(form, id));
        Self(fields)
    }

    pub(crate) fn contains(&self, field: FieldId) -> bool {
        self.0.contains(&field)
    }

    /// Whether a request keeps its value of `field`, as it does for every row-level field too.
    pub(crate) fn keeps(&self, field: FieldId) -> bool {
        field.drives_a_group() || self.contains(field)
    }
}

/// Whether any view draws the field's value as asterisks.
fn is_masked(form: &Form, id: FieldId) -> bool {
    match form.field(id).map(|field| &field.display) {
        Some(Display::Given(instances)) => instances.iter().any(|shown| shown.properties.masked),
        Some(Display::NotGiven) | None => false,
    }
}
