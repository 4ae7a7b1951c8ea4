//! Passing a gate as an administrator or subadministrator.

use super::assumption::Assumption;
use super::wording::GateWording;
use crate::access::context::{Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::sets::Certainty;
use crate::model::{License, Name};

/// Whether a subject passes the gates that admins pass, on one form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AdminStanding<'a> {
    Administrator,
    Subadministrator {
        form: &'a Name,
    },
    /// Whether they are on the subadministrator list depends on the request, or is unknown.
    PerhapsSubadministrator,
    /// They are listed as one or the other, and it is not known whether a Bundled licence will do.
    PerhapsWithBundledLicense,
    NoAdmin,
}

impl<'a> AdminStanding<'a> {
    pub(crate) fn of(context: &SubjectContext<'a>) -> Self {
        if context.is_administrator() {
            return Self::Administrator;
        }
        match context.form_context().admins.of(ONLY_SUBJECT) {
            Certainty::Always => Self::Subadministrator {
                form: &context.form().name,
            },
            Certainty::Unknown if context.subject().license() == License::Bundled => {
                Self::PerhapsWithBundledLicense
            }
            Certainty::OnSomeRequests | Certainty::Unknown => Self::PerhapsSubadministrator,
            Certainty::Never => Self::NoAdmin,
        }
    }

    /// The wording of a gate that admins pass. `ordinary` is what it says to anybody else.
    pub(crate) fn wording(self, names: Names, mut ordinary: GateWording) -> GateWording {
        let who = names.who();
        match self {
            Self::Administrator => {
                GateWording::new("administrator").with_cause(format!("{who} is an administrator"))
            }
            Self::Subadministrator { form } => GateWording::new("subadministrator")
                .with_cause(format!("{who} is a subadministrator of {form}"))
                .assuming(Assumption::SubadministratorData),
            Self::PerhapsSubadministrator => {
                let perhaps = format!("; {who} may pass as a subadministrator");
                ordinary.detail += &perhaps;
                ordinary.cause += &perhaps;
                // The conditions no longer cover every request on which the subject passes.
                ordinary.conditions.clear();
                ordinary.assuming(Assumption::SubadministratorData)
            }
            Self::PerhapsWithBundledLicense => {
                let perhaps = format!(
                    "; {who} passes as an admin if a Bundled licence counts as Fixed, which is not known"
                );
                ordinary.detail += &perhaps;
                ordinary.cause += &perhaps;
                ordinary.conditions.clear();
                ordinary
            }
            Self::NoAdmin => ordinary,
        }
    }
}
