//! Who ends up with access to a field, and through which entry of its permission list.

use std::cmp::Reverse;

use crate::access::{Answer, Answers, Certainty, FormAccess, Operation, Perspective, SubjectSet};
use crate::model::{Field, Grant, Grantee, GroupId, Level};

/// One entry of the field's permission list.
pub(crate) struct ListedGrant {
    pub(crate) grantee: Grantee,
    /// The group or role as a sentence names it.
    pub(crate) name: String,
    pub(crate) grant: Grant,
    /// What this entry gives each subject, before any other gate.
    pub(crate) delivers: Answers,
}

/// One subject's access to the field.
pub(crate) struct SubjectAccess {
    /// The subject's position in the population.
    pub(crate) subject: usize,
    pub(crate) answer: Answer,
    /// The names of the entries that give this access, or else of what makes them unnecessary.
    pub(crate) through: Vec<String>,
}

/// Everybody's access to one field.
pub(crate) struct FieldAccessList<'w, 'a> {
    access: &'w FormAccess<'a>,
    field: &'a Field,
    pub(crate) entries: Vec<ListedGrant>,
    pub(crate) answers: Answers,
    /// Those who are listed in Administrator, with a licence that may or may not make them one.
    perhaps_administrators: SubjectSet,
}

impl<'w, 'a> FieldAccessList<'w, 'a> {
    pub(crate) fn new(access: &'w FormAccess<'a>, field: &'a Field) -> Self {
        let application = access.form().application.as_ref();
        let mut entries = Vec::new();
        for (grantee, grant) in field.permissions.iter() {
            entries.push(ListedGrant {
                grantee,
                name: access.model().describe(grantee, application),
                grant,
                delivers: access.delivered_by(grantee, grant),
            });
        }

        let administrators = access.population().members(GroupId::ADMINISTRATOR);
        Self {
            perhaps_administrators: administrators.unknown(),
            access,
            field,
            entries,
            answers: access.answers(field),
        }
    }

    /// The subjects who may have any access at all. Those with the most come first.
    pub(crate) fn holders(&self) -> Vec<SubjectAccess> {
        let size = self.access.population().size();
        let subjects = self.answers.view.possibly.members(size);

        let mut holders: Vec<_> = subjects.map(|subject| self.holder(subject)).collect();
        holders.sort_by_key(|holder| Reverse((holder.answer.access, holder.answer.up_to)));
        holders
    }

    /// The subjects whom an entry surely reaches, but whom another gate shuts out.
    pub(crate) fn stopped(&self) -> SubjectSet {
        let mut granted = SubjectSet::Nobody;
        for entry in &self.entries {
            granted.add(&entry.delivers.view.always);
        }
        granted.without(&self.answers.view.possibly)
    }

    /// The subjects who may have more without the containers of this view. An API client gets
    /// that (assumed), and another view may show it.
    pub(crate) fn hidden_by_containers(&self) -> SubjectSet {
        let form = self.access.form();
        let has_other_way = form.stores(self.field) || form.views.len() > 1;
        if !has_other_way || !self.access.is_about(self.field) {
            return SubjectSet::Nobody;
        }
        let without_containers = self.access.answers_ignoring_containers(self.field);
        if self.access.perspective() != Perspective::Screen {
            return without_containers.exceeding(&self.answers);
        }

        // What the screen takes away is not the doing of a container's permissions.
        let permitted = self.access.seen_from(Perspective::Permissions);
        without_containers.exceeding(&permitted.answers(self.field))
    }

    /// The subjects who get less on the screen than their permissions give. An API client has no
    /// screen.
    pub(crate) fn cut_down_on_screen(&self) -> SubjectSet {
        if self.access.perspective() == Perspective::Api {
            return SubjectSet::Nobody;
        }
        self.access.cut_down_on_screen(self.field)
    }

    /// The access of the subject at this position in the population.
    pub(crate) fn holder(&self, subject: usize) -> SubjectAccess {
        let answer = self.answers.of(subject);
        let mut through = match self.exemption(subject) {
            Some(exemption) => vec![exemption.to_owned()],
            None => self.deciding_entries(subject, answer),
        };
        if answer.is_unknown() && self.perhaps_administrators.contains(subject) {
            through.push("perhaps an administrator".to_owned());
        }
        SubjectAccess {
            subject,
            answer,
            through,
        }
    }

    /// The reason why the subject needs no grant, if there is one.
    fn exemption(&self, subject: usize) -> Option<&'static str> {
        if self.access.population().administrators.contains(subject) {
            Some("administrator")
        } else if self.access.admins().always.contains(subject) {
            Some("subadministrator")
        } else if self.access.operation() == Operation::Submit && self.field.any_user_submit {
            Some("Allow Any User to Submit")
        } else {
            None
        }
    }

    /// The entries that give what the subject has on every request, then those that give the rest.
    fn deciding_entries(&self, subject: usize, answer: Answer) -> Vec<String> {
        let mut names = self.entries_giving(subject, answer.access, Certainty::Always);
        if answer.up_to == answer.access {
            return names;
        }

        // If an entry always gives the higher level, it is another gate that depends on the
        // request.
        let mut higher = self.entries_giving(subject, answer.up_to, Certainty::Always);
        if higher.is_empty() {
            higher = self.entries_giving(subject, answer.up_to, Certainty::Unknown);
        }
        for name in higher {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The names of the entries that give the subject `level`, at least as surely as `certainty`.
    fn entries_giving(&self, subject: usize, level: Level, certainty: Certainty) -> Vec<String> {
        if level == Level::None {
            return Vec::new();
        }
        self.entries
            .iter()
            .filter(|entry| entry.delivers.of(subject).reaches(level) >= certainty)
            .map(|entry| entry.name.clone())
            .collect()
    }
}
