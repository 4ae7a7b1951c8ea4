//! Reading a running server over its REST API. Apart from login and logout, only GET is sent.
//!
//! This follows BMC's documentation and has not been tried on a real server.
//!
//! - [`address`], [`agent`] and [`session`] make the connection, and [`error`] says why it failed.
//! - [`reader`] pages through the rows of any form, and [`people`] reads users, groups and roles.
//! - [`metadata`] reads the forms that describe the server's objects, with the help of [`codes`]
//!   and [`layers`].
//! - [`form_list`] lists the forms, and [`forms`] reads what is on them into [`form_rows`].
//! - [`links`] and [`containers`] read the other [`objects`].
//! - [`snapshot`] holds all that has been read, and [`live`] keeps that up to date.

mod address;
mod agent;
mod codes;
mod containers;
mod error;
mod form_list;
mod form_rows;
mod forms;
mod layers;
mod links;
mod live;
mod metadata;
mod objects;
mod people;
mod reader;
mod session;
mod snapshot;

pub(crate) use address::Address;
pub(crate) use live::LiveServer;
pub(crate) use session::{Connection, Secret, ServerSession};
pub(crate) use snapshot::Snapshot;
