//! Findings: grants that do nothing, do too much, or rest on something that is not there.

mod effects;
mod lists;
mod rule;
mod server;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use rayon::prelude::*;
pub(crate) use rule::{Rule, Severity};

use crate::access::{FormAccess, Population, Subject, SubjectKind, SubjectSet};
use crate::model::{Field, FieldId, Form, Model, Name};
use crate::support::progress::{Cancelled, Progress};
use crate::support::text;

/// A message names this many fields or subjects, and counts the rest.
const NAMED: usize = 3;

/// One finding covers every repeat of its rule on one form, or for one group, role or application.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) rule: Rule,
    pub(crate) message: String,
    pub(crate) form: Option<Name>,
    pub(crate) fields: Vec<FieldId>,
    pub(crate) links: Vec<Name>,
    /// How many users it touches; `None` when no users are loaded.
    pub(crate) users: Option<usize>,
    /// Someone whose cell shows the fault.
    pub(crate) example: Option<Subject>,
    /// For a finding that is about a group or role instead of a place on a form.
    pub(crate) grantee: Option<(crate::model::Grantee, Option<Name>)>,
}

/// The gravest come first, and within a rule those that touch the most users.
pub(crate) fn audit(
    model: &Model,
    skipped: &[Rule],
    progress: &Progress,
) -> Result<Vec<Finding>, Cancelled> {
    progress.start(model.forms.len() as u64);
    let users = Subject::users(model);
    let everybody = Population::new(model, &users);
    let on_form = |form: &Form| {
        progress.advance(1)?;
        let stand_ins = model
            .users
            .is_empty()
            .then(|| SubjectKind::Groups.subjects(model, form));
        let stand_ins = stand_ins
            .as_ref()
            .map(|subjects| Population::new(model, subjects));
        let access = FormAccess::any_request(stand_ins.as_ref().unwrap_or(&everybody), form);
        let mut findings = Findings {
            population: access.population(),
            form: Some(form),
            found: Vec::new(),
        };
        lists::check(&access, &mut findings);
        effects::check(&access, &mut findings);
        Ok(findings.found)
    };
    let (by_form, general) = rayon::join(
        || {
            model
                .forms
                .shared()
                .par_iter()
                .map(|form| on_form(form))
                .collect::<Result<Vec<_>, Cancelled>>()
        },
        || server::check(&everybody),
    );
    let mut findings: Vec<_> = by_form?
        .into_iter()
        .flatten()
        .chain(general)
        .filter(|it| !skipped.contains(&it.rule))
        .collect();
    findings.sort_by_key(|finding| {
        (
            Reverse(finding.rule.severity()),
            finding.rule,
            Reverse((finding.users, finding.fields.len())),
        )
    });
    Ok(findings)
}

struct Findings<'a> {
    population: &'a Population<'a>,
    form: Option<&'a Form>,
    found: Vec<Finding>,
}

impl Findings<'_> {
    fn add(
        &mut self,
        rule: Rule,
        fields: &[&Field],
        touched: &SubjectSet,
        message: String,
    ) -> &mut Finding {
        let population = self.population;
        self.found.push(Finding {
            rule,
            message,
            form: self.form.map(|form| form.name.clone()),
            fields: fields.iter().map(|field| field.id).collect(),
            links: Vec::new(),
            users: (!population.model.users.is_empty()).then(|| touched.count(population.size())),
            example: touched
                .members(population.size())
                .next()
                .map(|at| population.subjects[at].clone()),
            grantee: None,
        });
        self.found.last_mut().expect("one was just added")
    }

    /// `rick and maria`, and the verb that agrees with them.
    fn who(&self, crowd: &SubjectSet, one: &str, many: &str) -> String {
        let count = crowd.count(self.population.size());
        let names = text::some_of(self.population.labels(crowd), count, NAMED);
        format!("{names} {}", text::agree(count, one, many))
            .trim_end()
            .to_owned()
    }
}

/// `Salary`, or `12 fields (Salary, Grade, Bonus and 9 more)`.
fn named(fields: &[&Field], noun: &str) -> String {
    let names = text::some_of(fields.iter().map(|field| &field.name), fields.len(), NAMED);
    if fields.len() > NAMED + 1 {
        format!("{} ({names})", text::count(fields.len(), noun))
    } else {
        names
    }
}
