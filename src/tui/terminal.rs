//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, Stdout};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;

type Inner = ratatui::Terminal<CrosstermBackend<io::BufWriter<Stdout>>>;

/// Dropping this restores the terminal.
pub(super) struct Terminal(Option<Inner>);

fn enter() -> io::Result<Inner> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        Clear(ClearType::All),
        EnableMouseCapture
    )?;
    // Old Windows consoles lack this, and do well enough without.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    ratatui::Terminal::new(CrosstermBackend::new(io::BufWriter::with_capacity(
        1 << 16,
        io::stdout(),
    )))
}

/// Each step is tried whatever became of the others: the terminal may be gone.
fn leave() {
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(
        io::stdout(),
        DisableMouseCapture,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = terminal::disable_raw_mode();
}

impl Terminal {
    pub(super) fn open(color: bool) -> io::Result<Self> {
        // Whether to use colour is settled already; crossterm must not decide again from NO_COLOR.
        crossterm::style::force_color_output(color);
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            leave();
            report_panic(panic);
        }));
        let mut terminal = Self(None);
        terminal.0 = Some(enter()?);
        Ok(terminal)
    }

    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut ratatui::Frame)) -> io::Result<()> {
        self.0
            .as_mut()
            .map_or(Ok(()), |terminal| terminal.draw(draw).map(drop))
    }

    pub(super) fn copy(&self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Returns when the shell brings the program back.
    pub(super) fn suspend(&mut self) -> io::Result<()> {
        self.close();
        #[cfg(unix)]
        rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        self.0 = Some(enter()?);
        Ok(())
    }

    fn close(&mut self) {
        if let Some(mut terminal) = self.0.take()
            && terminal.show_cursor().is_err()
        {
            // Its own drop would try again and then panic, unable to print the failure.
            std::mem::forget(terminal);
        }
        leave();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.close();
    }
}

/// Calls `stop` when the process is told to end, or when its terminal has gone away.
#[cfg(unix)]
pub(super) fn on_end(stop: impl Fn() + Clone + Send + 'static) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let on_signal = stop.clone();
    std::thread::spawn(move || signals.forever().for_each(|_| on_signal()));
    // Without a SIGHUP, crossterm's read would spin on a closed terminal.
    std::thread::spawn(move || {
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            stop();
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub(super) fn on_end(_stop: impl Fn() + Clone + Send + 'static) -> io::Result<()> {
    Ok(())
}
