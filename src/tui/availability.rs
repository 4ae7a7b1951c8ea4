//! Where each action works. The keys and the footer both ask here, so they cannot disagree.

use super::action::Action;
use super::messages;
use super::navigator::Navigator;
use super::screens::grid::rows::Folding;
use super::screens::overview::state::OverviewScreen;
use super::screens::page::kind::PageKind;
use super::why_pane::WhyPane;
use crate::access::{Operation, Perspective};
use crate::model::Form;
use crate::session::Session;

const NOTHING_TO_FOLD: &str = "There is nothing to fold here.";
const SHAPES_THE_GRID: &str = "That shapes the grid; esc goes back to it.";

/// All that decides what the user can do at the moment.
pub(crate) struct Availability<'a> {
    pub(crate) session: &'a Session,
    pub(crate) navigator: &'a Navigator,
    pub(crate) why: &'a WhyPane,
    pub(crate) is_read_only: bool,
}

impl Availability<'_> {
    /// Why `action` would do nothing here, if that is so.
    pub(crate) fn obstacle(&self, action: Action) -> Option<&'static str> {
        if self.is_read_only && is_editing(action) {
            return Some("Editing is off: this is --read-only.");
        }
        if let Some(page) = self.navigator.screen().page_kind()
            && let Some(obstacle) = obstacle_on_page(action, page)
        {
            return Some(obstacle);
        }
        if let Some(sketch) = self.navigator.screen().as_sketch() {
            if action == Action::Fold {
                let has_tab = sketch.next_tab().is_some();
                return (!has_tab).then_some("There is no other tab here.");
            }
            return obstacle_on_sketch(action).or_else(|| self.lack(action));
        }
        if let Some(overview) = self.navigator.screen().as_overview() {
            if matches!(action, Action::Fold | Action::FoldAll) {
                return None;
            }
            return obstacle_on_overview(action, overview).or_else(|| self.lack(action));
        }
        if self.navigator.screen().is_request_grid() {
            return obstacle_on_request_grid(action).or_else(|| self.lack(action));
        }
        self.lack(action)
    }

    /// Whether the whole server is more than one form, counting those that are yet to be fetched.
    pub(crate) fn has_several_forms(&self) -> bool {
        self.session.model().forms.len() + self.session.loaded().unfetched.len() > 1
    }

    /// What `action` needs, and does not have.
    fn lack(&self, action: Action) -> Option<&'static str> {
        let rows = &self.navigator.grid().rows;
        match action {
            Action::SwitchPane | Action::Copy if self.why.is_empty() => {
                Some("There is no explanation here.")
            }
            Action::Fold if self.navigator.grid().container_at_cursor().is_none() => {
                Some(NOTHING_TO_FOLD)
            }
            Action::FoldAll if !rows.has(Folding::Open) && !rows.has(Folding::Folded) => {
                Some(NOTHING_TO_FOLD)
            }
            Action::ToggleNeverShown => self.navigator.grid().obstacle_to_folding_never_shown(),
            Action::SwitchSubjects if self.session.model().users.is_empty() => {
                Some("No users are loaded; add an export of the User form.")
            }
            Action::ToggleMissing if self.navigator.screen().as_sketch().is_none() => {
                Some("That works in a sketch of the form; S opens one.")
            }
            Action::RequestGrid
                if self.form().requests.is_empty()
                    && !self.navigator.screen().is_request_grid() =>
            {
                Some(
                    "No request of this form is loaded. Add an export of its requests to the sources.",
                )
            }
            Action::TryFix(_) | Action::NextFixAim if !self.navigator.wants_fixes() => {
                Some("Here the fixes are in the Why pane; on a form's cell, tab lists them.")
            }
            Action::NextFixAim if !self.why.can_change_aim() => {
                Some("Only a form, a field or a request has fixes.")
            }
            Action::PickRequest => self.lack_of_requests(),
            Action::NextView if self.form().views.len() < 2 => Some("This form has only one view."),
            // While fixes are being searched, any of them can be asked for.
            Action::TryFix(position) if position >= self.why.fixes()?.len() => {
                Some(messages::NO_SUCH_FIX)
            }
            Action::Undo if !self.session.history().can_undo() => Some("There is nothing to undo."),
            Action::Save if !self.session.has_pending_edits() => {
                Some("There are no unsaved edits.")
            }
            Action::Redo if !self.session.history().can_redo() => Some("There is nothing to redo."),
            _ => None,
        }
    }

    fn lack_of_requests(&self) -> Option<&'static str> {
        if self.navigator.selection().operation == Operation::Submit {
            return Some("A new request has no values yet; n goes back to existing requests.");
        }
        // On the screen, workflow can tell requests apart by any field.
        if self.navigator.selection().perspective == Perspective::Screen {
            return None;
        }
        let mut fields = self.form().fields().iter();
        if !fields.any(|field| field.id.drives_a_group()) {
            return Some(
                "This form has no field that drives a row-level group, so its permissions are the same on all requests.",
            );
        }
        None
    }

    fn form(&self) -> &Form {
        self.navigator.selection().form_in(self.session.model())
    }
}

fn is_editing(action: Action) -> bool {
    matches!(
        action,
        Action::Edit
            | Action::TryFix(_)
            | Action::Undo
            | Action::Redo
            | Action::Save
            | Action::EditsPage
    )
}

fn shapes_grid(action: Action) -> bool {
    matches!(
        action,
        Action::Fold
            | Action::FoldAll
            | Action::ToggleNeverShown
            | Action::Transpose
            | Action::ToggleCompact
            | Action::SwitchSubjects
            | Action::Filter
            | Action::OnlyDiffering
            | Action::MergeAlike
    )
}

fn obstacle_on_sketch(action: Action) -> Option<&'static str> {
    if action == Action::NextPerspective {
        return Some("A sketch is always of the screen; esc goes back.");
    }
    shapes_grid(action).then_some(SHAPES_THE_GRID)
}

fn obstacle_on_overview(action: Action, overview: &OverviewScreen) -> Option<&'static str> {
    match action {
        Action::Overview => Some("This is the whole server; enter opens a form."),
        Action::SwitchSubjects | Action::ToggleCompact => None,
        Action::NextPerspective
        | Action::SwitchOperation
        | Action::PickRequest
        | Action::NextView => {
            Some("This counts existing requests with any client; enter opens a form.")
        }
        Action::Export => Some("Export from a form, or from the findings; enter or a opens one."),
        Action::Sketch | Action::RequestGrid | Action::WhoPage | Action::Workflow
            if overview.focus().topic.is_none() =>
        {
            Some("That needs the cursor on an answer about one form.")
        }
        _ => shapes_grid(action).then_some("That shapes a form's grid; enter opens one."),
    }
}

fn obstacle_on_request_grid(action: Action) -> Option<&'static str> {
    match action {
        Action::NextPerspective | Action::NextView => {
            Some("Who sees a request is a matter of permissions alone; esc goes back.")
        }
        Action::SwitchOperation => Some("These requests exist already; esc goes back."),
        _ => shapes_grid(action).then_some("That shapes the grid of fields; esc goes back to it."),
    }
}

fn obstacle_on_page(action: Action, page: &PageKind) -> Option<&'static str> {
    let is_about_form = page.has_why() || matches!(page, PageKind::Compare(_));
    if shapes_grid(action) {
        return Some(SHAPES_THE_GRID);
    }
    match action {
        Action::PickRequest
        | Action::NextView
        | Action::Sketch
        | Action::RequestGrid
        | Action::WhoPage
        | Action::Workflow
            if !is_about_form =>
        {
            Some("That needs a form; esc goes back to it.")
        }
        Action::NextPerspective if *page == PageKind::Users => {
            Some("This counts with any client; esc goes back.")
        }
        Action::NextPerspective if page.is_about_permissions_alone() => {
            Some("This page is about permissions alone; esc goes back.")
        }
        Action::SwitchOperation if !matches!(page, PageKind::Who(_) | PageKind::Compare(_)) => {
            Some("That works on the grid; esc goes back to it.")
        }
        _ => None,
    }
}
