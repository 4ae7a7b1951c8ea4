//! The assumptions that show only once all of a field's gates are known.

use super::{Assumption, Explainer, Explanation, GateName, ONLY_SUBJECT};
use crate::access::{Certainty, ColumnSource, Gate, ListOwner, Operation};
use crate::model::{Field, FieldId, FieldKind, Level, License};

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
        let is_existing = self.access.context.operation == Operation::Existing;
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
                let listed = self.access.context.membership.holding(
                    application.permissions.grantees(),
                    ListOwner::application(application),
                );
                listed.or(&self.access.context.admins).of(ONLY_SUBJECT) == Certainty::Never
            })
    }
}
