//! What a report says about itself, so that it can serve as evidence.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::not_modelled::{NOT_MODELLED, describe_answer};
use crate::access::explain::Assumption;
use crate::access::{Cell, Perspective};
use crate::model::Model;
use crate::source::{Loaded, Origin, Provenance, Stamp};
use crate::support::{OrderedSet, text};

const WHAT_IF_WARNING: &str =
    "WHAT-IF: this report includes unsaved edits. It is not the state of any server.";

const NO_DIGEST: &str = "not available: it has changed since it was read, or was a pipe";

/// What a report was made from, and which question it answers.
#[derive(Clone)]
pub(crate) struct About<'a> {
    pub(crate) title: String,
    pub(crate) inputs: Vec<ReportInput<'a>>,
    /// The model that was judged, with any unsaved edits.
    pub(crate) model: &'a Model,
    /// What was asked: the filters, the operation and the rules that were turned off.
    pub(crate) scope: Vec<String>,
    /// The edits that are in the report but in no source.
    pub(crate) what_if: Vec<String>,
    /// Whether the report shows the words of grid cells, and so needs their legend.
    pub(crate) has_cells: bool,
    pub(crate) perspective: Perspective,
    /// What the screen answer could not consider.
    pub(crate) screen_gaps: Vec<String>,
}

/// One set of sources that a report was made from.
#[derive(Clone)]
pub(crate) struct ReportInput<'a> {
    heading: &'static str,
    loaded: &'a Loaded,
}

impl<'a> ReportInput<'a> {
    pub(crate) fn new(heading: &'static str, loaded: &'a Loaded) -> Self {
        Self { heading, loaded }
    }
}

/// One topic of what a report says about itself.
pub(super) struct AboutSection {
    pub(super) heading: &'static str,
    pub(super) lines: Vec<AboutLine>,
}

/// One fact of a section.
pub(super) struct AboutLine {
    /// This is empty in a section that is a plain list.
    pub(super) label: String,
    pub(super) text: String,
}

impl AboutSection {
    fn new(heading: &'static str) -> Self {
        Self {
            heading,
            lines: Vec::new(),
        }
    }

    /// A section whose lines have no labels.
    fn list(heading: &'static str, items: impl IntoIterator<Item = impl ToString>) -> Self {
        let mut section = Self::new(heading);
        for item in items {
            section.add("", item.to_string());
        }
        section
    }

    fn add(&mut self, label: impl Into<String>, text: impl Into<String>) {
        self.lines.push(AboutLine {
            label: label.into(),
            text: text.into(),
        });
    }
}

impl<'a> About<'a> {
    /// Describes a report on all of `loaded`, as it was read.
    pub(crate) fn new(title: &str, loaded: &'a Loaded) -> Self {
        Self {
            title: title.to_owned(),
            inputs: vec![ReportInput::new("Sources", loaded)],
            model: &loaded.model,
            scope: Vec::new(),
            what_if: Vec::new(),
            has_cells: false,
            perspective: Perspective::Permissions,
            screen_gaps: Vec::new(),
        }
    }

    /// The same, for a report that answers from `perspective`.
    pub(super) fn seen_from(&self, perspective: Perspective, screen_gaps: Vec<String>) -> Self {
        Self {
            perspective,
            screen_gaps,
            ..self.clone()
        }
    }

    /// The line under the title, which says what made the report and when.
    pub(super) fn byline(&self) -> String {
        let version = env!("CARGO_PKG_VERSION");
        let now = jiff::Timestamp::now().strftime("%Y-%m-%d %H:%M:%S UTC");
        format!("Made by fieldlens {version} at {now}")
    }

    /// What a reader must be told before anything else.
    pub(super) fn warning(&self) -> Option<&'static str> {
        if self.what_if.is_empty() {
            None
        } else {
            Some(WHAT_IF_WARNING)
        }
    }

    /// The sections that have something to say, in the order in which they are shown.
    pub(super) fn sections(&self) -> Vec<AboutSection> {
        let mut sections = vec![
            AboutSection::list("Unsaved edits", &self.what_if),
            AboutSection::list("Answer", [describe_answer(self.perspective)]),
            AboutSection::list("Not considered", &self.screen_gaps),
            AboutSection::list("Scope", &self.scope),
        ];
        if self.has_cells {
            sections.push(legend(self.perspective));
        }
        for input in &self.inputs {
            sections.push(sources(input.heading, input.loaded));
        }
        sections.extend([
            AboutSection::list("Warnings and gaps", self.distinct_notes()),
            settings(self.model),
            AboutSection::list("Assumptions", self.assumptions()),
            AboutSection::list("Not modelled", NOT_MODELLED.map(text::capitalize)),
        ]);

        sections.retain(|section| !section.lines.is_empty());
        sections
    }

    fn assumptions(&self) -> Vec<Assumption> {
        let mut assumptions = Assumption::in_force(self.model);
        if self.perspective == Perspective::Screen {
            assumptions.extend(Assumption::ON_SCREEN);
        }
        assumptions
    }

    /// The two sides of a diff often have the same notes, which are worth reading only once.
    fn distinct_notes(&self) -> OrderedSet<String> {
        let mut notes = OrderedSet::default();
        for input in &self.inputs {
            notes.extend(input.loaded.notes.iter().map(ToString::to_string));
        }
        notes
    }
}

fn legend(perspective: Perspective) -> AboutSection {
    let mut section = AboutSection::new("Legend");
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        section.add(cell.word(), cell.meaning_in(perspective));
    }
    section
}

/// Lists the sources that were read. One that has no format was skipped.
fn sources(heading: &'static str, loaded: &Loaded) -> AboutSection {
    let mut section = AboutSection::new(heading);
    for origin in &loaded.origins {
        if origin.format.is_some() {
            section.add(&origin.name, describe_origin(origin));
        }
    }
    section
}

fn settings(model: &Model) -> AboutSection {
    let mut section = AboutSection::new("Settings");

    let submitter_mode = model.settings.submitter_mode;
    let mut mode = submitter_mode.unwrap_or_default().to_string();
    if submitter_mode.is_none() {
        mode.push_str(" (not given)");
    }
    section.add("Submitter Mode", mode);

    if model.settings.allow_guests {
        section.add("Guests", "allowed");
    } else {
        section.add("Guests", "not allowed");
    }

    for application in model.applications.iter() {
        let mut state = application.state().to_string();
        if application.given_state.is_none() {
            state.push_str(" (not given)");
        }
        section.add(format!("State of {}", application.name), state);
    }
    section
}

/// What a source held and, if it is a file or a sample, its digest.
fn describe_origin(origin: &Origin) -> String {
    let digest = match &origin.provenance {
        Provenance::BuiltIn(bytes) => sha256(*bytes).ok(),
        Provenance::File { path, stamp, .. } => sha256_if_unchanged(path, stamp),
        _ => return origin.contents.clone(),
    };
    let digest = digest.as_deref().unwrap_or(NO_DIGEST);

    if origin.contents.is_empty() {
        format!("nothing. SHA-256 {digest}")
    } else {
        format!("{}. SHA-256 {digest}", origin.contents)
    }
}

/// A file is hashed only when a report needs it. So its stamp must show, both before and after,
/// that it is still the file that was read.
fn sha256_if_unchanged(path: &Path, stamp: &Stamp) -> Option<String> {
    if Stamp::of(path)? != *stamp {
        return None;
    }
    let digest = File::open(path).and_then(sha256).ok()?;
    if Stamp::of(path)? != *stamp {
        return None;
    }
    Some(digest)
}

/// The digest of all that `reader` gives, in hexadecimal.
fn sha256(mut reader: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; 1 << 16];
    loop {
        let length = reader.read(&mut buffer)?;
        if length == 0 {
            break;
        }
        hasher.update(&buffer[..length]);
    }

    let digest = hasher.finalize();
    Ok(digest.iter().map(|byte| format!("{byte:02x}")).collect())
}
