//! The first edit menu, with what is under the cursor at its top.

use crate::access::ColumnSource;
use crate::edit::{Edit, InheritingObject, reset_to_defaults};
use crate::model::{
    Field, FieldId, FieldKind, Form, GridRow, Model, Name, SubmitterMode, User, ViewIndex,
};
use crate::support::text;
use crate::tui::dialogs::choice::{Choice, EditMenu};
use crate::tui::dialogs::items::PickerItem;
use crate::tui::dialogs::picker::Picker;
use crate::tui::selection::{Focus, Topic};

pub(super) fn menu(focus: &Focus, model: &Model) -> Picker {
    let selection = &focus.selection;
    let form = selection.form_in(model);
    let field = focus.row().and_then(|row| row.field(form));

    let mut menu = OverviewMenu {
        model,
        form,
        items: Vec::new(),
    };
    if let Some(field) = field {
        menu.add_field(field, selection.view_in(form));
    }
    match &focus.topic {
        Some(Topic::Link(name)) => menu.add_link(name),
        Some(Topic::Guide(name)) => menu.add_guide(name),
        Some(Topic::Row(_) | Topic::Request(_)) | None => {}
    }
    menu.add_form_permissions();
    if let Some(user) = selection.subject.resolve(model).user() {
        menu.add_user(user);
    }
    menu.add_groups_and_roles();
    menu.add_inheritance(InheritingObject::Form(form.name.clone()), form.inherit);
    menu.add_application(field);
    menu.add_submitter_mode();
    Picker::new("Edit, as a what-if", menu.items)
}

/// The menu as it is being filled.
struct OverviewMenu<'a> {
    model: &'a Model,
    form: &'a Form,
    items: Vec<PickerItem>,
}

impl OverviewMenu<'_> {
    /// The field's own list, and then the lists of its other gates.
    fn add_field(&mut self, field: &Field, view: ViewIndex) {
        let form = self.form;
        self.add_field_permissions(form, field, "");
        for container in form.ancestors(field, view) {
            self.add_field_permissions(form, container, "holds it");
        }
        if field.kind == FieldKind::Column
            && let Ok((source_form, source)) = ColumnSource::of(self.model, form, field).field(form)
        {
            let detail = format!("its source, on {}", source_form.name);
            self.add_field_permissions(source_form, source, &detail);
        }
        if !form.stores(field) {
            return;
        }

        if field.id != FieldId::REQUEST_ID
            && let Some(request_id) = form.field(FieldId::REQUEST_ID)
        {
            self.add_field_permissions(form, request_id, "gates every stored field");
        }
        let edit = Edit::AnyUserSubmit {
            form: form.name.clone(),
            field: field.id,
            on: !field.any_user_submit,
        };
        let label = format!("Allow Any User to Submit {}", field.name);
        self.add_switch(label, field.any_user_submit, edit);
    }

    fn add_field_permissions(&mut self, form: &Form, field: &Field, detail: &str) {
        let menu = EditMenu::Permissions(form.name.clone(), GridRow::Field(field.id));
        self.add_submenu(format!("Grants on {}…", field.describe()), detail, menu);
    }

    fn add_link(&mut self, name: &Name) {
        if let Some(link) = self.model.workflow.links().get(name) {
            let menu = EditMenu::LinkPermissions(name.clone());
            self.add_submenu(format!("Grants on {name}…"), "active link", menu);
            self.add_inheritance(InheritingObject::Link(name.clone()), link.inherit);
        }
    }

    fn add_guide(&mut self, name: &Name) {
        if let Some(guide) = self.model.workflow.guides.get(name) {
            self.add_inheritance(InheritingObject::Guide(name.clone()), guide.inherit);
        }
    }

    fn add_form_permissions(&mut self) {
        let name = &self.form.name;
        let menu = EditMenu::Permissions(name.clone(), GridRow::Form);
        self.add_submenu(format!("Grants on the form {name}…"), "", menu);
    }

    fn add_user(&mut self, user: &User) {
        let login = &user.login;
        let groups = &self.model.groups;
        let names: Vec<_> = user.groups.iter().map(|&id| groups.describe(id)).collect();

        let menu = EditMenu::GroupsOf(login.clone());
        self.add_submenu(format!("Groups of {login}…"), text::some(&names, 3), menu);
        let menu = EditMenu::License(login.clone());
        self.add_submenu(format!("Licence of {login}…"), user.license, menu);
    }

    fn add_groups_and_roles(&mut self) {
        let label = "A group's parent, maximum or members…";
        self.add_submenu(label, "", EditMenu::AnyGroup);

        let mut applications = self.model.applications.iter();
        if applications.any(|application| !application.roles.is_empty()) {
            self.add_submenu("A role's mapping…", "", EditMenu::AnyRole);
        }
    }

    /// What the form's application, if it has one, sets for the form and for `field`.
    fn add_application(&mut self, field: Option<&Field>) {
        let Some(application) = self.model.application(self.form.application.as_ref()) else {
            return;
        };
        let name = &application.name;
        let menu = EditMenu::State(name.clone());
        self.add_submenu(format!("State of {name}…"), application.state(), menu);
        self.add_inheritance(
            InheritingObject::Application(name.clone()),
            application.inherit,
        );

        if let Some(field) = field {
            self.add_defaults(&field.describe(), GridRow::Field(field.id));
        }
        self.add_defaults(&format!("the form {}", self.form.name), GridRow::Form);
    }

    fn add_defaults(&mut self, owner: &str, row: GridRow) {
        let label = format!("Apply default permissions to {owner}");
        let choice = Choice::Edit(reset_to_defaults(self.model, self.form, row));
        let item = PickerItem::new(label, "replaces its list", choice);
        self.items.push(item);
    }

    fn add_submitter_mode(&mut self) {
        let current = self.model.settings.submitter_mode.unwrap_or_default();
        let other = match current {
            SubmitterMode::Locked => SubmitterMode::Changeable,
            SubmitterMode::Changeable => SubmitterMode::Locked,
        };
        let detail = format!("{current}; enter makes it {other}");
        let item = PickerItem::new("Submitter Mode", detail, Edit::SubmitterMode(other).into());
        self.items.push(item);
    }

    fn add_inheritance(&mut self, object: InheritingObject, is_on: bool) {
        let label = format!("Static inheritance on {}", object.name());
        self.add_switch(label, is_on, Edit::Inherit { object, on: !is_on });
    }

    fn add_switch(&mut self, label: String, is_on: bool, edit: Edit) {
        let detail = if is_on {
            "on; enter turns it off"
        } else {
            "off; enter turns it on"
        };
        self.items.push(PickerItem::new(label, detail, edit.into()));
    }

    fn add_submenu(&mut self, label: impl ToString, detail: impl ToString, menu: EditMenu) {
        self.items.push(PickerItem::submenu(label, detail, menu));
    }
}
