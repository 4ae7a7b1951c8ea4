//! The active links and guides of a form or a field, and whether each runs for a subject.

use super::context::report_if_gone;
use crate::access::Certainty;
use crate::access::explain::{Check, Explainer, Explanation, GateName, Outcome};
use crate::access::gates;
use crate::model::{ActiveLink, Form, GridRow, Guide, Level, Model, Name};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::Topic;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, strong, toned, toned_by};

pub(super) const SET_FIELDS_UNKNOWN: &str =
    "Set Fields actions are not shown: a server does not supply them";

pub(super) fn build(page: &mut PageContent, explainer: Explainer, row: GridRow) {
    if report_if_gone(page, explainer.subject()) {
        return;
    }
    let model = explainer.model();
    let form = explainer.form();
    let links = links_to_list(page, model, form, row);
    if model.settings.set_fields_unknown {
        page.prose(toned(Tone::Caution, format!("{SET_FIELDS_UNKNOWN}.")));
    }
    page.end_head();

    if links.is_empty() {
        page.prose(strong("No active link of this form is loaded"));
        return;
    }
    page.prose(strong("Active links"));
    for link in &links {
        add_link(page, explainer, link);
    }

    let mut guides: Vec<_> = model.workflow.guides_on(&form.name).collect();
    guides.retain(|guide| links.iter().any(|link| guide.links.contains(&link.name)));
    if !guides.is_empty() {
        page.heading("Guides");
    }
    for guide in guides {
        add_guide(page, explainer, guide);
    }
}

/// The links that use the field, or else all of the form's. Says so on the page where they differ.
fn links_to_list<'a>(
    page: &mut PageContent,
    model: &'a Model,
    form: &'a Form,
    row: GridRow,
) -> Vec<&'a ActiveLink> {
    let all: Vec<_> = model.workflow.links_on(&form.name).collect();
    let Some(field) = row.field(form) else {
        return all;
    };
    let mut using = all.clone();
    using.retain(|link| link.touches(&form.name, field.id));
    if using.len() == all.len() {
        return all;
    }

    let name = &field.name;
    let total = text::count(all.len(), "active link");
    if using.is_empty() {
        let words =
            format!("No loaded active link is known to use {name}. These are the form's {total}.");
        page.prose(muted(words));
        return all;
    }
    let count = using.len();
    let words = format!("{name} is used by {count} of the form's {total}. Enter here lists all.");
    page.prose(muted(words))
        .opens(NavTarget::Page(PageKind::Workflow(GridRow::Form)));
    using
}

fn add_link<'a>(page: &mut PageContent, explainer: Explainer<'_, 'a>, link: &'a ActiveLink) {
    let explanation = explainer.link(link);
    let runs = runs(&explanation);
    let mut outcome = describe_outcome(&explanation, gates::link::NAME);

    let values = explanation.assignments.iter();
    let stopped = values.filter(|value| value.arrives == Certainty::Never);
    let stopped = stopped.count();
    if stopped > 0 && runs > Certainty::Never {
        let total = text::count(explanation.assignments.len(), "value");
        outcome.push(Tone::Bad, format!(" · {stopped} of {total} stopped"));
    }

    page.cells([outcome_symbol(runs).and(Tone::Plain, &link.name), outcome])
        .about(Topic::Link(link.name.clone()))
        .opens(NavTarget::Page(PageKind::Link(link.name.clone())));
}

fn add_guide<'a>(page: &mut PageContent, explainer: Explainer<'_, 'a>, guide: &'a Guide) {
    let explanation = explainer.guide(guide);
    let name = outcome_symbol(runs(&explanation)).and(Tone::Plain, &guide.name);
    page.cells([name, describe_outcome(&explanation, gates::guide::NAME)])
        .about(Topic::Guide(guide.name.clone()));

    for link in &guide.links {
        page.cells([muted(format!("    {link}")), step_outcome(explainer, link)]);
    }
}

/// What becomes of the link with this name when a guide calls it.
fn step_outcome(explainer: Explainer, name: &Name) -> Rich {
    let Some(link) = explainer.model().workflow.links().get(name) else {
        return toned(Tone::Odd, "unknown: not loaded");
    };
    let runs = runs(&explainer.link(link));
    let words = match runs {
        Certainty::Never => "skipped",
        Certainty::Unknown => "unknown",
        Certainty::OnSomeRequests => "on some requests",
        Certainty::Always => "runs when called",
    };
    toned_by(runs, words)
}

fn runs(explanation: &Explanation) -> Certainty {
    explanation.answer.reaches(Level::View)
}

/// Whether a link or guide runs, and why. `own_list` is the gate of its own permission list.
pub(super) fn describe_outcome(explanation: &Explanation, own_list: GateName) -> Rich {
    let runs = runs(explanation);
    let words = match runs {
        Certainty::Never => "does not run",
        Certainty::Unknown => "unknown",
        Certainty::OnSomeRequests => "on some requests",
        Certainty::Always => "runs",
    };
    let reason = match deciding_check(explanation, own_list) {
        Some(check) => describe_check(check, own_list),
        None => String::new(),
    };
    toned_by(runs, words).and(Tone::Muted, format!(" · {reason}"))
}

/// The gate that holds it back or, if none does, its own list.
fn deciding_check(explanation: &Explanation, own_list: GateName) -> Option<&Check> {
    let runs = runs(explanation);
    if runs < Certainty::Always {
        for check in &explanation.checks {
            if check.outcome_for(Level::View) == Outcome::from(runs) {
                return Some(check);
            }
        }
    }
    let mut checks = explanation.checks.iter();
    checks.find(|check| check.gate == own_list)
}

fn describe_check(check: &Check, own_list: GateName) -> String {
    match check.gate {
        gates::link_enabled::NAME => "disabled".to_owned(),
        gates::attached_field::NAME => format!("attached to {}", check.object),
        gate if gate == own_list => check.brief.replace("Granted, ", "through "),
        _ => format!("{}: {}", check.title, check.brief),
    }
}
