//! Where a command's results go: to standard output, or to a file that is replaced atomically.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;

use super::console::Console;
use super::flags::word;
use crate::report::{self, Output, OutputFormat, ReportError, TextStyle};
use crate::source::{Format, Loaded};
use crate::support::atomic;
use crate::support::progress::Progress;

const STDOUT_BUFFER_BYTES: usize = 1 << 16;

/// The flags that choose a report's format and destination.
#[derive(Args, Default, PartialEq)]
pub(crate) struct OutputFlags {
    /// html and xlsx are for grid, requests, users, audit, check and diff [default: by the ending of -o, else text]
    #[arg(long, value_parser = word::<OutputFormat>(), ignore_case = true)]
    format: Option<OutputFormat>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputFlags {
    fn format(&self) -> OutputFormat {
        let by_ending = self.output.as_deref().and_then(OutputFormat::of_file);
        self.format.or(by_ending).unwrap_or_default()
    }

    /// A command that has neither format calls this first, so that it fails before a long load.
    pub(crate) fn refuse_html_and_excel(&self) -> Result<()> {
        let format = self.format();
        if matches!(format, OutputFormat::Html | OutputFormat::Excel) {
            bail!(
                "{format} is for grid, requests, users, audit, check and diff; this command writes text, csv or json"
            );
        }
        Ok(())
    }

    /// A CSV has no room for what the screen answer could not consider, so that becomes a warning.
    pub(crate) fn warn_of_screen_gaps(&self, console: Console, gaps: &[String]) {
        self.warn_if_csv(console, gaps);
    }

    /// Gives as warnings the `notes` that any other format has in the report itself.
    pub(crate) fn warn_if_csv(&self, console: Console, notes: &[String]) {
        if self.format() == OutputFormat::Csv {
            for note in notes {
                console.warn(note);
            }
        }
    }

    /// Refuses to write over `input`, a file that the command reads beside its sources.
    pub(crate) fn refuse_to_replace(&self, input: &Path) -> Result<()> {
        if let Destination::File(path) = Destination::of(self.output.as_deref())
            && let Ok(target) = path.canonicalize()
            && input.canonicalize().is_ok_and(|read| read == target)
        {
            let name = input.display();
            bail!("{name} is read by this command, and is not overwritten; choose another file");
        }
        Ok(())
    }

    /// Has `write_report` write where the flags say, unless that is one of the sources of `inputs`.
    pub(crate) fn write(
        &self,
        console: Console,
        inputs: &[&Loaded],
        write_report: impl FnOnce(Output) -> report::Result,
    ) -> Result<()> {
        let format = self.format();
        let destination = Destination::of(self.output.as_deref());
        let is_terminal = destination == Destination::Stdout && io::stdout().is_terminal();

        if format == OutputFormat::Excel && is_terminal {
            bail!("a workbook cannot be shown on a terminal; give -o FILE");
        }
        for loaded in inputs {
            destination.refuse_source(loaded, |_| true)?;
        }

        let style = match destination {
            Destination::Stdout => console.style_for(&io::stdout()),
            Destination::File(_) => console.file_style(),
        };
        if is_terminal {
            // A progress bar would be drawn in the middle of the output.
            return destination.write_report(format, style, &Progress::default(), write_report);
        }
        console.with_progress("writing", |progress| {
            destination.write_report(format, style, progress, write_report)
        })
    }
}

/// The place that `-o` names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Destination<'a> {
    Stdout,
    File(&'a Path),
}

impl<'a> Destination<'a> {
    /// Both `-o -` and no `-o` at all stand for standard output.
    pub(crate) fn of(output: Option<&'a Path>) -> Self {
        match output {
            Some(path) if path != Path::new("-") => Self::File(path),
            _ => Self::Stdout,
        }
    }

    /// Refuses to write over a source of `loaded` whose format `is_protected`.
    pub(crate) fn refuse_source(
        self,
        loaded: &Loaded,
        is_protected: impl Fn(Format) -> bool,
    ) -> Result<()> {
        if let Self::File(path) = self
            && let Some(origin) = loaded.origin_at(path)
            && origin.format.is_some_and(is_protected)
        {
            let name = &origin.name;
            bail!("{name} is one of the sources, and is not overwritten; choose another file");
        }
        Ok(())
    }

    /// Writes what `fill` gives. A file is replaced only if all of that succeeds.
    pub(crate) fn write(
        self,
        fill: impl FnOnce(&mut (dyn Write + Send)) -> report::Result,
    ) -> Result<()> {
        match self {
            Self::Stdout => write_stdout(fill),
            Self::File(path) => atomic::write(path, fill)
                .with_context(|| format!("cannot write {}", path.display())),
        }
    }

    fn write_report(
        self,
        format: OutputFormat,
        style: TextStyle,
        progress: &Progress,
        write_report: impl FnOnce(Output) -> report::Result,
    ) -> Result<()> {
        self.write(|out| {
            write_report(Output {
                out,
                format,
                style,
                progress,
            })
        })
    }
}

/// A reader that has gone away, as `head` does, is no error.
fn write_stdout(fill: impl FnOnce(&mut (dyn Write + Send)) -> report::Result) -> Result<()> {
    let mut stdout = StdoutPipe {
        out: BufWriter::with_capacity(STDOUT_BUFFER_BYTES, io::stdout()),
        is_closed: false,
    };
    let result = fill(&mut stdout).and_then(|()| stdout.flush().map_err(ReportError::from));

    if stdout.is_closed {
        return Ok(());
    }
    Ok(result?)
}

/// Standard output that remembers a closed pipe, since libraries wrap that error beyond
/// recognition.
struct StdoutPipe {
    out: BufWriter<io::Stdout>,
    is_closed: bool,
}

impl StdoutPipe {
    fn note_error(&mut self, error: &io::Error) {
        if error.kind() == io::ErrorKind::BrokenPipe {
            self.is_closed = true;
        }
    }
}

impl Write for StdoutPipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.out.write(bytes);
        result.inspect_err(|error| self.note_error(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.out.flush();
        result.inspect_err(|error| self.note_error(error))
    }
}
