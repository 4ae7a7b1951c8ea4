//! `fieldlens requests`: lists who sees which of a form's loaded requests.

use std::slice;

use anyhow::{Result, bail};
use clap::Args;

use crate::access::{Population, Subject, SubjectKind};
use crate::analysis::requests::{RequestAccess, subjects_for_requests};
use crate::cli::flags::{QuestionFlags, SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Form, Model, Request, lookup};
use crate::report::About;
use crate::report::requests::RequestsReport;

/// The arguments of `requests`.
#[derive(Args)]
pub(crate) struct RequestsCommand {
    #[command(flatten)]
    sources: SourceList,
    /// The form whose requests are listed
    #[arg(long)]
    form: String,
    /// Only this user, group or role (repeatable)
    #[arg(long, allow_negative_numbers = true)]
    user: Vec<String>,
    /// Only this request
    #[arg(long, value_name = "ID")]
    request: Option<String>,
    /// Whom to show [default: users, or groups if none are loaded]
    #[arg(long, value_name = "KIND", value_parser = word::<SubjectKind>(), ignore_case = true)]
    by: Option<SubjectKind>,
    #[command(flatten)]
    output: OutputFlags,
}

impl RequestsCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let loaded = loader.load_forms(&self.sources.sources)?;
        let model = &loaded.model;
        let form = lookup::form(model, &self.form)?;
        let subjects = self.subjects(model, form)?;
        let requests = self.requests(form)?;

        let population = Population::new(model, &subjects);
        let access = RequestAccess::new(&population, form);
        let mut scope = self.scope(form, &subjects);
        for field in access.fields_never_given() {
            let gap = format!(
                "no loaded request of {} has a value in {} (field {}), so it is taken to be empty",
                form.name, field.name, field.id
            );
            loader.console.warn(&gap);
            scope.push(format!("Note: {gap}"));
        }

        let about = About {
            scope,
            ..About::new("Who sees which request", &loaded)
        };
        let report = RequestsReport {
            access: &access,
            requests,
        };
        self.output.write(loader.console, &[&loaded], |output| {
            report.write(output, &about)
        })?;
        Ok(CommandStatus::Done)
    }

    /// The request that `--request` names, or else all that are loaded.
    fn requests<'a>(&self, form: &'a Form) -> Result<&'a [Request]> {
        let name = &form.name;
        if !form.fields().iter().any(|field| form.stores(field)) {
            bail!("{name} stores no field, so it has no requests");
        }
        if form.requests.is_empty() {
            bail!(
                "no request of {name} is loaded; add an export of its data, or describe one \
                 request with `explain --value FIELD=TEXT`"
            );
        }
        match &self.request {
            Some(id) => Ok(slice::from_ref(lookup::request(form, id)?)),
            None => Ok(&form.requests),
        }
    }

    /// The subjects that `--user` names, or else all of the kind that `--by` asks for.
    fn subjects(&self, model: &Model, form: &Form) -> Result<Vec<Subject>> {
        let question = QuestionFlags {
            by: self.by,
            ..QuestionFlags::default()
        };
        let kind = question.subject_kind(model)?;
        if self.user.is_empty() {
            return Ok(subjects_for_requests(kind, model, form));
        }

        let mut named = Vec::new();
        for wanted in &self.user {
            let subject = kind.find(model, form, wanted)?;
            if !named.contains(&subject) {
                named.push(subject);
            }
        }
        Ok(named)
    }

    /// The lines in which a report says what was asked.
    fn scope(&self, form: &Form, subjects: &[Subject]) -> Vec<String> {
        let mut scope = vec![format!("Form: {}", form.name)];
        scope.push(match &self.request {
            Some(id) => format!("Request: {id}"),
            None => "Requests: those that are loaded".to_owned(),
        });
        if !self.user.is_empty() {
            scope.push(format!("Users: {}", self.user.join(", ")));
        }
        if subjects.iter().any(Subject::is_stand_in) {
            let meaning = "Each group or role stands for a Fixed-licence user who holds it alone";
            scope.push(meaning.to_owned());
        }
        scope
    }
}
