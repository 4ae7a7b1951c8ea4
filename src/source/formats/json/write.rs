//! Writing a model as a model file, in source order and with one group, user, field or link to a
//! line. Each entry is made just before it is written, so the whole document is never in memory.

use std::io::{self, Write};

use super::entries::{self, EntryMaker};
use crate::model::{Application, Form, Gap, GapScope, Model, Settings};
use crate::source::document::{Document, GapEntry, SettingsEntry, Version};
use crate::support::json::JsonObjectWriter;

pub(crate) fn write_model(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let Model {
        description,
        settings,
        gaps,
        groups,
        users,
        applications,
        forms,
        workflow,
        web_services,
    } = model;
    let maker = EntryMaker::new(model);

    // Most exports of users lack the application licences, and that is said once for all of them.
    let all_licenses_unknown =
        !users.is_empty() && users.iter().all(|user| user.application_licenses.is_none());
    let head = Document {
        application_licenses_unknown: all_licenses_unknown,
        version: Some(Version),
        description: description.clone(),
        settings: settings_entry(settings),
        ..Document::new()
    };
    let mut file = JsonObjectWriter::open(out, &head)?;
    if !gaps.is_empty() {
        file.list("gaps", gaps.iter().map(gap_entry))?;
    }

    let groups = groups.declared().iter();
    file.list("groups", groups.map(|group| maker.group(group)))?;
    let user_entries = users.iter().map(|user| {
        let mut entry = maker.user(user);
        entry.application_licenses_unknown &= !all_licenses_unknown;
        entry
    });
    file.list("users", user_entries)?;

    file.begin_list("applications")?;
    for application in applications.iter() {
        write_application(&mut file, maker, application)?;
    }
    file.end_list()?;

    file.begin_list("forms")?;
    for form in forms.iter() {
        write_form(&mut file, maker, form)?;
    }
    file.end_list()?;

    let links = workflow.links().iter();
    file.list("active_links", links.map(|link| maker.link(link)))?;
    let guides = workflow.guides.iter();
    file.list("guides", guides.map(|guide| maker.guide(guide)))?;
    if !workflow.filters().is_empty() {
        file.list("filters", workflow.filters().iter().map(entries::filter))?;
    }
    if !web_services.is_empty() {
        let services = web_services
            .iter()
            .map(|service| maker.web_service(service));
        file.list("web_services", services)?;
    }
    file.close()
}

fn settings_entry(settings: &Settings) -> SettingsEntry {
    let &Settings {
        submitter_mode,
        allow_guests,
        set_fields_unknown,
        locked_objects,
    } = settings;

    SettingsEntry {
        submitter_mode,
        allow_guests: allow_guests.then_some(true),
        set_fields_unknown: set_fields_unknown.then_some(true),
        locked_objects: locked_objects.then_some(true),
    }
}

fn gap_entry(gap: &Gap) -> GapEntry {
    let Gap { topic, text, scope } = gap.clone();
    let GapScope {
        forms,
        users,
        groups,
        applications,
        workflow,
    } = scope;

    GapEntry {
        topic,
        text,
        forms,
        users,
        groups,
        applications,
        workflow,
    }
}

fn write_application(
    file: &mut JsonObjectWriter,
    maker: EntryMaker,
    application: &Application,
) -> io::Result<()> {
    let maker = maker.within(Some(&application.name));
    let mut item = file.nested_item(&maker.application_without_roles(application))?;

    let roles = application.roles.iter();
    item.list("roles", roles.map(|role| maker.role(role)))?;
    item.close()
}

fn write_form(file: &mut JsonObjectWriter, maker: EntryMaker, form: &Form) -> io::Result<()> {
    let maker = maker.within(form.application.as_ref());
    let mut item = file.nested_item(&maker.form_without_lists(form))?;

    let fields = form.fields().iter();
    item.list("fields", fields.map(|field| maker.field(form, field)))?;
    if !form.requests.is_empty() {
        item.list("requests", form.requests.iter().map(entries::request))?;
    }
    item.close()
}
