//! What the pages about the model are built from, and a few things that several of them say.

use crate::access::explain::{self, Explainer};
use crate::access::{ObjectDoubt, Operation, Perspective, Scenario, Subject};
use crate::model::{Form, Grantee, Model, Name};
use crate::report::Tone;
use crate::report::not_modelled::{Caveat, gap_sentences, screen_gaps};
use crate::support::progress::Progress;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{GranteeKey, Selection, SubjectKey};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, strong, toned};

/// A page lists this many users, forms or findings of a kind, and counts the rest.
pub(super) const MOST_LISTED: usize = 200;

/// A page's selection, with its form, scenario and subject looked up in the model.
pub(super) struct PageContext<'a> {
    pub(super) model: &'a Model,
    pub(super) selection: &'a Selection,
    pub(super) form: &'a Form,
    pub(super) scenario: Scenario,
    pub(super) subject: Subject,
    pub(super) progress: &'a Progress,
}

impl PageContext<'_> {
    /// Calls `build` with an explainer of the subject's access to the form.
    pub(super) fn explain(&self, build: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>)) {
        explain::with_explainer(self.model, self.form, &self.scenario, &self.subject, build);
    }

    /// What the selection asks about, as in `existing requests, on the view Desk`.
    pub(super) fn scope(&self) -> String {
        describe_scenario(self.form, &self.scenario) + &self.perspective_suffix()
    }

    /// As in ` (on the screen)`. It is empty for permissions, which are the usual question.
    pub(super) fn perspective_suffix(&self) -> String {
        match self.scenario.perspective {
            Perspective::Permissions => String::new(),
            perspective => format!(" ({perspective})"),
        }
    }

    /// Ends a page that follows the perspective with what its answer about `forms` leaves out.
    pub(super) fn add_limits<'f>(
        &self,
        page: &mut PageContent,
        caveat: Caveat,
        forms: impl IntoIterator<Item = &'f Form>,
    ) {
        let perspective = self.scenario.perspective;
        add_caveat(page, caveat.seen_from(perspective));
        let forms: Vec<&Form> = forms.into_iter().collect();
        let doubts = ObjectDoubt::bearing_on(self.model, forms.iter().copied());
        let mut gaps = gap_sentences(self.model, &doubts);
        gaps.extend(screen_gaps(perspective, self.model, forms));
        for gap in gaps {
            page.prose(toned(Tone::Caution, gap));
        }
    }

    /// The way to the page of `subject`.
    pub(super) fn subject_page(&self, subject: &Subject) -> NavTarget {
        let subject = SubjectKey::of(subject);
        let kind = PageKind::of_subject(&subject, self.form);
        NavTarget::PageAs(kind, self.selection.with_subject(subject))
    }
}

/// As in `request 7` or `existing requests, on the view Desk`. A form's only view is not named.
pub(super) fn describe_scenario(form: &Form, scenario: &Scenario) -> String {
    if scenario.operation == Operation::Submit {
        return scenario.operation.to_string();
    }
    let requests = match &scenario.request {
        Some(request) => format!("request {}", request.id),
        None => scenario.operation.to_string(),
    };
    match form.views.get(scenario.view.0) {
        Some(view) if form.views.len() > 1 => format!("{requests}, on the view {view}"),
        _ => requests,
    }
}

/// Says that the page does not follow the `chosen` perspective, unless that is its own.
pub(super) fn note_permissions_alone(page: &mut PageContent, chosen: Perspective) {
    if chosen != Perspective::Permissions {
        let words = format!("This page is about permissions alone, not what users get {chosen}.");
        page.prose(toned(Tone::Caution, words));
    }
}

/// The way to the page of a group, or of a role of `application`.
pub(super) fn grantee_page(grantee: Grantee, application: Option<&Name>) -> NavTarget {
    NavTarget::Page(PageKind::Group(GranteeKey::new(grantee, application)))
}

/// Says so if `subject` is a user whom a reload has removed, and returns whether it is. Such a
/// page has nothing more to say.
pub(super) fn report_if_gone(page: &mut PageContent, subject: &Subject) -> bool {
    let Subject::Absent(login) = subject else {
        return false;
    };
    page.prose(strong(login).and(Tone::Caution, " is no longer in the sources."));
    true
}

/// Ends a page with a line on what bears on its answer, but is not modelled.
pub(super) fn add_caveat(page: &mut PageContent, caveat: Caveat) {
    page.gap();
    page.prose(muted(caveat.line()));
}

/// As in `Fixed` or `Fixed, disabled`.
pub(super) fn license_and_status(subject: &Subject) -> String {
    if subject.is_enabled() {
        subject.license().to_string()
    } else {
        format!("{}, disabled", subject.license())
    }
}
