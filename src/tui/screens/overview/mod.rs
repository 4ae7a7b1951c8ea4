//! The whole server: forms under their applications, against users or groups.

mod cell;
pub(crate) mod columns;
pub(crate) mod counting;
mod rows;
