//! Findings that a form's stored lists show by themselves.

use super::{Findings, NAMED, Rule, named};
use crate::access::{FormAccess, ListOwner, SubjectSet};
use crate::model::{Field, FieldMode, Grant, Grantee, Level, Visibility};
use crate::support::text;

pub(super) fn check<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    invalid_entries(access, findings);
    public(access, findings);
    empty_lists(access, findings);
}

fn invalid_entries<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    let (model, form) = (access.model(), access.form());
    let application = form.application.as_ref();
    let undriven = |grantee: Grantee| {
        grantee
            .group()?
            .driving_field()
            .filter(|&id| form.field(id).is_none())
    };
    let (mut capped, mut idle) = (Vec::new(), Vec::new());
    let note =
        |list: &mut Vec<(Grantee, Vec<&'a Field>)>, grantee, field: Option<&'a Field>| match list
            .iter_mut()
            .find(|(known, _)| *known == grantee)
        {
            Some((_, fields)) => fields.extend(field),
            None => list.push((grantee, field.into_iter().collect())),
        };
    form.permissions
        .grantees()
        .filter(|&grantee| undriven(grantee).is_some())
        .for_each(|it| note(&mut idle, it, None));
    for field in form.fields() {
        for (grantee, grant) in field.permissions.iter() {
            if grant == Grant::Change && model.maximum(grantee, application) < Level::Change {
                note(&mut capped, grantee, Some(field));
            }
            if undriven(grantee).is_some() {
                note(&mut idle, grantee, Some(field));
            }
        }
    }
    for (grantee, fields) in capped {
        let (name, max) = (
            model.describe(grantee, application),
            model.maximum(grantee, application),
        );
        let message = format!(
            "{name} is granted Change on {} of {}, but its maximum is {max}.",
            named(&fields, "field"),
            form.name
        );
        findings.add(
            Rule::ChangeForViewGroup,
            &fields,
            &access.holding([grantee], ListOwner::form(form)).always,
            message,
        );
    }
    for (grantee, fields) in idle {
        let what = if fields.is_empty() {
            "the form".to_owned()
        } else {
            named(&fields, "field")
        };
        let (name, driver) = (
            model.describe(grantee, application),
            undriven(grantee).unwrap_or_default(),
        );
        let message = format!(
            "{} has no field {driver}, so the grant to {name} on {what} reaches nobody.",
            form.name
        );
        findings.add(Rule::MissingRowField, &fields, &SubjectSet::Nobody, message);
    }
}

fn public<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    let form = access.form();
    let ordinary = |crowd: SubjectSet| crowd.without(&access.admins().always);
    let is_open = |field: &&Field| {
        field.permissions.get(Grantee::PUBLIC) == Some(Grant::Change)
            && form.stores(field)
            && field.mode != FieldMode::System
    };
    let fields: Vec<_> = form.fields().iter().filter(is_open).collect();
    if !fields.is_empty() && access.model().maximum(Grantee::PUBLIC, None) == Level::Change {
        let writers = fields.iter().fold(SubjectSet::Nobody, |all, field| {
            all.or(&access.answers_ignoring_containers(field).change.on_some)
        });
        let message = format!(
            "Public is granted Change on {} of {}.",
            named(&fields, "field"),
            form.name
        );
        findings.add(Rule::PublicChange, &fields, &ordinary(writers), message);
    }
    if form.permissions.get(Grantee::PUBLIC) == Some(Visibility::Hidden) {
        let exposure = match form
            .fields()
            .iter()
            .filter(|it| form.stores(it) && it.permissions.get(Grantee::PUBLIC).is_some())
            .count()
        {
            0 => "though Public is granted none of its stored fields".to_owned(),
            fields => format!(
                "and Public is granted {}",
                text::count(fields, "stored field")
            ),
        };
        let message = format!(
            "{} is Hidden for Public: anyone can open it by URL, {exposure}.",
            form.name
        );
        findings.add(
            Rule::HiddenFormOpenToPublic,
            &[],
            &ordinary(access.can_open().always),
            message,
        );
    }
}

fn empty_lists<'a>(access: &FormAccess<'a>, findings: &mut Findings) {
    let form = access.form();
    let shut_out = |crowd: SubjectSet| crowd.without(&access.admins().possibly);
    if form.permissions.is_empty() {
        let message = format!(
            "The list of the form {} is empty, so only administrators can open it.",
            form.name
        );
        findings.add(
            Rule::AdminOnly,
            &[],
            &shut_out(access.population().enabled.clone()),
            message,
        );
        return;
    }
    let fields: Vec<_> = form
        .fields()
        .iter()
        .filter(|field| field.permissions.is_empty())
        .collect();
    let links = access
        .model()
        .workflow
        .links_on(&form.name)
        .filter(|link| link.permissions.is_empty() && link.enabled);
    let links: Vec<_> = links.map(|link| link.name.clone()).collect();
    let of_links = format!(
        "the active {} {}",
        text::agree(links.len(), "link", "links"),
        text::some(&links, NAMED)
    );
    let what = [
        (!fields.is_empty()).then(|| named(&fields, "field")),
        (!links.is_empty()).then_some(of_links),
    ];
    if what.iter().any(Option::is_some) {
        let what = what
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", and ");
        let message = format!("On {}, only administrators have {what}.", form.name);
        findings
            .add(
                Rule::AdminOnly,
                &fields,
                &shut_out(access.can_open().always),
                message,
            )
            .links = links;
    }
}
