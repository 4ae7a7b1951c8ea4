//! What an answer can rest on that BMC does not document or that the sources do not give.

use std::fmt;

use super::{Explainer, Explanation, GateName, ONLY_SUBJECT};
use crate::access::{Certainty, ColumnSource, Gate, ListOwner, Operation};
use crate::model::{Field, FieldId, FieldKind, Level, License, Model, Name};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Assumption {
    Precedence,
    SubadministratorData,
    RoleAncestors,
    MappedGroupCaps,
    AncestorCaps,
    ApplicationListIsNoGate,
    NotStoredIsNotGated,
    ContainersOnlyHide,
    RowLevelOnSubmit,
    AnyTrigger,
    SubmitterModeNotGiven,
    StateNotGiven(Name),
    Doubt(String),
}

impl Assumption {
    const RULES: [Self; 10] = [
        Self::Precedence,
        Self::SubadministratorData,
        Self::RoleAncestors,
        Self::MappedGroupCaps,
        Self::AncestorCaps,
        Self::ApplicationListIsNoGate,
        Self::NotStoredIsNotGated,
        Self::ContainersOnlyHide,
        Self::RowLevelOnSubmit,
        Self::AnyTrigger,
    ];

    /// Everything that some answer in `model` may rest on.
    pub(crate) fn in_force(model: &Model) -> Vec<Self> {
        let mode = model
            .settings
            .submitter_mode
            .is_none()
            .then_some(Self::SubmitterModeNotGiven);
        let stateless = model
            .applications
            .iter()
            .filter(|application| application.given_state.is_none());
        let doubts = model
            .forms
            .iter()
            .flat_map(|form| &form.doubts)
            .cloned()
            .map(Self::Doubt);
        let missing = mode
            .into_iter()
            .chain(stateless.map(|app| Self::StateNotGiven(app.name.clone())));
        missing.chain(doubts).chain(Self::RULES).collect()
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Precedence => {
                "In a computed group, NOT binds tighter than AND, and AND tighter than OR."
            }
            Self::SubadministratorData => {
                "A subadministrator has an administrator's access to the form's data."
            }
            Self::RoleAncestors => {
                "The ancestors of a mapped group hold its role, with or without static inheritance."
            }
            Self::MappedGroupCaps => "The maximum of a mapped group caps what its role delivers.",
            Self::AncestorCaps => "The maximum of an ancestor group caps what it inherits.",
            Self::ApplicationListIsNoGate => {
                "An application's own permission list does not protect its forms' data."
            }
            Self::NotStoredIsNotGated => {
                "Request ID and licences do not gate fields that are not stored."
            }
            Self::ContainersOnlyHide => {
                "A container hides a field on the screen only: an API client can still read it."
            }
            Self::RowLevelOnSubmit => {
                "A row-level grant may count on a new request, but is never relied on."
            }
            Self::AnyTrigger => {
                "A link that is attached to several fields runs if the user sees any one of them."
            }
            Self::SubmitterModeNotGiven => {
                "No source gives the Submitter Mode, so it is taken to be Changeable."
            }
            Self::StateNotGiven(name) => {
                return write!(
                    f,
                    "No source gives the state of {name}, so it is taken to be Production."
                );
            }
            Self::Doubt(doubt) => return write!(f, "May be wrong: {doubt}."),
        })
    }
}

impl<'a> Explainer<'_, 'a> {
    /// The assumptions that only show once all of a field's gates are known.
    pub(super) fn assumed_for_field(
        self,
        field: &'a Field,
        explanation: &Explanation,
    ) -> Vec<Assumption> {
        let up_to = explanation.answer.up_to;
        let apart_from = |gate: GateName| {
            let others = explanation.checks.iter().filter(|check| check.gate != gate);
            others
                .map(|check| check.allowed().up_to)
                .min()
                .unwrap_or(Level::Change)
        };
        let is_existing = self.access.operation == Operation::Existing;
        let is_stored = self.form().stores(field);

        let hidden_only =
            is_stored && up_to == Level::None && apart_from(GateName::Container) > Level::None;
        let reader_may_submit = self.subject().license() == License::Read
            && self.form().field(FieldId::SUBMITTER).is_some();
        let mode_matters = is_existing
            && is_stored
            && apart_from(GateName::License) == Level::Change
            && (field.id == FieldId::SUBMITTER || reader_may_submit);
        let candidates = [
            (hidden_only, Assumption::ContainersOnlyHide),
            (
                !is_stored && self.gains_by_not_being_stored(up_to),
                Assumption::NotStoredIsNotGated,
            ),
            (
                mode_matters && self.model().settings.submitter_mode.is_none(),
                Assumption::SubmitterModeNotGiven,
            ),
            (
                up_to > Level::None && self.is_outside_application_list(),
                Assumption::ApplicationListIsNoGate,
            ),
        ];
        let mut assumed: Vec<_> = candidates
            .into_iter()
            .filter_map(|(applies, it)| applies.then_some(it))
            .collect();
        if let (FieldKind::Column, ColumnSource::Form(source, _)) = (
            field.kind,
            ColumnSource::of(self.model(), self.form(), field),
        ) {
            assumed.extend(source.doubts.iter().cloned().map(Assumption::Doubt));
        }
        assumed
    }

    fn gains_by_not_being_stored(self, up_to: Level) -> bool {
        let stored = self
            .form()
            .fields()
            .iter()
            .find(|field| self.form().stores(field));
        let if_stored = stored.map(|field| {
            self.access
                .lowest(&[Gate::RequestId(field), Gate::License(field)])
        });
        let lacks_license = up_to == Level::Change && !self.subject().license().can_write();
        lacks_license || if_stored.is_some_and(|allowed| allowed.of(ONLY_SUBJECT).access < up_to)
    }

    fn is_outside_application_list(self) -> bool {
        let application = self.model().application(self.form().application.as_ref());
        application
            .filter(|application| !application.permissions.is_empty())
            .is_some_and(|application| {
                let listed = self.access.scope.holding(
                    application.permissions.grantees(),
                    ListOwner::application(application),
                );
                listed.or(&self.access.admins).of(ONLY_SUBJECT) == Certainty::Never
            })
    }
}
