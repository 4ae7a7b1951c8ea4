//! What differs between two models, and who gains or loses by it.
//!
//! The `diff` command, the change feed and the ranking of fixes all ask a [`Comparison`]. It works
//! in these steps:
//!
//! 1. `scope` holds the two models, and lists the forms and subjects that either of them has.
//! 2. `reach` narrows those to the ones whose answers can have changed, as a few `batch`es.
//! 3. `fields` evaluates a form on both sides, and keeps the fields whose answers differ.
//! 4. `gain_or_loss` sorts the subjects of such a field by what happened to them.
//! 5. `totals` and `form_impact` sum that up for a form, and `impact` for the whole server.
//!
//! `links` finds who gains or loses an active link. `causes` evaluates nothing: it lists what
//! differs in the definitions themselves.

mod batch;
mod causes;
mod comparison;
mod fields;
mod form_impact;
mod gain_or_loss;
mod impact;
mod links;
mod reach;
mod scope;
#[cfg(test)]
mod tests;
mod totals;

#[cfg(test)]
pub(crate) use causes::causes;
pub(crate) use causes::{differ, edits_between};
pub(crate) use comparison::{CellChange, Comparison, DiffSummary};
pub(crate) use form_impact::FormImpact;
pub(crate) use impact::Impact;
