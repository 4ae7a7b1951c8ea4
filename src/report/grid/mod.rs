//! The report of `grid`: every subject's access to every field.
//!
//! [`forms`] says which forms, fields and subjects are in it, and evaluates them one form at a
//! time, and [`verdict`] sums it up. Each of the other files writes that in a format.

mod csv;
mod forms;
mod json;
mod tables;
mod text;
mod verdict;

pub(crate) use forms::{FormGrid, GridSubjects};

use super::about::About;
use super::error::Result;
use super::formats::text::TextWriter;
use super::not_modelled;
use super::output::{Output, OutputFormat};
use crate::access::{ObjectDoubt, Perspective};
use crate::model::Model;
use forms::GridForms;

/// The grids of one or more forms, ready to be written.
pub(crate) struct GridReport<'a> {
    pub(crate) model: &'a Model,
    pub(crate) grids: Vec<FormGrid<'a>>,
    pub(crate) subjects: GridSubjects<'a>,
    /// Whether CSV is a matrix too, rather than a row for each cell.
    pub(crate) wide: bool,
}

impl GridReport<'_> {
    /// Every form of a report is seen from the same one.
    fn perspective(&self) -> Perspective {
        let first = self.grids.first();
        first
            .map(|grid| grid.scenario.perspective)
            .unwrap_or_default()
    }

    /// What the screen answer could not consider on these forms.
    pub(crate) fn screen_gaps(&self) -> Vec<String> {
        let forms = self.grids.iter().map(|grid| grid.form);
        not_modelled::screen_gaps(self.perspective(), self.model, forms)
    }

    pub(crate) fn write(&self, output: Output, about: &About) -> Result {
        let about = &about.seen_from(self.perspective(), self.screen_gaps());
        let doubts = ObjectDoubt::bearing_on(self.model, self.grids.iter().map(|grid| grid.form));
        let gaps = not_modelled::gap_sentences(self.model, &doubts);
        let forms = GridForms {
            model: self.model,
            grids: &self.grids,
            subjects: &self.subjects,
            perspective: about.perspective,
            gaps: &gaps,
            screen_gaps: &about.screen_gaps,
            progress: output.progress,
        };

        let out = output.out;
        match output.format {
            OutputFormat::Text => text::write(&mut TextWriter::new(out, output.style), &forms),
            OutputFormat::Csv if self.wide => csv::write_matrix(out, &forms),
            OutputFormat::Csv => csv::write_row_per_cell(out, &forms),
            OutputFormat::Json => json::write(out, &forms),
            OutputFormat::Html => tables::write_html(out, &forms, about),
            OutputFormat::Excel => tables::write_excel(out, &forms, about),
        }
    }
}
