//! One active link: its list, and whether each value that it sets arrives.

use super::context::report_if_gone;
use super::workflow::{SET_FIELDS_UNKNOWN, describe_outcome};
use crate::access::Certainty;
use crate::access::explain::Explainer;
use crate::access::gates;
use crate::model::{ActiveLink, GridRow, Model, Name};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::{Selection, Topic};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, outcome_symbol, plain, strong};

pub(super) fn build(
    page: &mut PageContent,
    explainer: Explainer,
    selection: &Selection,
    name: &Name,
) {
    if report_if_gone(page, explainer.subject()) {
        return;
    }
    let model = explainer.model();
    let Some(link) = model.workflow.links().get(name) else {
        page.prose(plain("This link is no longer in the sources."));
        return;
    };
    let explanation = explainer.link(link);
    let topic = Topic::Link(name.clone());

    let outcome = describe_outcome(&explanation, gates::link::NAME);
    page.prose(strong(name).and(Tone::Plain, " ").then(outcome))
        .about(topic.clone());
    page.end_head();
    page.beside(muted("Its list: "), plain(describe_list(link, model)));

    if !explanation.assignments.is_empty() {
        page.heading("Set Fields, when it runs");
    } else if model.settings.set_fields_unknown {
        page.heading(SET_FIELDS_UNKNOWN);
    } else {
        page.heading("No Set Fields action of it is loaded");
    }
    for assignment in &explanation.assignments {
        let tone = match assignment.arrives {
            Certainty::Always => Tone::Muted,
            _ => Tone::Plain,
        };
        let words = strong(assignment.heading()).and(tone, format!(": {}", assignment.detail));
        let row = page.beside(outcome_symbol(assignment.arrives), words);
        row.about(topic.clone());
        if let Some(field) = assignment.target_id {
            row.opens(NavTarget::Cell(selection.clone(), GridRow::Field(field)));
        }
    }
}

fn describe_list(link: &ActiveLink, model: &Model) -> String {
    if link.permissions.is_empty() {
        return "empty, so only administrators and subadministrators".to_owned();
    }
    let grantees = link.permissions.iter();
    let names = grantees.map(|&grantee| model.describe(grantee, link.application.as_ref()));
    text::join(names, "and")
}
