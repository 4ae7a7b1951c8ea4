//! The flags with which several commands name their sources and ask their question.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::access::{Operation, Perspective, Scenario, SubjectKind};
use crate::model::{Form, Model, lookup};
use crate::support::word::Word;

/// Parses a [`Word`], and offers its spellings to help and completions. Use it with `ignore_case`.
pub(crate) fn word<T: Word>() -> impl TypedValueParser<Value = T> {
    let spellings = T::ALL.iter().map(|value| value.word());
    PossibleValuesParser::new(spellings).try_map(|word| T::parse(&word))
}

/// The sources that a command reads.
#[derive(Args, Default, PartialEq)]
pub(crate) struct SourceList {
    /// Files, folders or a server's URL; the format is told by the content
    #[arg(value_name = "SOURCE")]
    pub(crate) sources: Vec<PathBuf>,
}

/// The flags that choose another answer than the permissions.
#[derive(Args, Default, PartialEq)]
pub(crate) struct PerspectiveFlags {
    /// Answer for the screen: what views, active links and filters leave of the permissions
    #[arg(long, conflicts_with = "api")]
    screen: bool,
    /// Answer for an API client, which no panel, table or other container stops
    #[arg(long)]
    api: bool,
}

impl PerspectiveFlags {
    pub(crate) fn chosen(&self) -> Perspective {
        if self.screen {
            Perspective::Screen
        } else if self.api {
            Perspective::Api
        } else {
            Perspective::Permissions
        }
    }
}

/// The flags that say under which circumstances access is judged, and for whom.
#[derive(Args, Default, PartialEq)]
pub(crate) struct QuestionFlags {
    /// Ask about existing requests, or about submitting a new one [default: existing]
    #[arg(long, value_name = "OP", value_parser = word::<Operation>(), ignore_case = true)]
    pub(crate) op: Option<Operation>,
    /// Ask about one sample request, so that row-level groups resolve
    #[arg(long, value_name = "ID")]
    pub(crate) request: Option<String>,
    /// Ask about this view instead of the default one
    #[arg(long, value_name = "NAME")]
    pub(crate) view: Option<String>,
    /// Whom to show [default: users, or groups if none are loaded]
    #[arg(long, value_name = "KIND", value_parser = word::<SubjectKind>(), ignore_case = true)]
    pub(crate) by: Option<SubjectKind>,
    #[command(flatten)]
    pub(crate) perspective: PerspectiveFlags,
}

impl QuestionFlags {
    /// Finds the request and the view on `form`.
    pub(crate) fn scenario(&self, form: &Form) -> Result<Scenario> {
        if self.op == Some(Operation::Submit) && self.request.is_some() {
            bail!("--request chooses an existing request, so it cannot go with --op submit");
        }

        let mut scenario = self.scenario_on_any_request(form)?;
        if let Some(id) = &self.request {
            scenario.request = Some(lookup::request(form, id)?.clone());
        }
        Ok(scenario)
    }

    /// The same, leaving `--request` aside.
    pub(crate) fn scenario_on_any_request(&self, form: &Form) -> Result<Scenario> {
        let perspective = self.perspective.chosen();
        if perspective == Perspective::Api && self.view.is_some() {
            bail!("an API client uses no view, so --api cannot go with --view");
        }

        let mut scenario = Scenario::of(self.op.unwrap_or_default());
        scenario.perspective = perspective;
        if let Some(name) = &self.view {
            scenario.view = lookup::view(form, name)?;
        }
        Ok(scenario)
    }

    /// Whether the question is about users, or about groups and roles.
    pub(crate) fn subject_kind(&self, model: &Model) -> Result<SubjectKind> {
        let has_users = !model.users.is_empty() || model.settings.allow_guests;
        if self.by == Some(SubjectKind::Users) && !has_users {
            bail!("no users are loaded; add an export of the User form, or use --by groups");
        }
        Ok(self.by.unwrap_or(SubjectKind::usual_for(model)))
    }
}
