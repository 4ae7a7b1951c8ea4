//! What bears on access on a real server, but has no part in an answer.

use crate::access::explain::Assumption;
use crate::access::{ObjectDoubt, Perspective, screen_gap};
use crate::model::{Form, Model};

/// What no answer takes into account. HTML, Excel and JSON reports and the explorer's sources page
/// give the whole list.
pub(crate) const NOT_MODELLED: [&str; 10] = [
    "copies of the data in audit, log and archive forms",
    "workflow that is not loaded or that cannot be decided",
    "floating tokens in use",
    "the limit of one machine for each login",
    "server and Mid Tier caches",
    "users known only to an external directory",
    "which searches are allowed",
    "deleting requests",
    "rights over definitions, and the operations of web services",
    "restrictions that a join form's members may add",
];

/// Those of [`NOT_MODELLED`] that can end in an error message.
pub(super) const CAN_RAISE_ERRORS: [&str; 5] = [
    "floating tokens in use",
    "the limit of one machine for each login",
    "server and Mid Tier caches",
    "which searches are allowed",
    "restrictions that a join form's members may add",
];

/// The way in which a server can differ from an answer. It picks what the answer ends with: the
/// part of [`NOT_MODELLED`] that bears on it, and what its perspective leaves out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caveat {
    /// Ends a "nobody else can" or a "nobody gains".
    OthersMaySee,
    /// Ends a yes of the permissions.
    MayStillBeStopped,
    /// Ends an answer of the permissions that holds both a yes and a no.
    Both,
    /// Ends any answer about the screen.
    OnScreen,
    /// Ends an answer for an API client that holds a yes.
    ByApi,
    /// Ends an audit, whose rules look at permissions, screens and filters alike.
    Audit,
    /// Ends any answer about who may call a web service.
    WebService,
}

impl Caveat {
    /// The caveat of the same answer, when it is given from `perspective`.
    pub(crate) fn seen_from(self, perspective: Perspective) -> Self {
        match perspective {
            Perspective::Permissions => self,
            Perspective::Screen => Self::OnScreen,
            Perspective::Api if self == Self::OthersMaySee => self,
            Perspective::Api => Self::ByApi,
        }
    }

    /// The short line that ends an answer.
    pub(crate) fn line(self) -> &'static str {
        match self {
            Self::OthersMaySee => {
                "Not modelled: copies in audit, log and archive forms; external users."
            }
            Self::MayStillBeStopped => {
                "Permissions alone: the screen answer (--screen) adds views and workflow. \
                 Not modelled: floating tokens in use; caches."
            }
            Self::Both => {
                "Permissions alone: the screen answer (--screen) adds views and workflow. \
                 Not modelled: copies in audit, log and archive forms."
            }
            Self::Audit => {
                "The audit's rules look at accounts, permissions, screens and filters, as far as \
                 they are loaded. Not modelled: workflow that cannot be decided; copies in audit, \
                 log and archive forms."
            }
            Self::OnScreen => {
                "What the screen hides or locks is not protected from an API client. \
                 Not modelled: workflow that is not loaded or cannot be decided; caches."
            }
            Self::WebService => {
                "The permissions of the form behind a web service still decide what data it gives or takes. \
                 A service's operations and subadministrators are not read."
            }
            Self::ByApi => {
                "A filter can still refuse what an API client writes. \
                 Not modelled: copies in audit, log and archive forms."
            }
        }
    }
}

/// Says which answer a report gives, and what that leaves out.
pub(super) fn describe_answer(perspective: Perspective) -> &'static str {
    match perspective {
        Perspective::Permissions => {
            "What the permissions give. Views, active links and filters can leave less of it on \
             the screen"
        }
        Perspective::Screen => {
            "What the screen gives, once views, active links and filters have had their say. \
             Another view or an API client can give more"
        }
        Perspective::Api => {
            "What the permissions give an API client, which no container stops. A filter can \
             still refuse what it writes"
        }
    }
}

/// A sentence for each thing that the sources lack, and that some answer may rest on. Then come
/// the `doubts` about the objects that the answer is about.
pub(crate) fn gap_sentences(model: &Model, doubts: &[ObjectDoubt]) -> Vec<String> {
    let mut gaps = Assumption::gaps_in(model);
    gaps.extend(ObjectDoubt::briefly(doubts));
    gaps.iter().map(ToString::to_string).collect()
}

/// What an answer about `forms` could not consider, because the sources lack it. Only the screen
/// answer has such gaps.
pub(crate) fn screen_gaps<'a>(
    perspective: Perspective,
    model: &Model,
    forms: impl IntoIterator<Item = &'a Form>,
) -> Vec<String> {
    if perspective != Perspective::Screen {
        return Vec::new();
    }
    Vec::from_iter(screen_gap(model, forms))
}
