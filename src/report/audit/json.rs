//! The audit as JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::content::AuditReport;
use super::details::labels;
use crate::access::Subject;
use crate::analysis::acceptance::OutgrownAcceptance;
use crate::analysis::audit::{Finding, FindingId, Rule, Severity};
use crate::analysis::expect::Acceptance;
use crate::analysis::growth::FindingGrowth;
use crate::model::{FieldId, Name};
use crate::report::about::About;
use crate::report::formats::json::{close_with_not_modelled, list_gaps};
use crate::report::name_lists::{NAMES_IN_A_REPORT, NAMES_IN_A_ROW};
use crate::report::output::ListLength;
use crate::support::json::JsonObjectWriter;

/// An item of `findings` or of `accepted`.
#[derive(Serialize)]
struct FindingJson<'a> {
    rule: Rule,
    severity: Severity,
    message: &'a str,
    form: Option<&'a str>,
    /// The first of `field_ids`.
    field_id: Option<FieldId>,
    field_ids: &'a [FieldId],
    links: &'a [Name],
    users: Option<usize>,
    advice: &'static str,
    id: &'a FindingId,
    places: &'a [String],
    /// This is `None` if no users are loaded, or if the report has no room for them.
    logins: Option<Vec<&'a str>>,
    #[serde(flatten)]
    accepted: Option<AcceptanceJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expired: Option<AcceptanceJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outgrown: Option<OutgrownJson<'a>>,
}

/// An acceptance, with what its finding has gained beyond it.
#[derive(Serialize)]
struct OutgrownJson<'a> {
    #[serde(flatten)]
    acceptance: AcceptanceJson<'a>,
    new: &'a FindingGrowth,
}

impl<'a> OutgrownJson<'a> {
    fn of(outgrown: &'a OutgrownAcceptance) -> Self {
        Self {
            acceptance: AcceptanceJson::of(&outgrown.acceptance),
            new: &outgrown.growth,
        }
    }
}

/// Why a finding is or was accepted, and until when.
#[derive(Serialize)]
struct AcceptanceJson<'a> {
    why: &'a str,
    until: String,
}

impl<'a> AcceptanceJson<'a> {
    fn of(acceptance: &'a Acceptance) -> Self {
        Self {
            why: &acceptance.why,
            until: acceptance.until.to_string(),
        }
    }
}

/// Makes the items of the lists, and keeps count of the logins in them.
struct FindingItems<'a> {
    users: &'a [Subject],
    /// How many more logins the long lists may hold.
    room: usize,
    /// The findings whose logins there was no room for.
    without_logins: Vec<&'a FindingId>,
}

impl<'a> FindingItems<'a> {
    fn item(&mut self, finding: &'a Finding) -> FindingJson<'a> {
        FindingJson {
            rule: finding.rule,
            severity: finding.rule.severity(),
            message: &finding.message,
            form: finding.form.as_deref(),
            field_id: finding.fields.first().copied(),
            field_ids: &finding.fields,
            links: &finding.links,
            users: finding.users,
            advice: finding.rule.advice(),
            id: &finding.id,
            places: &finding.places,
            logins: self.logins(finding),
            accepted: None,
            expired: None,
            outgrown: None,
        }
    }

    fn logins(&mut self, finding: &'a Finding) -> Option<Vec<&'a str>> {
        let count = finding.users?;
        if count > NAMES_IN_A_ROW {
            if count > self.room {
                self.without_logins.push(&finding.id);
                return None;
            }
            self.room -= count;
        }
        Some(labels(self.users, &finding.subjects))
    }
}

pub(super) fn write(out: &mut dyn Write, report: &AuditReport, about: &About) -> io::Result<()> {
    let users = Subject::users(about.model);
    let mut items = FindingItems {
        users: &users,
        room: match report.length {
            ListLength::Whole => usize::MAX,
            ListLength::Shortened => NAMES_IN_A_REPORT,
        },
        without_logins: Vec::new(),
    };
    let mut json = JsonObjectWriter::open(out, &json!({ "scope": about.scope }))?;

    json.begin_list("findings")?;
    for finding in &report.findings.open {
        json.item(&FindingJson {
            expired: report.expired(finding).map(AcceptanceJson::of),
            outgrown: report.outgrown(finding).map(OutgrownJson::of),
            ..items.item(finding)
        })?;
    }
    json.end_list()?;

    if report.policy.is_some() {
        write_acceptances(&mut json, report, &mut items)?;
    }
    if !items.without_logins.is_empty() {
        json.list("logins_left_out", &items.without_logins)?;
    }
    list_gaps(&mut json, &about.gaps)?;
    close_with_not_modelled(json)
}

fn write_acceptances<'a>(
    json: &mut JsonObjectWriter,
    report: &AuditReport<'a>,
    items: &mut FindingItems<'a>,
) -> io::Result<()> {
    json.begin_list("accepted")?;
    for accepted in &report.findings.accepted {
        json.item(&FindingJson {
            accepted: Some(AcceptanceJson::of(&accepted.acceptance)),
            ..items.item(&accepted.finding)
        })?;
    }
    json.end_list()?;

    json.begin_list("no_longer_found")?;
    let not_found = &report.findings.not_found;
    for (unmatched, message) in not_found.iter().zip(report.not_found_sentences()) {
        let Acceptance {
            id,
            why,
            until,
            line,
            coverage: _,
        } = &unmatched.acceptance;
        let until = until.to_string();
        json.item(
            &json!({ "id": id, "why": why, "until": until, "line": line, "message": message }),
        )?;
    }
    json.end_list()
}
