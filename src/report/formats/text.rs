//! Plain text for people: wrapped and coloured on a terminal, and left whole in a pipe.

use std::io::{self, Write};

use anstyle::Style;

use super::palette::Palette;
use crate::report::not_modelled::Caveat;
use crate::report::tone::Tone;
use crate::support::text;

/// However narrow the terminal is, text gets this many columns to wrap in.
const MIN_WRAP_WIDTH: usize = 20;
/// A width at which nothing wraps, with room left to add to it.
const UNLIMITED_WIDTH: usize = usize::MAX / 2;

/// How text should look in the place where it will be read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TextStyle {
    pub(crate) palette: Palette,
    /// This is `None` for a file or a pipe, where lines are left whole for `grep`.
    pub(crate) width: Option<usize>,
}

impl TextStyle {
    /// `words`, made safe, in the colour of `tone`.
    pub(crate) fn paint(self, tone: Tone, words: &str) -> String {
        let style = ansi_style(tone, self.palette);
        format!("{style}{}{style:#}", text::safe(words))
    }

    /// `words`, painted and filled up with spaces to `columns`.
    pub(crate) fn padded(self, tone: Tone, words: &str, columns: usize) -> String {
        self.paint(tone, &text::pad(&text::safe(words), columns))
    }

    /// The style for text that will be moved `columns` to the right.
    pub(crate) fn indented(self, columns: usize) -> Self {
        Self {
            palette: self.palette,
            width: self.width.map(|width| width.saturating_sub(columns)),
        }
    }
}

fn ansi_style(tone: Tone, palette: Palette) -> Style {
    if palette == Palette::NoColor {
        return Style::new();
    }
    match (palette.color(tone), tone) {
        (Some(color), _) => color.on_default(),
        (None, Tone::Strong) => Style::new().bold(),
        (None, Tone::Muted) => Style::new().dimmed(),
        (None, _) => Style::new(),
    }
}

/// Writes paragraphs, headings and bullets in one style.
pub(crate) struct TextWriter<'a> {
    /// What is written to this directly must be safe already, as painted text is.
    pub(crate) out: &'a mut dyn Write,
    pub(crate) style: TextStyle,
}

impl<'a> TextWriter<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, style: TextStyle) -> Self {
        Self { out, style }
    }

    /// Wraps `words` to the right of `lead`, which is painted already and takes `indent` columns.
    pub(crate) fn beside(
        &mut self,
        lead: &str,
        indent: usize,
        tone: Tone,
        words: &str,
    ) -> io::Result<()> {
        let room = match self.style.indented(indent).width {
            Some(width) => width.max(MIN_WRAP_WIDTH),
            None => UNLIMITED_WIDTH,
        };

        for (position, line) in text::wrap(&text::safe(words), room).iter().enumerate() {
            let line = self.style.paint(tone, line);
            if position == 0 {
                writeln!(self.out, "{lead}{line}")?;
            } else {
                writeln!(self.out, "{}{line}", " ".repeat(indent))?;
            }
        }
        Ok(())
    }

    pub(crate) fn blank_line(&mut self) -> io::Result<()> {
        writeln!(self.out)
    }

    pub(crate) fn paragraph(&mut self, tone: Tone, words: &str) -> io::Result<()> {
        self.beside("", 0, tone, words)
    }

    /// Writes the first line of a report.
    pub(crate) fn title(&mut self, words: &str) -> io::Result<()> {
        self.paragraph(Tone::Strong, words)
    }

    /// Starts a further part of a report.
    pub(crate) fn heading(&mut self, words: &str) -> io::Result<()> {
        self.blank_line()?;
        self.title(words)
    }

    /// Writes an item of a list. Only its `mark` takes the colour of `tone`.
    pub(crate) fn bullet(&mut self, mark: &str, tone: Tone, words: &str) -> io::Result<()> {
        let lead = format!("  {} ", self.style.paint(tone, mark));
        self.beside(&lead, text::width(mark) + 3, Tone::Plain, words)
    }

    /// Sets apart some sentences on what an answer could not consider, if there are any.
    pub(crate) fn cautions(&mut self, sentences: &[String]) -> io::Result<()> {
        if !sentences.is_empty() {
            self.blank_line()?;
        }
        for sentence in sentences {
            self.paragraph(Tone::Caution, sentence)?;
        }
        Ok(())
    }

    /// Ends a report with a line on what bears on its answer, but is not modelled.
    pub(crate) fn not_modelled(&mut self, caveat: Caveat) -> io::Result<()> {
        self.blank_line()?;
        self.paragraph(Tone::Muted, caveat.line())
    }
}

/// The columns that `words` take up once they are made safe.
pub(crate) fn shown_width(words: &str) -> usize {
    text::width(&text::safe(words))
}

/// The columns that the widest of `texts` takes up.
pub(crate) fn widest<'a>(texts: impl IntoIterator<Item = &'a str>) -> usize {
    texts.into_iter().map(shown_width).max().unwrap_or(0)
}
