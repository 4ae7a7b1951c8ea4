//! Who gains and who loses what on one form, in a few lines.

use super::change::ComparedObject;
use super::gain_or_loss::GainOrLoss;
use crate::access::{Subject, SubjectSet};
use crate::model::{FieldId, GridRow, Name};
use crate::support::{Set, text};

/// A form's summary spells out this many combinations of subjects and objects, for each aspect.
const MAX_LINES: usize = 8;

/// A line names this many subjects and this many objects, and counts the rest.
const MAX_NAMED: usize = 4;

/// The summary of a form on which somebody's access changed.
#[derive(Clone, Debug)]
pub(crate) struct FormImpact {
    pub(crate) form: Name,
    /// A cell for the explorer to start at.
    pub(crate) first: ChangedCell,
    /// The number of fields on which somebody's access changed, in any aspect.
    pub(crate) fields: usize,
    pub(crate) lines: Vec<ImpactSentence>,
    /// Some changes are not in `lines`.
    pub(crate) has_more: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct ChangedCell {
    pub(crate) row: GridRow,
    pub(crate) subject: Subject,
}

/// For example `alice and omar gain Change on Status`.
#[derive(Clone, Debug)]
pub(crate) struct ImpactSentence {
    pub(crate) is_gain: bool,
    pub(crate) words: String,
}

impl FormImpact {
    /// Adds the summary of other parts of the same form.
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

/// Collects the changes on one form into a [`FormImpact`].
pub(super) struct FormImpactBuilder<'a> {
    /// The population that the sets of subjects refer to.
    subjects: &'a [Subject],
    fields: Set<FieldId>,
    lines: Vec<ImpactLine<'a>>,
    has_more: bool,
}

/// The objects on which the same subjects have the same kind of gain or loss, in the same place.
struct ImpactLine<'a> {
    first: ComparedObject<'a>,
    kind: GainOrLoss,
    subjects: SubjectSet,
    objects: Vec<&'a Name>,
}

impl<'a> FormImpactBuilder<'a> {
    pub(super) fn new(subjects: &'a [Subject]) -> Self {
        Self {
            subjects,
            fields: Set::default(),
            lines: Vec::new(),
            has_more: false,
        }
    }

    pub(super) fn add(
        &mut self,
        object: ComparedObject<'a>,
        kind: GainOrLoss,
        subjects: &SubjectSet,
    ) {
        self.fields.extend(object.field);

        let mut lines_of_aspect = 0;
        for line in &mut self.lines {
            if line.first.aspect != object.aspect {
                continue;
            }
            if line.kind == kind && line.first.view == object.view && line.subjects == *subjects {
                line.objects.push(object.name);
                return;
            }
            lines_of_aspect += 1;
        }

        if lines_of_aspect == MAX_LINES {
            self.has_more = true;
            return;
        }
        self.lines.push(ImpactLine {
            first: object,
            kind,
            subjects: subjects.clone(),
            objects: vec![object.name],
        });
    }

    /// Gives `None` if nothing was added.
    pub(super) fn finish(mut self, form: &Name) -> Option<FormImpact> {
        self.lines.sort_by_key(|line| line.first.aspect);
        let first_line = self.lines.first()?;
        let subject = first_line.subjects.members(self.subjects.len()).next()?;
        let first = ChangedCell {
            row: GridRow::field_or_form(first_line.first.field),
            subject: self.subjects[subject].clone(),
        };
        Some(FormImpact {
            form: form.clone(),
            first,
            fields: self.fields.len(),
            lines: self
                .lines
                .iter()
                .map(|line| line.sentence(self.subjects))
                .collect(),
            has_more: self.has_more,
        })
    }
}

impl ImpactLine<'_> {
    fn sentence(&self, population: &[Subject]) -> ImpactSentence {
        let count = self.subjects.count(population.len());
        let positions = self.subjects.members(population.len());
        let labels = positions.map(|position| population[position].label());

        let subjects = text::some_of(labels, count, MAX_NAMED);
        let objects = text::some(&self.objects, MAX_NAMED);
        let place = self.first.place();
        ImpactSentence {
            is_gain: self.kind.is_gain(),
            words: self.kind.sentence(
                self.first.aspect,
                self.first.perspective,
                &subjects,
                count,
                &objects,
                &place,
            ),
        }
    }
}
