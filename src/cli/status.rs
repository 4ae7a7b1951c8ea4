//! How a command ended, and the exit status that scripts see.

use std::process::ExitCode;

/// The exit status for bad usage or bad input, which a command returns as an error.
pub(crate) const BAD_INPUT: u8 = 2;

/// How a command that did its work ended.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CommandStatus {
    Done,
    /// Something that the user said they expect, as with `--need` or `--fail-on`, is not so.
    ExpectationFailed,
}

impl CommandStatus {
    pub(crate) fn failed_if(has_failed: bool) -> Self {
        if has_failed {
            Self::ExpectationFailed
        } else {
            Self::Done
        }
    }

    pub(crate) fn exit_code(self) -> ExitCode {
        match self {
            Self::Done => ExitCode::SUCCESS,
            Self::ExpectationFailed => ExitCode::from(1),
        }
    }
}
