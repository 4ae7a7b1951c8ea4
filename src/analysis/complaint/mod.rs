//! From what a user reported to a question that can be answered.
//!
//! - [`error_text`] reads a pasted error message, and [`known_errors`] says what the server's own
//!   numbers are about.
//! - [`forms`] finds the form that a complaint is about.
//! - [`lead`] turns an error into a question, and [`diagnosis`] says what in the answer raises it.
//! - [`request`] finds the request on which the error came.
//! - [`names`] warns where what was typed could mean another user or field.
//! - [`lacking`] finds what to fix for somebody who can open a form.
//! - [`other_causes`](mod@other_causes) lists what can stop a user although the answer is yes.

mod diagnosis;
mod error_text;
mod forms;
mod known_errors;
mod lacking;
mod lead;
mod names;
mod other_causes;
mod request;

pub(crate) use diagnosis::Diagnosis;
pub(crate) use error_text::ReportedError;
pub(crate) use forms::{Clues, fitting_forms, only_fitting_form};
pub(crate) use lacking::{can_change_some_field, request_goal, what_is_lacking};
pub(crate) use lead::{ErrorLead, ErrorTopic};
pub(crate) use names::{label_note, login_note, other_form_note};
pub(crate) use other_causes::{OtherCause, other_causes};
pub(crate) use request::request_behind;
