//! Flags that several commands share, each defined once.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::{self, Console};
use crate::access::{Operation, Scenario, SubjectKind};
use crate::model::{Form, Model, lookup};
use crate::report::{self, Output, OutputFormat};
use crate::source::Loaded;
use crate::support::word::Word;

/// Parses a [`Word`] and offers its spellings to help and completions. Use with `ignore_case`.
pub(crate) fn word<T: Word>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|value| value.word()))
        .try_map(|word| T::parse(&word))
}

#[derive(Args, Default, PartialEq)]
pub(crate) struct SourceList {
    /// Files, folders or a server's URL; the format is told by the content
    #[arg(value_name = "SOURCE")]
    pub(crate) sources: Vec<PathBuf>,
}

#[derive(Args, Default, PartialEq)]
pub(crate) struct Question {
    /// Ask about existing requests, or about submitting a new one [default: existing]
    #[arg(long, value_name = "OP", value_parser = word::<Operation>(), ignore_case = true)]
    pub(crate) op: Option<Operation>,
    /// Ask about one sample request, so that row-level groups resolve
    #[arg(long, value_name = "ID")]
    pub(crate) request: Option<String>,
    /// Use this view's containers instead of the default view's
    #[arg(long, value_name = "NAME")]
    pub(crate) view: Option<String>,
    /// Whom to show [default: users, or groups if none are loaded]
    #[arg(long, value_name = "KIND", value_parser = word::<SubjectKind>(), ignore_case = true)]
    pub(crate) by: Option<SubjectKind>,
}

impl Question {
    pub(crate) fn scenario(&self, form: &Form) -> Result<Scenario> {
        if self.op == Some(Operation::Submit) && self.request.is_some() {
            bail!("--request chooses an existing request, so it cannot go with --op submit");
        }
        Ok(Scenario {
            operation: self.op.unwrap_or_default(),
            request: self
                .request
                .as_ref()
                .map(|id| lookup::request(form, id))
                .transpose()?
                .cloned(),
            view: self
                .view
                .as_ref()
                .map(|name| lookup::view(form, name))
                .transpose()?
                .unwrap_or_default(),
        })
    }

    pub(crate) fn kind(&self, model: &Model) -> Result<SubjectKind> {
        if self.by == Some(SubjectKind::Users)
            && model.users.is_empty()
            && !model.settings.allow_guests
        {
            bail!("no users are loaded; add an export of the User form, or use --by groups");
        }
        Ok(self.by.unwrap_or(SubjectKind::usual_for(model)))
    }
}

#[derive(Args, Default, PartialEq)]
pub(crate) struct Destination {
    /// html and xlsx are for grid, audit and diff [default: by the ending of -o, else text]
    #[arg(long, value_parser = word::<OutputFormat>(), ignore_case = true)]
    pub(crate) format: Option<OutputFormat>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

impl Destination {
    pub(crate) fn format(&self) -> OutputFormat {
        self.format
            .or_else(|| OutputFormat::of_file(self.output.as_ref()?))
            .unwrap_or_default()
    }

    /// For the commands whose output is no report.
    pub(crate) fn refuse_reports(&self) -> Result<()> {
        if matches!(self.format(), OutputFormat::Html | OutputFormat::Excel) {
            bail!(
                "{} is for grid, audit and diff; this command writes text, csv or json",
                self.format()
            );
        }
        Ok(())
    }

    pub(crate) fn write(
        &self,
        console: Console,
        inputs: &[&Loaded],
        write: impl FnOnce(Output) -> report::Result,
    ) -> Result<()> {
        let (format, file) = (
            self.format(),
            self.output
                .as_deref()
                .filter(|path| *path != Path::new("-")),
        );
        let is_terminal = file.is_none() && io::stdout().is_terminal();
        if format == OutputFormat::Excel && is_terminal {
            bail!("a workbook cannot be shown on a terminal; give -o FILE");
        }
        inputs
            .iter()
            .try_for_each(|loaded| refuse_source(file, loaded, |_| true))?;
        let screen = console.screen(is_terminal);
        let run = |progress: &_| {
            console::write_to(file, |out| {
                write(Output {
                    out,
                    format,
                    screen,
                    progress,
                })
            })
        };
        // A bar would be drawn in the middle of the output.
        if is_terminal {
            run(&Default::default())
        } else {
            console.watching("writing", run)
        }
    }
}

/// Refuses to write over a source whose format `is_protected`.
pub(crate) fn refuse_source(
    file: Option<&Path>,
    loaded: &Loaded,
    is_protected: impl Fn(crate::source::Format) -> bool,
) -> Result<()> {
    match file
        .and_then(|file| loaded.origin_at(file))
        .filter(|origin| origin.format.is_some_and(is_protected))
    {
        Some(origin) => {
            bail!(
                "{} is one of the sources, and is not overwritten; choose another file",
                origin.name
            )
        }
        None => Ok(()),
    }
}
