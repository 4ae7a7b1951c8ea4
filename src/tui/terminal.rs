//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use crate::report::Palette;
use crate::support::panics;

/// Enough for a whole frame, so that it reaches the terminal in one write.
const BUFFER_BYTES: usize = 1 << 16;

type RawTerminal = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// The terminal in raw mode, on its alternate screen. Dropping this restores it.
pub(crate) struct Terminal {
    /// `None` while the terminal is given back.
    raw: Option<RawTerminal>,
}

impl Terminal {
    pub(crate) fn open(palette: Palette) -> io::Result<Self> {
        // Whether to use colour is settled already; crossterm must not decide again from NO_COLOR.
        crossterm::style::force_color_output(palette != Palette::NoColor);

        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !panics::is_contained() {
                leave();
                report_panic(panic);
            }
        }));

        // The value exists before entering, so that its drop undoes a start that fails halfway.
        let mut terminal = Self { raw: None };
        terminal.raw = Some(enter()?);
        Ok(terminal)
    }

    pub(crate) fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        if let Some(raw) = &mut self.raw {
            raw.draw(draw)?;
        }
        Ok(())
    }

    pub(crate) fn copy(&self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    /// Returns when the shell brings the program back.
    pub(crate) fn suspend(&mut self) -> io::Result<()> {
        self.close();
        #[cfg(unix)]
        rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
        self.raw = Some(enter()?);
        Ok(())
    }

    fn close(&mut self) {
        if let Some(mut raw) = self.raw.take()
            && raw.show_cursor().is_err()
        {
            // Its own drop would try again and then panic, unable to print the failure.
            std::mem::forget(raw);
        }
        leave();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.close();
    }
}

fn enter() -> io::Result<RawTerminal> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        EnterAlternateScreen,
        Clear(ClearType::All),
        EnableMouseCapture
    )?;
    // Old Windows consoles lack this, and do well enough without.
    let _ = execute!(io::stdout(), EnableBracketedPaste);

    let out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout());
    ratatui::Terminal::new(CrosstermBackend::new(out))
}

/// Each step is tried whatever became of the others, since the terminal may be gone.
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

/// Calls `stop` when the process is told to end, or when its terminal has gone away.
#[cfg(unix)]
pub(crate) fn on_end(stop: impl Fn() + Clone + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let stop_on_signal = stop.clone();
    std::thread::spawn(move || {
        for _ in signals.forever() {
            stop_on_signal();
        }
    });

    // Where SIGHUP is ignored, crossterm's read would spin on a closed terminal.
    std::thread::spawn(move || {
        if wait_for_hangup() {
            stop();
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub(crate) fn on_end(_stop: impl Fn() + Clone + Send + 'static) -> io::Result<()> {
    Ok(())
}

/// Blocks until something is wrong with the terminal. Returns whether it was closed.
#[cfg(unix)]
fn wait_for_hangup() -> bool {
    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::io::Errno;

    let stdout = io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    while poll(&mut watched, None) == Err(Errno::INTR) {}
    watched[0].revents().contains(PollFlags::HUP)
}
