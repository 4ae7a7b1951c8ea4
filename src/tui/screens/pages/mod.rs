//! What each kind of page says. Each file builds the rows of its page and changes nothing.

mod compare;
mod containers;
mod context;
mod edits;
mod feed;
mod finding;
mod finding_places;
mod finding_targets;
mod findings;
mod group;
mod help;
mod levels;
mod link;
mod sources;
mod table;
mod user;
mod users;
mod web_services;
mod who;
mod workflow;

use std::sync::Arc;

use self::context::{PageContext, note_permissions_alone};
use super::page::content::PageContent;
use super::page::kind::PageKind;
use crate::model::{GridRow, Model};
use crate::report::Tone;
use crate::session::Session;
use crate::source::Loaded;
use crate::support::progress::{Cancelled, Progress};
use crate::tui::clock::Clock;
use crate::tui::messages;
use crate::tui::selection::Selection;
use crate::tui::widgets::rich::{plain, toned};

/// Builds the page if it is about the explorer's own state. Any other is a [`ModelPage`].
pub(super) fn of_session(
    kind: &PageKind,
    selection: &Selection,
    session: &Session,
    clock: &Clock,
) -> Option<PageContent> {
    match kind {
        PageKind::Feed => Some(feed::build(session.feed(), selection, clock)),
        PageKind::Edits => Some(edits::build(session.history())),
        PageKind::Sources => Some(sources::build(session)),
        PageKind::Help => Some(help::build(selection.perspective)),
        _ => None,
    }
}

/// All that it takes to build a page about the model, on any thread.
pub(super) struct ModelPage {
    kind: PageKind,
    selection: Selection,
    model: Arc<Model>,
    /// The sources that `--against` names.
    baseline: Option<Arc<Loaded>>,
    /// A warning that a server has forms which the model lacks.
    partly_loaded: Option<String>,
}

impl ModelPage {
    pub(super) fn new(kind: PageKind, selection: Selection, session: &Session) -> Self {
        Self {
            kind,
            selection,
            model: session.model().clone(),
            baseline: session.baseline().cloned(),
            partly_loaded: messages::partly_loaded(session.loaded()),
        }
    }

    pub(super) fn build(&self, progress: &Progress) -> Result<PageContent, Cancelled> {
        let mut content = PageContent::default();
        let page = &mut content;
        let Some(context) = self.context(progress) else {
            page.prose(plain("This is no longer in the sources."));
            return Ok(content);
        };
        if let Some(warning) = &self.partly_loaded
            && self.kind.covers_all_forms()
        {
            page.prose(toned(Tone::Caution, warning));
        }

        if self.kind.is_about_permissions_alone() {
            note_permissions_alone(page, self.selection.perspective);
        }

        match &self.kind {
            PageKind::Who(row) => who::build(page, &context, *row),
            PageKind::User => user::build(page, &context)?,
            PageKind::Group(grantee) => group::build(page, &context, grantee),
            PageKind::Compare(other) => compare::build(page, &context, other)?,
            PageKind::Users => {
                let baseline = self.baseline.as_ref().map(|loaded| &loaded.model);
                users::build(page, &context, baseline)?;
            }
            PageKind::Findings => findings::build(page, &context)?,
            PageKind::Finding(rule, id) => finding::build(page, &context, *rule, id)?,
            PageKind::Table(id) => context.explain(|explainer| {
                table::build(page, explainer, context.selection, *id);
            }),
            PageKind::Panels(id) | PageKind::Pool(id) => {
                context.explain(|explainer| containers::build(page, explainer, *id));
            }
            PageKind::Workflow(row) => {
                context.explain(|explainer| workflow::build(page, explainer, *row));
            }
            PageKind::Link(name) => context.explain(|explainer| {
                link::build(page, explainer, context.selection, name);
            }),
            PageKind::Feed | PageKind::Edits | PageKind::Sources | PageKind::Help => {}
        }
        Ok(content)
    }

    /// Returns `None` if a reload has removed the page's form or its field.
    fn context<'a>(&'a self, progress: &'a Progress) -> Option<PageContext<'a>> {
        let form = self.model.forms.get(&self.selection.form)?;
        if let GridRow::Field(id) = self.kind.row() {
            form.field(id)?;
        }
        Some(PageContext {
            model: &self.model,
            form,
            selection: &self.selection,
            scenario: self.selection.scenario(form),
            subject: self.selection.subject.resolve(&self.model),
            progress,
        })
    }
}
