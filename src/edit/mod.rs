//! The changes that an admin can try on a model.
//!
//! - `kinds` defines [`Edit`].
//! - `refusal` decides whether an edit is valid, and says why not.
//! - `apply` makes it.
//! - `current` reads the value that it would replace.
//! - `defaults` gives the edits that reset a permission list to its application's template.
//! - `deployable` knows the grants that a server strips. They can be tried, but no fix makes one.
//! - `wording` puts an edit into words.

mod apply;
mod current;
mod defaults;
mod deployable;
mod kinds;
mod refusal;
mod wording;

pub(crate) use apply::{applied, apply};
pub(crate) use current::current_value;
pub(crate) use defaults::reset_to_defaults;
pub(crate) use deployable::{group_needing_a_role, is_forbidden_grantee};
pub(crate) use kinds::{Edit, InheritingObject};
pub(crate) use refusal::Refusal;
pub(crate) use wording::{EditWording, on_or_off};
