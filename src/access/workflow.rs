//! For whom active links and guides run, and whether their Set Fields values arrive.

use super::{Answers, FormAccess, ListOwner, SubjectBounds, UnknownSource};
use crate::model::{ActiveLink, Field, FieldId, FieldMode, FieldRef, Form, Guide, Level, SetField};

/// A field that workflow names.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WorkflowField<'a> {
    Own(&'a Field),
    /// On a request that the action looks up, which can be one of the link's own form.
    Other(&'a Form, &'a Field),
    Unknown(UnknownSource<'a>),
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment<'a> {
    pub(crate) target: WorkflowField<'a>,
    pub(crate) sources: Vec<WorkflowField<'a>>,
}

impl<'a> FormAccess<'a> {
    /// An empty list means admins only.
    pub(super) fn link_list(&self, link: &ActiveLink) -> SubjectBounds {
        self.context
            .membership
            .holding(link.permissions.iter().copied(), ListOwner::link(link))
            .or(&self.context.admins)
    }

    /// Who sees a field that the link is attached to; any one will do (assumed).
    pub(super) fn sees_trigger(&self, link: &ActiveLink) -> Option<SubjectBounds> {
        let seeing = link.fields.iter().map(|&id| match self.form().field(id) {
            Some(field) => self.answers(field).view,
            None => self.context.unknown(Level::View).view,
        });
        seeing.reduce(|any, seeing| any.or(&seeing))
    }

    pub(crate) fn runs(&self, link: &ActiveLink) -> SubjectBounds {
        if !link.enabled {
            return SubjectBounds::NOBODY;
        }
        self.can_open()
            .and(&self.link_list(link))
            .and(&self.sees_trigger(link).unwrap_or(SubjectBounds::EVERYBODY))
    }

    pub(super) fn guide_list(&self, guide: &Guide) -> SubjectBounds {
        self.context
            .membership
            .holding(guide.permissions.grantees(), ListOwner::guide(guide))
            .or(&self.context.admins)
    }

    pub(crate) fn assignments(&self, link: &'a ActiveLink) -> Vec<Assignment<'a>> {
        let single = |set: &'a SetField| Assignment {
            target: self.workflow_field(None, set.target),
            sources: set
                .sources
                .iter()
                .map(|source| self.workflow_field(Some(source), source.field))
                .collect(),
        };
        link.set_fields
            .iter()
            .flat_map(|set| self.matching_ids(set).unwrap_or_else(|| vec![single(set)]))
            .collect()
    }

    /// Spells out "all matching IDs" as one assignment for each field that both forms have.
    fn matching_ids(&self, set: &'a SetField) -> Option<Vec<Assignment<'a>>> {
        let [
            FieldRef {
                form: Some(source), ..
            },
        ] = &set.sources[..]
        else {
            return None;
        };
        let source = self
            .model()
            .forms
            .get(source)
            .filter(|_| set.target == FieldId::MATCHING_IDS)?;
        let targets = self
            .form()
            .fields()
            .iter()
            .filter(|field| field.kind.holds_data() && field.mode != FieldMode::System);
        let pair = |target: &'a Field| {
            let sources = vec![WorkflowField::Other(source, source.field(target.id)?)];
            Some(Assignment {
                target: WorkflowField::Own(target),
                sources,
            })
        };
        Some(targets.filter_map(pair).collect())
    }

    fn workflow_field(&self, source: Option<&'a FieldRef>, id: FieldId) -> WorkflowField<'a> {
        let on = |form: &'a Form| {
            form.field(id)
                .ok_or(UnknownSource::FieldNotLoaded(&form.name, id))
        };
        let found = match source.and_then(|source| source.form.as_ref()) {
            None => on(self.form()).map(WorkflowField::Own),
            Some(name) => (self
                .model()
                .forms
                .get(name)
                .ok_or(UnknownSource::FormNotLoaded(name)))
            .and_then(|form| Ok(WorkflowField::Other(form, on(form)?))),
        };
        found.unwrap_or_else(WorkflowField::Unknown)
    }

    /// Set Fields runs as the user, but containers do not stop it.
    pub(crate) fn workflow_answers(&self, field: WorkflowField<'a>) -> Answers {
        match field {
            WorkflowField::Own(field) => self.answers_ignoring_containers(field),
            WorkflowField::Other(form, field) => {
                self.on_other_form(form).answers_ignoring_containers(field)
            }
            WorkflowField::Unknown(_) => self.context.unknown(Level::Change),
        }
    }

    /// For whom the value arrives, supposing that the link runs.
    pub(crate) fn arrives(&self, assignment: &Assignment<'a>) -> SubjectBounds {
        let target = self.workflow_answers(assignment.target).change;
        assignment.sources.iter().fold(target, |able, &source| {
            able.and(&self.workflow_answers(source).view)
        })
    }
}
