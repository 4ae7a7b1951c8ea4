//! Changing a stored field takes a Fixed, Floating or Bundled licence.
//!
//! There is one exception. Where Submitter Mode is Locked, a user with a Read licence can change
//! the requests that they submitted. Fields that are not stored need no licence (assumed).

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::{GateWording, RequestCondition};
use crate::access::sets::{Answers, Certainty, SubjectBounds};
use crate::edit::Edit;
use crate::model::{ErrorNumber, Field, FieldId, GroupId, Level, License, Name};
use crate::support::word::Word;

pub(crate) const NAME: GateName = GateName {
    key: "license",
    label: "Licence",
};

pub(crate) struct LicenseGate<'a> {
    pub(crate) field: &'a Field,
}

impl<'a> Gate<'a> for LicenseGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        if !context.form().stores(self.field) {
            return None;
        }
        let population = context.population();
        let mut change = SubjectBounds::surely(&population.with_write_license);
        if context.model().settings.is_locked() {
            let readers = SubjectBounds::surely(&population.with_read_license);
            let submitters = context.membership.members(GroupId::SUBMITTER);
            change = change.or(&readers.and(&submitters));
        }
        let view = SubjectBounds::EVERYBODY;
        Some(context.admins_pass(Answers { view, change }))
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        context.subject().license().label().into()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        LicenseReason::find(context, self.field).wording(context.names())
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::View => &[ErrorNumber(8932)],
            Level::None | Level::Change => &[],
        }
    }

    /// Offers Floating, since Fixed would also make an administrator of a user who is listed as one.
    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        let Some(user) = context.subject().user() else {
            return Vec::new();
        };
        vec![Edit::License {
            login: user.login.clone(),
            license: License::Floating,
        }]
    }
}

/// Whether Locked mode would let the subject change requests that their licence otherwise does not.
pub(crate) fn depends_on_submitter_mode(context: &SubjectContext) -> bool {
    let has_submitter = context.form().field(FieldId::SUBMITTER).is_some();
    context.subject().license() == License::Read && has_submitter
}

enum LicenseReason {
    NotStored,
    Fixed,
    Floating,
    Bundled,
    ViewOnly(License),
    /// A Read licence in Locked mode, on a request that the subject submitted.
    OwnRequest,
    /// A Read licence in Locked mode, with no request chosen.
    OwnRequestsOnly(RequestCondition),
}

impl LicenseReason {
    fn find(context: &SubjectContext, field: &Field) -> Self {
        if !context.form().stores(field) {
            return Self::NotStored;
        }
        match context.subject().license() {
            License::Fixed => Self::Fixed,
            License::Floating => Self::Floating,
            License::Bundled => Self::Bundled,
            License::Read if context.model().settings.is_locked() => {
                Self::for_reader_in_locked_mode(context)
            }
            license @ (License::Read | License::RestrictedRead) => Self::ViewOnly(license),
        }
    }

    fn for_reader_in_locked_mode(context: &SubjectContext) -> Self {
        let submitters = context.membership().members(GroupId::SUBMITTER);
        let condition = RequestCondition::new(context.form(), GroupId::SUBMITTER, Level::Change);
        match (submitters.of(ONLY_SUBJECT), condition) {
            (Certainty::Always, _) => Self::OwnRequest,
            (Certainty::OnSomeRequests, Some(condition)) => Self::OwnRequestsOnly(condition),
            _ => Self::ViewOnly(License::Read),
        }
    }

    fn wording(self, names: Names) -> GateWording {
        match self {
            Self::NotStored => GateWording::new("not a stored field"),
            Self::Fixed => GateWording::new("Fixed"),
            Self::Floating => GateWording::new("Floating: a token must be free"),
            Self::Bundled => GateWording::new("Bundled, which writes as Floating does"),
            Self::ViewOnly(license) => GateWording::new(format!("{license}: view only"))
                .with_cause(format!("a {license} licence allows viewing only")),
            Self::OwnRequest => {
                GateWording::new("Read, but the submitter may write in Locked mode")
            }
            Self::OwnRequestsOnly(condition) => {
                let requests = condition.words(names);
                let mut wording =
                    GateWording::new(format!("Read: view, and in Locked mode change {requests}"))
                        .with_cause(format!("a Read licence allows changes only {requests}"));
                wording.conditions.push(condition);
                wording
            }
        }
    }
}
