//! The rules. No I/O and no terminal.
//!
//! There is one evaluator, [`FormAccess`]. It answers for a whole [`Population`] at once, with sets
//! of subjects. A report passes every user, the explorer those on screen, and an explanation one,
//! so they cannot disagree.

mod cell;
mod column_source;
mod context;
pub(crate) mod explain;
mod form_access;
mod gate;
mod membership;
mod reasons;
mod scenario;
mod sets;
mod workflow;

#[cfg(test)]
mod tests;

pub(crate) use cell::{Cell, Cells};
pub(crate) use column_source::{ColumnSource, UnknownSource};
pub(crate) use form_access::FormAccess;
pub(crate) use gate::Gate;
pub(crate) use membership::{ListOwner, Population, Subject, SubjectKind, holdings, routes};
pub(crate) use scenario::{Operation, Scenario};
pub(crate) use sets::{Answer, Answers, Certainty, SubjectBounds, SubjectSet};
pub(crate) use workflow::{Assignment, WorkflowField};
