//! One user: licence, groups and how each is held, roles, and what they reach.

use super::{Context, LISTED, PageKind};
use crate::access::explain::{Explainer, ONLY_SUBJECT};
use crate::access::holdings;
use crate::access::{Cell, Certainty, FormAccess, ListOwner, Population};
use crate::model::{Grantee, State};
use crate::report::Tone;
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target};
use crate::tui::widgets::rich::{muted, outcome_symbol, plain, strong, verdict};

pub(crate) fn build(context: Context, page: &mut Page) -> Result<(), Cancelled> {
    let (model, subject) = (context.model, context.subject());
    let population = Population::new(model, std::slice::from_ref(&subject));
    let name = subject
        .user()
        .and_then(|user| user.name.as_ref())
        .map_or(String::new(), |name| format!(" · {name}"));
    let standing = match (
        subject.is_enabled(),
        population.administrators.contains(ONLY_SUBJECT),
    ) {
        (false, _) => " · disabled, so no access at all",
        (true, true) => " · administrator",
        (true, false) => "",
    };
    page.prose(
        strong(subject.label())
            .and(
                Tone::Plain,
                format!("{name} · {} licence", subject.license()),
            )
            .and(Tone::Caution, standing),
    );
    page.end_head();

    page.heading("Groups");
    let groups = holdings::groups(model, &subject);
    for held in &groups {
        let name = outcome_symbol(if held.counts {
            Certainty::Always
        } else {
            Certainty::Never
        })
        .and(Tone::Plain, model.groups.describe(held.group));
        let row = page.cells([
            name,
            muted(format!("max {}", model.groups.maximum(held.group))),
            muted(&held.how),
        ]);
        row.opens(Target::Page(PageKind::Group(
            Grantee::Group(held.group),
            None,
        )));
    }
    let is_held = |id| groups.iter().any(|held| held.counts && held.group == id);
    let below: Vec<_> = model
        .groups
        .declared()
        .iter()
        .filter(|it| model.groups.ancestors(it.id).any(is_held))
        .map(|it| &it.name)
        .collect();
    if !below.is_empty() {
        page.prose(muted(format!(
            "Where static inheritance is on, also the grants of {}.",
            text::some(&below, 8)
        )));
    }

    let roles: Vec<_> = model
        .applications
        .iter()
        .flat_map(|it| {
            holdings::roles(model, &subject, it)
                .into_iter()
                .map(move |held| (it, held))
        })
        .collect();
    page.heading(if roles.is_empty() {
        "No roles"
    } else {
        "Roles"
    });
    for (owner, held) in roles {
        let row = page.cells([plain(&held.role.name), muted(&owner.name), muted(&held.how)]);
        row.opens(Target::Page(PageKind::Group(
            Grantee::Role(held.role.id),
            Some(owner.name.clone()),
        )));
    }
    reach(context, &population, page)
}

fn reach(context: Context, population: &Population, page: &mut Page) -> Result<(), Cancelled> {
    let model = context.model;
    context.progress.start(model.forms.len() as u64);
    let mut opened = Vec::new();
    for form in model.forms.iter() {
        context.progress.advance(1)?;
        let cell = FormAccess::any_request(population, form)
            .form_cells()
            .of(ONLY_SUBJECT);
        opened.extend((cell != Cell::None).then_some((form, cell)));
    }
    if !model.applications.is_empty() {
        page.heading("Applications");
    }
    let anywhere = FormAccess::any_request(population, context.form);
    for owner in model.applications.iter() {
        let forms = opened
            .iter()
            .filter(|(form, _)| form.application.as_ref() == Some(&owner.name))
            .count();
        let listed = anywhere
            .holding(owner.permissions.grantees(), ListOwner::application(owner))
            .of(ONLY_SUBJECT);
        let listed = if population.administrators.contains(ONLY_SUBJECT) {
            Certainty::Always
        } else {
            listed
        };
        let state = plain("").and(
            if *owner.state() == State::Maintenance {
                Tone::Bad
            } else {
                Tone::Muted
            },
            owner.state().to_string(),
        );
        let entry = verdict(
            listed,
            [
                "not on its list",
                "perhaps on its list",
                "on its list at times",
                "on its list",
            ],
        );
        page.cells([
            plain(&owner.name),
            state,
            entry.and(
                Tone::Muted,
                format!("; opens {}", text::count(forms, "form")),
            ),
        ]);
    }
    page.heading(format!(
        "Forms: opens {} of {}",
        text::number(opened.len()),
        text::number(model.forms.len())
    ));
    for &(form, cell) in opened.iter().take(LISTED) {
        let access = FormAccess::any_request(population, form);
        let seen = form
            .fields()
            .iter()
            .filter(|field| access.answers(field).view.possibly.contains(ONLY_SUBJECT))
            .count();
        let through = Explainer::new(&access).form_check().brief;
        let fields = format!(
            "up to {seen} of {} · {through}",
            text::count(form.fields().len(), "field")
        );
        page.cells([plain(&form.name), cell.into(), muted(fields)])
            .opens(Target::Cell(context.selection.on_form(&form.name), None));
    }
    page.more(opened.len(), LISTED, "; f opens any form");
    Ok(())
}
