//! The settings that hold for a whole server.

use crate::support::word::words;

words! {
    /// Whether a request's Submitter field can be changed once the request exists.
    #[derive(Default)]
    SubmitterMode, "submitter mode" {
        #[default]
        Changeable = "changeable" "Changeable",
        /// It cannot. In return, a submitter with a Read licence may change their own request.
        Locked = "locked" "Locked",
    }
}

/// The part of a server's configuration that bears on access.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    /// This is `None` when no source gave it.
    pub(crate) submitter_mode: Option<SubmitterMode>,
    /// Whether someone without a user record may log in.
    pub(crate) allow_guests: bool,
    /// The source could not supply Set Fields actions, so a link without any may still have some.
    pub(crate) set_fields_unknown: bool,
    /// An export holds objects that a vendor has locked. They cannot be read, so there may be more
    /// workflow on any form.
    pub(crate) locked_objects: bool,
}

impl Settings {
    /// Whether Submitter Mode is Locked.
    pub(crate) fn is_locked(&self) -> bool {
        self.submitter_mode == Some(SubmitterMode::Locked)
    }
}
