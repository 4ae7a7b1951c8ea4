//! One fix, with what else it opens.

use super::goal::FixTarget;
use crate::analysis::diff::Impact;
use crate::edit::{Edit, EditWording};
use crate::model::{GridRow, Level, Model};
use crate::support::text;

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
    /// How many other subjects gain something.
    pub(crate) other_subjects: usize,
    /// How many other cells gain or lose.
    pub(crate) other_cells: usize,
}

impl Fix {
    /// `impact` is what `edits` do to `model`.
    pub(super) fn new(
        model: &Model,
        target: &FixTarget,
        edits: Vec<Edit>,
        impact: &Impact,
    ) -> Self {
        let who = target.goal.subject.label();
        let subject_gains = impact.cell_gainers.contains(who);

        let mut other_subjects = impact.cell_gainers.len();
        let mut other_gains = impact.totals.cells_gained;
        if subject_gains {
            other_subjects -= 1;
        }
        // The impact counts the cells of fields, and not the form's own row.
        if subject_gains && target.row != GridRow::Form {
            other_gains = other_gains.saturating_sub(1);
        }

        let mut effect = if other_subjects > 0 {
            gains_of_others(who, impact)
        } else if other_gains > 0 {
            let fields = text::count(other_gains, "other field");
            format!("also opens {fields}{} to {who}", on_forms(impact))
        } else {
            "opens nothing else".to_owned()
        };
        let lost = impact.totals.cells_lost;
        if lost > 0 {
            effect += &format!("; access is lost in {}", text::count(lost, "cell"));
        }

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
            effect,
            other_subjects,
            other_cells: other_gains + lost,
        }
    }

    pub(crate) fn summary(&self) -> String {
        text::join(&self.steps, "and")
    }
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

/// ` on 3 forms`, or nothing if only one form is affected.
fn on_forms(impact: &Impact) -> String {
    if impact.forms.len() > 1 {
        format!(" on {}", text::count(impact.forms.len(), "form"))
    } else {
        String::new()
    }
}
