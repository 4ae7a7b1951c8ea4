//! One group or role: its members, its place in the hierarchy, and its grants.

use super::{Context, LISTED, PageKind};
use crate::access::{FormAccess, ListOwner, Population, Subject};
use crate::model::{Form, Grant, Grantee, GroupId, Membership, Name, RoleId};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target};
use crate::tui::widgets::rich::{muted, plain, strong};

pub(crate) fn build(
    context: Context,
    grantee: Grantee,
    application: Option<&Name>,
    page: &mut Page,
) {
    let model = context.model;
    let facts = format!(
        " · ID {grantee} · maximum {}",
        model.maximum(grantee, application)
    );
    page.prose(strong(model.describe(grantee, application)).and(Tone::Plain, facts));
    page.end_head();
    match grantee {
        Grantee::Group(id) => group(context, id, page),
        Grantee::Role(id) => role(context, id, application, page),
    }
    members(context, grantee, application, page);
    grants(context, grantee, application, page);
}

fn link_to_group(context: Context, relation: &str, id: GroupId, page: &mut Page) {
    let groups = &context.model.groups;
    let row = page.cells([
        muted(relation),
        plain(groups.describe(id)),
        muted(format!("max {}", groups.maximum(id))),
    ]);
    row.opens(Target::Page(PageKind::Group(Grantee::Group(id), None)));
}

fn group(context: Context, id: GroupId, page: &mut Page) {
    let groups = &context.model.groups;
    let nature = match (
        groups.get(id).map(|group| &group.membership),
        id.driving_field(),
    ) {
        (_, Some(field)) => format!("Row-level: on each request, field {field} says who is in it."),
        (Some(Membership::Computed { text, .. }), _) => format!("Computed as {text}."),
        (Some(Membership::Unknown), _) => {
            "Computed from a definition that could not be read, so its members are unknown."
                .to_owned()
        }
        (None, _) => "No source describes this group.".to_owned(),
        _ if id == GroupId::PUBLIC => "Everyone is in it, guests too.".to_owned(),
        _ => "Its members are the users whose Group List names it.".to_owned(),
    };
    page.prose(muted(nature));
    if let Some(group) = groups.get(id).filter(|group| !group.aliases.is_empty()) {
        page.prose(muted(format!(
            "Also named {}.",
            text::join(&group.aliases, "and")
        )));
    }
    let ancestors: Vec<_> = groups.ancestors(id).collect();
    let children: Vec<_> = groups
        .declared()
        .iter()
        .filter(|child| child.parent == Some(id))
        .collect();
    page.heading(if ancestors.is_empty() && children.is_empty() {
        "No parent and no children"
    } else {
        "Hierarchy (grants flow up)"
    });
    for (distance, &ancestor) in ancestors.iter().enumerate().rev() {
        link_to_group(
            context,
            if distance == 0 { "parent" } else { "ancestor" },
            ancestor,
            page,
        );
    }
    children
        .iter()
        .take(LISTED)
        .for_each(|child| link_to_group(context, "child", child.id, page));
    page.more(children.len(), LISTED, "");

    let mut heading = Some("Roles mapped to it");
    for owner in context.model.applications.iter() {
        for role in &owner.roles {
            let states: Vec<_> = role
                .mappings
                .iter()
                .filter(|(_, mapped)| mapped.contains(&id))
                .map(|(state, _)| state)
                .collect();
            if !states.is_empty() {
                heading
                    .take()
                    .into_iter()
                    .for_each(|heading| page.heading(heading));
                let row = page.cells([
                    plain(&role.name),
                    muted(&owner.name),
                    muted(format!("in {}", text::join(states, "and"))),
                ]);
                row.opens(Target::Page(PageKind::Group(
                    Grantee::Role(role.id),
                    Some(owner.name.clone()),
                )));
            }
        }
    }
}

fn role(context: Context, id: RoleId, application: Option<&Name>, page: &mut Page) {
    let Some((owner, role)) = context
        .model
        .application(application)
        .zip(context.model.role(application, id))
    else {
        page.prose(muted("No source describes this role."));
        return;
    };
    page.prose(muted(format!(
        "A role of {}, which is in {}.",
        owner.name,
        owner.state()
    )));
    page.heading("Mappings");
    if role.groups_in(owner.state()).is_empty() {
        page.prose(plain("").and(
            Tone::Caution,
            format!("Unmapped in {}, so it reaches nobody.", owner.state()),
        ));
    }
    for (state, groups) in &role.mappings {
        let relation = format!(
            "{state}{}",
            if state == owner.state() { " (now)" } else { "" }
        );
        groups
            .iter()
            .for_each(|&group| link_to_group(context, &relation, group, page));
    }
}

fn members(context: Context, grantee: Grantee, application: Option<&Name>, page: &mut Page) {
    let users = Subject::users(context.model);
    if users.is_empty() {
        return page.heading("Members: no users are loaded");
    }
    if grantee.group().is_some_and(GroupId::is_row_level) {
        return;
    }
    let population = Population::new(context.model, &users);
    let holders = FormAccess::any_request(&population, context.form).holding(
        [grantee],
        ListOwner {
            application,
            inherit: false,
        },
    );
    let count = holders.always.count(users.len());
    let unsure = if holders.on_some == holders.possibly {
        ""
    } else {
        ", and perhaps others"
    };
    page.heading(format!(
        "{}: {}{unsure}",
        if grantee.group().is_some() {
            "Members"
        } else {
            "Holders"
        },
        text::count(count, "user")
    ));
    for user in holders
        .always
        .members(users.len())
        .take(LISTED)
        .map(|at| &users[at])
    {
        let name = user
            .user()
            .and_then(|user| user.name.as_deref())
            .unwrap_or_default();
        let standing = format!(
            "{}{}",
            user.license(),
            if user.is_enabled() { "" } else { ", disabled" }
        );
        page.cells([plain(user.label()), muted(name), muted(standing)])
            .opens(context.visit(user));
    }
    page.more(count, LISTED, "; F filters the grid by group");
}

fn grants(context: Context, grantee: Grantee, application: Option<&Name>, page: &mut Page) {
    let model = context.model;
    // A role's ID means another role in another application.
    let is_in_scope = |owner: Option<&Name>| grantee.group().is_some() || owner == application;
    let is_granted = |form: &&Form| {
        is_in_scope(form.application.as_ref()) && form.grantees().any(|named| named == grantee)
    };
    let mut forms: Vec<_> = model.forms.iter().filter(is_granted).collect();
    forms.sort_by_key(|form| form.name != context.form.name);
    page.heading(format!("Grants on {}", text::count(forms.len(), "form")));
    for form in forms.iter().take(LISTED) {
        let own = form
            .permissions
            .get(grantee)
            .map_or(muted("not on its list"), |entry| plain(entry.to_string()));
        let fields = |grant| {
            form.fields()
                .iter()
                .filter(move |field| field.permissions.get(grantee) == Some(grant))
        };
        let part = |grant| {
            let names: Vec<_> = fields(grant).map(|field| &field.name).collect();
            (!names.is_empty()).then(|| format!("{grant}: {}", text::some(&names, 4)))
        };
        let subadministers = form
            .subadministrators
            .contains(&grantee)
            .then(|| "on the subadministrator list".to_owned());
        let parts: Vec<_> = [part(Grant::Change), part(Grant::View), subadministers]
            .into_iter()
            .flatten()
            .collect();
        let first = fields(Grant::Change)
            .chain(fields(Grant::View))
            .next()
            .map(|field| field.id);
        let selection = crate::tui::screens::grid::state::Selection {
            subject: Subject::stand_in(model, form, grantee),
            ..context.selection.on_form(&form.name)
        };
        page.cells([plain(&form.name), own, muted(parts.join(". "))])
            .opens(Target::Cell(selection, first));
    }
    page.more(forms.len(), LISTED, "");
    let links = model.workflow.links().iter().filter(|link| {
        is_in_scope(link.application.as_ref()) && link.permissions.contains(&grantee)
    });
    let links: Vec<_> = links.map(|link| &link.name).collect();
    if !links.is_empty() {
        page.heading(format!(
            "Granted {}",
            text::count(links.len(), "active link")
        ));
        page.prose(muted(text::some(&links, 10)));
    }
}
