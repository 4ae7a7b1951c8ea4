//! Which pages there are, and how each behaves.

use crate::analysis::audit::{FindingId, Rule};
use crate::model::{Field, FieldId, FieldKind, Form, GridRow, Model, Name, ViewIndex};
use crate::support::word::Word;
use crate::tui::selection::{GranteeKey, Selection, SubjectKey};

/// What a page is about. The form and the subject are in the selection that goes with it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PageKind {
    Table(FieldId),
    /// A panel holder, or a panel that has none.
    Panels(FieldId),
    Pool(FieldId),
    /// The stored list of a field or of the form, and who ends up with access.
    Who(GridRow),
    /// The active links and guides of a field or of the form.
    Workflow(GridRow),
    /// One active link.
    Link(Name),
    User,
    /// A group or a role.
    Group(GranteeKey),
    /// The page's subject beside this other one.
    Compare(SubjectKey),
    /// A row for each user.
    Users,
    Findings,
    /// One finding, with its whole lists.
    Finding(Rule, FindingId),
    Feed,
    Edits,
    Sources,
    Help,
}

impl PageKind {
    /// What Enter opens on `field`: the page of the container that it belongs in, or else its own.
    pub(crate) fn around(field: &Field, form: &Form, view: ViewIndex) -> Self {
        let belongs_in_parent = matches!(
            field.kind,
            FieldKind::Column | FieldKind::Attachment | FieldKind::Panel
        );
        if belongs_in_parent
            && let Some(parent) = form.parent_of(field, view)
            && parent.kind == field.kind.parent_kind()
        {
            return Self::of_field(parent);
        }
        Self::of_field(field)
    }

    /// The field's own page.
    pub(crate) fn of_field(field: &Field) -> Self {
        match field.kind {
            FieldKind::Table => Self::Table(field.id),
            FieldKind::AttachmentPool => Self::Pool(field.id),
            FieldKind::Panel | FieldKind::PanelHolder => Self::Panels(field.id),
            _ => Self::Who(GridRow::Field(field.id)),
        }
    }

    /// The page of a user, or of the group or role that a stand-in holds on `form`.
    pub(crate) fn of_subject(subject: &SubjectKey, form: &Form) -> Self {
        match subject {
            SubjectKey::Login(_) => Self::User,
            SubjectKey::StandIn { grantee, .. } => Self::Group(GranteeKey::on_form(*grantee, form)),
        }
    }

    /// Whether it shows the levels inside a container.
    pub(crate) fn is_drill_down(&self) -> bool {
        matches!(self, Self::Table(_) | Self::Panels(_) | Self::Pool(_))
    }

    /// Whether it is about containers or workflow, which have nothing to do with submitting.
    pub(crate) fn ignores_submitting(&self) -> bool {
        self.is_drill_down() || matches!(self, Self::Workflow(_) | Self::Link(_))
    }

    /// Whether it shows one subject's view, so that left and right step through the subjects.
    pub(crate) fn is_personal(&self) -> bool {
        self.ignores_submitting() || matches!(self, Self::User | Self::Compare(_))
    }

    /// Whether the Why pane explains its rows.
    pub(crate) fn has_why(&self) -> bool {
        self.ignores_submitting() || matches!(self, Self::Who(_))
    }

    /// Whether it gives permissions, whichever perspective is chosen.
    pub(crate) fn is_about_permissions_alone(&self) -> bool {
        matches!(
            self,
            Self::Workflow(_)
                | Self::Link(_)
                | Self::Group(_)
                | Self::Findings
                | Self::Finding(..)
                | Self::Feed
                | Self::Edits
        )
    }

    /// Whether it looks at every form of the model.
    pub(crate) fn covers_all_forms(&self) -> bool {
        matches!(
            self,
            Self::User
                | Self::Group(_)
                | Self::Compare(_)
                | Self::Users
                | Self::Findings
                | Self::Finding(..)
        )
    }

    /// Whether it looks at every user or every form, and so is built in a job.
    pub(crate) fn is_slow(&self) -> bool {
        self.covers_all_forms() || matches!(self, Self::Who(_))
    }

    /// The field that the page is about, or else the form.
    pub(crate) fn row(&self) -> GridRow {
        match *self {
            Self::Table(id) | Self::Panels(id) | Self::Pool(id) => GridRow::Field(id),
            Self::Who(row) | Self::Workflow(row) => row,
            _ => GridRow::Form,
        }
    }

    /// Its name in the breadcrumb and on its border.
    pub(crate) fn title(&self, model: &Model, selection: &Selection) -> String {
        let form = model.forms.get(&selection.form);
        let field = form.and_then(|form| self.row().field(form));
        let subject = selection.subject.label();
        match self {
            Self::Table(id) | Self::Panels(id) | Self::Pool(id) => match field {
                Some(field) => format!("{} ({})", field.name, field.kind),
                None => format!("field {id}"),
            },
            Self::Who(_) => match field {
                Some(field) => format!("who has {}", field.name),
                None => "who has the form".to_owned(),
            },
            Self::Workflow(_) => match field {
                Some(field) => format!("workflow of {}", field.name),
                None => "workflow".to_owned(),
            },
            Self::Link(name) => name.to_string(),
            Self::User => subject.to_owned(),
            Self::Group(grantee) => grantee.describe(model),
            Self::Compare(other) => format!("{subject} and {}", other.label()),
            Self::Users => "users".to_owned(),
            Self::Findings => "audit".to_owned(),
            Self::Finding(rule, _) => rule.word().to_owned(),
            Self::Feed => "changes".to_owned(),
            Self::Edits => "unsaved edits".to_owned(),
            Self::Sources => "sources and warnings".to_owned(),
            Self::Help => "help".to_owned(),
        }
    }
}
