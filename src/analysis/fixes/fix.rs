//! One fix, with what else it opens.

use super::goal::FixTarget;
use super::opened_requests::OpenedRequests;
use super::side_effects;
use crate::analysis::diff::Impact;
use crate::edit::{Edit, EditWording};
use crate::model::{GridRow, Level, Model};
use crate::support::{Set, text};

/// Up to this many others who gain are named. More are counted.
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub(crate) edits: Vec<Edit>,
    /// Each edit as something to do.
    pub(crate) steps: Vec<String>,
    /// The row that it opens. For a blank table or pool, that is a field inside it.
    pub(crate) row: GridRow,
    pub(crate) gives: Level,
    /// What it does, as in `give View` or `fill in the column Price`.
    pub(crate) goal: String,
    /// What else it opens, in words.
    pub(crate) effect: String,
    /// Whether it shows the subject every request of the form, which they did not see before.
    pub(crate) opens_every_request: bool,
    /// How many other subjects gain something.
    pub(crate) other_subjects: usize,
    /// How many other cells gain or lose, in the grid that was asked about.
    pub(crate) other_cells: usize,
    /// How many other gains and losses there are in all: in either operation, on any view, through
    /// an API client, in workflow, and on the requests behind a cell.
    pub(crate) other_changes: usize,
}

impl Fix {
    /// `impact` is what `edits` do to `model`, which they turn into `edited`.
    pub(super) fn new(
        model: &Model,
        target: &FixTarget,
        edits: Vec<Edit>,
        edited: &Model,
        impact: &Impact,
    ) -> Self {
        let who = target.goal.subject.label();
        let subject_gains = impact.cell_gainers.contains(who);

        let mut other_cell_gainers = impact.cell_gainers.len();
        let mut other_cells = impact.totals.cells_gained;
        if subject_gains {
            other_cell_gainers -= 1;
        }
        // The impact counts the cells of fields, and not the form's own row.
        if subject_gains && target.row != GridRow::Form {
            other_cells = other_cells.saturating_sub(1);
        }

        let requests = OpenedRequests::of(model, edited, target.goal, &edits);
        let beyond_the_goal = side_effects::beyond_the_goal(model, edited, target, &requests);
        let stripped_grant = side_effects::stripped_grant(edited, target);
        // What the impact does not count also weighs against a fix.
        let unmeasured = usize::from(stripped_grant.is_some())
            + beyond_the_goal.len()
            + requests.loaded
            + requests.last_clauses.len();

        let mut clauses = Vec::from_iter(requests.first_clause);
        clauses.extend(beyond_the_goal);
        if other_cell_gainers > 0 {
            clauses.push(gains_of_others(who, impact));
        } else if other_cells > 0 {
            let fields = text::count(other_cells, "other field");
            clauses.push(format!("also opens {fields}{} to {who}", on_forms(impact)));
        }
        clauses.extend(side_effects::clauses(target, impact));
        clauses.extend(requests.last_clauses);
        if clauses.is_empty() {
            clauses.push("opens nothing else".to_owned());
            clauses.extend(impact.unknown_clause());
        }
        clauses.extend(losses(impact));
        clauses.extend(side_effects::left_on_screen(edited, target).map(str::to_owned));
        clauses.extend(stripped_grant.map(str::to_owned));

        let wording = EditWording::within(model);
        let steps = edits
            .iter()
            .map(|edit| wording.proposal(edit, &target.goal.form));
        Self {
            steps: steps.collect(),
            edits,
            row: target.row,
            gives: target.need,
            goal: target.purpose.clone(),
            effect: clauses.join("; "),
            opens_every_request: requests.is_every_request,
            other_subjects: other_gainers(who, impact),
            other_cells: other_cells + impact.totals.cells_lost,
            other_changes: (impact.totals.gains + impact.totals.losses).saturating_sub(1)
                + unmeasured,
        }
    }

    pub(crate) fn summary(&self) -> String {
        text::join(&self.steps, "and")
    }
}

fn losses(impact: &Impact) -> Option<String> {
    let cells = impact.totals.cells_lost;
    if cells > 0 {
        Some(format!("access is lost in {}", text::count(cells, "cell")))
    } else if impact.totals.losses > 0 {
        Some("some access is lost that no cell of this grid shows".to_owned())
    } else {
        None
    }
}

/// How many subjects other than `who` gain anything at all.
fn other_gainers(who: &str, impact: &Impact) -> usize {
    let mut gainers = Set::default();
    for part in &impact.parts {
        if part.kind.is_gain() {
            gainers.extend(part.subjects.iter().filter(|label| *label != who));
        }
    }
    gainers.len()
}

/// For example `opens 2 fields, also to tom`.
fn gains_of_others(who: &str, impact: &Impact) -> String {
    let mut others: Vec<_> = impact
        .cell_gainers
        .iter()
        .filter(|label| *label != who)
        .collect();
    others.sort_unstable();
    let others = if others.len() <= MOST_NAMED {
        text::join(others, "and")
    } else {
        text::count(others.len(), &format!("other {}", impact.by()))
    };
    let fields = text::count(impact.totals.fields_gained, "field");
    format!("opens {fields}{}, also to {others}", on_forms(impact))
}

/// ` on 3 forms`, or nothing if cells gain on only one form.
fn on_forms(impact: &Impact) -> String {
    match impact.forms_with_cell_gains {
        0 | 1 => String::new(),
        count => format!(" on {}", text::count(count, "form")),
    }
}
