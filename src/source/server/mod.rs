//! Reading a running server over its REST API. Apart from login and logout, only GET is sent.
//!
//! This follows BMC's documentation and has not been tried on a real server.

mod address;
mod codes;
mod entries;
mod failure;
mod forms;
mod live;
mod people;
mod session;
mod snapshot;
mod workflow;

pub(crate) use address::Address;
pub(crate) use failure::ServerError;
pub(crate) use live::Live;
pub(crate) use session::{Connection, Secret, Session};
pub(crate) use snapshot::Snapshot;
