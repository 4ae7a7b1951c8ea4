//! Finding the grants that do nothing, do too much, or rest on something that is not there.
//!
//! `rule` has the table of all rules, with each one's name, severity and advice. `finding` has what
//! a rule reports, and `id` what identifies it. `minor` and `summary` give harmless repeats one line.
//! `evidence` says which cells show a finding.
//! `group_uses`, `mentions`, `scratch` and `wording` are helpers.
//! Every other file is named after what it
//! finds.
//!
//! To add a rule, give it an entry in that table, write a `find` function for it, and call that
//! from [`audit_form`] or [`audit_server`]. A test fails until the rule has a case in which it
//! fires.

mod blanks;
mod blocked_set_fields;
mod blocked_submits;
mod capped_grants;
mod dangling_groups;
mod defeated_grants;
mod dormant_administrators;
mod empty_lists;
mod evidence;
mod exposure;
mod finding;
mod forbidden_grants;
mod group_uses;
mod id;
mod maintenance;
mod mentions;
mod minor;
mod missing_row_fields;
mod missing_sources;
#[cfg(test)]
mod noise_tests;
#[cfg(test)]
mod properties;
mod public_access;
mod public_services;
mod rule;
mod scratch;
mod stale_inheritance;
mod summary;
#[cfg(test)]
mod tests;
mod unmapped_roles;
mod unused_groups;
mod wording;

use std::cmp::Reverse;

pub(crate) use evidence::{Evidence, RowEvidence};
pub(crate) use finding::Finding;
use finding::FindingList;
pub(crate) use id::FindingId;
use mentions::MentionIndex;
use rayon::prelude::*;
pub(crate) use rule::{Rule, Severity};
pub(crate) use wording::LONGEST_WHOLE_LIST;

use crate::access::{FormAccess, Population, Subject, SubjectKind};
use crate::model::{Form, Model};
use crate::support::progress::{Cancelled, Progress};

/// Checks `model` against every rule but the `skipped` ones.
///
/// Findings come in the order of the table of rules, and within a rule those that touch the most
/// users come first.
pub(crate) fn audit(
    model: &Model,
    skipped: &[Rule],
    progress: &Progress,
) -> Result<Vec<Finding>, Cancelled> {
    run(model, None, skipped, progress)
}

/// Like [`audit`], but gives only the findings that bear on `form`, and those that belong to no form.
pub(crate) fn audit_one_form(
    model: &Model,
    form: &Form,
    skipped: &[Rule],
    progress: &Progress,
) -> Result<Vec<Finding>, Cancelled> {
    run(model, Some(form), skipped, progress)
}

/// With a `focus`, no other form is audited, and a finding that bears on several forms is filed
/// under that one if it is among them.
fn run(
    model: &Model,
    focus: Option<&Form>,
    skipped: &[Rule],
    progress: &Progress,
) -> Result<Vec<Finding>, Cancelled> {
    let forms: Vec<&Form> = match focus {
        Some(form) => vec![form],
        None => model.forms.iter().collect(),
    };
    progress.start(forms.len() as u64);
    let subjects = Subject::users(model);
    let users = Population::new(model, &subjects);

    let (on_forms, on_server) = rayon::join(
        || audit_forms(&forms, &users, skipped, progress),
        || audit_server(&users, focus, skipped),
    );

    let mut findings: Vec<Finding> = on_forms?.into_iter().flatten().collect();
    findings.extend(on_server);
    findings.retain(|finding| !skipped.contains(&finding.rule));
    if let Some(form) = focus {
        findings.retain(|finding| finding.form.as_ref().is_none_or(|name| *name == form.name));
    }

    let mut findings = summary::fold_minor(findings, &users);
    findings.sort_by_key(|finding| {
        (
            finding.rule,
            finding.minor.is_some(),
            Reverse(finding.users),
            Reverse(finding.fields.len()),
        )
    });
    Ok(findings)
}

/// The findings of each form. If no users are loaded, each form's groups and roles stand in for
/// them.
fn audit_forms(
    forms: &[&Form],
    users: &Population,
    skipped: &[Rule],
    progress: &Progress,
) -> Result<Vec<Vec<Finding>>, Cancelled> {
    let model = users.model;
    forms
        .par_iter()
        .map(|form| {
            progress.advance(1)?;
            if model.users.is_empty() {
                let stand_ins = SubjectKind::Groups.subjects(model, form);
                Ok(audit_form(
                    &Population::new(model, &stand_ins),
                    form,
                    skipped,
                ))
            } else {
                Ok(audit_form(users, form, skipped))
            }
        })
        .collect()
}

/// Runs the rules that are about one form.
fn audit_form(population: &Population, form: &Form, skipped: &[Rule]) -> Vec<Finding> {
    let access = FormAccess::any_request(population, form);
    let can_open = access.can_open();
    let mut findings = FindingList::on_form(population, form);

    capped_grants::find(&access, &mut findings);
    forbidden_grants::find(&access, &mut findings);
    missing_row_fields::find(&access, &mut findings);
    stale_inheritance::find(&access, &mut findings);
    public_access::find(&access, &can_open, &mut findings);
    empty_lists::find(&access, &can_open, &mut findings);
    defeated_grants::find(&access, &can_open, &mut findings);

    // These are about what happens to somebody who has opened the form.
    if !can_open.possibly.is_empty() {
        exposure::find_on_form(&access, skipped, &mut findings);
        blanks::find(&access, &mut findings);
        blocked_submits::find(&access, &can_open, &mut findings);
        blocked_set_fields::find(&access, &mut findings);
    }
    findings.into_vec()
}

/// Runs the rules that are about the server as a whole: its users, groups, roles and applications.
fn audit_server(users: &Population, focus: Option<&Form>, skipped: &[Rule]) -> Vec<Finding> {
    let mentions = MentionIndex::new(users.model, focus);
    let mut findings = FindingList::on_server(users);

    exposure::find_on_server(users, skipped, &mut findings);
    missing_sources::find(users.model, &mut findings);
    dormant_administrators::find(users, &mut findings);
    maintenance::find(users, focus, &mut findings);
    unmapped_roles::find(users, &mentions, &mut findings);
    dangling_groups::find(users, &mentions, &mut findings);

    // Neither a web service nor a group that nothing uses is known to bear on a chosen form.
    if focus.is_none() {
        public_services::find(users, &mut findings);
        unused_groups::find(users, &mut findings);
    }
    findings.into_vec()
}
