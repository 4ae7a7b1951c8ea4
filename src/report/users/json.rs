//! The list of users as JSON. A row has the keys that the CSV has columns, with lists as arrays.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::summary::UserReview;
use crate::analysis::extent::{Extent, Tally};
use crate::analysis::users::UserRow;
use crate::model::Name;
use crate::report::about::About;
use crate::report::formats::json::close_with_not_modelled;
use crate::support::json::JsonObjectWriter;
use crate::support::word::Word;

#[derive(Serialize)]
struct UserRecord<'a> {
    user: &'a str,
    name: Option<&'a Name>,
    status: &'static str,
    license: Option<&'static str>,
    privilege: Vec<&'static str>,
    groups: &'a [Name],
    roles: &'a [Name],
    /// The counts are left out if no form is loaded.
    #[serde(flatten)]
    counts: Option<CountsRecord>,
    flags: Vec<String>,
    change: Vec<String>,
    /// How much more the user may get, depending on what is not loaded.
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown: Option<CountsRecord>,
    /// The counts in the earlier sources.
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<CountsRecord>,
}

#[derive(Serialize)]
struct CountsRecord {
    forms: usize,
    fields_view: usize,
    fields_change: usize,
}

impl CountsRecord {
    fn known(extent: Extent) -> Self {
        Self::of(extent, |tally| tally.on_some)
    }

    fn of(extent: Extent, number: fn(Tally) -> usize) -> Self {
        Self {
            forms: number(extent.forms),
            fields_view: number(extent.fields_viewed),
            fields_change: number(extent.fields_changed),
        }
    }
}

pub(super) fn write(review: &UserReview, out: &mut dyn Write, about: &About) -> io::Result<()> {
    let mut scope = vec![review.counting()];
    scope.extend(about.scope.iter().cloned());
    let head = json!({ "summary": about.verdict, "scope": scope });

    let mut report = JsonObjectWriter::open(out, &head)?;
    let rows = review.list.rows.iter();
    report.list("users", rows.map(|row| record(review, row)))?;
    let meanings = review.flag_meanings().into_iter();
    report.list(
        "flags",
        meanings.map(|entry| json!({ "flag": entry.term, "meaning": entry.meaning })),
    )?;
    close_with_not_modelled(report)
}

fn record<'a>(review: &UserReview, row: &'a UserRow) -> UserRecord<'a> {
    let has_forms = review.list.forms > 0;
    let unknown = CountsRecord::of(row.extent, Tally::unknown);
    UserRecord {
        user: row.login(),
        name: row.name.as_ref(),
        status: row.status.word(),
        license: row.license.map(Word::word),
        privilege: row.privileges.iter().map(|held| held.word()).collect(),
        groups: &row.groups,
        roles: &row.roles,
        counts: has_forms.then(|| CountsRecord::known(row.extent)),
        flags: row.flags.iter().map(ToString::to_string).collect(),
        change: row.changes.iter().map(ToString::to_string).collect(),
        unknown: row.extent.has_unknown().then_some(unknown),
        before: row.extent_before.map(CountsRecord::known),
    }
}
