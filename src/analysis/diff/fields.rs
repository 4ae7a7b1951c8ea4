//! Evaluating one form on both sides, to find the fields whose answers differ.

use super::batch::PairedPopulations;
use super::scope::{ComparedFields, FormPair};
use crate::access::{Answers, FormAccess, Scenario, SubjectSet};
use crate::model::{Field, FieldId, FieldKind, Form};

/// A field on which some subject's answer is not the same on both sides.
pub(super) struct FieldChange<'a> {
    /// The field as the new side has it, unless it was removed.
    pub(super) field: &'a Field,
    pub(super) old: Answers,
    pub(super) new: Answers,
}

impl FieldChange<'_> {
    /// The subjects whose answer changed, in either direction.
    pub(super) fn changed_subjects(&self) -> SubjectSet {
        let gainers = SubjectSet::union(&self.new.above(&self.old));
        let losers = SubjectSet::union(&self.old.above(&self.new));
        gainers.or(&losers)
    }
}

/// A form with an evaluator for each side that has it.
pub(super) struct FormComparison<'a> {
    form: FormPair<'a>,
    old: Option<FormAccess<'a>>,
    new: Option<FormAccess<'a>>,
}

impl<'a> FormComparison<'a> {
    pub(super) fn new(
        form: FormPair<'a>,
        populations: &'a PairedPopulations<'a>,
        scenario: &'a Scenario,
    ) -> Self {
        let PairedPopulations { old, new } = populations;
        Self {
            form,
            old: form.old.map(|form| FormAccess::new(old, form, scenario)),
            new: form.new.map(|form| FormAccess::new(new, form, scenario)),
        }
    }

    /// Evaluates the fields one at a time, so that only one field's answers are kept in memory.
    pub(super) fn changed_fields(&self) -> impl Iterator<Item = FieldChange<'a>> {
        let new_fields = self.form.new.map(Form::fields).unwrap_or_default();
        let old_fields = self.form.old.map(Form::fields).unwrap_or_default();
        let removed_fields = old_fields.iter().filter(|field| self.is_removed(field));

        let fields = new_fields.iter().chain(removed_fields);
        fields.filter_map(|field| self.compare(field))
    }

    fn is_removed(&self, field: &Field) -> bool {
        match self.form.new {
            Some(form) => form.field(field.id).is_none(),
            None => true,
        }
    }

    fn compare(&self, field: &'a Field) -> Option<FieldChange<'a>> {
        let is_compared = match self.form.compared {
            ComparedFields::All => true,
            ComparedFields::Columns => field.kind == FieldKind::Column,
            ComparedFields::AllButColumns => field.kind != FieldKind::Column,
        };
        if !is_compared {
            return None;
        }

        let old = answers(self.old.as_ref(), field.id);
        let new = answers(self.new.as_ref(), field.id);
        if old.bounds() == new.bounds() {
            return None;
        }
        Some(FieldChange { field, old, new })
    }
}

/// The answers on one side. Nobody has access to a form or field that this side lacks.
fn answers(side: Option<&FormAccess>, id: FieldId) -> Answers {
    if let Some(access) = side
        && let Some(field) = access.form().field(id)
    {
        return access.answers(field);
    }
    Answers::NONE
}
