//! The ways in which a subject's access to a field can change.

use super::fields::FieldChange;
use crate::access::SubjectSet;
use crate::support::text;

/// What happened to a subject's access to a field.
///
/// A subject has at most one kind of gain and one kind of loss on a field: the first that applies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GainOrLoss {
    GainsChange,
    GainsView,
    GainsOnSomeRequests,
    LosesAll,
    LosesChange,
    LosesOnSomeRequests,
}

/// An array with a value for each of [`GainOrLoss::ALL`].
pub(super) type PerGainOrLoss<T> = [T; GainOrLoss::ALL.len()];

impl GainOrLoss {
    pub(super) const ALL: [Self; 6] = [
        Self::GainsChange,
        Self::GainsView,
        Self::GainsOnSomeRequests,
        Self::LosesAll,
        Self::LosesChange,
        Self::LosesOnSomeRequests,
    ];

    /// The position in a [`PerGainOrLoss`].
    pub(super) fn index(self) -> usize {
        self as usize
    }

    pub(super) fn is_gain(self) -> bool {
        matches!(
            self,
            Self::GainsChange | Self::GainsView | Self::GainsOnSomeRequests
        )
    }

    /// The words between the subjects and the fields of a sentence, such as `gain Change on`.
    pub(super) fn phrase(self, subject_count: usize) -> String {
        let verb = if self.is_gain() {
            text::agree(subject_count, "gains", "gain")
        } else {
            text::agree(subject_count, "loses", "lose")
        };
        let access = match self {
            Self::GainsChange | Self::LosesChange => "Change on",
            Self::GainsView => "View on",
            Self::LosesAll => "all access to",
            Self::GainsOnSomeRequests | Self::LosesOnSomeRequests => "access, on some requests, to",
        };
        format!("{verb} {access}")
    }
}

/// The subjects whose access to one field changed, sorted by how.
pub(super) struct GainsAndLosses {
    /// Those who gain in any way.
    pub(super) gainers: SubjectSet,
    /// Those who lose in any way.
    pub(super) losers: SubjectSet,
    by_kind: PerGainOrLoss<SubjectSet>,
}

impl GainsAndLosses {
    pub(super) fn of(change: &FieldChange) -> Self {
        let gained = change.new.above(&change.old);
        let gainers = SubjectSet::union(&gained);
        let [gains_view_always, gains_change, _, _] = gained;
        let gains_on_some = gainers
            .clone()
            .without(&gains_change)
            .without(&gains_view_always);
        let gains_view = gains_view_always.without(&gains_change);

        let lost = change.old.above(&change.new);
        let losers = SubjectSet::union(&lost);
        let [loses_view_always, loses_change_always, loses_view_at_all, _] = lost;
        let loses_all = loses_view_always.and(&loses_view_at_all);
        let loses_on_some = losers
            .clone()
            .without(&loses_all)
            .without(&loses_change_always);
        let loses_change = loses_change_always.without(&loses_all);

        Self {
            gainers,
            losers,
            by_kind: [
                gains_change,
                gains_view,
                gains_on_some,
                loses_all,
                loses_change,
                loses_on_some,
            ],
        }
    }

    /// Each kind of gain or loss that somebody has, with those who have it.
    pub(super) fn kinds(&self) -> impl Iterator<Item = (GainOrLoss, &SubjectSet)> {
        let kinds = GainOrLoss::ALL.into_iter().zip(&self.by_kind);
        kinds.filter(|(_, subjects)| !subjects.is_empty())
    }
}
