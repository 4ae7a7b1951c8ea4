//! A pretend AR System server, which the example runs and the tests start.

pub mod server;
pub mod tables;
