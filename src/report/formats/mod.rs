//! The output formats. They know how to write text and tables, and nothing of any one report.
//!
//! CSV, HTML and Excel all take the values of [`table`]. HTML and Excel also share its
//! `TableWriter`, so that a report can fill its tables once for both.

pub(super) mod csv;
pub(super) mod excel;
pub(super) mod html;
pub(super) mod json;
pub(super) mod palette;
pub(super) mod table;
pub(super) mod text;
