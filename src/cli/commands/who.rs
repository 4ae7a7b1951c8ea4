//! `fieldlens who`.

use anyhow::Result;
use clap::Args;

use crate::access::{FormAccess, Population};
use crate::cli::flags::{QuestionFlags, SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Grant, lookup};
use crate::{analysis, report};

#[derive(Args)]
pub(crate) struct WhoCommand {
    #[command(flatten)]
    sources: SourceList,
    /// The field's form
    #[arg(long)]
    form: String,
    /// The field, by ID or name
    #[arg(long)]
    field: String,
    /// List only those who have this on every request; exit with status 1 if nobody does
    #[arg(long, value_name = "LEVEL", value_parser = word::<Grant>(), ignore_case = true)]
    need: Option<Grant>,
    #[command(flatten)]
    question: QuestionFlags,
    #[command(flatten)]
    destination: OutputFlags,
}

impl WhoCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.destination.refuse_html_and_excel()?;
        let loaded = loader.load_forms(&self.sources.sources)?;
        let model = &loaded.model;
        let form = lookup::form(model, &self.form)?;
        let (field, scenario) = (
            lookup::field(form, &self.field)?,
            self.question.scenario(form)?,
        );
        let subjects = self.question.subject_kind(model)?.subjects(model, form);
        let population = Population::new(model, &subjects);
        let access = FormAccess::new(&population, form, &scenario);
        let who = analysis::who::Who::new(&access, field);
        let need = self.need.map(Grant::level);
        self.destination
            .write(loader.console, &[&loaded], |output| {
                report::who::write(&access, field, &who, need, output)
            })?;
        Ok(CommandStatus::failed_if(need.is_some_and(|need| {
            who.answers.at_least(need).always.is_empty()
        })))
    }
}
