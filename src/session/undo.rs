//! A model as its sources have it, with the unsaved edits on top.

use std::sync::Arc;

use crate::analysis::diff;
use crate::edit::{self, Edit, EditWording, Refusal};
use crate::model::Model;

/// Edits that are made and undone together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) edits: Vec<Edit>,
    pub(crate) words: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct EditHistory {
    saved: Arc<Model>,
    current: Arc<Model>,
    steps: Vec<Step>,
    undone: Vec<Step>,
}

impl EditHistory {
    /// The model without the edits.
    pub(crate) fn saved(&self) -> &Arc<Model> {
        &self.saved
    }

    pub(crate) fn current(&self) -> &Arc<Model> {
        &self.current
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub(crate) fn edit(&mut self, edits: Vec<Edit>) -> Result<Step, Refusal> {
        let step = self
            .push(edits)?
            .ok_or_else(|| Refusal("that is how it is already".to_owned()))?;
        self.undone.clear();
        Ok(step)
    }

    /// `Ok(None)` if the edits change nothing.
    fn push(&mut self, edits: Vec<Edit>) -> Result<Option<Step>, Refusal> {
        let edited = edit::applied(&self.current, &edits)?;
        let net = diff::edits_between(&self.current, &edited);
        if net.is_empty() {
            return Ok(None);
        }
        let wording = EditWording {
            before: &self.current,
            after: &edited,
        };
        let step = Step {
            edits,
            words: net
                .iter()
                .map(|edit| wording.change(edit))
                .collect::<Vec<_>>()
                .join("; "),
        };
        self.steps.push(step.clone());
        self.current = Arc::new(edited);
        Ok(Some(step))
    }

    pub(crate) fn undo(&mut self) -> Option<Step> {
        let step = self.steps.pop()?;
        let earlier: Vec<_> = self
            .steps
            .iter()
            .flat_map(|step| step.edits.clone())
            .collect();
        self.current = Arc::new(
            edit::applied(&self.saved, &earlier).expect("these edits fitted this model before"),
        );
        self.undone.push(step.clone());
        Some(step)
    }

    /// The sources may have changed since the undo, so this can be refused.
    pub(crate) fn redo(&mut self) -> Option<Result<Step, Refusal>> {
        let step = self.undone.pop()?;
        Some(
            self.push(step.edits.clone())
                .map(|redone| redone.unwrap_or(step)),
        )
    }

    /// Puts the edits on top of `saved`. Those that it has already are dropped, and those that no
    /// longer fit are dropped and reported.
    pub(crate) fn rebase(&mut self, saved: Arc<Model>) -> Vec<String> {
        (self.saved, self.current) = (saved.clone(), saved);
        let steps = std::mem::take(&mut self.steps).into_iter();
        let conflicts = steps
            .filter_map(|step| Some(format!("{} ({})", step.words, self.push(step.edits).err()?)));
        let conflicts = conflicts.collect();
        // Edits that cancel out are not left standing as unsaved.
        if !self.steps.is_empty() && diff::edits_between(&self.saved, &self.current).is_empty() {
            self.steps.clear();
            self.current = self.saved.clone();
        }
        conflicts
    }

    /// `written` is in the sources now, and is not to be applied again by the rebase that follows.
    pub(crate) fn forget_saved(&mut self, written: &[Step]) {
        let count = self
            .steps
            .iter()
            .zip(written)
            .take_while(|(own, written)| own.edits == written.edits)
            .count();
        self.steps.drain(..count);
    }
}
