//! Running the binary with pipes.

use std::env;
use std::process::Command;

use serde_json::Value;

use super::text::{assert_has, words};

pub const BINARY: &str = env!("CARGO_BIN_EXE_fieldlens");

/// The variables that a test must not inherit from whoever runs it.
pub(super) const UNSET_VARIABLES: [&str; 4] =
    ["NO_COLOR", "TERM", "COLORTERM", "FIELDLENS_PASSWORD"];

/// What a finished run of the binary left behind.
pub struct Run {
    /// This is `None` if a signal ended it.
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the binary starts");
        Self {
            status: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}\n{}", self.out, self.err);
        self
    }

    /// Asserts exit status 2, nothing on standard output, and `wanted` in the error.
    #[track_caller]
    pub fn refuses(self, wanted: &str) -> Self {
        assert_has(&self.err, wanted);
        assert_eq!(self.out, "");
        self.exits(2)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).expect("the output is JSON")
    }
}

/// The binary with `arguments`, set to run from a folder that is not the project's.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(env::temp_dir());
    for name in UNSET_VARIABLES {
        command.env_remove(name);
    }
    command
}

pub fn fieldlens(arguments: &[&str]) -> Run {
    Run::of(&mut command(arguments))
}

/// Runs the binary with the [`words`] of `line`.
pub fn run(line: &str) -> Run {
    fieldlens(&words(line))
}
