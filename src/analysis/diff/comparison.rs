//! The questions that can be asked about two models. Each runs the steps of a comparison in turn.

use rayon::prelude::*;

use super::batch::DiffBatch;
use super::causes::{causes, edits_between};
use super::fields::FormComparison;
use super::impact::{BatchImpact, Impact};
use super::scope::DiffScope;
use super::{links, reach};
use crate::access::{Answer, Operation, Scenario, SubjectKind};
use crate::edit::Edit;
use crate::model::{Field, Model, Name};
use crate::support::progress::{Cancelled, Progress};

/// Compares the answers that two models give for one operation, on each form's default view.
#[derive(Clone, Copy)]
pub(crate) struct Comparison<'a> {
    pub(crate) old: &'a Model,
    pub(crate) new: &'a Model,
    /// Whether the answers are those of users, or of stand-ins for groups and roles.
    pub(crate) by: SubjectKind,
    pub(crate) operation: Operation,
    /// Limits the comparison to the form with this name.
    pub(crate) only: Option<&'a Name>,
}

/// A whole comparison, summed up.
#[derive(Clone, Debug)]
pub(crate) struct DiffSummary {
    /// What differs in the definitions, in words.
    pub(crate) causes: Vec<String>,
    /// The impact in words, with what else follows for submitting and for active links.
    pub(crate) effect: String,
    pub(crate) impact: Impact,
}

/// One subject's answer for one field, which is not the same on both sides.
pub(crate) struct CellChange<'a> {
    pub(crate) form: &'a Name,
    pub(crate) field: &'a Field,
    /// The subject's label.
    pub(crate) subject: &'a str,
    pub(crate) old: Answer,
    pub(crate) new: Answer,
}

impl<'a> Comparison<'a> {
    /// Compares existing requests on all forms, by users unless neither side has any.
    pub(crate) fn new(old: &'a Model, new: &'a Model) -> Self {
        let by = match SubjectKind::usual_for(old) {
            SubjectKind::Users => SubjectKind::Users,
            SubjectKind::Groups => SubjectKind::usual_for(new),
        };
        Self {
            old,
            new,
            by,
            operation: Operation::Existing,
            only: None,
        }
    }

    fn scope(self) -> DiffScope<'a> {
        DiffScope {
            old: self.old,
            new: self.new,
            by: self.by,
            only: self.only,
        }
    }

    /// Calls `visit` with every cell whose answer changed. There can be too many to collect.
    pub(crate) fn each_cell<E: From<Cancelled>>(
        self,
        progress: &Progress,
        mut visit: impl FnMut(CellChange) -> Result<(), E>,
    ) -> Result<(), E> {
        let scenario = Scenario::of(self.operation);
        for batch in reach::batches(self.scope(), progress) {
            let subjects = &batch.subjects.new;
            let populations = batch.subjects.populations(self.scope());

            for &form in &batch.forms {
                let comparison = FormComparison::new(form, &populations, &scenario);
                for change in comparison.changed_fields() {
                    for subject in change.changed_subjects().members(subjects.len()) {
                        visit(CellChange {
                            form: form.name,
                            field: change.field,
                            subject: subjects[subject].label(),
                            old: change.old.of(subject),
                            new: change.new.of(subject),
                        })?;
                    }
                }
                progress.advance(1)?;
            }
        }
        Ok(())
    }

    /// Sums up who gains and who loses which fields.
    pub(crate) fn impact(self, progress: &Progress) -> Result<Impact, Cancelled> {
        let mut impact = Impact::new(self.by);
        for batch in reach::batches(self.scope(), progress) {
            let batch_impact = self.batch_impact(&batch, progress)?;
            impact.add(batch_impact, &batch.subjects.new);
        }
        Ok(impact)
    }

    /// Each thread sums up some of the batch's forms, and those sums are merged in order.
    fn batch_impact(
        self,
        batch: &DiffBatch,
        progress: &Progress,
    ) -> Result<BatchImpact, Cancelled> {
        let scenario = Scenario::of(self.operation);
        let populations = batch.subjects.populations(self.scope());

        batch
            .forms
            .par_iter()
            .try_fold(BatchImpact::default, |mut sum, &form| {
                progress.advance(1)?;
                let comparison = FormComparison::new(form, &populations, &scenario);
                sum.add_form(form, comparison.changed_fields(), &batch.subjects.new);
                Ok(sum)
            })
            .try_reduce(BatchImpact::default, |sum, later| Ok(sum.merge(later)))
    }

    /// Gives the causes and the impact, and words the effect.
    pub(crate) fn change(self, progress: &Progress) -> Result<DiffSummary, Cancelled> {
        let impact = self.impact(progress)?;

        // These are the effects that a grid of existing requests does not show.
        let mut clauses = Vec::new();
        if let Some(clause) = self.submit_clause(progress)? {
            clauses.push(clause);
        }
        clauses.extend(links::clauses(self.scope(), progress)?);

        // That no field changes is worth saying only if nothing else does either.
        if !impact.is_empty() || clauses.is_empty() {
            clauses.insert(0, impact.sentence());
        }

        Ok(DiffSummary {
            causes: causes(self.old, self.new),
            effect: clauses.join("; "),
            impact,
        })
    }

    /// The impact on new requests. It is looked for only if an Allow Any User to Submit switch
    /// changed, which has no effect on existing requests.
    fn submit_clause(self, progress: &Progress) -> Result<Option<String>, Cancelled> {
        if self.operation != Operation::Existing {
            return Ok(None);
        }
        let switch_changed = edits_between(self.old, self.new)
            .iter()
            .any(|edit| matches!(edit, Edit::AnyUserSubmit { .. }));
        if !switch_changed {
            return Ok(None);
        }

        let submitting = Self {
            operation: Operation::Submit,
            ..self
        };
        let impact = submitting.impact(&progress.step())?;
        if impact.is_empty() {
            return Ok(None);
        }
        Ok(Some(format!("on new requests, {}", impact.sentence())))
    }
}
