//! Judging the expectation that nobody has two duties that must be kept apart.

use std::{mem, slice};

use super::client::Client;
use super::expectation::{Duty, InvalidExpectation};
use super::holders::GroupHolders;
use super::selection::TargetSelection;
use super::target::ExpectationTarget;
use super::verdict::{SubjectAtFault, Verdict};
use crate::access::explain::{Explanation, ONLY_SUBJECT};
use crate::access::{Certainty, FormAccess, Population, Subject, SubjectBounds, SubjectSet};
use crate::model::{Grant, GridRow, GroupId, Model};
use crate::source::document::Scalar;
use crate::support::text;
use crate::support::word::Word;

/// A sentence names this many users, and counts the rest.
const MAX_NAMED: usize = 6;

const NEEDS_USERS: &str = "\"never_both\" needs users, and none are loaded: groups alone cannot \
    show who is in two of them; add an export of the User form";

const HEIRS: &str = "Not counted, but may have both through a parent group, which gets its \
    child's grants wherever inheritance is on";

/// One side of the expectation, found in the model.
struct HeldDuty<'a> {
    /// What follows `nobody both`, as in `is in Finance`.
    description: String,
    holders: SubjectBounds,
    /// The group or role, if the side is about one.
    group: Option<GroupHolders>,
    /// The fields or forms, if the side is about access.
    access: Option<DutyAccess<'a>>,
}

/// The level that a side asks for on any one of some fields or forms.
struct DutyAccess<'a> {
    selection: TargetSelection<'a>,
    can: Grant,
}

/// Some of the users who break the expectation, and in which way.
struct BothHolders {
    users: SubjectSet,
    /// What is said of one of them, and of several.
    singular: &'static str,
    plural: &'static str,
}

/// Fails if any enabled user may have both `duties`, unless they are surely in one of `except`.
pub(super) fn judge<'a>(
    model: &'a Model,
    duties: [Duty<'a>; 2],
    except: &[Scalar],
) -> Result<Verdict, InvalidExpectation> {
    if model.users.is_empty() {
        return Err(NEEDS_USERS.into());
    }
    let users = Subject::users(model);
    let population = Population::new(model, &users);
    let [first, second] = duties;
    let first = HeldDuty::find(model, &population, first)?;
    let second = HeldDuty::find(model, &population, second)?;

    let mut excepted = SubjectSet::Nobody;
    let mut excepted_groups = Vec::new();
    for name in except {
        let group = GroupHolders::find(&population, &name.0, None)?;
        refuse_excusing_everybody(&group, [&first, &second])?;
        excepted.add(&group.holders.always);
        excepted_groups.push(group.description);
    }

    let mut verdict = Verdict::passed(statement(&first, &second, &excepted_groups));
    for duty in [&first, &second] {
        duty.add_scope(&mut verdict);
    }
    verdict
        .notes
        .push(count_holders(&population, &first, &second));

    let both = first.holders.clone().and(&second.holders);
    let disabled = both.possibly.clone().without(&population.enabled);
    let enabled = both.possibly.clone().and(&population.enabled);
    let excused = enabled.clone().and(&excepted);
    note_users(&mut verdict, &population, "Excepted", &excused);
    note_users(
        &mut verdict,
        &population,
        "Disabled, and so not counted",
        &disabled,
    );

    let with_heirs = first
        .with_heirs(&population)
        .and(&second.with_heirs(&population));
    let heirs = with_heirs.and(&population.enabled).without(&both.possibly);
    note_users(&mut verdict, &population, HEIRS, &heirs.without(&excepted));

    let at_fault = enabled.without(&excepted);
    let administrators = at_fault.clone().and(&population.administrators);
    let lead = "Administrators count unless \"except\" lists Administrator";
    note_users(&mut verdict, &population, lead, &administrators);

    add_failure(&mut verdict, &population, &both, at_fault);
    if let Some(example) = example(&verdict.users_at_fault, &population) {
        verdict.explanations.extend(first.explain(example));
        verdict.explanations.extend(second.explain(example));
    }
    Ok(verdict)
}

/// To except Public, or one of the sides, would make an expectation that cannot fail.
fn refuse_excusing_everybody(
    excepted: &GroupHolders,
    duties: [&HeldDuty; 2],
) -> Result<(), InvalidExpectation> {
    let name = &excepted.description;
    let mut sides = duties.iter().filter_map(|duty| duty.group.as_ref());
    let reason = if excepted.group == Some(GroupId::PUBLIC) {
        "which everybody is in"
    } else if sides.any(|side| side.description == *name) {
        "which is one of the sides"
    } else {
        return Ok(());
    };
    Err(InvalidExpectation(format!(
        "\"except\" has {name}, {reason}, so nothing would be checked"
    )))
}

fn statement(first: &HeldDuty, second: &HeldDuty, excepted_groups: &[String]) -> String {
    let mut who = "nobody".to_owned();
    if !excepted_groups.is_empty() {
        who = format!("nobody outside {}", text::join(excepted_groups, "and"));
    }
    let mut statement = format!(
        "{who} both {} and {}",
        first.description, second.description
    );
    if first.access.is_some() || second.access.is_some() {
        statement.push_str(", with any client");
    }
    statement
}

/// A side that nobody has makes the expectation pass, which its reader should know.
fn count_holders(population: &Population, first: &HeldDuty, second: &HeldDuty) -> String {
    let mut counts = Vec::new();
    for duty in [first, second] {
        let known = duty.holders.on_some.clone().and(&population.enabled);
        let unknown = duty.holders.unknown().and(&population.enabled);
        let mut count = text::count(known.count(population.size()), "user");
        if !unknown.is_empty() {
            let unknown = text::number(unknown.count(population.size()));
            count.push_str(&format!(" and perhaps {unknown} more"));
        }
        counts.push(count);
    }
    format!(
        "The first is true of {}, and the second of {}.",
        counts[0], counts[1]
    )
}

fn names(population: &Population, users: &SubjectSet) -> String {
    let count = users.count(population.size());
    text::some_of(population.labels(users), count, MAX_NAMED)
}

fn note_users(verdict: &mut Verdict, population: &Population, lead: &str, users: &SubjectSet) {
    if !users.is_empty() {
        let names = names(population, users);
        verdict.notes.push(format!("{lead}: {names}."));
    }
}

fn add_failure(
    verdict: &mut Verdict,
    population: &Population,
    both: &SubjectBounds,
    at_fault: SubjectSet,
) {
    let ways = [
        BothHolders {
            users: both.always.clone(),
            singular: "has both",
            plural: "have both",
        },
        BothHolders {
            users: both.on_some.clone().without(&both.always),
            singular: "has both, though not on every request and perhaps never on the same one",
            plural: "have both, though not on every request and perhaps never on the same one",
        },
        BothHolders {
            users: both.unknown(),
            singular: "may have both, which is unknown",
            plural: "may have both, which is unknown",
        },
    ];

    let mut clauses = Vec::new();
    for way in ways {
        let users = way.users.and(&at_fault);
        let count = users.count(population.size());
        if count == 0 {
            continue;
        }
        clauses.push(format!(
            "{} {}: {}",
            text::count(count, "user"),
            text::agree(count, way.singular, way.plural),
            names(population, &users)
        ));
        for label in population.labels(&users) {
            verdict.at_fault.push(SubjectAtFault {
                label: label.into(),
                how: way.singular.to_owned(),
            });
        }
    }

    if !clauses.is_empty() {
        verdict.failure = Some(clauses.join("; "));
        verdict.users_at_fault = at_fault;
    }
}

/// The user whose access is explained. That of an administrator needs no explaining.
fn example<'p>(at_fault: &SubjectSet, population: &Population<'p>) -> Option<&'p Subject> {
    let others = at_fault.clone().without(&population.administrators);
    let position = others.members(population.size()).next()?;
    Some(&population.subjects[position])
}

impl<'a> HeldDuty<'a> {
    fn find(
        model: &'a Model,
        population: &Population,
        duty: Duty<'a>,
    ) -> Result<Self, InvalidExpectation> {
        match duty {
            Duty::Group { name, application } => {
                let group = GroupHolders::find(population, name, application)?;
                Ok(Self {
                    description: format!("is in {}", group.description),
                    holders: group.holders.clone(),
                    group: Some(group),
                    access: None,
                })
            }
            Duty::Access { question, can } => {
                let selection = TargetSelection::find(model, question)?;
                let any_of = if selection.is_pattern { "any of " } else { "" };
                let objects = selection.describe_objects();
                let access = DutyAccess { selection, can };

                let mut holders = SubjectBounds::NOBODY;
                access.for_each_cell(population, |cell| {
                    holders = mem::take(&mut holders).or(&cell.holders);
                });
                Ok(Self {
                    description: format!("can {} {any_of}{objects}", can.word()),
                    holders,
                    group: None,
                    access: Some(access),
                })
            }
        }
    }

    /// Those who may have the duty, or may inherit the grants of its group.
    fn with_heirs(&self, population: &Population) -> SubjectSet {
        let mut users = self.holders.possibly.clone();
        if let Some(group) = &self.group {
            users.add(&group.heirs(population));
        }
        users
    }

    fn add_scope(&self, verdict: &mut Verdict) {
        let Some(DutyAccess { selection, .. }) = &self.access else {
            return;
        };
        verdict.matched += selection.count();
        verdict.is_pattern |= selection.is_pattern;
        verdict.notes.extend(selection.notes.iter().cloned());
        for target in &selection.targets {
            verdict.forms.push(target.form.name.clone());
        }
    }

    /// Explains the field or form on which `user` most surely has this duty.
    fn explain(&self, user: &Subject) -> Option<Explanation> {
        let access = self.access.as_ref()?;
        let model = access.selection.targets.first()?.model;
        let population = Population::new(model, slice::from_ref(user));

        let mut best = None;
        let mut best_certainty = Certainty::Never;
        access.for_each_cell(&population, |cell| {
            let certainty = cell.holders.of(ONLY_SUBJECT);
            if certainty > best_certainty {
                best_certainty = certainty;
                best = Some(cell);
            }
        });

        let cell = best?;
        let level = access.can.level();
        Some(cell.target.explain(cell.row, user, cell.client, level))
    }
}

/// Who has a duty on one row with one client.
struct DutyCell<'s, 'a> {
    target: &'s ExpectationTarget<'a>,
    row: GridRow,
    client: Client,
    holders: SubjectBounds,
}

impl<'a> DutyAccess<'a> {
    /// No view gives more of a stored field than the API does. Any other is on the views alone.
    fn for_each_cell<'s>(
        &'s self,
        population: &Population,
        mut visit: impl FnMut(DutyCell<'s, 'a>),
    ) {
        for target in &self.selection.targets {
            for client in target.clients() {
                let scenario = client.scenario(&target.scenario);
                let access = FormAccess::new(population, target.form, &scenario);
                for &row in &target.rows {
                    if target.is_stored(row) != (client == Client::Api) {
                        continue;
                    }
                    visit(DutyCell {
                        target,
                        row,
                        client,
                        holders: target.answers(&access, row).at_least(self.can.level()),
                    });
                }
            }
        }
    }
}
