//! Judging the expectation that only certain groups and roles can view something, or can change it.

use super::excess::Allowance;
use super::judgement::{Breach, FormQuestion, Judgement};
use super::named_group::NamedGroup;
use super::selection::TargetSelection;
use super::target::ExpectationTarget;
use super::verdict::{ExpectedBound, Verdict};
use crate::access::{
    FormAccess, ListOwner, Operation, Perspective, Population, Subject, SubjectBounds, SubjectKind,
    SubjectSet,
};
use crate::analysis::revoke::without_fields;
use crate::model::lookup::NotFound;
use crate::model::{FieldId, Grant, Grantee, Level, Model};
use crate::source::document::Scalar;
use crate::support::text;
use crate::support::word::Word;

/// A failure names this many of the subjects who should not have the field, and counts the rest.
const MAX_NAMED: usize = 6;

/// A failure explains the access of this many of those subjects, and offers fixes for them.
const MAX_EXPLAINED: usize = 3;

/// Fails if anybody who is not surely in one of `groups` may have `can`. An administrator counts
/// like anybody else.
pub(super) fn judge(
    model: &Model,
    mut selection: TargetSelection,
    groups: &[Scalar],
    can: Grant,
) -> Result<Verdict, NotFound> {
    let mut allowed = Vec::new();
    for name in groups {
        let group = NamedGroup::find(&selection.targets, &name.0)?;
        selection
            .notes
            .extend(note_missing_role(&selection.targets, &group));
        allowed.push(group);
    }

    let kind = SubjectKind::usual_for(model);
    let statement = statement(&selection, kind, &allowed, can);
    let mut judgement = Judgement::new(&selection, statement, ExpectedBound::Ceiling);

    let users = Subject::users(model);
    let all_users = Population::new(model, &users);
    let mut has_outsiders = false;
    for target in &selection.targets {
        let stand_ins = allowed.iter().filter_map(|group| group.on(target.form));
        let grantees: Vec<Grantee> = stand_ins.filter_map(Subject::grantee).collect();
        has_outsiders |= match kind {
            SubjectKind::Users => add_form(&mut judgement, target, &all_users, grantees, can),
            SubjectKind::Groups => {
                let subjects = kind.subjects(model, target.form);
                let population = Population::new(model, &subjects);
                add_form(&mut judgement, target, &population, grantees, can)
            }
        };
    }
    if !has_outsiders {
        judgement.note("This cannot fail here, since nobody is outside of what \"only\" lists.");
    }
    Ok(judgement.finish(model, kind))
}

fn note_missing_role<'a>(
    targets: &[ExpectationTarget<'a>],
    group: &NamedGroup<'a>,
) -> Option<String> {
    let lacking = targets
        .iter()
        .filter(|target| group.on(target.form).is_none());
    let count = lacking.count();
    if count == 0 {
        return None;
    }
    Some(format!(
        "There is no {} on {} of the forms, so it excuses nobody there.",
        group.label(),
        text::number(count)
    ))
}

/// Returns whether anybody may be outside of `allowed` on this form.
fn add_form(
    judgement: &mut Judgement,
    target: &ExpectationTarget,
    population: &Population,
    allowed: Vec<Grantee>,
    can: Grant,
) -> bool {
    let allowance = Allowance {
        at_least: Level::None,
        at_most: level_below(can),
        exempt_fields: exempt_fields(target, &allowed),
    };
    let form = without_fields(target.form, &allowance.exempt_fields);

    // A member of a parent group is not a member of the group itself.
    let owner = ListOwner::form(&form).without_inheritance();
    let insiders = FormAccess::new(population, &form, &target.scenario).holding(allowed, owner);

    let question = FormQuestion {
        target,
        population,
        allowance: &allowance,
    };
    judgement.add(&question, |answers, client| {
        let holders = answers.at_least(can.level());
        find_breach(population, can, holders, &insiders, client.perspective())
    });
    insiders.always.count(population.size()) < population.size()
}

fn level_below(grant: Grant) -> Level {
    match grant {
        Grant::View => Level::None,
        Grant::Change => Level::View,
    }
}

/// The fields that drive the row-level groups among `allowed`.
///
/// Whoever such a field names is an insider on that request. What is left without the field is what
/// a user has on the other requests. A chosen request settles who is named, so none is exempt then.
fn exempt_fields(target: &ExpectationTarget, allowed: &[Grantee]) -> Vec<FieldId> {
    if target.scenario.request.is_some() && target.scenario.operation == Operation::Existing {
        return Vec::new();
    }
    driving_fields(target, allowed)
}

/// The fields that drive the row-level groups which are among `grantees`, or are mapped to one.
fn driving_fields(target: &ExpectationTarget, grantees: &[Grantee]) -> Vec<FieldId> {
    let application = target.model.application(target.form.application.as_ref());

    let mut groups = Vec::new();
    for &grantee in grantees {
        match grantee {
            Grantee::Group(group) => groups.push(group),
            Grantee::Role(id) => {
                if let Some(application) = application
                    && let Some(role) = application.role(id)
                {
                    groups.extend(role.groups_in(application.state()));
                }
            }
        }
    }
    groups
        .iter()
        .filter_map(|group| group.driving_field())
        .collect()
}

/// Names the `holders` of the field who are not surely `insiders`, and says for whom it is unknown.
fn find_breach(
    population: &Population,
    can: Grant,
    holders: SubjectBounds,
    insiders: &SubjectBounds,
    perspective: Perspective,
) -> Option<Breach> {
    let outsiders = holders.possibly.without(&insiders.always);
    let kind = SubjectKind::usual_for(population.model);
    let size = population.size();
    let with_too_much = outsiders.count(size);
    if with_too_much == 0 {
        return None;
    }
    let known = holders.on_some.without(&insiders.possibly);
    let unknown = outsiders.clone().without(&known);

    // On the screen, an answer that does not always hold can rest on a condition that never does.
    let undecided = match perspective {
        Perspective::Screen => known.clone().without(&holders.always),
        Perspective::Permissions | Perspective::Api => SubjectSet::Nobody,
    };

    let mut clauses = Vec::new();
    if let Some(named) = NamedSubjects::of(population, kind, &known.clone().without(&undecided)) {
        clauses.push(format!("{} can: {}", named.count, named.names));
    }
    if let Some(named) = NamedSubjects::of(population, kind, &undecided) {
        clauses.push(format!("{} may: {}", named.count, named.names));
    }
    if let Some(named) = NamedSubjects::of(population, kind, &unknown) {
        clauses.push(format!(
            "it is unknown for {}: {}",
            named.count, named.names
        ));
    }

    let mut examples = Vec::new();
    for position in known.members(size).chain(unknown.members(size)) {
        if examples.len() == MAX_EXPLAINED {
            break;
        }
        examples.push(position);
    }
    Some(Breach {
        found: clauses.join("; "),
        examples,
        with_too_much,
        level: can.level(),
        at_fault: outsiders,
    })
}

/// Some subjects in words.
struct NamedSubjects {
    /// Such as `2 users`.
    count: String,
    names: String,
}

impl NamedSubjects {
    /// This is `None` if there are no `subjects`.
    fn of(population: &Population, kind: SubjectKind, subjects: &SubjectSet) -> Option<Self> {
        let count = subjects.count(population.size());
        if count == 0 {
            return None;
        }
        Some(Self {
            count: text::count(count, &kind.to_string()),
            names: text::some_of(population.labels(subjects), count, MAX_NAMED),
        })
    }
}

fn statement(
    selection: &TargetSelection,
    kind: SubjectKind,
    allowed: &[NamedGroup],
    can: Grant,
) -> String {
    let verb = can.word();
    let outside = if allowed.is_empty() {
        String::new()
    } else {
        let groups = text::join(allowed.iter().map(NamedGroup::label), "and");
        format!(" outside {groups}")
    };

    // A real user who is in several groups can have what none of them has alone.
    let field = selection.describe();
    match kind {
        SubjectKind::Users => format!("nobody{outside} can {verb} {field}"),
        SubjectKind::Groups => {
            format!("no group or role{outside}, held alone, can {verb} {field}")
        }
    }
}
