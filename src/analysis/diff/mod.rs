//! What differs between two models, and who gains or loses by it.
//! `diff`, the change feed and the ranking of fixes all use this.

mod causes;
mod impact;
mod reach;
mod side_effects;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub(crate) use causes::{causes, differ, edits_between};
pub(crate) use impact::{FormImpact, Impact};

use crate::access::{
    Answer, Answers, FormAccess, Operation, Population, Scenario, Subject, SubjectKind, SubjectSet,
};
use crate::model::{Field, FieldKind, Form, Model, Name};
use crate::support::progress::{Cancelled, Progress};

#[derive(Clone, Copy)]
pub(crate) struct Comparison<'a> {
    pub(crate) old: &'a Model,
    pub(crate) new: &'a Model,
    pub(crate) by: SubjectKind,
    pub(crate) operation: Operation,
    /// Limits the comparison to one form.
    pub(crate) only: Option<&'a Name>,
}

/// A form as each side has it.
#[derive(Clone, Copy)]
struct FormPair<'a> {
    name: &'a Name,
    old: Option<&'a Form>,
    new: Option<&'a Form>,
    fields: Fields,
}

#[derive(Clone, Copy, PartialEq)]
enum Fields {
    All,
    /// Nothing of the form's own changed: only a form that its tables draw on.
    Columns,
    /// The rest of such a form, for users who changed themselves.
    AllButColumns,
}

/// Forms, and the subjects whose answers on them may have changed. Position n is the same subject on both sides.
struct Batch<'a> {
    forms: Vec<FormPair<'a>>,
    old: Vec<Subject>,
    new: Vec<Subject>,
}

/// A whole comparison, summed up.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub(crate) causes: Vec<String>,
    /// The impact in words, with what else follows for submitting and for active links.
    pub(crate) effect: String,
    pub(crate) impact: Impact,
}

struct FieldChange<'a> {
    form: &'a Name,
    field: &'a Field,
    old: Answers,
    new: Answers,
}

pub(crate) struct CellChange<'a> {
    pub(crate) form: &'a Name,
    pub(crate) field: &'a Field,
    pub(crate) subject: &'a str,
    pub(crate) old: Answer,
    pub(crate) new: Answer,
}

impl<'a> Comparison<'a> {
    /// Existing requests on all forms, by users unless neither side has any.
    pub(crate) fn new(old: &'a Model, new: &'a Model) -> Self {
        let by = SubjectKind::usual_for(old).min(SubjectKind::usual_for(new));
        Self {
            old,
            new,
            by,
            operation: Operation::Existing,
            only: None,
        }
    }

    /// Streams every cell whose answer changed.
    pub(crate) fn each_cell<E: From<Cancelled>>(
        self,
        progress: &Progress,
        mut visit: impl FnMut(CellChange) -> Result<(), E>,
    ) -> Result<(), E> {
        let scenario = Scenario::of(self.operation);
        for batch in self.batches(progress) {
            let sides = batch.populations(self);
            for &pair in &batch.forms {
                for FieldChange {
                    form,
                    field,
                    old,
                    new,
                } in pair.changes(&sides, &scenario)
                {
                    let changed = SubjectSet::union(new.above(&old).iter().chain(&old.above(&new)));
                    for at in changed.members(batch.new.len()) {
                        visit(CellChange {
                            form,
                            field,
                            subject: batch.new[at].label(),
                            old: old.of(at),
                            new: new.of(at),
                        })?;
                    }
                }
                progress.advance(1)?;
            }
        }
        Ok(())
    }

    pub(crate) fn change(self, progress: &Progress) -> Result<Change, Cancelled> {
        let impact = self.impact(progress)?;
        let mut clauses = side_effects::clauses(self, progress)?;
        if !impact.is_empty() || clauses.is_empty() {
            clauses.insert(0, impact.sentence());
        }
        Ok(Change {
            causes: causes(self.old, self.new),
            effect: clauses.join("; "),
            impact,
        })
    }

    pub(crate) fn impact(self, progress: &Progress) -> Result<Impact, Cancelled> {
        let scenario = Scenario::of(self.operation);
        let mut impact = Impact::new(self.by);
        for batch in self.batches(progress) {
            let sides = batch.populations(self);
            let tally = |tally: Result<impact::Tally, Cancelled>, &pair: &FormPair| {
                progress.advance(1)?;
                Ok(tally?.with_form(
                    pair.fields == Fields::Columns,
                    pair.changes(&sides, &scenario),
                    &batch.new,
                ))
            };
            let tallies = batch
                .forms
                .par_iter()
                .fold(|| Ok(impact::Tally::default()), tally);
            impact.add(
                tallies.try_reduce(impact::Tally::default, |a, b| Ok(a.merge(b)))?,
                &batch.new,
            );
        }
        Ok(impact)
    }
}

impl Batch<'_> {
    fn populations<'s>(&'s self, comparison: Comparison<'s>) -> (Population<'s>, Population<'s>) {
        rayon::join(
            || Population::new(comparison.old, &self.old),
            || Population::new(comparison.new, &self.new),
        )
    }
}

impl<'a> FormPair<'a> {
    /// What exists on one side only counts as none on the other.
    fn changes(
        self,
        (old, new): &'a (Population<'a>, Population<'a>),
        scenario: &'a Scenario,
    ) -> impl Iterator<Item = FieldChange<'a>> {
        let old = self.old.map(|form| FormAccess::new(old, form, scenario));
        let new = self.new.map(|form| FormAccess::new(new, form, scenario));
        let is_removed =
            move |field: &&Field| self.new.is_none_or(|form| form.field(field.id).is_none());
        let fields = self.new.into_iter().flat_map(Form::fields);
        let fields = fields.chain(
            self.old
                .into_iter()
                .flat_map(Form::fields)
                .filter(is_removed),
        );
        let is_affected = move |field: &&Field| match self.fields {
            Fields::All => true,
            some => (some == Fields::Columns) == (field.kind == FieldKind::Column),
        };
        fields.filter(is_affected).filter_map(move |field| {
            let on = |side: &Option<FormAccess<'a>>| {
                let answers = side
                    .as_ref()
                    .and_then(|access| Some(access.answers(access.form().field(field.id)?)));
                answers.unwrap_or(Answers::NONE)
            };
            let (old, new) = (on(&old), on(&new));
            (old.bounds() != new.bounds()).then_some(FieldChange {
                form: self.name,
                field,
                old,
                new,
            })
        })
    }
}
