//! Answers on their way out: as text, CSV, JSON, HTML or Excel.
//!
//! Whatever comes from a model stays text in every format. A name never becomes a formula, markup
//! or a command to the terminal.
//!
//! Each report has a module, which decides what it says in each format:
//!
//! - [`grid`] shows every subject's access to every field.
//! - [`explain`] says why one subject gets one answer, and offers fixes.
//! - [`who`] lists who gets a field, and through which grant.
//! - [`callers`] lists who may call a web service.
//! - [`requests`] lists who sees which request.
//! - [`users`] sums up each user, for sign-off.
//! - [`audit`] lists findings.
//! - [`diff`] says who gained and lost what.
//! - [`check`] gives the verdicts on a file of expectations.
//! - [`checklist`] turns edits into steps to carry out on the server.
//!
//! They share [`formats`], which does the writing, and [`about`], which is what a report says about
//! itself. [`not_modelled`] has what no answer takes into account, and [`what_if`] marks a
//! report that includes unsaved edits.

mod about;
mod error;
mod formats;
mod name_lists;
mod output;
mod tone;

pub(crate) mod audit;
pub(crate) mod callers;
pub(crate) mod check;
pub(crate) mod checklist;
pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod grid;
pub(crate) mod not_modelled;
pub(crate) mod requests;
pub(crate) mod users;
pub(crate) mod what_if;
pub(crate) mod who;

pub(crate) use about::{About, ReportInput};
pub(crate) use error::{ReportError, Result};
pub(crate) use formats::palette::Palette;
pub(crate) use formats::text::TextStyle;
pub(crate) use not_modelled::NOT_MODELLED;
pub(crate) use output::{ListLength, Output, OutputFormat};
pub(crate) use tone::Tone;
