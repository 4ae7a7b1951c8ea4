//! Judging the expectation that one user, group or role has a certain level on some fields, or on
//! the requests of some forms.

use std::slice;

use super::excess::Allowance;
use super::expectation::{ExpectedLevels, InvalidExpectation};
use super::judgement::{Breach, FormQuestion, Judgement};
use super::named_group::NamedGroup;
use super::selection::TargetSelection;
use super::target::ExpectationTarget;
use super::verdict::{ExpectedBound, Verdict};
use crate::access::explain::ONLY_SUBJECT;
use crate::access::{Answer, Perspective, Population, Subject, SubjectKind, SubjectSet};
use crate::model::{Form, Level, Model};

pub(super) fn judge_user(
    model: &Model,
    selection: &TargetSelection,
    login: &str,
    expected: ExpectedLevels,
) -> Result<Verdict, InvalidExpectation> {
    let user = SubjectKind::Users.find_only(model, selection.targets[0].form, login)?;

    let mut judgement = begin(selection, user.label(), expected);
    let population = Population::new(model, slice::from_ref(&user));
    for target in &selection.targets {
        add_form(&mut judgement, target, &population, expected);
    }
    Ok(judgement.finish(model, SubjectKind::Users))
}

/// A role is judged on the forms of the applications that have it.
pub(super) fn judge_group(
    model: &Model,
    mut selection: TargetSelection,
    name: &str,
    expected: ExpectedLevels,
) -> Result<Verdict, InvalidExpectation> {
    let group = NamedGroup::find(&selection.targets, name)?;

    let forms = selection.targets.iter().map(|target| target.form);
    let without_role: Vec<&Form> = forms.filter(|form| group.on(form).is_none()).collect();
    selection.note_left_out(&without_role, "no such role");
    selection
        .targets
        .retain(|target| group.on(target.form).is_some());

    // A real member has a licence and other groups, and so can have less or more.
    let who = format!("{}, held alone,", group.label());
    let mut judgement = begin(&selection, &who, expected);
    for targets in selection
        .targets
        .chunk_by(|one, next| group.on(one.form) == group.on(next.form))
    {
        let stand_in: Vec<Subject> = group.on(targets[0].form).into_iter().cloned().collect();
        let population = Population::new(model, &stand_in);
        for target in targets {
            add_form(&mut judgement, target, &population, expected);
        }
    }
    Ok(judgement.finish(model, SubjectKind::Groups))
}

fn begin(selection: &TargetSelection, who: &str, expected: ExpectedLevels) -> Judgement {
    let statement = format!(
        "{who} has {} on {}",
        describe(expected),
        selection.describe()
    );
    let mut judgement = Judgement::new(selection, statement, bound(expected));
    if expected.lowest() == Level::None && expected.highest() == Level::Change {
        judgement.note(
            "This can never fail, since every level meets it. \"at_most\": \"none\" forbids access, and \"at_least\": \"change\" requires Change.",
        );
    }
    judgement
}

/// The lowest level must hold on every request, and the highest must be exceeded on none. That way
/// no expectation passes on an answer that is conditional or unknown.
fn add_form(
    judgement: &mut Judgement,
    target: &ExpectationTarget,
    population: &Population,
    expected: ExpectedLevels,
) {
    let allowance = Allowance {
        at_least: expected.lowest(),
        at_most: expected.highest(),
        exempt_fields: Vec::new(),
    };
    let question = FormQuestion {
        target,
        population,
        allowance: &allowance,
    };

    judgement.add(&question, |answers, client| {
        let answer = answers.of(ONLY_SUBJECT);
        let has_too_much = answer.up_to > expected.highest();
        if answer.access >= expected.lowest() && !has_too_much {
            return None;
        }
        Some(Breach {
            found: describe_found(answer, client.perspective()),
            level: if has_too_much {
                level_above(expected.highest())
            } else {
                expected.lowest()
            },
            at_fault: SubjectSet::Everybody,
            examples: vec![ONLY_SUBJECT],
            with_too_much: usize::from(has_too_much),
        })
    });
}

fn level_above(level: Level) -> Level {
    match level {
        Level::None => Level::View,
        Level::View | Level::Change => Level::Change,
    }
}

fn bound(expected: ExpectedLevels) -> ExpectedBound {
    if expected.lowest() == Level::None {
        ExpectedBound::Ceiling
    } else if expected.highest() == Level::Change {
        ExpectedBound::Floor
    } else {
        ExpectedBound::Both
    }
}

fn describe_found(answer: Answer, perspective: Perspective) -> String {
    let Answer {
        access,
        on_some,
        up_to,
    } = answer;

    let known = if access == on_some {
        format!("found {access}")
    } else if perspective == Perspective::Screen {
        format!("found {access} as the form opens, and it may be {on_some}")
    } else {
        format!("found {access} on every request, and up to {on_some}")
    };
    if answer.is_unknown() {
        return format!("{known} for certain, and {up_to} is unknown");
    }
    known
}

fn describe(expected: ExpectedLevels) -> String {
    if expected.highest() == Level::None {
        return "no access".to_owned();
    }
    match expected {
        ExpectedLevels::Exactly(level) => format!("exactly {level}"),
        ExpectedLevels::AtLeast(lowest) => format!("at least {lowest}"),
        ExpectedLevels::AtMost(highest) => format!("at most {highest}"),
        ExpectedLevels::Between { lowest, highest } => {
            format!("at least {lowest} and at most {highest}")
        }
    }
}
