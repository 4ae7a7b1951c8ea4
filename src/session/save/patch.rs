//! Making edits in a model file's own text, so that order, spelling and layout stay as they are.

use serde::Serialize;
use serde_json::json;

use super::json_text::{JsonText, Node};
use crate::edit::{Edit, Object};
use crate::model::{FieldId, Grantee, GroupId, Model, Name, State};
use crate::source::document::Reference;
use crate::source::json::span::Child;
use crate::support::json::to_string;

/// `None` if the file does not hold something that an edit is about.
pub(super) fn apply(text: String, edits: &[Edit], model: &Model) -> Option<String> {
    let mut patch = Patch {
        json: JsonText(text),
        model,
    };
    edits.iter().try_for_each(|edit| patch.edit(edit))?;
    Some(patch.json.0)
}

struct Patch<'a> {
    json: JsonText,
    model: &'a Model,
}

impl Patch<'_> {
    fn edit(&mut self, edit: &Edit) -> Option<()> {
        let model = self.model;
        let owner = |form| {
            model
                .forms
                .get(form)
                .and_then(|form| form.application.as_ref())
        };
        match edit {
            Edit::FieldGrant {
                form,
                field,
                grantee,
                grant,
            } => {
                let list = self
                    .json
                    .member_or(self.field(form, *field)?, "permissions", "{}")?;
                self.entry(
                    list,
                    *grantee,
                    owner(form),
                    grant.map(|grant| to_string(&grant)),
                );
            }
            Edit::FormGrant {
                form,
                grantee,
                visibility,
            } => {
                let list = self
                    .json
                    .member_or(self.named("forms", form)?, "permissions", "{}")?;
                self.entry(
                    list,
                    *grantee,
                    owner(form),
                    visibility.map(|visibility| to_string(&visibility)),
                );
            }
            Edit::LinkGrant {
                link,
                grantee,
                granted,
            } => {
                let list =
                    self.json
                        .member_or(self.named("active_links", link)?, "permissions", "[]")?;
                self.item(
                    list,
                    *grantee,
                    model.workflow.links().get(link)?.application.as_ref(),
                    *granted,
                );
            }
            Edit::Membership {
                login,
                group,
                member,
            } => {
                let list =
                    self.json
                        .member_or(self.find("users", "login", login)?, "groups", "[]")?;
                self.item(list, Grantee::Group(*group), None, *member);
            }
            Edit::License { login, license } => self.set(
                self.find("users", "login", login)?,
                "license",
                Some(license),
            ),
            Edit::Parent { group, parent } => {
                let group = self.group(*group)?;
                let old = self
                    .json
                    .children(group)
                    .into_iter()
                    .filter(|child| child.key.as_deref() == Some("parent"));
                let old: Vec<_> = old
                    .filter_map(|child| serde_json::from_str(self.json.text(&child.value)).ok())
                    .collect();
                self.set(
                    group,
                    "parent",
                    parent.map(|parent| self.spell(Grantee::Group(parent), None, &old)),
                );
            }
            Edit::Maximum { group, max } => {
                let group = self.group(*group)?;
                self.set(group, "max", Some(max));
            }
            Edit::Mapping {
                application,
                role,
                state,
                group,
                mapped,
            } => {
                let roles = self
                    .json
                    .member(self.named("applications", application)?, "roles")?;
                let mappings = self.json.member_or(
                    self.json.item(roles, "id", &json!(role))?,
                    "groups",
                    "{}",
                )?;
                let mut keys = self
                    .json
                    .children(mappings)
                    .into_iter()
                    .filter_map(|child| child.key);
                let key = keys
                    .find(|key| State::from(Name::from(key)) == *state)
                    .unwrap_or_else(|| state.word().to_owned());
                let list = self.json.member_or(mappings, &key, "[]")?;
                self.item(list, Grantee::Group(*group), None, *mapped);
            }
            Edit::State { application, state } => self.set(
                self.named("applications", application)?,
                "state",
                Some(state),
            ),
            Edit::Inherit { object, on } => {
                let list = match object {
                    Object::Form(_) => "forms",
                    Object::Link(_) => "active_links",
                    Object::Guide(_) => "guides",
                    Object::Application(_) => "applications",
                };
                self.set(self.named(list, object.name())?, "inherit", Some(on));
            }
            Edit::AnyUserSubmit { form, field, on } => {
                self.set(self.field(form, *field)?, "any_user_submit", Some(on))
            }
            Edit::SubmitterMode(mode) => {
                let settings = self.json.member_or(self.json.top(), "settings", "{}")?;
                self.set(settings, "submitter_mode", Some(mode));
            }
        }
        Some(())
    }

    fn set(&mut self, object: Node, key: &str, value: Option<impl Serialize>) {
        self.json
            .set(object, key, value.map(|value| to_string(&value)).as_deref());
    }

    fn find(&self, list: &str, key: &str, value: impl Serialize) -> Option<Node> {
        self.json
            .item(self.json.member(self.json.top(), list)?, key, &json!(value))
    }

    fn named(&self, list: &str, name: &Name) -> Option<Node> {
        self.find(list, "name", name)
    }

    fn field(&self, form: &Name, id: FieldId) -> Option<Node> {
        self.json.item(
            self.json.member(self.named("forms", form)?, "fields")?,
            "id",
            &json!(id),
        )
    }

    /// A built-in group has to be declared before it can be changed.
    fn group(&mut self, id: GroupId) -> Option<Node> {
        if self.find("groups", "id", id).is_none() {
            let name = crate::model::Groups::default().get(id)?.name.clone();
            let groups = self.json.member_or(self.json.top(), "groups", "[]")?;
            self.json.put(
                groups,
                None,
                None,
                Some(&to_string(&json!({ "id": id, "name": name }))),
            );
        }
        self.find("groups", "id", id)
    }

    /// How each child of a list names its group or role.
    fn references(&self, list: Node) -> Vec<Reference> {
        let reference = |child: Child| match &child.key {
            Some(key) => Some(Reference::parse(key)),
            None => serde_json::from_str(self.json.text(&child.value)).ok(),
        };
        self.json
            .children(list)
            .into_iter()
            .filter_map(reference)
            .collect()
    }

    fn means(&self, reference: &Reference, grantee: Grantee, application: Option<&Name>) -> bool {
        match (reference, grantee) {
            (Reference::Id(id), _) => *id == grantee,
            (name, Grantee::Group(id)) => self.model.groups.named(&name.to_string()) == [id],
            (name, Grantee::Role(id)) => self
                .model
                .role(application, id)
                .is_some_and(|role| name.to_string() == format!("role:{}", role.name)),
        }
    }

    /// By ID where all of its neighbours are, and otherwise by name.
    fn spell(
        &self,
        grantee: Grantee,
        application: Option<&Name>,
        neighbours: &[Reference],
    ) -> Reference {
        match !neighbours.is_empty()
            && neighbours
                .iter()
                .all(|neighbour| matches!(neighbour, Reference::Id(_)))
        {
            true => Reference::Id(grantee),
            false => Reference::parse(&self.model.reference(grantee, application)),
        }
    }

    /// Sets or removes an entry of an object from reference to level.
    fn entry(
        &mut self,
        list: Node,
        grantee: Grantee,
        application: Option<&Name>,
        level: Option<String>,
    ) {
        let references = self.references(list);
        let position = references
            .iter()
            .position(|reference| self.means(reference, grantee, application));
        let key = self.spell(grantee, application, &references).to_string();
        self.json.put(list, position, Some(&key), level.as_deref());
    }

    /// Adds a reference to a list, or removes every mention of it.
    fn item(&mut self, list: Node, grantee: Grantee, application: Option<&Name>, is_listed: bool) {
        let references = self.references(list);
        for position in (0..references.len()).rev() {
            if self.means(&references[position], grantee, application) {
                self.json.put(list, Some(position), None, None);
            }
        }
        if is_listed {
            self.json.put(
                list,
                None,
                None,
                Some(&to_string(&self.spell(grantee, application, &references))),
            );
        }
    }
}
