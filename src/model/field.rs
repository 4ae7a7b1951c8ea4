//! The fields of a form. In AR System a panel, a table or a button is a field too.

use super::display::Display;
use super::ids::FieldId;
use super::name::Name;
use super::permissions::{Grant, Permissions};
use super::selection::SelectionOptions;
use super::view::{Parent, ViewIndex};
use crate::support::word::words;

words! {
    /// What a field is. All data types count as one kind, because they share their rules of access.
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
        /// A line, a box or a piece of text.
        Trim = "trim" "trim",
    }
}

impl FieldKind {
    pub(crate) fn holds_data(self) -> bool {
        matches!(self, Self::Data | Self::Attachment)
    }

    /// Whether a field of this kind holds other fields.
    pub(crate) fn is_container(self) -> bool {
        matches!(
            self,
            Self::PanelHolder | Self::Panel | Self::AttachmentPool | Self::Table
        )
    }

    /// The kind of container that holds a field of this kind.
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
    /// A field's entry mode.
    FieldMode, "field mode" {
        Optional = "optional" "optional",
        Required = "required" "required",
        /// Only the server sets the value.
        System = "system" "system",
        /// The value is not stored with the request.
        DisplayOnly = "display_only" "display-only",
    }
}

impl FieldMode {
    /// The mode of a field whose source does not give one.
    pub(crate) fn usual_for(id: FieldId) -> Self {
        match id.0 {
            // Request ID, Create Date, Last Modified By, Modified Date and Status History.
            1 | 3 | 5 | 6 | 15 => Self::System,
            _ => Self::Optional,
        }
    }
}

/// Where a table or a column gets what it shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum FieldSource {
    /// The field is no table or column, or its source is chosen at run time or is not in the
    /// export.
    #[default]
    None,
    /// A table's form on this server.
    Form(Name),
    /// A table's form on another server. This is rare, so it is boxed to keep every field small.
    Remote(Box<RemoteForm>),
    /// A column's field on its table's source form.
    Field(FieldId),
    /// A column's field on the column's own form.
    Local(FieldId),
}

/// A form on another server.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RemoteForm {
    pub(crate) server: Name,
    /// `None` if the form is chosen at run time.
    pub(crate) form: Option<Name>,
}

impl FieldSource {
    /// The form on this server that it names.
    pub(crate) fn form(&self) -> Option<&Name> {
        match self {
            Self::Form(name) => Some(name),
            Self::None | Self::Remote(_) | Self::Field(_) | Self::Local(_) => None,
        }
    }
}

/// One field of a form. A large server has hundreds of thousands, so its size matters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    pub(crate) id: FieldId,
    /// The database name.
    pub(crate) name: Name,
    /// What users see beside the field.
    pub(crate) label: Option<Name>,
    pub(crate) kind: FieldKind,
    pub(crate) mode: FieldMode,
    pub(crate) permissions: Permissions<Grant>,
    /// The Allow Any User to Submit switch.
    pub(crate) any_user_submit: bool,
    /// The value that a new request gets if its submitter gives none.
    pub(crate) default: Option<Name>,
    /// The source cannot say whether there is a default.
    pub(crate) default_unknown: bool,
    pub(crate) parent: Parent,
    pub(crate) source: FieldSource,
    pub(crate) display: Display,
    pub(crate) options: SelectionOptions,
    /// The form that the field's search menu reads.
    pub(crate) menu_form: Option<Box<str>>,
}

impl Field {
    /// The container that holds the field on `view`.
    pub(crate) fn parent_on(&self, view: ViewIndex) -> Option<FieldId> {
        self.parent.on(view)
    }

    /// What users see beside the field on `view`, or on it if it is a button.
    pub(crate) fn label_on(&self, view: ViewIndex) -> Option<&Name> {
        let on_view = self.display.on(view).and_then(|shown| shown.label.as_ref());
        on_view.or(self.label.as_ref())
    }

    /// For a table, the form on this server that it draws on.
    pub(crate) fn source_form(&self) -> Option<&Name> {
        self.source.form()
    }

    /// How a sentence names the field, with its kind where that helps: `Salary`, `the panel HR`.
    pub(crate) fn describe(&self) -> String {
        match self.kind {
            FieldKind::Data => self.name.to_string(),
            kind => format!("the {kind} {}", self.name),
        }
    }
}
