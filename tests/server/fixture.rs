//! A mock that serves the sample, and the ways in which tests run the binary against it.

use std::process::Command;

use serde_json::Value;

use crate::mock::{Fault, LOGIN, Mock, PASSWORD};
use crate::support::pty::wait_until;
use crate::support::{Folder, Run, SAMPLE, assert_lacks, command, read, words};

/// Every token of the mock starts with this.
pub const TOKEN_START: &str = "mock.token";

/// A mock that serves the sample, with a folder to pull into.
pub struct TestServer {
    pub mock: Mock,
    pub folder: Folder,
}

impl TestServer {
    pub fn start() -> Self {
        let model = serde_json::from_str(SAMPLE).expect("the sample is JSON");
        Self {
            mock: Mock::start(&model, 0),
            folder: Folder::new(),
        }
    }

    pub fn with_fault(fault: Fault) -> Self {
        let server = Self::start();
        server.mock.state().faults.push(fault);
        server
    }

    /// The file that a pull writes.
    pub fn pulled_path(&self) -> String {
        self.folder.path("pulled.json")
    }

    pub fn pulled_model(&self) -> Value {
        serde_json::from_str(&read(self.pulled_path())).expect("a model was written")
    }

    /// The command line that pulls from `url`.
    pub fn pull_line(&self, url: &str) -> String {
        format!("pull {url} --login {LOGIN} -o '{}'", self.pulled_path())
    }

    /// The command that pulls from `url` with `password`, and with any further `flags`.
    pub fn pull_command(&self, url: &str, password: &str, flags: &str) -> Command {
        let line = format!("{} --submitter-mode locked {flags}", self.pull_line(url));
        let mut pull = command(&words(&line));
        pull.env("FIELDLENS_PASSWORD", password);
        pull
    }

    /// Runs a pull. However it ends, it must print no secret and leave nobody logged in.
    #[track_caller]
    pub fn pull_from(&self, url: &str, password: &str, flags: &str) -> Run {
        let pull = Run::of(&mut self.pull_command(url, password, flags));
        for secret in [password, TOKEN_START] {
            assert_lacks(&pull.out, secret);
            assert_lacks(&pull.err, secret);
        }
        assert!(self.is_logged_out(), "a token was not logged out");
        pull
    }

    /// Pulls from the mock with the right password.
    #[track_caller]
    pub fn pull(&self, flags: &str) -> Run {
        self.pull_from(&self.mock.url, PASSWORD, flags)
    }

    /// How many requests the mock has had whose method and URL hold `part`.
    pub fn count_requests(&self, part: &str) -> usize {
        let log = &self.mock.state().log;
        log.iter().filter(|request| request.contains(part)).count()
    }

    pub fn is_logged_out(&self) -> bool {
        self.mock.state().tokens.is_empty()
    }

    #[track_caller]
    pub fn wait_for_logout(&self) {
        wait_until(
            || self.is_logged_out(),
            || "a token was not logged out".to_owned(),
        );
    }
}
