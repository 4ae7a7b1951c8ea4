//! Expectations that people write down, and whether a model meets them.

#[cfg(test)]
mod tests;

use serde::Deserialize;

use crate::access::explain::{self, Explanation};
use crate::access::{
    FormAccess, ListOwner, Operation, Population, Scenario, Subject, SubjectBounds, SubjectKind,
};
use crate::model::lookup::{self, NotFound};
use crate::model::{Field, Form, Grant, GridRow, Level, Model, Name};
use crate::source::LoadError;
use crate::source::document::{Scalar, Version};
use crate::source::json::{self, span::Place};
use crate::support::text;

/// A broken "only" explains this many of those who should not have the field.
const EXPLAINED: usize = 3;

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with a list of \"expectations\""
)]
struct File {
    #[serde(default, rename = "version")]
    _version: Option<Version>,
    #[serde(default, rename = "description")]
    _description: Option<Name>,
    expectations: Vec<Written>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an expectation: an object with \"form\", \"field\" and what is expected"
)]
struct Written {
    why: Option<String>,
    form: Name,
    field: Scalar,
    user: Option<Name>,
    group: Option<Scalar>,
    at_least: Option<Level>,
    at_most: Option<Level>,
    exactly: Option<Level>,
    only: Option<Vec<Scalar>>,
    can: Option<Grant>,
    op: Option<Operation>,
    request: Option<Scalar>,
    view: Option<Name>,
}

pub(crate) struct Verdict {
    pub(crate) line: usize,
    /// The expectation as a sentence.
    pub(crate) statement: String,
    pub(crate) why: Option<String>,
    /// `None` if it is met; otherwise what was found instead.
    pub(crate) failure: Option<String>,
    pub(crate) explanations: Vec<Explanation>,
}

/// An expectation that names something missing is an error, never a pass.
pub(crate) fn check(model: &Model, name: &str, text: &str) -> Result<Vec<Verdict>, LoadError> {
    let file: File = json::parse(name, text)?;
    let list = Place::Top.key("expectations");
    if file.expectations.is_empty() {
        return Err(LoadError {
            at: list.locate(name, text),
            cause: "there are no expectations, so nothing would be checked".into(),
        });
    }
    let judge = |(position, written): (usize, Written)| {
        let at = list.nth(position).locate(name, text);
        let line = at.line.unwrap_or_default();
        written
            .judge(model, line)
            .map_err(|NotFound(cause)| LoadError { at, cause })
    };
    file.expectations
        .into_iter()
        .enumerate()
        .map(judge)
        .collect()
}

struct Target<'a> {
    model: &'a Model,
    form: &'a Form,
    field: &'a Field,
    scenario: Scenario,
}

impl Target<'_> {
    fn explain(&self, subject: &Subject) -> Explanation {
        explain::with_explainer(
            self.model,
            self.form,
            &self.scenario,
            subject,
            |explainer| explainer.row(GridRow::Field(self.field.id)),
        )
    }

    fn words(&self) -> String {
        let when = match (&self.scenario.request, self.scenario.operation) {
            (_, Operation::Submit) => " when submitting".to_owned(),
            (Some(request), _) => format!(" of request {}", request.id),
            (None, _) => String::new(),
        };
        format!("{} ({}){when}", self.field.name, self.form.name)
    }
}

fn mistake<T>(cause: &str) -> Result<T, NotFound> {
    Err(NotFound(cause.to_owned()))
}

impl Written {
    fn judge(self, model: &Model, line: usize) -> Result<Verdict, NotFound> {
        let form = lookup::form(model, &self.form)?;
        let scenario = Scenario {
            operation: self.op.unwrap_or_default(),
            request: self
                .request
                .as_ref()
                .map(|id| lookup::request(form, &id.0))
                .transpose()?
                .cloned(),
            view: self
                .view
                .as_ref()
                .map(|view| lookup::view(form, view))
                .transpose()?
                .unwrap_or_default(),
        };
        let target = Target {
            model,
            form,
            field: lookup::field(form, &self.field.0)?,
            scenario,
        };
        if target.scenario.operation == Operation::Submit && !form.stores(target.field) {
            return mistake(&format!(
                "{} is not stored, so it is never submitted",
                target.field.name
            ));
        }
        let has_level = self.at_least.or(self.at_most).or(self.exactly).is_some();
        let (statement, failure, explanations) = match (&self.user, &self.group, &self.only) {
            (None, None, Some(only)) if !has_level => {
                judge_only(&target, only, self.can.unwrap_or(Grant::View))?
            }
            (None, None, Some(_)) => return mistake("\"only\" takes its level from \"can\""),
            (.., None) if self.can.is_some() => return mistake("\"can\" goes with \"only\""),
            (Some(user), None, None) => {
                self.judge_level(&target, &SubjectKind::Users.find_only(model, form, user)?)?
            }
            (None, Some(group), None) => self.judge_level(
                &target,
                &SubjectKind::Groups.find_only(model, form, &group.0)?,
            )?,
            _ => {
                return mistake(
                    "an expectation needs exactly one of \"user\", \"group\" and \"only\"",
                );
            }
        };
        Ok(Verdict {
            line,
            statement,
            why: self.why,
            failure,
            explanations,
        })
    }

    /// A floor is judged on `access` and a ceiling on `up_to`, so that neither passes on a maybe.
    fn judge_level(&self, target: &Target, subject: &Subject) -> Result<Judged, NotFound> {
        let (least, most, words) = match (self.at_least, self.at_most, self.exactly) {
            (None, None, Some(level)) => (level, level, format!("exactly {level}")),
            (Some(least), None, None) => (least, Level::Change, format!("at least {least}")),
            (None, Some(most), None) => (Level::None, most, format!("at most {most}")),
            (Some(least), Some(most), None) => {
                (least, most, format!("at least {least} and at most {most}"))
            }
            _ => return mistake("give \"at_least\", \"at_most\" or both, or else \"exactly\""),
        };
        let words = if most == Level::None {
            "no access".to_owned()
        } else {
            words
        };
        let statement = format!("{} has {words} on {}", subject.label(), target.words());
        let explanation = target.explain(subject);
        let answer = explanation.answer;
        if answer.access >= least && answer.up_to <= most {
            return Ok((statement, None, Vec::new()));
        }
        let found = match answer.access == answer.up_to {
            true => format!("found {}", answer.access),
            false => format!(
                "found {} on every request, and up to {}",
                answer.access, answer.up_to
            ),
        };
        Ok((statement, Some(found), vec![explanation]))
    }
}

type Judged = (String, Option<String>, Vec<Explanation>);

fn judge_only(target: &Target, only: &[Scalar], can: Grant) -> Result<Judged, NotFound> {
    let Target { model, form, .. } = *target;
    let allowed = only
        .iter()
        .map(|name| SubjectKind::Groups.find_only(model, form, &name.0))
        .collect::<Result<Vec<_>, _>>()?;
    let kind = SubjectKind::usual_for(model);
    let subjects = kind.subjects(model, form);
    let population = Population::new(model, &subjects);
    let access = FormAccess::new(&population, form, &target.scenario);
    let inside: SubjectBounds = access.holding(
        allowed.iter().filter_map(Subject::grantee),
        ListOwner::form(form).without_inheritance(),
    );
    let outsiders = access
        .answers(target.field)
        .at_least(can.level())
        .possibly
        .without(&inside.always);

    let deed = if can == Grant::View { "view" } else { "change" };
    let outside = match allowed.is_empty() {
        true => String::new(),
        false => format!(
            " outside {}",
            text::join(allowed.iter().map(Subject::label), "and")
        ),
    };
    let statement = format!("nobody{outside} can ever {deed} {}", target.words());
    let count = outsiders.count(subjects.len());
    let names = text::some_of(population.labels(&outsiders), count, 6);
    let failure =
        (count > 0).then(|| format!("{} can: {names}", text::count(count, &kind.to_string())));
    let explanations = outsiders
        .members(subjects.len())
        .take(EXPLAINED)
        .map(|at| target.explain(&subjects[at]))
        .collect();
    Ok((statement, failure, explanations))
}
