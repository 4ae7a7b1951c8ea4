//! Reading a server. Every connection here goes to a mock that the test starts on loopback.

#![cfg(all(feature = "server", unix))]

#[path = "../../examples/mock_server/mock/mod.rs"]
mod mock;
#[path = "../support/mod.rs"]
mod support;

mod explorer;
mod failures;
mod fixture;
mod password;
mod pull;
