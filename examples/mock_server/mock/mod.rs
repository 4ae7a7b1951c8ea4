//! A pretend AR System server, which the example runs and the tests start.
//!
//! - [`tables`] has the forms in which a server keeps its users, groups and metadata.
//! - [`layout`] fills them from a model file, with the numbers of [`codes`].
//! - [`query`] searches one of them.
//! - [`api`] answers REST requests, and has switches for the ways in which a server can be
//!   difficult.
//! - [`server`] listens on loopback.

mod api;
mod codes;
mod layout;
mod query;
mod server;
mod tables;

pub use api::{Fault, LOGIN, PASSWORD, ar_error};
pub use codes::Spelling;
pub use server::Mock;
pub use tables::{Tables, metadata_form};
