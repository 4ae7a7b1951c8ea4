//! What one view of one form comes to for a whole population, once its workflow has run.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::property::{PropertyHistory, Restriction, Unrestricted};
use super::refusal::{self, Refusal};
use super::workflow_run::FormWorkflow;
use crate::access::context::FormContext;
use crate::access::sets::SubjectSet;
use crate::model::{Field, FieldId, Form, ViewIndex};
use crate::support::Map;

/// The screen of one form, in one scenario. Permissions play a part only in who runs which link.
pub(crate) struct FormScreen<'a> {
    pub(crate) workflow: FormWorkflow<'a>,
    /// For each container, to whom it is shown if whatever is around it is.
    container_cache: RefCell<Map<FieldId, Unrestricted>>,
    save_refusals: OnceCell<Vec<Refusal<'a>>>,
    surely_refused: OnceCell<SubjectSet>,
}

impl<'a> FormScreen<'a> {
    pub(crate) fn new(context: &Rc<FormContext<'a>>) -> Self {
        Self {
            workflow: FormWorkflow::new(context),
            container_cache: RefCell::default(),
            save_refusals: OnceCell::new(),
            surely_refused: OnceCell::new(),
        }
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.workflow.conditions.form()
    }

    pub(crate) fn view(&self) -> ViewIndex {
        self.workflow.conditions.view()
    }

    /// Returns `None` if the field is not on the view, where no link can put it.
    pub(crate) fn history(
        &self,
        field: &Field,
        restriction: Restriction,
    ) -> Option<PropertyHistory<'a>> {
        let properties = field.display.on(self.view())?;
        Some(PropertyHistory::of(
            &self.workflow,
            field.id,
            properties,
            restriction,
        ))
    }

    /// For whom neither the field nor any container around it is hidden (assumed for containers).
    pub(crate) fn shown(&self, field: &Field) -> Unrestricted {
        let mut shown = self.unrestricted(field, Restriction::Hidden);
        let mut cache = self.container_cache.borrow_mut();
        for container in self.form().ancestors(field, self.view()) {
            let container_shown = cache
                .entry(container.id)
                .or_insert_with(|| self.unrestricted(container, Restriction::Hidden));
            shown = shown.and(container_shown);
        }
        shown
    }

    /// A locked container does not lock what is in it (assumed).
    pub(crate) fn unlocked(&self, field: &Field) -> Unrestricted {
        self.unrestricted(field, Restriction::Locked)
    }

    /// For whom the field itself is free of `restriction`, whatever becomes of its containers.
    pub(crate) fn unrestricted(&self, field: &Field, restriction: Restriction) -> Unrestricted {
        match self.history(field, restriction) {
            Some(history) => history.unrestricted(),
            None => Unrestricted::NOBODY,
        }
    }

    pub(crate) fn has_save_off(&self) -> bool {
        self.form().no_save.contains(&self.view())
    }

    pub(crate) fn save_refusals(&self) -> &[Refusal<'a>] {
        self.save_refusals
            .get_or_init(|| refusal::of_save(&self.workflow))
    }

    /// The subjects who can never save.
    pub(crate) fn surely_refused(&self) -> &SubjectSet {
        self.surely_refused.get_or_init(|| {
            if self.has_save_off() {
                return SubjectSet::Everybody;
            }
            SubjectSet::union(self.save_refusals().iter().map(|refusal| &refusal.surely))
        })
    }
}
