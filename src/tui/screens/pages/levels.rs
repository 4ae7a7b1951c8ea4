//! What the pages of tables, panels and pools have in common.

use crate::access::Certainty;
use crate::access::explain::{Check, Explainer, Outcome};
use crate::model::{Field, GridRow, Level};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::Topic;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain};

/// Adds a row for each gate outside `field` that does not simply let the subject through.
pub(super) fn add_outer_levels<'a>(
    page: &mut PageContent,
    explainer: Explainer<'_, 'a>,
    field: &'a Field,
) {
    for (check, outer) in explainer.outer_checks(field) {
        if matches!(check.outcome(), Outcome::Passed | Outcome::Skipped) {
            continue;
        }

        let kind = match outer {
            Some(outer) => text::capitalize(&outer.kind.to_string()),
            None => check.title.clone(),
        };
        let mut name = plain(&check.object);
        if check.outcome() == Outcome::Blocked {
            name.push(Tone::Bad, " ◀ blocks");
        }
        let row = GridRow::field_or_form(outer.map(|outer| outer.id));
        page.cells([muted(format!("  {kind}")), name, brief_outcome(&check)])
            .about(Topic::Row(row))
            .opens(NavTarget::Page(PageKind::Who(row)));
    }
}

/// As in `✓ View, Public`, for a gate that View is enough to pass.
pub(super) fn brief_outcome(check: &Check) -> Rich {
    view_symbol(check).and(Tone::Plain, &check.brief)
}

/// The symbol for whether `check` allows View.
pub(super) fn view_symbol(check: &Check) -> Rich {
    outcome_symbol(check.outcome_for(Level::View))
}

/// Whether the subject sees `field`.
pub(super) fn sees<'a>(explainer: Explainer<'_, 'a>, field: &'a Field) -> Certainty {
    explainer.answer(field).reaches(Level::View)
}

/// What the field is called on the user's screen.
pub(super) fn caption(field: &Field) -> &str {
    field.label.as_deref().unwrap_or(&field.name)
}

pub(super) fn topic_of(field: &Field) -> Topic {
    Topic::Row(GridRow::Field(field.id))
}
