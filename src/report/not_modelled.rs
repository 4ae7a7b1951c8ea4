//! What bears on access on a real server, but has no part in any of our answers.

/// The whole list, which HTML, Excel and JSON reports and the explorer's sources page give.
pub(crate) const NOT_MODELLED: [&str; 15] = [
    "copies of the data in audit, log and archive forms",
    "filters and application logic that refuse a permitted write",
    "read-only and hidden display properties of a view",
    "active links that hide or lock a field",
    "workflow that is not loaded or that cannot be decided",
    "application licences",
    "dynamic inheritance",
    "floating tokens in use",
    "the limit of one machine for each login",
    "server and Mid Tier caches",
    "users known only to an external directory",
    "which searches are allowed",
    "deleting requests",
    "rights over definitions, and the permissions of web services",
    "restrictions that a join form's members may add",
];

/// The way in which a server can differ from an answer. It picks the part of [`NOT_MODELLED`] that
/// the answer ends with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caveat {
    /// Ends a "nobody else can" or a "nobody gains".
    OthersMaySee,
    /// Ends a yes.
    MayStillBeStopped,
    /// Ends an answer that holds both a yes and a no.
    Both,
}

impl Caveat {
    /// The short line that ends an answer.
    pub(crate) fn line(self) -> &'static str {
        match self {
            Self::OthersMaySee => {
                "Not modelled: copies in audit, log and archive forms; web services; external \
                 users; dynamic inheritance."
            }
            Self::MayStillBeStopped => {
                "Not modelled: views and workflow that hide, lock or refuse; application licences."
            }
            Self::Both => {
                "Not modelled: copies in audit, log and archive forms; views and workflow that \
                 hide or refuse; application licences."
            }
        }
    }
}
