//! Narrowing a comparison to the forms and users whose answers can have changed.

use super::{Batch, Comparison, Fields, FormPair};
use crate::access::{Population, Subject, SubjectKind, SubjectSet};
use crate::model::{Form, GroupId, Keyed, Model, Name};
use crate::support::Set;
use crate::support::progress::Progress;

fn keys<'a, T: Keyed>(differences: Vec<(Option<&'a T>, Option<&'a T>)>) -> Set<&'a T::Key> {
    differences
        .into_iter()
        .filter_map(|(old, new)| old.or(new))
        .map(Keyed::key)
        .collect()
}

impl<'a> Comparison<'a> {
    pub(super) fn batches(self, progress: &Progress) -> Box<dyn Iterator<Item = Batch<'a>> + 'a> {
        let (changed, mut unchanged) = self.forms();
        let groups = self.changed_groups();
        if self.by == SubjectKind::Groups {
            let forms = if groups.is_empty() {
                changed
            } else {
                self.all_forms().collect()
            };
            progress.start(forms.len() as u64);
            return Box::new(forms.into_iter().map(move |pair| self.stand_ins(pair)));
        }
        let affected = self.affected_users(&groups);
        let downstream = changed.iter().filter(|pair| pair.fields == Fields::Columns);
        unchanged.extend(downstream.map(|&pair| FormPair {
            fields: Fields::AllButColumns,
            ..pair
        }));
        if affected.is_empty() {
            unchanged.clear();
        }
        progress.start((changed.len() + unchanged.len()) as u64);
        let everybody = if changed.is_empty() {
            Vec::new()
        } else {
            self.all_users()
        };
        let batches = [
            self.batch(changed, &everybody),
            self.batch(unchanged, &affected),
        ];
        Box::new(batches.into_iter().filter(|batch| !batch.forms.is_empty()))
    }

    fn batch(self, forms: Vec<FormPair<'a>>, subjects: &[Subject]) -> Batch<'a> {
        let side = |model| {
            subjects
                .iter()
                .map(|subject| subject.as_in(model))
                .collect()
        };
        Batch {
            forms,
            old: side(self.old),
            new: side(self.new),
        }
    }

    fn all_forms(self) -> impl Iterator<Item = FormPair<'a>> {
        let removed = self
            .old
            .forms
            .iter()
            .filter(move |form| self.new.forms.get(&form.name).is_none());
        let names = self.new.forms.iter().chain(removed).map(|form| &form.name);
        names
            .filter(move |name| self.only.is_none_or(|only| only == *name))
            .map(move |name| FormPair {
                name,
                old: self.old.forms.get(name),
                new: self.new.forms.get(name),
                fields: Fields::All,
            })
    }

    /// The forms on which anybody's answers may have changed, and the rest.
    fn forms(self) -> (Vec<FormPair<'a>>, Vec<FormPair<'a>>) {
        let everywhere = self.old.settings.is_locked() != self.new.settings.is_locked();
        let applications = keys(self.old.applications.differences(&self.new.applications));
        let mut names: Set<&Name> = keys(self.old.forms.differences(&self.new.forms));
        let is_owned = |form: &&Form| {
            form.application
                .as_ref()
                .is_some_and(|name| applications.contains(name))
        };
        names.extend(
            self.new
                .forms
                .iter()
                .filter(is_owned)
                .map(|form| &form.name),
        );

        let (mut changed, mut unchanged) = (Vec::new(), Vec::new());
        for pair in self.all_forms() {
            let draws_on_changed = || {
                pair.new
                    .into_iter()
                    .flat_map(Form::source_forms)
                    .any(|name| names.contains(name))
            };
            if everywhere || names.contains(pair.name) {
                changed.push(pair);
            } else if !names.is_empty() && draws_on_changed() {
                changed.push(FormPair {
                    fields: Fields::Columns,
                    ..pair
                });
            } else {
                unchanged.push(pair);
            }
        }
        (changed, unchanged)
    }

    /// A change to a group can reach its own members and those of its ancestors on either side.
    fn changed_groups(self) -> Set<GroupId> {
        let changed = keys(
            self.old
                .groups
                .declared()
                .differences(self.new.groups.declared()),
        );
        let lineage = |&id: &GroupId| {
            self.old
                .groups
                .ancestors(id)
                .chain(self.new.groups.ancestors(id))
                .chain([id])
        };
        changed.into_iter().flat_map(lineage).collect()
    }

    pub(super) fn all_users(self) -> Vec<Subject> {
        let mut users = Subject::users(self.new);
        let is_gone = |user: &Subject| matches!(user.as_in(self.new), Subject::Absent(_));
        users.extend(Subject::users(self.old).into_iter().filter(is_gone));
        users
    }

    fn affected_users(self, groups: &Set<GroupId>) -> Vec<Subject> {
        let records = self.old.users.differences(&self.new.users);
        let guests_changed = self.old.settings.allow_guests != self.new.settings.allow_guests;
        if groups.is_empty() {
            let logins = records
                .into_iter()
                .filter_map(|(old, new)| new.or(old))
                .map(|user| user.login.clone());
            return logins
                .map(Subject::Absent)
                .chain(guests_changed.then_some(Subject::Guest))
                .collect();
        }
        let users = self.all_users();
        if groups.iter().any(|group| group.is_row_level()) {
            return users;
        }
        let members = |model: &Model| {
            let side: Vec<_> = users.iter().map(|user| user.as_in(model)).collect();
            let population = Population::new(model, &side);
            groups.iter().fold(SubjectSet::Nobody, |all, &group| {
                all.or(&population.members(group).possibly)
            })
        };
        let (old, new) = rayon::join(|| members(self.old), || members(self.new));
        let (members, logins) = (old.or(&new), keys(records));
        let is_affected = |(at, user): &(usize, &Subject)| {
            members.contains(*at)
                || user
                    .user()
                    .map_or(guests_changed, |user| logins.contains(&user.login))
        };
        users
            .iter()
            .enumerate()
            .filter(is_affected)
            .map(|(_, user)| user.clone())
            .collect()
    }

    /// Whichever side has a group or role, both get a stand-in for it.
    pub(super) fn stand_ins(self, pair: FormPair<'a>) -> Batch<'a> {
        let sides = [(self.new, pair.new), (self.old, pair.old)].into_iter();
        let mut seen = Set::default();
        let mut subjects: Vec<_> = sides
            .filter_map(|(model, form)| Some(self.by.subjects(model, form?)))
            .flatten()
            .collect();
        subjects.retain(|subject| seen.insert(subject.grantee()));
        Batch {
            forms: vec![pair],
            old: subjects.clone(),
            new: subjects,
        }
    }
}
