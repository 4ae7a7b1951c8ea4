//! What a report says about itself, so that it can serve as evidence.
//!
//! A report opens with its verdict, what was loaded ([`contents`]) and its legend. It closes with
//! what identifies its sources ([`digests`]), and with its settings and assumptions.

mod contents;
mod digests;
pub(super) mod section;

use section::AboutSection;

use super::not_modelled::{NOT_MODELLED, describe_answer};
use super::tone::Tone;
use crate::access::explain::Assumption;
use crate::access::{Cell, Perspective};
use crate::model::Model;
use crate::source::{Loaded, NoteKind};
use crate::support::{OrderedSet, text};

const WHAT_IF_WARNING: &str =
    "WHAT-IF: this report includes unsaved edits. It is not the state of any server.";

/// More notes on single sources than this would bury the gaps, so they go to the end.
const MAX_LOCATED_AT_THE_TOP: usize = 3;

/// What a report was made from, and which question it answers.
#[derive(Clone)]
pub(crate) struct About<'a> {
    pub(crate) title: String,
    /// The sentences that a reader needs even if they read nothing else.
    pub(crate) verdict: Vec<String>,
    pub(crate) inputs: Vec<ReportInput<'a>>,
    /// The model that was judged, with any unsaved edits.
    pub(crate) model: &'a Model,
    /// What was asked: the filters, the operation and the rules that were turned off.
    pub(crate) scope: Vec<String>,
    /// The edits that are in the report but in no source.
    pub(crate) what_if: Vec<String>,
    /// Whether the report shows the words of grid cells, and so needs their legend.
    pub(crate) has_cells: bool,
    /// The report's own words and columns. The legend has them after those of any cells.
    pub(crate) legend: Vec<LegendTerm>,
    pub(crate) perspective: Perspective,
    /// What the report answers, if that is not just the answer from `perspective`.
    pub(crate) own_answer: Option<&'static str>,
    /// What the sources lack and what is in doubt, for the text and JSON of `audit` and `check`.
    pub(crate) gaps: Vec<String>,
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

/// One word or column of a report, with what it means.
#[derive(Clone)]
pub(crate) struct LegendTerm {
    pub(crate) term: String,
    pub(crate) meaning: String,
    tone: Tone,
}

impl LegendTerm {
    pub(crate) fn new(term: impl Into<String>, meaning: impl Into<String>) -> Self {
        Self {
            term: term.into(),
            meaning: meaning.into(),
            tone: Tone::Plain,
        }
    }

    /// The same, in the colour that the term has in the report's tables.
    pub(crate) fn in_tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }
}

impl<'a> About<'a> {
    /// Describes a report on all of `loaded`, as it was read.
    pub(crate) fn new(title: &str, loaded: &'a Loaded) -> Self {
        Self {
            title: title.to_owned(),
            verdict: Vec::new(),
            inputs: vec![ReportInput::new("Sources", loaded)],
            model: &loaded.model,
            scope: Vec::new(),
            what_if: Vec::new(),
            has_cells: false,
            legend: Vec::new(),
            perspective: Perspective::Permissions,
            own_answer: None,
            gaps: Vec::new(),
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

    /// The sections that come after the verdict and before the tables.
    pub(super) fn opening_sections(&self) -> Vec<AboutSection> {
        let answer = self.own_answer.unwrap_or(describe_answer(self.perspective));
        let mut scope = vec![answer.to_owned()];
        scope.extend_from_slice(&self.scope);

        let mut sections = vec![
            AboutSection::list("Unsaved edits", &self.what_if),
            AboutSection::list("Scope", scope),
            AboutSection::list("Not considered", &self.screen_gaps),
        ];
        for input in &self.inputs {
            let heading = match self.inputs.len() {
                1 => "What was loaded".to_owned(),
                _ => format!("What was loaded: {}", input.heading.to_lowercase()),
            };
            sections.push(contents::section(heading, input.loaded, self.perspective));
        }
        sections.push(self.legend_section());
        sections.push(self.warnings_section());

        sections.retain(|section| !section.lines.is_empty());
        sections
    }

    /// The sections that can wait until after the tables.
    pub(super) fn closing_sections(&self) -> Vec<AboutSection> {
        let mut sections = Vec::new();
        let LoadNotes {
            located,
            whole_lists,
            ..
        } = self.distinct_notes();
        sections.push(AboutSection::list("Gaps in full", whole_lists));
        if located.len() > MAX_LOCATED_AT_THE_TOP {
            sections.push(AboutSection::list("Notes on single sources", located));
        }
        for input in &self.inputs {
            sections.push(digests::section(input.heading, input.loaded));
        }
        sections.extend([
            settings(self.model),
            AboutSection::list("Assumptions", self.assumptions()),
            AboutSection::list("Not modelled", NOT_MODELLED.map(text::capitalize)),
        ]);

        sections.retain(|section| !section.lines.is_empty());
        sections
    }

    fn legend_section(&self) -> AboutSection {
        let mut section = AboutSection::new("Legend");
        if self.has_cells {
            for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
                section.add_in(cell.into(), cell.word(), cell.meaning_in(self.perspective));
            }
        }
        for LegendTerm {
            term,
            meaning,
            tone,
        } in &self.legend
        {
            section.add_in(*tone, term, meaning);
        }
        section
    }

    fn assumptions(&self) -> Vec<Assumption> {
        let mut assumptions = Assumption::in_force(self.model);
        if self.perspective == Perspective::Screen {
            assumptions.extend(Assumption::ON_SCREEN);
        }
        assumptions
    }

    /// What the load said of the model as a whole, and of places in the sources if that is little.
    fn warnings_section(&self) -> AboutSection {
        let LoadNotes {
            general, located, ..
        } = self.distinct_notes();
        let mut section = AboutSection::list("Warnings and gaps", general);

        if located.len() > MAX_LOCATED_AT_THE_TOP {
            let count = text::number(located.len());
            section.add(
                "",
                format!("{count} notes on single sources are at the end of this report"),
            );
        } else {
            for note in located {
                section.add("", note);
            }
        }
        section
    }

    /// The two sides of a diff often have the same notes, which are worth reading only once.
    fn distinct_notes(&self) -> LoadNotes {
        let mut notes = LoadNotes::default();
        for note in self.inputs.iter().flat_map(|input| &input.loaded.notes) {
            // What is missing stays at the top, however many warnings there are.
            if note.at.is_some() && note.kind != NoteKind::Missing {
                notes.located.insert(note.to_string());
            } else {
                notes.general.insert(note.to_string());
            }
            if !note.whole_list.is_empty() {
                let items = note.whole_list.join("; ");
                notes
                    .whole_lists
                    .insert(format!("{note}. In full: {items}"));
            }
        }
        notes
    }
}

/// What was said as the sources were loaded.
#[derive(Default)]
struct LoadNotes {
    /// These are about the model as a whole, or say what is missing.
    general: OrderedSet<String>,
    /// These are about one source, or a line of it.
    located: OrderedSet<String>,
    /// The notes that cut a list short, each followed by all of it.
    whole_lists: OrderedSet<String>,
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
