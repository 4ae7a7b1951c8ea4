//! Plain text for people.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::report::{NOT_MODELLED, Tone};
use crate::support::text;

/// What is known about where text will be read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TextStyle {
    pub(crate) color: bool,
    /// `None` for a file or a pipe, where lines are left whole for `grep`.
    pub(crate) width: Option<usize>,
}

impl TextStyle {
    /// `words`, made safe, in the colour of `tone`.
    pub(crate) fn paint(self, tone: Tone, words: &str) -> String {
        let style = match tone {
            _ if !self.color => Style::new(),
            Tone::Plain => Style::new(),
            Tone::Strong => Style::new().bold(),
            Tone::Muted => Style::new().dimmed(),
            Tone::Good => AnsiColor::Green.on_default(),
            Tone::Calm => AnsiColor::Cyan.on_default(),
            Tone::Caution => AnsiColor::Yellow.on_default(),
            Tone::Bad => AnsiColor::Red.on_default(),
            Tone::Odd => AnsiColor::Magenta.on_default(),
        };
        format!("{style}{}{style:#}", text::safe(words))
    }

    pub(crate) fn padded(self, tone: Tone, words: &str, columns: usize) -> String {
        self.paint(tone, &text::pad(&text::safe(words), columns))
    }

    /// `words` wrapped beside `lead`, which is painted already and takes up `indent` columns.
    pub(crate) fn beside(
        self,
        out: &mut dyn Write,
        lead: &str,
        indent: usize,
        tone: Tone,
        words: &str,
    ) -> io::Result<()> {
        let room = self
            .width
            .map_or(usize::MAX / 2, |width| width.saturating_sub(indent).max(20));
        for (position, line) in text::wrap(&text::safe(words), room).iter().enumerate() {
            let lead = if position == 0 {
                lead.to_owned()
            } else {
                " ".repeat(indent)
            };
            writeln!(out, "{lead}{}", self.paint(tone, line))?;
        }
        Ok(())
    }

    pub(crate) fn paragraph(self, out: &mut dyn Write, tone: Tone, words: &str) -> io::Result<()> {
        self.beside(out, "", 0, tone, words)
    }

    pub(crate) fn bullet(
        self,
        out: &mut dyn Write,
        mark: &str,
        tone: Tone,
        words: &str,
    ) -> io::Result<()> {
        self.beside(
            out,
            &format!("  {} ", self.paint(tone, mark)),
            text::width(mark) + 3,
            Tone::Plain,
            words,
        )
    }

    pub(crate) fn heading(self, out: &mut dyn Write, words: &str) -> io::Result<()> {
        writeln!(out)?;
        self.paragraph(out, Tone::Strong, words)
    }

    pub(crate) fn foot(self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out)?;
        self.paragraph(
            out,
            Tone::Muted,
            &format!("Not modelled: {}.", NOT_MODELLED.join("; ")),
        )
    }
}

/// The columns that the widest of `texts` needs.
pub(crate) fn widest<'a>(texts: impl IntoIterator<Item = &'a str>) -> usize {
    texts
        .into_iter()
        .map(|words| text::width(&text::safe(words)))
        .max()
        .unwrap_or(0)
}
