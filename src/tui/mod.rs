//! The explorer.
//!
//! An event goes one way. [`runtime`] owns the terminal and the threads, and hands each event to
//! [`app::App`]. That turns keys into actions, passes them to its parts, and asks the runtime for
//! jobs and effects; it does no I/O itself. Then [`draw`] reads the parts and fills a frame.
//!
//! The parts of the `App`, each with its own state:
//!
//! - [`Session`](crate::session::Session): the model, the unsaved edits, the feed and the marks
//! - [`navigator`]: the open [`screens`] in a [`screen_stack`], and the way back through them
//! - [`dialogs`]: the open menus and prompts
//! - [`why_pane`]: the explanation and the fixes for what is under the cursor, which [`fix_search`]
//!   finds. A pasted error gets there through [`reported_error`].
//! - [`saving`]: the conversation around a save
//! - [`jobs`]: slow work, which runs on other threads
//!
//! The runtime also has [`recovery`] write the unsaved edits to disk after each event.
//!
//! To add a key, give it an [`action`], a line in [`keys`] and an arm in `App::act`. To add a screen
//! or a page, see [`screens`].

mod action;
mod app;
mod availability;
mod clock;
mod dialogs;
mod draw;
mod event;
mod export;
mod fix_search;
mod hints;
mod input;
mod jobs;
mod keys;
mod layout;
mod messages;
mod navigator;
mod recovery;
mod reported_error;
mod runtime;
mod saving;
mod screen_stack;
mod screens;
mod selection;
mod start;
mod target;
mod terminal;
mod why_pane;
mod why_question;
mod widgets;

#[cfg(any(test, feature = "bench"))]
pub(crate) mod headless;
#[cfg(test)]
mod tests;

pub(crate) use runtime::run;
pub(crate) use start::{FirstScreen, Options, Start};
