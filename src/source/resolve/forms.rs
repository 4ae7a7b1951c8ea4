//! Forms.

use super::display::ViewNames;
use super::fields::FieldResolver;
use super::lists::DocumentList;
use super::resolver::Resolver;
use super::{nesting, requests};
use crate::model::{Catalog, DynamicPair, Form, JoinMembers, Model, Name, ViewLabel};
use crate::source::document::{FormEntry, JsonPath, ParsedSource};
use crate::source::notes::LoadError;
use crate::support::Map;

const FORMS: DocumentList<FormEntry> = DocumentList {
    key: "forms",
    noun: "form",
    entries: |document| &mut document.forms,
};

/// `owners` has, by the name of a form, the application whose container lists it. That counts for
/// a form which does not name an application itself.
pub(super) fn merge(
    sources: &mut [ParsedSource],
    model: &Model,
    owners: &Map<Name, Name>,
) -> Result<Catalog<Form>, LoadError> {
    FORMS.merge(sources, model, |resolver, path, mut entry| {
        if entry.application.is_none() {
            entry.application = owners.get(&entry.name).cloned();
        }
        resolve_form(resolver, path, entry)
    })
}

fn resolve_form(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: FormEntry,
) -> Result<Form, LoadError> {
    let FormEntry {
        name,
        form_type,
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
        mut doubts,
        fields,
        requests,
        layer: _,
        line,
    } = entry;
    let application = application.filter(|name| !name.is_empty());
    resolver.line = line;
    resolver.application = application.clone();

    resolver.require_name(path, "name", &name)?;
    refuse_repeated_view(resolver, &path.key("views"), &views)?;
    let fields_path = path.key("fields");
    let fields = FieldResolver::new(resolver, &name, &views, &mut doubts)
        .resolve_all(&fields_path, fields)?;

    let mut form = Form::new(name, fields);
    form.form_type = form_type;
    form.application = application;
    form.inherit = inherit;
    let view_names = ViewNames {
        form: &form.name,
        views: &views,
    };
    for (position, (view, label)) in view_labels.0.into_iter().enumerate() {
        let view = view_names.find(resolver, &path.key("view_labels").nth(position), &view)?;
        form.view_labels.push(ViewLabel { view, label });
    }
    for (position, view) in no_save.iter().enumerate() {
        let view = view_names.find(resolver, &path.key("no_save").nth(position), view)?;
        form.no_save.push(view);
    }
    form.views = views;
    form.license = license.filter(|name| !name.is_empty());
    for (source, target) in dynamic_inheritance.0 {
        form.dynamic_inheritance
            .push(DynamicPair { source, target });
    }
    form.members = members.map(|[primary, secondary]| JoinMembers { primary, secondary });
    form.doubts = doubts;
    form.permissions = resolver.permissions(&path.key("permissions"), &permissions)?;
    form.subadministrators =
        resolver.grantees(&path.key("subadministrators"), &subadministrators)?;
    form.requests = requests::resolve_all(resolver, &path.key("requests"), requests, &form)?;

    nesting::check(resolver, &fields_path, &mut form)?;
    Ok(form)
}

fn refuse_repeated_view(
    resolver: &Resolver,
    path: &JsonPath,
    views: &[Name],
) -> Result<(), LoadError> {
    for (position, view) in views.iter().enumerate() {
        if views[..position].contains(view) {
            let cause = format!("the view \"{view}\" is given twice");
            return Err(resolver.error(&path.nth(position), cause));
        }
    }
    Ok(())
}
