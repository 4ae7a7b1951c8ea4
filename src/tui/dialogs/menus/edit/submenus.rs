//! The menus below the edit menu, each of which ends in one edit.

use super::{Editing, Menu, grantees, menu};
use crate::access::holdings;
use crate::edit::Edit;
use crate::model::{Field, FieldId, Form, Grant, Grantee, Level, License, State, Visibility};
use crate::support::word::Word;
use crate::support::{Set, text};
use crate::tui::dialogs::menus::Choice;
use crate::tui::dialogs::picker::{Item, Picker};
use crate::tui::dialogs::prompt::{Prompt, Purpose};

impl Editing<'_> {
    /// `None` if a reload has removed what the menu is about.
    pub(crate) fn open(self, which: &Menu) -> Option<Picker> {
        let (model, groups) = (self.model, &self.model.groups);
        let ordinary = || groups.iter().filter(|group| groups.is_joinable(group.id));
        Some(match which.clone() {
            Menu::List(form, field) => self.list(model.forms.get(&form)?, field)?,
            Menu::Entry(form, field, grantee) => {
                self.entry(model.forms.get(&form)?, field, grantee)?
            }
            Menu::LinkList(name) => {
                let link = model.workflow.links().get(&name)?;
                let candidate = |grantee| {
                    let is_in = link.permissions.contains(&grantee);
                    (
                        model.describe(grantee, link.application.as_ref()),
                        is_in,
                        Edit::LinkGrant {
                            link: name.clone(),
                            grantee,
                            granted: !is_in,
                        },
                    )
                };
                some_of(
                    format!("Grants on {name}"),
                    distinct(
                        link.permissions
                            .iter()
                            .copied()
                            .chain(grantees(model, link.application.as_ref())),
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
                        Edit::Membership {
                            login: login.clone(),
                            group,
                            member: !is_in,
                        },
                    )
                };
                some_of(
                    format!("Groups of {login}"),
                    distinct(
                        user.groups
                            .iter()
                            .copied()
                            .chain(ordinary().map(|it| it.id)),
                    )
                    .map(candidate),
                )
            }
            Menu::License(login) => {
                let now: License = model.users.get(&login)?.license;
                one_of(format!("Licence of {login}"), &now, labelled(), |license| {
                    Edit::License {
                        login: login.clone(),
                        license,
                    }
                })
            }
            Menu::AnyGroup => Picker::of(
                "Which group",
                groups
                    .iter()
                    .map(|it| menu(it.name.as_str(), it.id, Menu::Group(it.id))),
            ),
            Menu::Group(id) => {
                let parent = groups
                    .get(id)?
                    .parent
                    .map_or("none".to_owned(), |parent| groups.describe(parent));
                let own = [
                    menu("Parent…", parent, Menu::Parent(id)),
                    menu("Maximum…", groups.maximum(id), Menu::Maximum(id)),
                ];
                let members = (groups.is_joinable(id) && !model.users.is_empty())
                    .then(|| menu("Members…", "", Menu::Members(id)));
                Picker::of(
                    format!("Edit {}", groups.describe(id)),
                    own.into_iter().chain(members),
                )
            }
            Menu::Parent(group) => {
                let others = ordinary()
                    .filter(|it| it.id != group)
                    .map(|it| (it.name.to_string(), Some(it.id)));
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
                        Edit::Membership {
                            login: user.login.clone(),
                            group,
                            member: !is_in,
                        },
                    )
                });
                some_of(format!("Members of {}", groups.describe(group)), candidates)
            }
            Menu::AnyRole => {
                let roles = model
                    .applications
                    .iter()
                    .flat_map(|it| it.roles.iter().map(move |role| (it, role)));
                Picker::of(
                    "Which role",
                    roles.map(|(it, role)| {
                        menu(
                            role.name.as_str(),
                            &it.name,
                            Menu::Role(it.name.clone(), role.id),
                        )
                    }),
                )
            }
            Menu::Role(name, id) => {
                let (owner, role) = (model.applications.get(&name)?, model.role(Some(&name), id)?);
                let item = |state: State| {
                    let mapped: Vec<_> = role
                        .groups_in(&state)
                        .iter()
                        .map(|&group| groups.describe(group))
                        .collect();
                    let label = format!(
                        "In {state}{}…",
                        if state == *owner.state() {
                            " (now)"
                        } else {
                            ""
                        }
                    );
                    menu(
                        label,
                        if mapped.is_empty() {
                            "unmapped".to_owned()
                        } else {
                            text::some(&mapped, 3)
                        },
                        Menu::Mapping(name.clone(), id, state),
                    )
                };
                Picker::of(
                    format!("Mapping of role {}", role.name),
                    owner
                        .states()
                        .into_iter()
                        .filter(|it| *it != State::Maintenance)
                        .map(item),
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
                let candidates = distinct(
                    known
                        .groups_in(&state)
                        .iter()
                        .copied()
                        .chain(groups.iter().map(|it| it.id)),
                );
                some_of(
                    format!("Role {} in {state}", known.name),
                    candidates.map(candidate),
                )
            }
            Menu::State(name) => {
                let owner = model.applications.get(&name)?;
                let item = |state: State| {
                    let detail = if state == *owner.state() { "now" } else { "" };
                    Item::new(
                        state.to_string(),
                        detail,
                        Edit::State {
                            application: name.clone(),
                            state,
                        }
                        .into(),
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
            Some(field) => field
                .permissions
                .iter()
                .map(|(grantee, grant)| (grantee, grant.to_string()))
                .collect(),
            None => form
                .permissions
                .iter()
                .map(|(grantee, visibility)| (grantee, visibility.to_string()))
                .collect(),
        };
        let subject = self.selection.subject.as_in(model);
        let groups = holdings::groups(model, &subject)
            .into_iter()
            .filter(|held| held.counts)
            .map(|held| Grantee::Group(held.group));
        let roles = model
            .application(application)
            .into_iter()
            .flat_map(|owner| holdings::roles(model, &subject, owner));
        let own: Vec<_> = groups
            .chain(roles.map(|held| Grantee::Role(held.role.id)))
            .collect();
        let mut undescribed: Vec<_> = form.grantees().collect();
        undescribed.sort_unstable();
        let all = entries
            .iter()
            .map(|entry| entry.0)
            .chain(own.iter().copied().rev())
            .chain(grantees(model, application))
            .chain(undescribed);
        let item = |grantee| {
            let entry = entries
                .iter()
                .find(|entry| entry.0 == grantee)
                .map(|entry| entry.1.clone());
            let held = own
                .contains(&grantee)
                .then(|| format!("{} has it", subject.label()));
            let detail = entry
                .into_iter()
                .chain(held)
                .collect::<Vec<_>>()
                .join(" · ");
            menu(
                model.describe(grantee, application),
                detail,
                Menu::Entry(form.name.clone(), id, grantee),
            )
        };
        Some(Picker::of(
            format!(
                "Grants on {}",
                field.map_or(form.name.to_string(), Field::describe)
            ),
            distinct(all).map(item),
        ))
    }

    fn entry(self, form: &Form, id: Option<FieldId>, grantee: Grantee) -> Option<Picker> {
        fn or_none<T: Word>() -> impl Iterator<Item = (String, Option<T>)> {
            std::iter::once(("None".to_owned(), None))
                .chain(labelled().map(|(label, value)| (label, Some(value))))
        }
        let (who, name) = (
            self.model.describe(grantee, form.application.as_ref()),
            || form.name.clone(),
        );
        let Some(id) = id else {
            let now: Option<Visibility> = form.permissions.get(grantee);
            return Some(one_of(
                format!("{who} on {}", form.name),
                &now,
                or_none(),
                |visibility| Edit::FormGrant {
                    form: name(),
                    grantee,
                    visibility,
                },
            ));
        };
        let field = form.field(id)?;
        let now: Option<Grant> = field.permissions.get(grantee);
        Some(one_of(
            format!("{who} on {}", field.name),
            &now,
            or_none(),
            |grant| Edit::FieldGrant {
                form: name(),
                field: id,
                grantee,
                grant,
            },
        ))
    }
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
        Item::new(
            label,
            if value == *now { "now" } else { "" },
            edit(value).into(),
        )
    };
    Picker::of(title, values.into_iter().map(item)).starting_at(current)
}

/// A set to add to or remove from, with its members first.
fn some_of(title: String, candidates: impl Iterator<Item = (String, bool, Edit)>) -> Picker {
    let mut candidates: Vec<_> = candidates.collect();
    candidates.sort_by_key(|&(_, is_in, _)| !is_in);
    let item = |(label, is_in, edit): (String, bool, Edit)| {
        Item::new(
            label,
            if is_in { "✓ enter removes it" } else { "" },
            edit.into(),
        )
    };
    Picker::of(title, candidates.into_iter().map(item))
}

fn labelled<T: Word>() -> impl Iterator<Item = (String, T)> {
    T::ALL
        .iter()
        .map(|&value| (value.label().to_owned(), value))
}

fn distinct<T: Copy + Eq + std::hash::Hash>(
    items: impl Iterator<Item = T>,
) -> impl Iterator<Item = T> {
    let mut seen = Set::default();
    items.filter(move |&item| seen.insert(item))
}
