//! One group or role: its members, its place in the hierarchy, and its grants.

use super::context::{MOST_LISTED, PageContext, grantee_page, license_and_status};
use super::web_services;
use crate::access::{FormAccess, ListOwner, Population, Subject};
use crate::model::{Form, Grant, Grantee, GridRow, GroupId, Membership, Model, Name, RoleId};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::{GranteeKey, SubjectKey};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, plain, strong, toned};

pub(super) fn build(page: &mut PageContent, context: &PageContext, key: &GranteeKey) {
    let model = context.model;
    let application = key.application.as_ref();
    if !is_described(model, key) && !is_named(model, key) {
        page.prose(strong(key.describe(model)).and(Tone::Caution, " is no longer in the sources."));
        return;
    }

    let maximum = model.maximum(key.grantee, application);
    let facts = format!(" · ID {} · maximum {maximum}", key.grantee);
    page.prose(strong(key.describe(model)).and(Tone::Plain, facts));
    page.end_head();

    match key.grantee {
        Grantee::Group(id) => {
            add_description(page, model, id);
            add_hierarchy(page, model, id);
            add_mapped_roles(page, model, id);
        }
        Grantee::Role(id) => add_mappings(page, model, id, application),
    }
    add_members(page, context, key);
    add_form_grants(page, context, key);
    add_link_grants(page, model, key);
    web_services::add(
        page,
        model,
        &Subject::stand_in_of(model, application, key.grantee),
    );
}

/// Whether a source defines the group or role, or every server has it.
fn is_described(model: &Model, key: &GranteeKey) -> bool {
    match key.grantee {
        Grantee::Group(id) => model.groups.exists(id),
        Grantee::Role(id) => model.role(key.application.as_ref(), id).is_some(),
    }
}

/// Whether a list, a mapping, a user or another group names the group or role.
fn is_named(model: &Model, key: &GranteeKey) -> bool {
    let grantee = key.grantee;
    for form in model.forms.iter() {
        if form.grantees().any(|named| named == grantee) {
            return true;
        }
        let mut guides = model.workflow.guides_on(&form.name);
        if guides.any(|guide| guide.permissions.grantees().any(|named| named == grantee)) {
            return true;
        }
    }
    let mut links = model.workflow.links().iter();
    if links.any(|link| link.permissions.contains(&grantee)) {
        return true;
    }
    let mut services = model.web_services.iter();
    if services.any(|service| service.permissions.get(grantee).is_some()) {
        return true;
    }
    let mut applications = model.applications.iter();
    if applications.any(|application| application.permissions.get(grantee).is_some()) {
        return true;
    }

    let Some(id) = grantee.group() else {
        return false;
    };
    is_mapped(model, id)
        || has_children(model, id)
        || model.users.iter().any(|user| user.groups.contains(&id))
}

/// Whether any role is mapped to the group, in any state.
fn is_mapped(model: &Model, id: GroupId) -> bool {
    for application in model.applications.iter() {
        for role in &application.roles {
            if role.mappings.iter().any(|(_, groups)| groups.contains(&id)) {
                return true;
            }
        }
    }
    false
}

fn has_children(model: &Model, id: GroupId) -> bool {
    let mut groups = model.groups.declared().iter();
    groups.any(|group| group.parent == Some(id))
}

fn add_description(page: &mut PageContent, model: &Model, id: GroupId) {
    page.prose(muted(who_is_in(id, model)));
    if let Some(group) = model.groups.get(id)
        && !group.aliases.is_empty()
    {
        let aliases = text::join(&group.aliases, "and");
        page.prose(muted(format!("Also named {aliases}.")));
    }
}

fn who_is_in(id: GroupId, model: &Model) -> String {
    if let Some(field) = id.driving_field() {
        return format!("Row-level: on each request, field {field} says who is in it.");
    }
    let Some(group) = model.groups.get(id) else {
        return "No source describes this group.".to_owned();
    };
    let words = match &group.membership {
        Membership::Computed { text, .. } => return format!("Computed as {text}."),
        Membership::Unknown => {
            "Computed from a definition that could not be read, so its members are unknown."
        }
        _ if id == GroupId::PUBLIC => "Everyone is in it, guests too.",
        _ => "Its members are the users whose Group List names it.",
    };
    words.to_owned()
}

fn add_hierarchy(page: &mut PageContent, model: &Model, id: GroupId) {
    let ancestors: Vec<_> = model.groups.ancestors(id).collect();
    let mut children: Vec<_> = model.groups.declared().iter().collect();
    children.retain(|group| group.parent == Some(id));
    if ancestors.is_empty() && children.is_empty() {
        if model.groups.exists(id) {
            page.heading("No parent and no children");
        } else {
            page.heading("Its parent is unknown");
        }
        return;
    }

    page.heading("Hierarchy (grants flow up)");
    for (distance, &ancestor) in ancestors.iter().enumerate().rev() {
        let relation = if distance == 0 { "parent" } else { "ancestor" };
        add_related_group(page, model, relation, ancestor);
    }
    for child in children.iter().take(MOST_LISTED) {
        add_related_group(page, model, "child", child.id);
    }
    page.count_the_rest(children.len(), MOST_LISTED, "");
}

fn add_related_group(page: &mut PageContent, model: &Model, relation: &str, id: GroupId) {
    page.cells([
        muted(relation),
        plain(model.groups.describe(id)),
        muted(format!("max {}", model.groups.maximum(id))),
    ])
    .opens(grantee_page(Grantee::Group(id), None));
}

fn add_mapped_roles(page: &mut PageContent, model: &Model, id: GroupId) {
    let mut has_heading = false;
    for application in model.applications.iter() {
        for role in &application.roles {
            let mut states = Vec::new();
            for (state, groups) in &role.mappings {
                if groups.contains(&id) {
                    states.push(state);
                }
            }
            if states.is_empty() {
                continue;
            }

            if !has_heading {
                page.heading("Roles mapped to it");
                has_heading = true;
            }
            let states = format!("in {}", text::join(states, "and"));
            let target = grantee_page(Grantee::Role(role.id), Some(&application.name));
            page.cells([plain(&role.name), muted(&application.name), muted(states)])
                .opens(target);
        }
    }
}

fn add_mappings(page: &mut PageContent, model: &Model, id: RoleId, owner: Option<&Name>) {
    let (Some(application), Some(role)) = (model.application(owner), model.role(owner, id)) else {
        page.prose(muted("No source describes this role."));
        return;
    };
    let current = application.state();
    let name = &application.name;
    page.prose(muted(format!("A role of {name}, which is in {current}.")));

    page.heading("Mappings");
    if role.groups_in(current).is_empty() {
        let warning = format!("Unmapped in {current}, so it reaches nobody.");
        page.prose(toned(Tone::Caution, warning));
    }
    for (state, groups) in &role.mappings {
        let mut relation = state.to_string();
        if state == current {
            relation.push_str(" (now)");
        }
        for &group in groups {
            add_related_group(page, model, &relation, group);
        }
    }
}

fn add_members(page: &mut PageContent, context: &PageContext, key: &GranteeKey) {
    let users = Subject::users(context.model);
    if users.is_empty() {
        page.heading("Members: no users are loaded");
        return;
    }
    // Who is in a row-level group depends on the request.
    if key.grantee.group().is_some_and(GroupId::is_row_level) {
        return;
    }

    let population = Population::new(context.model, &users);
    let owner = ListOwner {
        application: key.application.as_ref(),
        inherit: false,
    };
    let holders = FormAccess::any_request(&population, context.form).holding([key.grantee], owner);
    let count = holders.always.count(users.len());

    let noun = match key.grantee {
        Grantee::Group(_) => "Members",
        Grantee::Role(_) => "Holders",
    };
    let is_unknown = holders.on_some != holders.possibly || !is_described(context.model, key);
    let known = text::count(count, "user");
    if is_unknown && count == 0 {
        page.heading(format!("{noun}: unknown"));
    } else if is_unknown {
        page.heading(format!("{noun}: {known}, and perhaps others"));
    } else if is_held_by_request(context.model, key) {
        page.heading(format!("{noun}: {known}, and whoever a request names"));
    } else {
        page.heading(format!("{noun}: {known} of those loaded"));
    }

    for position in holders.always.members(users.len()).take(MOST_LISTED) {
        let member = &users[position];
        let name = member.user().and_then(|user| user.name.as_deref());
        page.cells([
            plain(member.label()),
            muted(name.unwrap_or_default()),
            muted(license_and_status(member)),
        ])
        .opens(context.subject_page(member));
    }
    page.count_the_rest(count, MOST_LISTED, "; F filters the grid by group");
}

/// Whether `key` is a role that is now mapped to a row-level group.
fn is_held_by_request(model: &Model, key: &GranteeKey) -> bool {
    let Grantee::Role(id) = key.grantee else {
        return false;
    };
    let owner = key.application.as_ref();
    let (Some(application), Some(role)) = (model.application(owner), model.role(owner, id)) else {
        return false;
    };
    let groups = role.groups_in(application.state());
    groups.iter().any(|group| group.is_row_level())
}

/// How the members of a built-in group get access, if that is not by its grants.
fn access_without_grants(grantee: Grantee) -> Option<&'static str> {
    match grantee.group()? {
        GroupId::ADMINISTRATOR => {
            Some("It needs no grant: a member with a Fixed licence has every form and field.")
        }
        GroupId::SUB_ADMINISTRATOR => Some(
            "It needs no grant: a member with a Fixed licence has an administrator's access to \
             each form whose subadministrator list reaches them.",
        ),
        GroupId(8 | 9) => Some(
            "Its members edit definitions, which is not modelled. That gives them no access to data.",
        ),
        _ => None,
    }
}

/// The ways in which a group gives access where no list names it.
fn indirect_routes(model: &Model, id: GroupId) -> Vec<&'static str> {
    let mut routes = Vec::new();
    if is_mapped(model, id) {
        routes.push("the roles mapped to it");
    }
    if has_children(model, id) {
        routes.push("the groups below it");
    }
    if id.is_row_level() {
        return routes;
    }
    if !model.groups.computed_order().is_empty() {
        routes.push("computed groups that name it");
    }
    routes.push("requests that name it");
    routes
}

/// Whether the lists of `application` can name `key`. In another application, a role's ID means
/// another role.
fn is_known_in(key: &GranteeKey, application: Option<&Name>) -> bool {
    key.grantee.group().is_some() || application == key.application.as_ref()
}

fn add_form_grants(page: &mut PageContent, context: &PageContext, key: &GranteeKey) {
    let mut forms = Vec::new();
    for form in context.model.forms.iter() {
        if is_known_in(key, form.application.as_ref())
            && form.grantees().any(|grantee| grantee == key.grantee)
        {
            forms.push(form);
        }
    }
    forms.sort_by_key(|form| form.name != context.form.name);

    let without_grants = access_without_grants(key.grantee);
    if let Some(words) = without_grants {
        page.heading("Access");
        page.prose(plain(words));
    }
    if without_grants.is_some() && forms.is_empty() {
        return;
    }

    page.heading(format!("Grants on {}", text::count(forms.len(), "form")));
    for form in forms.iter().take(MOST_LISTED) {
        add_form(page, context, form, key.grantee);
    }
    page.count_the_rest(forms.len(), MOST_LISTED, "");

    if let Grantee::Group(id) = key.grantee {
        let routes = indirect_routes(context.model, id);
        if !routes.is_empty() {
            let routes = text::join(routes, "and");
            page.prose(muted(format!("Access can also come through {routes}.")));
        }
    }
}

/// What `grantee` is granted on one form. It opens at the first field with the highest grant.
fn add_form(page: &mut PageContent, context: &PageContext, form: &Form, grantee: Grantee) {
    let mut details = Vec::new();
    let mut first_field = None;
    for grant in [Grant::Change, Grant::View] {
        let mut names = Vec::new();
        for field in form.fields() {
            if field.permissions.get(grantee) == Some(grant) {
                names.push(&field.name);
                first_field.get_or_insert(field.id);
            }
        }
        if !names.is_empty() {
            details.push(format!("{grant}: {}", text::some(&names, 4)));
        }
    }
    if form.subadministrators.contains(&grantee) {
        details.push("on the subadministrator list".to_owned());
    }

    let on_form = match form.permissions.get(grantee) {
        Some(visibility) => plain(visibility.to_string()),
        None => muted("not on its list"),
    };
    let mut selection = context.selection.on_form(&form.name);
    selection.subject = SubjectKey::of(&Subject::stand_in(context.model, form, grantee));
    let row = GridRow::field_or_form(first_field);
    page.cells([plain(&form.name), on_form, muted(details.join(". "))])
        .opens(NavTarget::Cell(selection, row));
}

fn add_link_grants(page: &mut PageContent, model: &Model, key: &GranteeKey) {
    let mut names = Vec::new();
    for link in model.workflow.links().iter() {
        if is_known_in(key, link.application.as_ref()) && link.permissions.contains(&key.grantee) {
            names.push(&link.name);
        }
    }
    if !names.is_empty() {
        let links = text::count(names.len(), "active link");
        page.heading(format!("Granted {links}"));
        page.prose(muted(text::some(&names, 10)));
    }
}
