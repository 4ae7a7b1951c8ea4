//! The questions that can be asked about two models. Each runs the steps of a comparison in turn.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::batch::DiffBatch;
use super::causes::causes;
use super::change::ComparedObject;
use super::form_comparison::FormComparison;
use super::gain_or_loss::GainOrLoss;
use super::impact::{BatchContext, BatchImpact, Impact, ImpactBuilder};
use super::scope::DiffScope;
use super::workflow::PairedWorkflow;
use super::{inheritance, reach, screen_definitions, static_inheritance, unjudged, web_services};
use crate::access::{Answer, ObjectDoubt, Operation, Perspective, SubjectKind};
use crate::model::{Field, Form, Model, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::support::text;
use crate::support::word::Word;

/// Compares all that two models give: both operations, every view, what an API client gets, links,
/// guides and web services, and the requests behind each conditional answer.
#[derive(Clone, Copy)]
pub(crate) struct Comparison<'a> {
    pub(crate) old: &'a Model,
    pub(crate) new: &'a Model,
    /// Whether the answers are those of users, or of stand-ins for groups and roles.
    pub(crate) by: SubjectKind,
    /// The screen is compared on every view, and the API on none. Neither has links, guides or web
    /// services among its objects.
    pub(crate) perspective: Perspective,
    /// The operation whose cells are counted and listed. The other is compared all the same.
    pub(crate) operation: Operation,
    /// Limits the comparison to the form with this name.
    pub(crate) only: Option<&'a Name>,
}

/// A whole comparison, summed up.
#[derive(Clone, Debug)]
pub(crate) struct DiffSummary {
    /// What differs in the definitions, in words.
    pub(crate) causes: Vec<String>,
    /// The impact in words.
    pub(crate) effect: String,
    pub(crate) impact: Impact,
    /// Whether anybody gains or may gain: in the impact or, whatever its perspective, in any aspect
    /// of the permissions.
    pub(crate) has_any_gain: bool,
    /// Whether a list of the changed cells leaves out some of those gains.
    pub(crate) has_gain_beyond_cells: bool,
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

/// Some subjects' gain or loss on one object.
pub(crate) struct ObjectChange<'a> {
    pub(crate) form: &'a Name,
    pub(crate) object: ComparedObject<'a>,
    pub(crate) kind: GainOrLoss,
    /// The subjects' labels.
    pub(crate) subjects: Vec<&'a str>,
}

impl ObjectChange<'_> {
    /// For example `alice and omar can now run Ticket:Escalate`. At most `limit` subjects are named.
    pub(crate) fn sentence(&self, limit: usize) -> String {
        let subjects = text::some(&self.subjects, limit);
        let object = self.object;
        self.kind.sentence(
            object.aspect,
            object.perspective,
            &subjects,
            self.subjects.len(),
            object.name,
            &object.place(),
        )
    }
}

impl<'a> Comparison<'a> {
    /// Compares all forms, by users unless neither side has any.
    pub(crate) fn new(old: &'a Model, new: &'a Model) -> Self {
        let by = match SubjectKind::usual_for(old) {
            SubjectKind::Users => SubjectKind::Users,
            SubjectKind::Groups => SubjectKind::usual_for(new),
        };
        Self {
            old,
            new,
            by,
            perspective: Perspective::Permissions,
            operation: Operation::Existing,
            only: None,
        }
    }

    fn scope(self) -> DiffScope<'a> {
        DiffScope {
            old: self.old,
            new: self.new,
            by: self.by,
            perspective: self.perspective,
            only: self.only,
        }
    }

    /// Calls `visit` with every cell whose answer changed. There can be too many to collect.
    pub(crate) fn each_cell<E: From<Cancelled>>(
        self,
        progress: &Progress,
        mut visit: impl FnMut(CellChange) -> Result<(), E>,
    ) -> Result<(), E> {
        for batch in reach::batches(self.scope(), progress) {
            let subjects = &batch.subjects.new;
            let populations = batch.subjects.populations(self.scope());

            for &form in &batch.forms {
                progress.advance(1)?;
                let Some(comparison) = FormComparison::new(form, &populations) else {
                    continue;
                };
                for field in comparison.fields() {
                    let change = comparison.cells(field, self.operation);
                    for subject in change.changed_cells().members(subjects.len()) {
                        visit(CellChange {
                            form: form.name,
                            field,
                            subject: subjects[subject].label(),
                            old: change.old.of(subject),
                            new: change.new.of(subject),
                        })?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Calls `visit` with every gain and loss on a form that [`Self::each_cell`] does not show.
    pub(crate) fn each_other_change<E: From<Cancelled>>(
        self,
        progress: &Progress,
        mut visit: impl FnMut(ObjectChange) -> Result<(), E>,
    ) -> Result<(), E> {
        let workflow = PairedWorkflow::new(self.old, self.new);
        for batch in reach::batches(self.scope(), progress) {
            let populations = batch.subjects.populations(self.scope());

            for &form in &batch.forms {
                progress.advance(1)?;
                let Some(comparison) = FormComparison::new(form, &populations) else {
                    continue;
                };
                let mut found = Vec::new();
                comparison.each_object(&workflow, &mut |change| {
                    for (kind, subjects) in change.kinds_beyond_cells(self.operation) {
                        found.push((change.object, kind, subjects));
                    }
                });
                for (object, kind, subjects) in found {
                    let subjects = populations.new.labels(&subjects).collect();
                    visit(ObjectChange {
                        form: form.name,
                        object,
                        kind,
                        subjects,
                    })?;
                }
            }
        }
        Ok(())
    }

    /// Sums up who gains and who loses what.
    pub(crate) fn impact(self, progress: &Progress) -> Result<Impact, Cancelled> {
        let workflow = PairedWorkflow::new(self.old, self.new);
        let mut impact = ImpactBuilder::default();
        for batch in reach::batches(self.scope(), progress) {
            let batch_impact = self.batch_impact(&batch, &workflow, progress)?;
            impact.add(batch_impact, &batch.subjects.new);
        }
        web_services::compare(self.scope(), |compared| impact.add_services(compared));
        Ok(impact.finish(self.scope(), self.operation, unjudged::gains(self.scope())))
    }

    /// Each thread sums up some of the batch's forms, and those sums are merged in order.
    fn batch_impact(
        self,
        batch: &DiffBatch,
        workflow: &PairedWorkflow,
        progress: &Progress,
    ) -> Result<BatchImpact, Cancelled> {
        let populations = batch.subjects.populations(self.scope());
        let context = BatchContext {
            workflow,
            subjects: &batch.subjects.new,
            operation: self.operation,
            is_whole_server: self.only.is_none(),
        };

        batch
            .forms
            .par_iter()
            .try_fold(BatchImpact::default, |mut sum, &form| {
                progress.advance(1)?;
                if let Some(comparison) = FormComparison::new(form, &populations) {
                    sum.add_form(form, &comparison, context);
                }
                Ok(sum)
            })
            .try_reduce(BatchImpact::default, |sum, later| Ok(sum.merge(later)))
    }

    /// Gives the causes and the impact, and words the effect.
    pub(crate) fn summary(self, progress: &Progress) -> Result<DiffSummary, Cancelled> {
        let impact = self.impact(progress)?;
        let mut clauses = impact.clauses();
        clauses.extend(inheritance::loss(self.scope()));
        clauses.extend(static_inheritance::loss(self.scope()));
        if clauses.is_empty() {
            clauses.push(self.all_clear());
        }
        if !impact.has_gain_in_operation() {
            clauses.extend(impact.unknown_clause());
            clauses.extend(self.changed_requests_clause());
            if self.perspective != Perspective::Screen {
                clauses.extend(screen_definitions::clause(self.scope()));
            }
        }

        // The screen can hide a gain from which an API client profits, so it never stands alone.
        let mut has_any_gain = impact.has_any_gain();
        let mut has_gain_beyond_cells = impact.has_gain_beyond_cells();
        let says_enough = has_any_gain && self.perspective == Perspective::Api;
        if !says_enough && self.has_gain_in_permissions_too(progress)? {
            has_gain_beyond_cells |= !has_any_gain;
            has_any_gain = true;
            clauses.push(format!(
                "the permissions have gains, which diff lists without --{}",
                self.perspective.word()
            ));
        }

        clauses.extend(self.gaps_clause());

        let mut effect = clauses.join("; ");
        if self.perspective != Perspective::Permissions {
            effect = format!("{}, {effect}", self.perspective);
        }
        Ok(DiffSummary {
            causes: causes(self.old, self.new),
            effect,
            impact,
            has_any_gain,
            has_gain_beyond_cells,
        })
    }

    /// For a comparison from another perspective, whether the permissions have any gain.
    fn has_gain_in_permissions_too(self, progress: &Progress) -> Result<bool, Cancelled> {
        if self.perspective == Perspective::Permissions {
            return Ok(false);
        }
        let permissions = Self {
            perspective: Perspective::Permissions,
            ..self
        };
        Ok(permissions.impact(progress)?.has_any_gain())
    }

    /// The compared forms of the new model.
    pub(crate) fn new_forms(self) -> Vec<&'a Form> {
        let forms = self.scope().forms();
        forms.iter().filter_map(|form| form.new).collect()
    }

    /// The ways in which a user can have gained although no part of `impact` names them.
    pub(crate) fn doubts(self, impact: &Impact) -> Vec<String> {
        let mut clauses = Vec::from_iter(inheritance::gain(self.scope()));
        let inherited = static_inheritance::gain(self.scope());
        clauses.extend(inherited.map(|gain| gain.words));
        clauses.extend(unjudged::links_on_missing_forms(self.scope()).map(|gain| gain.words));
        clauses.extend(impact.unknown_clause());
        clauses.extend(self.changed_requests_clause());
        clauses.extend(self.gaps_clause());
        clauses
    }

    /// The doubts that `side` has about the forms and web services that are compared.
    pub(crate) fn object_doubts(self, side: &'a Model) -> Vec<ObjectDoubt<'a>> {
        let mut doubts = match self.only {
            Some(form) => ObjectDoubt::bearing_on(side, side.forms.get(form)),
            None => ObjectDoubt::on_forms(side.forms.iter()),
        };
        if web_services::are_compared(self.scope()) {
            doubts.extend(ObjectDoubt::on_web_services(side));
        }
        doubts
    }

    /// A gap or a doubt on either side can hide a change, or show one that never happened.
    fn gaps_clause(self) -> Option<String> {
        let mut topics = BTreeSet::new();
        for model in [self.old, self.new] {
            topics.extend(model.gaps_in_force().map(|gap| gap.topic));
        }
        let mut lacking: Vec<String> = topics.iter().map(ToString::to_string).collect();
        if self.old.settings.locked_objects || self.new.settings.locked_objects {
            lacking.push("the objects that are locked".to_owned());
        }
        let mut doubts = self.object_doubts(self.old);
        doubts.extend(self.object_doubts(self.new));

        let mut reasons = Vec::new();
        if !lacking.is_empty() {
            reasons.push(format!("without {}", text::join(lacking, "or")));
        }
        if !doubts.is_empty() {
            let objects = ObjectDoubt::name_objects(&doubts);
            reasons.push(format!("because answers on {objects} may be wrong"));
        }
        if reasons.is_empty() {
            return None;
        }
        Some(format!(
            "the comparison is uncertain {}",
            reasons.join(", and ")
        ))
    }

    fn changed_requests_clause(self) -> Option<String> {
        let clause = "loaded requests have changed, and whom they now name is not compared";
        self.has_changed_requests().then(|| clause.to_owned())
    }

    fn has_changed_requests(self) -> bool {
        self.scope()
            .forms()
            .iter()
            .any(|form| match (form.old, form.new) {
                (Some(old), Some(new)) => !std::ptr::eq(old, new) && old.requests != new.requests,
                _ => false,
            })
    }

    /// Says that nothing changes, and where that holds.
    fn all_clear(self) -> String {
        let whose = match self.by {
            SubjectKind::Users => "nobody's access changes",
            SubjectKind::Groups => "no single group's or role's access changes",
        };
        let forms = match self.only {
            Some(form) => format!("on the form {form}"),
            None => "on any loaded form".to_owned(),
        };
        let extent = match self.perspective {
            Perspective::Permissions => "any operation, view, request, API client or active link",
            Perspective::Screen => "existing requests on any view, or new ones on the default view",
            Perspective::Api => "any operation or request",
        };
        let mut words = format!("{whose} {forms}, for {extent}");
        if web_services::are_compared(self.scope()) {
            words.push_str(", or on any loaded web service");
        }
        words
    }
}
