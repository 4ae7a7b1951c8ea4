//! One object on which somebody's access is not the same in two models.

use super::aspect::Aspect;
use super::gain_or_loss::{GainOrLoss, Lead, kinds_of_gain, kinds_of_loss};
use crate::access::{Answers, Operation, Perspective, SubjectSet};
use crate::model::{FieldId, Name};

/// A field, form, link or guide, in one aspect.
#[derive(Clone, Copy)]
pub(crate) struct ComparedObject<'a> {
    pub(crate) aspect: Aspect,
    pub(super) perspective: Perspective,
    /// Its name in the new model, unless it was removed.
    pub(crate) name: &'a Name,
    pub(crate) field: Option<FieldId>,
    /// The view, if this is about one other than the default.
    pub(crate) view: Option<&'a Name>,
}

impl ComparedObject<'_> {
    /// The words after the object that say where its change holds.
    pub(super) fn place(&self) -> String {
        match self.view {
            Some(view) => format!(" on the view {view}"),
            None => self.aspect.place().to_owned(),
        }
    }
}

pub(super) struct AccessChange<'a> {
    pub(super) object: ComparedObject<'a>,
    pub(super) old: Answers,
    pub(super) new: Answers,
    pub(super) gain: Lead,
    pub(super) loss: Lead,
}

impl AccessChange<'_> {
    /// Each kind of gain or loss that somebody has, with those who have it.
    pub(super) fn kinds(&self) -> Vec<(GainOrLoss, SubjectSet)> {
        let mut kinds = kinds_of_gain(&self.gain, self.object.aspect);
        kinds.extend(kinds_of_loss(
            &self.loss,
            &self.new,
            self.object.aspect,
            self.object.perspective,
        ));
        kinds
    }

    /// The same, without what the changed cells in the grid of `operation` show.
    pub(super) fn kinds_beyond_cells(&self, operation: Operation) -> Vec<(GainOrLoss, SubjectSet)> {
        if self.object.aspect != Aspect::of_cells(operation) {
            return self.kinds();
        }
        let mut kinds = Vec::new();
        for (kind, subjects) in self.kinds() {
            let lead = if kind.is_gain() {
                &self.gain
            } else {
                &self.loss
            };
            let subjects = subjects.without(&lead.in_cell());
            if !subjects.is_empty() {
                kinds.push((kind, subjects));
            }
        }
        kinds
    }

    /// The subjects whose cell changed, in either direction.
    pub(super) fn changed_cells(&self) -> SubjectSet {
        self.gain.in_cell().or(&self.loss.in_cell())
    }

    /// The subjects who gain or lose in any way, or may.
    pub(super) fn changed_subjects(&self) -> SubjectSet {
        self.gain.all().or(&self.loss.all())
    }

    /// Leaves out what `reported` says already, so that one gain is not reported once for each view.
    pub(super) fn without_reported(mut self, reported: &Self) -> Self {
        self.gain = self.gain.without(&reported.gain);
        self.loss = self.loss.without(&reported.loss);
        self
    }
}
