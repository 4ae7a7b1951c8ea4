//! Reading a file of expectations. Nothing here looks at a model.

use serde::Deserialize;

use super::acceptance::{Acceptance, AcceptanceEntry};
use crate::access::{Operation, Perspective, SubjectKind};
use crate::model::lookup::NotFound;
use crate::model::{Grant, Level, Name};
use crate::source::document::JsonPath;
use crate::source::document::{Scalar, Version};
use crate::source::json;
use crate::source::{LoadError, Location};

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

/// One expectation as it is written. The keys that are given decide its [kind](Self::kind).
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an expectation: an object with \"form\", \"field\" and what is expected"
)]
pub(super) struct Expectation {
    pub(super) why: Option<String>,
    pub(super) form: Name,
    pub(super) field: Scalar,
    user: Option<Name>,
    group: Option<Scalar>,
    at_least: Option<Level>,
    at_most: Option<Level>,
    exactly: Option<Level>,
    only: Option<Vec<Scalar>>,
    can: Option<Grant>,
    pub(super) op: Option<Operation>,
    pub(super) request: Option<Scalar>,
    pub(super) view: Option<Name>,
    #[serde(default)]
    screen: bool,
    #[serde(default)]
    api: bool,
}

/// What an expectation claims about its field.
pub(super) enum ExpectationKind<'a> {
    /// One user, group or role has one of the [expected levels](Expectation::levels).
    Level {
        subject_kind: SubjectKind,
        name: &'a str,
    },
    /// Nobody outside of some groups and roles can view the field, or can change it.
    Only { groups: &'a [Scalar], can: Grant },
}

/// The levels that a subject is expected to have.
#[derive(Clone, Copy)]
pub(super) enum ExpectedLevels {
    Exactly(Level),
    AtLeast(Level),
    AtMost(Level),
    Between { lowest: Level, highest: Level },
}

/// Why an expectation cannot be judged: its keys do not go together, or it names something missing.
pub(super) struct InvalidExpectation(pub(super) String);

impl From<&str> for InvalidExpectation {
    fn from(cause: &str) -> Self {
        Self(cause.to_owned())
    }
}

impl From<NotFound> for InvalidExpectation {
    fn from(NotFound(cause): NotFound) -> Self {
        Self(cause)
    }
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

impl Expectation {
    pub(super) fn kind(&self) -> Result<ExpectationKind<'_>, InvalidExpectation> {
        if self.can.is_some() && self.only.is_none() {
            return Err("\"can\" goes with \"only\"".into());
        }

        match (&self.user, &self.group, &self.only) {
            (Some(login), None, None) => Ok(ExpectationKind::Level {
                subject_kind: SubjectKind::Users,
                name: login,
            }),
            (None, Some(group), None) => Ok(ExpectationKind::Level {
                subject_kind: SubjectKind::Groups,
                name: &group.0,
            }),
            (None, None, Some(groups)) => {
                if self.at_least.is_some() || self.at_most.is_some() || self.exactly.is_some() {
                    return Err("\"only\" takes its level from \"can\"".into());
                }
                let can = self.can.unwrap_or(Grant::View);
                Ok(ExpectationKind::Only { groups, can })
            }
            _ => Err("an expectation needs exactly one of \"user\", \"group\" and \"only\"".into()),
        }
    }

    /// Which of the three answers the expectation is about.
    pub(super) fn perspective(&self) -> Result<Perspective, InvalidExpectation> {
        if self.screen && self.api {
            return Err("give \"screen\" or \"api\", but not both".into());
        }
        if self.api && self.view.is_some() {
            return Err("an API client uses no view, so \"api\" cannot go with \"view\"".into());
        }

        Ok(if self.screen {
            Perspective::Screen
        } else if self.api {
            Perspective::Api
        } else {
            Perspective::Permissions
        })
    }

    /// The levels of an expectation of the kind [`ExpectationKind::Level`].
    pub(super) fn levels(&self) -> Result<ExpectedLevels, InvalidExpectation> {
        match (self.at_least, self.at_most, self.exactly) {
            (None, None, Some(level)) => Ok(ExpectedLevels::Exactly(level)),
            (Some(lowest), None, None) => Ok(ExpectedLevels::AtLeast(lowest)),
            (None, Some(highest), None) => Ok(ExpectedLevels::AtMost(highest)),
            (Some(lowest), Some(highest), None) => Ok(ExpectedLevels::Between { lowest, highest }),
            _ => Err("give \"at_least\", \"at_most\" or both, or else \"exactly\"".into()),
        }
    }
}

impl ExpectedLevels {
    pub(super) fn lowest(self) -> Level {
        match self {
            Self::Exactly(lowest) | Self::AtLeast(lowest) | Self::Between { lowest, .. } => lowest,
            Self::AtMost(_) => Level::None,
        }
    }

    pub(super) fn highest(self) -> Level {
        match self {
            Self::Exactly(highest) | Self::AtMost(highest) | Self::Between { highest, .. } => {
                highest
            }
            Self::AtLeast(_) => Level::Change,
        }
    }
}
