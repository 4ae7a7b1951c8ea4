//! The rows of the whole server: a heading for each application, and its forms below it.

use crate::model::{Model, Name};
use crate::support::{Map, Set, text};

/// What the forms under one heading have in common. Headings are listed in this order.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum SectionHeading {
    Application(Name),
    NoApplication,
    /// A server has these forms, and has yet to send them.
    Unfetched,
}

impl SectionHeading {
    pub(super) fn label(&self) -> &str {
        match self {
            Self::Application(name) => name,
            Self::NoApplication => "No application",
            Self::Unfetched => "Not fetched yet",
        }
    }

    pub(super) fn application(&self) -> Option<&Name> {
        match self {
            Self::Application(name) => Some(name),
            Self::NoApplication | Self::Unfetched => None,
        }
    }
}

/// A row by its name, which holds across reloads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OverviewRowKey {
    Heading(SectionHeading),
    Form(Name),
}

/// A heading with its forms, of which there is at least one.
#[derive(Clone, Debug)]
pub(super) struct FormSection {
    pub(super) heading: SectionHeading,
    pub(super) forms: Vec<Name>,
}

/// A row that is not folded away.
#[derive(Clone, Debug)]
pub(super) struct OverviewRow {
    pub(super) key: OverviewRowKey,
    /// The position of its section.
    section: usize,
}

/// All the forms of a server, and the rows that the folds leave of them.
#[derive(Default)]
pub(super) struct OverviewRows {
    pub(super) sections: Vec<FormSection>,
    pub(super) items: Vec<OverviewRow>,
    /// The room that the longest label takes, with its indent.
    pub(super) widest_label: usize,
    pub(super) unfetched_count: usize,
    folded: Set<SectionHeading>,
}

impl OverviewRows {
    /// Takes the forms of `model` and those that are `unfetched`, and keeps the folds.
    pub(super) fn rebuild(&mut self, model: &Model, unfetched: &[Name]) {
        self.sections = sections_of(model, unfetched);
        self.unfetched_count = unfetched.len();
        self.widest_label = 0;
        for section in &self.sections {
            let heading = text::width(section.heading.label()) + section.count_suffix().len();
            // Bytes are quick to count and never too little.
            let longest_form = section.forms.iter().map(|form| form.len()).max();
            let widest = heading.max(longest_form.unwrap_or(0));
            self.widest_label = self.widest_label.max(widest + 2);
        }
        self.list_rows();
    }

    pub(super) fn section_of(&self, row: &OverviewRow) -> &FormSection {
        &self.sections[row.section]
    }

    /// The forms whose numbers the row shows.
    pub(super) fn forms_of<'a>(&'a self, row: &'a OverviewRow) -> &'a [Name] {
        match &row.key {
            OverviewRowKey::Heading(_) => &self.section_of(row).forms,
            OverviewRowKey::Form(name) => std::slice::from_ref(name),
        }
    }

    pub(super) fn is_fetched(&self, row: &OverviewRow) -> bool {
        self.section_of(row).heading != SectionHeading::Unfetched
    }

    pub(super) fn is_folded(&self, heading: &SectionHeading) -> bool {
        self.folded.contains(heading)
    }

    pub(super) fn toggle_fold(&mut self, heading: &SectionHeading) {
        if !self.folded.remove(heading) {
            self.folded.insert(heading.clone());
        }
        self.list_rows();
    }

    /// Folds every section or, if none is open, unfolds them all.
    pub(super) fn toggle_all_folds(&mut self) {
        let headings = self.sections.iter().map(|section| &section.heading);
        if headings.clone().all(|heading| self.is_folded(heading)) {
            self.folded.clear();
        } else {
            self.folded = headings.cloned().collect();
        }
        self.list_rows();
    }

    /// The position of the row, whose section is unfolded if it must be.
    pub(super) fn reveal(&mut self, key: &OverviewRowKey) -> Option<usize> {
        if let OverviewRowKey::Form(name) = key {
            let mut sections = self.sections.iter();
            let section = sections.find(|section| section.forms.contains(name))?;
            if self.folded.remove(&section.heading) {
                self.list_rows();
            }
        }
        self.items.iter().position(|row| row.key == *key)
    }

    fn list_rows(&mut self) {
        self.items.clear();
        for (section, FormSection { heading, forms }) in self.sections.iter().enumerate() {
            let key = OverviewRowKey::Heading(heading.clone());
            self.items.push(OverviewRow { key, section });
            if self.folded.contains(heading) {
                continue;
            }
            for form in forms {
                let key = OverviewRowKey::Form(form.clone());
                self.items.push(OverviewRow { key, section });
            }
        }
    }
}

impl FormSection {
    /// What follows the heading, as in ` (12)`.
    pub(super) fn count_suffix(&self) -> String {
        format!(" ({})", self.forms.len())
    }
}

/// The sections, and the forms in each, in the order of their names.
fn sections_of(model: &Model, unfetched: &[Name]) -> Vec<FormSection> {
    let mut by_heading: Map<SectionHeading, Vec<Name>> = Map::default();
    for form in model.forms.iter() {
        let heading = match &form.application {
            Some(application) => SectionHeading::Application(application.clone()),
            None => SectionHeading::NoApplication,
        };
        let forms = by_heading.entry(heading).or_default();
        forms.push(form.name.clone());
    }
    if !unfetched.is_empty() {
        by_heading.insert(SectionHeading::Unfetched, unfetched.to_vec());
    }

    let mut sections = Vec::new();
    for (heading, mut forms) in by_heading {
        forms.sort_by_cached_key(|form| form.to_lowercase());
        sections.push(FormSection { heading, forms });
    }
    sections.sort_by(|left, right| left.heading.cmp(&right.heading));
    sections
}
