//! Questions over many answers, and changes to a model.

pub(crate) mod audit;
pub(crate) mod compare;
pub(crate) mod diff;
pub(crate) mod edit;
pub(crate) mod expect;
pub(crate) mod fixes;
pub(crate) mod grid;
pub(crate) mod holdings;
pub(crate) mod save;
pub(crate) mod search;
pub(crate) mod who;
pub(crate) mod workspace;

#[cfg(test)]
mod tests;
