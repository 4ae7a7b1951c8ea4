//! The verdicts as JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::tally::count_failed;
use crate::access::Perspective;
use crate::analysis::expect::{FailingObject, SubjectFixes, Verdict};
use crate::analysis::fixes::Fix;
use crate::model::{FieldId, Level};
use crate::report::about::About;
use crate::report::explain::ExplanationJson;
use crate::report::formats::json::{close_with_not_modelled, list_gaps, list_screen_gaps};
use crate::support::json::JsonObjectWriter;

/// An item of `expectations` in the JSON.
#[derive(Serialize)]
struct VerdictJson<'a> {
    line: usize,
    passed: bool,
    expectation: &'a str,
    perspective: Perspective,
    why: Option<&'a str>,
    found: Option<&'a str>,
    elsewhere: Option<&'a str>,
    explanations: Vec<ExplanationJson<'a>>,
    /// How many subjects have too much.
    too_much: usize,
    /// Those of them for whom fixes were sought.
    tried: Vec<SubjectFixesJson<'a>>,
    /// The field or form that those fixes are for.
    tried_on: Option<&'a str>,
    matched: usize,
    failing: Vec<FailingJson<'a>>,
    at_fault: Vec<&'a str>,
    notes: &'a [String],
}

impl<'a> VerdictJson<'a> {
    fn of(verdict: &'a Verdict) -> Self {
        let explanations = verdict.explanations.iter().map(ExplanationJson::of);
        let excess = verdict.excess.as_ref();
        let tried = excess.map_or(&[][..], |excess| &excess.tried);
        let at_fault = verdict
            .at_fault
            .iter()
            .map(|subject| subject.label.as_str());
        Self {
            line: verdict.line,
            passed: verdict.failure.is_none(),
            expectation: &verdict.statement,
            perspective: verdict.perspective,
            why: verdict.why.as_deref(),
            found: verdict.failure.as_deref(),
            elsewhere: verdict.elsewhere.as_deref(),
            explanations: explanations.collect(),
            too_much: excess.map_or(0, |excess| excess.count),
            tried: tried.iter().map(SubjectFixesJson::of).collect(),
            tried_on: excess.map(|excess| excess.object.as_str()),
            matched: verdict.matched,
            failing: verdict.failing.iter().map(FailingJson::of).collect(),
            at_fault: at_fault.collect(),
            notes: &verdict.notes,
        }
    }
}

/// An item of `failing` in the JSON. One about a form's requests has no field.
#[derive(Serialize)]
struct FailingJson<'a> {
    form: &'a str,
    field_id: Option<FieldId>,
    field: Option<&'a str>,
    found: &'a str,
}

impl<'a> FailingJson<'a> {
    fn of(object: &'a FailingObject) -> Self {
        Self {
            form: &object.form,
            field_id: object.row.field_id(),
            field: object.field_name.as_deref(),
            found: &object.found,
        }
    }
}

/// An item of `tried` in the JSON.
#[derive(Serialize)]
struct SubjectFixesJson<'a> {
    subject: &'a str,
    fixes: Vec<RevocationJson<'a>>,
    advice: &'a [String],
}

impl<'a> SubjectFixesJson<'a> {
    fn of(tried: &'a SubjectFixes) -> Self {
        Self {
            subject: &tried.subject,
            fixes: tried.fixes.iter().map(RevocationJson::of).collect(),
            advice: &tried.advice,
        }
    }
}

/// An item of `fixes` in the JSON. Its keys are among those that `explain` gives a fix.
#[derive(Serialize)]
struct RevocationJson<'a> {
    summary: String,
    edits: &'a [String],
    gives: Level,
    effect: &'a str,
    other_users: usize,
}

impl<'a> RevocationJson<'a> {
    fn of(fix: &'a Fix) -> Self {
        Self {
            summary: fix.summary(),
            edits: &fix.steps,
            gives: fix.gives,
            effect: &fix.effect,
            other_users: fix.other_subjects,
        }
    }
}

pub(super) fn write(out: &mut dyn Write, verdicts: &[Verdict], about: &About) -> io::Result<()> {
    let failed = count_failed(verdicts);
    let totals = json!({ "passed": verdicts.len() - failed, "failed": failed });

    let mut report = JsonObjectWriter::open(out, &totals)?;
    report.list("expectations", verdicts.iter().map(VerdictJson::of))?;
    list_gaps(&mut report, &about.gaps)?;
    list_screen_gaps(&mut report, &about.screen_gaps)?;
    close_with_not_modelled(report)
}
