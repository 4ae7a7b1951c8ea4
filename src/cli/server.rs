//! A server's URL as a source: its flags, the password, and a login that is always ended.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;

use super::console::Console;
use super::plan::ServerSource;
use crate::source::follow::Remote;
use crate::source::server::{Address, Connection, LiveServer, Secret, ServerSession, Snapshot};
use crate::source::{Loaded, ParsedSource, Sources};
use crate::support::text;

const PASSWORD_VARIABLE: &str = "FIELDLENS_PASSWORD";

/// The flags that say how to reach a server.
#[derive(Args)]
#[command(next_help_heading = "Server")]
pub(crate) struct ServerFlags {
    /// The account to read a server as; its password comes from a prompt or FIELDLENS_PASSWORD
    #[arg(long, global = true, value_name = "NAME")]
    login: Option<String>,
    /// The authentication string, such as a Windows domain, where the server wants one
    #[arg(long, global = true, value_name = "TEXT")]
    auth_string: Option<String>,
    /// Trust the certificates in this PEM file instead of the public authorities
    #[arg(long, global = true, value_name = "FILE")]
    ca_cert: Option<PathBuf>,
    /// Allow plain HTTP beyond this machine, which shows the password to the network
    #[arg(long, global = true)]
    allow_http: bool,
    /// Seconds between the explorer's polls
    #[arg(long, global = true, value_name = "SECONDS")]
    #[arg(default_value = "30", value_parser = parse_seconds)]
    interval: Duration,
    /// Seconds to wait for each reply
    #[arg(long, global = true, value_name = "SECONDS")]
    #[arg(default_value = "60", value_parser = parse_seconds)]
    timeout: Duration,
}

impl ServerFlags {
    /// Gathers what it takes to log in at `url`. The password is asked for last, so that nobody
    /// types it only to hear of a mistake in the flags.
    fn connection(&self, url: &str) -> Result<Connection> {
        let address = Address::parse(url, self.allow_http).map_err(|cause| anyhow!(cause))?;
        let Some(login) = self.login.clone() else {
            bail!("reading {address} needs --login NAME");
        };
        let authorities = self.read_ca_cert()?;
        let password = password(&login, &address)?;

        Ok(Connection {
            address,
            login,
            password,
            auth_string: self.auth_string.clone(),
            authorities,
            timeout: self.timeout,
        })
    }

    fn read_ca_cert(&self) -> Result<Option<Vec<u8>>> {
        let Some(path) = &self.ca_cert else {
            return Ok(None);
        };
        let pem = fs::read(path).with_context(|| format!("--ca-cert {}", path.display()))?;
        Ok(Some(pem))
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    match text.trim_end_matches('s').parse() {
        Ok(seconds @ 0.1..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("give a number of seconds from 0.1 to 86400"),
    }
}

/// Takes the password from the environment, or else asks for it on the terminal.
fn password(login: &str, address: &Address) -> Result<Secret> {
    if let Some(given) = env::var_os(PASSWORD_VARIABLE) {
        let Ok(given) = given.into_string() else {
            bail!("{PASSWORD_VARIABLE} is not valid Unicode");
        };
        return Ok(Secret::from(given));
    }

    let prompt = format!("Password of {login} at {address}: ");
    let Ok(typed) = rpassword::prompt_password(text::safe(&prompt)) else {
        bail!("there is no terminal to ask for the password; set {PASSWORD_VARIABLE}");
    };
    Ok(Secret::from(typed))
}

/// Loads a server together with the files that were given beside it.
pub(crate) struct ServerLoader<'a> {
    pub(super) flags: &'a ServerFlags,
    pub(super) console: Console,
    pub(super) server: &'a ServerSource,
    pub(super) sources: &'a Sources,
}

/// A server that the explorer is about to follow.
pub(crate) struct FollowedServer {
    /// This must be kept for as long as the explorer runs.
    pub(crate) session: SessionGuard,
    /// This fetches further forms, and polls for changes.
    pub(crate) remote: Box<dyn Remote>,
    /// What has been read so far.
    pub(crate) loaded: Loaded,
}

impl ServerLoader<'_> {
    /// Reads the whole server or, if any are named, only `forms`. It then logs out.
    pub(crate) fn pull(&self, forms: &[String]) -> Result<Loaded> {
        let files = self.read_files()?;
        let guard = SessionGuard::open(self.flags, &self.server.url)?;

        let pulled = self.console.with_progress("pulling", |progress| {
            Snapshot::pull(&guard.session, forms, progress)
        });
        let snapshot = pulled.with_context(|| guard.session.address().to_string())?;
        drop(guard);

        Ok(snapshot.load(self.sources, files, self.server.paths_before)?)
    }

    /// Reads enough for the explorer to start on `form`, and stays logged in.
    pub(crate) fn follow(&self, form: Option<&str>) -> Result<FollowedServer> {
        let files = self.read_files()?;
        let has_files = !files.is_empty();
        let guard = SessionGuard::open(self.flags, &self.server.url)?;

        let fetched = self.console.with_progress("fetching", |progress| {
            Snapshot::first_look(&guard.session, form, has_files, progress)
        });
        let snapshot = fetched.with_context(|| guard.session.address().to_string())?;

        let paths_before = self.server.paths_before;
        let loaded = snapshot.load(self.sources, files, paths_before)?;
        let session = Arc::clone(&guard.session);
        let live = LiveServer::new(session, snapshot, paths_before, self.flags.interval);
        Ok(FollowedServer {
            session: guard,
            remote: Box::new(live),
            loaded,
        })
    }

    /// The files are read first, so that a broken one is found before anybody logs in.
    fn read_files(&self) -> Result<Vec<ParsedSource>> {
        let files = self
            .console
            .with_progress("reading", |progress| self.sources.read(progress))?;
        Ok(files)
    }
}

/// Logs out of a server when it is dropped, and on a signal that ends the process.
pub(crate) struct SessionGuard {
    session: Arc<ServerSession>,
    /// The explorer answers a signal by returning, which drops the guard.
    explorer_handles_signals: Arc<AtomicBool>,
}

impl SessionGuard {
    fn open(flags: &ServerFlags, url: &str) -> Result<Self> {
        let connection = flags.connection(url)?;
        let guard = Self {
            session: ServerSession::new(connection).map_err(|cause| anyhow!(cause))?,
            explorer_handles_signals: Arc::default(),
        };
        #[cfg(unix)]
        guard.close_on_signal()?;
        Ok(guard)
    }

    #[cfg(unix)]
    fn close_on_signal(&self) -> Result<()> {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        use signal_hook::iterator::Signals;
        use signal_hook::low_level::emulate_default_handler;

        let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        let session = Arc::clone(&self.session);
        let explorer_handles_signals = Arc::clone(&self.explorer_handles_signals);

        std::thread::spawn(move || {
            for signal in signals.forever() {
                if !explorer_handles_signals.load(Ordering::Relaxed) {
                    session.close();
                    let _ = emulate_default_handler(signal);
                }
            }
        });
        Ok(())
    }

    /// Call this just before the explorer starts.
    pub(crate) fn leave_signals_to_explorer(&self) {
        self.explorer_handles_signals.store(true, Ordering::Relaxed);
    }
}

impl Drop for SessionGuard {
    fn drop(&mut self) {
        self.session.close();
    }
}
