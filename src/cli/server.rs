//! `fieldlens pull`, and a server's URL as a source of any command.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;

use super::load::{Loader, Plan};
use super::output::Destination;
use super::status::CommandStatus;
use crate::source::follow::Remote;
use crate::source::server::{Address, Connection, Live, Secret, Session, Snapshot};
use crate::source::{Loaded, json};

const PASSWORD_VARIABLE: &str = "FIELDLENS_PASSWORD";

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
    #[arg(long, global = true, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    interval: Duration,
    /// Seconds to wait for each reply
    #[arg(long, global = true, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .trim_end_matches('s')
        .parse::<f64>()
        .ok()
        .filter(|seconds| (0.1..=86_400.0).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "give a number of seconds from 0.1 to 86400".to_owned())
}

#[derive(Args)]
pub(super) struct Pull {
    /// The server's REST address, such as https://arsystem.example.com:8443
    url: String,
    /// The model file to write; an existing one is replaced only by a complete pull
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Only this form and the forms that its tables draw on; repeatable
    #[arg(long)]
    form: Vec<String>,
}

impl Pull {
    pub(super) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let plan = Plan {
            server: Some((self.url.clone(), 0)),
            ..loader.plan(&[])?
        };
        let loaded = load(loader, &plan, &self.form)?;
        loader.console.report_load(&loaded);
        let file = Some(self.output.as_path()).filter(|path| *path != "-");
        Destination::of(file).write(|out| Ok(json::write_model(&loaded.model, out)?))?;
        Ok(CommandStatus::Done)
    }
}

/// Logs out when it is dropped, and on a signal that ends the process.
pub(super) struct OpenSession {
    session: Arc<Session>,
    /// The explorer handles signals itself, by returning.
    is_handed_over: Arc<AtomicBool>,
}

impl Drop for OpenSession {
    fn drop(&mut self) {
        self.session.close();
    }
}

impl OpenSession {
    fn new(flags: &ServerFlags, url: &str) -> Result<Self> {
        let address = Address::parse(url, flags.allow_http).map_err(|cause| anyhow!(cause))?;
        let Some(login) = flags.login.clone() else {
            bail!("reading {address} needs --login NAME")
        };
        let read = |path: &PathBuf| {
            std::fs::read(path).with_context(|| format!("--ca-cert {}", path.display()))
        };
        let authorities = flags.ca_cert.as_ref().map(read).transpose()?;
        let password = password(&login, &address)?;
        let connection = Connection {
            address,
            login,
            password,
            auth_string: flags.auth_string.clone(),
            authorities,
            timeout: flags.timeout,
        };
        let open = Self {
            session: Session::new(connection).map_err(|cause| anyhow!(cause))?,
            is_handed_over: Arc::default(),
        };
        #[cfg(unix)]
        open.close_on_signal()?;
        Ok(open)
    }

    #[cfg(unix)]
    fn close_on_signal(&self) -> Result<()> {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        let (session, is_handed_over) = (self.session.clone(), self.is_handed_over.clone());
        std::thread::spawn(move || {
            for signal in signals
                .forever()
                .filter(|_| !is_handed_over.load(Ordering::Relaxed))
            {
                session.close();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
        Ok(())
    }

    /// Call just before the explorer starts.
    pub(super) fn hand_over(&self) {
        self.is_handed_over.store(true, Ordering::Relaxed);
    }
}

fn password(login: &str, address: &Address) -> Result<Secret> {
    if let Some(given) = std::env::var_os(PASSWORD_VARIABLE) {
        return given
            .into_string()
            .map(Secret::from)
            .map_err(|_| anyhow!("{PASSWORD_VARIABLE} is not valid Unicode"));
    }
    let typed = rpassword::prompt_password(crate::support::text::safe(&format!(
        "Password of {login} at {address}: "
    )));
    typed.map(Secret::from).map_err(|_| {
        anyhow!("there is no terminal to ask for the password; set {PASSWORD_VARIABLE}")
    })
}

fn server_of(plan: &Plan) -> (&str, usize) {
    plan.server
        .as_ref()
        .map_or(("", 0), |(url, paths_before)| (url, *paths_before))
}

/// Reads the whole server, or only `forms`, together with the plan's files.
pub(super) fn load(loader: &Loader, plan: &Plan, forms: &[String]) -> Result<Loaded> {
    let (url, paths_before) = server_of(plan);
    let files = loader
        .console
        .with_progress("reading", |progress| plan.sources.read(progress))?;
    let open = OpenSession::new(&loader.flags.server, url)?;
    let snapshot = loader.console.with_progress("pulling", |progress| {
        Snapshot::pull(&open.session, forms, progress)
    });
    let snapshot = snapshot.with_context(|| open.session.address().to_string())?;
    drop(open);
    Ok(snapshot.load(&plan.sources, files, paths_before)?)
}

/// Reads enough for the explorer to start on `form`, and what it needs to go on from there.
pub(super) fn follow(
    loader: &Loader,
    plan: &Plan,
    form: Option<&str>,
) -> Result<(OpenSession, Box<dyn Remote>, Loaded)> {
    let (url, paths_before) = server_of(plan);
    let files = loader
        .console
        .with_progress("reading", |progress| plan.sources.read(progress))?;
    let open = OpenSession::new(&loader.flags.server, url)?;
    let snapshot = loader.console.with_progress("fetching", |progress| {
        Snapshot::first_look(&open.session, form, !files.is_empty(), progress)
    });
    let snapshot = snapshot.with_context(|| open.session.address().to_string())?;
    let loaded = snapshot.load(&plan.sources, files, paths_before)?;
    let live = Live::new(
        open.session.clone(),
        snapshot,
        paths_before,
        loader.flags.server.interval,
    );
    Ok((open, Box::new(live), loaded))
}
