//! Read-only questions over many answers.
//!
//! - [`acceptance`] sorts findings into the accepted and the open.
//! - [`growth`] finds what an accepted finding has gained since.
//! - [`audit`] finds what looks wrong in a model.
//! - [`callers`] finds everybody who may call a web service.
//! - [`compare`] finds where two subjects differ.
//! - [`complaint`] turns what a user reported into a question.
//! - [`diff`] finds where two models differ.
//! - [`expect`] holds a model against a file of expectations.
//! - [`extent`] counts the forms and fields that each subject gets.
//! - [`filter`] finds the rows and columns of a grid that are worth showing.
//! - [`fixes`] finds the edits that would give somebody access.
//! - [`form_requests`] says who sees the requests of a form, and who can change any of their fields.
//! - [`privilege`] finds the administrators of each kind.
//! - [`requests`] finds who sees which request.
//! - [`revoke`] finds the edits that would take access away.
//! - [`search`] finds names that match what was typed.
//! - [`users`] sums up each user over all forms.
//! - [`who`] finds everybody who has a field, or the requests of a form.

pub(crate) mod acceptance;
pub(crate) mod audit;
pub(crate) mod callers;
pub(crate) mod compare;
pub(crate) mod complaint;
pub(crate) mod diff;
pub(crate) mod expect;
pub(crate) mod extent;
pub(crate) mod filter;
pub(crate) mod fixes;
pub(crate) mod form_requests;
pub(crate) mod growth;
pub(crate) mod privilege;
pub(crate) mod requests;
pub(crate) mod revoke;
pub(crate) mod search;
pub(crate) mod users;
pub(crate) mod who;
