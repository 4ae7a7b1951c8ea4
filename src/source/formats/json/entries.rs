//! From the objects of a model back to the entries of a model file.
//!
//! Each object is taken apart by name, so that a new member cannot be left out of the file
//! unnoticed.

use crate::model::{
    ActiveLink, Application, BoundingBox, Display, DisplayProperties, Execution, Field, FieldId,
    FieldMode, FieldSource, Filter, Form, Grant, Grantee, Group, GroupId, Guide, JoinMembers,
    Membership, Model, Name, Parent, Permissions, RemoteForm, Request, Role, SelectionOptions,
    User, WebService, WorkflowAction,
};
use crate::source::document::{
    ActionEntry, ApplicationEntry, DefaultsEntry, DisplayEntry, EVERY_VIEW, FieldEntry, FieldIds,
    FilterEntry, FormEntry, GroupEntry, GuideEntry, LinkEntry, Pairs, ParentEntry, Reference,
    RequestEntry, RoleEntry, RunIf, Scalar, UserEntry, WebServiceEntry,
};

/// Makes entries in which groups and roles go by name, wherever a name cannot be misread.
#[derive(Clone, Copy)]
pub(super) struct EntryMaker<'a> {
    model: &'a Model,
    /// The application whose roles are meant.
    application: Option<&'a Name>,
}

impl<'a> EntryMaker<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        Self {
            model,
            application: None,
        }
    }

    /// A maker for the objects that `application` owns.
    pub(super) fn within(self, application: Option<&'a Name>) -> Self {
        Self {
            model: self.model,
            application,
        }
    }

    pub(super) fn group(self, group: &Group) -> GroupEntry {
        let Group {
            id,
            name,
            aliases,
            max,
            parent,
            membership,
        } = group;
        let computed = match membership {
            Membership::Computed { text, .. } => Some(text.clone()),
            Membership::Listed | Membership::Unknown => None,
        };

        GroupEntry {
            aliases: aliases.clone(),
            max: Some(*max),
            parent: parent.map(|parent| self.reference(Grantee::Group(parent))),
            computed,
            members_unknown: *membership == Membership::Unknown,
            gaps: Vec::new(),
            ..GroupEntry::new(*id, name.clone())
        }
    }

    pub(super) fn user(self, user: &User) -> UserEntry {
        let User {
            login,
            name,
            license,
            application_licenses,
            groups,
            disabled,
        } = user;
        let held = application_licenses.iter().flatten();
        let held: Pairs<_, _> = held.map(|held| (held.name.clone(), held.kind)).collect();

        UserEntry {
            name: name.clone(),
            license: Some(*license),
            application_licenses: (!held.0.is_empty()).then_some(held),
            application_licenses_unknown: application_licenses.is_none(),
            gaps: Vec::new(),
            lacks_name_column: false,
            lacks_application_licenses_column: false,
            groups: self.group_references(groups),
            disabled: *disabled,
            ..UserEntry::new(login.clone())
        }
    }

    /// The roles are written after this, one to a line.
    pub(super) fn application_without_roles(self, application: &Application) -> ApplicationEntry {
        let Application {
            name,
            given_state,
            permissions,
            inherit,
            roles: _,
            form_defaults,
            field_defaults,
        } = application;

        ApplicationEntry {
            state: given_state.clone(),
            permissions: self.permissions_if_any(permissions),
            inherit: inherit.then_some(true),
            default_permissions: DefaultsEntry {
                form: self.permissions_if_any(form_defaults),
                field: self.permissions_if_any(field_defaults),
            },
            ..ApplicationEntry::new(name.clone())
        }
    }

    pub(super) fn role(self, role: &Role) -> RoleEntry {
        let Role {
            id,
            name,
            max,
            mappings,
        } = role;
        let groups = mappings
            .iter()
            .map(|(state, groups)| (state.clone(), self.group_references(groups)));

        RoleEntry {
            name: Some(name.clone()),
            max: unless_usual(*max, Grant::Change),
            groups: groups.collect(),
            ..RoleEntry::new(*id)
        }
    }

    /// The fields and requests are written after this, one to a line.
    pub(super) fn form_without_lists(self, form: &Form) -> FormEntry {
        let Form {
            name,
            form_type,
            record_definition,
            application,
            inherit,
            permissions,
            subadministrators,
            views,
            view_labels,
            no_save,
            license,
            dynamic_inheritance,
            members,
            requests: _,
            fields: _,
            doubts,
        } = form;

        FormEntry {
            form_type: *form_type,
            record_definition: *record_definition,
            application: application.clone(),
            inherit: *inherit,
            permissions: self.permissions(permissions),
            subadministrators: self.references(subadministrators),
            views: views.clone(),
            view_labels: view_labels
                .iter()
                .map(|labelled| (views[labelled.view.0].clone(), labelled.label.clone()))
                .collect(),
            no_save: no_save.iter().map(|view| views[view.0].clone()).collect(),
            license: license.clone(),
            dynamic_inheritance: dynamic_inheritance
                .iter()
                .map(|pair| (pair.source, pair.target))
                .collect(),
            members: members
                .clone()
                .map(|JoinMembers { primary, secondary }| [primary, secondary]),
            doubts: doubts.clone(),
            ..FormEntry::new(name.clone())
        }
    }

    pub(super) fn field(self, form: &Form, field: &Field) -> FieldEntry {
        let Field {
            id,
            name,
            label,
            kind,
            mode,
            permissions,
            any_user_submit,
            default,
            default_unknown,
            parent,
            source,
            display,
            options,
            menu_form,
        } = field;

        let mut entry = FieldEntry {
            label: label.clone(),
            kind: *kind,
            mode: unless_usual(*mode, FieldMode::usual_for(*id)),
            parent: parent_entry(form, parent),
            odd_parent: has_odd_parent(form, field),
            default: default.clone().map(Scalar),
            default_unknown: *default_unknown,
            any_user_submit: *any_user_submit,
            permissions: self.permissions(permissions),
            options: option_entries(options),
            menu_form: menu_form.clone(),
            display: display_entries(form, display),
            ..FieldEntry::new(*id, name.clone())
        };
        set_source(&mut entry, source);
        entry
    }

    pub(super) fn link(self, link: &'a ActiveLink) -> LinkEntry {
        let ActiveLink {
            name,
            forms,
            permissions,
            application,
            inherit,
            enabled,
            fields,
            execution,
            set_fields,
            writes,
        } = link;
        let Execution {
            order,
            triggers,
            run_if,
            actions,
            else_actions,
        } = execution;

        LinkEntry {
            forms: forms.clone(),
            application: application.clone(),
            inherit: *inherit,
            enabled: unless_usual(*enabled, true),
            field: FieldIds(fields.clone()),
            permissions: self.within(application.as_ref()).references(permissions),
            order: *order,
            on: triggers.clone(),
            run_if: run_if.clone().map(RunIf::Decoded),
            actions: action_entries(actions),
            else_actions: action_entries(else_actions),
            set_fields: set_fields.clone(),
            writes: writes.clone(),
            ..LinkEntry::new(name.clone())
        }
    }

    pub(super) fn guide(self, guide: &'a Guide) -> GuideEntry {
        let Guide {
            name,
            permissions,
            application,
            inherit,
            links,
        } = guide;

        GuideEntry {
            application: application.clone(),
            inherit: *inherit,
            permissions: self.within(application.as_ref()).permissions(permissions),
            links: links.clone(),
            ..GuideEntry::new(name.clone())
        }
    }

    pub(super) fn web_service(self, service: &'a WebService) -> WebServiceEntry {
        let WebService {
            name,
            permissions,
            application,
            inherit,
            doubts,
        } = service;

        WebServiceEntry {
            application: application.clone(),
            inherit: *inherit,
            permissions: self.within(application.as_ref()).permissions(permissions),
            doubts: doubts.clone(),
            ..WebServiceEntry::new(name.clone())
        }
    }

    fn reference(self, grantee: Grantee) -> Reference {
        Reference::parse(&self.model.reference(grantee, self.application))
    }

    fn references(self, grantees: &[Grantee]) -> Vec<Reference> {
        grantees
            .iter()
            .map(|&grantee| self.reference(grantee))
            .collect()
    }

    fn group_references(self, groups: &[GroupId]) -> Vec<Reference> {
        groups
            .iter()
            .map(|&group| self.reference(Grantee::Group(group)))
            .collect()
    }

    fn permissions<L: Copy + Ord>(self, list: &Permissions<L>) -> Pairs<Reference, L> {
        list.iter()
            .map(|(grantee, level)| (self.reference(grantee), level))
            .collect()
    }

    fn permissions_if_any<L: Copy + Ord>(
        self,
        list: &Permissions<L>,
    ) -> Option<Pairs<Reference, L>> {
        if list.is_empty() {
            return None;
        }
        Some(self.permissions(list))
    }
}

pub(super) fn filter(filter: &Filter) -> FilterEntry {
    let Filter {
        name,
        forms,
        enabled,
        has_error_handler,
        execution,
        set_fields,
        writes,
    } = filter;
    let Execution {
        order,
        triggers,
        run_if,
        actions,
        else_actions,
    } = execution;

    FilterEntry {
        forms: forms.clone(),
        enabled: unless_usual(*enabled, true),
        error_handler: *has_error_handler,
        order: *order,
        on: triggers.clone(),
        run_if: run_if.clone().map(RunIf::Decoded),
        actions: action_entries(actions),
        else_actions: action_entries(else_actions),
        set_fields: set_fields.clone(),
        writes: writes.clone(),
        ..FilterEntry::new(name.clone())
    }
}

fn action_entries(actions: &[WorkflowAction]) -> Vec<ActionEntry> {
    actions.iter().cloned().map(ActionEntry).collect()
}

fn display_entries(form: &Form, display: &Display) -> Option<Pairs<Name, DisplayEntry>> {
    let Display::Given(instances) = display else {
        return None;
    };
    let mut entries = Vec::with_capacity(instances.len());
    for instance in instances {
        let view = match instance.view {
            Some(view) => form.views[view.0].clone(),
            None => EVERY_VIEW.into(),
        };
        entries.push((view, display_entry(&instance.properties)));
    }
    Some(Pairs(entries))
}

fn display_entry(properties: &DisplayProperties) -> DisplayEntry {
    let DisplayProperties {
        hidden,
        access,
        masked,
        label,
        bounds,
        order,
        style,
        options,
    } = properties;
    DisplayEntry {
        hidden: *hidden,
        access: *access,
        masked: *masked,
        label: label.clone(),
        bounds: bounds.map(
            |BoundingBox {
                 left,
                 top,
                 right,
                 bottom,
             }| [left, top, right, bottom],
        ),
        order: *order,
        style: *style,
        options: option_entries(options),
    }
}

fn option_entries(options: &SelectionOptions) -> Pairs<Name, Name> {
    let options = options.as_slice().iter();
    options
        .map(|option| (option.number.to_string().into(), option.label.clone()))
        .collect()
}

pub(super) fn request(request: &Request) -> RequestEntry {
    let mut values = Vec::with_capacity(request.values().len());
    for (field, value) in request.given_values() {
        values.push((field.to_string().into(), Some(Scalar(value.clone()))));
    }
    RequestEntry {
        id: Scalar(request.id.clone()),
        values: Pairs(values),
    }
}

/// A value that a reader would assume anyway is not written.
fn unless_usual<T: PartialEq>(value: T, usual: T) -> Option<T> {
    (value != usual).then_some(value)
}

fn parent_entry(form: &Form, parent: &Parent) -> Option<ParentEntry> {
    match parent {
        Parent::None => None,
        Parent::Always(container) => Some(ParentEntry::Always(*container)),
        Parent::ByView(containers) => {
            let by_name = containers
                .iter()
                .map(|&(view, container)| (form.views[view.0].clone(), Some(container)));
            Some(ParentEntry::ByView(by_name.collect()))
        }
    }
}

/// Whether an export put the field in a container of an unusual kind, on any view. A model file is
/// refused for that unless it says so.
fn has_odd_parent(form: &Form, field: &Field) -> bool {
    match &field.parent {
        Parent::None => false,
        Parent::Always(container) => is_odd_container(form, field, *container),
        Parent::ByView(containers) => containers
            .iter()
            .any(|&(_, container)| is_odd_container(form, field, container)),
    }
}

fn is_odd_container(form: &Form, field: &Field, container: FieldId) -> bool {
    form.field(container)
        .is_some_and(|container| container.kind != field.kind.parent_kind())
}

fn set_source(entry: &mut FieldEntry, source: &FieldSource) {
    match source {
        FieldSource::None => {}
        FieldSource::Form(form) => entry.source_form = Some(form.clone()),
        FieldSource::Remote(remote) => {
            let RemoteForm { server, form } = remote.as_ref();
            entry.source_server = Some(server.as_str().into());
            entry.source_form = form.clone();
        }
        FieldSource::Field(field) => entry.source_field = Some(*field),
        FieldSource::Local(field) => {
            entry.source_field = Some(*field);
            entry.local = true;
        }
    }
}
