//! Pages of text with rows that can be selected.

pub(crate) mod view;
