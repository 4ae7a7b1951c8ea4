//! Who gains and who loses what, summed up over all forms.
//!
//! The sum is taken in two stages. Within a batch, subjects are positions in one population, and
//! sets of those are fast to unite. Batches have different populations, so they are added up by
//! label.

use std::collections::BTreeMap;

use super::aspect::Aspect;
use super::change::{AccessChange, ComparedObject};
use super::form_comparison::FormComparison;
use super::form_impact::{FormImpact, FormImpactBuilder};
use super::gain_or_loss::GainOrLoss;
use super::scope::{DiffScope, FormPair};
use super::totals::ImpactTotals;
use super::unjudged::UnjudgedGain;
use super::web_services::{ComparedServices, ServiceChange};
use super::workflow::PairedWorkflow;
use crate::access::{Operation, Perspective, Subject, SubjectKind, SubjectSet};
use crate::model::{FieldId, Name};
use crate::support::{Map, Set, text};

/// What makes one object the same as another: its form, and its field ID or else its name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ObjectKey {
    name: Name,
    /// Only a field has these. A link or guide counts once, however many forms it is on.
    field: Option<(Name, FieldId)>,
}

impl ObjectKey {
    fn of(form: &Name, object: ComparedObject) -> Self {
        Self {
            name: object.name.clone(),
            field: object.field.map(|id| (form.clone(), id)),
        }
    }
}

/// Who has one kind of gain or loss in one aspect, and on what. `S` is a set of subjects.
#[derive(Clone, Debug, Default)]
struct SubjectsAndObjects<S> {
    subjects: S,
    /// An object can be here more than once.
    objects: Vec<ObjectKey>,
}

type Sums<S> = BTreeMap<(Aspect, GainOrLoss), SubjectsAndObjects<S>>;

/// The sum over some forms of one batch.
#[derive(Default)]
pub(super) struct BatchImpact {
    sums: Sums<SubjectSet>,
    /// The same for the columns on unchanged forms, which only follow their sources.
    following_columns: Sums<SubjectSet>,
    cell_gainers: SubjectSet,
    forms_with_cell_gains: Vec<Name>,
    totals: ImpactTotals,
    forms: Vec<FormImpact>,
}

/// What stays the same while a batch is summed up.
#[derive(Clone, Copy)]
pub(super) struct BatchContext<'w, 'a> {
    pub(super) workflow: &'w PairedWorkflow<'a>,
    pub(super) subjects: &'a [Subject],
    pub(super) operation: Operation,
    /// The comparison is not limited to one form.
    pub(super) is_whole_server: bool,
}

impl BatchImpact {
    pub(super) fn add_form<'a>(
        &mut self,
        form: FormPair<'a>,
        comparison: &FormComparison<'a>,
        batch: BatchContext<'_, 'a>,
    ) {
        let size = batch.subjects.len();
        let fields_gained_before = self.totals.fields_gained;
        let mut summary = FormImpactBuilder::new(batch.subjects);
        comparison.each_object(batch.workflow, &mut |change| {
            let aspect = change.object.aspect;
            let mut follows_with_gain = false;
            let mut follows_with_loss = false;
            if aspect == Aspect::of_cells(batch.operation) {
                self.count_cells(change, size);
            } else if change.object.field.is_none() && stays_unknown(change) {
                self.totals.others_unknown += 1;
            }

            for (kind, subjects) in change.kinds() {
                // A column that only follows its source is reported as such, and not as one more
                // field. One that has become unknown neither fills in nor goes blank.
                let follows_source = aspect == Aspect::Field
                    && !form.compared.rest
                    && batch.is_whole_server
                    && !kind.is_unknown();
                if follows_source {
                    follows_with_gain |= kind.is_gain();
                    follows_with_loss |= !kind.is_gain();
                }

                summary.add(change.object, kind, &subjects);
                if kind.is_gain() {
                    self.totals.gains += subjects.count(size);
                } else {
                    self.totals.losses += subjects.count(size);
                }
                let sums = if follows_source {
                    &mut self.following_columns
                } else {
                    &mut self.sums
                };
                let sum = sums.entry((aspect, kind)).or_default();
                sum.subjects.add(&subjects);
                sum.objects.push(ObjectKey::of(form.name, change.object));
            }
            self.totals.columns_filled += usize::from(follows_with_gain);
            self.totals.columns_emptied += usize::from(follows_with_loss);
        });
        self.forms.extend(summary.finish(form.name));
        if self.totals.fields_gained > fields_gained_before {
            self.forms_with_cell_gains.push(form.name.clone());
        }
    }

    fn count_cells(&mut self, change: &AccessChange, size: usize) {
        let gainers = change.gain.in_cell();
        self.totals.cells_gained += gainers.count(size);
        self.totals.cells_lost += change.loss.in_cell().count(size);
        self.totals.fields_gained += usize::from(!gainers.is_empty());
        self.cell_gainers.add(&gainers);
        if stays_unknown(change) {
            self.totals.fields_unknown += 1;
        }
    }

    /// Adds the sum over later forms of the same batch.
    pub(super) fn merge(mut self, later: Self) -> Self {
        let Self {
            sums,
            following_columns,
            cell_gainers,
            forms_with_cell_gains,
            totals,
            forms,
        } = later;
        merge_sums(&mut self.sums, sums);
        merge_sums(&mut self.following_columns, following_columns);
        self.cell_gainers.add(&cell_gainers);
        self.forms_with_cell_gains.extend(forms_with_cell_gains);
        self.totals += totals;
        self.forms.extend(forms);
        self
    }
}

fn merge_sums(sums: &mut Sums<SubjectSet>, later: Sums<SubjectSet>) {
    for (key, added) in later {
        let sum = sums.entry(key).or_default();
        sum.subjects.add(&added.subjects);
        sum.objects.extend(added.objects);
    }
}

fn stays_unknown(change: &AccessChange) -> bool {
    change.old.unknown().overlaps(&change.new.unknown())
}

/// Some subjects with one kind of gain or loss, in one aspect, over the whole server.
#[derive(Clone, Debug)]
pub(crate) struct ImpactPart {
    pub(crate) aspect: Aspect,
    pub(crate) kind: GainOrLoss,
    /// The subjects' labels.
    pub(crate) subjects: Set<Name>,
    /// The objects' names, sorted. Fields of different forms can share one.
    pub(crate) objects: Vec<Name>,
    /// These are columns on unchanged forms, which only follow their sources.
    follows_source: bool,
}

/// What a change does to everybody's access.
#[derive(Clone, Debug)]
pub(crate) struct Impact {
    by: SubjectKind,
    perspective: Perspective,
    operation: Operation,
    unjudged: Vec<UnjudgedGain>,
    /// These are in the order of their aspects.
    pub(crate) parts: Vec<ImpactPart>,
    /// The labels of the subjects whose cell gains on some field.
    pub(crate) cell_gainers: Set<Name>,
    pub(crate) forms_with_cell_gains: usize,
    pub(crate) totals: ImpactTotals,
    /// The forms on which somebody's access changed.
    pub(crate) forms: Vec<FormImpact>,
    /// Each gain and loss on a web service.
    pub(crate) services: Vec<ServiceChange>,
}

/// Adds up the batches of a comparison.
#[derive(Default)]
pub(super) struct ImpactBuilder {
    sums: Sums<Set<Name>>,
    following_columns: Sums<Set<Name>>,
    cell_gainers: Set<Name>,
    forms_with_cell_gains: Set<Name>,
    totals: ImpactTotals,
    forms: Vec<FormImpact>,
    form_positions: Map<Name, usize>,
    services: Vec<ServiceChange>,
}

impl ImpactBuilder {
    /// Adds the sum over a batch that has these `subjects`.
    pub(super) fn add(&mut self, batch: BatchImpact, subjects: &[Subject]) {
        let BatchImpact {
            sums,
            following_columns,
            cell_gainers,
            forms_with_cell_gains,
            totals,
            forms,
        } = batch;
        add_by_label(&mut self.sums, sums, subjects);
        add_by_label(&mut self.following_columns, following_columns, subjects);
        self.cell_gainers.extend(labels(&cell_gainers, subjects));
        self.forms_with_cell_gains.extend(forms_with_cell_gains);
        self.totals += totals;

        // The parts of one form can come in different batches.
        for summary in forms {
            if let Some(&position) = self.form_positions.get(&summary.form) {
                self.forms[position].merge(summary);
            } else {
                self.form_positions
                    .insert(summary.form.clone(), self.forms.len());
                self.forms.push(summary);
            }
        }
    }

    pub(super) fn add_services(&mut self, compared: ComparedServices) {
        let ComparedServices {
            population,
            changes,
            unknown,
        } = compared;

        let mut sums: Sums<SubjectSet> = Sums::new();
        for change in &changes {
            let count = change.subjects.count(population.len());
            if change.kind.is_gain() {
                self.totals.gains += count;
            } else {
                self.totals.losses += count;
            }
            let sum = sums.entry((Aspect::WebService, change.kind)).or_default();
            sum.subjects.add(&change.subjects);
            sum.objects.push(ObjectKey {
                name: change.service.clone(),
                field: None,
            });
        }
        add_by_label(&mut self.sums, sums, &population);
        self.totals.services_unknown += unknown;
        self.services.extend(changes);
    }

    pub(super) fn finish(
        self,
        scope: DiffScope,
        operation: Operation,
        unjudged: Vec<UnjudgedGain>,
    ) -> Impact {
        let mut parts = Vec::new();
        for (sums, follows_source) in [(self.sums, false), (self.following_columns, true)] {
            for ((aspect, kind), mut sum) in sums {
                sum.objects.sort_unstable();
                sum.objects.dedup();
                parts.push(ImpactPart {
                    aspect,
                    kind,
                    subjects: sum.subjects,
                    objects: sum.objects.into_iter().map(|object| object.name).collect(),
                    follows_source,
                });
            }
        }
        parts.sort_by_key(|part| part.aspect);
        Impact {
            by: scope.by,
            perspective: scope.perspective,
            operation,
            unjudged,
            parts,
            cell_gainers: self.cell_gainers,
            forms_with_cell_gains: self.forms_with_cell_gains.len(),
            totals: self.totals,
            forms: self.forms,
            services: self.services,
        }
    }
}

fn add_by_label(sums: &mut Sums<Set<Name>>, batch: Sums<SubjectSet>, subjects: &[Subject]) {
    for (key, added) in batch {
        let sum = sums.entry(key).or_default();
        sum.subjects.extend(labels(&added.subjects, subjects));
        sum.objects.extend(added.objects);
    }
}

impl Impact {
    /// The kind of subject that was compared.
    pub(crate) fn by(&self) -> SubjectKind {
        self.by
    }

    /// Whether anybody gains, or may gain, in any aspect.
    pub(crate) fn has_any_gain(&self) -> bool {
        self.totals.gains > 0 || !self.unjudged.is_empty()
    }

    /// Whether there is a gain that need not show as a changed cell of the chosen operation.
    pub(super) fn has_gain_beyond_cells(&self) -> bool {
        let cells = [
            Aspect::of_cells(self.operation),
            Aspect::of_form(self.operation),
        ];
        let mut gains = self.parts.iter().filter(|part| part.kind.is_gain());
        !self.unjudged.is_empty()
            || self.services.iter().any(|change| change.kind.is_gain())
            || gains.any(|part| {
                part.kind == GainOrLoss::GainsMoreRequests || !cells.contains(&part.aspect)
            })
    }

    /// Whether anybody gains, or may gain, in the chosen operation on a default view.
    pub(crate) fn has_gain_in_operation(&self) -> bool {
        let mut parts = self.parts.iter();
        parts.any(|part| part.kind.is_gain() && part.aspect.belongs_to(self.operation))
            || self
                .unjudged
                .iter()
                .any(|gain| gain.operations.contains(&self.operation))
    }

    /// A clause for each thing that happens, such as `4 users gain Change on 1 field`.
    pub(super) fn clauses(&self) -> Vec<String> {
        let mut clauses = Vec::new();
        for part in &self.parts {
            if !part.follows_source {
                let count = part.subjects.len();
                let subjects = text::count(count, &self.by.to_string());
                let objects = text::count(part.objects.len(), &part.aspect.to_string());
                clauses.push(part.kind.sentence(
                    part.aspect,
                    self.perspective,
                    &subjects,
                    count,
                    &objects,
                    part.aspect.place(),
                ));
            }
        }
        if self.totals.columns_filled > 0 {
            clauses.push(columns_clause(
                self.totals.columns_filled,
                "fills in",
                "fill in",
            ));
        }
        if self.totals.columns_emptied > 0 {
            clauses.push(columns_clause(
                self.totals.columns_emptied,
                "goes blank",
                "go blank",
            ));
        }
        clauses.extend(self.unjudged.iter().map(|gain| gain.words.clone()));
        clauses
    }

    /// What qualifies a claim that nobody gains, if anything does.
    pub(crate) fn unknown_clause(&self) -> Option<String> {
        let mut objects = Vec::new();
        if self.totals.fields_unknown > 0 {
            objects.push(text::count(self.totals.fields_unknown, "field"));
        }
        if self.totals.others_unknown > 0 {
            objects.push("some forms or workflow".to_owned());
        }
        if self.totals.services_unknown > 0 {
            objects.push(text::count(self.totals.services_unknown, "web service"));
        }
        if objects.is_empty() {
            return None;
        }
        let objects = text::join(objects, "and");
        Some(format!(
            "access to {objects} is unknown before and after, so a change there would not show"
        ))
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
