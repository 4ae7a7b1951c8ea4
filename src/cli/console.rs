//! Standard output, standard error and files, as a command uses them.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};

use crate::report::{self, ReportError, TextStyle, Tone};
use crate::source::{Format, Loaded, NoteKind};
use crate::support::atomic;
use crate::support::progress::Progress;

/// Warnings that are printed without `--verbose`.
const WARNINGS_SHOWN: usize = 8;
/// Work that is done sooner shows no bar.
const BAR_STEP: Duration = Duration::from_millis(150);

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Messages")]
pub(crate) struct Console {
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value_t = ColorChoice::Auto, ignore_case = true)]
    color: ColorChoice,
    /// Print no warnings, and nothing about what was read
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    quiet: bool,
    /// Print every warning, and what each source held
    #[arg(short, long, global = true)]
    verbose: bool,
}

impl Console {
    pub(crate) fn uses_color(self, is_terminal: bool) -> bool {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        match self.color {
            ColorChoice::Auto => is_terminal && !is_refused,
            choice => choice == ColorChoice::Always,
        }
    }

    pub(crate) fn screen(self, is_terminal: bool) -> TextStyle {
        let width = is_terminal
            .then(terminal_size::terminal_size)
            .flatten()
            .map(|(width, _)| usize::from(width.0));
        TextStyle {
            color: self.uses_color(is_terminal),
            width,
        }
    }

    fn say(self, tone: Tone, label: &str, words: &str) {
        let screen = self.screen(io::stderr().is_terminal());
        // There is nowhere left to report a failure to.
        let _ = writeln!(
            io::stderr(),
            "{} {}",
            screen.paint(tone, &format!("{label}:")),
            screen.paint(Tone::Plain, words)
        );
    }

    pub(crate) fn error(self, words: &str) {
        self.say(Tone::Bad, "error", words);
    }

    pub(crate) fn note(self, label: &str, words: &str) {
        if !self.quiet {
            self.say(
                if label == "warning" {
                    Tone::Caution
                } else {
                    Tone::Calm
                },
                label,
                words,
            );
        }
    }

    /// A complete JSON model passes in silence; anything else is accounted for.
    pub(crate) fn account_for(self, loaded: &Loaded) {
        let is_typed = loaded
            .origins
            .iter()
            .all(|origin| origin.format == Some(Format::Json));
        for origin in loaded
            .origins
            .iter()
            .filter(|origin| self.verbose && !origin.contents.is_empty())
        {
            self.note("read", &format!("{}: {}", origin.name, origin.contents));
        }
        if !is_typed {
            self.note("read", &crate::source::gaps::contents(&loaded.model));
        }
        let (gaps, others): (Vec<_>, Vec<_>) =
            loaded.notes.iter().partition(|note| note.at.is_none());
        let shown = if self.verbose {
            others.len()
        } else {
            others.len().min(WARNINGS_SHOWN)
        };
        for note in others[..shown].iter().chain(&gaps) {
            let place = note
                .at
                .as_ref()
                .map_or(String::new(), |at| format!("{at}: "));
            self.note(&note.kind.to_string(), &format!("{place}{}", note.text));
        }
        if shown < others.len() {
            self.note(
                &NoteKind::Warning.to_string(),
                &format!("{} more; --verbose lists them", others.len() - shown),
            );
        }
    }

    /// Runs `work`, with a progress bar if it takes a while and standard error is a terminal.
    pub(crate) fn watching<T>(self, label: &str, work: impl FnOnce(&Progress) -> T) -> T {
        let progress = Progress::default();
        if self.quiet || !io::stderr().is_terminal() {
            return work(&progress);
        }
        std::thread::scope(|scope| {
            let (_working, finished) = mpsc::channel::<()>();
            let watched = progress.clone();
            scope.spawn(move || {
                let style = ProgressStyle::with_template("{msg} [{bar:30}] {pos}%")
                    .expect("the template is valid");
                let bar = ProgressBar::new(100)
                    .with_style(style.progress_chars("=> "))
                    .with_message(label.to_owned());
                while finished.recv_timeout(BAR_STEP) == Err(RecvTimeoutError::Timeout) {
                    bar.set_position(watched.percent());
                }
                bar.finish_and_clear();
            });
            work(&progress)
        })
    }
}

/// Writes to `file` atomically, or else to standard output. A reader that has gone away is no error.
pub(crate) fn write_to(
    file: Option<&Path>,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> report::Result,
) -> Result<()> {
    if let Some(path) = file {
        return atomic::write(path, fill)
            .with_context(|| format!("cannot write {}", path.display()));
    }
    let mut out = Stdout {
        out: BufWriter::with_capacity(1 << 16, io::stdout()),
        is_closed: false,
    };
    match fill(&mut out).and_then(|()| out.flush().map_err(ReportError::from)) {
        Err(_) if out.is_closed => Ok(()),
        result => Ok(result?),
    }
}

/// Remembers a closed pipe, since libraries wrap that error beyond recognition.
struct Stdout {
    out: BufWriter<io::Stdout>,
    is_closed: bool,
}

impl Stdout {
    fn noting<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| self.is_closed |= error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.out.write(bytes);
        self.noting(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.out.flush();
        self.noting(result)
    }
}
