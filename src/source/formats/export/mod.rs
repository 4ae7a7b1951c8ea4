//! What definitions have in common in a `.def`, in XML and in a server's metadata.
//!
//! - [`codes`] says what the numbers for types, modes and levels mean.
//! - [`properties`] holds the tagged values of objects and of displayed fields.
//! - [`packed`] reads such values from their backslash-separated form.
//! - [`objects`], [`fields`], [`views`] and [`display`] fill in the document's entries from those.
//! - [`forms`] says what is in doubt about a form, and adds it to the document.
//! - [`workflow`] and [`conditions`] make the triggers, actions and Run If of links and filters.
//! - [`field_change`] makes a link's Change Field actions.
//! - [`references`] ties a form to the menus and the application that are elsewhere in its file.

pub(crate) mod codes;
pub(crate) mod conditions;
pub(crate) mod display;
pub(crate) mod field_change;
pub(crate) mod fields;
pub(crate) mod forms;
pub(crate) mod objects;
pub(crate) mod packed;
pub(crate) mod properties;
pub(crate) mod references;
pub(crate) mod views;
pub(crate) mod workflow;
