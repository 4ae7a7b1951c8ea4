//! The fields, forms and workflow that are lost or gained in a comparison, in words.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::analysis::diff::{Aspect, GainOrLoss, Impact};
use crate::model::Name;
use crate::support::text;

/// Up to this many objects of a kind are named. More are counted.
const MOST_NAMED: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Gain,
    Loss,
}

/// All the gains of a comparison, or all of its losses.
pub(super) struct ChangedObjects<'a> {
    /// The labels of those who have any of them.
    pub(super) subjects: BTreeSet<&'a Name>,
    /// What is gained or lost, such as `Change on Status`.
    pub(super) phrases: Vec<String>,
}

impl<'a> ChangedObjects<'a> {
    pub(super) fn of(impact: &'a Impact, direction: Direction) -> Self {
        let mut subjects = BTreeSet::new();
        let mut objects: IndexMap<(Aspect, GainOrLoss), Vec<&Name>> = IndexMap::new();
        for part in &impact.parts {
            if part.kind.is_gain() != (direction == Direction::Gain) {
                continue;
            }
            subjects.extend(&part.subjects);

            let names = objects.entry((part.aspect, part.kind)).or_default();
            names.extend(&part.objects);
        }

        let mut phrases = Vec::new();
        for ((aspect, kind), names) in objects {
            phrases.push(phrase(aspect, kind, &names));
        }
        Self { subjects, phrases }
    }
}

fn phrase(aspect: Aspect, kind: GainOrLoss, names: &[&Name]) -> String {
    let objects = if names.len() <= MOST_NAMED {
        text::join(names, "and")
    } else {
        text::count(names.len(), &aspect.to_string())
    };

    let right = match aspect.verb() {
        Some(verb) => format!("the right to {verb}"),
        None => level_words(kind).to_owned(),
    };
    format!("{right} {objects}{}{}", aspect.place(), extent(kind))
}

fn level_words(kind: GainOrLoss) -> &'static str {
    match kind {
        GainOrLoss::GainsChange | GainOrLoss::LosesChange => "Change on",
        GainOrLoss::GainsView => "View on",
        GainOrLoss::LosesAll => "all access to",
        GainOrLoss::GainsOnSomeRequests
        | GainOrLoss::GainsMoreRequests
        | GainOrLoss::MayGain
        | GainOrLoss::LosesOnSomeRequests
        | GainOrLoss::MayLose => "access to",
    }
}

fn extent(kind: GainOrLoss) -> &'static str {
    match kind {
        GainOrLoss::GainsChange
        | GainOrLoss::GainsView
        | GainOrLoss::LosesAll
        | GainOrLoss::LosesChange => "",
        GainOrLoss::GainsOnSomeRequests
        | GainOrLoss::GainsMoreRequests
        | GainOrLoss::LosesOnSomeRequests => " for some requests",
        GainOrLoss::MayGain | GainOrLoss::MayLose => " if what is not loaded allows it",
    }
}
