//! Answers out: text, CSV, JSON, HTML and Excel. Whatever comes from a model stays text in each.

mod about;
pub(crate) mod audit;
pub(crate) mod check;
pub(crate) mod checklist;
pub(crate) mod diff;
pub(crate) mod explain;
mod formats;
pub(crate) mod grid;
mod tone;
pub(crate) mod who;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use about::{About, NOT_MODELLED};
pub(crate) use formats::text::Screen;
pub(crate) use tone::Tone;

use crate::support::progress::{Cancelled, Progress};
use crate::support::word::{Word, words};

words! {
    #[derive(Default)]
    Format, "format" {
        #[default]
        Text = "text" "text",
        Csv = "csv" "CSV",
        Json = "json" "JSON",
        Html = "html" "HTML",
        Excel = "xlsx" "Excel",
    }
}

impl Format {
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        match extension.as_str() {
            "txt" => Some(Self::Text),
            "htm" => Some(Self::Html),
            other => Self::parse(other).ok(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReportError {
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The format cannot hold the report.
    #[error("{0}")]
    TooLarge(String),
    #[error(transparent)]
    Excel(#[from] rust_xlsxwriter::XlsxError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

pub(crate) type Result<T = ()> = std::result::Result<T, ReportError>;

/// Where a report goes, and in what shape.
pub(crate) struct Output<'a> {
    pub(crate) out: &'a mut (dyn Write + Send),
    pub(crate) format: Format,
    pub(crate) screen: Screen,
    pub(crate) progress: &'a Progress,
}
