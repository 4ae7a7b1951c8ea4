//! Why a report could not be written.

use std::io;

use crate::support::progress::Cancelled;

/// Why a report could not be written.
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

/// The result of writing a report, or a part of one.
pub(crate) type Result<T = ()> = std::result::Result<T, ReportError>;
