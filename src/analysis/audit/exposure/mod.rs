//! The rules about exposure: who gets more than the screen suggests, and who needs no grant at all.

mod disabled_accounts;
#[cfg(test)]
mod examples;
mod guests;
mod open_joins;
mod plumbing;
mod privileged_accounts;
mod trusted_flags;
mod user_conditions;

use user_conditions::UserConditions;

use super::finding::FindingList;
use super::rule::Rule;
use crate::access::{FormAccess, Population};

/// Runs those rules about one form that are not `skipped`.
pub(super) fn find_on_form(access: &FormAccess, skipped: &[Rule], findings: &mut FindingList) {
    let conditions = UserConditions::on(access);

    if !skipped.contains(&Rule::FilterTrustsClient) {
        trusted_flags::find(access, &conditions, findings);
    }
    if !skipped.contains(&Rule::JoinMoreOpen) {
        open_joins::find(access, findings);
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
