//! Making edits in a model file's own text, so that order, spelling and layout stay as they are.
//!
//! Throughout, `None` means that the file does not hold something that an edit is about.

use serde::Serialize;
use serde_json::json;

use super::json_text::{JsonNode, JsonText};
use crate::edit::{Edit, InheritingObject};
use crate::model::{FieldId, Grantee, GroupId, Groups, Model, Name, RoleId, State};
use crate::source::document::Reference;
use crate::support::json::to_string;

/// The text of a model file with `edits` made in it. `edited` is the model that they lead to.
pub(crate) fn apply(text: String, edits: &[Edit], edited: &Model) -> Option<String> {
    let mut patcher = Patcher {
        json: JsonText::new(text),
        model: edited,
    };
    for edit in edits {
        patcher.apply(edit)?;
    }
    Some(patcher.json.into_string())
}

/// A model file that is being edited.
struct Patcher<'a> {
    json: JsonText,
    /// Says which names the groups and roles have.
    model: &'a Model,
}

/// Whether a list is to name a group or role.
#[derive(Clone, Copy)]
struct ListMention<'a> {
    grantee: Grantee,
    /// The application whose roles the list can name.
    application: Option<&'a Name>,
    is_listed: bool,
}

impl ListMention<'_> {
    fn of_group(group: GroupId, is_listed: bool) -> Self {
        Self {
            grantee: Grantee::Group(group),
            application: None,
            is_listed,
        }
    }
}

impl Patcher<'_> {
    fn apply(&mut self, edit: &Edit) -> Option<()> {
        match edit {
            Edit::FieldGrant {
                form,
                field,
                grantee,
                grant,
            } => self.set_permission(self.field(form, *field)?, form, *grantee, *grant),
            Edit::FormGrant {
                form,
                grantee,
                visibility,
            } => self.set_permission(self.named("forms", form)?, form, *grantee, *visibility),
            Edit::LinkGrant {
                link,
                grantee,
                granted,
            } => {
                let mention = ListMention {
                    grantee: *grantee,
                    application: self.model.workflow.links().get(link)?.application.as_ref(),
                    is_listed: *granted,
                };
                self.set_mention(self.named("active_links", link)?, "permissions", mention)
            }
            Edit::Membership {
                login,
                group,
                member,
            } => {
                let mention = ListMention::of_group(*group, *member);
                self.set_mention(self.user(login)?, "groups", mention)
            }
            Edit::Mapping {
                application,
                role,
                state,
                group,
                mapped,
            } => {
                let mention = ListMention::of_group(*group, *mapped);
                self.set_mapping(self.role(application, *role)?, state, mention)
            }
            Edit::License { login, license } => self.set(self.user(login)?, "license", license),
            Edit::ApplicationLicense {
                login,
                license,
                kind,
            } => {
                let held =
                    self.json
                        .member_or_insert(self.user(login)?, "application_licenses", "{}")?;
                let kind = kind.map(|kind| to_string(&kind));
                self.json.set_member(held, license, kind.as_deref());
                Some(())
            }
            Edit::Parent { group, parent } => self.set_parent(*group, *parent),
            Edit::Maximum { group, max } => {
                let group = self.declared_group(*group)?;
                self.set(group, "max", max)
            }
            Edit::State { application, state } => {
                self.set(self.named("applications", application)?, "state", state)
            }
            Edit::Inherit { object, on } => self.set(self.object(object)?, "inherit", on),
            Edit::AnyUserSubmit { form, field, on } => {
                self.set(self.field(form, *field)?, "any_user_submit", on)
            }
            Edit::SubmitterMode(mode) => {
                let root = self.json.root();
                let settings = self.json.member_or_insert(root, "settings", "{}")?;
                self.set(settings, "submitter_mode", mode)
            }
        }
    }

    /// The object in the top-level `list` whose member `key` is `value`.
    fn find(&self, list: &str, key: &str, value: impl Serialize) -> Option<JsonNode> {
        let list = self.json.member(self.json.root(), list)?;
        self.json.find_item(list, key, &json!(value))
    }

    fn named(&self, list: &str, name: &Name) -> Option<JsonNode> {
        self.find(list, "name", name)
    }

    fn user(&self, login: &Name) -> Option<JsonNode> {
        self.find("users", "login", login)
    }

    fn field(&self, form: &Name, id: FieldId) -> Option<JsonNode> {
        let fields = self.json.member(self.named("forms", form)?, "fields")?;
        self.json.find_item(fields, "id", &json!(id))
    }

    fn role(&self, application: &Name, id: RoleId) -> Option<JsonNode> {
        let application = self.named("applications", application)?;
        let roles = self.json.member(application, "roles")?;
        self.json.find_item(roles, "id", &json!(id))
    }

    fn object(&self, object: &InheritingObject) -> Option<JsonNode> {
        let list = match object {
            InheritingObject::Form(_) => "forms",
            InheritingObject::Link(_) => "active_links",
            InheritingObject::Guide(_) => "guides",
            InheritingObject::Application(_) => "applications",
        };
        self.named(list, object.name())
    }

    /// Finds a group. A built-in group has to be declared before it can be changed, so it is added.
    fn declared_group(&mut self, id: GroupId) -> Option<JsonNode> {
        if let Some(group) = self.find("groups", "id", id) {
            return Some(group);
        }

        let built_in = Groups::default();
        let declaration = json!({ "id": id, "name": built_in.get(id)?.name });
        let root = self.json.root();
        let groups = self.json.member_or_insert(root, "groups", "[]")?;
        self.json.append(groups, &to_string(&declaration));
        self.find("groups", "id", id)
    }

    fn set(&mut self, object: JsonNode, key: &str, value: impl Serialize) -> Option<()> {
        self.json.set_member(object, key, Some(&to_string(&value)));
        Some(())
    }

    fn set_parent(&mut self, group: GroupId, parent: Option<GroupId>) -> Option<()> {
        let group = self.declared_group(group)?;
        let Some(parent) = parent else {
            self.json.set_member(group, "parent", None);
            return Some(());
        };

        // The new parent is spelled as the old one was.
        let old: Option<Reference> = self
            .json
            .child(group, "parent")
            .and_then(|old| serde_json::from_str(self.json.value_text(&old)).ok());
        let reference = self.spell(Grantee::Group(parent), None, old.as_slice());
        self.set(group, "parent", reference)
    }

    /// Sets or removes an entry in the permissions of `owner`, which is `form` or a field of it.
    fn set_permission(
        &mut self,
        owner: JsonNode,
        form: &Name,
        grantee: Grantee,
        level: Option<impl Serialize>,
    ) -> Option<()> {
        let form = self.model.forms.get(form);
        let application = form.and_then(|form| form.application.as_ref());
        let permissions = self.json.member_or_insert(owner, "permissions", "{}")?;

        let references = self.references(permissions);
        let position = references
            .iter()
            .position(|reference| self.refers_to(reference, grantee, application));
        let key = self.spell(grantee, application, &references).to_string();
        let level = level.map(|level| to_string(&level));

        self.json
            .set_member_at(permissions, position, &key, level.as_deref());
        Some(())
    }

    fn set_mapping(&mut self, role: JsonNode, state: &State, mention: ListMention) -> Option<()> {
        let mappings = self.json.member_or_insert(role, "groups", "{}")?;

        // The file may have its own spelling of the state.
        let members = self.json.children(mappings);
        let mut keys = members.iter().filter_map(|member| member.key.as_deref());
        let own_spelling = keys.find(|&key| State::from(Name::from(key)) == *state);

        self.set_mention(mappings, own_spelling.unwrap_or(state.word()), mention)
    }

    /// Adds a reference to the list under `key`, or removes every mention of it.
    fn set_mention(&mut self, owner: JsonNode, key: &str, mention: ListMention) -> Option<()> {
        let ListMention {
            grantee,
            application,
            is_listed,
        } = mention;
        let list = self.json.member_or_insert(owner, key, "[]")?;

        let references = self.references(list);
        for (position, reference) in references.iter().enumerate().rev() {
            if self.refers_to(reference, grantee, application) {
                self.json.remove(list, position);
            }
        }
        if is_listed {
            let reference = self.spell(grantee, application, &references);
            self.json.append(list, &to_string(&reference));
        }
        Some(())
    }

    /// How each key of an object, or each item of a list, names its group or role.
    fn references(&self, node: JsonNode) -> Vec<Reference> {
        let mut references = Vec::new();
        for child in self.json.children(node) {
            if let Some(key) = &child.key {
                references.push(Reference::parse(key));
            } else if let Ok(item) = serde_json::from_str(self.json.value_text(&child)) {
                references.push(item);
            }
        }
        references
    }

    fn refers_to(
        &self,
        reference: &Reference,
        grantee: Grantee,
        application: Option<&Name>,
    ) -> bool {
        if let Reference::Id(id) = reference {
            return *id == grantee;
        }
        let name = reference.to_string();
        match grantee {
            Grantee::Group(id) => self.model.groups.named(&name) == [id],
            Grantee::Role(id) => {
                let role = self.model.role(application, id);
                role.is_some_and(|role| name == format!("role:{}", role.name))
            }
        }
    }

    /// A reference to `grantee`: by ID where all its `neighbours` are, and otherwise by name.
    fn spell(
        &self,
        grantee: Grantee,
        application: Option<&Name>,
        neighbours: &[Reference],
    ) -> Reference {
        let all_are_ids = neighbours
            .iter()
            .all(|neighbour| matches!(neighbour, Reference::Id(_)));
        if all_are_ids && !neighbours.is_empty() {
            Reference::Id(grantee)
        } else {
            Reference::parse(&self.model.reference(grantee, application))
        }
    }
}
