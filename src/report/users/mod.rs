//! The report of `users`: a row for each user, which a manager signs as a sheet.
//!
//! `summary` has what the report opens with. `table` has the rows as CSV, HTML and Excel give them.

mod json;
mod summary;
mod table;
mod text;

pub(crate) use summary::UserReview;
pub(crate) use text::{count_with_doubt, describe_changes};

use super::about::About;
use super::error::Result;
use super::formats::text::TextWriter;
use super::formats::{excel, html};
use super::output::{Output, OutputFormat};
use crate::access::Perspective;

pub(crate) const TITLE: &str = "Users and their access";

pub(crate) fn write(review: &UserReview, output: Output, about: &About) -> Result {
    let about = About {
        verdict: review.verdict(),
        legend: review.legend(),
        has_cells: false,
        perspective: Perspective::Api,
        ..about.clone()
    };
    match output.format {
        OutputFormat::Text => text::write(review, &mut TextWriter::new(output.out, output.style))?,
        OutputFormat::Csv => table::write_csv(review, output.out)?,
        OutputFormat::Json => json::write(review, output.out, &about)?,
        OutputFormat::Html => html::write(output.out, &about, |out| table::fill(review, out))?,
        OutputFormat::Excel => excel::write(output.out, &about, |out| table::fill(review, out))?,
    }
    Ok(())
}
