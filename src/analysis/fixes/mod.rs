//! The smallest sets of edits that would give a subject the access they lack.

mod search;

#[cfg(test)]
mod tests;

use search::Search;

use super::diff::{Comparison, Impact};
use crate::access::explain::{self, Explainer};
use crate::access::{Cell, Operation, Scenario, Subject};
use crate::edit::{self, Edit, EditWording};
use crate::model::{FieldId, Grantee, GridRow, Level, Model, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::support::text;

const OFFERED: usize = 5;
const LONGER_OFFERED: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FixGoal {
    pub(crate) subject: Subject,
    pub(crate) form: Name,
    /// `None` wishes to open the form or, when submitting, to submit it.
    pub(crate) row: GridRow,
    pub(crate) scenario: Scenario,
    /// `None` wishes for what the subject has only on some requests, or else for the next level up.
    pub(crate) need: Option<Level>,
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub(crate) edits: Vec<Edit>,
    /// Each edit as something to do.
    pub(crate) steps: Vec<String>,
    /// The field that it opens, which for a blank table or pool is one inside it, and how far.
    pub(crate) row: GridRow,
    pub(crate) gives: Level,
    /// `give View`, `fill in the column Price`.
    pub(crate) goal: String,
    /// What else it opens, in words and counted.
    pub(crate) effect: String,
    pub(crate) other_subjects: usize,
    pub(crate) other_cells: usize,
}

impl Fix {
    pub(crate) fn summary(&self) -> String {
        text::join(&self.steps, "and")
    }

    /// The narrower first. A grant to Public reaches users yet to come, whom no count of cells includes.
    fn breadth(&self) -> impl Ord + use<> {
        let is_public = |edit: &Edit| edit.grantee() == Some(Grantee::PUBLIC);
        (
            self.edits.iter().any(is_public),
            self.other_cells,
            self.edits.len(),
        )
    }
}

/// The narrowest fixes come first.
pub(crate) fn find(
    model: &Model,
    wish: &FixGoal,
    progress: &Progress,
) -> Result<Vec<Fix>, Cancelled> {
    let inside = wish.inside_blank(model);
    let wish = inside.as_ref().unwrap_or(wish);
    let Some(need) = wish.need.or_else(|| wish.next_level(model)) else {
        return Ok(Vec::new());
    };
    let need = if wish.scenario.operation == Operation::Submit {
        Level::Change
    } else {
        need
    };
    let goal = match wish
        .row
        .field_id()
        .and_then(|id| model.forms.get(&wish.form)?.field(id))
    {
        Some(field) if inside.is_some() => format!("fill in {}", field.describe()),
        _ if wish.scenario.operation == Operation::Submit => "allow it".to_owned(),
        Some(_) => format!("give {need}"),
        None => "open the form".to_owned(),
    };
    let search = Search {
        model,
        wish,
        need,
        goal,
    };
    let candidates = search.run(progress)?;
    progress.start(candidates.len() as u64);
    let mut fixes = Vec::new();
    for edits in candidates {
        let Ok(edited) = edit::applied(model, &edits) else {
            continue;
        };
        let comparison = Comparison {
            by: wish.subject.kind(),
            operation: wish.scenario.operation,
            ..Comparison::new(model, &edited)
        };
        fixes.push(search.measured(edits, &comparison.impact(&progress.step())?));
        progress.advance(1)?;
    }
    fixes.sort_by_key(Fix::breadth);
    // A longer fix earns its place only by opening less than any of the shortest.
    let fewest = fixes.iter().map(|fix| fix.edits.len()).min().unwrap_or(0);
    let narrower = fixes
        .iter()
        .position(|fix| fix.edits.len() == fewest)
        .unwrap_or(0)
        .min(LONGER_OFFERED);
    let mut positions = 0..;
    fixes.retain(|fix| (positions.next() < Some(narrower)) | (fix.edits.len() == fewest));
    fixes.truncate(OFFERED);
    Ok(fixes)
}

impl FixGoal {
    fn ask<T>(
        &self,
        model: &Model,
        ask: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>) -> T,
    ) -> Option<T> {
        Some(explain::with_explainer(
            model,
            model.forms.get(&self.form)?,
            &self.scenario,
            &self.subject.as_in(model),
            ask,
        ))
    }

    /// Whether there is anything left to wish for. This is quick, unlike finding fixes.
    pub(crate) fn is_unmet(&self, model: &Model) -> bool {
        self.next_level(model).is_some() || self.inside_blank(model).is_some()
    }

    fn next_level(&self, model: &Model) -> Option<Level> {
        let explanation = self.ask(model, |explainer| explainer.row(self.row))?;
        let answer = explanation.answer;
        [answer.up_to, Level::View, Level::Change]
            .into_iter()
            .find(|&level| answer.access < level && level <= explanation.ceiling)
    }

    /// What is wrong with a blank table or pool is inside it, so the wish moves to the field there that lacks least.
    fn inside_blank(&self, model: &Model) -> Option<Self> {
        let nearest = self.ask(model, |explainer| {
            let container = explainer
                .form()
                .field(self.row.field_id()?)
                .filter(|&field| explainer.cell(GridRow::Field(field.id)) == Cell::Blank)?;
            let obstacles = |id: &FieldId| {
                explainer
                    .row(GridRow::Field(*id))
                    .checks
                    .iter()
                    .filter(|it| it.allows.is_some_and(|it| it.access == Level::None))
                    .count()
            };
            explainer
                .form()
                .children(container.id, self.scenario.view)
                .map(|inner| inner.id)
                .min_by_key(obstacles)
        })??;
        Some(Self {
            row: GridRow::Field(nearest),
            need: Some(Level::View),
            ..self.clone()
        })
    }
}

impl Search<'_> {
    fn measured(&self, edits: Vec<Edit>, impact: &Impact) -> Fix {
        let (who, totals) = (self.wish.subject.label(), impact.totals);
        let wished =
            usize::from(self.wish.row.field_id().is_some() && impact.gainers.contains(who));
        let other_subjects = impact.gainers.len() - usize::from(impact.gainers.contains(who));
        let other_cells = totals.cells_gained.saturating_sub(wished);
        let forms = if impact.forms.len() > 1 {
            format!(" on {}", text::count(impact.forms.len(), "form"))
        } else {
            String::new()
        };
        let mut effect = match (other_subjects, other_cells) {
            (0, 0) => "opens nothing else".to_owned(),
            (0, _) => format!(
                "also opens {}{forms} to {who}",
                text::count(other_cells, "other field")
            ),
            _ => {
                let mut others: Vec<_> = impact
                    .gainers
                    .iter()
                    .filter(|label| *label != who)
                    .collect();
                others.sort_unstable();
                let others = match others.len() {
                    ..=3 => text::join(others, "and"),
                    many => text::count(many, &format!("other {}", impact.by())),
                };
                format!(
                    "opens {}{forms}, also to {others}",
                    text::count(totals.fields_gained, "field")
                )
            }
        };
        if totals.cells_lost > 0 {
            effect += &format!(
                "; access is lost in {}",
                text::count(totals.cells_lost, "cell")
            );
        }
        let steps = edits
            .iter()
            .map(|edit| EditWording::within(self.model).proposal(edit, &self.wish.form))
            .collect();
        Fix {
            edits,
            steps,
            row: self.wish.row,
            gives: self.need,
            goal: self.goal.clone(),
            effect,
            other_subjects,
            other_cells: other_cells + totals.cells_lost,
        }
    }
}
