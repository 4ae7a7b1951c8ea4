//! Rows of data, from whichever format holds them: `.arx`, CSV, a `.def` or a server.
//!
//! Rows of the four access-control forms become users, groups, roles and application states. Rows
//! of any other form become sample requests. A format names its columns, makes a [`RowReader`] and
//! gives it each row.
//!
//! - [`table_kind`] recognises a form by its fields, whose IDs are in [`field_ids`].
//! - [`reader`] picks out the values that are needed, as a [`row`].
//! - [`access_control`] makes entries of those, with the help of [`cells`], [`numbers`] and
//!   [`application_licenses`].
//! - [`lacking`] words the gaps of a table that lacks a column or a value.

mod access_control;
mod application_licenses;
mod cells;
pub(super) mod field_ids;
mod lacking;
mod numbers;
mod reader;
mod row;
mod table_kind;

pub(crate) use cells::simplified;
pub(super) use numbers::integer;
pub(crate) use reader::RowReader;
pub(crate) use table_kind::{DataColumn, TableKind};
