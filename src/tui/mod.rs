//! The explorer.
//!
//! Keys become [`action::Action`]s, and [`app::App`] turns those into new state and into effects; it
//! does no I/O. `draw` only reads that state. `runtime` owns the terminal and the threads.

mod action;
mod app;
mod dialogs;
mod draw;
mod jobs;
mod keys;
mod layout;
mod runtime;
mod screens;
mod terminal;
mod widgets;

#[cfg(any(test, feature = "bench"))]
pub(crate) mod headless;
#[cfg(test)]
mod tests;

pub(crate) use app::{Options, Start};
pub(crate) use runtime::run;
