//! The unsaved edits on top of the saved model, with undo and redo.
//!
//! A change in the sources never removes a step. It only changes the step's [`Standing`].

use std::sync::Arc;

use super::step::{Decision, EditStep, HeldStep, MadeStep, Standing};
use crate::edit::{Edit, Refusal};
use crate::model::Model;

/// A model as its sources have it, and the steps that lead from there to the edited model.
#[derive(Clone, Debug)]
pub(crate) struct EditHistory {
    saved: Arc<Model>,
    current: Arc<Model>,
    /// Every step that has not been saved, oldest first.
    held: Vec<HeldStep>,
    /// Those of the held steps that are applied, as they change the present sources.
    applied: Vec<EditStep>,
    /// The steps that have been saved, oldest first. Undoing one makes an unsaved step.
    written: Vec<EditStep>,
    /// The steps that can be redone. The next one is last.
    undone: Vec<EditStep>,
}

impl EditHistory {
    pub(crate) fn new(saved: Arc<Model>) -> Self {
        Self {
            current: saved.clone(),
            saved,
            held: Vec::new(),
            applied: Vec::new(),
            written: Vec::new(),
            undone: Vec::new(),
        }
    }

    /// The model without the edits.
    pub(crate) fn saved(&self) -> &Arc<Model> {
        &self.saved
    }

    /// The model with the edits that are applied.
    pub(crate) fn current(&self) -> &Arc<Model> {
        &self.current
    }

    /// The unsaved steps that are applied, oldest first.
    pub(crate) fn steps(&self) -> &[EditStep] {
        &self.applied
    }

    /// The steps that the sources lack, applied or parked, oldest first.
    pub(crate) fn pending(&self) -> impl Iterator<Item = &HeldStep> {
        self.held
            .iter()
            .filter(|held| held.standing != Standing::InSources)
    }

    pub(crate) fn parked(&self) -> impl Iterator<Item = &HeldStep> {
        self.held.iter().filter(|held| held.standing.is_parked())
    }

    /// Whether a step waits for the user to choose between it and somebody else's change.
    pub(crate) fn has_conflict(&self) -> bool {
        self.held.iter().any(|held| held.standing.is_conflict())
    }

    pub(crate) fn can_undo(&self) -> bool {
        self.pending().any(|held| held.undoes.is_none()) || !self.written.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// Makes `edits` as one step. If one of them is refused, none is made.
    pub(super) fn edit(&mut self, edits: &[Edit]) -> Result<EditStep, Refusal> {
        let Some(made) = EditStep::make(&self.current, edits)? else {
            return Err(Refusal("that is how it is already".to_owned()));
        };

        let mut step = made.step.clone();
        step.base_on(&self.saved);
        self.held.push(HeldStep {
            step: step.clone(),
            standing: Standing::Applied,
            undoes: None,
        });
        self.apply(made);
        self.forget_undone();
        Ok(step)
    }

    /// Takes back the last step, if there is one, and returns it.
    pub(super) fn undo(&mut self) -> Result<Option<EditStep>, Refusal> {
        let last = self
            .held
            .iter()
            .rposition(|held| held.undoes.is_none() && held.standing != Standing::InSources);
        let Some(position) = last else {
            return self.undo_written();
        };

        let step = self.held.remove(position).step;
        self.replay();
        self.undone.push(step.clone());
        Ok(Some(step))
    }

    /// Makes the last undone step again, if there is one, and returns it.
    ///
    /// The sources may have changed since the undo. A step that they refuse stays next in line.
    pub(super) fn redo(&mut self) -> Result<Option<EditStep>, Refusal> {
        let Some(step) = self.undone.last().cloned() else {
            return Ok(None);
        };

        let undoing = self
            .held
            .iter()
            .rposition(|held| held.undoes.as_ref() == Some(&step));
        if let Some(position) = undoing {
            self.held.remove(position);
            self.written.push(step.clone());
            self.replay();
        } else {
            EditStep::make(&self.current, &step.edits)?;
            self.hold(step.clone(), None);
        }
        self.undone.pop();
        Ok(Some(step))
    }

    /// Makes `saved` the saved model, and puts the unsaved steps back on top of it.
    pub(super) fn rebase(&mut self, saved: Arc<Model>) {
        self.saved = saved;
        self.replay();
    }

    /// Adds steps that were made in an earlier sitting.
    pub(super) fn adopt(&mut self, steps: Vec<EditStep>) {
        for step in steps {
            self.hold(step, None);
        }
        self.forget_undone();
    }

    /// Carries out a decision. Returns `false` if the step no longer stands as the user saw it.
    pub(super) fn decide(&mut self, parked: &HeldStep, decision: Decision) -> bool {
        let Some(position) = self.held.iter().position(|held| held == parked) else {
            return false;
        };

        match decision {
            Decision::Discard => {
                self.held.remove(position);
            }
            Decision::KeepMine => self.held[position].step.base_on(&self.saved),
        }
        self.replay();
        true
    }

    /// Lets go of the steps that a save put into the sources. `as_saved` is this history as the
    /// save saw it, so parked steps stay, and so do those that were made while it ran.
    ///
    /// A rebase must follow.
    pub(super) fn forget_saved(&mut self, as_saved: &Self) {
        let mut applied = as_saved.applied.iter();
        for saved in &as_saved.held {
            if saved.standing.is_parked() {
                continue;
            }
            let mut candidates = self.held.iter();
            if let Some(position) = candidates.position(|held| held.step.edits == saved.step.edits)
            {
                self.held.remove(position);
            }

            if saved.standing == Standing::Applied
                && let Some(step) = applied.next()
                && saved.undoes.is_none()
            {
                self.written.push(step.clone());
            }
        }

        let held = self.held.iter_mut().map(|held| &mut held.step);
        for step in held.chain(&mut self.undone) {
            step.follow_save(&as_saved.saved, &as_saved.current);
        }
    }

    /// Gives up redoing. Only a redo removes a step that takes back a saved one, so each of those
    /// becomes an ordinary step, which an undo removes.
    fn forget_undone(&mut self) {
        self.undone.clear();
        for held in &mut self.held {
            held.undoes = None;
        }
    }

    /// Takes back the last saved step by an unsaved one. The file changes only with the next save.
    fn undo_written(&mut self) -> Result<Option<EditStep>, Refusal> {
        let Some(step) = self.written.pop() else {
            return Ok(None);
        };
        let Some(inverse) = step.inverse() else {
            return Err(Refusal(format!(
                "a saved value cannot become \"not given\" again, so undo passes over {}",
                step.description
            )));
        };

        self.hold(inverse, Some(step.clone()));
        self.undone.push(step.clone());
        Ok(Some(step))
    }

    /// Works out afresh how each held step stands.
    fn replay(&mut self) {
        self.current = self.saved.clone();
        self.applied.clear();
        let steps = std::mem::take(&mut self.held);
        for (position, mut held) in steps.iter().cloned().enumerate() {
            if self.is_overtaken(&held, &steps[position + 1..]) {
                held.step.base_on(&self.saved);
                held.standing = Standing::InSources;
                self.held.push(held);
            } else {
                self.hold(held.step, held.undoes);
            }
        }
    }

    /// Whether the sources have gone straight to where `held` and the `later` steps lead. Then its
    /// own value was only on the way there, and the user has nothing to decide.
    fn is_overtaken(&self, held: &HeldStep, later: &[HeldStep]) -> bool {
        let has_met_a_change = held.standing == Standing::InSources
            || held.step.rival_change(&self.saved, &self.current).is_some();
        has_met_a_change
            && held.step.ends_as_in(&self.saved, later)
            && held.step.ends_as_in(&self.current, later)
    }

    /// Adds a step that may have been made on another model, and applies it if it fits this one.
    fn hold(&mut self, mut step: EditStep, undoes: Option<EditStep>) {
        step.note_shared_values(&self.saved);
        let standing = match EditStep::make(&self.current, &step.edits) {
            Err(refusal) => Standing::Misfit(refusal),
            Ok(None) => Standing::InSources,
            Ok(Some(made)) => match step.rival_change(&self.saved, &self.current) {
                Some(theirs) => Standing::Conflict(theirs),
                None => {
                    step.description.clone_from(&made.step.description);
                    self.apply(made);
                    Standing::Applied
                }
            },
        };
        self.held.push(HeldStep {
            step,
            standing,
            undoes,
        });
    }

    fn apply(&mut self, made: MadeStep) {
        self.applied.push(made.step);
        self.current = Arc::new(made.model);
    }
}
