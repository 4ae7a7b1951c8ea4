//! A file for each kind of page. Each builds its rows from the model and changes nothing.

mod compare;
mod containers;
mod field;
mod findings;
mod group;
pub(crate) mod session;
mod table;
mod user;
mod workflow;

use super::grid::state::Selection;
use super::page::view::{Page, Target, Topic};
use crate::access::explain::{self, Check, Explainer};
use crate::access::{Subject, SubjectKind};
use crate::model::{Field, FieldId, FieldKind, Form, Grantee, Level, Model, Name, ViewIndex};
use crate::report::Tone;
use crate::support::progress::{Cancelled, Progress};
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain};

/// A page lists this many users, forms or findings of a kind, and counts the rest.
const LISTED: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PageKind {
    Table(FieldId),
    /// A panel holder, or a panel that has none.
    Panels(FieldId),
    Pool(FieldId),
    /// A field's stored list and its holders, or without a field the form's.
    Who(Option<FieldId>),
    Workflow(Option<FieldId>),
    Link(Name),
    User,
    /// A group, or a role of an application.
    Group(Grantee, Option<Name>),
    /// The page's subject beside this other one.
    Compare(Subject),
    Findings,
    Feed,
    Edits,
    Notes,
    Help,
}

impl PageKind {
    /// What Enter opens on `field`: the container's pane that it belongs in, or else its own page.
    pub(crate) fn of(form: &Form, field: &Field, view: ViewIndex) -> Self {
        let parent = form
            .parent_of(field, view)
            .filter(|parent| parent.kind == field.kind.parent_kind());
        match (field.kind, parent) {
            (FieldKind::Column, Some(table)) => Self::Table(table.id),
            (FieldKind::Attachment, Some(pool)) => Self::Pool(pool.id),
            (FieldKind::Panel, Some(holder)) => Self::Panels(holder.id),
            _ => Self::inside(field),
        }
    }

    fn inside(field: &Field) -> Self {
        match field.kind {
            FieldKind::Table => Self::Table(field.id),
            FieldKind::AttachmentPool => Self::Pool(field.id),
            FieldKind::Panel | FieldKind::PanelHolder => Self::Panels(field.id),
            _ => Self::Who(Some(field.id)),
        }
    }

    pub(crate) fn of_subject(subject: &Subject, form: &Form) -> Self {
        subject.grantee().map_or(Self::User, |grantee| {
            Self::Group(grantee, form.application.clone())
        })
    }

    /// Shows one subject's view, so that left and right step through them.
    pub(crate) fn is_personal(&self) -> bool {
        self.is_drill_down()
            || matches!(
                self,
                Self::Workflow(_) | Self::Link(_) | Self::User | Self::Compare(_)
            )
    }

    pub(crate) fn is_drill_down(&self) -> bool {
        matches!(self, Self::Table(_) | Self::Panels(_) | Self::Pool(_))
    }

    pub(crate) fn has_why(&self) -> bool {
        self.is_drill_down() || matches!(self, Self::Who(_) | Self::Workflow(_) | Self::Link(_))
    }

    /// About the explorer's own state instead of the model.
    pub(crate) fn is_of_session(&self) -> bool {
        matches!(self, Self::Feed | Self::Edits | Self::Notes | Self::Help)
    }

    /// Looks at every user or every form, and so is built in the background.
    pub(crate) fn is_slow(&self) -> bool {
        matches!(
            self,
            Self::Who(_) | Self::User | Self::Group(..) | Self::Compare(_) | Self::Findings
        )
    }

    /// The field that the page is about.
    pub(crate) fn field(&self) -> Option<FieldId> {
        match *self {
            Self::Table(id) | Self::Panels(id) | Self::Pool(id) => Some(id),
            Self::Who(id) | Self::Workflow(id) => id,
            _ => None,
        }
    }

    /// Its part of the breadcrumb.
    pub(crate) fn crumb(&self, model: &Model, selection: &Selection) -> String {
        let field = self
            .field()
            .and_then(|id| model.forms.get(&selection.form)?.field(id));
        match (self, field) {
            (Self::Workflow(_), Some(field)) => format!("workflow of {}", field.name),
            (Self::Who(_), Some(field)) => format!("who has {}", field.name),
            (_, Some(field)) => format!("{} ({})", field.name, field.kind),
            (Self::Workflow(_), None) => "workflow".to_owned(),
            (Self::Who(_), None) => "who has the form".to_owned(),
            (Self::Table(id) | Self::Panels(id) | Self::Pool(id), None) => format!("field {id}"),
            (Self::Link(name), _) => name.to_string(),
            (Self::User, _) => selection.subject.label().to_owned(),
            (Self::Group(grantee, application), _) => {
                model.describe(*grantee, application.as_ref())
            }
            (Self::Compare(other), _) => {
                format!("{} and {}", selection.subject.label(), other.label())
            }
            (Self::Findings, _) => "audit".to_owned(),
            (Self::Feed, _) => "changes".to_owned(),
            (Self::Edits, _) => "unsaved edits".to_owned(),
            (Self::Notes, _) => "sources and warnings".to_owned(),
            (Self::Help, _) => "help".to_owned(),
        }
    }
}

#[derive(Clone, Copy)]
struct Context<'a> {
    model: &'a Model,
    form: &'a Form,
    selection: &'a Selection,
    progress: &'a Progress,
}

impl Context<'_> {
    fn subject(self) -> Subject {
        self.selection.subject.as_in(self.model)
    }

    fn kind(self) -> SubjectKind {
        self.selection.subject.kind()
    }

    fn explaining(self, build: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>)) {
        explain::with_explainer(
            self.model,
            self.form,
            &self.selection.scenario,
            &self.subject(),
            build,
        );
    }

    /// The page of `subject`.
    fn visit(self, subject: &Subject) -> Target {
        Target::PageAs(
            PageKind::of_subject(subject, self.form),
            Selection {
                subject: subject.clone(),
                ..self.selection.clone()
            },
        )
    }
}

/// Builds a page that is about the model. `unfetched` forms are on a server but not in it.
pub(crate) fn build(
    model: &Model,
    place: &PageKind,
    selection: &Selection,
    unfetched: usize,
    progress: &Progress,
) -> Result<Page, Cancelled> {
    let mut page = Page::default();
    let form = model
        .forms
        .get(&selection.form)
        .filter(|form| place.field().is_none_or(|id| form.field(id).is_some()));
    let Some(form) = form else {
        page.prose(plain("This is no longer in the model."));
        return Ok(page);
    };
    if unfetched > 0
        && matches!(
            place,
            PageKind::User | PageKind::Group(..) | PageKind::Compare(_) | PageKind::Findings
        )
    {
        page.prose(crate::tui::widgets::rich::toned(
            Tone::Caution,
            session::partial(model, unfetched),
        ));
    }
    let context = Context {
        model,
        form,
        selection,
        progress,
    };
    match place {
        PageKind::Table(id) => {
            context.explaining(|explainer| table::build(context, explainer, *id, &mut page))
        }
        PageKind::Panels(id) | PageKind::Pool(id) => {
            context.explaining(|explainer| containers::build(explainer, *id, &mut page))
        }
        PageKind::Who(id) => field::build(context, *id, &mut page),
        PageKind::Workflow(id) => {
            context.explaining(|explainer| workflow::overview(explainer, *id, &mut page))
        }
        PageKind::Link(name) => {
            context.explaining(|explainer| workflow::link(context, explainer, name, &mut page))
        }
        PageKind::User => user::build(context, &mut page)?,
        PageKind::Group(grantee, application) => {
            group::build(context, *grantee, application.as_ref(), &mut page)
        }
        PageKind::Compare(other) => compare::build(context, other, &mut page)?,
        PageKind::Findings => findings::build(context, &mut page)?,
        PageKind::Feed | PageKind::Edits | PageKind::Notes | PageKind::Help => {}
    }
    Ok(page)
}

/// `✓ View, Public`, for a gate that View is enough to pass.
fn briefly(check: &Check) -> Rich {
    outcome_symbol(check.outcome_for(Level::View)).and(Tone::Plain, &check.brief)
}

/// The name, with the label that users see if there is one.
fn labelled(field: &Field) -> Rich {
    plain(&field.name).then(muted(
        field
            .label
            .as_ref()
            .map_or(String::new(), |label| format!(" \"{label}\"")),
    ))
}

fn caption(field: &Field) -> &str {
    field.label.as_deref().unwrap_or(&field.name)
}

fn row_of(field: &Field) -> Topic {
    Topic::Row(Some(field.id))
}
