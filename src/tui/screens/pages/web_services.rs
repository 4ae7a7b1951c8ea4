//! The part of a user's or a group's page that lists the web services which they may call.

use std::slice;

use super::context::MOST_LISTED;
use crate::access::explain::ONLY_SUBJECT;
use crate::access::{Certainty, Population, ServiceAccess, Subject};
use crate::model::Model;
use crate::report::Tone;
use crate::report::not_modelled::Caveat;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::widgets::rich::{muted, outcome_symbol};

/// Adds nothing if no web service is loaded.
pub(super) fn add(page: &mut PageContent, model: &Model, subject: &Subject) {
    if model.web_services.is_empty() {
        return;
    }

    let population = Population::new(model, slice::from_ref(subject));
    let mut callable = Vec::new();
    let mut unknown = 0;
    for service in model.web_services.iter() {
        let access = ServiceAccess::new(service);
        let verdict = access.callers(&population).of(ONLY_SUBJECT);
        unknown += usize::from(verdict == Certainty::Unknown);
        if verdict != Certainty::Never {
            callable.push(access);
        }
    }

    let sure = text::number(callable.len() - unknown);
    let total = text::number(model.web_services.len());
    let mut heading = format!("Web services: can call {sure} of {total}");
    if unknown > 0 {
        heading += &format!(", and perhaps {} more", text::number(unknown));
    }
    page.heading(heading);

    for access in callable.iter().take(MOST_LISTED) {
        let explanation = access.explain(model, subject);
        let name = outcome_symbol(explanation.verdict()).and(Tone::Plain, &explanation.service);
        page.cells([name, muted(&explanation.cause)]);
    }
    page.count_the_rest(callable.len(), MOST_LISTED, "");
    if !callable.is_empty() {
        page.prose(muted(Caveat::WebService.line()));
    }
}
