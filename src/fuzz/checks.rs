//! What must be true of whatever a fuzzed input loads as.

use crate::access::{FormAccess, Population, Subject};
use crate::analysis::audit;
use crate::model::Model;
use crate::source::{self, LoadError, Loaded, Sources, json};
use crate::support::progress::Progress;

/// What a parser made of an input. Neither is a fault.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum InputFate {
    Read,
    Refused,
}

impl InputFate {
    pub(super) fn of<T, E>(result: &Result<T, E>) -> Self {
        match result {
            Ok(_) => Self::Read,
            Err(_) => Self::Refused,
        }
    }
}

/// Loads the contents of `files` as one model.
pub(super) fn load(files: &[&[u8]]) -> Result<Loaded, LoadError> {
    let mut parsed = Vec::new();
    for bytes in files {
        parsed.push(source::read_bytes("input", bytes)?);
    }
    Sources::default().assemble(parsed)
}

/// An error must name its source and cause. A model must survive `convert` and give answers.
pub(super) fn check(result: &Result<Loaded, LoadError>) -> InputFate {
    match result {
        Ok(loaded) => {
            assert_survives_conversion(&loaded.model);
            evaluate(&loaded.model);
        }
        Err(error) => assert!(!error.at.source.is_empty() && !error.cause.is_empty()),
    }
    InputFate::of(result)
}

fn assert_survives_conversion(model: &Model) {
    let mut written = Vec::new();
    json::write_model(model, &mut written).unwrap();

    let text = String::from_utf8_lossy(&written);
    match load(&[&written]) {
        Ok(again) => assert!(again.model == *model, "it reads back otherwise: {text}"),
        Err(error) => panic!("it does not read back: {error}: {text}"),
    }
}

fn evaluate(model: &Model) {
    let users = Subject::users(model);
    let population = Population::new(model, &users);
    for form in model.forms.shared() {
        let access = FormAccess::any_request(&population, form);
        for field in access.fields() {
            access.field_cells(field);
        }
    }
    audit::audit(model, &[], &Progress::default()).unwrap();
}
