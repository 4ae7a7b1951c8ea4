//! One model's side of a form that is compared, with an evaluator for each operation and view.

use super::lead::ObjectAccess;
use super::undecided::FormView;
use crate::access::{FormAccess, Operation, Perspective, Population, Protected, SubjectSet};
use crate::model::{Field, FieldId, Form, Name, Parent, ViewIndex};

pub(super) struct FormSide<'a> {
    /// Existing requests, on each view, the default first. If no answer can differ between
    /// views there is only the default, and if the model lacks the form there is none.
    views: Vec<FormAccess<'a>>,
    submitting: Option<FormAccess<'a>>,
}

/// Which of a side's evaluators to ask.
#[derive(Clone, Copy)]
pub(super) enum Situation<'n> {
    /// The default view, for this operation.
    Default(Operation),
    /// The view with this name.
    View(&'n Name),
    /// Whichever view gives the most.
    AnyView,
}

impl<'a> FormSide<'a> {
    pub(super) fn new(
        population: &'a Population<'a>,
        form: Option<&'a Form>,
        perspective: Perspective,
    ) -> Self {
        let Some(form) = form else {
            return Self {
                views: Vec::new(),
                submitting: None,
            };
        };
        let mut fields = form.fields().iter();
        let differs_by_view = match perspective {
            Perspective::Permissions => {
                fields.any(|field| matches!(field.parent, Parent::ByView(_)))
            }
            Perspective::Screen => true,
            Perspective::Api => false,
        };

        let mut views = vec![FormAccess::any_request(population, form).seen_from(perspective)];
        if differs_by_view {
            for view in (1..form.views.len()).map(ViewIndex) {
                views.push(FormAccess::on_view(population, form, view).seen_from(perspective));
            }
        }
        let submitting = Some(FormAccess::new_request(population, form).seen_from(perspective));
        Self { views, submitting }
    }

    /// The evaluator for existing requests on the default view, unless this side lacks the form.
    pub(super) fn default_view(&self) -> Option<&FormAccess<'a>> {
        self.views.first()
    }

    /// The one view that `situation` is about, if there is just one.
    pub(super) fn view_of(&self, situation: Situation) -> Option<FormView<'a>> {
        let [access] = self.evaluators(situation) else {
            return None;
        };
        Some(FormView {
            form: access.form(),
            view: access.view(),
        })
    }

    /// The subjects who may save a change: to an existing request, or as a new one.
    pub(super) fn may_save(&self, operation: Operation) -> SubjectSet {
        let mut subjects = SubjectSet::Nobody;
        for access in self.evaluators(Situation::Default(operation)) {
            if operation == Operation::Submit {
                return access.can_submit().possibly;
            }
            for field in access.fields() {
                if access.form().stores(field) {
                    subjects.add(&access.answers(field).change.possibly);
                }
            }
        }
        subjects
    }

    fn form(&self) -> Option<&'a Form> {
        self.views.first().map(FormAccess::form)
    }

    pub(super) fn field(&self, id: FieldId) -> Option<&'a Field> {
        self.form()?.field(id)
    }

    pub(super) fn view_names(&self) -> &'a [Name] {
        self.form()
            .map(|form| form.views.as_slice())
            .unwrap_or_default()
    }

    /// Everything on a form is behind the gates to opening it.
    pub(super) fn is_closed_to_all(&self) -> bool {
        self.views
            .first()
            .is_none_or(|access| access.can_open().possibly.is_empty())
    }

    pub(super) fn stores(&self, id: FieldId) -> bool {
        self.form()
            .is_some_and(|form| form.field(id).is_some_and(|field| form.stores(field)))
    }

    /// Whether the field is in any container on the default view.
    pub(super) fn has_container(&self, id: FieldId) -> bool {
        self.field(id)
            .is_some_and(|field| field.parent_on(ViewIndex::default()).is_some())
    }

    /// Whether the containers around the field can differ between views.
    pub(super) fn differs_by_view(&self, id: FieldId) -> bool {
        let (Some(form), Some(field)) = (self.form(), self.field(id)) else {
            return false;
        };
        let mut containers = form.ancestors(field, ViewIndex::default());
        matches!(field.parent, Parent::ByView(_))
            || containers.any(|outer| matches!(outer.parent, Parent::ByView(_)))
    }

    /// The access to `protected`, which is `None` if this side lacks it.
    pub(super) fn access(
        &self,
        situation: Situation,
        protected: Option<Protected<'a>>,
    ) -> ObjectAccess<'_, 'a> {
        ObjectAccess::new(self.evaluators(situation), protected)
    }

    fn evaluators(&self, situation: Situation) -> &[FormAccess<'a>] {
        let position = match situation {
            Situation::Default(Operation::Submit) => return self.submitting.as_slice(),
            Situation::AnyView => return &self.views,
            Situation::View(name) if self.views.len() > 1 => {
                let mut names = self.view_names().iter();
                names.position(|other| other == name).unwrap_or(0)
            }
            Situation::View(_) | Situation::Default(Operation::Existing) => 0,
        };
        self.views.get(position..=position).unwrap_or_default()
    }
}
