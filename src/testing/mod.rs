//! What the unit tests share: models to test on, and a few ways to ask about them.

mod any_json;
mod edits;
mod models;
mod screens;
mod workflow;

use proptest::prelude::{ProptestConfig, Strategy};
use proptest::test_runner::RngSeed;
use serde_json::Value;

pub(crate) use edits::{accepted, any_edits};
pub(crate) use models::any_model_json;
pub(crate) use screens::any_model_with_screens_json;

use crate::access::explain::{self, Explanation};
use crate::access::{Scenario, SubjectKind};
use crate::model::{GridRow, Model, Qualification, lookup};
use crate::source::{self, LoadError, Loaded, Sample, Sources};
use crate::support::progress::Progress;

pub(crate) fn load_files(files: &[(&str, &[u8])]) -> Result<Loaded, LoadError> {
    let mut parsed = Vec::new();
    for (name, bytes) in files {
        parsed.push(source::read_bytes(name, bytes)?);
    }
    Sources::default().assemble(parsed)
}

pub(crate) fn model(json: &Value) -> Model {
    load_files(&[("model.json", json.to_string().as_bytes())])
        .unwrap()
        .model
}

pub(crate) fn any_model() -> impl Strategy<Value = Model> {
    any_model_json().prop_map(|json| model(&json))
}

/// A random model that also has display properties, workflow and application licences.
pub(crate) fn any_model_with_screens() -> impl Strategy<Value = Model> {
    any_model_with_screens_json().prop_map(|json| model(&json))
}

/// Settings for a property test that tries the same `cases` on every run.
///
/// A test that also asserts what the cases reached between them writes
/// `proptest!(seeded(50), |(model in any_model())| { ... })` and counts in a `Cell`.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        // A model has about a thousand choices to shrink. Only a failing test spends this time.
        max_shrink_iters: 10_000,
        max_shrink_time: 30_000,
        ..ProptestConfig::default()
    }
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
    let row = match field {
        "" => GridRow::Form,
        name => GridRow::Field(lookup::field(form, name).unwrap().id),
    };
    let subject = SubjectKind::usual_for(model)
        .find(model, form, user)
        .unwrap();
    explain::with_explainer(model, form, scenario, &subject, |explainer| {
        explainer.row(row)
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

#[test]
fn the_random_models_accept_most_of_the_random_edits() {
    let accepted_count = std::cell::Cell::new(0);
    proptest::proptest!(seeded(20), |(model in any_model(), edits in any_edits(10..=10))| {
        accepted_count.set(accepted_count.get() + accepted(&model, edits).len());
    });
    assert!(accepted_count.get() > 140, "{accepted_count:?} of 200");
}

#[test]
fn the_random_screens_load_with_their_conditions_decoded() {
    let decoded = std::cell::Cell::new(0);
    proptest::proptest!(seeded(20), |(model in any_model_with_screens())| {
        for link in model.workflow.links().iter() {
            let run_if = &link.execution.run_if;
            assert!(!matches!(run_if, Some(Qualification::Undecoded(_))), "{run_if:?}");
            decoded.set(decoded.get() + usize::from(run_if.is_some()));
        }
    });
    assert!(decoded.get() > 100, "{decoded:?}");
}
