//! Effects that a grid of existing requests does not show: on submitting, and on active links.

use super::{Comparison, Fields, FormPair, edits_between};
use crate::access::{FormAccess, Operation, Population, SubjectBounds, SubjectKind};
use crate::edit::Edit;
use crate::model::{ActiveLink, Form, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::support::{Set, text};

/// Clauses to go after an impact's sentence. They cover the switches and links that were themselves changed.
pub(super) fn clauses(
    comparison: Comparison,
    progress: &Progress,
) -> Result<Vec<String>, Cancelled> {
    let mut clauses = Vec::new();
    let switched = |edit: &Edit| matches!(edit, Edit::AnyUserSubmit { .. });
    if comparison.operation == Operation::Existing
        && edits_between(comparison.old, comparison.new)
            .iter()
            .any(switched)
    {
        let submitting = Comparison {
            operation: Operation::Submit,
            ..comparison
        }
        .impact(&progress.step())?;
        clauses.extend(
            (!submitting.is_empty()).then(|| format!("on new requests, {}", submitting.sentence())),
        );
    }
    clauses.extend(links(comparison, progress)?);
    Ok(clauses)
}

fn links(comparison: Comparison, progress: &Progress) -> Result<Vec<String>, Cancelled> {
    let Comparison { old, new, by, .. } = comparison;
    let changed = old.workflow.links().differences(new.workflow.links());
    let users = (by == SubjectKind::Users && !changed.is_empty()).then(|| comparison.all_users());
    let users = users.map(|users| {
        [old, new].map(|model| {
            users
                .iter()
                .map(|user| user.as_in(model))
                .collect::<Vec<_>>()
        })
    });
    let shared = users
        .as_ref()
        .map(|[before, after]| (Population::new(old, before), Population::new(new, after)));
    let mut tallies = [
        ("can now run", Set::<Name>::default(), 0),
        ("can no longer run", Set::default(), 0),
    ];
    for (before, after) in changed {
        progress.check()?;
        let is_compared = |name: &&Name| comparison.only.is_none_or(|only| only == *name);
        let mut shifted = [false; 2];
        for name in after
            .or(before)
            .into_iter()
            .flat_map(|link| &link.forms)
            .filter(is_compared)
        {
            let pair = FormPair {
                name,
                old: old.forms.get(name),
                new: new.forms.get(name),
                fields: Fields::All,
            };
            let stand_ins = shared.is_none().then(|| comparison.stand_ins(pair));
            let own = stand_ins
                .as_ref()
                .map(|batch| batch.populations(comparison));
            let Some((old_side, new_side)) = shared.as_ref().or(own.as_ref()) else {
                continue;
            };
            let (was, is) = (
                running(old_side, pair.old, before),
                running(new_side, pair.new, after),
            );
            for (at, (more, less)) in [(&is, &was), (&was, &is)].into_iter().enumerate() {
                let crowd = more
                    .always
                    .clone()
                    .without(&less.always)
                    .or(&more.possibly.clone().without(&less.possibly));
                shifted[at] |= !crowd.is_empty();
                tallies[at]
                    .1
                    .extend(new_side.labels(&crowd).map(Name::from));
            }
        }
        tallies
            .iter_mut()
            .zip(shifted)
            .for_each(|(tally, shifted)| tally.2 += usize::from(shifted));
    }
    let clause = |(deed, subjects, links): (&str, Set<Name>, usize)| {
        format!(
            "{} {deed} {}",
            text::count(subjects.len(), &by.to_string()),
            text::count(links, "active link")
        )
    };
    Ok(tallies
        .into_iter()
        .filter(|tally| tally.2 > 0)
        .map(clause)
        .collect())
}

fn running<'a>(
    population: &'a Population<'a>,
    form: Option<&'a Form>,
    link: Option<&ActiveLink>,
) -> SubjectBounds {
    form.zip(link)
        .map_or(SubjectBounds::NOBODY, |(form, link)| {
            FormAccess::any_request(population, form).runs(link)
        })
}
