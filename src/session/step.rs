//! One step of editing, and how it stands with sources that may have changed since it was made.

use std::slice;

use crate::analysis::diff;
use crate::edit::{self, Edit, EditWording, Refusal};
use crate::model::Model;

/// Edits that are made and undone together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EditStep {
    pub(crate) edits: Vec<Edit>,
    /// For each edit, the value that it replaces, or `None` if no source gave one. In a held step
    /// that is the sources' value as the user last saw it, whatever earlier steps made of it.
    pub(crate) replaced: Vec<Option<Edit>>,
    /// What the edits changed, in words.
    pub(crate) description: String,
}

/// How a step stands with the sources as they are now.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Standing {
    Applied,
    /// The sources have the same values. The step is kept, and is in conflict if they lose them.
    InSources,
    /// The step is parked, because the model refuses it for now.
    Misfit(Refusal),
    /// The step is parked, because somebody else changed the same value. This is their change.
    Conflict(String),
}

impl Standing {
    pub(crate) fn is_parked(&self) -> bool {
        matches!(self, Self::Misfit(_) | Self::Conflict(_))
    }

    pub(crate) fn is_conflict(&self) -> bool {
        matches!(self, Self::Conflict(_))
    }
}

/// A step that has not been saved, whether it is applied or not.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HeldStep {
    pub(crate) step: EditStep,
    pub(crate) standing: Standing,
    /// The saved step that this one takes back, if it came from an undo.
    pub(super) undoes: Option<EditStep>,
}

impl HeldStep {
    /// Why the step is parked, if it is.
    pub(crate) fn parked_because(&self) -> Option<String> {
        match &self.standing {
            Standing::Applied | Standing::InSources => None,
            Standing::Misfit(refusal) => Some(refusal.to_string()),
            Standing::Conflict(theirs) => Some(format!("changed in the sources too: {theirs}")),
        }
    }
}

/// What the user decides about a parked step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Decision {
    /// The step replaces the value that somebody else set.
    KeepMine,
    Discard,
}

/// A step, with the model that it leads to.
pub(super) struct MadeStep {
    pub(super) step: EditStep,
    pub(super) model: Model,
}

impl EditStep {
    /// Makes `edits` in a copy of `model`. Returns `None` if they change nothing.
    pub(super) fn make(model: &Model, edits: &[Edit]) -> Result<Option<MadeStep>, Refusal> {
        let mut edited = model.clone();
        let mut replaced = Vec::new();
        for edit in edits {
            replaced.push(edit::current_value(&edited, edit));
            edit::apply(&mut edited, edit)?;
        }

        let net_edits = diff::edits_between(model, &edited);
        if net_edits.is_empty() {
            return Ok(None);
        }

        let wording = EditWording {
            before: model,
            after: &edited,
        };
        let changes: Vec<_> = net_edits.iter().map(|edit| wording.change(edit)).collect();
        let step = Self {
            edits: edits.to_vec(),
            replaced,
            description: changes.join("; "),
        };
        Ok(Some(MadeStep {
            step,
            model: edited,
        }))
    }

    /// Notes that the user has seen the values which `saved` has.
    pub(super) fn base_on(&mut self, saved: &Model) {
        self.replaced = self
            .edits
            .iter()
            .map(|edit| edit::current_value(saved, edit))
            .collect();
    }

    /// Notes each of this step's values that `saved` has too. If the sources lose it again, somebody
    /// has revoked it, and that is a rival change even if it restores the old value.
    pub(super) fn note_shared_values(&mut self, saved: &Model) {
        for (edit, seen) in self.edits.iter().zip(&mut self.replaced) {
            if edit::current_value(saved, edit).as_ref() == Some(edit) {
                *seen = Some(edit.clone());
            }
        }
    }

    /// Whether `saved` has the value that this step and the `later` ones end with, in each place
    /// that this step sets.
    pub(super) fn ends_as_in(&self, saved: &Model, later: &[HeldStep]) -> bool {
        for edit in &self.edits {
            let Some(theirs) = edit::current_value(saved, edit) else {
                return false;
            };
            let mut last = edit;
            for other in later.iter().flat_map(|held| &held.step.edits) {
                // Two edits are about the same place if they replace the same value.
                if edit::current_value(saved, other).as_ref() == Some(&theirs) {
                    last = other;
                }
            }
            if *last != theirs {
                return false;
            }
        }
        true
    }

    /// Notes a save that turned `before` into `after`, so that it is not taken for a rival change.
    pub(super) fn follow_save(&mut self, before: &Model, after: &Model) {
        for (edit, seen) in self.edits.iter().zip(&mut self.replaced) {
            if *seen == edit::current_value(before, edit) {
                *seen = edit::current_value(after, edit);
            }
        }
    }

    /// The step that takes this one back. There is none if it set a value that was not given,
    /// since no edit unsets one.
    pub(super) fn inverse(&self) -> Option<Self> {
        let edits: Option<Vec<_>> = self.replaced.iter().rev().cloned().collect();
        Some(Self {
            edits: edits?,
            replaced: self.edits.iter().rev().cloned().map(Some).collect(),
            description: format!("take back {}", self.description),
        })
    }

    /// The change that somebody else made to one of this step's values, in words.
    ///
    /// `current` is `saved` with the earlier steps. A value that those set is the user's own.
    pub(super) fn rival_change(&self, saved: &Model, current: &Model) -> Option<String> {
        for (edit, seen) in self.edits.iter().zip(&self.replaced) {
            let Some(theirs) = edit::current_value(saved, edit) else {
                if seen.as_ref() == Some(edit) && edit::current_value(current, edit).is_none() {
                    return Some("they had your value, and now give none".to_owned());
                }
                continue;
            };
            let is_known = self.edits.contains(&theirs)
                || self.replaced.iter().flatten().any(|value| *value == theirs);
            if is_known || edit::current_value(current, edit).as_ref() != Some(&theirs) {
                continue;
            }

            let as_seen = edit::applied(saved, seen.as_slice()).ok();
            let Some(before) = as_seen.filter(|_| seen.is_some()) else {
                return Some(describe_without_old_value(saved, edit, &theirs));
            };
            return Some(
                EditWording {
                    before: &before,
                    after: saved,
                }
                .change(&theirs),
            );
        }
        None
    }
}

/// Words `theirs` against the user's own value, for when the old value cannot be put in a model.
fn describe_without_old_value(saved: &Model, mine: &Edit, theirs: &Edit) -> String {
    let with_mine = edit::applied(saved, slice::from_ref(mine));
    let wording = EditWording {
        before: with_mine.as_ref().unwrap_or(saved),
        after: saved,
    };
    format!("{} (from your value to theirs)", wording.change(theirs))
}
