//! A finding, and the lists in which the rules collect what they find.

use super::id::{FindingId, FindingObject};
use super::minor::{MinorCause, MinorPart};
use super::rule::Rule;
use super::wording::MAX_NAMED;
use crate::access::{Population, Subject, SubjectSet};
use crate::model::{Field, FieldId, Form, Grantee, Name};
use crate::support::text;

/// Something that the audit reports.
///
/// One finding covers every repeat of its rule on one form, or for one group, role or application.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) id: FindingId,
    pub(crate) rule: Rule,
    pub(crate) message: String,
    pub(crate) form: Option<Name>,
    pub(crate) fields: Vec<FieldId>,
    pub(crate) links: Vec<Name>,
    /// Whatever else the message counts without naming it all, each in a few words: other forms,
    /// the places that name a role, requests, groups.
    pub(crate) places: Vec<String>,
    /// How many users it touches. This is `None` when no users are loaded.
    pub(crate) users: Option<usize>,
    /// The subjects whom it touches. If users are loaded, these are positions in `Subject::users`.
    /// If not, they are positions among the groups and roles that stand in for users on `form`.
    pub(crate) subjects: SubjectSet,
    /// The users whom the message names, with those that it only counts as "and 3 more". These are
    /// positions in `Subject::users`.
    pub(crate) named: SubjectSet,
    /// The first of `subjects`. `Evidence` says on which of the fields the fault shows for whom.
    pub(crate) example: Option<Subject>,
    /// For a finding that is about a group or role instead of a place on a form, that group or
    /// role, and for a role its application.
    pub(crate) grantee: Option<(Grantee, Option<Name>)>,
    /// Set if the finding shares one line with the others that have the same harmless cause.
    pub(super) minor: Option<MinorPart>,
}

impl Finding {
    /// Makes the finding a part of the one line for `cause`, which will call it `label`.
    pub(super) fn mark_minor(&mut self, cause: MinorCause, label: &str) {
        let label = label.to_owned();
        self.minor = Some(MinorPart { cause, label });
    }

    /// Notes that the message names the subjects whom the finding touches.
    pub(super) fn name_subjects(&mut self) -> &mut Self {
        if self.users.is_some() {
            self.named = self.subjects.clone();
        }
        self
    }
}

/// The fields on which a rule applies to somebody, and the subjects to whom it does on any of them.
#[derive(Default)]
pub(super) struct AffectedFields<'a> {
    pub(super) fields: Vec<&'a Field>,
    pub(super) subjects: SubjectSet,
}

impl<'a> AffectedFields<'a> {
    /// Notes that the rule applies to `subjects` on `field`. Without any subject, does nothing.
    pub(super) fn add(&mut self, field: &'a Field, subjects: &SubjectSet) {
        if subjects.is_empty() {
            return;
        }
        if !self.fields.iter().any(|known| known.id == field.id) {
            self.fields.push(field);
        }
        self.subjects.add(subjects);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }
}

/// The findings on one form, or on the server as a whole.
pub(super) struct FindingList<'a> {
    /// The population that the sets of subjects refer to.
    population: &'a Population<'a>,
    form: Option<&'a Form>,
    findings: Vec<Finding>,
}

impl<'a> FindingList<'a> {
    pub(super) fn on_server(population: &'a Population<'a>) -> Self {
        Self {
            population,
            form: None,
            findings: Vec::new(),
        }
    }

    pub(super) fn on_form(population: &'a Population<'a>, form: &'a Form) -> Self {
        Self {
            form: Some(form),
            ..Self::on_server(population)
        }
    }

    pub(super) fn into_vec(self) -> Vec<Finding> {
        self.findings
    }

    /// Adds a finding that touches `subjects`, and returns it for the caller to fill in more.
    pub(super) fn add(
        &mut self,
        rule: Rule,
        object: FindingObject,
        subjects: &SubjectSet,
        message: String,
    ) -> &mut Finding {
        let population = self.population;
        let users = if population.model.users.is_empty() {
            None
        } else {
            Some(subjects.count(population.size()))
        };
        let first = subjects.members(population.size()).next();

        self.findings.push_mut(Finding {
            id: FindingId::new(rule, object),
            rule,
            message,
            form: self.form.map(|form| form.name.clone()),
            fields: Vec::new(),
            links: Vec::new(),
            places: Vec::new(),
            users,
            named: SubjectSet::Nobody,
            subjects: subjects.clone(),
            example: first.map(|position| population.subjects[position].clone()),
            grantee: None,
            minor: None,
        })
    }

    /// Like [`Self::add`], for a finding that is about some fields of the form.
    pub(super) fn add_on_fields(
        &mut self,
        rule: Rule,
        object: FindingObject,
        affected: &AffectedFields,
        message: String,
    ) -> &mut Finding {
        let finding = self.add(rule, object, &affected.subjects, message);
        finding.fields = affected.fields.iter().map(|field| field.id).collect();
        finding
    }

    /// Names subjects for a message: `rick and maria`.
    pub(super) fn names(&self, subjects: &SubjectSet) -> String {
        self.list_labels(subjects).trim_end().to_owned()
    }

    /// Names subjects along with the verb that agrees with them: `rick and maria are`.
    pub(super) fn names_and_verb(
        &self,
        subjects: &SubjectSet,
        singular: &str,
        plural: &str,
    ) -> String {
        let count = subjects.count(self.population.size());
        let verb = text::agree(count, singular, plural);
        format!("{} {verb}", self.list_labels(subjects))
    }

    fn list_labels(&self, subjects: &SubjectSet) -> String {
        let count = subjects.count(self.population.size());
        text::some_of(self.population.labels(subjects), count, MAX_NAMED)
    }
}
