//! Reading a policy file, and finding places in it.

use serde::Deserialize;

use super::acceptance::{Acceptance, AcceptanceEntry};
use super::expectation::{Expectation, InvalidExpectation};
use crate::model::Name;
use crate::source::document::{JsonPath, Version};
use crate::source::{LoadError, Location, json};

/// The key of the list of expectations.
const LIST_KEY: &str = "expectations";
const ACCEPTED_KEY: &str = "accepted";

/// The top level of the file.
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with a list of \"expectations\""
)]
struct ExpectationFile {
    /// Reading this refuses a version that is too new.
    #[serde(default, rename = "version")]
    _version: Option<Version>,
    #[serde(default, rename = "description")]
    _description: Option<Name>,
    #[serde(default)]
    expectations: Vec<Expectation>,
    accepted: Option<Vec<AcceptanceEntry>>,
}

/// A policy file's name and content, by which a place in it is found.
pub(super) struct PolicyText {
    pub(super) name: String,
    pub(super) text: String,
}

/// What a policy file says.
pub(super) struct PolicyContent {
    pub(super) expectations: Vec<Expectation>,
    pub(super) accepted: Vec<Acceptance>,
}

impl PolicyText {
    /// A file needs at least one expectation, unless it has a list of accepted findings.
    pub(super) fn parse(&self) -> Result<PolicyContent, LoadError> {
        let file: ExpectationFile = json::parse(&self.name, &self.text)?;
        if file.expectations.is_empty() && file.accepted.is_none() {
            return Err(self.nothing_to_check());
        }

        for (position, expectation) in file.expectations.iter().enumerate() {
            if let Err(InvalidExpectation(cause)) = expectation.kind() {
                let at = self.place_of(position);
                return Err(LoadError { at, cause });
            }
        }

        let mut accepted = Vec::new();
        for (position, entry) in file.accepted.unwrap_or_default().into_iter().enumerate() {
            let at = self.locate(&JsonPath::Top.key(ACCEPTED_KEY).nth(position));
            match Acceptance::read(entry, at.line.unwrap_or_default(), &accepted) {
                Ok(acceptance) => accepted.push(acceptance),
                Err(cause) => return Err(LoadError { at, cause }),
            }
        }
        Ok(PolicyContent {
            expectations: file.expectations,
            accepted,
        })
    }

    pub(super) fn nothing_to_check(&self) -> LoadError {
        LoadError {
            at: self.locate(&JsonPath::Top.key(LIST_KEY)),
            cause: "there are no expectations, so nothing would be checked".into(),
        }
    }

    /// Where the expectation at `position` of the list starts.
    pub(super) fn place_of(&self, position: usize) -> Location {
        self.locate(&JsonPath::Top.key(LIST_KEY).nth(position))
    }

    fn locate(&self, path: &JsonPath) -> Location {
        path.locate(&self.name, &self.text)
    }
}
