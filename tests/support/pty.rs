//! A program in a pseudo-terminal. Tests wait for conditions, never for a set time.

use std::io::{Read, Write};
use std::num::NonZero;
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;
use vt100::{MouseProtocolMode, Parser, Screen};

use super::run::{BINARY, UNSET_VARIABLES};

/// Only a test that is failing anyway waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub const ROWS: NonZero<u16> = NonZero::new(40).unwrap();
pub const COLUMNS: NonZero<u16> = NonZero::new(160).unwrap();

/// Waits until `is_so`, and fails with the message of `failure` if that never happens.
#[track_caller]
pub fn wait_until(mut is_so: impl FnMut() -> bool, failure: impl Fn() -> String) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "{}", failure());
        thread::sleep(POLL_INTERVAL);
    }
}

/// A terminal with a program in it, which is killed when the terminal is dropped.
pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    received: Arc<Mutex<Received>>,
    /// Stands in for the user's state directory, unless the test names another.
    _state: TempDir,
}

/// Everything that the program has written, both as it came and as a terminal shows it.
struct Received {
    bytes: Vec<u8>,
    emulator: Parser,
}

impl Terminal {
    pub fn run(program: &str, arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let size = PtySize {
            rows: ROWS.get(),
            cols: COLUMNS.get(),
            ..PtySize::default()
        };
        let pty = native_pty_system()
            .openpty(size)
            .expect("a pseudo-terminal");

        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        for name in UNSET_VARIABLES {
            command.env_remove(name);
        }
        let state = TempDir::new().expect("a temporary folder");
        command.env("XDG_STATE_HOME", state.path());
        command.env("TERM", "xterm-256color");
        command.env("LC_ALL", "C.UTF-8");
        for (name, value) in environment {
            command.env(name, value);
        }
        let child = pty
            .slave
            .spawn_command(command)
            .expect("the program starts");

        let reader = pty.master.try_clone_reader().expect("a reader");
        Self {
            keyboard: pty.master.take_writer().expect("a writer"),
            master: pty.master,
            child,
            received: receive_in_background(reader),
            _state: state,
        }
    }

    pub fn fieldlens(arguments: &[&str]) -> Self {
        Self::run(BINARY, arguments, &[])
    }

    /// What the terminal shows now.
    pub fn screen(&self) -> Screen {
        self.received().emulator.screen().clone()
    }

    /// Everything that the program has written.
    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.received().bytes).into_owned()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        let typed = self.keyboard.write_all(keys.as_bytes());
        typed.expect("the terminal is open");
        self
    }

    /// Waits until the screen `is_so`.
    #[track_caller]
    pub fn until(&mut self, is_so: impl Fn(&Screen) -> bool) -> &mut Self {
        wait_until(
            || is_so(&self.screen()),
            || format!("the screen stayed:\n{}", self.screen().contents()),
        );
        self
    }

    /// Waits until `wanted` is on the screen.
    #[track_caller]
    pub fn shows(&mut self, wanted: &str) -> &mut Self {
        self.until(|screen| screen.contents().contains(wanted))
    }

    /// Waits until typing is not echoed.
    #[track_caller]
    pub fn until_silent(&mut self) -> &mut Self {
        wait_until(|| !self.echoes(), || "the terminal kept echoing".to_owned());
        self
    }

    pub fn signal(&self, signal: Signal) {
        let id = self.child.process_id().expect("it has a process ID");
        let id = Pid::from_raw(id.cast_signed()).expect("a process ID is positive");
        kill_process(id, signal).expect("it is running");
    }

    /// Waits until the program ends.
    #[track_caller]
    pub fn exit_status(&mut self) -> u32 {
        wait_until(
            || matches!(self.child.try_wait(), Ok(Some(_))),
            || "the program did not end".to_owned(),
        );
        self.child.wait().expect("it has ended").exit_code()
    }

    /// Waits until the main screen is back with its cursor, the mouse is released, and typing
    /// echoes.
    #[track_caller]
    pub fn assert_restored(&mut self) {
        self.until(|screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && screen.mouse_protocol_mode() == MouseProtocolMode::None
        });
        wait_until(|| self.echoes(), || "the terminal was left raw".to_owned());
    }

    fn echoes(&self) -> bool {
        let settings = self.master.get_termios().expect("the terminal's settings");
        settings
            .local_flags
            .iter_names()
            .any(|(name, _)| name == "ECHO")
    }

    fn received(&self) -> MutexGuard<'_, Received> {
        self.received.lock().expect("the reader did not panic")
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

/// Starts a thread that takes in what the program writes, until the terminal closes.
fn receive_in_background(mut reader: Box<dyn Read + Send>) -> Arc<Mutex<Received>> {
    let received = Arc::new(Mutex::new(Received {
        bytes: Vec::new(),
        emulator: Parser::new(ROWS, COLUMNS, 0),
    }));

    let shared = Arc::clone(&received);
    thread::spawn(move || {
        let mut buffer = [0; 8192];
        while let Ok(length @ 1..) = reader.read(&mut buffer) {
            let Ok(mut received) = shared.lock() else {
                return;
            };
            received.emulator.process(&buffer[..length]);
            received.bytes.extend(&buffer[..length]);
        }
    });
    received
}
