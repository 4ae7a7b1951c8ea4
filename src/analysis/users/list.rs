//! Putting the rows together.

use super::holdings;
use super::row::{AccountStatus, UserRow};
use crate::access::explain::Assumption;
use crate::access::{ObjectDoubt, Population, Subject};
use crate::analysis::extent::Extents;
use crate::analysis::privilege::{Privilege, Privileges, administered_forms};
use crate::model::{GapTopic, Model};
use crate::support::progress::{Cancelled, Progress};

/// The users of a model.
pub(crate) struct UserList {
    /// These begin with [`Subject::users`], in that order. Any leavers follow.
    pub(crate) rows: Vec<UserRow>,
    /// The number of loaded forms. Without any, the rows' extents say nothing.
    pub(crate) forms: usize,
    pub(crate) stored_fields: usize,
    /// What the sources lack, and what is in doubt.
    pub(crate) gaps: Vec<Assumption>,
    /// Whether some account may be disabled although no source says so.
    pub(crate) lacks_status: bool,
    /// This is `None` if there were no earlier sources.
    pub(crate) compared: Option<Compared>,
}

/// How much could be compared.
pub(crate) enum Compared {
    /// One side has no form, so nothing is known of gains and losses.
    AccountsAlone,
    Access {
        /// What can hide a gain from the rows, as clauses.
        doubts: Vec<String>,
    },
}

impl UserList {
    /// The rows have no flags and no changes yet.
    pub(super) fn new(model: &Model, progress: &Progress) -> Result<Self, Cancelled> {
        let subjects = Subject::users(model);
        let population = Population::new(model, &subjects);

        let extents = Extents::of_all_forms(&population, progress)?;
        let privileges = Privileges::new(&population);
        let subadministrators = privileges.holders(Privilege::Subadministrator).clone();
        let subadministrators = subadministrators.without(&population.administrators);
        let mut administered = administered_forms(&population, &subadministrators);
        let mut groups = holdings::groups(&population);
        let mut roles = holdings::roles(&population);

        let mut rows = Vec::with_capacity(subjects.len());
        for (position, subject) in subjects.iter().enumerate() {
            rows.push(UserRow {
                subject: subject.clone(),
                name: subject.user().and_then(|user| user.name.clone()),
                status: status_of(subject),
                license: Some(subject.license()),
                privileges: privileges.of(position),
                administered_forms: administered.remove(&position).unwrap_or_default(),
                groups: std::mem::take(&mut groups[position]),
                roles: std::mem::take(&mut roles[position]),
                extent: extents.of(position),
                flags: Vec::new(),
                changes: Vec::new(),
                extent_before: None,
            });
        }

        let mut gaps = Assumption::gaps_in(model);
        gaps.extend(ObjectDoubt::briefly(&ObjectDoubt::in_model(model)));

        Ok(Self {
            rows,
            forms: model.forms.len(),
            stored_fields: extents.stored_fields,
            gaps,
            lacks_status: model.gaps.iter().any(|gap| gap.topic == GapTopic::Status),
            compared: None,
        })
    }

    /// The logins of the rows that pass `test`.
    pub(crate) fn logins_where(&self, test: impl Fn(&UserRow) -> bool) -> Vec<&str> {
        let rows = self.rows.iter().filter(|row| test(row));
        rows.map(UserRow::login).collect()
    }
}

fn status_of(subject: &Subject) -> AccountStatus {
    if subject.is_enabled() {
        AccountStatus::Current
    } else {
        AccountStatus::Disabled
    }
}
