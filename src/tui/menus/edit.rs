//! The edit menu, with what is under the cursor first, and the menus below it.

use super::Choice;
use crate::access::ColumnSource;
use crate::model::{
    Field, FieldId, FieldKind, Form, Grant, Grantee, GroupId, Level, License, Model, Name, RoleId, State,
    SubmitterMode, Visibility,
};
use crate::review::edit::{Edit, Object};
use crate::review::holdings;
use crate::support::word::Word;
use crate::support::{Set, text};
use crate::tui::grid::Lens;
use crate::tui::page::Thing;
use crate::tui::picker::{Item, Picker};
use crate::tui::prompt::{Prompt, Purpose};

#[derive(Clone, Debug)]
pub(in crate::tui) enum Menu {
    /// The entries of a field's list, or without a field of the form's.
    List(Name, Option<FieldId>),
    Entry(Name, Option<FieldId>, Grantee),
    LinkList(Name),
    GroupsOf(Name),
    License(Name),
    AnyGroup,
    Group(GroupId),
    Parent(GroupId),
    Maximum(GroupId),
    Members(GroupId),
    AnyRole,
    Role(Name, RoleId),
    Mapping(Name, RoleId, State),
    State(Name),
}

/// Every group, and the roles of `application`.
pub(super) fn grantees<'a>(
    model: &'a Model,
    application: Option<&Name>,
) -> impl Iterator<Item = Grantee> + use<'a> {
    let roles = model
        .application(application)
        .into_iter()
        .flat_map(|owner| &owner.roles)
        .map(|role| Grantee::Role(role.id));
    roles.chain(model.groups.iter().map(|group| Grantee::Group(group.id)))
}

#[derive(Clone, Copy)]
pub(in crate::tui) struct Editing<'a> {
    pub(in crate::tui) model: &'a Model,
    pub(in crate::tui) form: &'a Form,
    pub(in crate::tui) lens: &'a Lens,
}

fn menu(label: impl Into<String>, detail: impl ToString, menu: Menu) -> Item {
    Item::new(label, detail.to_string(), Choice::Menu(menu))
}

fn toggle(label: String, is_on: bool, edit: Edit) -> Item {
    Item::new(label, if is_on { "on; enter turns it off" } else { "off; enter turns it on" }, edit.into())
}

fn inherit(object: Object, is_on: bool) -> Item {
    toggle(format!("Static inheritance on {}", object.name()), is_on, Edit::Inherit { object, on: !is_on })
}

/// One of several values, starting at the one in force.
fn one_of<T: Clone + PartialEq>(
    title: String,
    now: &T,
    values: impl IntoIterator<Item = (String, T)>,
    edit: impl Fn(T) -> Edit,
) -> Picker {
    let values: Vec<_> = values.into_iter().collect();
    let current = values.iter().position(|(_, value)| value == now);
    let item = |(label, value): (String, T)| {
        Item::new(label, if value == *now { "now" } else { "" }, edit(value).into())
    };
    Picker::of(title, values.into_iter().map(item)).starting_at(current)
}

/// A set to add to or remove from, with its members first.
fn some_of(title: String, candidates: impl Iterator<Item = (String, bool, Edit)>) -> Picker {
    let mut candidates: Vec<_> = candidates.collect();
    candidates.sort_by_key(|&(_, is_in, _)| !is_in);
    let item = |(label, is_in, edit): (String, bool, Edit)| {
        Item::new(label, if is_in { "✓ enter removes it" } else { "" }, edit.into())
    };
    Picker::of(title, candidates.into_iter().map(item))
}

fn labelled<T: Word>() -> impl Iterator<Item = (String, T)> {
    T::ALL.iter().map(|&value| (value.label().to_owned(), value))
}

impl Editing<'_> {
    pub(in crate::tui) fn top(self, thing: Option<&Thing>) -> Picker {
        let Self { model, form, .. } = self;
        let field = if let Some(Thing::Row(Some(id))) = thing { form.field(*id) } else { None };
        let mut items = match (field, thing) {
            (Some(field), _) => self.of_field(field),
            (_, Some(Thing::Link(name))) => model.workflow.links().get(name).map_or(Vec::new(), |link| {
                vec![
                    menu(format!("Grants on {name}…"), "active link", Menu::LinkList(name.clone())),
                    inherit(Object::Link(name.clone()), link.inherit),
                ]
            }),
            (_, Some(Thing::Guide(name))) => model
                .workflow
                .guides
                .get(name)
                .map(|guide| inherit(Object::Guide(name.clone()), guide.inherit))
                .into_iter()
                .collect(),
            _ => Vec::new(),
        };
        items.push(menu(
            format!("Grants on the form {}…", form.name),
            "",
            Menu::List(form.name.clone(), None),
        ));
        if let Some(user) = self.lens.subject.as_in(model).user() {
            let groups: Vec<_> = user.groups.iter().map(|&id| model.groups.describe(id)).collect();
            items.push(menu(
                format!("Groups of {}…", user.login),
                text::some(&groups, 3),
                Menu::GroupsOf(user.login.clone()),
            ));
            items.push(menu(
                format!("Licence of {}…", user.login),
                user.license,
                Menu::License(user.login.clone()),
            ));
        }
        items.push(menu("A group's parent, maximum or members…", "", Menu::AnyGroup));
        items.extend(
            model
                .applications
                .iter()
                .any(|it| !it.roles.is_empty())
                .then(|| menu("A role's mapping…", "", Menu::AnyRole)),
        );
        items.push(inherit(Object::Form(form.name.clone()), form.inherit));
        if let Some(owner) = model.application(form.application.as_ref()) {
            items.push(menu(
                format!("State of {}…", owner.name),
                owner.state(),
                Menu::State(owner.name.clone()),
            ));
            items.push(inherit(Object::Application(owner.name.clone()), owner.inherit));
            for field in field.map(Some).into_iter().chain([None]) {
                let label = format!(
                    "Apply default permissions to {}",
                    field.map_or(format!("the form {}", form.name), Field::describe)
                );
                items.push(Item::new(
                    label,
                    "replaces its list",
                    Choice::Edit(Edit::defaults(model, form, field.map(|it| it.id))),
                ));
            }
        }
        let now = model.settings.submitter_mode.unwrap_or_default();
        let other =
            if now == SubmitterMode::Locked { SubmitterMode::Changeable } else { SubmitterMode::Locked };
        items.push(Item::new(
            "Submitter Mode",
            format!("{now}; enter makes it {other}"),
            Edit::SubmitterMode(other).into(),
        ));
        Picker::of("Edit, as a what-if", items)
    }

    /// The field's own list, then the lists of its other gates.
    fn of_field(self, field: &Field) -> Vec<Item> {
        let Self { model, form, lens } = self;
        let list = |on: &Form, field: &Field, detail: &str| {
            menu(
                format!("Grants on {}…", field.describe()),
                detail,
                Menu::List(on.name.clone(), Some(field.id)),
            )
        };
        let mut items = vec![list(form, field, "")];
        items.extend(form.ancestors(field, lens.scenario.view).map(|outer| list(form, outer, "holds it")));
        if let (FieldKind::Column, Ok((on, source))) =
            (field.kind, ColumnSource::of(model, form, field).field(form))
        {
            items.push(list(on, source, &format!("its source, on {}", on.name)));
        }
        if form.stores(field) {
            items.extend(
                form.field(FieldId::REQUEST_ID)
                    .filter(|it| it.id != field.id)
                    .map(|it| list(form, it, "gates every stored field")),
            );
            let edit =
                Edit::AnyUserSubmit { form: form.name.clone(), field: field.id, on: !field.any_user_submit };
            items.push(toggle(
                format!("Allow Any User to Submit {}", field.name),
                field.any_user_submit,
                edit,
            ));
        }
        items
    }

    /// `None` if a reload has removed what the menu is about.
    pub(in crate::tui) fn open(self, which: &Menu) -> Option<Picker> {
        let (model, groups) = (self.model, &self.model.groups);
        let ordinary = || groups.iter().filter(|group| groups.is_joinable(group.id));
        Some(match which.clone() {
            Menu::List(form, field) => self.list(model.forms.get(&form)?, field)?,
            Menu::Entry(form, field, grantee) => self.entry(model.forms.get(&form)?, field, grantee)?,
            Menu::LinkList(name) => {
                let link = model.workflow.links().get(&name)?;
                let candidate = |grantee| {
                    let is_in = link.permissions.contains(&grantee);
                    (
                        model.describe(grantee, link.application.as_ref()),
                        is_in,
                        Edit::LinkGrant { link: name.clone(), grantee, granted: !is_in },
                    )
                };
                some_of(
                    format!("Grants on {name}"),
                    distinct(
                        link.permissions.iter().copied().chain(grantees(model, link.application.as_ref())),
                    )
                    .map(candidate),
                )
            }
            Menu::GroupsOf(login) => {
                let user = model.users.get(&login)?;
                let candidate = |group| {
                    let is_in = user.groups.contains(&group);
                    (
                        groups.describe(group),
                        is_in,
                        Edit::Membership { login: login.clone(), group, member: !is_in },
                    )
                };
                some_of(
                    format!("Groups of {login}"),
                    distinct(user.groups.iter().copied().chain(ordinary().map(|it| it.id))).map(candidate),
                )
            }
            Menu::License(login) => {
                let now: License = model.users.get(&login)?.license;
                one_of(format!("Licence of {login}"), &now, labelled(), |license| Edit::License {
                    login: login.clone(),
                    license,
                })
            }
            Menu::AnyGroup => Picker::of(
                "Which group",
                groups.iter().map(|it| menu(it.name.as_str(), it.id, Menu::Group(it.id))),
            ),
            Menu::Group(id) => {
                let parent =
                    groups.get(id)?.parent.map_or("none".to_owned(), |parent| groups.describe(parent));
                let own = [
                    menu("Parent…", parent, Menu::Parent(id)),
                    menu("Maximum…", groups.maximum(id), Menu::Maximum(id)),
                ];
                let members = (groups.is_joinable(id) && !model.users.is_empty())
                    .then(|| menu("Members…", "", Menu::Members(id)));
                Picker::of(format!("Edit {}", groups.describe(id)), own.into_iter().chain(members))
            }
            Menu::Parent(group) => {
                let others =
                    ordinary().filter(|it| it.id != group).map(|it| (it.name.to_string(), Some(it.id)));
                let parents = std::iter::once(("(none)".to_owned(), None)).chain(others);
                one_of(
                    format!("Parent of {}", groups.describe(group)),
                    &groups.get(group)?.parent,
                    parents,
                    |parent| Edit::Parent { group, parent },
                )
            }
            Menu::Maximum(group) => one_of(
                format!("Maximum of {}", groups.describe(group)),
                &groups.maximum(group),
                labelled::<Level>(),
                |max| Edit::Maximum { group, max },
            ),
            Menu::Members(group) => {
                let candidates = model.users.iter().map(|user| {
                    let is_in = user.groups.contains(&group);
                    (
                        user.login.to_string(),
                        is_in,
                        Edit::Membership { login: user.login.clone(), group, member: !is_in },
                    )
                });
                some_of(format!("Members of {}", groups.describe(group)), candidates)
            }
            Menu::AnyRole => {
                let roles =
                    model.applications.iter().flat_map(|it| it.roles.iter().map(move |role| (it, role)));
                Picker::of(
                    "Which role",
                    roles.map(|(it, role)| {
                        menu(role.name.as_str(), &it.name, Menu::Role(it.name.clone(), role.id))
                    }),
                )
            }
            Menu::Role(name, id) => {
                let (owner, role) = (model.applications.get(&name)?, model.role(Some(&name), id)?);
                let item = |state: State| {
                    let mapped: Vec<_> =
                        role.groups_in(&state).iter().map(|&group| groups.describe(group)).collect();
                    let label = format!("In {state}{}…", if state == *owner.state() { " (now)" } else { "" });
                    menu(
                        label,
                        if mapped.is_empty() { "unmapped".to_owned() } else { text::some(&mapped, 3) },
                        Menu::Mapping(name.clone(), id, state),
                    )
                };
                Picker::of(
                    format!("Mapping of role {}", role.name),
                    owner.states().into_iter().filter(|it| *it != State::Maintenance).map(item),
                )
            }
            Menu::Mapping(application, role, state) => {
                let known = model.role(Some(&application), role)?;
                let candidate = |group| {
                    let is_in = known.groups_in(&state).contains(&group);
                    (
                        groups.describe(group),
                        is_in,
                        Edit::Mapping {
                            application: application.clone(),
                            role,
                            state: state.clone(),
                            group,
                            mapped: !is_in,
                        },
                    )
                };
                let candidates =
                    distinct(known.groups_in(&state).iter().copied().chain(groups.iter().map(|it| it.id)));
                some_of(format!("Role {} in {state}", known.name), candidates.map(candidate))
            }
            Menu::State(name) => {
                let owner = model.applications.get(&name)?;
                let item = |state: State| {
                    let detail = if state == *owner.state() { "now" } else { "" };
                    Item::new(
                        state.to_string(),
                        detail,
                        Edit::State { application: name.clone(), state }.into(),
                    )
                };
                let custom = Prompt::single(
                    Purpose::CustomState(name.clone()),
                    "A custom state",
                    "Its name, as in the Roles form.",
                    "",
                );
                Picker::of(
                    format!("State of {name}"),
                    owner.states().into_iter().map(item).chain([Item::new(
                        "Another…",
                        "",
                        Choice::Ask(custom),
                    )]),
                )
            }
        })
    }

    /// The entries that exist, then the subject's own groups and roles, then all others.
    fn list(self, form: &Form, id: Option<FieldId>) -> Option<Picker> {
        let (model, application) = (self.model, form.application.as_ref());
        let field = id.map_or(Some(None), |id| form.field(id).map(Some))?;
        let entries: Vec<(Grantee, String)> = match field {
            Some(field) => {
                field.permissions.iter().map(|(grantee, grant)| (grantee, grant.to_string())).collect()
            }
            None => form
                .permissions
                .iter()
                .map(|(grantee, visibility)| (grantee, visibility.to_string()))
                .collect(),
        };
        let subject = self.lens.subject.as_in(model);
        let groups = holdings::groups(model, &subject)
            .into_iter()
            .filter(|held| held.counts)
            .map(|held| Grantee::Group(held.group));
        let roles = model
            .application(application)
            .into_iter()
            .flat_map(|owner| holdings::roles(model, &subject, owner));
        let own: Vec<_> = groups.chain(roles.map(|held| Grantee::Role(held.role.id))).collect();
        let mut undescribed: Vec<_> = form.grantees().collect();
        undescribed.sort_unstable();
        let all = entries
            .iter()
            .map(|entry| entry.0)
            .chain(own.iter().copied().rev())
            .chain(grantees(model, application))
            .chain(undescribed);
        let item = |grantee| {
            let entry = entries.iter().find(|entry| entry.0 == grantee).map(|entry| entry.1.clone());
            let held = own.contains(&grantee).then(|| format!("{} has it", subject.label()));
            let detail = entry.into_iter().chain(held).collect::<Vec<_>>().join(" · ");
            menu(model.describe(grantee, application), detail, Menu::Entry(form.name.clone(), id, grantee))
        };
        Some(Picker::of(
            format!("Grants on {}", field.map_or(form.name.to_string(), Field::describe)),
            distinct(all).map(item),
        ))
    }

    fn entry(self, form: &Form, id: Option<FieldId>, grantee: Grantee) -> Option<Picker> {
        fn or_none<T: Word>() -> impl Iterator<Item = (String, Option<T>)> {
            std::iter::once(("None".to_owned(), None))
                .chain(labelled().map(|(label, value)| (label, Some(value))))
        }
        let (who, name) = (self.model.describe(grantee, form.application.as_ref()), || form.name.clone());
        let Some(id) = id else {
            let now: Option<Visibility> = form.permissions.get(grantee);
            return Some(one_of(format!("{who} on {}", form.name), &now, or_none(), |visibility| {
                Edit::FormGrant { form: name(), grantee, visibility }
            }));
        };
        let field = form.field(id)?;
        let now: Option<Grant> = field.permissions.get(grantee);
        Some(one_of(format!("{who} on {}", field.name), &now, or_none(), |grant| Edit::FieldGrant {
            form: name(),
            field: id,
            grantee,
            grant,
        }))
    }
}

fn distinct<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    let mut seen = Set::default();
    items.filter(move |&item| seen.insert(item))
}
