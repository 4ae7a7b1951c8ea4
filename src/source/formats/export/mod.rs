//! What `.def`, XML and a server's metadata have in common: codes, properties and views.

pub(crate) mod codes;
pub(crate) mod fields;
pub(crate) mod objects;
pub(crate) mod packed;
pub(crate) mod properties;
pub(crate) mod views;

use crate::model::{FieldId, FieldKind, FieldMode, FormType, Grant, Name, Visibility};
use crate::source::document::is_chosen_at_run_time;
use crate::source::document::{
    ApplicationEntry, Document, FieldEntry, FormEntry, GuideEntry, Pairs, ParentEntry, Reference,
    Scalar,
};
use crate::source::document::{Layer, OverlayMode};

/// A property's tag.
pub(crate) mod tag {
    pub(crate) const LABEL: u64 = 20;
    pub(crate) const PARENT: u64 = 170;
    pub(crate) const STATIC_INHERITANCE: u64 = 60_039;
    pub(crate) const EXTEND_MASK: u64 = 60_069;
    pub(crate) const INHERIT_MASK: u64 = 60_070;
    pub(crate) const APPLICATION: u64 = 90_002;
    pub(crate) const OVERLAY: u64 = 90_015;

    pub(crate) const OF_DISPLAY: &[u64] = &[LABEL, PARENT];
    pub(crate) const OF_OBJECTS: &[u64] = &[
        STATIC_INHERITANCE,
        EXTEND_MASK,
        INHERIT_MASK,
        APPLICATION,
        OVERLAY,
    ];
}

/// The properties that matter here, each as text whatever its type.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Properties(pub(crate) Vec<(u64, Name)>);

impl Properties {
    fn get(&self, wanted: u64) -> Option<&Name> {
        self.0
            .iter()
            .find(|&&(tag, _)| tag == wanted)
            .map(|(_, value)| value)
    }

    fn number(&self, tag: u64) -> u32 {
        self.get(tag)
            .and_then(|value| value.trim().parse().ok())
            .unwrap_or(0)
    }

    pub(crate) fn application(&self) -> Option<Name> {
        self.get(tag::APPLICATION)
            .filter(|name| !name.is_empty())
            .cloned()
    }

    /// On when present, whatever its value.
    pub(crate) fn inherit(&self) -> bool {
        self.get(tag::STATIC_INHERITANCE).is_some()
    }

    pub(crate) fn layer(&self) -> Layer {
        match self.number(tag::OVERLAY) {
            1 => Layer::Overlaid,
            2 => Layer::Overlay(self.overlay()),
            _ => Layer::Plain,
        }
    }

    #[cfg(feature = "server")]
    pub(crate) fn has_masks(&self) -> bool {
        self.get(tag::INHERIT_MASK)
            .or(self.get(tag::EXTEND_MASK))
            .is_some()
    }

    /// What an overlay with these properties does to its origin's permission list.
    pub(crate) fn overlay(&self) -> OverlayMode {
        const PERMISSIONS: u32 = 1;
        if self.number(tag::INHERIT_MASK) & PERMISSIONS != 0 {
            OverlayMode::Inherits
        } else if self.number(tag::EXTEND_MASK) & PERMISSIONS != 0 {
            OverlayMode::Extends
        } else {
            OverlayMode::Overwrites
        }
    }

    pub(crate) fn placement(&self, view: ViewId) -> Placement {
        let label = self
            .get(tag::LABEL)
            .filter(|label| !label.trim().is_empty())
            .cloned();
        Placement {
            view,
            parent: field_id(self.number(tag::PARENT)),
            label,
        }
    }
}

/// Exports write 0 for no field.
pub(crate) fn field_id(code: u32) -> Option<FieldId> {
    (code != 0).then_some(FieldId(code))
}

/// `None` for a placeholder, and for codes that are not known.
pub(crate) fn form_type(code: u32) -> Option<FormType> {
    [
        FormType::Regular,
        FormType::Join,
        FormType::View,
        FormType::DisplayOnly,
        FormType::Vendor,
    ]
    .get(index(code)?)
    .copied()
}

pub(crate) fn field_kind(datatype: u32) -> FieldKind {
    match datatype {
        11 => FieldKind::Attachment,
        ..=30 => FieldKind::Data,
        32 => FieldKind::Button,
        33 => FieldKind::Table,
        34 => FieldKind::Column,
        35 => FieldKind::Panel,
        36 => FieldKind::PanelHolder,
        37 => FieldKind::AttachmentPool,
        _ => FieldKind::Trim,
    }
}

pub(crate) fn field_mode(option: u32) -> Option<FieldMode> {
    use FieldMode::{DisplayOnly, Optional, Required, System};
    [Required, Optional, System, DisplayOnly, System]
        .get(index(option)?)
        .copied()
}

pub(crate) fn grant(code: u32) -> Option<Grant> {
    [Grant::View, Grant::Change].get(index(code)?).copied()
}

pub(crate) fn visibility(code: u32) -> Option<Visibility> {
    [Visibility::Visible, Visibility::Hidden]
        .get(index(code)?)
        .copied()
}

fn index(code: u32) -> Option<usize> {
    (code as usize).checked_sub(1)
}

pub(crate) fn is_this_one(server_or_form: &str) -> bool {
    matches!(server_or_form, "" | "@" | "*")
}

/// The form that a Set Fields source is on. A form elsewhere gets a name that no loaded form has.
pub(crate) fn source_form(server: &str, form: &str) -> Option<Name> {
    if is_this_one(form) {
        None
    } else if is_this_one(server) {
        Some(form.into())
    } else {
        Some(format!("{form} on server {server}").into())
    }
}

impl FieldEntry {
    pub(crate) fn set_table_source(
        &mut self,
        own_form: &str,
        server: Option<&str>,
        form: Option<&str>,
    ) {
        let server = server.filter(|server| !is_this_one(server));
        if server.is_some_and(is_chosen_at_run_time) {
            return;
        }
        self.source_server = server.map(Into::into);
        let form = form.filter(|form| !form.is_empty() && !is_chosen_at_run_time(form));
        self.source_form = form.map(|form| {
            if is_this_one(form) {
                own_form.into()
            } else {
                form.into()
            }
        });
    }

    pub(crate) fn set_column_source(
        &mut self,
        table: Option<u32>,
        field: Option<u32>,
        source_code: Option<u32>,
    ) {
        self.parent = table.and_then(field_id).map(ParentEntry::Always);
        self.source_field = field.and_then(field_id);
        self.local = source_code.is_some_and(|code| code != 0);
    }

    pub(crate) fn set_default(&mut self, text: &str) {
        let text = if self.id == FieldId::PASSWORD && !text.is_empty() {
            "(set)".into()
        } else {
            text.replace("$-1$", "$USER$")
        };
        self.default = Some(Scalar(text.replace('\x01', "\n").into()));
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ViewId(pub(crate) u32);

/// Where a field is on one view.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    view: ViewId,
    parent: Option<FieldId>,
    label: Option<Name>,
}

/// A form's views, the default one first.
pub(crate) struct Views(Vec<(ViewId, Name)>);

impl Views {
    pub(crate) fn new(
        listed: impl IntoIterator<Item = (ViewId, Name)>,
        default: Option<&str>,
    ) -> Self {
        let plain = |name: &str| Name::from(crate::source::document::origin_name(name));
        let mut views: Vec<(ViewId, Name)> = Vec::new();
        for (id, name) in listed {
            let is_taken = views.iter().any(|(_, taken)| *taken == plain(&name));
            if views.iter().all(|&(known, _)| known != id) {
                views.push((
                    id,
                    if is_taken {
                        format!("{name} ({})", id.0).into()
                    } else {
                        plain(&name)
                    },
                ));
            }
        }
        let is_default = |(id, name): &(ViewId, Name)| {
            default.is_some_and(|it| plain(it) == *name || it.parse() == Ok(id.0))
        };
        if let Some(position) = views.iter().position(is_default) {
            views[..=position].rotate_right(1);
        }
        Self(views)
    }

    pub(crate) fn names(&self) -> Vec<Name> {
        self.0.iter().map(|(_, name)| name.clone()).collect()
    }

    /// Gives `field` its label, and its parent unless it is a column, whose display parent is not its table.
    pub(crate) fn place(&self, field: &mut FieldEntry, placements: &[Placement]) {
        let on = |view: ViewId| placements.iter().rfind(|placement| placement.view == view);
        let in_order = self
            .0
            .iter()
            .filter_map(|&(view, _)| on(view))
            .chain(placements);
        field.label = in_order
            .filter_map(|placement| placement.label.clone())
            .next()
            .filter(|label| *label != field.name);
        if field.kind == FieldKind::Column {
            return;
        }
        let parent_on = |view| on(view).and_then(|placement| placement.parent);
        let first = self.0.first().map_or(
            placements.first().and_then(|only| only.parent),
            |&(view, _)| parent_on(view),
        );
        field.parent = if self.0.iter().all(|&(view, _)| parent_on(view) == first) {
            first.map(ParentEntry::Always)
        } else {
            let held = self
                .0
                .iter()
                .filter_map(|(view, name)| Some((name.clone(), Some(parent_on(*view)?))));
            Some(ParentEntry::ByView(held.collect()))
        };
    }
}

impl FormEntry {
    pub(crate) fn exported(name: Name, properties: &Properties, line: Option<usize>) -> Self {
        let (application, inherit, layer) = (
            properties.application(),
            properties.inherit(),
            properties.layer(),
        );
        Self {
            application,
            inherit,
            layer,
            line,
            ..Self::new(name)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ContainerKind {
    Guide,
    Application,
}

impl ContainerKind {
    /// The other kinds of container have no bearing on fields.
    pub(crate) fn from_code(code: u32) -> Option<Self> {
        [Self::Guide, Self::Application].get(index(code)?).copied()
    }
}

pub(crate) struct Container {
    pub(crate) kind: ContainerKind,
    pub(crate) name: Name,
    pub(crate) permissions: Pairs<Reference, Visibility>,
    pub(crate) properties: Properties,
    /// A guide's links or an application's forms.
    pub(crate) members: Vec<Name>,
    pub(crate) line: Option<usize>,
}

impl Container {
    pub(crate) fn add_to(self, document: &mut Document) {
        let Self {
            kind,
            name,
            permissions,
            properties,
            members,
            line,
        } = self;
        let (inherit, layer) = (properties.inherit(), properties.layer());
        match kind {
            ContainerKind::Guide => {
                let application = properties.application();
                let guide = GuideEntry {
                    application,
                    inherit,
                    permissions,
                    links: members,
                    layer,
                    line,
                    name,
                };
                document.guides.push(guide);
            }
            ContainerKind::Application => document.applications.push(ApplicationEntry {
                permissions: Some(permissions),
                inherit: Some(inherit),
                forms: members,
                layer,
                line,
                ..ApplicationEntry::new(name)
            }),
        }
    }
}
