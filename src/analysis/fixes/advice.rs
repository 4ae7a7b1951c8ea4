//! What would help the subject, but is no edit that a fix may make.
//!
//! Advice that promises access has been tried on a copy of the model or of the request.

use super::goal::{FixGoal, FixTarget};
use super::search::{self, SearchLimit};
use super::{privilege, request_advice};
use crate::access::Perspective;
use crate::edit::{self, Edit, EditWording};
use crate::model::{GroupId, License, Model, State};
use crate::support::progress::Progress;
use crate::support::{OrderedSet, text};

/// Sentences for an admin, to be shown apart from the fixes.
pub(crate) fn advice(model: &Model, goal: &FixGoal) -> Vec<String> {
    let mut advice = Vec::new();
    let target = goal.target(model);
    if let Some(target) = &target
        && !target.is_reached(model)
    {
        advice.extend(about_account(model, goal));
        advice.extend(about_state(model, target));
        advice.extend(request_advice::about_request(model, target));
        advice.extend(about_dormant_admin(model, target));
        advice.extend(about_withheld_fix(model, target));
    }
    advice.extend(about_screen(model, goal, target.as_ref()));
    advice
}

fn about_account(model: &Model, goal: &FixGoal) -> Option<String> {
    let subject = goal.subject.as_in(model);
    let user = subject.user().filter(|user| user.disabled)?;
    Some(format!(
        "No grant helps while the account is disabled. If {} should have it back, set its Status \
         to Current in the User form.",
        user.login
    ))
}

/// The application is in Maintenance, or the subject would have the access in another of its states.
fn about_state(model: &Model, target: &FixTarget) -> Option<String> {
    let form = model.forms.get(&target.goal.form)?;
    let application = model.application(form.application.as_ref())?;
    let name = &application.name;
    let current = application.state();

    let mut working = application.states();
    working.retain(|state| {
        let edit = Edit::State {
            application: name.clone(),
            state: state.clone(),
        };
        let edited = edit::applied(model, &[edit]);
        *state != State::Maintenance && edited.is_ok_and(|edited| target.is_reached(&edited))
    });

    if *current == State::Maintenance {
        return Some(format!(
            "{name} is in Maintenance, which shuts out all but its admins. Ask whether that work \
             is done before you change its state."
        ));
    }
    if working.is_empty() {
        return None;
    }
    Some(format!(
        "{name} is in {current}. This would work in {}, where its roles are mapped differently. \
         A change of state affects all of its users.",
        text::join(working, "or")
    ))
}

/// A Fixed licence would give the access by making an admin of the subject.
fn about_dormant_admin(model: &Model, target: &FixTarget) -> Option<String> {
    let subject = target.goal.subject.as_in(model);
    let user = subject.user()?;
    let login = &user.login;
    let edit = Edit::License {
        login: login.clone(),
        license: License::Fixed,
    };
    let edited = edit::applied(model, &[edit]).ok()?;
    if !target.is_reached(&edited) || !privilege::is_gained_by_anybody(model, &edited) {
        return None;
    }

    let (group, standing) = if user.groups.contains(&GroupId::ADMINISTRATOR) {
        (
            "Administrator",
            "an administrator, with access to everything",
        )
    } else {
        ("Sub Administrator", "a subadministrator")
    };
    Some(format!(
        "{login} is in {group}, so a Fixed licence would make {login} {standing}. That is never \
         offered as a fix."
    ))
}

/// Says why there is no fix, where all that the search finds would make an admin.
fn about_withheld_fix(model: &Model, target: &FixTarget) -> Option<String> {
    let progress = Progress::default();
    let unlimited = search::edit_sets(model, target, SearchLimit::None, &progress).ok()?;
    let withheld = unlimited.first()?;
    if any_is_harmless(model, &unlimited) {
        return None;
    }
    for limit in [SearchLimit::NoAdmin, SearchLimit::NotEveryRequest] {
        if any_is_harmless(
            model,
            &search::edit_sets(model, target, limit, &progress).ok()?,
        ) {
            return None;
        }
    }

    let wording = EditWording::within(model);
    let form = &target.goal.form;
    let steps = withheld.iter().map(|edit| wording.proposal(edit, form));
    Some(format!(
        "No fix is offered, since each that was found would give somebody an administrator's or \
         subadministrator's access. One is to {}.",
        text::join(steps, "and")
    ))
}

/// Whether one of `sets` makes nobody an admin.
fn any_is_harmless(model: &Model, sets: &[Vec<Edit>]) -> bool {
    sets.iter().any(|edits| {
        let edited = edit::applied(model, edits);
        edited.is_ok_and(|edited| !privilege::is_gained_by_anybody(model, &edited))
    })
}

/// The views, links and filters that keep from the subject what they have or what they want.
fn about_screen(model: &Model, goal: &FixGoal, target: Option<&FixTarget>) -> OrderedSet<String> {
    let mut advice = OrderedSet::default();
    let row = target.map_or(goal.row, |target| target.row);
    let Some(explanation) = goal.ask(model, |explainer| explainer.row(row)) else {
        return advice;
    };
    // Nothing is known about what the screen of a record definition keeps from anybody.
    let form = model.forms.get(&goal.form);
    let is_unknown = form.is_some_and(|form| form.record_definition);
    if is_unknown || goal.scenario.perspective == Perspective::Api {
        return advice;
    }

    let wanted = target.map_or(explanation.answer.up_to, |target| target.need);
    for check in &explanation.on_screen.checks {
        if check.allowed().access < wanted {
            advice.insert(format!(
                "No fix edits a view or workflow. See to this in Developer Studio: {}.",
                check.cause.trim_end_matches('.')
            ));
        }
    }
    advice
}
