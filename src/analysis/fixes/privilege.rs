//! A fix never makes anyone an administrator or subadministrator, on any form or by any route.

use crate::access::{FormAccess, Population, Subject, SubjectBounds, SubjectSet};
use crate::model::{GroupId, Model};

/// Who has an administrator's access, and where.
#[derive(Clone)]
pub(super) struct Privilege {
    administrators: SubjectBounds,
    /// For each form that has a subadministrator list. No edit adds or removes such a list, so the
    /// positions are the same before and after.
    admins_by_form: Vec<SubjectBounds>,
    /// The subjects who are subadministrators only on requests that name them, with their Group
    /// Lists. Joining any group lets more requests name them.
    named_by_requests: Vec<(usize, Vec<GroupId>)>,
}

impl Privilege {
    pub(super) fn of(population: &Population) -> Self {
        let mut admins_by_form = Vec::new();
        let mut conditional = SubjectSet::Nobody;
        for form in population.model.forms.iter() {
            if !form.subadministrators.is_empty() {
                let admins = FormAccess::any_request(population, form).admins().clone();
                conditional.add(&admins.possibly.clone().without(&admins.always));
                admins_by_form.push(admins);
            }
        }

        let mut named_by_requests = Vec::new();
        for position in conditional.members(population.size()) {
            let groups = population.subjects[position].listed_groups();
            named_by_requests.push((position, groups.to_vec()));
        }
        Self {
            administrators: population.members(GroupId::ADMINISTRATOR),
            admins_by_form,
            named_by_requests,
        }
    }

    /// Whether anybody has more than `before`, which must be about the same subjects.
    pub(super) fn exceeds(&self, before: &Self) -> bool {
        let mut forms = self.admins_by_form.iter().zip(&before.admins_by_form);
        let mut named = self.named_by_requests.iter();
        is_wider(&self.administrators, &before.administrators)
            || forms.any(|(now, before)| is_wider(now, before))
            || named.any(|subject| !before.named_by_requests.contains(subject))
    }
}

fn is_wider(now: &SubjectBounds, before: &SubjectBounds) -> bool {
    now.beyond(before) != SubjectBounds::NOBODY
}

/// Whether any user has more privilege in `edited`. Changing an application's state, for one, can
/// give others a role that is on a subadministrator list.
pub(super) fn is_gained_by_anybody(model: &Model, edited: &Model) -> bool {
    let [before, after] = [model, edited].map(|model| {
        let users = Subject::users(model);
        Privilege::of(&Population::new(model, &users))
    });
    after.exceeds(&before)
}
