//! Judging the expectation that only certain groups and roles can view a field, or can change it.

use super::judgement::Judgement;
use super::target::ExpectationTarget;
use crate::access::{FormAccess, ListOwner, Population, Subject, SubjectKind, SubjectSet};
use crate::model::Grant;
use crate::model::lookup::NotFound;
use crate::source::document::Scalar;
use crate::support::text;

/// A failure names this many of the subjects who should not have the field, and counts the rest.
const MAX_NAMED: usize = 6;

/// A failure explains the access of this many of those subjects.
const MAX_EXPLAINED: usize = 3;

/// Fails if anybody who is not surely in one of `groups` may have `can`. An administrator counts
/// like anybody else.
pub(super) fn judge(
    target: &ExpectationTarget,
    groups: &[Scalar],
    can: Grant,
) -> Result<Judgement, NotFound> {
    let model = target.model;
    let mut allowed = Vec::new();
    for name in groups {
        allowed.push(SubjectKind::Groups.find_only(model, target.form, &name.0)?);
    }
    let statement = statement(target, &allowed, can);

    let kind = SubjectKind::usual_for(model);
    let subjects = kind.subjects(model, target.form);
    let population = Population::new(model, &subjects);
    let outsiders = outsiders(target, &population, &allowed, can);
    let count = outsiders.count(subjects.len());
    if count == 0 {
        return Ok(Judgement::met(statement));
    }

    let names = text::some_of(population.labels(&outsiders), count, MAX_NAMED);
    let found = format!("{} can: {names}", text::count(count, &kind.to_string()));
    let mut explanations = Vec::new();
    for position in outsiders.members(subjects.len()).take(MAX_EXPLAINED) {
        explanations.push(target.explain(&subjects[position]));
    }
    Ok(Judgement::failed(statement, found, explanations))
}

/// The subjects who may have `can` on the field, and do not surely hold any of `allowed`.
fn outsiders(
    target: &ExpectationTarget,
    population: &Population,
    allowed: &[Subject],
    can: Grant,
) -> SubjectSet {
    let access = FormAccess::new(population, target.form, &target.scenario);
    let may_have = access.answers(target.field).at_least(can.level()).possibly;

    // A member of a parent group is not a member of the group itself.
    let owner = ListOwner::form(target.form).without_inheritance();
    let insiders = access.holding(allowed.iter().filter_map(Subject::grantee), owner);
    may_have.without(&insiders.always)
}

fn statement(target: &ExpectationTarget, allowed: &[Subject], can: Grant) -> String {
    let verb = match can {
        Grant::View => "view",
        Grant::Change => "change",
    };
    let field = target.describe();
    if allowed.is_empty() {
        return format!("nobody can ever {verb} {field}");
    }

    let groups = text::join(allowed.iter().map(Subject::label), "and");
    format!("nobody outside {groups} can ever {verb} {field}")
}
