//! The sections in which a report speaks of itself, as HTML and Excel take them.

use crate::report::tone::Tone;

/// One topic of what a report says about itself.
pub(in crate::report) struct AboutSection {
    pub(in crate::report) heading: String,
    pub(in crate::report) lines: Vec<AboutLine>,
}

/// One fact of a section.
pub(in crate::report) struct AboutLine {
    /// This is empty in a section that is a plain list.
    pub(in crate::report) label: String,
    /// The colour of the label.
    pub(in crate::report) tone: Tone,
    pub(in crate::report) text: String,
}

impl AboutSection {
    pub(super) fn new(heading: impl Into<String>) -> Self {
        Self {
            heading: heading.into(),
            lines: Vec::new(),
        }
    }

    /// A section whose lines have no labels.
    pub(super) fn list(heading: &str, items: impl IntoIterator<Item = impl ToString>) -> Self {
        let mut section = Self::new(heading);
        for item in items {
            section.add("", item.to_string());
        }
        section
    }

    pub(super) fn add(&mut self, label: impl Into<String>, text: impl Into<String>) {
        self.add_in(Tone::Plain, label, text);
    }

    /// Adds a line whose label has the colour of `tone`.
    pub(super) fn add_in(&mut self, tone: Tone, label: impl Into<String>, text: impl Into<String>) {
        self.lines.push(AboutLine {
            label: label.into(),
            tone,
            text: text.into(),
        });
    }

    pub(in crate::report) fn has_labels(&self) -> bool {
        self.lines.iter().any(|line| !line.label.is_empty())
    }
}
