//! The policy that people write down, and whether a model meets it.
//!
//! - `file` reads a policy. Its parts are `expectation`, `leavers` and `acceptance`.
//! - `selection` finds what an expectation is about, through `pattern`, with a `target` for each
//!   form. `named_group` and `holders` find its groups and roles.
//! - Each kind of expectation is judged in a file of its own: `level`, `only`, `never_both` and
//!   `no_access`, which asks `namesakes` whom an entry may mean. Each gives a `verdict`.
//! - For the first two, `judgement` goes through each form, row and `client`, and `excess` finds
//!   fixes for those who have too much.

mod acceptance;
mod client;
mod excess;
mod expectation;
mod file;
mod holders;
mod judgement;
mod leavers;
mod level;
mod named_group;
mod namesakes;
mod never_both;
mod no_access;
mod only;
mod pattern;
#[cfg(test)]
mod properties;
mod selection;
mod target;
#[cfg(test)]
mod tests;
mod verdict;

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

pub(crate) use acceptance::{Acceptance, AcceptedCoverage};
use excess::FixBudget;
pub(crate) use excess::{Excess, SubjectFixes};
use expectation::{Expectation, ExpectationKind, InvalidExpectation};
use file::PolicyText;
use leavers::Leavers;
use selection::TargetSelection;
pub(crate) use verdict::{ExpectedBound, FailingObject, Verdict};

use crate::access::SubjectKind;
use crate::model::Model;
use crate::source::document::Scalar;
use crate::source::read_login_list;
use crate::source::{self, LoadError, LoginList};
use crate::support::progress::{Cancelled, Progress};

/// A file of expectations and accepted findings.
pub(crate) struct Policy {
    file: PolicyText,
    /// The folder that the paths in the file start from.
    folder: PathBuf,
    /// The encoding that the user has named, for the lists that the file refers to.
    pub(crate) encoding: Option<&'static Encoding>,
    expectations: Vec<Expectation>,
    pub(crate) accepted: Vec<Acceptance>,
}

impl Policy {
    pub(crate) fn read(path: &Path) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let bytes = source::read_whole_file(path).map_err(|error| error.in_source(&name))?;
        Self::parse(path, source::read_text(&name, &bytes, None)?)
    }

    /// `text` is the content of the file at `path`.
    fn parse(path: &Path, text: String) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let file = PolicyText { name, text };
        let content = file.parse()?;
        Ok(Self {
            file,
            folder: path.parent().map(Path::to_owned).unwrap_or_default(),
            encoding: None,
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

    /// Some expectations are about users alone, and can do without forms.
    pub(crate) fn needs_forms(&self) -> bool {
        self.expectations.iter().any(Expectation::names_a_form)
    }

    /// Judges each expectation. One that names something missing is an error, and never a pass.
    pub(crate) fn verdicts(&self, model: &Model) -> Result<Vec<Verdict>, LoadError> {
        let mut verdicts = Vec::new();
        for (position, expectation) in self.expectations.iter().enumerate() {
            let at = self.file.place_of(position);
            let mut verdict = match self.judge(model, expectation) {
                Ok(verdict) => verdict,
                Err(InvalidExpectation(cause)) => return Err(LoadError { at, cause }),
            };
            verdict.line = at.line.unwrap_or_default();
            verdict.why.clone_from(&expectation.why);
            verdicts.push(verdict);
        }
        Ok(verdicts)
    }

    fn judge(
        &self,
        model: &Model,
        expectation: &Expectation,
    ) -> Result<Verdict, InvalidExpectation> {
        match expectation.kind()? {
            ExpectationKind::Level {
                question,
                subject_kind,
                name,
            } => {
                let selection = TargetSelection::find(model, question)?;
                let levels = expectation.levels()?;
                match subject_kind {
                    SubjectKind::Users => level::judge_user(model, &selection, name, levels),
                    SubjectKind::Groups => level::judge_group(model, selection, name, levels),
                }
            }
            ExpectationKind::Only {
                question,
                groups,
                can,
            } => {
                let selection = TargetSelection::find(model, question)?;
                Ok(only::judge(model, selection, groups, can)?)
            }
            ExpectationKind::NeverBoth { duties, except } => {
                never_both::judge(model, duties, except)
            }
            ExpectationKind::NoAccess {
                leavers,
                column,
                except,
            } => self.judge_leavers(model, leavers, column, except),
        }
    }

    fn judge_leavers(
        &self,
        model: &Model,
        leavers: &Leavers,
        column: Option<&str>,
        except: &[Scalar],
    ) -> Result<Verdict, InvalidExpectation> {
        match leavers {
            Leavers::Listed(logins) => {
                let list = LoginList {
                    logins: logins.clone(),
                    ..LoginList::default()
                };
                no_access::judge(model, &list, None, except)
            }
            Leavers::File(path) => {
                let list = read_login_list(&self.folder.join(path), column, self.encoding)
                    .map_err(|error| InvalidExpectation(error.to_string()))?;
                no_access::judge(model, &list, Some(&path.display().to_string()), except)
            }
        }
    }
}

/// Adds the fixes that take access away to the failures among `verdicts`. The failures share the
/// subjects that may be tried, so that the first does not use them up.
pub(crate) fn add_fixes(
    model: &Model,
    verdicts: &mut [Verdict],
    progress: &Progress,
) -> Result<(), Cancelled> {
    let budget = FixBudget::of(model);
    let mut excesses: Vec<&mut Excess> = verdicts
        .iter_mut()
        .filter_map(|verdict| verdict.excess.as_mut())
        .filter(|excess| excess.has_goals())
        .collect();
    excesses.truncate(budget.subjects);

    let share = budget.subjects / excesses.len().max(1);
    for excess in excesses {
        excess.find_fixes(model, share, budget, progress)?;
    }
    Ok(())
}
