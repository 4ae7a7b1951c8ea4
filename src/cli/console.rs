//! What a command says on standard error: errors, warnings and progress.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::{Args, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};

use crate::report::{Palette, TextStyle, Tone};
use crate::session::save;
use crate::source::{Format, Loaded, Note, NoteKind, gaps};
use crate::support::progress::Progress;
use crate::support::{OrderedSet, text};

/// How many warnings are printed without `--verbose`.
const WARNINGS_SHOWN: usize = 8;
/// How often the progress bar is drawn. Work that is done sooner shows no bar.
const BAR_INTERVAL: Duration = Duration::from_millis(150);

/// Standard error, with the flags that say how much is printed there.
#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Messages")]
pub(crate) struct Console {
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN")]
    #[arg(default_value_t = ColorChoice::Auto, ignore_case = true)]
    color: ColorChoice,
    /// Print no warnings, and nothing about what was read
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    quiet: bool,
    /// Print every warning, and what each source held
    #[arg(short, long, global = true)]
    verbose: bool,
}

impl Console {
    /// The colours that a terminal gets.
    pub(crate) fn terminal_palette(self) -> Palette {
        match self.color {
            ColorChoice::Never => Palette::NoColor,
            ColorChoice::Auto if environment_refuses_color() => Palette::NoColor,
            ColorChoice::Auto | ColorChoice::Always => environment_palette(),
        }
    }

    /// How text should look on standard output or standard error.
    pub(crate) fn style_for(self, stream: &impl IsTerminal) -> TextStyle {
        if !stream.is_terminal() {
            return self.file_style();
        }
        let size = terminal_size::terminal_size();
        TextStyle {
            palette: self.terminal_palette(),
            width: size.map(|(width, _)| usize::from(width.0)),
        }
    }

    /// How text should look in a file or a pipe.
    pub(crate) fn file_style(self) -> TextStyle {
        let palette = match self.color {
            ColorChoice::Always => environment_palette(),
            ColorChoice::Auto | ColorChoice::Never => Palette::NoColor,
        };
        TextStyle {
            palette,
            width: None,
        }
    }

    /// Prints an error, even with `--quiet`.
    pub(crate) fn error(self, words: &str) {
        self.print(Tone::Bad, "error", words);
    }

    pub(crate) fn warn(self, words: &str) {
        if !self.quiet {
            self.print_note(NoteKind::Warning, words);
        }
    }

    /// Says what was read and what was wrong with it. A complete JSON model passes in silence.
    pub(crate) fn report_load(self, loaded: &Loaded) {
        // Even --quiet must not let a what-if pass for the truth.
        if save::is_saved_what_if(&loaded.model) {
            let words = "this model was saved as a what-if, and is not the state of any server";
            self.print_note(NoteKind::Warning, words);
        }
        if !self.quiet {
            self.print_contents(loaded);
            self.print_notes(loaded);
        }
    }

    fn print_contents(self, loaded: &Loaded) {
        for origin in &loaded.origins {
            if self.verbose && !origin.contents.is_empty() {
                let words = format!("{}: {}", origin.name, origin.contents);
                self.print(Tone::Calm, "read", &words);
            }
        }

        let is_all_json = loaded
            .origins
            .iter()
            .all(|origin| origin.format == Some(Format::Json));
        if !is_all_json {
            self.print(Tone::Calm, "read", &gaps::contents(&loaded.model));
        }
    }

    /// What is missing is always printed in full. Warnings on a place in a source can be many, so
    /// only the first few are. What was skipped comes last, and several such notes share a line.
    fn print_notes(self, loaded: &Loaded) {
        let mut warnings = Vec::new();
        let mut gaps = Vec::new();
        let mut skipped = Vec::new();
        for note in &loaded.notes {
            match note.kind {
                NoteKind::Skipped => skipped.push(note),
                NoteKind::Warning if note.at.is_some() => warnings.push(note),
                NoteKind::Warning | NoteKind::Missing => gaps.push(note),
            }
        }

        let shown = if self.verbose {
            warnings.len()
        } else {
            warnings.len().min(WARNINGS_SHOWN)
        };
        self.print_each(&warnings[..shown]);
        if shown < warnings.len() {
            let words = format!("{} more; --verbose lists them", warnings.len() - shown);
            self.print_note(NoteKind::Warning, &words);
        }
        self.print_each(&gaps);

        if self.verbose || skipped.len() < 2 {
            self.print_each(&skipped);
        } else {
            self.print_note(NoteKind::Skipped, &count_skipped(&skipped));
        }
    }

    fn print_each(self, notes: &[&Note]) {
        for note in notes {
            match &note.at {
                Some(place) => self.print_note(note.kind, &format!("{place}: {}", note.text)),
                None => self.print_note(note.kind, &note.text),
            }
        }
    }

    fn print_note(self, kind: NoteKind, words: &str) {
        let tone = if kind == NoteKind::Warning {
            Tone::Caution
        } else {
            Tone::Calm
        };
        self.print(tone, &kind.to_string(), words);
    }

    fn print(self, tone: Tone, label: &str, words: &str) {
        let style = self.style_for(&io::stderr());
        let label = style.paint(tone, &format!("{label}:"));
        let words = style.paint(Tone::Plain, words);
        // If this fails, there is nowhere left to report it.
        let _ = writeln!(io::stderr(), "{label} {words}");
    }

    /// Runs `work`, with a progress bar if it takes a while and standard error is a terminal.
    pub(crate) fn with_progress<T>(self, label: &str, work: impl FnOnce(&Progress) -> T) -> T {
        let progress = &Progress::default();
        if self.quiet || !io::stderr().is_terminal() {
            return work(progress);
        }

        thread::scope(|scope| {
            // Nothing is ever sent. The sender is dropped when the work ends, even by a panic.
            let (_working, finished) = mpsc::channel();
            scope.spawn(move || draw_bar(label, progress, &finished));
            work(progress)
        })
    }
}

fn environment_palette() -> Palette {
    let term = env::var("TERM").unwrap_or_default();
    let colorterm = env::var("COLORTERM").unwrap_or_default();
    Palette::of_terminal(&term, &colorterm)
}

fn environment_refuses_color() -> bool {
    let has_no_color = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb_terminal = env::var_os("TERM").is_some_and(|name| name == "dumb");
    has_no_color || is_dumb_terminal
}

/// Keeps a bar at `progress` until the sender of `finished` is dropped, and then erases it.
fn draw_bar(label: &str, progress: &Progress, finished: &Receiver<()>) {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {pos}%")
        .expect("the template is valid")
        .progress_chars("=> ");
    let bar = ProgressBar::new(100)
        .with_style(style)
        .with_message(label.to_owned());

    while finished.recv_timeout(BAR_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        bar.set_position(progress.percent());
    }
    bar.finish_and_clear();
}

/// As in `all or part of 40 files (a.txt, b.txt and 38 more); --verbose says why`.
fn count_skipped(notes: &[&Note]) -> String {
    let places = notes.iter().filter_map(|note| note.at.as_ref());
    let files: OrderedSet<&String> = places.map(|place| &place.source).collect();
    format!(
        "all or part of {} ({}); --verbose says why",
        text::count(files.len(), "file"),
        text::some_of(&files, files.len(), 2)
    )
}
