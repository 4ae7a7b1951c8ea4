//! The explorer, driven by keys and judged by its screens.

mod browsing;
mod claims;
mod compact;
mod editing;
mod explorer;
mod findings;
mod fix_aims;
mod form_rows;
mod keeping;
mod live;
mod overview;
mod panes;
mod pasted_errors;
mod perspectives;
mod random_input;
mod request_grid;
mod robustness;
mod screens;
mod sketch;
mod users;
