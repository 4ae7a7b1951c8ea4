//! Who ends up with a field, and through which entry of its list.

use crate::access::{Answer, Answers, Certainty, FormAccess, SubjectSet};
use crate::model::{Field, Grant, Grantee, Level};

pub(crate) struct Entry {
    pub(crate) grantee: Grantee,
    pub(crate) name: String,
    pub(crate) grant: Grant,
    /// What the entry gives, before any other gate.
    pub(crate) delivers: Answers,
}

pub(crate) struct Holder {
    /// The position in the population.
    pub(crate) subject: usize,
    pub(crate) answer: Answer,
    pub(crate) through: Vec<String>,
}

pub(crate) struct Who<'w, 'a> {
    access: &'w FormAccess<'a>,
    field: &'a Field,
    pub(crate) entries: Vec<Entry>,
    pub(crate) answers: Answers,
}

impl<'w, 'a> Who<'w, 'a> {
    pub(crate) fn new(access: &'w FormAccess<'a>, field: &'a Field) -> Self {
        let entry = |(grantee, grant)| Entry {
            grantee,
            name: access
                .model()
                .describe(grantee, access.form().application.as_ref()),
            grant,
            delivers: access.delivered_by(grantee, grant),
        };
        Self {
            access,
            field,
            entries: field.permissions.iter().map(entry).collect(),
            answers: access.answers(field),
        }
    }

    /// Those who may have anything at all, with the most first.
    pub(crate) fn holders(&self) -> Vec<Holder> {
        let subjects = self
            .answers
            .view
            .possibly
            .members(self.access.population().size());
        let mut holders: Vec<_> = subjects.map(|subject| self.holder(subject)).collect();
        holders
            .sort_by_key(|holder| std::cmp::Reverse((holder.answer.access, holder.answer.up_to)));
        holders
    }

    /// Those whom an entry surely reaches but another gate shuts out.
    pub(crate) fn stopped(&self) -> SubjectSet {
        let granted = self.entries.iter().fold(SubjectSet::Nobody, |all, entry| {
            all.or(&entry.delivers.view.always)
        });
        granted.without(&self.answers.view.possibly)
    }

    pub(crate) fn holder(&self, subject: usize) -> Holder {
        let answer = self.answers.of(subject);
        let giving = |level: Level, certainty: Certainty| {
            let entries = self
                .entries
                .iter()
                .filter(move |entry| entry.delivers.of(subject).reaches(level) >= certainty);
            entries
                .filter(move |_| level > Level::None)
                .map(|entry| entry.name.clone())
        };
        let mut through: Vec<String> = giving(answer.access, Certainty::Always).collect();
        if answer.up_to > answer.access {
            let mut more: Vec<_> = giving(answer.up_to, Certainty::Always).collect();
            if more.is_empty() {
                more.extend(giving(answer.up_to, Certainty::Unknown));
            }
            more.into_iter()
                .for_each(|name| crate::support::text::push_new(&mut through, name));
        }
        if self.access.population().administrators.contains(subject) {
            through = vec!["administrator".to_owned()];
        } else if self.access.admins().always.contains(subject) {
            through = vec!["subadministrator".to_owned()];
        } else if self.access.operation() == crate::access::Operation::Submit
            && self.field.any_user_submit
        {
            through = vec!["Allow Any User to Submit".to_owned()];
        }
        Holder {
            subject,
            answer,
            through,
        }
    }
}
