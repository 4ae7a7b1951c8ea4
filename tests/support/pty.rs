//! A program in a pseudo-terminal. Tests wait for conditions, never for a set time.

use std::io::{Read, Write};
use std::num::NonZero;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a test that is failing anyway waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

const ROWS: NonZero<u16> = NonZero::new(40).unwrap();
const COLUMNS: NonZero<u16> = NonZero::new(160).unwrap();

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    received: Arc<Mutex<(vt100::Parser, Vec<u8>)>>,
}

#[track_caller]
pub fn wait_until(mut is_so: impl FnMut() -> bool, failure: impl Fn() -> String) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "{}", failure());
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Terminal {
    pub fn run(program: &str, arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize {
                rows: ROWS.get(),
                cols: COLUMNS.get(),
                ..PtySize::default()
            })
            .expect("a pseudo-terminal");
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        ["NO_COLOR", "FIELDLENS_PASSWORD"]
            .into_iter()
            .for_each(|name| command.env_remove(name));
        [("TERM", "xterm-256color"), ("LC_ALL", "C.UTF-8")]
            .iter()
            .chain(environment)
            .for_each(|(name, value)| command.env(name, value));
        let child = pair
            .slave
            .spawn_command(command)
            .expect("the program starts");
        let received = Arc::new(Mutex::new((
            vt100::Parser::new(ROWS, COLUMNS, 0),
            Vec::new(),
        )));
        let (mut reader, sink) = (
            pair.master.try_clone_reader().expect("a reader"),
            received.clone(),
        );
        std::thread::spawn(move || {
            let mut buffer = [0; 8192];
            while let (Ok(read @ 1..), Ok(mut sink)) = (reader.read(&mut buffer), sink.lock()) {
                sink.0.process(&buffer[..read]);
                sink.1.extend(&buffer[..read]);
            }
        });
        Self {
            keys: pair.master.take_writer().expect("a writer"),
            master: pair.master,
            child,
            received,
        }
    }

    pub fn fieldlens(arguments: &[&str]) -> Self {
        Self::run(super::BINARY, arguments, &[])
    }

    fn received(&self) -> MutexGuard<'_, (vt100::Parser, Vec<u8>)> {
        self.received.lock().expect("the reader did not panic")
    }

    pub fn screen(&self) -> vt100::Screen {
        self.received().0.screen().clone()
    }

    /// Everything that the program has written.
    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.received().1).into_owned()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keys
            .write_all(keys.as_bytes())
            .expect("the terminal is open");
        self
    }

    #[track_caller]
    pub fn until(&mut self, is_so: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        wait_until(
            || is_so(&self.screen()),
            || format!("the screen stayed:\n{}", self.screen().contents()),
        );
        self
    }

    #[track_caller]
    pub fn shows(&mut self, wanted: &str) -> &mut Self {
        self.until(|screen| screen.contents().contains(wanted))
    }

    pub fn signal(&self, signal: rustix::process::Signal) {
        let id = self
            .child
            .process_id()
            .and_then(|id| rustix::process::Pid::from_raw(id.cast_signed()));
        rustix::process::kill_process(id.expect("it has a process ID"), signal)
            .expect("it is running");
    }

    #[track_caller]
    pub fn exit_status(&mut self) -> u32 {
        let mut status = None;
        wait_until(
            || {
                (
                    status = self.child.try_wait().ok().flatten(),
                    status.is_some(),
                )
                    .1
            },
            || "the program did not end".to_owned(),
        );
        status.map_or(u32::MAX, |status| status.exit_code())
    }

    /// The main screen is back with its cursor, the mouse is released, and typing echoes.
    #[track_caller]
    pub fn assert_restored(&mut self) {
        self.until(|it| {
            !it.alternate_screen()
                && !it.hide_cursor()
                && it.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        });
        wait_until(|| self.echoes(), || "the terminal was left raw".to_owned());
    }

    /// Waits until typing is not echoed.
    pub fn until_silent(&mut self) -> &mut Self {
        wait_until(|| !self.echoes(), || "the terminal kept echoing".to_owned());
        self
    }

    fn echoes(&self) -> bool {
        let flags = self
            .master
            .get_termios()
            .expect("the terminal's settings")
            .local_flags;
        flags.iter_names().any(|(name, _)| name == "ECHO")
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
