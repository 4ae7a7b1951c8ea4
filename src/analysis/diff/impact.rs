//! Who gains and who loses what, summed up over all forms.
//!
//! The sum is taken in two stages. Within a batch, subjects are positions in one population, and
//! sets of those are fast to unite. Batches have different populations, so they are added up by
//! label.

use super::fields::FieldChange;
use super::form_impact::{FormImpact, FormImpactBuilder};
use super::gain_or_loss::{GainOrLoss, GainsAndLosses, PerGainOrLoss};
use super::scope::{ComparedFields, FormPair};
use super::totals::ImpactTotals;
use crate::access::{Subject, SubjectKind, SubjectSet};
use crate::model::Name;
use crate::support::{Map, Set, text};

/// Who has one kind of gain or loss, and on how many fields. `S` is a set of subjects.
#[derive(Clone, Debug, Default)]
struct SubjectsAndFields<S> {
    subjects: S,
    fields: usize,
}

/// The sum over some forms of one batch.
#[derive(Default)]
pub(super) struct BatchImpact {
    by_kind: PerGainOrLoss<SubjectsAndFields<SubjectSet>>,
    gainers: SubjectSet,
    totals: ImpactTotals,
    forms: Vec<FormImpact>,
}

impl BatchImpact {
    /// Adds the changed fields of `form`. The `subjects` are those of the batch.
    pub(super) fn add_form<'a>(
        &mut self,
        form: FormPair,
        changes: impl Iterator<Item = FieldChange<'a>>,
        subjects: &[Subject],
    ) {
        let mut summary = FormImpactBuilder::new(subjects);
        for change in changes {
            let changed = GainsAndLosses::of(&change);
            summary.add_field(change.field, &changed);
            self.gainers.add(&changed.gainers);
            self.totals.add_field(&changed, subjects.len());

            // A column that only follows its source is reported as such, and not as one more field.
            if form.compared == ComparedFields::Columns {
                self.totals.add_column(&changed);
                continue;
            }
            for (kind, subjects) in changed.kinds() {
                let sum = &mut self.by_kind[kind.index()];
                sum.subjects.add(subjects);
                sum.fields += 1;
            }
        }

        if let Some(summary) = summary.finish(form.name) {
            self.forms.push(summary);
        }
    }

    /// Adds the sum over later forms of the same batch.
    pub(super) fn merge(mut self, later: Self) -> Self {
        let Self {
            by_kind,
            gainers,
            totals,
            forms,
        } = later;

        for (sum, added) in self.by_kind.iter_mut().zip(&by_kind) {
            sum.subjects.add(&added.subjects);
            sum.fields += added.fields;
        }
        self.gainers.add(&gainers);
        self.totals += totals;
        self.forms.extend(forms);
        self
    }
}

/// What a change does to everybody's access to fields.
#[derive(Clone, Debug)]
pub(crate) struct Impact {
    by: SubjectKind,
    by_kind: PerGainOrLoss<SubjectsAndFields<Set<Name>>>,
    /// The labels of the subjects who gain anything.
    pub(crate) gainers: Set<Name>,
    pub(crate) totals: ImpactTotals,
    /// The forms on which somebody's access changed.
    pub(crate) forms: Vec<FormImpact>,
}

impl Impact {
    pub(super) fn new(by: SubjectKind) -> Self {
        Self {
            by,
            by_kind: PerGainOrLoss::default(),
            gainers: Set::default(),
            totals: ImpactTotals::default(),
            forms: Vec::new(),
        }
    }

    /// Adds the sum over a batch that has these `subjects`.
    pub(super) fn add(&mut self, batch: BatchImpact, subjects: &[Subject]) {
        let BatchImpact {
            by_kind,
            gainers,
            totals,
            forms,
        } = batch;

        for (sum, added) in self.by_kind.iter_mut().zip(&by_kind) {
            sum.subjects.extend(labels(&added.subjects, subjects));
            sum.fields += added.fields;
        }
        self.gainers.extend(labels(&gainers, subjects));
        self.totals += totals;
        self.add_forms(forms);
    }

    /// A form's columns and its other fields can come in different batches, and are merged here.
    fn add_forms(&mut self, forms: Vec<FormImpact>) {
        let names = self.forms.iter().map(|summary| summary.form.clone());
        let positions: Map<Name, usize> = names.zip(0..).collect();

        for summary in forms {
            match positions.get(&summary.form) {
                Some(&position) => self.forms[position].merge(summary),
                None => self.forms.push(summary),
            }
        }
    }

    /// Whether nobody's access to a field changed.
    pub(crate) fn is_empty(&self) -> bool {
        self.forms.is_empty()
    }

    /// The kind of subject that was compared.
    pub(crate) fn by(&self) -> SubjectKind {
        self.by
    }

    /// The impact in words: `4 users gain Change on 1 field; 2 columns on other forms fill in`.
    pub(crate) fn sentence(&self) -> String {
        let mut clauses = Vec::new();
        for (kind, sum) in GainOrLoss::ALL.into_iter().zip(&self.by_kind) {
            if sum.fields > 0 {
                let subjects = text::count(sum.subjects.len(), &self.by.to_string());
                let phrase = kind.phrase(sum.subjects.len());
                let fields = text::count(sum.fields, "field");
                clauses.push(format!("{subjects} {phrase} {fields}"));
            }
        }

        let filled = self.totals.columns_filled;
        if filled > 0 {
            clauses.push(columns_clause(filled, "fills in", "fill in"));
        }
        let emptied = self.totals.columns_emptied;
        if emptied > 0 {
            clauses.push(columns_clause(emptied, "goes blank", "go blank"));
        }

        if clauses.is_empty() {
            return "nobody's access to a field changes".to_owned();
        }
        clauses.join("; ")
    }
}

fn labels(set: &SubjectSet, subjects: &[Subject]) -> impl Iterator<Item = Name> {
    set.members(subjects.len())
        .map(|position| Name::from(subjects[position].label()))
}

fn columns_clause(count: usize, singular_verb: &str, plural_verb: &str) -> String {
    let columns = text::count(count, "column");
    let forms = text::agree(count, "another form", "other forms");
    let verb = text::agree(count, singular_verb, plural_verb);
    format!("{columns} on {forms} {verb}")
}
