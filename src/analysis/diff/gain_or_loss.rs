//! The ways in which a subject's access to something can change.

use std::mem;

use super::aspect::Aspect;
use crate::access::{Answers, Perspective, SubjectSet};
use crate::support::text;
use crate::support::word::words;

words! {
    /// What happened to a subject's access to one object.
    ///
    /// A subject has at most one kind of gain and one kind of loss on it: the first that applies.
    GainOrLoss, "kind of change" {
        GainsChange = "gains-change" "gained",
        /// For a matter of yes or no, this is a yes on every request.
        GainsView = "gains" "gained",
        GainsOnSomeRequests = "gains-on-some-requests" "gained",
        /// The cell reads the same, but holds on requests that it did not hold on before.
        GainsMoreRequests = "gains-on-more-requests" "gained",
        /// The gain rests on something that is not loaded.
        MayGain = "may-gain" "may have gained",
        LosesAll = "loses" "lost",
        LosesChange = "loses-change" "lost",
        LosesOnSomeRequests = "loses-on-some-requests" "lost",
        /// The loss rests on something that is not loaded.
        MayLose = "may-lose" "may have lost",
    }
}

impl GainOrLoss {
    pub(crate) fn is_gain(self) -> bool {
        matches!(
            self,
            Self::GainsChange
                | Self::GainsView
                | Self::GainsOnSomeRequests
                | Self::GainsMoreRequests
                | Self::MayGain
        )
    }

    pub(crate) fn is_unknown(self) -> bool {
        matches!(self, Self::MayGain | Self::MayLose)
    }

    /// For example `alice and omar gain Change on Status`. `count` is the number of `subjects`, and
    /// `place` says where this holds.
    pub(super) fn sentence(
        self,
        aspect: Aspect,
        perspective: Perspective,
        subjects: &str,
        count: usize,
        objects: &str,
        place: &str,
    ) -> String {
        if perspective == Perspective::Screen
            && let Some(words) = self.uncertain_on_screen(aspect, &format!("{objects}{place}"))
        {
            return format!("{subjects} {words}");
        }

        let words = match aspect.verb() {
            Some(verb) => self.of_yes_or_no(&format!("{verb} {objects}{place}")),
            None => self.of_levels(count, &format!("{objects}{place}")),
        };
        format!("{subjects} {words}")
    }

    /// On the screen, what does not always hold can rest on an undecided condition, or on something
    /// that the user must do first. This is `None` for the kinds that are certain.
    fn uncertain_on_screen(self, aspect: Aspect, objects: &str) -> Option<String> {
        let cases = match self {
            Self::GainsChange | Self::GainsView | Self::LosesAll | Self::LosesChange => {
                return None;
            }
            Self::GainsOnSomeRequests | Self::LosesOnSomeRequests => "in some cases",
            Self::GainsMoreRequests | Self::MayGain | Self::MayLose => NOT_JUDGED,
        };
        Some(match aspect.verb() {
            Some(verb) if self.is_gain() => format!("may now be able to {verb} {objects} {cases}"),
            Some(verb) => format!("may no longer be able to {verb} {objects} {cases}"),
            None if self.is_gain() => format!("may gain access to {objects} {cases}"),
            None => format!("may lose access to {objects} {cases}"),
        })
    }

    fn of_levels(self, count: usize, fields: &str) -> String {
        let gain = text::agree(count, "gains", "gain");
        let lose = text::agree(count, "loses", "lose");
        match self {
            Self::GainsChange => format!("{gain} Change on {fields}"),
            Self::GainsView => format!("{gain} View on {fields}"),
            Self::GainsOnSomeRequests => format!("{gain} access, on some requests, to {fields}"),
            Self::GainsMoreRequests => format!("{gain} access, on more requests, to {fields}"),
            Self::MayGain => format!("may gain access to {fields} {UNKNOWN}"),
            Self::LosesAll => format!("{lose} all access to {fields}"),
            Self::LosesChange => format!("{lose} Change on {fields}"),
            Self::LosesOnSomeRequests => format!("{lose} access, on some requests, to {fields}"),
            Self::MayLose => format!("may lose access to {fields} {UNKNOWN}"),
        }
    }

    fn of_yes_or_no(self, deed: &str) -> String {
        match self {
            Self::GainsChange | Self::GainsView => format!("can now {deed}"),
            Self::GainsOnSomeRequests => format!("can now {deed}, for some requests"),
            Self::GainsMoreRequests => format!("can now {deed}, for more requests"),
            Self::MayGain => format!("may now be able to {deed} {UNKNOWN}"),
            Self::LosesAll | Self::LosesChange => format!("can no longer {deed}"),
            Self::LosesOnSomeRequests => format!("can no longer {deed}, for some requests"),
            Self::MayLose => format!("may no longer be able to {deed} {UNKNOWN}"),
        }
    }
}

const UNKNOWN: &str = "(it rests on what is not loaded)";
const NOT_JUDGED: &str = "in some cases (not judged: it rests on what cannot be decided)";

/// The subjects who reach one level in one model where they do not in another, by how surely.
#[derive(Clone, Default)]
pub(super) struct LevelLead {
    /// They have it on every request, and on the other side they do not.
    pub(super) always: SubjectSet,
    /// They have it on some request, and on the other side on none.
    pub(super) on_some: SubjectSet,
    /// They may have it, and on the other side they surely do not.
    pub(super) possibly: SubjectSet,
    /// They have it on some request on which the other side does not give it.
    pub(super) on_more: SubjectSet,
    /// The same, if what is not loaded turns out to allow it.
    pub(super) possibly_on_more: SubjectSet,
}

impl LevelLead {
    /// Those whose cell shows the lead.
    fn in_cell(&self) -> SubjectSet {
        SubjectSet::union([&self.always, &self.on_some, &self.possibly])
    }

    fn all(&self) -> SubjectSet {
        self.in_cell().or(&self.on_more).or(&self.possibly_on_more)
    }

    /// Leaves out the subjects whom `reported` has with a lead that is at least as sure.
    fn without(self, reported: &Self) -> Self {
        let surely_reported =
            SubjectSet::union([&reported.always, &reported.on_some, &reported.on_more]);
        Self {
            always: self.always.without(&reported.always),
            on_some: self.on_some.without(&surely_reported),
            possibly: self.possibly.without(&reported.all()),
            on_more: self.on_more.without(&surely_reported),
            possibly_on_more: self.possibly_on_more.without(&reported.all()),
        }
    }
}

/// Where one model gives more than another. With the new model ahead that is a gain, and with the
/// old one ahead a loss.
#[derive(Clone, Default)]
pub(super) struct Lead {
    pub(super) view: LevelLead,
    pub(super) change: LevelLead,
}

impl Lead {
    /// A lead that `subjects` may have on further requests, in a matter of yes or no.
    pub(super) fn perhaps(subjects: SubjectSet) -> Self {
        let mut lead = Self::default();
        lead.view.possibly_on_more = subjects;
        lead
    }

    /// The screen may hide a field on just those requests that the permissions have added.
    pub(super) fn doubt_further_requests(&mut self) {
        for level in [&mut self.view, &mut self.change] {
            level.possibly_on_more.add(&mem::take(&mut level.on_more));
        }
    }

    pub(super) fn without(self, reported: &Self) -> Self {
        Self {
            view: self.view.without(&reported.view),
            change: self.change.without(&reported.change),
        }
    }

    /// The subjects whose cell shows the lead.
    pub(super) fn in_cell(&self) -> SubjectSet {
        self.view.in_cell().or(&self.change.in_cell())
    }

    pub(super) fn all(&self) -> SubjectSet {
        self.view.all().or(&self.change.all())
    }
}

/// Sorts subjects into kinds, so that each is in the first kind that is offered for them.
#[derive(Default)]
struct KindSorter {
    sorted: SubjectSet,
    kinds: Vec<(GainOrLoss, SubjectSet)>,
}

impl KindSorter {
    fn offer(&mut self, kind: GainOrLoss, subjects: SubjectSet) {
        let subjects = subjects.without(&self.sorted);
        if !subjects.is_empty() {
            self.sorted.add(&subjects);
            self.kinds.push((kind, subjects));
        }
    }
}

/// Each kind of gain that somebody has, with those who have it.
pub(super) fn kinds_of_gain(gain: &Lead, aspect: Aspect) -> Vec<(GainOrLoss, SubjectSet)> {
    let Lead { view, change } = gain;
    let mut sorter = KindSorter::default();
    if aspect.verb().is_none() {
        sorter.offer(GainOrLoss::GainsChange, change.always.clone());
    }
    sorter.offer(GainOrLoss::GainsView, view.always.clone());
    sorter.offer(
        GainOrLoss::GainsOnSomeRequests,
        view.on_some.clone().or(&change.on_some),
    );
    sorter.offer(
        GainOrLoss::GainsMoreRequests,
        view.on_more.clone().or(&change.on_more),
    );
    sorter.offer(GainOrLoss::MayGain, gain.all());
    sorter.kinds
}

/// Each kind of loss that somebody has, with those who have it. `new` are the answers afterwards.
pub(super) fn kinds_of_loss(
    loss: &Lead,
    new: &Answers,
    aspect: Aspect,
    perspective: Perspective,
) -> Vec<(GainOrLoss, SubjectSet)> {
    let Lead { view, change } = loss;
    let mut sorter = KindSorter::default();
    sorter.offer(
        GainOrLoss::LosesAll,
        view.always.clone().and(&view.possibly),
    );

    // What has only become unknown may not be lost at all.
    let view_unknown = new.view.unknown();
    let change_unknown = new.change.unknown();
    let loses_change = change.always.clone().without(&change_unknown);
    let loses_view =
        SubjectSet::union([&view.always, &view.on_some, &view.on_more]).without(&view_unknown);
    let mut loses_some_change = change
        .on_some
        .clone()
        .or(&change.on_more)
        .without(&change_unknown);

    if aspect.verb().is_none() {
        // On the screen, a Change that has become undecided may never be missed.
        let undecided = match perspective {
            Perspective::Screen => loses_change.clone().and(&new.change.possibly),
            Perspective::Permissions | Perspective::Api => SubjectSet::Nobody,
        };
        sorter.offer(GainOrLoss::LosesChange, loses_change.without(&undecided));
        loses_some_change.add(&undecided);
    }
    sorter.offer(
        GainOrLoss::LosesOnSomeRequests,
        loses_view.or(&loses_some_change),
    );
    sorter.offer(GainOrLoss::MayLose, loss.all());
    sorter.kinds
}
