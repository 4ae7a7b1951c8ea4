//! What the end-to-end tests share: running the real binary, with pipes or in a pseudo-terminal.

#![allow(
    dead_code,
    unused_imports,
    reason = "each test target uses its own part"
)]

mod files;
#[cfg(unix)]
pub mod pty;
mod run;
mod text;

pub use files::{Folder, SAMPLE, files_in, in_project, read};
pub use run::{BINARY, Run, command, fieldlens, run};
pub use text::{assert_has, assert_lacks, replaced, words};
