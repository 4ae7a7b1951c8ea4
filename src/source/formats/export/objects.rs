//! Entries for forms, workflow and containers, with what their object properties say.

use super::codes::ContainerKind;
use super::properties::{Properties, tag};
use crate::model::{FieldId, Name, Visibility};
use crate::source::document::{
    ApplicationEntry, Document, FilterEntry, Flaws, FormEntry, GuideEntry, LinkEntry, Pairs,
    Reference, WebServiceEntry,
};

/// A form that starts on `line` of its export.
pub(crate) fn new_form(name: Name, properties: &Properties, line: Option<usize>) -> FormEntry {
    FormEntry {
        application: properties.application(),
        inherit: properties.inherit(),
        layer: properties.layer(),
        line,
        ..FormEntry::new(name)
    }
}

/// Gives a join its primary and its secondary form, unless one of the names is missing.
pub(crate) fn set_members(join: &mut FormEntry, members: [Name; 2]) {
    if members.iter().all(|name| !name.is_empty()) {
        join.members = Some(members);
    }
}

/// The property holds pairs of `<source field>:<target field>`. What separates the pairs is not
/// known, so anything else counts as a separator.
pub(crate) fn set_dynamic_inheritance(form: &mut FormEntry, properties: &Properties) {
    let Some(text) = properties.get(tag::DYNAMIC_INHERITANCE) else {
        return;
    };
    for pair in text.split(|letter: char| !letter.is_ascii_digit() && letter != ':') {
        let Some((source, target)) = field_pair(pair) else {
            continue;
        };
        let pairs = &mut form.dynamic_inheritance.0;
        match pairs.iter().find(|&&(known, _)| known == source) {
            None => pairs.push((source, target)),
            Some(&(_, known)) if known == target => {}
            Some(_) => form.add_doubt(format!(
                "field {source} is also inherited into field {target}, which is not considered"
            )),
        }
    }
}

fn field_pair(text: &str) -> Option<(FieldId, FieldId)> {
    let (source, target) = text.split_once(':')?;
    Some((FieldId(source.parse().ok()?), FieldId(target.parse().ok()?)))
}

/// A filter that starts on `line` of its export.
pub(crate) fn new_filter(name: Name, properties: &Properties, line: Option<usize>) -> FilterEntry {
    FilterEntry {
        layer: properties.layer(),
        line,
        ..FilterEntry::new(name)
    }
}

/// An active link that starts on `line` of its export.
pub(crate) fn new_link(name: Name, properties: &Properties, line: Option<usize>) -> LinkEntry {
    LinkEntry {
        application: properties.application(),
        inherit: properties.inherit(),
        layer: properties.layer(),
        line,
        ..LinkEntry::new(name)
    }
}

/// A guide, an application or a web service. AR System keeps all three as containers.
pub(crate) struct ExportedContainer {
    pub(crate) kind: ContainerKind,
    pub(crate) name: Name,
    pub(crate) permissions: Pairs<Reference, Visibility>,
    pub(crate) properties: Properties,
    /// A guide's links or an application's forms.
    pub(crate) members: Vec<Name>,
    pub(crate) flaws: Flaws,
    pub(crate) line: Option<usize>,
}

impl ExportedContainer {
    pub(crate) fn add_to(self, document: &mut Document) {
        let Self {
            kind,
            name,
            permissions,
            properties,
            members,
            flaws,
            line,
        } = self;

        match kind {
            ContainerKind::Guide => document.guides.push(GuideEntry {
                name,
                application: properties.application(),
                inherit: properties.inherit(),
                permissions,
                links: members,
                flaws,
                layer: properties.layer(),
                line,
            }),
            ContainerKind::WebService => document.web_services.push(WebServiceEntry {
                name,
                application: properties.application(),
                inherit: properties.inherit(),
                permissions,
                doubts: Vec::new(),
                flaws,
                layer: properties.layer(),
                line,
            }),
            ContainerKind::Application => document.applications.push(ApplicationEntry {
                permissions: Some(permissions),
                inherit: Some(properties.inherit()),
                forms: members,
                flaws,
                layer: properties.layer(),
                line,
                ..ApplicationEntry::new(name)
            }),
        }
    }
}
