//! What a report says about itself, so that it can serve as evidence.

use std::fs::File;
use std::io::{self, Read};

use sha2::{Digest, Sha256};

use crate::access::Cell;
use crate::access::explain::Assumption;
use crate::model::Model;
use crate::source::{Loaded, Origin, Provenance, Stamp};

pub(crate) const NOT_MODELLED: [&str; 6] = [
    "filters and application logic that refuse a permitted write",
    "read-only and hidden display properties of a view",
    "application licences",
    "floating tokens in use",
    "users known only to an external directory",
    "restrictions that a join form's members may add",
];

pub(crate) struct About<'a> {
    pub(crate) title: String,
    /// Each set of sources, with its heading.
    pub(crate) inputs: Vec<(&'static str, &'a Loaded)>,
    /// The model that was judged, with any unsaved edits.
    pub(crate) model: &'a Model,
    /// What was asked: filters, the operation, rules turned off.
    pub(crate) scope: Vec<String>,
    /// Edits that are in the report but in no source.
    pub(crate) what_if: Vec<String>,
    pub(crate) has_cells: bool,
}

pub(super) struct Section {
    pub(super) heading: &'static str,
    /// Each line with its label, which may be empty.
    pub(super) lines: Vec<(String, String)>,
}

impl<'a> About<'a> {
    pub(crate) fn new(title: &str, loaded: &'a Loaded) -> Self {
        let inputs = vec![("Sources", loaded)];
        Self {
            title: title.to_owned(),
            inputs,
            model: &loaded.model,
            scope: Vec::new(),
            what_if: Vec::new(),
            has_cells: false,
        }
    }

    /// Goes under the title.
    pub(super) fn byline(&self) -> String {
        format!(
            "Made by fieldlens {} at {}",
            env!("CARGO_PKG_VERSION"),
            jiff::Timestamp::now().strftime("%Y-%m-%d %H:%M:%S UTC")
        )
    }

    pub(super) fn warning(&self) -> Option<&'static str> {
        (!self.what_if.is_empty()).then_some(
            "WHAT-IF: this report includes unsaved edits. It is not the state of any server.",
        )
    }

    pub(super) fn sections(&self) -> Vec<Section> {
        fn list(heading: &'static str, lines: impl IntoIterator<Item = impl ToString>) -> Section {
            Section {
                heading,
                lines: lines
                    .into_iter()
                    .map(|line| (String::new(), line.to_string()))
                    .collect(),
            }
        }
        let cells = Cell::OF_FIELDS
            .into_iter()
            .chain(Cell::OF_FORMS)
            .filter(|_| self.has_cells);
        let legend = cells.map(|cell| (cell.word().to_owned(), cell.meaning().to_owned()));
        let mut sections = vec![
            list("Unsaved edits", &self.what_if),
            list("Scope", &self.scope),
            Section {
                heading: "Legend",
                lines: legend.collect(),
            },
        ];
        for &(heading, loaded) in &self.inputs {
            let read = loaded
                .origins
                .iter()
                .filter(|origin| origin.format.is_some());
            sections.push(Section {
                heading,
                lines: read
                    .map(|origin| (origin.name.clone(), describe(origin)))
                    .collect(),
            });
        }
        let mut notes: Vec<_> = self
            .inputs
            .iter()
            .flat_map(|(_, loaded)| &loaded.notes)
            .map(ToString::to_string)
            .collect();
        let mut seen = crate::support::Set::default();
        notes.retain(|note| seen.insert(note.clone()));
        sections.extend([
            list("Warnings and gaps", notes),
            Section {
                heading: "Settings",
                lines: self.settings(),
            },
            list("Assumptions", Assumption::in_force(self.model)),
            list(
                "Not modelled",
                NOT_MODELLED.map(crate::support::text::capitalize),
            ),
        ]);
        sections.retain(|section| !section.lines.is_empty());
        sections
    }

    fn settings(&self) -> Vec<(String, String)> {
        let settings = &self.model.settings;
        let given = |value: String, is_given: bool| {
            if is_given {
                value
            } else {
                format!("{value} (not given)")
            }
        };
        let mode = given(
            settings.submitter_mode.unwrap_or_default().to_string(),
            settings.submitter_mode.is_some(),
        );
        let guests = if settings.allow_guests {
            "allowed"
        } else {
            "not allowed"
        };
        let states = self.model.applications.iter();
        let states = states.map(|it| {
            (
                format!("State of {}", it.name),
                given(it.state().to_string(), it.given_state.is_some()),
            )
        });
        [
            ("Submitter Mode".to_owned(), mode),
            ("Guests".to_owned(), guests.to_owned()),
        ]
        .into_iter()
        .chain(states)
        .collect()
    }
}

/// A file is hashed only when a report needs it, so its stamp must show that it is still what was read.
fn describe(origin: &Origin) -> String {
    let digest = match &origin.provenance {
        Provenance::BuiltIn(bytes) => sha256(*bytes).ok(),
        Provenance::File { path, stamp, .. } => {
            let is_unchanged = || Stamp::of(path).as_ref() == Some(stamp);
            is_unchanged()
                .then(|| File::open(path).and_then(sha256).ok())
                .flatten()
                .filter(|_| is_unchanged())
        }
        _ => return origin.contents.clone(),
    };
    let digest = digest.unwrap_or_else(|| {
        "not available: it has changed since it was read, or was a pipe".to_owned()
    });
    let contents = if origin.contents.is_empty() {
        "nothing"
    } else {
        &origin.contents
    };
    format!("{contents}. SHA-256 {digest}")
}

fn sha256(mut reader: impl Read) -> io::Result<String> {
    let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match reader.read(&mut buffer)? {
            0 => {
                return Ok(hasher
                    .finalize()
                    .iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect());
            }
            read => hasher.update(&buffer[..read]),
        }
    }
}
