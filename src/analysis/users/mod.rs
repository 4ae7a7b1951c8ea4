//! A row for each user, over all forms: the list that a review signs off.
//!
//! `row` has what is known of one user. `holdings` finds everybody's groups and roles, and `list`
//! puts the rows together. `changes` adds what differs from earlier sources, and `flags` the
//! findings and failed expectations.

mod changes;
mod flags;
mod holdings;
mod list;
mod row;
#[cfg(test)]
mod tests;

pub(crate) use list::{Compared, UserList};
pub(crate) use row::{AccountStatus, UserChange, UserFlag, UserRow};

use super::audit::Finding;
use super::expect::Verdict;
use crate::model::Model;
use crate::support::progress::{Cancelled, Progress};

/// Lists the users of `model`, flagged by its `findings` and `verdicts`, and with what has changed
/// since the `earlier` model if there is one.
pub(crate) fn list(
    model: &Model,
    earlier: Option<&Model>,
    findings: &[Finding],
    verdicts: &[Verdict],
    progress: &Progress,
) -> Result<UserList, Cancelled> {
    let mut list = UserList::new(model, progress)?;
    flags::add_failures(&mut list, verdicts);
    flags::add_findings(&mut list, findings);
    // Against a model without users, everybody would seem to have joined.
    if let Some(earlier) = earlier.filter(|earlier| !earlier.users.is_empty()) {
        changes::add(&mut list, earlier, model, progress)?;
    }
    Ok(list)
}
