//! Forms.

use super::display::ViewNames;
use super::fields::FieldResolver;
use super::lists::DocumentList;
use super::resolver::Resolver;
use super::{nesting, requests};
use crate::model::{
    Catalog, DynamicPair, FieldId, Form, FormType, JoinMembers, Model, Name, ViewLabel,
};
use crate::source::document::{FormEntry, JsonPath, Pairs, ParsedSource};
use crate::source::notes::LoadError;
use crate::support::{Map, repeats};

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
        mut doubts,
        fields,
        requests,
        view_identities: _,
        added_subadministrators: _,
        lacks_fields: _,
        layer: _,
        line,
    } = entry;
    let application = application.filter(|name| !name.is_empty());
    resolver.line = line;
    resolver.application = application.clone();

    resolver.require_name(path, "name", &name)?;
    let view_names = ViewNames::new(resolver, &path.key("views"), &name, &views)?;
    let fields_path = path.key("fields");
    let fields =
        FieldResolver::new(resolver, &view_names, &mut doubts).resolve_all(&fields_path, fields)?;

    let mut form = Form::new(name.clone(), fields);
    form.form_type = form_type;
    form.record_definition = record_definition;
    form.application = application;
    form.inherit = inherit;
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
    form.dynamic_inheritance = dynamic_pairs(resolver, path, &name, dynamic_inheritance)?;
    form.members = join_members(resolver, path, &form, members)?;
    form.doubts = doubts;
    form.permissions = resolver.permissions(&path.key("permissions"), &permissions)?;
    form.subadministrators =
        resolver.grantees(&path.key("subadministrators"), &subadministrators)?;
    form.requests = requests::resolve_all(resolver, &path.key("requests"), requests, &form)?;

    nesting::check(resolver, &fields_path, &mut form)?;
    repeats::remove(&mut form.doubts);
    Ok(form)
}

/// The source of a pair must hold a list of groups, and its target must be another, dynamic field.
fn dynamic_pairs(
    resolver: &mut Resolver,
    form_path: &JsonPath,
    form: &Name,
    Pairs(entries): Pairs<FieldId, FieldId>,
) -> Result<Vec<DynamicPair>, LoadError> {
    let mut pairs = Vec::new();
    for (position, (source, target)) in entries.into_iter().enumerate() {
        let mistake = if !source.drives_a_group() || source.holds_one_login() {
            "the source must be field 112 or a dynamic field (60000 to 60999)"
        } else if !target.is_dynamic() || target == source {
            "the target must be another field, and a dynamic one (60000 to 60999)"
        } else {
            pairs.push(DynamicPair { source, target });
            continue;
        };
        let cause = format!("{form} cannot inherit from field {source} into {target}: {mistake}");
        let path = form_path.key("dynamic_inheritance");
        resolver.refuse_or_warn(&path.nth(position), cause, "the pair is ignored")?;
    }
    Ok(pairs)
}

fn join_members(
    resolver: &mut Resolver,
    form_path: &JsonPath,
    form: &Form,
    members: Option<[Name; 2]>,
) -> Result<Option<JoinMembers>, LoadError> {
    let Some([primary, secondary]) = members else {
        return Ok(None);
    };
    if form.form_type != FormType::Join {
        let cause = format!(
            "\"members\" belongs on a join, and {} is a {} form",
            form.name, form.form_type
        );
        resolver.refuse_or_warn(&form_path.key("members"), cause, "they are ignored")?;
        return Ok(None);
    }
    resolver.require_name(form_path, "members", &primary)?;
    resolver.require_name(form_path, "members", &secondary)?;
    Ok(Some(JoinMembers { primary, secondary }))
}
