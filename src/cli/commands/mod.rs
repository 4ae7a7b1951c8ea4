//! A file for each command, with its flags and what it does.

pub(super) mod audit;
pub(super) mod check;
pub(super) mod completions;
pub(super) mod convert;
pub(super) mod diff;
pub(super) mod explain;
pub(super) mod explore;
pub(super) mod grid;
#[cfg(feature = "server")]
pub(super) mod pull;
pub(super) mod requests;
pub(super) mod users;
pub(super) mod who;
