//! Findings of the audit that somebody has accepted for a time.

use jiff::civil::Date;
use serde::Deserialize;

use crate::model::FieldId;
use crate::source::document::Scalar;

/// The length of a date such as `2027-03-31`.
const DATE_LENGTH: usize = 10;

/// A finding that does not count until a certain day.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Acceptance {
    /// The finding's `id`.
    pub(crate) id: String,
    pub(crate) why: String,
    /// The last day on which it holds.
    pub(crate) until: Date,
    /// The line of the file on which it starts.
    pub(crate) line: usize,
    pub(crate) coverage: AcceptedCoverage,
}

/// What a finding covered when it was accepted. A list that is not given sets no limit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AcceptedCoverage {
    pub(crate) field_ids: Option<Vec<FieldId>>,
    pub(crate) links: Option<Vec<String>>,
    pub(crate) logins: Option<Vec<String>>,
    pub(crate) places: Option<Vec<String>>,
}

/// An acceptance as it is written.
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an accepted finding: an object with \"id\", \"why\" and \"until\""
)]
pub(super) struct AcceptanceEntry {
    id: String,
    why: String,
    until: String,
    #[serde(alias = "fields")]
    field_ids: Option<Vec<FieldId>>,
    links: Option<Vec<Scalar>>,
    #[serde(alias = "users")]
    logins: Option<Vec<Scalar>>,
    places: Option<Vec<Scalar>>,
}

impl Acceptance {
    /// Checks `entry`, which starts on `line` and comes after the `earlier` ones.
    pub(super) fn read(
        entry: AcceptanceEntry,
        line: usize,
        earlier: &[Self],
    ) -> Result<Self, String> {
        let AcceptanceEntry {
            id,
            why,
            until,
            field_ids,
            links,
            logins,
            places,
        } = entry;
        let id = id.trim().to_owned();
        if id.is_empty() {
            return Err("\"id\" is empty; give the id that the audit prints".into());
        }
        if why.trim().is_empty() {
            return Err("\"why\" is empty; say why the finding is accepted".into());
        }
        if let Some(first) = earlier.iter().find(|other| other.id == id) {
            let first_line = first.line;
            return Err(format!("\"{id}\" is already accepted on line {first_line}"));
        }

        let Some(until) = parse_date(until.trim()) else {
            return Err(format!(
                "\"until\" is \"{until}\", which is not a date as year-month-day, such as 2027-03-31"
            ));
        };
        Ok(Self {
            id,
            why,
            until,
            line,
            coverage: AcceptedCoverage {
                field_ids,
                links: links.as_deref().map(texts),
                logins: logins.as_deref().map(texts),
                places: places.as_deref().map(texts),
            },
        })
    }

    pub(crate) fn holds_on(&self, today: Date) -> bool {
        today <= self.until
    }
}

fn texts(values: &[Scalar]) -> Vec<String> {
    values.iter().map(|value| value.0.to_string()).collect()
}

/// The library would also take a time of day, and drop it without a word.
fn parse_date(text: &str) -> Option<Date> {
    if text.len() != DATE_LENGTH {
        return None;
    }
    text.parse().ok()
}
