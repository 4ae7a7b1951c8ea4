//! Judging the expectation that one user, group or role has a certain level on a field.

use std::slice;

use super::excess::Allowance;
use super::file::ExpectedLevels;
use super::judgement::{Breach, ExpectedBound, Judgement};
use super::target::ExpectationTarget;
use crate::access::{Answer, Perspective, Population, Subject, SubjectSet};
use crate::model::Level;

/// The lowest level must hold on every request, and the highest must be exceeded on none. That way
/// no expectation passes on an answer that is conditional or unknown.
pub(super) fn judge(
    target: &ExpectationTarget,
    subject: &Subject,
    expected: ExpectedLevels,
) -> Judgement {
    // A real member has a licence and other groups, and so can have less or more.
    let who = if subject.is_stand_in() {
        format!("{}, held alone,", subject.label())
    } else {
        subject.label().to_owned()
    };
    let statement = format!("{who} has {} on {}", describe(expected), target.describe());

    let users = Subject::users(target.model);
    let position = users.iter().position(|user| user == subject);
    let as_user = SubjectSet::of(users.len(), position);

    let population = Population::new(target.model, slice::from_ref(subject));
    let allowance = Allowance {
        at_least: expected.lowest(),
        at_most: expected.highest(),
        exempt_fields: Vec::new(),
    };
    Judgement::of(target, statement, bound(expected), allowance, |client| {
        let answer = target.answers(&population, target.form, client).of(0);
        if answer.access >= expected.lowest() && answer.up_to <= expected.highest() {
            return None;
        }
        Some(Breach {
            found: describe_found(answer, client.perspective()),
            examples: vec![subject.clone()],
            with_too_much: usize::from(answer.up_to > expected.highest()),
            users_at_fault: as_user.clone(),
        })
    })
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
