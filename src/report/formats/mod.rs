//! The output formats. They know how to write text and tables, and nothing of any one report.
//!
//! CSV, HTML and Excel all take their rows through [`table`], so a report fills its tables once for
//! the three of them.

pub(super) mod csv;
pub(super) mod excel;
pub(super) mod html;
pub(super) mod table;
pub(super) mod text;
