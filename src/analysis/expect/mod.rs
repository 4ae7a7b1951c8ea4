//! Expectations that people write down, and whether a model meets them.
//!
//! `file` reads them, and `target` finds the field that one is about. Each kind of expectation is
//! then judged in a file of its own, `level` or `only`. `judgement` has that done for each
//! `client`, and puts the results together. `excess` finds fixes for those who have too much.

mod client;
mod excess;
mod file;
mod judgement;
mod level;
mod only;
#[cfg(test)]
mod properties;
mod target;
#[cfg(test)]
mod tests;

pub(crate) use excess::{Excess, SubjectFixes};
use file::{Expectation, ExpectationKind, InvalidExpectation};
pub(crate) use judgement::ExpectedBound;
use judgement::Judgement;
use target::ExpectationTarget;

use crate::access::Perspective;
use crate::access::explain::Explanation;
use crate::model::{Model, Name};
use crate::source::LoadError;
use crate::support::progress::{Cancelled, Progress};

/// Fixes are sought for this many subjects in a whole file, since each search is slow.
const MOST_SUBJECTS_TRIED: usize = 12;

/// Whether one expectation is met.
pub(crate) struct Verdict {
    /// The line of the file on which the expectation starts.
    pub(crate) line: usize,
    /// The expectation as a sentence.
    pub(crate) statement: String,
    pub(crate) form: Name,
    pub(crate) perspective: Perspective,
    pub(crate) bound: ExpectedBound,
    /// The reason that its author gave for it.
    pub(crate) why: Option<String>,
    /// What was found instead. This is `None` if the expectation is met.
    pub(crate) failure: Option<String>,
    /// For an expectation that is met, what is found on the views and clients that it does not ask
    /// about, if it would fail there.
    pub(crate) elsewhere: Option<String>,
    /// For a failure, why some of the subjects have the access that they do.
    pub(crate) explanations: Vec<Explanation>,
    /// For a failure, the subjects who have too much, if any do.
    pub(crate) excess: Option<Excess>,
}

/// Judges each expectation in `text`, which is the content of the file called `name`.
///
/// An expectation that names something missing is an error, and never a pass.
pub(crate) fn check(model: &Model, name: &str, text: &str) -> Result<Vec<Verdict>, LoadError> {
    let mut verdicts = Vec::new();
    for (position, expectation) in file::read(name, text)?.into_iter().enumerate() {
        let judgement = judge(model, &expectation)
            .map_err(|InvalidExpectation(cause)| file::error_at(name, text, position, cause))?;

        verdicts.push(Verdict {
            line: file::line_of(name, text, position),
            statement: judgement.statement,
            form: judgement.form,
            perspective: judgement.perspective,
            bound: judgement.bound,
            why: expectation.why,
            failure: judgement.failure,
            elsewhere: judgement.elsewhere,
            explanations: judgement.explanations,
            excess: judgement.excess,
        });
    }
    Ok(verdicts)
}

/// Adds the fixes that take access away to the failures among `verdicts`. The failures share the
/// subjects that may be tried, so that the first does not use them up.
pub(crate) fn add_fixes(
    model: &Model,
    verdicts: &mut [Verdict],
    progress: &Progress,
) -> Result<(), Cancelled> {
    let mut excesses: Vec<&mut Excess> = verdicts
        .iter_mut()
        .filter_map(|verdict| verdict.excess.as_mut())
        .collect();
    excesses.truncate(MOST_SUBJECTS_TRIED);

    let share = MOST_SUBJECTS_TRIED / excesses.len().max(1);
    for excess in excesses {
        excess.find_fixes(model, share, progress)?;
    }
    Ok(())
}

fn judge(model: &Model, expectation: &Expectation) -> Result<Judgement, InvalidExpectation> {
    let target = ExpectationTarget::find(model, expectation)?;

    match expectation.kind()? {
        ExpectationKind::Level { subject_kind, name } => {
            let subject = subject_kind.find_only(model, target.form, name)?;
            let levels = expectation.levels()?;
            Ok(level::judge(&target, &subject, levels))
        }
        ExpectationKind::Only { groups, can } => Ok(only::judge(&target, groups, can)?),
    }
}
