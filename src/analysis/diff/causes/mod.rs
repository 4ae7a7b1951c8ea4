//! What differs between the definitions in two models, as edits wherever an edit can say it.
//!
//! Each kind of object has a `compare` function, in `people`, `applications`, `forms`, `workflow`
//! or `web_services`. Each of those destructures its struct without `..`. A new member therefore
//! does not compile until it is either compared, or left out with a reason.

mod applications;
mod forms;
mod list;
mod people;
mod web_services;
mod workflow;

use list::{Cause, CauseList};

use crate::edit::{Edit, EditWording};
use crate::model::{Model, Settings};

/// Every difference, in words.
pub(crate) fn causes(old: &Model, new: &Model) -> Vec<String> {
    let wording = EditWording {
        before: old,
        after: new,
    };

    let mut lines = Vec::new();
    for cause in compare_models(old, new) {
        match cause {
            Cause::Edit(edit) => lines.push(wording.change(&edit)),
            Cause::Other(words) => lines.push(words),
        }
    }
    lines
}

/// Whether anything differs that could matter to access.
pub(crate) fn differ(old: &Model, new: &Model) -> bool {
    !compare_models(old, new).is_empty()
}

/// The net edits that lead from `old` to `new`. A difference that no edit can make is left out.
pub(crate) fn edits_between(old: &Model, new: &Model) -> Vec<Edit> {
    let mut edits = Vec::new();
    for cause in compare_models(old, new) {
        if let Cause::Edit(edit) = cause {
            edits.push(edit);
        }
    }
    edits
}

fn compare_models(old: &Model, new: &Model) -> Vec<Cause> {
    let Model {
        settings,
        groups,
        users,
        applications,
        forms,
        workflow,
        web_services,
        // This is only a comment.
        description: _,
        // These describe the sources, and change no cell.
        gaps: _,
    } = new;

    let mut causes = CauseList::default();
    compare_settings(&mut causes, &old.settings, settings);
    people::compare_groups(&mut causes, &old.groups, groups);
    causes.compare_catalogs("user", &old.users, users, people::compare_user);
    causes.compare_catalogs(
        "application",
        &old.applications,
        applications,
        applications::compare_application,
    );
    causes.compare_catalogs("form", &old.forms, forms, forms::compare_form);
    workflow::compare_workflow(&mut causes, &old.workflow, workflow);
    let wording = EditWording {
        before: old,
        after: new,
    };
    web_services::compare(&mut causes, wording, &old.web_services, web_services);
    causes.into_vec()
}

fn compare_settings(causes: &mut CauseList, old: &Settings, new: &Settings) {
    let Settings {
        submitter_mode,
        allow_guests,
        // This describes the source, and not the server.
        set_fields_unknown: _,
        locked_objects,
    } = new;

    if old.submitter_mode != *submitter_mode {
        match submitter_mode {
            Some(mode) => causes.edit(Edit::SubmitterMode(*mode)),
            None => causes.other("Submitter Mode: no longer given".to_owned()),
        }
    }

    if old.locked_objects != *locked_objects {
        let state = if *locked_objects { "added" } else { "removed" };
        causes.other(format!("locked objects: {state}"));
    }

    if old.allow_guests != *allow_guests {
        let state = if *allow_guests {
            "allowed"
        } else {
            "not allowed"
        };
        causes.other(format!("guests: {state}"));
    }
}
