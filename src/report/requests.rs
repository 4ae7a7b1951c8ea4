//! The report of `requests`: a row for each request that a subject sees, or may.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::about::{About, LegendTerm};
use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::json::{close_with_not_modelled, list_gaps};
use super::formats::table::{TableLayout, TableValue, TableWriter};
use super::formats::text::{TextWriter, widest};
use super::formats::{excel, html};
use super::not_modelled::{Caveat, gap_sentences};
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::access::{Certainty, ObjectDoubt, Subject, SubjectSet};
use crate::analysis::requests::RequestAccess;
use crate::model::Request;
use crate::support::json::JsonObjectWriter;
use crate::support::text;

/// A list in one line names this many subjects, and counts the rest.
const NAMES_IN_A_LINE: usize = 12;

const CSV_HEADERS: [&str; 4] = ["form", "request", "user", "through"];
const TABLE_HEADERS: [&str; 4] = ["Form", "Request", "User", "Through"];
const WITHOUT_ANY_TITLE: &str = "Without a request";

/// Who of a population sees which of these requests.
pub(crate) struct RequestsReport<'r, 'a> {
    pub(crate) access: &'r RequestAccess<'a>,
    pub(crate) requests: &'a [Request],
}

/// One subject who sees one request, or may. It is an item of `requests` in the JSON.
#[derive(Serialize)]
struct SeenRequest<'a> {
    request: &'a str,
    user: &'a str,
    through: Vec<String>,
    /// Whether they see it rests on something that is not loaded.
    unknown: bool,
    #[serde(skip)]
    subject: usize,
}

impl SeenRequest<'_> {
    /// `through` for one cell, which also has to tell if the answer is unknown.
    fn through_words(&self) -> String {
        let through = self.through.join("; ");
        if self.unknown {
            format!("unknown: {through}")
        } else {
            through
        }
    }
}

impl<'a> RequestsReport<'_, 'a> {
    pub(crate) fn write(&self, output: Output, about: &About) -> Result {
        match output.format {
            OutputFormat::Text => {
                self.write_text(&mut TextWriter::new(output.out, output.style), about)?;
            }
            OutputFormat::Csv => self.write_csv(output.out)?,
            OutputFormat::Json => self.write_json(output.out, about)?,
            OutputFormat::Html => {
                let viewers = self.viewers_of_any();
                let about = self.with_verdict(about, &viewers);
                html::write(output.out, &about, |tables| self.fill(tables, &viewers))?;
            }
            OutputFormat::Excel => {
                let viewers = self.viewers_of_any();
                let about = self.with_verdict(about, &viewers);
                excel::write(output.out, &about, |tables| self.fill(tables, &viewers))?;
            }
        }
        Ok(())
    }

    fn subjects(&self) -> &'a [Subject] {
        self.access.population().subjects
    }

    /// The rows are made as they are written, since there can be many millions.
    fn rows(&self) -> impl Iterator<Item = SeenRequest<'a>> + '_ {
        self.requests
            .iter()
            .flat_map(|request| self.rows_of(request))
    }

    fn rows_of(&self, request: &'a Request) -> Vec<SeenRequest<'a>> {
        let viewers = self.access.viewers(request);
        let mut rows = Vec::new();
        for subject in viewers.bounds.possibly.members(self.subjects().len()) {
            rows.push(SeenRequest {
                request: &request.id,
                user: self.subjects()[subject].label(),
                through: self.access.through(&viewers, subject),
                unknown: viewers.bounds.of(subject) == Certainty::Unknown,
                subject,
            });
        }
        rows
    }

    fn write_text(&self, writer: &mut TextWriter, about: &About) -> io::Result<()> {
        let form = &self.access.form().name;
        writer.title(&match self.requests {
            [only] => format!("Who sees request {} of {form}", only.id),
            all => format!(
                "Who sees which of the {} loaded requests of {form}",
                text::number(all.len())
            ),
        })?;

        let style = writer.style;
        let request_width = widest(self.requests.iter().map(|request| request.id.as_str()));
        let user_width = widest(self.subjects().iter().map(Subject::label));
        let indent = 2 + request_width + 2 + user_width + 2;
        let mut tallies = vec![RequestTally::default(); self.subjects().len()];
        for (position, row) in self.rows().enumerate() {
            if position == 0 {
                writer.blank_line()?;
            }
            let tally = &mut tallies[row.subject];
            let tone = if row.unknown {
                tally.unknown += 1;
                Tone::Caution
            } else {
                tally.seen += 1;
                Tone::Muted
            };
            let request = style.padded(Tone::Plain, row.request, request_width);
            let user = style.padded(Tone::Plain, row.user, user_width);
            let lead = format!("  {request}  {user}  ");
            writer.beside(&lead, indent, tone, &row.through_words())?;
        }

        writer.blank_line()?;
        writer.paragraph(Tone::Plain, &self.conclusion(&tallies))?;
        writer.cautions(&self.gaps(about))?;
        writer.not_modelled(Caveat::Both)
    }

    /// What the rows add up to. They leave out whoever sees nothing, so this says it.
    fn conclusion(&self, tallies: &[RequestTally]) -> String {
        let total = self.requests.len();
        if let ([subject], [tally]) = (self.subjects(), tallies) {
            let seen = text::number(tally.seen);
            let requests = text::count(total, "request");
            let mut sentence = format!("{} sees {seen} of {requests}", subject.label());
            if tally.unknown > 0 {
                sentence += &format!("; for {} it is unknown", text::number(tally.unknown));
            }
            return sentence + ".";
        }

        let mut without_any = Vec::new();
        for (subject, tally) in self.subjects().iter().zip(tallies) {
            if tally.seen + tally.unknown == 0 {
                without_any.push(subject.label());
            }
        }
        let them = text::agree(total, "it", "any of them");
        if without_any.is_empty() {
            return "Everybody who was asked about is listed.".to_owned();
        }
        let names = text::some(&without_any, NAMES_IN_A_LINE);
        format!("{names} cannot see {them}.")
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let form = &self.access.form().name;
        let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
        for row in self.rows() {
            csv.text_row(&[form, row.request, row.user, &row.through_words()])?;
        }
        Ok(())
    }

    fn gaps(&self, about: &About) -> Vec<String> {
        let doubts = ObjectDoubt::on_forms([self.access.form()]);
        gap_sentences(about.model, &doubts)
    }

    fn write_json(&self, out: &mut dyn Write, about: &About) -> io::Result<()> {
        let question = json!({ "form": self.access.form().name, "scope": about.scope });
        let mut report = JsonObjectWriter::open(out, &question)?;
        report.list("requests", self.rows())?;
        list_gaps(&mut report, &self.gaps(about))?;
        close_with_not_modelled(report)
    }

    fn viewers_of_any(&self) -> ViewersOfAny {
        let mut viewers = ViewersOfAny::default();
        for request in self.requests {
            let bounds = self.access.viewers(request).bounds;
            viewers.surely.add(&bounds.on_some);
            viewers.possibly.add(&bounds.possibly);
        }
        viewers
    }

    fn with_verdict<'b>(&self, about: &About<'b>, viewers: &ViewersOfAny) -> About<'b> {
        let total = self.subjects().len();
        let surely = viewers.surely.count(total);
        let possibly = viewers.possibly.count(total);
        let form = &self.access.form().name;
        let requests = match self.requests {
            [only] => format!("request {}", only.id),
            all => format!(
                "at least one of the {} loaded requests",
                text::number(all.len())
            ),
        };

        let mut verdict = vec![format!(
            "Of the {} asked about, {} can see {requests} of {form}.",
            text::number(total),
            text::number(surely),
        )];
        if possibly > surely {
            verdict.push(format!(
                "For another {} that is unknown.",
                text::number(possibly - surely)
            ));
        }
        if total > possibly {
            let rest = text::number(total - possibly);
            verdict.push(format!(
                "\"{WITHOUT_ANY_TITLE}\" lists the {rest} who cannot."
            ));
        }

        let legend = vec![
            LegendTerm::new(
                "Through",
                "the grant, or the field and its entry, that shows the request",
            ),
            LegendTerm::new("unknown", "rests on something that is not loaded"),
        ];
        About {
            verdict,
            legend,
            ..about.clone()
        }
    }

    fn fill(&self, tables: &mut dyn TableWriter, viewers: &ViewersOfAny) -> Result {
        tables.begin(&TableLayout {
            title: "Requests",
            headers: &TABLE_HEADERS,
            frozen_columns: 0,
            expected_rows: self.requests.len() * self.subjects().len(),
        })?;
        for row in self.rows() {
            tables.row(&[
                TableValue::text(self.access.form().name.as_str()),
                TableValue::text(row.request),
                TableValue::text(row.user),
                TableValue::text(row.through_words()),
            ])?;
        }
        self.write_without_any(tables, viewers)
    }

    /// Writes a table of those who have no row, if there are any.
    fn write_without_any(&self, tables: &mut dyn TableWriter, viewers: &ViewersOfAny) -> Result {
        let subjects = self.subjects();
        let without_any = SubjectSet::Everybody.without(&viewers.possibly);
        if without_any.is_empty() {
            return Ok(());
        }

        tables.begin(&TableLayout {
            title: WITHOUT_ANY_TITLE,
            headers: &["User"],
            frozen_columns: 0,
            expected_rows: without_any.count(subjects.len()),
        })?;
        for position in without_any.members(subjects.len()) {
            tables.row(&[TableValue::text(subjects[position].label())])?;
        }
        Ok(())
    }
}

/// The subjects who see at least one of the requests.
#[derive(Default)]
struct ViewersOfAny {
    surely: SubjectSet,
    /// This also has those for whom it is unknown.
    possibly: SubjectSet,
}

/// How many requests one subject sees, and for how many more that is unknown.
#[derive(Clone, Default)]
struct RequestTally {
    seen: usize,
    unknown: usize,
}
