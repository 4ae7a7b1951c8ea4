//! The gates between a user and a field, a form or a piece of workflow. An answer is the lowest
//! level that any of its gates allows.
//!
//! Each gate has one file, with what it allows, its typed reason, its wording and its remedies.
//! [`order`] says which gates apply to a form or field, and [`workflow_order`] to a link, a guide
//! or a web service. [`screen_order`] has those that the screen adds.

pub(crate) mod account;
pub(crate) mod application;
pub(crate) mod application_license;
pub(crate) mod attached_field;
pub(crate) mod container;
pub(crate) mod display;
pub(crate) mod field;
pub(crate) mod field_visible;
pub(crate) mod form;
pub(crate) mod guide;
pub(crate) mod license;
pub(crate) mod link;
pub(crate) mod link_enabled;
pub(crate) mod read_only;
pub(crate) mod request_id;
pub(crate) mod required_field;
pub(crate) mod required_on_screen;
pub(crate) mod save;
pub(crate) mod source_field;
pub(crate) mod source_form;
pub(crate) mod source_request_id;
pub(crate) mod submit;
pub(crate) mod web_service;

pub(super) mod check;
pub(super) mod gate;
mod joining;
pub(super) mod order;
mod remedies;
pub(super) mod screen_order;
mod screen_remedies;
pub(super) mod workflow_order;
