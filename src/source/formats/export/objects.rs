//! Entries for forms, active links and containers, with what their object properties say.

use super::codes::ContainerKind;
use super::properties::Properties;
use crate::model::{Name, Visibility};
use crate::source::document::{
    ApplicationEntry, Document, FormEntry, GuideEntry, LinkEntry, Pairs, Reference,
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

/// A guide or an application. AR System keeps both as the same kind of object, a container.
pub(crate) struct ExportedContainer {
    pub(crate) kind: ContainerKind,
    pub(crate) name: Name,
    pub(crate) permissions: Pairs<Reference, Visibility>,
    pub(crate) properties: Properties,
    /// A guide's links or an application's forms.
    pub(crate) members: Vec<Name>,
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
            line,
        } = self;

        match kind {
            ContainerKind::Guide => document.guides.push(GuideEntry {
                name,
                application: properties.application(),
                inherit: properties.inherit(),
                permissions,
                links: members,
                layer: properties.layer(),
                line,
            }),
            ContainerKind::Application => document.applications.push(ApplicationEntry {
                permissions: Some(permissions),
                inherit: Some(properties.inherit()),
                forms: members,
                layer: properties.layer(),
                line,
                ..ApplicationEntry::new(name)
            }),
        }
    }
}
