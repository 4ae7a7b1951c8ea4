//! Which sets of edits are offered as fixes, and in which order.

use super::candidates::is_personal;
use super::ceiling::Ceiling;
use super::effect::RevocationEffect;
use super::{search, steps};
use crate::access::Operation;
use crate::analysis::fixes::Fix;
use crate::edit::{self, Edit};
use crate::model::{Grantee, GridRow, Level, Model};
use crate::support::progress::{Cancelled, Progress};

const MOST_OFFERED: usize = 4;

/// How much a fix does besides what it is for. The members are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Breadth {
    gives_anything: bool,
    changes_for_others: usize,
    /// Public also holds the users yet to come, whom no count includes.
    edits_public: bool,
    changes_for_user: usize,
    /// So does any other group, which makes a membership the narrower of two edits that count alike.
    shared_edits: usize,
    edits: usize,
}

/// The fixes after which `ceiling` holds, the narrowest first, out of `most_measured` sets of edits.
pub(crate) fn fixes_under(
    model: &Model,
    ceiling: Ceiling,
    most_measured: usize,
    progress: &Progress,
) -> Result<Vec<Fix>, Cancelled> {
    let sets = search::edit_sets(model, ceiling, most_measured, progress)?;

    progress.start(sets.len() as u64);
    let mut ranked = Vec::new();
    for edits in sets {
        let effect = RevocationEffect::measure(model, ceiling.goal, &edits, progress)?;
        ranked.push((
            breadth(&edits, &effect),
            fix(model, ceiling, edits, &effect),
        ));
        progress.advance(1)?;
    }

    ranked.sort_by(|(one, _), (other, _)| one.cmp(other));
    ranked.truncate(MOST_OFFERED);
    Ok(ranked.into_iter().map(|(_, fix)| fix).collect())
}

fn breadth(edits: &[Edit], effect: &RevocationEffect) -> Breadth {
    let mut grantees = edits.iter().filter_map(Edit::grantee);
    Breadth {
        gives_anything: effect.gives_anything(),
        changes_for_others: effect.on_others.changes,
        edits_public: grantees.any(|grantee| grantee == Grantee::PUBLIC),
        changes_for_user: effect.on_user.changes,
        shared_edits: edits.iter().filter(|edit| !is_personal(edit)).count(),
        edits: edits.len(),
    }
}

fn fix(model: &Model, ceiling: Ceiling, edits: Vec<Edit>, effect: &RevocationEffect) -> Fix {
    let goal = ceiling.goal;
    let edited = edit::applied(model, &edits).expect("the search has applied these edits");
    let steps = edits
        .iter()
        .map(|edit| steps::step(model, edit, &goal.form));

    // The counts of cells are about fields, and leave out the form's own row.
    let own_cell = usize::from(goal.row != GridRow::Form);
    let cells = effect.on_user.changed_cells + effect.on_others.changed_cells;
    let changes = effect.on_user.changes + effect.on_others.changes;
    Fix {
        steps: steps.collect(),
        edits,
        row: goal.row,
        gives: ceiling.highest_level(&edited),
        goal: purpose(ceiling).to_owned(),
        effect: effect.words(),
        other_subjects: effect.on_others.other_losers,
        other_cells: cells.saturating_sub(own_cell),
        other_changes: changes.saturating_sub(1),
        opens_every_request: false,
    }
}

/// A value on a new request is either accepted or not, so there is no View to leave.
fn purpose(ceiling: Ceiling) -> &'static str {
    if ceiling.at_most == Level::None || ceiling.goal.scenario.operation == Operation::Submit {
        "take it away"
    } else {
        "leave View at most"
    }
}
