//! The rules. No I/O and no terminal.
//!
//! There is one evaluator, [`FormAccess`]. It answers for a whole [`Population`] at once, with sets
//! of subjects. A report passes every user, the explorer those on screen, and an explanation one,
//! so they cannot disagree.

mod answer;
mod cell;
pub(crate) mod explain;
mod form_access;
mod gate;
pub(crate) mod holdings;
mod population;
mod route;
mod scope;
mod source;
mod subject;
mod subject_set;
mod workflow;

#[cfg(test)]
mod tests;

pub(crate) use answer::{Answer, Answers, Certainty, SubjectBounds};
pub(crate) use cell::{Cell, Cells};
pub(crate) use form_access::{FormAccess, Operation, Scenario};
pub(crate) use gate::Gate;
pub(crate) use population::Population;
pub(crate) use route::{ListOwner, Route, routes};
pub(crate) use source::{ColumnSource, UnknownSource};
pub(crate) use subject::{Subject, SubjectKind};
pub(crate) use subject_set::SubjectSet;
pub(crate) use workflow::{Assignment, WorkflowField};
