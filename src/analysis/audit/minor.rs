//! The causes for which a finding matters so little that all its repeats share one line.

use super::id::{FindingId, FindingObject};
use super::rule::Rule;

/// Why a finding is minor. Each cause belongs to one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum MinorCause {
    PublicChangeOnScratch,
    HiddenFormWithoutPublicData,
    BlockedScratchTarget,
    UnlicensedThroughPublic,
    DanglingOnScratch,
    UndrivenOnScratch,
    UndrivenByDefault,
    AdminOnlyWithoutData,
}

/// Marks a finding as one of the repeats that share a line.
#[derive(Clone, Debug)]
pub(super) struct MinorPart {
    pub(super) cause: MinorCause,
    /// What the shared line calls this repeat: its form, group or role.
    pub(super) label: String,
}

impl MinorCause {
    /// The ID of the shared line, which is the same for one repeat as for many.
    pub(super) fn id(self, rule: Rule) -> FindingId {
        let word = match self {
            Self::PublicChangeOnScratch
            | Self::BlockedScratchTarget
            | Self::DanglingOnScratch
            | Self::UndrivenOnScratch => "scratch",
            Self::HiddenFormWithoutPublicData | Self::AdminOnlyWithoutData => "no-data",
            Self::UnlicensedThroughPublic => "public",
            Self::UndrivenByDefault => "defaults",
        };
        FindingId::new(rule, FindingObject::Summary(word))
    }

    /// The message for several repeats. `labels` lists them, and `who` the users that they name.
    pub(super) fn message(self, labels: &str, who: &str) -> String {
        match self {
            Self::PublicChangeOnScratch => {
                format!("Public is granted Change on fields of {labels}.")
            }
            Self::HiddenFormWithoutPublicData => format!(
                "{labels} are Hidden for Public, though Public is granted none of their stored \
                 fields beyond Request ID."
            ),
            Self::BlockedScratchTarget => {
                format!("On {labels}, active links may run for {who} but cannot set some fields.")
            }
            Self::UnlicensedThroughPublic => {
                format!("On {labels}, Change is granted to users without a write licence: {who}.")
            }
            Self::DanglingOnScratch => {
                format!("Some groups or roles are named, but are not among those loaded: {labels}.")
            }
            Self::UndrivenOnScratch | Self::UndrivenByDefault => {
                format!("On {labels}, row-level grants lack their field, and reach no real user.")
            }
            Self::AdminOnlyWithoutData => {
                format!("On {labels}, some fields have an empty list, so only admins have them.")
            }
        }
    }

    /// The sentence that follows the message, and says why the finding is minor.
    pub(super) fn remark(self) -> &'static str {
        match self {
            Self::PublicChangeOnScratch | Self::BlockedScratchTarget => {
                " Going by the names, this is about scratch fields alone."
            }
            Self::DanglingOnScratch | Self::UndrivenOnScratch => {
                " This is about display-only and scratch fields alone."
            }
            Self::UnlicensedThroughPublic => " The grant is to Public, not to a group of theirs.",
            Self::UndrivenByDefault => " These are BMC's default grants on core fields.",
            Self::AdminOnlyWithoutData => " No stored data is behind this, scratch fields aside.",
            Self::HiddenFormWithoutPublicData => "",
        }
    }
}
