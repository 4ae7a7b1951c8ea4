//! Judging the expectation that one user, group or role has a certain level on a field.

use super::file::ExpectedLevels;
use super::judgement::Judgement;
use super::target::ExpectationTarget;
use crate::access::Subject;
use crate::model::Level;

/// The lowest level must hold on every request, and the highest must be exceeded on none. That way
/// no expectation passes on an answer that is conditional or unknown.
pub(super) fn judge(
    target: &ExpectationTarget,
    subject: &Subject,
    expected: ExpectedLevels,
) -> Judgement {
    let levels = describe(expected);
    let statement = format!("{} has {levels} on {}", subject.label(), target.describe());

    let explanation = target.explain(subject);
    let access = explanation.answer.access;
    let up_to = explanation.answer.up_to;
    if access >= expected.lowest() && up_to <= expected.highest() {
        return Judgement::met(statement);
    }

    let found = if access == up_to {
        format!("found {access}")
    } else {
        format!("found {access} on every request, and up to {up_to}")
    };
    Judgement::failed(statement, found, vec![explanation])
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
