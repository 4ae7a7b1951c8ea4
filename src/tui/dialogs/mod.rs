//! What opens over the panes and takes the keys.

pub(crate) mod draw;
pub(crate) mod menus;
pub(crate) mod picker;
pub(crate) mod prompt;
