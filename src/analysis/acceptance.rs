//! Sorting an audit's findings into those that a policy file accepts and those that are open.

use jiff::civil::Date;

use super::audit::{Finding, FindingId, Rule};
use super::expect::{Acceptance, Policy};
use super::growth::FindingGrowth;
use crate::access::Subject;
use crate::model::{Form, Model};
use crate::source::LoadError;
use crate::support::word::Word;
use crate::support::{Map, suggest};

/// The findings of an audit, each with what a policy file says of it.
#[derive(Default)]
pub(crate) struct ReviewedFindings {
    /// The findings that count, in the order of the audit.
    pub(crate) open: Vec<Finding>,
    pub(crate) accepted: Vec<AcceptedFinding>,
    /// The acceptances that have run out. Their findings are among `open`.
    pub(crate) expired: Map<FindingId, Acceptance>,
    /// The acceptances whose findings have grown beyond them. Those are among `open` too.
    pub(crate) outgrown: Map<FindingId, OutgrownAcceptance>,
    /// The acceptances whose findings the audit looked for in vain, in the order of the file.
    pub(crate) not_found: Vec<UnmatchedAcceptance>,
}

impl ReviewedFindings {
    /// The findings of an audit for which no policy file is given.
    pub(crate) fn all_open(open: Vec<Finding>) -> Self {
        Self {
            open,
            ..Self::default()
        }
    }
}

/// A finding that does not count today.
pub(crate) struct AcceptedFinding {
    pub(crate) finding: Finding,
    pub(crate) acceptance: Acceptance,
}

/// An acceptance that lists what it covers, and whose finding has more.
pub(crate) struct OutgrownAcceptance {
    pub(crate) acceptance: Acceptance,
    pub(crate) growth: FindingGrowth,
    /// The growth in words.
    pub(crate) description: String,
}

/// An acceptance whose finding is gone, or whose ID was mistyped.
pub(crate) struct UnmatchedAcceptance {
    pub(crate) acceptance: Acceptance,
    /// The nearest IDs as the end of a sentence, or nothing if none is near.
    pub(crate) hint: String,
}

/// What an audit left out. It cannot tell whether a finding that it left out is still there.
#[derive(Clone, Copy, Default)]
pub(crate) struct AuditLimits<'a> {
    pub(crate) only_form: Option<&'a Form>,
    pub(crate) skipped: &'a [Rule],
}

impl AuditLimits<'_> {
    fn cover(self, rule: Rule, id: &str) -> bool {
        if self.skipped.contains(&rule) {
            return false;
        }
        match self.only_form {
            Some(form) => form_in_id(id).is_some_and(|name| name == form.name.as_bytes()),
            None => true,
        }
    }
}

/// Sorts `findings` by what `policy` accepts on the day `today`.
///
/// An ID that starts with no rule's name is an error, since it could never match.
pub(crate) fn review(
    model: &Model,
    findings: Vec<Finding>,
    policy: &Policy,
    limits: AuditLimits,
    today: Date,
) -> Result<ReviewedFindings, LoadError> {
    let mut unmatched = Map::default();
    for acceptance in &policy.accepted {
        unmatched.insert(acceptance.id.as_str(), acceptance);
    }

    let users = Subject::users(model);
    let mut reviewed = ReviewedFindings::default();
    for finding in findings {
        let Some(acceptance) = unmatched.remove(finding.id.as_str()).cloned() else {
            reviewed.open.push(finding);
            continue;
        };
        if !acceptance.holds_on(today) {
            reviewed.expired.insert(finding.id.clone(), acceptance);
            reviewed.open.push(finding);
        } else if let Some(growth) = FindingGrowth::of(&finding, &acceptance.coverage, &users) {
            let form = finding.form.as_ref().and_then(|name| model.forms.get(name));
            let outgrown = OutgrownAcceptance {
                acceptance,
                description: growth.describe(form),
                growth,
            };
            reviewed.outgrown.insert(finding.id.clone(), outgrown);
            reviewed.open.push(finding);
        } else {
            reviewed.accepted.push(AcceptedFinding {
                finding,
                acceptance,
            });
        }
    }

    for acceptance in &policy.accepted {
        let rule = rule_of(acceptance, policy)?;
        if unmatched.contains_key(acceptance.id.as_str()) && limits.cover(rule, &acceptance.id) {
            let of_rule = reviewed.open.iter().filter(|open| open.rule == rule);
            reviewed.not_found.push(UnmatchedAcceptance {
                acceptance: acceptance.clone(),
                hint: suggest::hint(&acceptance.id, of_rule.map(|open| open.id.as_str())),
            });
        }
    }
    Ok(reviewed)
}

fn rule_of(acceptance: &Acceptance, policy: &Policy) -> Result<Rule, LoadError> {
    let id = &acceptance.id;
    let name = id.split(':').next().unwrap_or(id);
    if let Some(rule) = Rule::ALL.iter().find(|rule| rule.word() == name) {
        return Ok(*rule);
    }

    let hint = suggest::hint(name, Rule::ALL.iter().map(|rule| rule.word()));
    let cause =
        format!("\"{id}\" is not the id of a finding: no audit rule is named \"{name}\"{hint}");
    let mut error = LoadError::new(policy.name(), cause);
    error.at.line = Some(acceptance.line);
    Err(error)
}

/// The bytes of the name of the form that an ID is about, if it is about one.
///
/// The form is the first part after the rule. Any other first part has a key, as in `group=120`.
fn form_in_id(id: &str) -> Option<Vec<u8>> {
    let (_rule, object) = id.split_once(':')?;
    let escaped = object.split('/').next()?;
    if escaped.contains('=') {
        return None;
    }

    let mut pieces = escaped.split('%');
    let mut name = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        name.push(u8::from_str_radix(digits, 16).ok()?);
        name.extend_from_slice(rest.as_bytes());
    }
    Some(name)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use jiff::civil::date;
    use serde_json::{Value, json};

    use super::*;
    use crate::analysis::audit::audit;
    use crate::support::progress::Progress;
    use crate::testing;

    const HIDDEN_IN_OUT: &str = "hidden-form-open-to-public:In%2FOut";

    fn hidden_form(name: &str) -> Value {
        json!({
            "name": name,
            "permissions": { "Public": "hidden" },
            "fields": [
                { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
                { "id": 536870913, "name": "Pay", "permissions": { "Public": "view" } },
            ],
        })
    }

    fn model() -> Model {
        testing::model(
            &json!({ "users": [{ "login": "ann" }], "forms": [hidden_form("In/Out"), hidden_form("Other")] }),
        )
    }

    /// Reviews the audit of [`model`] with a file that accepts `id` until 31 March 2027.
    fn reviewed(id: &str, limits: AuditLimits, today: Date) -> Result<ReviewedFindings, LoadError> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("policy.json");
        let file = json!({ "accepted": [{ "id": id, "why": "agreed", "until": "2027-03-31" }] });
        fs::write(&path, file.to_string()).unwrap();

        let findings = audit(&model(), limits.skipped, &Progress::default()).unwrap();
        review(
            &model(),
            findings,
            &Policy::read(&path).unwrap(),
            limits,
            today,
        )
    }

    fn is_open(reviewed: &ReviewedFindings, id: &str) -> bool {
        reviewed.open.iter().any(|open| open.id.as_str() == id)
    }

    #[test]
    fn an_acceptance_holds_through_its_last_day() {
        let on_the_day =
            reviewed(HIDDEN_IN_OUT, AuditLimits::default(), date(2027, 3, 31)).unwrap();
        assert_eq!(on_the_day.accepted.len(), 1);
        assert!(!is_open(&on_the_day, HIDDEN_IN_OUT));
        assert!(is_open(&on_the_day, "hidden-form-open-to-public:Other"));
        assert!(on_the_day.expired.is_empty() && on_the_day.not_found.is_empty());

        let day_after = reviewed(HIDDEN_IN_OUT, AuditLimits::default(), date(2027, 4, 1)).unwrap();
        assert!(day_after.accepted.is_empty());
        assert!(is_open(&day_after, HIDDEN_IN_OUT));
        assert_eq!(day_after.expired.len(), 1);
    }

    #[test]
    fn an_id_of_no_rule_is_an_error() {
        let result = reviewed(
            "public-chnage:Other",
            AuditLimits::default(),
            date(2027, 1, 1),
        );
        let error = result.err().unwrap();
        assert_eq!(error.at.line, Some(1));
        assert!(error.cause.ends_with("did you mean \"public-change\"?"));
    }

    #[test]
    fn an_id_that_matches_nothing_offers_the_nearest() {
        let mistyped = "hidden-form-open-to-public:Otehr";
        let reviewed = reviewed(mistyped, AuditLimits::default(), date(2027, 1, 1)).unwrap();
        assert_eq!(
            reviewed.not_found[0].hint,
            "; did you mean \"hidden-form-open-to-public:Other\"?"
        );
    }

    /// Whether an accepted finding of In/Out that does not exist is said to be gone.
    fn is_called_gone(only_form: Option<&str>, skipped: &[Rule]) -> bool {
        let model = model();
        let limits = AuditLimits {
            only_form: only_form.and_then(|name| model.forms.get(&name.into())),
            skipped,
        };
        let reviewed = reviewed("blank-table:In%2FOut", limits, date(2027, 1, 1)).unwrap();
        !reviewed.not_found.is_empty()
    }

    #[test]
    fn what_the_audit_left_out_is_not_called_gone() {
        assert!(is_called_gone(Some("In/Out"), &[]));
        assert!(!is_called_gone(Some("Other"), &[]));
        assert!(!is_called_gone(None, &[Rule::BlankTable]));
    }
}
