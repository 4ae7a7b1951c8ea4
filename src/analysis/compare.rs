//! Two subjects side by side: where their access differs, and why.

use crate::access::explain::{self, Check, Explanation};
use crate::access::{
    Answer, Cell, Certainty, FormAccess, Operation, Population, Scenario, Subject, holdings,
};
use crate::model::{Form, GridRow, Level, Model, Name, ViewIndex};
use crate::support::progress::{Cancelled, Progress};

/// A row of a form's grid in which the two subjects have different cells.
pub(crate) struct RowDifference {
    pub(crate) row: GridRow,
    pub(crate) cells: [Cell; 2],
}

/// For each of the two subjects, the groups and roles that the other does not hold.
pub(crate) fn own_holdings(model: &Model, pair: &[Subject; 2]) -> [Vec<String>; 2] {
    let first = held_names(model, &pair[0]);
    let second = held_names(model, &pair[1]);
    [only_in(&first, &second), only_in(&second, &first)]
}

/// The groups and roles that `subject` surely holds.
fn held_names(model: &Model, subject: &Subject) -> Vec<String> {
    let mut names = Vec::new();
    for held in holdings::groups(model, subject) {
        if held.counts {
            names.push(model.groups.describe(held.group));
        }
    }
    for application in model.applications.iter() {
        for held in holdings::roles(model, subject, application) {
            names.push(format!("role {} of {}", held.role.name, application.name));
        }
    }
    names
}

fn only_in(own: &[String], other: &[String]) -> Vec<String> {
    own.iter()
        .filter(|name| !other.contains(name))
        .cloned()
        .collect()
}

/// The rows of `form` in which the two subjects of `pair` have different cells. This is one step of
/// `progress`.
pub(crate) fn differences<'a>(
    pair: &'a Population<'a>,
    form: &'a Form,
    scenario: &'a Scenario,
    progress: &Progress,
) -> Result<Vec<RowDifference>, Cancelled> {
    progress.advance(1)?;
    let access = FormAccess::new(pair, form, scenario);

    let mut differences = Vec::new();
    differences.extend(difference(&access, GridRow::Form));
    for field in access.fields() {
        differences.extend(difference(&access, GridRow::Field(field.id)));
    }
    Ok(differences)
}

fn difference<'a>(access: &FormAccess<'a>, row: GridRow) -> Option<RowDifference> {
    let row_cells = access.cells(row);
    let cells = [row_cells.of(0), row_cells.of(1)];
    if cells[0] == cells[1] {
        return None;
    }
    Some(RowDifference { row, cells })
}

/// What two subjects have on one form, on every view and for both operations.
#[derive(Default)]
pub(crate) struct FormLikeness {
    /// The scenarios in which some answer differs.
    pub(crate) differing: Vec<Scenario>,
    /// The active links that do not run alike for the two.
    pub(crate) differing_links: Vec<Name>,
    /// Whether an answer depends on the request. The two may then have it on different requests.
    pub(crate) depends_on_request: bool,
    /// Whether an answer rests on something that is not loaded.
    pub(crate) has_unknown: bool,
}

/// Asks about any existing request, on each view of `form` in turn.
pub(crate) fn on_each_view(form: &Form) -> Vec<Scenario> {
    let mut scenarios = Vec::new();
    for view in 0..form.views.len().max(1) {
        scenarios.push(Scenario {
            view: ViewIndex(view),
            ..Scenario::default()
        });
    }
    scenarios
}

/// Compares the two subjects of `pair` on all of `form`, whatever is selected.
pub(crate) fn likeness(pair: &Population, form: &Form) -> FormLikeness {
    let mut scenarios = on_each_view(form);
    scenarios.push(Scenario::of(Operation::Submit));

    let mut likeness = FormLikeness::default();
    for scenario in scenarios {
        let access = FormAccess::new(pair, form, &scenario);
        let mut rows = vec![GridRow::Form];
        rows.extend(access.fields().map(|field| GridRow::Field(field.id)));

        let mut differs = false;
        for row in rows {
            let cells = access.cells(row);
            let answer = cells.answers.of(0);
            differs |= answer != cells.answers.of(1) || cells.of(0) != cells.of(1);
            likeness.depends_on_request |= answer.access < answer.on_some;
            likeness.has_unknown |= answer.is_unknown();
        }
        if differs {
            likeness.differing.push(scenario.clone());
        }
    }

    let access = FormAccess::any_request(pair, form);
    for link in access.model().workflow.links_on(&form.name) {
        let runs = access.runs(link);
        if runs.of(0) != runs.of(1) {
            likeness.differing_links.push(link.name.clone());
        }
        likeness.depends_on_request |= runs.of(0) == Certainty::OnSomeRequests;
        likeness.has_unknown |= runs.of(0) == Certainty::Unknown;
    }
    likeness
}

/// Why the two subjects differ on `row`.
///
/// That is the first gate which holds one of them back, and what gets the other through it.
pub(crate) fn reason(
    model: &Model,
    form: &Form,
    scenario: &Scenario,
    pair: &[Subject; 2],
    row: GridRow,
) -> String {
    let mut explanations = pair.each_ref().map(|subject| {
        explain::with_explainer(model, form, scenario, subject, |explainer| {
            explainer.row(row)
        })
    });
    if rank(&explanations[0]) < rank(&explanations[1]) {
        explanations.reverse();
    }
    let [better, worse] = &explanations;

    for (passed, failed) in better.checks.iter().zip(&worse.checks) {
        if allows_less(failed, better.answer) {
            return format!("{}: {} has {}", passed.title, better.subject, passed.brief);
        }
    }

    // No gate explains it, so the cells differ in another way, such as Blank or Hidden.
    match row {
        GridRow::Field(_) => "what is inside it differs".to_owned(),
        GridRow::Form => last_differing_check(better, worse),
    }
}

/// Orders explanations of the same row by how much access they give.
fn rank(explanation: &Explanation) -> [Level; 2] {
    let answer = explanation.answer;
    [answer.access, answer.up_to].map(|level| level.min(explanation.ceiling))
}

fn allows_less(check: &Check, answer: Answer) -> bool {
    check
        .allows
        .is_some_and(|allowed| allowed.access < answer.access || allowed.up_to < answer.up_to)
}

fn last_differing_check(better: &Explanation, worse: &Explanation) -> String {
    for (first, second) in better.checks.iter().zip(&worse.checks).rev() {
        if first.brief != second.brief {
            return format!("{}; {}", first.brief, second.brief);
        }
    }
    String::new()
}
