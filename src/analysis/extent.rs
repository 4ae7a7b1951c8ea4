//! How much of a form, or of many forms, each subject gets.
//!
//! Only stored fields count, on existing requests, and with any client. So containers, views and
//! workflow take nothing away, and the numbers are what a review has to reckon with.

use rayon::prelude::*;

use crate::access::{FormAccess, Population, SubjectBounds, SubjectCounts};
use crate::model::Form;
use crate::support::progress::{Cancelled, Progress};

/// How much each subject of a population gets of the forms that were added.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extents {
    /// How many stored fields the forms have.
    pub(crate) stored_fields: usize,
    forms: Tallies,
    fields_viewed: Tallies,
    fields_changed: Tallies,
}

/// How much one subject gets.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Extent {
    /// The forms that they can open.
    pub(crate) forms: Tally,
    pub(crate) fields_viewed: Tally,
    pub(crate) fields_changed: Tally,
}

impl Extent {
    /// Whether the subject may get more than is known.
    pub(crate) fn has_unknown(self) -> bool {
        self.forms.unknown() + self.fields_viewed.unknown() + self.fields_changed.unknown() > 0
    }
}

/// A number of forms or fields, at each degree of certainty. Each includes the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    /// On every request.
    pub(crate) always: usize,
    /// On at least some request.
    pub(crate) on_some: usize,
    /// At most, depending on what is not loaded.
    pub(crate) possibly: usize,
}

impl Tally {
    /// For how many the answer rests on something that is not loaded.
    pub(crate) fn unknown(self) -> usize {
        self.possibly - self.on_some
    }
}

impl Extents {
    pub(crate) fn of_form(population: &Population, form: &Form) -> Self {
        let access = FormAccess::any_request(population, form);
        let can_open = access.can_open();

        let mut extents = Self::default();
        extents.forms.add(&can_open);
        for field in form.fields() {
            if !form.stores(field) {
                continue;
            }
            extents.stored_fields += 1;
            if !can_open.possibly.is_empty() {
                let answers = access.answers_ignoring_containers(field);
                extents.fields_viewed.add(&answers.view);
                extents.fields_changed.add(&answers.change);
            }
        }
        extents
    }

    /// The sum over every form of the population's model.
    pub(crate) fn of_all_forms(
        population: &Population,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let forms: Vec<&Form> = population.model.forms.iter().collect();
        progress.start(forms.len() as u64);
        forms
            .par_iter()
            .map(|form| {
                progress.advance(1)?;
                Ok(Self::of_form(population, form))
            })
            .try_reduce(Self::default, |mut sum, other| {
                sum.add(&other);
                Ok(sum)
            })
    }

    /// Adds those of other forms, for the same population.
    pub(crate) fn add(&mut self, other: &Self) {
        self.stored_fields += other.stored_fields;
        self.forms.add_tallies(&other.forms);
        self.fields_viewed.add_tallies(&other.fields_viewed);
        self.fields_changed.add_tallies(&other.fields_changed);
    }

    /// The extent of the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> Extent {
        Extent {
            forms: self.forms.of(subject),
            fields_viewed: self.fields_viewed.of(subject),
            fields_changed: self.fields_changed.of(subject),
        }
    }
}

/// Every subject's [`Tally`]. The second and third counts leave out what the one before has, so
/// that they cost nothing where answers are certain.
#[derive(Clone, Debug, Default)]
struct Tallies {
    always: SubjectCounts,
    only_on_some: SubjectCounts,
    unknown: SubjectCounts,
}

impl Tallies {
    fn add(&mut self, subjects: &SubjectBounds) {
        self.always.add(&subjects.always);
        self.only_on_some
            .add(&subjects.on_some.clone().without(&subjects.always));
        self.unknown.add(&subjects.unknown());
    }

    fn add_tallies(&mut self, other: &Self) {
        self.always.add_counts(&other.always);
        self.only_on_some.add_counts(&other.only_on_some);
        self.unknown.add_counts(&other.unknown);
    }

    fn of(&self, subject: usize) -> Tally {
        let always = self.always.of(subject);
        let on_some = always + self.only_on_some.of(subject);
        Tally {
            always,
            on_some,
            possibly: on_some + self.unknown.of(subject),
        }
    }
}
