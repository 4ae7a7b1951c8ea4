//! What the explorer is started with.

use std::sync::Arc;

use jiff::Timestamp;

use super::selection::{Selection, SubjectKey};
use crate::access::{Scenario, Subject};
use crate::model::{GridRow, Name};
use crate::report::Palette;
use crate::session::Session;
use crate::session::status::Upstream;
use crate::source::{Loaded, Sources};

/// What the command line and the environment say about the explorer.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub(crate) read_only: bool,
    /// Draw with ASCII characters only.
    pub(crate) ascii: bool,
    pub(crate) palette: Palette,
    /// At the start, the model follows a server.
    pub(crate) is_remote: bool,
}

/// What the explorer shows first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FirstScreen {
    Form,
    /// The whole server, at the subject to start on.
    Overview,
}

/// The model to explore, and the cell to start at.
pub(crate) struct Start {
    pub(crate) options: Options,
    pub(crate) sources: Sources,
    /// This must have at least one form.
    pub(crate) loaded: Arc<Loaded>,
    /// Older sources to mark changes against.
    pub(crate) baseline: Option<Arc<Loaded>>,
    pub(crate) first_screen: FirstScreen,
    pub(crate) form: Name,
    /// Where the cursor starts.
    pub(crate) row: GridRow,
    pub(crate) subject: Subject,
    pub(crate) scenario: Scenario,
}

impl Start {
    pub(super) fn selection(&self) -> Selection {
        let subject = SubjectKey::of(&self.subject);
        match self.loaded.model.forms.get(&self.form) {
            Some(form) => Selection::of_scenario(form, self.scenario.clone(), subject),
            None => Selection::new(self.form.clone(), subject),
        }
    }

    pub(super) fn into_session(self, now: Timestamp) -> Session {
        let upstream = if self.options.is_remote {
            Upstream::Server
        } else {
            Upstream::Files
        };
        let mut session = Session::new(self.sources, upstream, self.loaded, now);
        if let Some(baseline) = self.baseline {
            session.set_baseline(baseline, now);
        }
        session
    }

    /// Starts on the first cell of the first form.
    #[cfg(any(test, feature = "bench"))]
    pub(crate) fn at_first_cell(sources: Sources, loaded: Arc<Loaded>) -> Self {
        use crate::access::SubjectKind;

        let model = &loaded.model;
        let form = &model.forms.shared()[0];
        let mut subjects = SubjectKind::usual_for(model).subjects(model, form);
        Self {
            options: Options::default(),
            sources,
            baseline: None,
            first_screen: FirstScreen::Form,
            form: form.name.clone(),
            row: GridRow::Form,
            subject: subjects.swap_remove(0),
            scenario: Scenario::default(),
            loaded,
        }
    }
}
