//! One user: licence, groups and how each is held, roles, and what they reach.

use super::context::{MOST_LISTED, PageContext, grantee_page, report_if_gone};
use super::web_services;
use crate::access::explain::{Explainer, ONLY_SUBJECT};
use crate::access::{
    Cell, Certainty, FormAccess, ListOwner, Perspective, Population, Subject, holdings,
};
use crate::analysis::compare;
use crate::model::{Application, Form, Grantee, GridRow, GroupId, Model, State};
use crate::report::Tone;
use crate::report::not_modelled::Caveat;
use crate::support::progress::Cancelled;
use crate::support::{Set, text};
use crate::tui::screens::page::content::PageContent;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain, strong, toned, toned_by};

/// A form that the user can open.
struct OpenedForm<'a> {
    form: &'a Form,
    cell: Cell,
}

pub(super) fn build(page: &mut PageContent, context: &PageContext) -> Result<(), Cancelled> {
    let PageContext { model, subject, .. } = context;
    if report_if_gone(page, subject) {
        return Ok(());
    }
    let population = Population::new(model, std::slice::from_ref(subject));
    page.prose(account_facts(subject, &population));
    page.end_head();

    add_groups(page, model, subject);
    add_roles(page, model, subject);

    let opened = opened_forms(context, &population)?;
    add_applications(page, context, &population, &opened);
    add_forms(page, context, &population, &opened);
    web_services::add(page, model, subject);
    let forms = opened.iter().map(|opened| opened.form);
    context.add_limits(page, Caveat::MayStillBeStopped, forms);
    Ok(())
}

fn account_facts(subject: &Subject, population: &Population) -> Rich {
    let mut line = strong(subject.label());
    if let Some(name) = subject.user().and_then(|user| user.name.as_ref()) {
        line.push(Tone::Plain, format!(" · {name}"));
    }
    line.push(Tone::Plain, format!(" · {} licence", subject.license()));

    if !subject.is_enabled() {
        line.push(Tone::Caution, " · disabled, so no access at all");
    } else if population.administrators.contains(ONLY_SUBJECT) {
        line.push(Tone::Caution, " · administrator");
    }
    line
}

fn add_groups(page: &mut PageContent, model: &Model, subject: &Subject) {
    page.heading("Groups");
    let population = Population::new(model, std::slice::from_ref(subject));
    let mut counting = Vec::new();
    for held in holdings::groups(model, subject) {
        let counts = population.members(held.group).of(ONLY_SUBJECT);
        if held.counts {
            counting.push(held.group);
        }
        page.cells([
            outcome_symbol(counts).and(Tone::Plain, model.groups.describe(held.group)),
            muted(format!("max {}", model.groups.maximum(held.group))),
            muted(&held.how),
        ])
        .opens(grantee_page(Grantee::Group(held.group), None));
    }
    add_descendants(page, model, &counting);
}

/// Names the groups below those that are `held`, whose grants flow up.
fn add_descendants(page: &mut PageContent, model: &Model, held: &[GroupId]) {
    let mut names = Vec::new();
    for group in model.groups.declared().iter() {
        let mut ancestors = model.groups.ancestors(group.id);
        if ancestors.any(|ancestor| held.contains(&ancestor)) {
            names.push(&group.name);
        }
    }
    if !names.is_empty() {
        let names = text::some(&names, 8);
        let words = format!("Where static inheritance is on, also the grants of {names}.");
        page.prose(muted(words));
    }
}

fn add_roles(page: &mut PageContent, model: &Model, subject: &Subject) {
    let mut roles = Vec::new();
    for application in model.applications.iter() {
        for held in holdings::roles(model, subject, application) {
            roles.push((&application.name, held));
        }
    }
    if roles.is_empty() {
        page.heading("No role is known to be held");
        return;
    }

    page.heading("Roles");
    for (application, held) in roles {
        page.cells([plain(&held.role.name), muted(application), muted(&held.how)])
            .opens(grantee_page(Grantee::Role(held.role.id), Some(application)));
    }
}

fn opened_forms<'a>(
    context: &PageContext<'a>,
    population: &Population,
) -> Result<Vec<OpenedForm<'a>>, Cancelled> {
    let forms = &context.model.forms;
    context.progress.start(forms.len() as u64);

    let mut opened = Vec::new();
    for form in forms.iter() {
        context.progress.advance(1)?;
        let access = FormAccess::any_request(population, form);
        let cell = access.form_cells().of(ONLY_SUBJECT);
        if cell != Cell::None {
            opened.push(OpenedForm { form, cell });
        }
    }
    Ok(opened)
}

fn add_applications(
    page: &mut PageContent,
    context: &PageContext,
    population: &Population,
    opened: &[OpenedForm],
) {
    if context.model.applications.is_empty() {
        return;
    }
    page.heading("Applications");

    // Who holds a group does not depend on the form, so any form's access can tell.
    let access = FormAccess::any_request(population, context.form);
    for application in context.model.applications.iter() {
        let name = &application.name;
        let state = application.state();
        let state_tone = match state {
            State::Maintenance => Tone::Bad,
            _ => Tone::Muted,
        };
        let mut own_forms: Vec<_> = opened.iter().collect();
        own_forms.retain(|opened| opened.form.application.as_ref() == Some(name));
        let unknown = count_unknown(own_forms.iter().copied());
        let known = text::count(own_forms.len() - unknown, "form");
        let opens = format!("; opens {known}{}", perhaps_more(unknown));

        page.cells([
            plain(name),
            toned(state_tone, state.to_string()),
            describe_listing(application, &access).and(Tone::Muted, opens),
        ]);
    }
}

/// Whether the application's own list lets the user in. An administrator needs no entry.
fn describe_listing<'a>(application: &'a Application, access: &FormAccess<'a>) -> Rich {
    let listed = if access.population().administrators.contains(ONLY_SUBJECT) {
        Certainty::Always
    } else {
        let grantees = application.permissions.grantees();
        let holders = access.holding(grantees, ListOwner::application(application));
        holders.of(ONLY_SUBJECT)
    };
    let words = match listed {
        Certainty::Never => "not on its list",
        Certainty::Unknown => "perhaps on its list",
        Certainty::OnSomeRequests => "on its list at times",
        Certainty::Always => "on its list",
    };
    toned_by(listed, words)
}

fn add_forms(
    page: &mut PageContent,
    context: &PageContext,
    population: &Population,
    opened: &[OpenedForm],
) {
    let unknown = count_unknown(opened.iter());
    let count = text::number(opened.len() - unknown);
    let total = text::number(context.model.forms.len());
    page.heading(format!(
        "Forms: opens {count} of {total}{}",
        perhaps_more(unknown)
    ));

    for &OpenedForm { form, cell } in opened.iter().take(MOST_LISTED) {
        let access = FormAccess::any_request(population, form);
        let seen = count_fields_seen(population, form, context.scenario.perspective);
        let fields = text::count(form.fields().len(), "field");
        let through = Explainer::new(&access).form_check().brief;
        let perspective = context.perspective_suffix();
        let detail = format!("up to {seen} of {fields}{perspective} · {through}");

        let selection = context.selection.on_form(&form.name);
        page.cells([plain(&form.name), cell.into(), muted(detail)])
            .opens(NavTarget::Cell(selection, GridRow::Form));
    }
    page.count_the_rest(opened.len(), MOST_LISTED, "; f opens any form");
}

/// How many fields the user may see on an existing request, on at least one view.
fn count_fields_seen(population: &Population, form: &Form, perspective: Perspective) -> usize {
    let mut seen = Set::default();
    for mut scenario in compare::on_each_view(form) {
        scenario.perspective = perspective;
        let access = FormAccess::new(population, form, &scenario);
        for field in form.fields() {
            if access.answers(field).view.possibly.contains(ONLY_SUBJECT) {
                seen.insert(field.id);
            }
        }
    }
    seen.len()
}

fn count_unknown<'a>(opened: impl Iterator<Item = &'a OpenedForm<'a>>) -> usize {
    opened.filter(|opened| opened.cell == Cell::Unknown).count()
}

/// What follows a count of forms if there are others for which the answer is unknown.
fn perhaps_more(unknown: usize) -> String {
    if unknown == 0 {
        return String::new();
    }
    format!(", and perhaps {} more", text::number(unknown))
}
