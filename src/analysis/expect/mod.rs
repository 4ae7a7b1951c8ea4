//! Expectations that people write down, and whether a model meets them.
//!
//! `file` reads them, and `target` finds the field that one is about. Each kind of expectation is
//! then judged in a file of its own, `level` or `only`. `judgement` has that done for each
//! `client`, and puts the results together. `excess` finds fixes for those who have too much.

mod acceptance;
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

use std::fs;
use std::path::Path;

pub(crate) use acceptance::Acceptance;
pub(crate) use excess::{Excess, SubjectFixes};
use file::{Expectation, ExpectationKind, InvalidExpectation, PolicyText};
pub(crate) use judgement::ExpectedBound;
use judgement::Judgement;
use target::ExpectationTarget;

use crate::access::explain::Explanation;
use crate::access::{Perspective, SubjectSet};
use crate::model::{Model, Name};
use crate::source::{self, LoadError};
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
    /// Every user who breaks the expectation, or may, by position in `Subject::users`.
    pub(crate) users_at_fault: SubjectSet,
}

/// A file of expectations and accepted findings.
pub(crate) struct Policy {
    file: PolicyText,
    expectations: Vec<Expectation>,
    pub(crate) accepted: Vec<Acceptance>,
}

impl Policy {
    pub(crate) fn read(path: &Path) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let bytes = fs::read(path).map_err(|error| LoadError::new(&name, error))?;
        Self::parse(path, source::read_text(&name, &bytes, None)?)
    }

    /// `text` is the content of the file at `path`.
    fn parse(path: &Path, text: String) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let file = PolicyText { name, text };
        let content = file.parse()?;
        Ok(Self {
            file,
            expectations: content.expectations,
            accepted: content.accepted,
        })
    }

    /// What messages call the file.
    pub(crate) fn name(&self) -> &str {
        &self.file.name
    }

    /// Refuses a file that only accepts findings, where a pass would mean nothing.
    pub(crate) fn require_expectations(&self) -> Result<(), LoadError> {
        if self.expectations.is_empty() {
            return Err(self.file.nothing_to_check());
        }
        Ok(())
    }

    /// Judges each expectation. One that names something missing is an error, and never a pass.
    pub(crate) fn verdicts(&self, model: &Model) -> Result<Vec<Verdict>, LoadError> {
        let mut verdicts = Vec::new();
        for (position, expectation) in self.expectations.iter().enumerate() {
            let at = self.file.place_of(position);
            let judgement = match judge(model, expectation) {
                Ok(judgement) => judgement,
                Err(InvalidExpectation(cause)) => return Err(LoadError { at, cause }),
            };

            verdicts.push(Verdict {
                line: at.line.unwrap_or_default(),
                statement: judgement.statement,
                form: judgement.form,
                perspective: judgement.perspective,
                bound: judgement.bound,
                why: expectation.why.clone(),
                failure: judgement.failure,
                elsewhere: judgement.elsewhere,
                explanations: judgement.explanations,
                excess: judgement.excess,
                users_at_fault: judgement.users_at_fault,
            });
        }
        Ok(verdicts)
    }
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
