//! The explorer, driven by keys and judged by its screens.

mod browsing;
mod claims;
mod editing;
mod explorer;
mod keeping;
mod live;
mod panes;
mod random_input;
mod robustness;
mod screens;
