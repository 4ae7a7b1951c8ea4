//! Writing a model: in source order, with one group, user, field or link to a line.

use std::io::{self, Write};

use crate::model::{
    ActiveLink, Application, Field, FieldMode, FieldSource, Form, Grantee, Group, Guide,
    Membership, Model, Name, Parent, Permissions, Request, Role, User,
};
use crate::source::document::{
    ApplicationEntry, DefaultsEntry, Document, FieldEntry, FieldIds, FormEntry, GroupEntry,
    GuideEntry, LinkEntry, Pairs, ParentEntry, Reference, RequestEntry, RoleEntry, Scalar,
    SettingsEntry, UserEntry, Version,
};
use crate::support::json::Object;

pub(crate) fn write_model(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let settings = SettingsEntry {
        submitter_mode: model.settings.submitter_mode,
        allow_guests: model.settings.allow_guests.then_some(true),
        set_fields_unknown: model.settings.set_fields_unknown.then_some(true),
    };
    let head = Document {
        version: Some(Version),
        description: model.description.clone(),
        settings,
        ..Document::new()
    };
    let writer = Writer {
        model,
        application: None,
    };
    let mut top = Object::open(out, &head)?;
    top.list(
        "groups",
        model
            .groups
            .declared()
            .iter()
            .map(|group| writer.group(group)),
    )?;
    top.list("users", model.users.iter().map(|user| writer.user(user)))?;

    top.begin_list("applications")?;
    for application in model.applications.iter() {
        let writer = writer.within(Some(&application.name));
        let mut entry = top.nested_item(&writer.application(application))?;
        entry.list(
            "roles",
            application.roles.iter().map(|role| writer.role(role)),
        )?;
        entry.close()?;
    }
    top.end_list()?;

    top.begin_list("forms")?;
    for form in model.forms.iter() {
        let writer = writer.within(form.application.as_ref());
        let mut entry = top.nested_item(&writer.form(form))?;
        entry.list(
            "fields",
            form.fields().iter().map(|field| writer.field(form, field)),
        )?;
        if !form.requests.is_empty() {
            entry.list("requests", form.requests.iter().map(request))?;
        }
        entry.close()?;
    }
    top.end_list()?;

    let workflow = &model.workflow;
    top.list(
        "active_links",
        workflow
            .links()
            .iter()
            .map(|link| writer.within(link.application.as_ref()).link(link)),
    )?;
    top.list(
        "guides",
        workflow
            .guides
            .iter()
            .map(|guide| writer.within(guide.application.as_ref()).guide(guide)),
    )?;
    top.close()
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    model: &'a Model,
    application: Option<&'a Name>,
}

impl<'a> Writer<'a> {
    fn within(self, application: Option<&'a Name>) -> Self {
        Self {
            application,
            ..self
        }
    }

    fn reference(self, grantee: Grantee) -> Reference {
        Reference::parse(&self.model.reference(grantee, self.application))
    }

    fn references(self, grantees: impl IntoIterator<Item = Grantee>) -> Vec<Reference> {
        grantees
            .into_iter()
            .map(|grantee| self.reference(grantee))
            .collect()
    }

    fn list<L: Copy + Ord>(self, list: &Permissions<L>) -> Pairs<Reference, L> {
        list.iter()
            .map(|(grantee, level)| (self.reference(grantee), level))
            .collect()
    }

    fn optional_list<L: Copy + Ord>(self, list: &Permissions<L>) -> Option<Pairs<Reference, L>> {
        (!list.is_empty()).then(|| self.list(list))
    }

    fn group(self, group: &Group) -> GroupEntry {
        GroupEntry {
            aliases: group.aliases.clone(),
            max: Some(group.max),
            parent: group
                .parent
                .map(|parent| self.reference(Grantee::Group(parent))),
            computed: if let Membership::Computed { text, .. } = &group.membership {
                Some(text.clone())
            } else {
                None
            },
            members_unknown: group.membership == Membership::Unknown,
            ..GroupEntry::new(group.id, group.name.clone())
        }
    }

    fn user(self, user: &User) -> UserEntry {
        UserEntry {
            name: user.name.clone(),
            license: Some(user.license),
            groups: self.references(user.groups.iter().copied().map(Grantee::Group)),
            disabled: user.disabled,
            ..UserEntry::new(user.login.clone())
        }
    }

    fn application(self, application: &Application) -> ApplicationEntry {
        ApplicationEntry {
            state: application.given_state.clone(),
            permissions: self.optional_list(&application.permissions),
            inherit: application.inherit.then_some(true),
            default_permissions: DefaultsEntry {
                form: self.optional_list(&application.form_defaults),
                field: self.optional_list(&application.field_defaults),
            },
            ..ApplicationEntry::new(application.name.clone())
        }
    }

    fn role(self, role: &Role) -> RoleEntry {
        let mappings = role.mappings.iter();
        RoleEntry {
            name: Some(role.name.clone()),
            max: Some(role.max).filter(|&max| max != crate::model::Grant::Change),
            groups: mappings
                .map(|(state, ids)| {
                    (
                        state.clone(),
                        self.references(ids.iter().copied().map(Grantee::Group)),
                    )
                })
                .collect(),
            ..RoleEntry::new(role.id)
        }
    }

    fn form(self, form: &Form) -> FormEntry {
        FormEntry {
            form_type: form.form_type,
            application: form.application.clone(),
            inherit: form.inherit,
            permissions: self.list(&form.permissions),
            subadministrators: self.references(form.subadministrators.iter().copied()),
            views: form.views.clone(),
            doubts: form.doubts.clone(),
            ..FormEntry::new(form.name.clone())
        }
    }

    fn field(self, form: &Form, field: &Field) -> FieldEntry {
        let is_odd = |parent| {
            form.field(parent)
                .is_some_and(|parent| parent.kind != field.kind.parent_kind())
        };
        let (parent, odd_parent) = match &field.parent {
            Parent::None => (None, false),
            Parent::Always(parent) => (Some(ParentEntry::Always(*parent)), is_odd(*parent)),
            Parent::ByView(parents) => {
                let named = parents
                    .iter()
                    .map(|&(view, parent)| (form.views[view.0].clone(), Some(parent)));
                (
                    Some(ParentEntry::ByView(named.collect())),
                    parents.iter().any(|&(_, parent)| is_odd(parent)),
                )
            }
        };
        let mut entry = FieldEntry {
            label: field.label.clone(),
            kind: field.kind,
            mode: Some(field.mode).filter(|&mode| mode != FieldMode::usual_for(field.id)),
            parent,
            odd_parent,
            default: field.default.clone().map(Scalar),
            default_unknown: field.default_unknown,
            any_user_submit: field.any_user_submit,
            permissions: self.list(&field.permissions),
            ..FieldEntry::new(field.id, field.name.clone())
        };
        match &field.source {
            FieldSource::None => {}
            FieldSource::Form(name) => entry.source_form = Some(name.clone()),
            FieldSource::Remote(remote) => {
                (entry.source_server, entry.source_form) =
                    (Some(remote.0.as_str().into()), remote.1.clone());
            }
            FieldSource::Field(id) => entry.source_field = Some(*id),
            FieldSource::Local(id) => (entry.source_field, entry.local) = (Some(*id), true),
        }
        entry
    }

    fn link(self, link: &ActiveLink) -> LinkEntry {
        LinkEntry {
            forms: link.forms.clone(),
            application: link.application.clone(),
            inherit: link.inherit,
            enabled: (!link.enabled).then_some(false),
            field: FieldIds(link.fields.clone()),
            permissions: self.references(link.permissions.iter().copied()),
            set_fields: link.set_fields.clone(),
            ..LinkEntry::new(link.name.clone())
        }
    }

    fn guide(self, guide: &Guide) -> GuideEntry {
        GuideEntry {
            application: guide.application.clone(),
            inherit: guide.inherit,
            permissions: self.list(&guide.permissions),
            links: guide.links.clone(),
            ..GuideEntry::new(guide.name.clone())
        }
    }
}

fn request(request: &Request) -> RequestEntry {
    let values = request
        .values()
        .iter()
        .map(|(field, value)| (field.to_string().into(), Some(Scalar(value.clone()))));
    RequestEntry {
        values: values.collect(),
        ..RequestEntry::new(Scalar(request.id.clone()))
    }
}
