//! What differs between two models, and who gains or loses by it.
//!
//! The `diff` command, the change feed and the ranking of fixes all ask a [`Comparison`]. It works
//! in these steps:
//!
//! 1. `scope` holds the two models, and lists the forms and subjects that either of them has.
//! 2. `reach` narrows those to the ones whose answers can have changed, as a few `batch`es.
//! 3. `form_comparison` goes through a form's fields, links and guides in every `aspect`. `side`
//!    has the evaluators for that, and `workflow` pairs the links and guides.
//! 4. `lead` finds who has more on one side than on the other. Where the cells read the same,
//!    `more_requests` and `matches` compare the requests behind them.
//! 5. `change` holds the result for one object, and `gain_or_loss` sorts its subjects.
//! 6. `form_impact` sums that up for a form, and `totals` and `impact` for the whole server.
//!
//! On the screen, a cell can read the same while its conditions change. `step`, `condition_inputs`
//! and `affected_steps` find the links and filters that may act differently, and `undecided` adds
//! the possible gains and losses that follow. About permissions, `screen_definitions` only names
//! what was left out.
//!
//! `web_services` compares who may call each of those, since they belong to no form.
//! `unjudged`, `inheritance` and `static_inheritance` add the possible gains that no compared
//! answer can show.
//! `causes` evaluates nothing: it lists what differs in the definitions themselves.

mod affected_steps;
mod aspect;
mod batch;
mod causes;
mod change;
mod comparison;
mod condition_inputs;
mod form_comparison;
mod form_impact;
mod gain_or_loss;
mod impact;
mod inheritance;
mod lead;
mod matches;
mod more_requests;
mod reach;
mod scope;
mod screen_definitions;
mod side;
mod static_inheritance;
mod step;
#[cfg(test)]
mod tests;
mod totals;
mod undecided;
mod unjudged;
mod web_services;
mod workflow;

pub(crate) use aspect::Aspect;
#[cfg(test)]
pub(crate) use causes::causes;
pub(crate) use causes::{differ, edits_between};
pub(crate) use comparison::{CellChange, Comparison, DiffSummary, ObjectChange};
pub(crate) use form_impact::FormImpact;
pub(crate) use gain_or_loss::GainOrLoss;
pub(crate) use impact::Impact;
pub(crate) use web_services::ServiceChange;
