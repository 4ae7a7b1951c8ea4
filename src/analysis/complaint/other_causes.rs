//! What can stop a user although the answer is yes. None of it is in the model.

use serde::Serialize;

use crate::access::explain::{Explained, Explanation};
use crate::access::{Perspective, Subject, screen_gap};
use crate::model::{ApplicationLicenseKind, Form, FormType, Level, License, Model, User};

/// A longer list would not be read.
const MOST_LISTED: usize = 4;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct OtherCause {
    pub(crate) cause: String,
    pub(crate) where_to_look: &'static str,
}

/// The likeliest first: what is special about this form or user, and then what holds for all.
pub(crate) fn other_causes(
    model: &Model,
    form: &Form,
    subject: &Subject,
    explanation: &Explanation,
) -> Vec<OtherCause> {
    let may_write = explanation.answer.up_to == Level::Change;
    let is_on_screen = explanation.perspective != Perspective::Api;
    let mut causes = Vec::new();
    let mut add = |cause: &str, where_to_look| {
        causes.push(OtherCause {
            cause: cause.to_owned(),
            where_to_look,
        });
    };

    if may_write && subject.user().is_some_and(|user| needs_a_token(user, form)) {
        add(
            "no floating token is free",
            "the licence review in the AR System Administration Console",
        );
    }
    match form.form_type {
        FormType::Join => add(
            "a member form of the join adds a restriction",
            "the same question on each member",
        ),
        FormType::View | FormType::Vendor => add(
            "the outside source behind the form refuses",
            "the SQL or plug-in log",
        ),
        FormType::Regular | FormType::DisplayOnly => {}
    }
    if form.record_definition {
        add(
            "a view, rule or process of Innovation Studio, which is not read",
            "the application's definitions in Innovation Studio",
        );
    } else if screen_gap(model, [form]).is_some() {
        add(
            "a view, link or filter that is not loaded",
            "an export of the form with its active links, guides and filters",
        );
    } else if !explanation.refusals.is_empty() {
        add(
            "workflow that cannot be decided here",
            "an active link log and a filter log of the user's attempt",
        );
    }
    if is_on_screen && form.views.len() > 1 {
        add(
            "the user gets another view",
            "their Default Form View preference, and then --view",
        );
    }
    add(
        "a cache still holds older permissions",
        "flush the Mid Tier's cache, and have the user log in again",
    );
    if explanation.topic == Explained::Form {
        add(
            "the server does not allow the search",
            "Allow Unqualified Searches in Server Information (error 361)",
        );
    }
    if subject.license() != License::RestrictedRead {
        add(
            "the login is in use on another machine",
            "the list of current users in the Administration Console",
        );
    }
    add(
        "an external directory gives the user other groups",
        "the user log of their login",
    );

    causes.truncate(MOST_LISTED);
    causes
}

fn needs_a_token(user: &User, form: &Form) -> bool {
    let mut held = user.application_licenses.iter().flatten();
    matches!(user.license, License::Floating | License::Bundled)
        || held.any(|held| {
            Some(&held.name) == form.license.as_ref()
                && held.kind == ApplicationLicenseKind::Floating
        })
}
