//! The explorer, driven by keys and judged by its screens.

mod browsing;
mod claims;
mod editing;
mod explorer;
mod form_rows;
mod keeping;
mod live;
mod panes;
mod perspectives;
mod random_input;
mod robustness;
mod screens;
mod sketch;
