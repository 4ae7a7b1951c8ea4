//! `fieldlens explain`.

use anyhow::{Result, bail};
use clap::Args;

use crate::access::{Operation, explain};
use crate::analysis::fixes::{self, FixGoal};
use crate::cli::flags::{QuestionFlags, SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Grant, GridRow, lookup};
use crate::report;

#[derive(Args)]
pub(crate) struct ExplainCommand {
    #[command(flatten)]
    sources: SourceList,
    /// A login; or a group, role:Name or ID to stand in for a user
    #[arg(long, allow_negative_numbers = true)]
    user: String,
    /// The form; with neither --field nor --link, the question is whether it opens or can be submitted
    #[arg(long)]
    form: String,
    /// A field, by ID or name
    #[arg(long, conflicts_with = "link")]
    field: Option<String>,
    /// An active link of the form
    #[arg(long)]
    link: Option<String>,
    /// Exit with status 1 unless the user has this on every request
    #[arg(long, value_name = "LEVEL", value_parser = word::<Grant>(), ignore_case = true)]
    need: Option<Grant>,
    #[command(flatten)]
    question: QuestionFlags,
    #[command(flatten)]
    destination: OutputFlags,
}

impl ExplainCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.destination.refuse_html_and_excel()?;
        if self.link.is_some() && self.question.op == Some(Operation::Submit) {
            bail!("an active link runs whatever the request, so --link cannot go with --op submit");
        }
        let loaded = loader.load_forms(&self.sources.sources)?;
        let model = &loaded.model;
        let form = lookup::form(model, &self.form)?;
        let scenario = self.question.scenario(form)?;
        let subject = self
            .question
            .subject_kind(model)?
            .find(model, form, &self.user)?;
        let field = self
            .field
            .as_ref()
            .map(|wanted| lookup::field(form, wanted))
            .transpose()?
            .map(|field| field.id);
        let link = self
            .link
            .as_ref()
            .map(|wanted| lookup::link(model, form, wanted))
            .transpose()?;

        let explanation = explain::with_explainer(model, form, &scenario, &subject, |explainer| {
            let link = link.and_then(|link| explainer.model().workflow.links().get(&link.name));
            link.map_or_else(
                || explainer.row(GridRow::field_or_form(field)),
                |link| explainer.link(link),
            )
        });
        // A form or a link has one level only: yes.
        let need = self.need.map(|need| {
            if field.is_some() {
                need.level()
            } else {
                explanation.ceiling
            }
        });
        let wish = FixGoal {
            subject,
            form: form.name.clone(),
            row: GridRow::field_or_form(field),
            scenario,
            need,
        };
        let fixes = match link {
            Some(_) => Vec::new(),
            None => loader.console.with_progress("trying fixes", |progress| {
                fixes::find(model, &wish, progress)
            })?,
        };
        self.destination
            .write(loader.console, &[&loaded], |output| {
                report::explain::write(&explanation, &fixes, output)
            })?;
        Ok(CommandStatus::failed_if(
            need.is_some_and(|need| explanation.answer.access < need),
        ))
    }
}
