//! Who ends up with access to a field or to a form's requests, and through which grant.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::form_requests::{self, stored_fields};
use crate::access::{
    Answer, Answers, Certainty, FormAccess, ListOwner, Operation, Perspective, SubjectBounds,
    SubjectSet,
};
use crate::model::{Field, FieldId, Grant, Grantee, GroupId, Level};

/// One entry of the field's permission list.
pub(crate) struct ListedGrant {
    /// The group or role as a sentence names it.
    pub(crate) name: String,
    /// What this entry gives each subject, before any other gate.
    pub(crate) delivers: Answers,
}

impl ListedGrant {
    fn new(access: &FormAccess, grantee: Grantee, delivers: Answers) -> Self {
        let application = access.form().application.as_ref();
        Self {
            name: access.model().describe(grantee, application),
            delivers,
        }
    }
}

/// One subject's access to the field.
pub(crate) struct SubjectAccess {
    /// The subject's position in the population.
    pub(crate) subject: usize,
    pub(crate) answer: Answer,
    /// The names of the entries that give this access, or else of what makes them unnecessary.
    pub(crate) through: Vec<String>,
}

/// Everybody's access to one field, or to the fields of a form's requests taken together.
pub(crate) struct FieldAccessList<'w, 'a> {
    access: &'w FormAccess<'a>,
    /// This is `None` for the requests.
    field: Option<&'a Field>,
    pub(crate) entries: Vec<ListedGrant>,
    pub(crate) answers: Answers,
    /// Those who are listed in Administrator, with a licence that may or may not make them one.
    perhaps_administrators: SubjectSet,
}

impl<'w, 'a> FieldAccessList<'w, 'a> {
    pub(crate) fn new(access: &'w FormAccess<'a>, field: &'a Field) -> Self {
        let mut entries = Vec::new();
        for (grantee, grant) in field.permissions.iter() {
            let delivers = access.delivered_by(grantee, grant);
            entries.push(ListedGrant::new(access, grantee, delivers));
        }
        Self::with_entries(access, Some(field), entries, access.answers(field))
    }

    /// View is to see requests, and Change is to change some field of them or to submit one.
    pub(crate) fn of_requests(access: &'w FormAccess<'a>) -> Self {
        let entries = match access.operation() {
            Operation::Existing => {
                let mut entries = grants_to_see(access);
                entries.extend(grants_to_change(access));
                entries
            }
            Operation::Submit => grants_to_open(access, Grant::Change),
        };
        let answers = form_requests::answers(access, access.form());
        Self::with_entries(access, None, entries, answers)
    }

    fn with_entries(
        access: &'w FormAccess<'a>,
        field: Option<&'a Field>,
        entries: Vec<ListedGrant>,
        answers: Answers,
    ) -> Self {
        let administrators = access.population().members(GroupId::ADMINISTRATOR);
        Self {
            perhaps_administrators: administrators.unknown(),
            access,
            field,
            entries,
            answers,
        }
    }

    pub(crate) fn field(&self) -> Option<&'a Field> {
        self.field
    }

    fn requests_seen_from(&self, perspective: Perspective) -> Answers {
        form_requests::answers(&self.access.seen_from(perspective), self.access.form())
    }

    /// The subjects who may have any access at all. Those with the most come first.
    pub(crate) fn holders(&self) -> Vec<SubjectAccess> {
        let size = self.access.population().size();
        let subjects = self.answers.view.possibly.members(size);

        let mut holders: Vec<_> = subjects.map(|subject| self.holder(subject)).collect();
        holders.sort_by_key(|holder| Reverse((holder.answer.access, holder.answer.up_to)));
        holders
    }

    /// The subjects whom an entry surely reaches, but whom another gate shuts out. For requests,
    /// they are those who open the form in vain.
    pub(crate) fn stopped(&self) -> SubjectSet {
        if self.field.is_none() {
            return self
                .access
                .can_open()
                .always
                .without(&self.answers.view.possibly);
        }

        let mut granted = SubjectSet::Nobody;
        for entry in &self.entries {
            granted.add(&entry.delivers.view.always);
        }
        granted.without(&self.answers.view.possibly)
    }

    /// The subjects who may have more without the containers of this view. An API client gets
    /// that (assumed), and another view may show it.
    pub(crate) fn hidden_by_containers(&self) -> SubjectSet {
        let Some(field) = self.field else {
            if self.access.perspective() == Perspective::Api {
                return SubjectSet::Nobody;
            }
            let permitted = self.requests_seen_from(Perspective::Permissions);
            return self
                .requests_seen_from(Perspective::Api)
                .exceeding(&permitted);
        };

        let form = self.access.form();
        let has_other_way = form.stores(field) || form.views.len() > 1;
        if !has_other_way || !self.access.is_about(field) {
            return SubjectSet::Nobody;
        }
        let without_containers = self.access.answers_ignoring_containers(field);
        if self.access.perspective() != Perspective::Screen {
            return without_containers.exceeding(&self.answers);
        }

        // What the screen takes away is not the doing of a container's permissions.
        let permitted = self.access.seen_from(Perspective::Permissions);
        without_containers.exceeding(&permitted.answers(field))
    }

    /// The subjects who get less on the screen than their permissions give. An API client has no
    /// screen, and that of a record definition is unknown.
    pub(crate) fn cut_down_on_screen(&self) -> SubjectSet {
        if self.access.perspective() == Perspective::Api || self.access.form().record_definition {
            return SubjectSet::Nobody;
        }
        match self.field {
            Some(field) => self.access.cut_down_on_screen(field),
            None => {
                let permitted = self.requests_seen_from(Perspective::Permissions);
                permitted.exceeding(&self.requests_seen_from(Perspective::Screen))
            }
        }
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
        } else if self.access.operation() == Operation::Submit
            && self.field.is_some_and(|field| field.any_user_submit)
        {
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

        // For requests, one group can have an entry to see them and another to change them.
        let mut names = Vec::new();
        for entry in &self.entries {
            let gives = entry.delivers.of(subject).reaches(level) >= certainty;
            if gives && !names.contains(&entry.name) {
                names.push(entry.name.clone());
            }
        }
        names
    }
}

/// The entries of the form's own list, each as if it gave `grant`.
fn grants_to_open(access: &FormAccess, grant: Grant) -> Vec<ListedGrant> {
    let form = access.form();
    let mut entries = Vec::new();
    for grantee in form.permissions.grantees() {
        let holders = access.holding([grantee], ListOwner::form(form));
        let delivers = Answers::granted(grant.level(), &holders);
        entries.push(ListedGrant::new(access, grantee, delivers));
    }
    entries
}

/// The entries of Request ID, or those of the form if that field is not loaded.
fn grants_to_see(access: &FormAccess) -> Vec<ListedGrant> {
    let Some(request_id) = access.form().field(FieldId::REQUEST_ID) else {
        return grants_to_open(access, Grant::View);
    };

    let mut entries = Vec::new();
    for (grantee, grant) in request_id.permissions.iter() {
        let viewers = access.delivered_by(grantee, grant).view;
        let delivers = Answers::granted(Level::View, &viewers);
        entries.push(ListedGrant::new(access, grantee, delivers));
    }
    entries
}

/// An entry for each group or role that some field lets change it, with those for whom that works.
fn grants_to_change(access: &FormAccess) -> Vec<ListedGrant> {
    let mut changers: IndexMap<Grantee, SubjectBounds> = IndexMap::new();
    for field in stored_fields(access.form()) {
        let can_change = access.answers(field).change;
        for (grantee, grant) in field.permissions.iter() {
            let through_it = access.delivered_by(grantee, grant).change.and(&can_change);
            let so_far = changers.entry(grantee).or_default();
            *so_far = through_it.or(so_far);
        }
    }

    let mut entries = Vec::new();
    for (grantee, subjects) in changers {
        let delivers = Answers::open_to(&subjects);
        entries.push(ListedGrant::new(access, grantee, delivers));
    }
    entries
}
