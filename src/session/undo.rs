//! The unsaved edits on top of the saved model, with undo and redo.

use std::sync::Arc;

use super::conflict::Conflict;
use crate::analysis::diff;
use crate::edit::{self, Edit, EditWording, Refusal};
use crate::model::Model;

/// Edits that are made and undone together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EditStep {
    pub(crate) edits: Vec<Edit>,
    /// What the edits changed, in words.
    pub(crate) description: String,
}

/// A model as its sources have it, and the steps that lead from there to the edited model.
#[derive(Clone, Debug)]
pub(crate) struct EditHistory {
    saved: Arc<Model>,
    current: Arc<Model>,
    steps: Vec<EditStep>,
    /// The steps that can be redone. The next one is last.
    undone: Vec<EditStep>,
}

impl EditHistory {
    pub(crate) fn new(saved: Arc<Model>) -> Self {
        Self {
            current: saved.clone(),
            saved,
            steps: Vec::new(),
            undone: Vec::new(),
        }
    }

    /// The model without the edits.
    pub(crate) fn saved(&self) -> &Arc<Model> {
        &self.saved
    }

    /// The model with the edits.
    pub(crate) fn current(&self) -> &Arc<Model> {
        &self.current
    }

    /// The unsaved steps, oldest first.
    pub(crate) fn steps(&self) -> &[EditStep] {
        &self.steps
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// Makes `edits` as one step. If one of them is refused, none is made.
    pub(crate) fn edit(&mut self, edits: Vec<Edit>) -> Result<EditStep, Refusal> {
        let Some(step) = self.push(edits)? else {
            return Err(Refusal("that is how it is already".to_owned()));
        };
        self.undone.clear();
        Ok(step)
    }

    /// Takes back the last step, if there is one, and returns it.
    pub(crate) fn undo(&mut self) -> Option<EditStep> {
        let step = self.steps.pop()?;

        let mut remaining = Vec::new();
        for earlier in &self.steps {
            remaining.extend_from_slice(&earlier.edits);
        }
        let model =
            edit::applied(&self.saved, &remaining).expect("these edits fitted this model before");

        self.current = Arc::new(model);
        self.undone.push(step.clone());
        Some(step)
    }

    /// Makes the last undone step again, if there is one, and returns it.
    ///
    /// The sources may have changed since the undo, so this can be refused.
    pub(crate) fn redo(&mut self) -> Result<Option<EditStep>, Refusal> {
        let Some(step) = self.undone.pop() else {
            return Ok(None);
        };
        let redone = self.push(step.edits.clone())?;
        Ok(Some(redone.unwrap_or(step)))
    }

    /// Makes `saved` the saved model, and puts the unsaved steps back on top of it.
    pub(crate) fn rebase(&mut self, saved: Arc<Model>) -> Vec<Conflict> {
        self.current = saved.clone();
        self.saved = saved;
        let steps = std::mem::take(&mut self.steps);
        self.replay(steps)
    }

    /// Makes `steps`, which were first made on another model.
    ///
    /// A step that this model has already is dropped. So is one that does not fit it, and that is
    /// returned as a conflict.
    pub(crate) fn replay(&mut self, steps: Vec<EditStep>) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for EditStep { edits, description } in steps {
            if let Err(reason) = self.push(edits) {
                conflicts.push(Conflict {
                    description,
                    reason,
                });
            }
        }

        // Steps that cancel each other out are not left standing as unsaved.
        if !self.steps.is_empty() && diff::edits_between(&self.saved, &self.current).is_empty() {
            self.steps.clear();
            self.current = self.saved.clone();
        }
        conflicts
    }

    /// Drops the steps that have been `written` to the sources, so that the rebase that must follow
    /// does not make them again. Steps that were made while the save was running stay.
    pub(crate) fn forget_saved(&mut self, written: &[EditStep]) {
        let pairs = self.steps.iter().zip(written);
        let count = pairs
            .take_while(|(step, written)| step.edits == written.edits)
            .count();
        self.steps.drain(..count);
    }

    /// Adds a step and returns it, unless the edits change nothing.
    fn push(&mut self, edits: Vec<Edit>) -> Result<Option<EditStep>, Refusal> {
        let edited = edit::applied(&self.current, &edits)?;
        let net_edits = diff::edits_between(&self.current, &edited);
        if net_edits.is_empty() {
            return Ok(None);
        }

        let wording = EditWording {
            before: &self.current,
            after: &edited,
        };
        let changes: Vec<_> = net_edits.iter().map(|edit| wording.change(edit)).collect();
        let step = EditStep {
            edits,
            description: changes.join("; "),
        };

        self.steps.push(step.clone());
        self.current = Arc::new(edited);
        Ok(Some(step))
    }
}
