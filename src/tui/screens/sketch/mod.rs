//! The form as one user sees it: a sketch from the boxes and labels of a view.
//!
//! Each part uses only those above it:
//!
//! | part | job |
//! |---|---|
//! | `outline`, `field_text` | what is on the view and what it is called, whoever looks |
//! | `looks` | what one subject gets of each field |
//! | `notes` | what holds for the whole sketch |
//! | `tabs` | which tabs are chosen |
//! | `parts` | what is to be drawn, with its open tabs |
//! | `widths`, `place` | the line and column of each part |
//! | `cursor` | where the cursor can go, and what is in sight |
//! | `paint` | the text of a placed part |
//! | `state`, `draw` | the screen with its cursor, and its pane |

mod cursor;
pub(crate) mod draw;
mod field_text;
mod looks;
mod notes;
mod outline;
pub(crate) mod paint;
mod parts;
mod place;
pub(crate) mod state;
mod tabs;
mod widths;
