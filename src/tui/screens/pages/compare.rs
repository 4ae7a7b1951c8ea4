//! Two subjects side by side, with only their differences.

use super::context::{
    MOST_LISTED, PageContext, describe_scenario, license_and_status, report_if_gone,
};
use crate::access::{Perspective, Population, Subject};
use crate::analysis::compare::{self, FormLikeness, RowDifference};
use crate::model::{Form, GridRow};
use crate::report::Tone;
use crate::report::not_modelled::Caveat;
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::{Selection, SubjectKey};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, plain, strong, toned};

pub(super) fn build(
    page: &mut PageContent,
    context: &PageContext,
    other: &SubjectKey,
) -> Result<(), Cancelled> {
    let model = context.model;
    let pair = [context.subject.clone(), other.resolve(model)];
    if pair.iter().any(|subject| report_if_gone(page, subject)) {
        return Ok(());
    }
    for (subject, own) in pair.iter().zip(compare::own_holdings(model, &pair)) {
        add_subject(page, subject, &own);
    }
    page.end_head();

    // The open form comes first, so that it is always listed whole.
    let mut forms: Vec<_> = model.forms.iter().collect();
    forms.sort_by_key(|form| form.name != context.form.name);

    let population = Population::new(model, &pair);
    context.progress.start(forms.len() as u64);
    let mut total = 0;
    let mut listed = 0;
    for form in forms {
        let scenario = context.selection.on_form(&form.name).scenario(form);
        let differences = compare::differences(&population, form, &scenario, context.progress)?;
        total += differences.len();
        if !differences.is_empty() && listed < MOST_LISTED {
            listed += differences.len();
            add_form(page, context, form, &pair, &differences);
        }
    }

    page.count_the_rest(total, listed, " on other forms; open one and compare there");
    page.gap();
    let scope = context.scope();
    if total == 0 && context.scenario.perspective == Perspective::Permissions {
        add_other_differences(page, context, &population)?;
    } else if total == 0 {
        page.prose(plain(format!(
            "No cell differs for {scope}, nor on the default view of other forms. The two can \
             still differ on another view or request, or in their permissions."
        )));
    } else {
        page.prose(muted(format!(
            "This compares {scope}, and other forms on their default view."
        )));
    }
    context.add_limits(page, Caveat::Both, model.forms.iter());
    Ok(())
}

/// Where the selected question shows no difference, looks at every view, operation and active link.
fn add_other_differences(
    page: &mut PageContent,
    context: &PageContext,
    pair: &Population,
) -> Result<(), Cancelled> {
    context.progress.start(context.model.forms.len() as u64);
    let mut differing = Vec::new();
    let mut conditional_forms = Vec::new();
    let mut unknown_forms = Vec::new();
    for form in context.model.forms.iter() {
        context.progress.advance(1)?;
        let likeness = compare::likeness(pair, form);
        if likeness.depends_on_request {
            conditional_forms.push(&form.name);
        }
        if likeness.has_unknown {
            unknown_forms.push(&form.name);
        }
        if !likeness.differing.is_empty() || !likeness.differing_links.is_empty() {
            differing.push((form, likeness));
        }
    }

    if differing.is_empty() {
        page.prose(plain(
            "Their cells are the same on every loaded form and view, for existing and new \
             requests, and the same active links run. A condition can still tell them apart on \
             the screen.",
        ));
    } else {
        let words = format!(
            "No cell differs for {}, but they differ here:",
            context.scope()
        );
        page.prose(toned(Tone::Caution, words));
    }
    for (form, likeness) in differing.iter().take(MOST_LISTED) {
        add_likeness(page, context, form, likeness);
    }
    page.count_the_rest(differing.len(), MOST_LISTED, "");

    if !conditional_forms.is_empty() {
        let forms = text::some(&conditional_forms, 4);
        let words =
            format!("On {forms} access depends on the request, so each may have other requests.");
        page.prose(toned(Tone::Caution, words));
    }
    if !unknown_forms.is_empty() {
        let forms = text::some(&unknown_forms, 4);
        let words = format!("On {forms} some access is unknown, and may differ.");
        page.prose(toned(Tone::Odd, words));
    }
    Ok(())
}

fn add_likeness(
    page: &mut PageContent,
    context: &PageContext,
    form: &Form,
    likeness: &FormLikeness,
) {
    for scenario in &likeness.differing {
        let subject = context.selection.subject.clone();
        let selection = Selection::of_scenario(form, scenario.clone(), subject);
        page.cells([plain(&form.name), plain(describe_scenario(form, scenario))])
            .opens(NavTarget::Cell(selection, GridRow::Form));
    }
    if !likeness.differing_links.is_empty() {
        let links = text::some(&likeness.differing_links, 4);
        page.cells([plain(&form.name), plain(format!("active links: {links}"))]);
    }
}

/// `own` names the groups and roles that the other subject does not hold.
fn add_subject(page: &mut PageContent, subject: &Subject, own: &[String]) {
    let own = if own.is_empty() {
        "no known group or role that the other lacks".to_owned()
    } else {
        format!("alone has {}", text::some(own, 12))
    };
    page.cells([
        strong(subject.label()),
        muted(license_and_status(subject)),
        plain(own),
    ]);
}

fn add_form(
    page: &mut PageContent,
    context: &PageContext,
    form: &Form,
    pair: &[Subject; 2],
    differences: &[RowDifference],
) {
    page.gap();
    page.cells([
        strong(&form.name),
        strong(pair[0].label()),
        strong(pair[1].label()),
        muted("because"),
    ]);

    let selection = context.selection.on_form(&form.name);
    let scenario = selection.scenario(form);
    for difference in differences {
        let row = difference.row;
        let name = row.field(form).map_or("(form)", |field| &field.name);
        let [first, second] = difference.cells;
        let reason = compare::reason(context.model, form, &scenario, pair, row);

        page.cells([plain(name), first.into(), second.into(), muted(reason)])
            .opens(NavTarget::Cell(selection.clone(), row));
    }
}
