//! Explaining an answer to one subject. Every level comes from the gates; this only tells of them.

mod after_opening;
mod assumed;
mod errors;
mod explainer;
mod explanation;
mod gap_bearing;
mod gaps;
mod inherited;
mod leads;
mod limits;
mod listed_grants;
mod on_screen;
mod run_if;
mod server_notes;
mod set_fields;
mod summary;
mod unstored;

pub(crate) use explainer::{Explainer, Obstacles, with_explainer};
pub(crate) use explanation::{Explained, Explanation};

pub(crate) use super::gates::check::{Check, Outcome};
pub(crate) use super::gates::gate::GateName;
pub(crate) use super::membership::ONLY_SUBJECT;
pub(crate) use super::reasons::Assumption;
pub(crate) use super::screen::refusal_words::{ExplainedRefusal, RefusalKind, Refused};
