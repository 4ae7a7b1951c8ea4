//! `fieldlens explain`: says why a user can or cannot use a field, a form or an active link.

use anyhow::{Result, bail};
use clap::Args;

use crate::access::explain::{self, Explanation};
use crate::access::{Operation, Perspective};
use crate::analysis::fixes::{self, FixGoal};
use crate::cli::flags::{QuestionFlags, SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Grant, GridRow, Level, lookup};
use crate::report;
use crate::report::not_modelled::screen_gaps;

/// The arguments of `explain`.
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
    output: OutputFlags,
}

impl ExplainCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.output.refuse_html_and_excel()?;
        if self.link.is_some() && self.question.op == Some(Operation::Submit) {
            bail!("an active link runs whatever the request, so --link cannot go with --op submit");
        }
        if self.link.is_some() && self.question.perspective.chosen() == Perspective::Api {
            bail!("active links do not run for an API client, so --link cannot go with --api");
        }

        let loaded = loader.load_forms(&self.sources.sources)?;
        let model = &loaded.model;
        let form = lookup::form(model, &self.form)?;
        let scenario = self.question.scenario(form)?;
        let kind = self.question.subject_kind(model)?;
        let subject = kind.find(model, form, &self.user)?;
        let row = match &self.field {
            Some(wanted) => GridRow::Field(lookup::field(form, wanted)?.id),
            None => GridRow::Form,
        };
        let link = match &self.link {
            Some(wanted) => Some(lookup::link(model, form, wanted)?),
            None => None,
        };

        let explanation = explain::with_explainer(model, form, &scenario, &subject, |explainer| {
            // The explainer takes only a link that is borrowed from its own model.
            let links = explainer.model().workflow.links();
            match link.and_then(|link| links.get(&link.name)) {
                Some(link) => explainer.link(link),
                None => explainer.row(row),
            }
        });
        let need = self.needed_level(row, &explanation);

        let mut fixes = Vec::new();
        if link.is_none() {
            let goal = FixGoal {
                subject,
                form: form.name.clone(),
                row,
                scenario,
                need,
            };
            fixes = loader.console.with_progress("trying fixes", |progress| {
                fixes::find(model, &goal, progress)
            })?;
        }

        let gaps = screen_gaps(self.question.perspective.chosen(), model, [form]);
        self.output.warn_of_screen_gaps(loader.console, &gaps);
        self.output.write(loader.console, &[&loaded], |output| {
            report::explain::write(&explanation, &fixes, output)
        })?;

        let falls_short = need.is_some_and(|need| explanation.answer.access < need);
        Ok(CommandStatus::failed_if(falls_short))
    }

    /// The level that `--need` asks for. About a form or a link the question is yes or no, so any
    /// need is for the one level that means yes.
    fn needed_level(&self, row: GridRow, explanation: &Explanation) -> Option<Level> {
        let need = self.need?;
        Some(match row {
            GridRow::Field(_) => need.level(),
            GridRow::Form => explanation.ceiling,
        })
    }
}
