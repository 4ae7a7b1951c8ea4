//! The edit menu, with what is under the cursor first.

mod submenus;

use super::Choice;
use crate::access::ColumnSource;
use crate::edit::{Edit, Object};
use crate::model::{
    Field, FieldId, FieldKind, Form, Grantee, GroupId, Model, Name, RoleId, State, SubmitterMode,
};
use crate::support::text;
use crate::tui::dialogs::picker::{Item, Picker};
use crate::tui::screens::grid::state::Selection;
use crate::tui::screens::page::view::Topic;

#[derive(Clone, Debug)]
pub(crate) enum Menu {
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
pub(crate) fn grantees<'a>(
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
pub(crate) struct Editing<'a> {
    pub(crate) model: &'a Model,
    pub(crate) form: &'a Form,
    pub(crate) selection: &'a Selection,
}

fn menu(label: impl Into<String>, detail: impl ToString, menu: Menu) -> Item {
    Item::new(label, detail.to_string(), Choice::Menu(menu))
}

fn toggle(label: String, is_on: bool, edit: Edit) -> Item {
    Item::new(
        label,
        if is_on {
            "on; enter turns it off"
        } else {
            "off; enter turns it on"
        },
        edit.into(),
    )
}

fn inherit(object: Object, is_on: bool) -> Item {
    toggle(
        format!("Static inheritance on {}", object.name()),
        is_on,
        Edit::Inherit { object, on: !is_on },
    )
}

impl Editing<'_> {
    pub(crate) fn top(self, topic: Option<&Topic>) -> Picker {
        let Self { model, form, .. } = self;
        let field = if let Some(Topic::Row(Some(id))) = topic {
            form.field(*id)
        } else {
            None
        };
        let mut items = match (field, topic) {
            (Some(field), _) => self.of_field(field),
            (_, Some(Topic::Link(name))) => {
                model.workflow.links().get(name).map_or(Vec::new(), |link| {
                    vec![
                        menu(
                            format!("Grants on {name}…"),
                            "active link",
                            Menu::LinkList(name.clone()),
                        ),
                        inherit(Object::Link(name.clone()), link.inherit),
                    ]
                })
            }
            (_, Some(Topic::Guide(name))) => model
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
        if let Some(user) = self.selection.subject.as_in(model).user() {
            let groups: Vec<_> = user
                .groups
                .iter()
                .map(|&id| model.groups.describe(id))
                .collect();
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
        items.push(menu(
            "A group's parent, maximum or members…",
            "",
            Menu::AnyGroup,
        ));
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
            items.push(inherit(
                Object::Application(owner.name.clone()),
                owner.inherit,
            ));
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
        let other = if now == SubmitterMode::Locked {
            SubmitterMode::Changeable
        } else {
            SubmitterMode::Locked
        };
        items.push(Item::new(
            "Submitter Mode",
            format!("{now}; enter makes it {other}"),
            Edit::SubmitterMode(other).into(),
        ));
        Picker::of("Edit, as a what-if", items)
    }

    /// The field's own list, then the lists of its other gates.
    fn of_field(self, field: &Field) -> Vec<Item> {
        let Self {
            model,
            form,
            selection,
        } = self;
        let list = |on: &Form, field: &Field, detail: &str| {
            menu(
                format!("Grants on {}…", field.describe()),
                detail,
                Menu::List(on.name.clone(), Some(field.id)),
            )
        };
        let mut items = vec![list(form, field, "")];
        items.extend(
            form.ancestors(field, selection.scenario.view)
                .map(|outer| list(form, outer, "holds it")),
        );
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
            let edit = Edit::AnyUserSubmit {
                form: form.name.clone(),
                field: field.id,
                on: !field.any_user_submit,
            };
            items.push(toggle(
                format!("Allow Any User to Submit {}", field.name),
                field.any_user_submit,
                edit,
            ));
        }
        items
    }
}
