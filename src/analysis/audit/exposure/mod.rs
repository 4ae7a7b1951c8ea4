//! The rules about exposure: who gets more than the screen suggests, and who needs no grant at all.
//!
//! `user_conditions` reads what a Run If asks about the user, and `link_changes` whom the links
//! single out. `screen_guards` and `filter_guards` work out what the screen and the server each keep
//! from a user, `filter_effects` for whom one filter surely acts, and `plumbing` which fields are not
//! worth a word. Every other file is named after what it finds.

mod disabled_accounts;
#[cfg(test)]
mod examples;
mod filter_effects;
mod filter_guards;
mod guests;
mod link_changes;
mod open_joins;
mod passwords;
mod plumbing;
mod privileged_accounts;
mod screen_guards;
mod screen_only;
mod trusted_flags;
mod user_conditions;

use link_changes::Restriction;
use user_conditions::UserConditions;

use super::finding::FindingList;
use super::rule::Rule;
use crate::access::{FormAccess, Population};

/// Runs those rules about one form that are not `skipped`.
pub(super) fn find_on_form(access: &FormAccess, skipped: &[Rule], findings: &mut FindingList) {
    let conditions = UserConditions::on(access);

    if !skipped.contains(&Rule::ReadablePassword) {
        passwords::find(access, &conditions, findings);
    }
    if !skipped.contains(&Rule::FilterTrustsClient) {
        trusted_flags::find(access, &conditions, findings);
    }
    if !skipped.contains(&Rule::JoinMoreOpen) {
        open_joins::find(access, findings);
    }

    // Nothing is known about the screen of a record definition, as `not-loaded` says.
    if access.form().record_definition {
        return;
    }
    let mut restrictions = vec![Restriction::Hidden, Restriction::Locked];
    restrictions.retain(|&restriction| !are_all_in(&screen_only::rules(restriction), skipped));
    if !restrictions.is_empty() {
        screen_only::find(access, &conditions, &restrictions, findings);
    }
}

/// Runs those rules about accounts that are not `skipped`.
pub(super) fn find_on_server(users: &Population, skipped: &[Rule], findings: &mut FindingList) {
    if !are_all_in(&privileged_accounts::RULES, skipped) {
        privileged_accounts::find(users, findings);
    }
    if !are_all_in(&disabled_accounts::RULES, skipped) {
        disabled_accounts::find(users, findings);
    }
    if !skipped.contains(&Rule::GuestAccess) {
        guests::find(users, findings);
    }
}

fn are_all_in(rules: &[Rule], skipped: &[Rule]) -> bool {
    rules.iter().all(|rule| skipped.contains(rule))
}
