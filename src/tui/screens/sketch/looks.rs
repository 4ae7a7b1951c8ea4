//! What one subject gets of each field of a view. Every answer comes from the evaluator.
//!
//! A large form takes longer than a frame to evaluate, so a field is evaluated when it is first
//! asked about.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::outline::SketchOutline;
use crate::access::explain::ONLY_SUBJECT;
use crate::access::{
    Certainty, Entry, FormAccess, Population, Presence, SOURCE_GATES, Scenario, Subject,
};
use crate::model::{Field, FieldKind, Form, Model};
use crate::support::progress::{Cancelled, Progress};

/// How the subject finds one field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FieldLook {
    pub(super) presence: Presence,
    pub(super) entry: Entry,
    /// For a column, whether its cells have values.
    pub(super) cells: Certainty,
}

impl FieldLook {
    const MISSING: Self = Self {
        presence: Presence::Missing,
        entry: Entry::Locked,
        cells: Certainty::Never,
    };

    /// Whether a mark stands before the label.
    pub(super) fn is_marked(self) -> bool {
        self.presence != Presence::Shown
    }

    /// Whether the field is, or may be, there as the form opens.
    pub(super) fn is_present(self) -> bool {
        matches!(self.presence, Presence::Shown | Presence::MayBeShown)
    }
}

/// The looks that have been worked out so far, in the order of the outline's fields. A clone shares
/// them.
#[derive(Clone, Default)]
pub(super) struct LookCache(Rc<[OnceCell<FieldLook>]>);

impl LookCache {
    pub(super) fn new(outline: &SketchOutline) -> Self {
        Self(vec![OnceCell::new(); outline.fields.len()].into())
    }

    pub(super) fn get(&self, index: usize) -> Option<FieldLook> {
        self.0.get(index)?.get().copied()
    }

    #[cfg(test)]
    pub(super) fn known_count(&self) -> usize {
        self.0.iter().filter(|look| look.get().is_some()).count()
    }
}

/// Whose screen is asked about, and in which scenario. That must ask about the screen.
pub(super) struct LookQuestion {
    pub(super) scenario: Scenario,
    pub(super) subject: Subject,
    pub(super) outline: Arc<SketchOutline>,
}

impl LookQuestion {
    /// Calls `ask` with looks that fill `cache`. It costs little if they are all there already.
    pub(super) fn answer<T>(
        &self,
        model: &Model,
        form: &Form,
        cache: &LookCache,
        ask: impl FnOnce(&FormLooks) -> T,
    ) -> T {
        let population = Population::new(model, std::slice::from_ref(&self.subject));
        ask(&FormLooks {
            access: FormAccess::new(&population, form, &self.scenario),
            existing: FormAccess::on_view(&population, form, self.scenario.view),
            outline: &self.outline,
            cache,
        })
    }
}

/// One subject's screen.
pub(super) struct FormLooks<'a> {
    pub(super) access: FormAccess<'a>,
    /// This asks about existing requests, which is what a table lists even on a new one.
    existing: FormAccess<'a>,
    pub(super) outline: &'a SketchOutline,
    cache: &'a LookCache,
}

impl<'a> FormLooks<'a> {
    pub(super) fn of(&self, index: usize) -> FieldLook {
        *self.cache.0[index].get_or_init(|| self.evaluate(index))
    }

    pub(super) fn is_present(&self, index: usize) -> bool {
        self.of(index).is_present()
    }

    /// How many fields the subject lacks as the form opens. Text, containers and what the view
    /// shows to nobody do not count. This evaluates the whole form.
    pub(super) fn count_lacking(&self, progress: &Progress) -> Result<usize, Cancelled> {
        let mut count = 0;
        for (index, field) in self.outline.fields.iter().enumerate() {
            progress.check()?;
            let counts = !matches!(
                field.kind,
                FieldKind::Trim | FieldKind::Panel | FieldKind::PanelHolder
            );
            count += usize::from(counts && !field.is_never_shown && !self.is_present(index));
        }
        Ok(count)
    }

    /// The outline bounds the nesting, and so the recursion.
    fn evaluate(&self, index: usize) -> FieldLook {
        let entry = &self.outline.fields[index];
        let is_in_missing_container = entry
            .parent
            .is_some_and(|outer| self.of(outer).presence == Presence::Missing);
        match self.access.form().field(entry.id) {
            Some(field) if !entry.is_never_shown && !is_in_missing_container => self.look_of(field),
            _ => FieldLook::MISSING,
        }
    }

    fn look_of(&self, field: &'a Field) -> FieldLook {
        let appearance = self.access.appearance(field).of(ONLY_SUBJECT);
        let cells = match field.kind {
            FieldKind::Column => {
                let answers = self.existing.answers_at(field, &SOURCE_GATES);
                answers.view.of(ONLY_SUBJECT)
            }
            _ => Certainty::Always,
        };
        FieldLook {
            presence: appearance.presence,
            entry: appearance.entry,
            cells,
        }
    }
}
