//! Forms and their fields.

use super::catalog::keyed_by;
use super::{FieldId, Grant, Grantee, Name, Permissions, Request, Visibility};
use crate::support::word::words;

words! {
    #[derive(Default)]
    FormType, "form type" {
        #[default]
        Regular = "regular" "regular",
        Join = "join" "join",
        View = "view" "view",
        Vendor = "vendor" "vendor",
        DisplayOnly = "display_only" "display-only",
    }
}

words! {
    #[derive(Default)]
    FieldKind, "field kind" {
        #[default]
        Data = "data" "field",
        Attachment = "attachment" "attachment",
        AttachmentPool = "attachment_pool" "pool",
        PanelHolder = "panel_holder" "holder",
        Panel = "panel" "panel",
        Table = "table" "table",
        Column = "column" "column",
        Button = "button" "button",
        Trim = "trim" "trim",
    }
}

impl FieldKind {
    pub(crate) fn holds_data(self) -> bool {
        matches!(self, Self::Data | Self::Attachment)
    }

    pub(crate) fn is_container(self) -> bool {
        matches!(
            self,
            Self::PanelHolder | Self::Panel | Self::AttachmentPool | Self::Table
        )
    }

    /// The kind of field that holds one of this kind.
    pub(crate) fn parent_kind(self) -> Self {
        match self {
            Self::Column => Self::Table,
            Self::Panel => Self::PanelHolder,
            Self::Attachment => Self::AttachmentPool,
            _ => Self::Panel,
        }
    }
}

words! {
    FieldMode, "field mode" {
        Optional = "optional" "optional",
        Required = "required" "required",
        System = "system" "system",
        DisplayOnly = "display_only" "display-only",
    }
}

impl FieldMode {
    /// The mode of a field whose source does not give one.
    pub(crate) fn usual_for(id: FieldId) -> Self {
        if matches!(id.0, 1 | 3 | 5 | 6 | 15) {
            Self::System
        } else {
            Self::Optional
        }
    }
}

/// A position in [`Form::views`]. The default is the form's default view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ViewIndex(pub(crate) usize);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Parent {
    #[default]
    None,
    Always(FieldId),
    /// On the views that are not listed the field has no parent.
    ByView(Box<[(ViewIndex, FieldId)]>),
}

/// Where a table or a column gets what it shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum FieldSource {
    /// Not a table or column, chosen at run time, or not in the export.
    #[default]
    None,
    /// A table's form on this server.
    Form(Name),
    /// A table's form on another server.
    Remote(Box<(Name, Option<Name>)>),
    /// A column's field on its table's source form.
    Field(FieldId),
    /// A column's field on the column's own form.
    Local(FieldId),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    pub(crate) id: FieldId,
    pub(crate) name: Name,
    pub(crate) label: Option<Name>,
    pub(crate) kind: FieldKind,
    pub(crate) mode: FieldMode,
    pub(crate) permissions: Permissions<Grant>,
    pub(crate) any_user_submit: bool,
    pub(crate) default: Option<Name>,
    /// The source cannot say whether there is a default.
    pub(crate) default_unknown: bool,
    pub(crate) parent: Parent,
    pub(crate) source: FieldSource,
}

impl Field {
    pub(crate) fn parent_on(&self, view: ViewIndex) -> Option<FieldId> {
        match &self.parent {
            Parent::None => None,
            Parent::Always(parent) => Some(*parent),
            Parent::ByView(parents) => parents
                .iter()
                .find(|(on, _)| *on == view)
                .map(|&(_, parent)| parent),
        }
    }

    pub(crate) fn source_form(&self) -> Option<&Name> {
        match &self.source {
            FieldSource::Form(name) => Some(name),
            _ => None,
        }
    }

    /// The name with the kind where that helps: `Salary`, `the panel HR`.
    pub(crate) fn describe(&self) -> String {
        match self.kind {
            FieldKind::Data => self.name.to_string(),
            kind => format!("the {kind} {}", self.name),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Form {
    pub(crate) name: Name,
    pub(crate) form_type: FormType,
    pub(crate) application: Option<Name>,
    pub(crate) inherit: bool,
    pub(crate) permissions: Permissions<Visibility>,
    pub(crate) subadministrators: Vec<Grantee>,
    /// The default view first.
    pub(crate) views: Vec<Name>,
    pub(crate) requests: Vec<Request>,
    /// Reasons why answers on this form may be wrong, such as an overlay that is not loaded.
    pub(crate) doubts: Vec<String>,
    fields: Vec<Field>,
    positions: Vec<(FieldId, u32)>,
}

keyed_by!(Form, name: Name);

impl Form {
    /// `fields` must have distinct IDs.
    pub(crate) fn new(name: Name, fields: Vec<Field>) -> Self {
        let mut positions: Vec<_> = fields.iter().map(|field| field.id).zip(0..).collect();
        positions.sort_unstable();
        Self {
            name,
            fields,
            positions,
            ..Self::default()
        }
    }

    pub(crate) fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub(crate) fn position(&self, id: FieldId) -> Option<usize> {
        let at = self
            .positions
            .binary_search_by_key(&id, |&(id, _)| id)
            .ok()?;
        Some(self.positions[at].1 as usize)
    }

    pub(crate) fn field(&self, id: FieldId) -> Option<&Field> {
        self.position(id).map(|position| &self.fields[position])
    }

    /// The caller must leave the ID as it is.
    pub(crate) fn field_mut(&mut self, id: FieldId) -> Option<&mut Field> {
        self.position(id).map(|position| &mut self.fields[position])
    }

    /// Whether the field holds part of the request.
    pub(crate) fn stores(&self, field: &Field) -> bool {
        field.kind.holds_data()
            && field.mode != FieldMode::DisplayOnly
            && self.form_type != FormType::DisplayOnly
    }

    pub(crate) fn parent_of(&self, field: &Field, view: ViewIndex) -> Option<&Field> {
        self.field(field.parent_on(view)?)
    }

    /// The containers around `field`, innermost first.
    pub(crate) fn ancestors<'a>(
        &'a self,
        field: &Field,
        view: ViewIndex,
    ) -> impl Iterator<Item = &'a Field> + use<'a> {
        std::iter::successors(self.parent_of(field, view), move |inner| {
            self.parent_of(inner, view)
        })
    }

    pub(crate) fn children(
        &self,
        parent: FieldId,
        view: ViewIndex,
    ) -> impl Iterator<Item = &Field> + Clone {
        self.fields
            .iter()
            .filter(move |field| field.parent_on(view) == Some(parent))
    }

    /// If `container` is empty on `view`, the other views on which it is not.
    pub(crate) fn views_filling(&self, container: FieldId, view: ViewIndex) -> Vec<ViewIndex> {
        let is_filled = |view: &ViewIndex| self.children(container, *view).next().is_some();
        if self.views.len() < 2 || is_filled(&view) {
            Vec::new()
        } else {
            (0..self.views.len())
                .map(ViewIndex)
                .filter(is_filled)
                .collect()
        }
    }

    /// The forms that this form's tables draw on.
    pub(crate) fn source_forms(&self) -> impl Iterator<Item = &Name> {
        self.fields.iter().filter_map(Field::source_form)
    }

    /// Every group and role that the form's lists name, with repeats.
    pub(crate) fn grantees(&self) -> impl Iterator<Item = Grantee> + '_ {
        let on_fields = self
            .fields
            .iter()
            .flat_map(|field| field.permissions.grantees());
        self.permissions
            .grantees()
            .chain(self.subadministrators.iter().copied())
            .chain(on_fields)
    }
}
