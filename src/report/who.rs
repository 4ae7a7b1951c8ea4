//! The report of `who`: the stored lists of a field or a form, and who ends up with which access.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::error::Result;
use super::formats::csv::CsvWriter;
use super::formats::json::{close_with_not_modelled, list_gaps, list_screen_gaps};
use super::formats::text::{TextWriter, widest};
use super::not_modelled::{Caveat, gap_sentences, screen_gaps};
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::access::{
    Cell, FormAccess, ObjectDoubt, Operation, Perspective, Scenario, Subject, SubjectSet,
};
use crate::analysis::who::{FieldAccessList, SubjectAccess};
use crate::model::{Field, FieldId, Grantee, Level, Permissions, Request};
use crate::support::json::JsonObjectWriter;
use crate::support::text;
use crate::support::word::Word;

/// The width of the longest word that a field's cell can hold.
const CELL_WIDTH: usize = "Change?".len();
/// A list in one line names this many subjects, and counts the rest.
const NAMES_IN_A_LINE: usize = 12;

const CSV_HEADERS: [&str; 9] = [
    "form", "field_id", "field", "user", "access", "up_to", "through", "unknown", "scope",
];

/// Writes who has a field, or the requests of a form. With `need`, it lists only those who have
/// that level on every request.
///
/// This report has no HTML or Excel, and gets text there.
pub(crate) fn write<'a>(
    access: &FormAccess<'a>,
    scenario: &Scenario,
    who: &FieldAccessList<'_, 'a>,
    need: Option<Level>,
    output: Output,
) -> Result {
    let (listed, short_of_need) = who
        .holders()
        .into_iter()
        .partition(|holder| need.is_none_or(|need| holder.answer.access >= need));
    let report = WhoReport {
        access,
        scenario,
        field: who.field(),
        who,
        need,
        listed,
        short_of_need,
        gaps: gap_sentences(
            access.model(),
            &ObjectDoubt::bearing_on(access.model(), [access.form()]),
        ),
        screen_gaps: screen_gaps(scenario.perspective, access.model(), [access.form()]),
    };

    match output.format {
        OutputFormat::Csv => report.write_csv(output.out)?,
        OutputFormat::Json => report.write_json(output.out)?,
        OutputFormat::Text | OutputFormat::Html | OutputFormat::Excel => {
            report.write_text(&mut TextWriter::new(output.out, output.style))?;
        }
    }
    Ok(())
}

/// A permission list as it is stored.
struct StoredList {
    /// What the text calls it.
    name: &'static str,
    json_key: &'static str,
    entries: Vec<StoredGrant>,
}

/// One entry of a [`StoredList`].
struct StoredGrant {
    grantee: Grantee,
    name: String,
    word: &'static str,
    label: &'static str,
}

/// The question of `who`, with its answer split by the level that is needed.
struct WhoReport<'r, 'a> {
    access: &'r FormAccess<'a>,
    scenario: &'r Scenario,
    /// This is `None` for the form's requests.
    field: Option<&'a Field>,
    who: &'r FieldAccessList<'r, 'a>,
    need: Option<Level>,
    /// Those who meet the need or, without one, all who may have any access.
    listed: Vec<SubjectAccess>,
    /// Those who may have some access, but not the needed level on every request.
    short_of_need: Vec<SubjectAccess>,
    /// What the sources lack, and what is in doubt about the form.
    gaps: Vec<String>,
    /// What the screen answer could not consider.
    screen_gaps: Vec<String>,
}

impl WhoReport<'_, '_> {
    fn label(&self, holder: &SubjectAccess) -> &str {
        self.access.population().subjects[holder.subject].label()
    }

    fn is_on_screen(&self) -> bool {
        self.scenario.perspective == Perspective::Screen
    }

    /// The request that was chosen. A new request has no values yet, so submitting has none.
    fn request(&self) -> Option<&Request> {
        match self.scenario.operation {
            Operation::Existing => self.scenario.request.as_ref(),
            Operation::Submit => None,
        }
    }

    /// What the answer is about, as in `existing requests, on the view Desk`.
    fn scope(&self) -> String {
        let operation = self.scenario.operation;
        let mut parts = vec![match self.request() {
            Some(request) => format!("request {}", request.id),
            None => operation.to_string(),
        }];

        let view = match self.access.form().views.get(self.scenario.view.0) {
            Some(name) => format!("the view {name}"),
            None => "the default view".to_owned(),
        };
        match self.scenario.perspective {
            // Containers play no part in submitting, so neither does the view.
            Perspective::Permissions if operation == Operation::Submit => {}
            Perspective::Permissions => parts.push(format!("on {view}")),
            Perspective::Screen => parts.push(format!("on the screen of {view}")),
            Perspective::Api if self.field.is_none() => parts.push("with any client".to_owned()),
            Perspective::Api => parts.push("through an API client".to_owned()),
        }
        if self
            .access
            .population()
            .subjects
            .iter()
            .any(Subject::is_stand_in)
        {
            parts.push("for each group or role held alone".to_owned());
        }
        parts.join(", ")
    }

    /// Those who may have the needed level, though not surely on every request.
    fn uncertain(&self) -> impl Iterator<Item = &SubjectAccess> {
        let short_of_need = self.short_of_need.iter();
        short_of_need.filter(|holder| self.need.is_some_and(|need| holder.answer.up_to >= need))
    }

    fn names(&self, subjects: &SubjectSet) -> String {
        let population = self.access.population();
        let total = subjects.count(population.size());
        text::some_of(population.labels(subjects), total, NAMES_IN_A_LINE)
    }

    fn write_text(&self, writer: &mut TextWriter) -> io::Result<()> {
        let form = &self.access.form().name;
        let scope = self.scope();
        match self.field {
            Some(field) => {
                writer.title(&format!("{} ({}) on {form}: {scope}", field.name, field.id))?
            }
            None => {
                writer.title(&format!("{form}: {scope}"))?;
                writer.paragraph(Tone::Muted, self.meaning_for_requests())?;
            }
        }
        for list in self.stored_lists() {
            write_stored_list(writer, &list)?;
        }
        self.write_listed(writer)?;

        if self.need.is_some() {
            self.write_uncertain(writer)?;
        } else {
            self.write_stopped(writer)?;
        }
        self.write_hidden(writer)?;
        self.write_cut_down(writer)?;
        writer.cautions(&self.gaps)?;
        writer.cautions(&self.screen_gaps)?;
        writer.not_modelled(Caveat::Both.seen_from(self.scenario.perspective))
    }

    fn meaning_for_requests(&self) -> &'static str {
        if !self.access.takes_requests() {
            return "It stores no field, so it has no requests.";
        }
        match self.scenario.operation {
            Operation::Existing => {
                "View is to see requests, and Change is to change some field of them."
            }
            Operation::Submit => "Change is to submit a request.",
        }
    }

    /// The field's list, or else the two that decide who sees a request.
    fn stored_lists(&self) -> Vec<StoredList> {
        if let Some(field) = self.field {
            return vec![self.stored_list("stored list", "permissions", &field.permissions)];
        }

        let form = self.access.form();
        let mut lists = vec![self.stored_list("form's list", "permissions", &form.permissions)];
        if let Some(request_id) = form.field(FieldId::REQUEST_ID)
            && self.scenario.operation == Operation::Existing
        {
            let key = "request_id_permissions";
            lists.push(self.stored_list("list of Request ID", key, &request_id.permissions));
        }
        lists
    }

    fn stored_list<T: Word + Ord>(
        &self,
        name: &'static str,
        json_key: &'static str,
        permissions: &Permissions<T>,
    ) -> StoredList {
        let application = self.access.form().application.as_ref();
        let mut entries = Vec::new();
        for (grantee, grant) in permissions.iter() {
            entries.push(StoredGrant {
                grantee,
                name: self.access.model().describe(grantee, application),
                word: grant.word(),
                label: grant.label(),
            });
        }
        StoredList {
            name,
            json_key,
            entries,
        }
    }

    /// Writes three columns: the subject, their access, and the grants that give it.
    fn write_listed(&self, writer: &mut TextWriter) -> io::Result<()> {
        let noun = match self.access.population().subjects.first() {
            Some(subject) => subject.kind().label(),
            None => "user",
        };
        let subjects = text::count(self.listed.len(), noun);
        let get = text::agree(self.listed.len(), "gets", "get");
        let requests = match self.request() {
            Some(request) => format!("request {}", request.id),
            None => "every request".to_owned(),
        };
        let has_unknown = self
            .listed
            .iter()
            .any(|holder| holder.answer.on_some == Level::None);
        writer.heading(&match self.need {
            Some(need) if self.is_on_screen() => {
                format!("{subjects} with {need} on {requests}, as the form opens")
            }
            Some(need) => format!("{subjects} with {need} on {requests}"),
            None if self.is_on_screen() => {
                format!("{subjects} who {get} it on this screen, or may")
            }
            None if has_unknown => format!("{subjects} with access, or for whom it is unknown"),
            None => format!("{subjects} with access"),
        })?;

        let style = writer.style;
        let name_width = widest(self.listed.iter().map(|holder| self.label(holder)));
        let indent = 2 + name_width + 2 + CELL_WIDTH + 2;
        for holder in &self.listed {
            let cell = Cell::of(holder.answer);
            let name = style.padded(Tone::Plain, self.label(holder), name_width);
            let word = style.padded(cell.into(), cell.word(), CELL_WIDTH);
            let lead = format!("  {name}  {word}  ");
            writer.beside(&lead, indent, Tone::Muted, &holder.through.join(", "))?;
        }
        Ok(())
    }

    fn write_uncertain(&self, writer: &mut TextWriter) -> io::Result<()> {
        let names: Vec<&str> = self.uncertain().map(|holder| self.label(holder)).collect();
        if names.is_empty() {
            return Ok(());
        }

        writer.heading(if self.is_on_screen() {
            "May get it, but not for certain"
        } else {
            "On some requests only, or unknown"
        })?;
        writer.bullet("?", Tone::Caution, &text::some(&names, NAMES_IN_A_LINE))
    }

    /// Names those whom the field's list reaches, but who get nothing with any client.
    fn write_stopped(&self, writer: &mut TextWriter) -> io::Result<()> {
        let stopped = self.who.stopped().without(&self.who.hidden_by_containers());
        let stopped = stopped.without(&self.who.cut_down_on_screen());
        if stopped.is_empty() {
            return Ok(());
        }

        writer.heading(match (self.field, self.scenario.operation) {
            (Some(_), _) => "On the list, but stopped by another gate",
            (None, Operation::Submit) => "Can open the form, but cannot submit",
            (None, Operation::Existing) if self.request().is_some() => {
                "Can open the form, but do not see this request"
            }
            (None, Operation::Existing) => "Can open the form, but see no request",
        })?;
        writer.bullet("-", Tone::Bad, &self.names(&stopped))
    }

    /// Names those who can have more than this view gives them.
    fn write_hidden(&self, writer: &mut TextWriter) -> io::Result<()> {
        let hidden = self.who.hidden_by_containers();
        if hidden.is_empty() {
            return Ok(());
        }

        writer
            .heading("Stopped only by a container: another view or an API client may give more")?;
        writer.bullet("!", Tone::Caution, &self.names(&hidden))
    }

    /// Names those to whom the screen gives less than their permissions do.
    fn write_cut_down(&self, writer: &mut TextWriter) -> io::Result<()> {
        let cut_down = self.who.cut_down_on_screen();
        if cut_down.is_empty() {
            return Ok(());
        }

        writer.heading(if self.is_on_screen() {
            "Permitted more than this screen surely gives"
        } else {
            "May get less on the screen (--screen)"
        })?;
        writer.bullet("!", Tone::Caution, &self.names(&cut_down))
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let field_id = self
            .field
            .map(|field| field.id.to_string())
            .unwrap_or_default();
        let scope = self.scope();

        let mut csv = CsvWriter::begin(out, &CSV_HEADERS)?;
        for holder in &self.listed {
            csv.text_row(&[
                &self.access.form().name,
                &field_id,
                self.field.map_or("", |field| &field.name),
                self.label(holder),
                holder.answer.access.word(),
                holder.answer.up_to.word(),
                &holder.through.join("; "),
                &holder.answer.is_unknown().to_string(),
                &scope,
            ])?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let question = json!({
            "form": self.access.form().name,
            "field_id": self.field.map(|field| field.id),
            "field": self.field.map(|field| &field.name),
            "scope": self.scope(),
            "perspective": self.scenario.perspective,
        });
        let mut report = JsonObjectWriter::open(out, &question)?;

        for list in self.stored_lists() {
            let entries = list.entries.iter().map(|entry| {
                json!({ "id": entry.grantee.number(), "name": entry.name, "level": entry.word })
            });
            report.list(list.json_key, entries)?;
        }

        let users = self.listed.iter().map(|holder| self.holder_json(holder));
        report.list("users", users)?;
        let uncertain = self.uncertain().map(|holder| self.holder_json(holder));
        report.list("uncertain", uncertain)?;

        let hidden = self.who.hidden_by_containers();
        report.list(
            "hidden_by_container",
            self.access.population().labels(&hidden),
        )?;
        let cut_down = self.who.cut_down_on_screen();
        report.list("less_on_screen", self.access.population().labels(&cut_down))?;

        list_gaps(&mut report, &self.gaps)?;
        list_screen_gaps(&mut report, &self.screen_gaps)?;
        close_with_not_modelled(report)
    }

    fn holder_json(&self, holder: &SubjectAccess) -> Value {
        json!({
            "user": self.label(holder),
            "access": holder.answer.access,
            "up_to": holder.answer.up_to,
            "through": holder.through,
            "unknown": holder.answer.is_unknown(),
        })
    }
}

fn write_stored_list(writer: &mut TextWriter, list: &StoredList) -> io::Result<()> {
    if list.entries.is_empty() {
        return writer.heading(&format!("The {} is empty", list.name));
    }

    writer.heading(&text::capitalize(list.name))?;
    let name_width = widest(list.entries.iter().map(|entry| entry.name.as_str()));
    for entry in &list.entries {
        let name = writer.style.padded(Tone::Plain, &entry.name, name_width);
        writeln!(writer.out, "  {name}  {}", entry.label)?;
    }
    Ok(())
}
