//! `fieldlens explain`: says why a user can or cannot use a field, a request, a form, an active
//! link or a web service.

use anyhow::{Result, bail};
use clap::Args;

use crate::access::explain::{self, Explainer, Explanation};
use crate::access::{Certainty, Operation, Perspective, Scenario, ServiceAccess, Subject};
use crate::analysis::complaint::{self, Clues, Diagnosis, ErrorLead, ErrorTopic, ReportedError};
use crate::analysis::fixes::{self, FixGoal};
use crate::analysis::revoke;
use crate::cli::flags::{QuestionFlags, SourceList, word};
use crate::cli::load::{Loader, require_forms};
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::cli::typed_request;
use crate::model::{FieldId, Form, Grant, GridRow, Level, Model, Name, lookup};
use crate::report;
use crate::report::explain::ExplainReport;
use crate::report::not_modelled::screen_gaps;
use crate::source::Loaded;
use crate::support::word::words;

/// The arguments of `explain`.
#[derive(Args)]
pub(crate) struct ExplainCommand {
    #[command(flatten)]
    sources: SourceList,
    /// A login or a full name; or a group, role:Name or ID to stand in for a user
    #[arg(long, allow_negative_numbers = true)]
    user: String,
    /// The form, unless only one fits; with no --field, --link or --request, the question is whether it opens or can be submitted
    #[arg(long)]
    form: Option<String>,
    /// A field, by ID, name or label
    #[arg(long, conflicts_with = "link")]
    field: Option<String>,
    /// An active link of the form
    #[arg(long)]
    link: Option<String>,
    /// A web service, in place of a form; the question is whether the user may call it
    #[arg(long, value_name = "NAME", conflicts_with_all = ["form", "field", "link", "error", "value", "op", "request", "view", "screen", "api"])]
    web_service: Option<String>,
    /// An error message as the user got it; the question is what raises it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["link", "at_most"])]
    error: Option<String>,
    /// A value of a request that is not loaded; give it once for each field
    #[arg(long, value_name = "FIELD=TEXT")]
    value: Vec<String>,
    /// Exit with status 1 unless the user has this on every request
    #[arg(long, value_name = "LEVEL", value_parser = word::<Grant>(), ignore_case = true)]
    need: Option<Grant>,
    /// Exit with status 1 if the user can have more than this, and offer fixes that take it away
    #[arg(long, value_name = "LEVEL", value_parser = word::<Limit>(), ignore_case = true, conflicts_with = "need")]
    at_most: Option<Limit>,
    #[command(flatten)]
    question: QuestionFlags,
    #[command(flatten)]
    output: OutputFlags,
}

words! {
    /// The most that a user should have.
    Limit, "level" {
        None = "none" "none",
        View = "view" "View",
    }
}

impl Limit {
    fn level(self) -> Level {
        match self {
            Self::None => Level::None,
            Self::View => Level::View,
        }
    }
}

/// What the flags come to, once their names are looked up.
struct Question<'m> {
    model: &'m Model,
    form: &'m Form,
    subject: Subject,
    scenario: Scenario,
    topic: Topic,
    /// The field that `--field` found.
    field: Option<FieldId>,
    lead: Option<ErrorLead>,
}

#[derive(PartialEq)]
enum Topic {
    Row(GridRow),
    /// Seeing the chosen request.
    Request,
    Link(Name),
}

impl ExplainCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.refuse_odd_flags()?;
        if let Some(wanted) = &self.web_service {
            return self.explain_web_service(loader, wanted);
        }
        let error = self
            .error
            .as_deref()
            .map(ReportedError::parse)
            .transpose()?;

        let loaded = loader.load(&self.sources.sources)?;
        let model = &loaded.model;
        self.refuse_web_service_as_link(model)?;
        require_forms(&loaded)?;
        if let Some(error) = &error
            && self.form.is_none()
            && model.forms.len() > 1
            && Diagnosis::is_unknown_to(model, error)
        {
            return self.report_unknown_error(loader, &loaded, error);
        }

        let question = self.question(loader, model, error.as_ref())?;
        let mut report = question.ask(|explainer| self.explain(explainer, &question));
        if let Some(error) = &error
            && let Some(lead) = question.lead
        {
            report.diagnosis = Some(Diagnosis::new(model, error, lead, &report.explanation));
            report.notes.extend(self.notes_on_error(&question, error));
        }
        let status = CommandStatus::failed_if(self.is_unmet(&question, &report.explanation));
        self.add_ways_out(loader, &question, &mut report)?;

        let gaps = screen_gaps(self.question.perspective.chosen(), model, [question.form]);
        self.output.warn_of_screen_gaps(loader.console, &gaps);
        self.output.write(loader.console, &[&loaded], |output| {
            report::explain::write(&report, output)
        })?;
        Ok(status)
    }

    fn refuse_odd_flags(&self) -> Result<()> {
        self.output.refuse_html_and_excel()?;
        let is_submit = self.question.op == Some(Operation::Submit);
        if self.link.is_some() && is_submit {
            bail!("an active link runs whatever the request, so --link cannot go with --op submit");
        }
        if self.link.is_some() && self.question.perspective.chosen() == Perspective::Api {
            bail!("active links do not run for an API client, so --link cannot go with --api");
        }
        if !self.value.is_empty() && is_submit {
            bail!("--value describes an existing request, so it cannot go with --op submit");
        }
        Ok(())
    }

    fn refuse_web_service_as_link(&self, model: &Model) -> Result<()> {
        let Some(wanted) = &self.link else {
            return Ok(());
        };
        let mut links = model.workflow.links().iter();
        if let Ok(service) = lookup::web_service(model, wanted)
            && !links.any(|link| link.name.to_lowercase() == wanted.to_lowercase())
        {
            bail!(
                "\"{}\" is a web service, not an active link; ask with --web-service",
                service.name
            );
        }
        Ok(())
    }

    /// The question is yes or no, so any `--need` is for a yes.
    fn explain_web_service(&self, loader: &Loader, wanted: &str) -> Result<CommandStatus> {
        let loaded = loader.load(&self.sources.sources)?;
        let model = &loaded.model;
        let access = ServiceAccess::new(lookup::web_service(model, wanted)?);
        let subject = access.find_subject(model, self.question.subject_kind(model)?, &self.user)?;

        let explanation = access.explain(model, &subject);
        let notes = Vec::from_iter(complaint::login_note(model, &self.user, &subject));
        self.output.write(loader.console, &[&loaded], |output| {
            report::explain::web_service::write(&explanation, &notes, output)
        })?;

        let falls_short = self.need.is_some() && explanation.verdict() < Certainty::Always;
        let exceeds = self
            .at_most
            .is_some_and(|limit| explanation.answer.up_to > limit.level());
        Ok(CommandStatus::failed_if(falls_short || exceeds))
    }

    /// There is no form to explain anything on, for a number that means nothing to the model.
    fn report_unknown_error(
        &self,
        loader: &Loader,
        loaded: &Loaded,
        error: &ReportedError,
    ) -> Result<CommandStatus> {
        let model = &loaded.model;
        let any_form = &model.forms.shared()[0];
        let subject = self
            .question
            .subject_kind(model)?
            .find(model, any_form, &self.user)?;
        let diagnosis = Diagnosis::not_found(model, error, subject.label());
        self.output.write(loader.console, &[loaded], |output| {
            report::explain::write_diagnosis_alone(subject.label(), &diagnosis, output)
        })?;
        Ok(CommandStatus::failed_if(self.need.is_some()))
    }

    fn question<'m>(
        &self,
        loader: &Loader,
        model: &'m Model,
        error: Option<&ReportedError>,
    ) -> Result<Question<'m>> {
        let clues = Clues {
            form: self.form.as_deref(),
            field: self.field.as_deref(),
            link: self.link.as_deref(),
            // A typed request need not be loaded.
            request: self
                .question
                .request
                .as_deref()
                .filter(|_| self.value.is_empty()),
            error,
        };
        let form = complaint::only_fitting_form(model, clues)?;
        let mut scenario = if self.value.is_empty() {
            self.question.scenario(form)?
        } else {
            let id = self.question.request.as_deref();
            let request = typed_request::from_flags(loader.console, model, form, id, &self.value)?;
            Scenario {
                request: Some(request),
                ..self.question.scenario_on_any_request(form)?
            }
        };
        let subject = self
            .question
            .subject_kind(model)?
            .find(model, form, &self.user)?;
        let field = match &self.field {
            Some(wanted) => Some(lookup::field(form, wanted)?.id),
            None => None,
        };

        let mut lead = None;
        let topic = if let Some(wanted) = &self.link {
            Topic::Link(lookup::link(model, form, wanted)?.name.clone())
        } else if let Some(error) = error {
            let found = ErrorLead::find(model, form, &scenario, &subject, error, field)?;
            lead = Some(found);
            scenario.operation = found.operation;
            if let Some(request) =
                complaint::request_behind(model, form, &scenario, &subject, error, found)
            {
                scenario.request = Some(request);
            }
            match found.topic {
                ErrorTopic::Row(row) => Topic::Row(row),
                ErrorTopic::Requests => Topic::Request,
            }
        } else if let Some(id) = field {
            Topic::Row(GridRow::Field(id))
        } else if scenario.request.is_some() {
            Topic::Request
        } else {
            Topic::Row(GridRow::Form)
        };
        Ok(Question {
            model,
            form,
            subject,
            scenario,
            topic,
            field,
            lead,
        })
    }

    fn explain(&self, explainer: Explainer, question: &Question) -> ExplainReport {
        // The explainer takes only what is borrowed from its own model.
        let links = explainer.model().workflow.links();
        let explanation = match &question.topic {
            Topic::Row(row) => explainer.row(*row),
            Topic::Request => explainer.request(),
            Topic::Link(name) => match links.get(name) {
                Some(link) => explainer.link(link),
                None => explainer.row(GridRow::Form),
            },
        };

        let mut report = ExplainReport::of(explanation);
        if question.topic == Topic::Request
            && (self.need == Some(Grant::Change) || self.at_most == Some(Limit::View))
        {
            let verdict = complaint::can_change_some_field(explainer);
            report
                .notes
                .push(format!("Can they change some field of it: {verdict}."));
        }
        report.notes.extend(complaint::login_note(
            question.model,
            &self.user,
            &question.subject,
        ));
        if let Some(typed) = &self.field
            && let Some(field) = question.field.and_then(|id| question.form.field(id))
        {
            report
                .notes
                .extend(complaint::label_note(explainer, typed, field));
            if self.form.is_none() {
                report.notes.extend(complaint::other_form_note(
                    question.model,
                    question.form,
                    typed,
                ));
            }
        }
        report
    }

    fn notes_on_error(&self, question: &Question, error: &ReportedError) -> Vec<String> {
        let mut notes = Vec::new();
        let Topic::Row(row) = question.topic else {
            return notes;
        };
        if let Some(request) = &question.scenario.request
            && self.question.request.is_none()
            && self.value.is_empty()
        {
            let id = &request.id;
            notes.push(format!("This is about a request that the user can see {id}. --request or --value asks about the real one."));
        }
        if let Some(typed) = error.field_name()
            && let Some(field) = row.field(question.form)
        {
            notes.extend(question.ask(|explainer| complaint::label_note(explainer, typed, field)));
        }
        notes
    }

    /// Whether `--need` or `--at-most` fails.
    fn is_unmet(&self, question: &Question, explanation: &Explanation) -> bool {
        let answer = explanation.answer;
        if question.topic == Topic::Request {
            // To change a request is to change some field of it.
            let can_change = question.ask(complaint::can_change_some_field);
            if self.need == Some(Grant::Change) {
                return can_change < Certainty::Always;
            }
            if self.at_most == Some(Limit::View) {
                return can_change > Certainty::Never;
            }
        }
        let falls_short = self
            .needed_level(question, explanation)
            .is_some_and(|need| answer.access < need);
        falls_short
            || self
                .at_most
                .is_some_and(|limit| answer.up_to > limit.level())
    }

    /// The level that `--need` asks for. About a form or a link the question is yes or no, so any
    /// need is for the one level that means yes.
    fn needed_level(&self, question: &Question, explanation: &Explanation) -> Option<Level> {
        let need = self.need?;
        Some(match question.topic {
            Topic::Row(GridRow::Field(_)) | Topic::Request => need.level(),
            Topic::Row(GridRow::Form) | Topic::Link(_) => explanation.ceiling,
        })
    }

    /// Adds the fixes and the advice or, where nothing in the model stops the user, what else can.
    fn add_ways_out(
        &self,
        loader: &Loader,
        question: &Question,
        report: &mut ExplainReport,
    ) -> Result<()> {
        let model = question.model;
        let need = self.needed_level(question, &report.explanation);
        let need = need.or(question.lead.and_then(|lead| lead.need));
        let is_about_workflow = question.lead.is_some_and(|lead| lead.need.is_none());

        if let Some(limit) = self.at_most {
            if let Some(goal) = question.goal_to_revoke(limit) {
                report.fixes = loader.console.with_progress("trying fixes", |progress| {
                    revoke::find(model, &goal, limit.level(), progress)
                })?;
                report.advice = revoke::advice(model, &goal, limit.level());
            } else if self.is_unmet(question, &report.explanation) {
                report.advice.push(
                    "Fixes that take access away are found for one field at a time: add --field."
                        .to_owned(),
                );
            }
            report.is_about_taking_away = true;
            return Ok(());
        }
        let has_no_cause = report
            .diagnosis
            .as_ref()
            .is_some_and(|diagnosis| !diagnosis.is_found);
        if !is_about_workflow
            && !has_no_cause
            && let Some(goal) = question.goal_to_fix(need)
        {
            report.fixes = loader.console.with_progress("trying fixes", |progress| {
                fixes::find(model, &goal, progress)
            })?;
            report.advice = fixes::advice(model, &goal);
        }

        let answer = report.explanation.answer;
        let is_yes = match (&report.diagnosis, need) {
            (Some(diagnosis), _) => !diagnosis.is_found,
            (None, Some(need)) => answer.access >= need,
            (None, None) => answer.up_to > Level::None,
        };
        if is_yes {
            report.other_causes = complaint::other_causes(
                model,
                question.form,
                &question.subject,
                &report.explanation,
            );
        }
        Ok(())
    }
}

impl Question<'_> {
    fn ask<T>(&self, ask: impl for<'e, 'a> FnOnce(Explainer<'e, 'a>) -> T) -> T {
        explain::with_explainer(self.model, self.form, &self.scenario, &self.subject, ask)
    }

    fn goal(&self, row: GridRow, need: Option<Level>) -> FixGoal {
        FixGoal {
            subject: self.subject.clone(),
            form: self.form.name.clone(),
            row,
            scenario: self.scenario.clone(),
            need,
        }
    }

    /// A link has no fixes.
    fn goal_to_fix(&self, need: Option<Level>) -> Option<FixGoal> {
        match self.topic {
            Topic::Row(row @ GridRow::Field(_)) => Some(self.goal(row, need)),
            Topic::Row(GridRow::Form) | Topic::Request => Some(complaint::what_is_lacking(
                self.model,
                self.goal(GridRow::Form, need),
            )),
            Topic::Link(_) => None,
        }
    }

    /// No single goal stands for changing any field of a request.
    fn goal_to_revoke(&self, limit: Limit) -> Option<FixGoal> {
        match self.topic {
            Topic::Row(row) => Some(self.goal(row, None)),
            Topic::Request if limit == Limit::None => {
                Some(complaint::request_goal(self.goal(GridRow::Form, None)))
            }
            Topic::Request | Topic::Link(_) => None,
        }
    }
}
