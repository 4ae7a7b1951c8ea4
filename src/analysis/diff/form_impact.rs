//! Who gains and who loses what on one form, in a few lines.

use super::gain_or_loss::{GainOrLoss, GainsAndLosses};
use crate::access::{Subject, SubjectSet};
use crate::model::{Field, FieldId, Name};
use crate::support::text;

/// A form's summary spells out this many combinations of subjects and fields.
const MAX_LINES: usize = 8;

/// A line names this many subjects and this many fields, and counts the rest.
const MAX_NAMED: usize = 4;

/// The summary of a form on which somebody's access changed.
#[derive(Clone, Debug)]
pub(crate) struct FormImpact {
    pub(crate) form: Name,
    /// A changed cell, for the explorer to start at.
    pub(crate) first: ChangedCell,
    /// The number of fields on which somebody's access changed.
    pub(crate) fields: usize,
    pub(crate) lines: Vec<ImpactSentence>,
    /// Some changes are not in `lines`.
    pub(crate) has_more: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct ChangedCell {
    pub(crate) field: FieldId,
    pub(crate) subject: Subject,
}

/// For example `alice and omar gain Change on Status`.
#[derive(Clone, Debug)]
pub(crate) struct ImpactSentence {
    pub(crate) is_gain: bool,
    pub(crate) words: String,
}

impl FormImpact {
    /// Adds the summary of other fields of the same form.
    pub(super) fn merge(&mut self, other: Self) {
        let Self {
            form: _,
            first: _,
            fields,
            lines,
            has_more,
        } = other;
        self.fields += fields;
        self.lines.extend(lines);
        self.has_more |= has_more;
    }
}

/// Collects the changed fields of one form into a [`FormImpact`].
pub(super) struct FormImpactBuilder<'a> {
    /// The population that the sets of subjects refer to.
    subjects: &'a [Subject],
    first: Option<ChangedCell>,
    fields: usize,
    lines: Vec<ImpactLine<'a>>,
    has_more: bool,
}

/// The fields on which the same subjects have the same kind of gain or loss.
struct ImpactLine<'a> {
    kind: GainOrLoss,
    subjects: SubjectSet,
    fields: Vec<&'a Name>,
}

impl<'a> FormImpactBuilder<'a> {
    pub(super) fn new(subjects: &'a [Subject]) -> Self {
        Self {
            subjects,
            first: None,
            fields: 0,
            lines: Vec::new(),
            has_more: false,
        }
    }

    pub(super) fn add_field(&mut self, field: &'a Field, changed: &GainsAndLosses) {
        if self.first.is_none() {
            self.first = Some(ChangedCell {
                field: field.id,
                subject: self.first_subject(changed),
            });
        }
        self.fields += 1;

        for (kind, subjects) in changed.kinds() {
            self.add_to_line(kind, subjects, &field.name);
        }
    }

    /// Somebody who gains, or else somebody who loses.
    fn first_subject(&self, changed: &GainsAndLosses) -> Subject {
        let candidates = if changed.gainers.is_empty() {
            &changed.losers
        } else {
            &changed.gainers
        };
        let position = candidates.members(self.subjects.len()).next();
        self.subjects[position.unwrap_or(0)].clone()
    }

    fn add_to_line(&mut self, kind: GainOrLoss, subjects: &SubjectSet, field: &'a Name) {
        for line in &mut self.lines {
            if line.kind == kind && line.subjects == *subjects {
                line.fields.push(field);
                return;
            }
        }

        if self.lines.len() == MAX_LINES {
            self.has_more = true;
            return;
        }
        self.lines.push(ImpactLine {
            kind,
            subjects: subjects.clone(),
            fields: vec![field],
        });
    }

    /// Gives `None` if no field was added.
    pub(super) fn finish(self, form: &Name) -> Option<FormImpact> {
        let first = self.first?;

        let mut lines = Vec::new();
        for line in &self.lines {
            lines.push(ImpactSentence {
                is_gain: line.kind.is_gain(),
                words: line.words(self.subjects),
            });
        }
        Some(FormImpact {
            form: form.clone(),
            first,
            fields: self.fields,
            lines,
            has_more: self.has_more,
        })
    }
}

impl ImpactLine<'_> {
    fn words(&self, population: &[Subject]) -> String {
        let count = self.subjects.count(population.len());
        let positions = self.subjects.members(population.len());
        let labels = positions.map(|position| population[position].label());

        let subjects = text::some_of(labels, count, MAX_NAMED);
        let fields = text::some(&self.fields, MAX_NAMED);
        format!("{subjects} {} {fields}", self.kind.phrase(count))
    }
}
