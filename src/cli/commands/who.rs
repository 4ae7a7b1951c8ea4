//! `fieldlens who`: lists who can view or change a field or a form's requests, or call a web
//! service, and through which grant.

use anyhow::Result;
use clap::Args;

use crate::access::{Certainty, FormAccess, Perspective, Population};
use crate::analysis::callers::CallerList;
use crate::analysis::who::FieldAccessList;
use crate::cli::flags::{QuestionFlags, SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Grant, lookup};
use crate::report;
use crate::report::not_modelled::screen_gaps;

/// The arguments of `who`.
#[derive(Args)]
pub(crate) struct WhoCommand {
    #[command(flatten)]
    sources: SourceList,
    /// The form
    #[arg(long, required_unless_present = "web_service")]
    form: Option<String>,
    /// The field, by ID or name; without it, view is to see requests and change is to change some field
    #[arg(long)]
    field: Option<String>,
    /// A web service, in place of a form; the question is who may call it
    #[arg(long, value_name = "NAME", conflicts_with_all = ["form", "field", "op", "request", "view", "screen", "api"])]
    web_service: Option<String>,
    /// List only those who have this on every request; exit with status 1 if nobody does
    #[arg(long, value_name = "LEVEL", value_parser = word::<Grant>(), ignore_case = true)]
    need: Option<Grant>,
    #[command(flatten)]
    question: QuestionFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl WhoCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.output.refuse_html_and_excel()?;
        if let Some(wanted) = &self.web_service {
            return self.list_callers(loader, wanted);
        }

        let loaded = loader.load_forms(&self.sources.sources)?;
        let model = &loaded.model;
        let form = lookup::form(model, self.form.as_deref().unwrap_or_default())?;
        let field = match &self.field {
            Some(wanted) => Some(lookup::field(form, wanted)?),
            None => None,
        };
        let mut scenario = self.question.scenario(form)?;
        // Requests belong to no view, so every client counts unless one is chosen.
        let is_chosen = self.question.view.is_some() || scenario.perspective == Perspective::Screen;
        if field.is_none() && !is_chosen {
            scenario.perspective = Perspective::Api;
        }
        let subjects = self.question.subject_kind(model)?.subjects(model, form);

        let population = Population::new(model, &subjects);
        let access = FormAccess::new(&population, form, &scenario);
        let who = match field {
            Some(field) => FieldAccessList::new(&access, field),
            None => FieldAccessList::of_requests(&access),
        };
        let need = self.need.map(Grant::level);

        let gaps = screen_gaps(scenario.perspective, model, [form]);
        self.output.warn_of_screen_gaps(loader.console, &gaps);
        self.output.write(loader.console, &[&loaded], |output| {
            report::who::write(&access, &scenario, &who, need, output)
        })?;

        let nobody_has_it = need.is_some_and(|need| who.answers.at_least(need).always.is_empty());
        Ok(CommandStatus::failed_if(nobody_has_it))
    }

    /// The question is yes or no, so any `--need` is for a yes.
    fn list_callers(&self, loader: &Loader, wanted: &str) -> Result<CommandStatus> {
        let loaded = loader.load(&self.sources.sources)?;
        let model = &loaded.model;
        let service = lookup::web_service(model, wanted)?;
        let list = CallerList::new(model, service, self.question.subject_kind(model)?);

        let least = match self.need {
            Some(_) => Certainty::Always,
            None => Certainty::Unknown,
        };
        self.output.write(loader.console, &[&loaded], |output| {
            report::callers::write(&list, least, output)
        })?;

        let nobody_can = list.count(Certainty::Always) == 0;
        Ok(CommandStatus::failed_if(self.need.is_some() && nobody_can))
    }
}
