//! Models for the unit tests.

mod random;

pub(crate) use random::{random_edits, random_json};
use serde_json::Value;

use crate::access::explain::{self, Explanation};
use crate::access::{Scenario, SubjectKind};
use crate::model::{GridRow, Model, lookup};
use crate::source::{self, LoadError, Loaded, Sample, Sources};
use crate::support::progress::Progress;

pub(crate) fn load_files(files: &[(&str, &[u8])]) -> Result<Loaded, LoadError> {
    let parts = files
        .iter()
        .map(|(name, bytes)| source::read_bytes(name, bytes));
    Sources::default().assemble(parts.collect::<Result<_, _>>()?)
}

pub(crate) fn model(json: &Value) -> Model {
    load_files(&[("model.json", json.to_string().as_bytes())])
        .unwrap()
        .model
}

pub(crate) fn sample_sources() -> Sources {
    Sources {
        sample: Some(Sample::ServiceDesk),
        ..Sources::default()
    }
}

pub(crate) fn sample() -> Model {
    sample_sources().load(&Progress::default()).unwrap().model
}

/// Explains `field`, or with an empty name the form.
pub(crate) fn explain_in(
    model: &Model,
    scenario: &Scenario,
    user: &str,
    form: &str,
    field: &str,
) -> Explanation {
    let form = lookup::form(model, form).unwrap();
    let field = (!field.is_empty()).then(|| lookup::field(form, field).unwrap().id);
    let subject = SubjectKind::usual_for(model)
        .find(model, form, user)
        .unwrap();
    explain::with_explainer(model, form, scenario, &subject, |explainer| {
        explainer.row(GridRow::field_or_form(field))
    })
}

pub(crate) fn explain(model: &Model, user: &str, form: &str, field: &str) -> Explanation {
    explain_in(model, &Scenario::default(), user, form, field)
}

#[track_caller]
pub(crate) fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "expected {wanted:?} in:\n{text}");
}

#[track_caller]
pub(crate) fn assert_lacks(text: &str, unwanted: &str) {
    assert!(
        !text.contains(unwanted),
        "did not expect {unwanted:?} in:\n{text}"
    );
}
