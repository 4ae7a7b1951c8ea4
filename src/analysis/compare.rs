//! Two subjects side by side: where their access differs, and why.

use crate::access::explain::{self, Explanation};
use crate::access::holdings;
use crate::access::{Cell, FormAccess, Population, Scenario, Subject};
use crate::model::{Field, Form, GridRow, Model};
use crate::support::progress::{Cancelled, Progress};

pub(crate) struct Difference<'a> {
    /// `None` is the form itself.
    pub(crate) field: Option<&'a Field>,
    pub(crate) cells: [Cell; 2],
}

/// For each of the two, the groups and roles that the other does not hold.
pub(crate) fn own_holdings(model: &Model, pair: &[Subject; 2]) -> [Vec<String>; 2] {
    let [a, b] = pair.each_ref().map(|subject| {
        let groups = holdings::groups(model, subject)
            .into_iter()
            .filter(|held| held.counts);
        let roles = model.applications.iter().flat_map(|application| {
            let held = holdings::roles(model, subject, application).into_iter();
            held.map(|held| format!("role {} of {}", held.role.name, application.name))
        });
        groups
            .map(|held| model.groups.describe(held.group))
            .chain(roles)
            .collect::<Vec<_>>()
    });
    [(&a, &b), (&b, &a)].map(|(own, other)| {
        own.iter()
            .filter(|held| !other.contains(held))
            .cloned()
            .collect()
    })
}

/// The rows of `form` in which the two subjects of `pair` have different cells.
pub(crate) fn differences<'a>(
    pair: &'a Population<'a>,
    form: &'a Form,
    scenario: &'a Scenario,
    progress: &Progress,
) -> Result<Vec<Difference<'a>>, Cancelled> {
    progress.advance(1)?;
    let access = FormAccess::new(pair, form, scenario);
    let rows = std::iter::once(None).chain(access.fields().map(Some));
    let differing = rows.filter_map(|field| {
        let row = access.cells(GridRow::field_or_form(field.map(|field| field.id)));
        let cells = [row.of(0), row.of(1)];
        (cells[0] != cells[1]).then_some(Difference { field, cells })
    });
    Ok(differing.collect())
}

/// The first gate that treats the two differently, and what gets the luckier one through it.
pub(crate) fn reason(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    pair: &[Subject; 2],
    field: Option<&Field>,
) -> String {
    let [a, b]: [Explanation; 2] = pair.each_ref().map(|subject| {
        explain::with_explainer(model, form, scenario, subject, |it| {
            it.row(GridRow::field_or_form(field.map(|field| field.id)))
        })
    });
    let rank =
        |answer: crate::access::Answer| (answer.access.min(a.ceiling), answer.up_to.min(a.ceiling));
    let (better, worse) = if rank(a.answer) >= rank(b.answer) {
        (&a, &b)
    } else {
        (&b, &a)
    };
    let gates = better.checks.iter().zip(&worse.checks);
    let holds_back = |check: &explain::Check| {
        check
            .allows
            .is_some_and(|it| it.access < better.answer.access || it.up_to < better.answer.up_to)
    };
    match gates.clone().find(|(_, worse)| holds_back(worse)) {
        Some((check, _)) => format!("{}: {} has {}", check.title, better.subject, check.brief),
        None if field.is_some() => "what is inside it differs".to_owned(),
        None => gates
            .filter(|(a, b)| a.brief != b.brief)
            .map(|(a, b)| format!("{}; {}", a.brief, b.brief))
            .next_back()
            .unwrap_or_default(),
    }
}
