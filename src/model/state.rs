//! The states that a deployable application can be in.

use std::fmt;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::name::Name;
use crate::support::text;

/// An application's state, which decides the groups that its roles are mapped to.
///
/// States whose names differ only in letter case are equal.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
#[serde(from = "Name", into = "Name")]
pub(crate) enum State {
    Production,
    Test,
    /// Only administrators can open the application's forms.
    Maintenance,
    Custom(Name),
}

impl State {
    /// The states that every server has.
    pub(crate) const STANDARD: [Self; 3] = [Self::Production, Self::Test, Self::Maintenance];

    /// The spelling in files and flags.
    pub(crate) fn word(&self) -> &str {
        match self {
            Self::Production => "production",
            Self::Test => "test",
            Self::Maintenance => "maintenance",
            Self::Custom(name) => name,
        }
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.word().eq_ignore_ascii_case(other.word())
    }
}

/// Letter case is ignored here too, so that equal states hash alike.
impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.word().to_ascii_lowercase().hash(hasher);
    }
}

impl From<Name> for State {
    fn from(name: Name) -> Self {
        for standard in Self::STANDARD {
            if standard.word().eq_ignore_ascii_case(&name) {
                return standard;
            }
        }
        Self::Custom(name)
    }
}

impl From<State> for Name {
    fn from(state: State) -> Self {
        state.word().into()
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Custom(name) => f.write_str(name),
            standard => f.write_str(&text::capitalize(standard.word())),
        }
    }
}
