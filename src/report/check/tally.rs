//! The verdicts of a file, counted.

use crate::analysis::expect::Verdict;
use crate::support::text;

/// How many failures get a sentence at the top of a report.
const MAX_FAILURES_STATED: usize = 5;

pub(super) fn count_failed(verdicts: &[Verdict]) -> usize {
    verdicts
        .iter()
        .filter(|verdict| verdict.failure.is_some())
        .count()
}

fn count_failing_elsewhere(verdicts: &[Verdict]) -> usize {
    verdicts
        .iter()
        .filter(|verdict| verdict.elsewhere.is_some())
        .count()
}

/// As in `8 expectations checked, 1 failed`.
pub(super) fn summary(verdicts: &[Verdict]) -> String {
    let checked = text::count(verdicts.len(), "expectation");
    let failed = count_failed(verdicts);
    let mut summary = format!("{checked} checked, {failed} failed");
    let fail_elsewhere = count_failing_elsewhere(verdicts);
    if fail_elsewhere > 0 {
        summary.push_str(&format!(", {fail_elsewhere} would fail elsewhere"));
    }
    summary
}

/// A sentence on each of the first few failures, by the reason that its author gave if there is one.
pub(super) fn failures(verdicts: &[Verdict]) -> Vec<String> {
    let mut sentences = Vec::new();
    for (number, verdict) in (1..).zip(verdicts) {
        if let Some(failure) = &verdict.failure {
            let name = verdict.why.as_ref().unwrap_or(&verdict.statement);
            sentences.push(format!("No. {number} failed ({name}): {failure}."));
        }
    }

    if sentences.len() > MAX_FAILURES_STATED {
        let rest = text::number(sentences.len() - MAX_FAILURES_STATED);
        sentences.truncate(MAX_FAILURES_STATED);
        sentences.push(format!(
            "{rest} more failed, and the table of expectations has them all."
        ));
    }
    sentences
}
