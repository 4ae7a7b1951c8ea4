//! Read-only questions over many answers.

pub(crate) mod audit;
pub(crate) mod compare;
pub(crate) mod diff;
pub(crate) mod expect;
pub(crate) mod filter;
pub(crate) mod fixes;
pub(crate) mod search;
pub(crate) mod who;
