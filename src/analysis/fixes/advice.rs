//! What would help the subject, but is no edit that a fix may make.

use super::goal::FixGoal;
use crate::edit::{self, Edit};
use crate::model::{GroupId, License, Model, User};

/// Sentences for an admin, to be shown apart from the fixes. There are none for a goal that is met.
pub(crate) fn advice(model: &Model, goal: &FixGoal) -> Vec<String> {
    let Some(target) = goal.target(model) else {
        return Vec::new();
    };
    let subject = goal.subject.as_in(model);
    let Some(user) = subject.user() else {
        return Vec::new();
    };

    let mut advice = Vec::new();
    let login = &user.login;
    if user.disabled {
        advice.push(format!("Enable the account of {login} in the User form."));
    }
    if !target.is_reached(model)
        && user.groups.contains(&GroupId::ADMINISTRATOR)
        && with_fixed_license(model, user).is_some_and(|edited| target.is_reached(&edited))
    {
        advice.push(format!(
            "A Fixed licence would make {login} an administrator."
        ));
    }
    advice
}

fn with_fixed_license(model: &Model, user: &User) -> Option<Model> {
    let edit = Edit::License {
        login: user.login.clone(),
        license: License::Fixed,
    };
    edit::applied(model, &[edit]).ok()
}
