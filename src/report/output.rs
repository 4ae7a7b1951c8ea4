//! Where a report goes, and in which format.

use std::io::Write;
use std::path::Path;

use super::formats::text::TextStyle;
use crate::support::progress::Progress;
use crate::support::word::{Word, words};

words! {
    /// A format that reports can be written in.
    #[derive(Default)]
    OutputFormat, "format" {
        #[default]
        Text = "text" "text",
        Csv = "csv" "CSV",
        Json = "json" "JSON",
        Html = "html" "HTML",
        Excel = "xlsx" "Excel",
    }
}

impl OutputFormat {
    /// The format that the ending of a file's name stands for.
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        match extension.as_str() {
            "txt" => Some(Self::Text),
            "htm" => Some(Self::Html),
            other => Self::parse(other).ok(),
        }
    }
}

/// Where a report goes, and in which format.
pub(crate) struct Output<'a> {
    pub(crate) out: &'a mut (dyn Write + Send),
    pub(crate) format: OutputFormat,
    /// Only the text format uses this.
    pub(crate) style: TextStyle,
    pub(crate) progress: &'a Progress,
}

/// How much of a long list a report in text shows. The other formats always show it all.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ListLength {
    /// The first few items, and a count of the rest.
    Shortened,
    Whole,
}

impl ListLength {
    /// What the flag `--all` asks for.
    pub(crate) fn from_all_flag(all: bool) -> Self {
        if all { Self::Whole } else { Self::Shortened }
    }
}
