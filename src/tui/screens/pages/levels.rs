//! What the pages of tables, panels and pools have in common.

use crate::access::explain::{Check, Explainer, ONLY_SUBJECT, Outcome};
use crate::access::{Certainty, Perspective, gates};
use crate::model::{Field, GridRow, Level, ViewIndex};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::Topic;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain, toned};

/// Adds a row for each gate outside `field` that does not simply let the subject through.
pub(super) fn add_outer_levels<'a>(
    page: &mut PageContent,
    explainer: Explainer<'_, 'a>,
    field: &'a Field,
) {
    for (check, outer) in explainer.outer_checks(field) {
        let is_passed_by = is_by_api(explainer) && check.gate == gates::container::NAME;
        if is_passed_by || matches!(check.outcome(), Outcome::Passed | Outcome::Skipped) {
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
    add_display_level(page, explainer, field);
}

/// On the screen, adds a row if the view or an active link may hide `field`.
fn add_display_level<'a>(page: &mut PageContent, explainer: Explainer<'_, 'a>, field: &'a Field) {
    let checks = explainer.row(GridRow::Field(field.id)).checks;
    let Some(check) = checks
        .iter()
        .find(|check| check.gate == gates::display::NAME)
    else {
        return;
    };
    if matches!(
        check.outcome_for(Level::View),
        Outcome::Passed | Outcome::Skipped
    ) {
        return;
    }
    let title = muted(format!("  {}", check.title));
    page.cells([title, plain(&field.name), brief_outcome(check)])
        .about(topic_of(field));
}

pub(super) fn is_by_api(explainer: Explainer) -> bool {
    explainer.access.perspective() == Perspective::Api
}

/// Keeps a picture that is drawn from permissions from being taken for the screen.
pub(super) fn note_if_cut_down<'a>(
    page: &mut PageContent,
    explainer: Explainer<'_, 'a>,
    fields: &[&'a Field],
) {
    let access = explainer.access;
    if access.perspective() != Perspective::Permissions {
        return;
    }
    let is_cut_down = fields
        .iter()
        .any(|field| access.cut_down_on_screen(field).contains(ONLY_SUBJECT));
    if is_cut_down {
        let words = "That is by permissions. The screen gives less, or may; p shows it.";
        page.prose(toned(Tone::Caution, words));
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
pub(super) fn caption(field: &Field, view: ViewIndex) -> &str {
    field.label_on(view).unwrap_or(&field.name)
}

pub(super) fn topic_of(field: &Field) -> Topic {
    Topic::Row(GridRow::Field(field.id))
}
