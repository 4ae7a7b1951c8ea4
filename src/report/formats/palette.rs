//! The colours of a terminal, chosen to be readable on a white background and on a black one.

use anstyle::{Ansi256Color, AnsiColor, Color};

use crate::report::tone::Tone;

/// The values of `TERM` that promise no more than the basic colours.
const BASIC_TERMINALS: [&str; 6] = ["ansi", "cons25", "linux", "rxvt", "screen", "xterm"];

/// The colours that text may have. None is ever used as a background.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Palette {
    #[default]
    NoColor,
    /// The 16 colours that a theme defines. Only red and magenta are readable on both backgrounds.
    Basic,
    /// Those of the 256 colours that are the same in every theme.
    Fixed,
}

impl Palette {
    /// The palette for these values of `TERM` and `COLORTERM`, which are empty if they are not set.
    pub(crate) fn of_terminal(term: &str, colorterm: &str) -> Self {
        let is_basic = BASIC_TERMINALS.contains(&term)
            || term.starts_with("vt") && !term.starts_with("vte")
            || ["-color", "-8color", "-16color"]
                .iter()
                .any(|suffix| term.ends_with(suffix));
        if is_basic && colorterm.is_empty() {
            Self::Basic
        } else {
            Self::Fixed
        }
    }

    /// The colour of `tone`. `None` is the terminal's own colour for text.
    pub(crate) fn color(self, tone: Tone) -> Option<Color> {
        match self {
            Self::NoColor => None,
            Self::Basic => basic_color(tone).map(Color::Ansi),
            Self::Fixed => fixed_color(tone).map(|index| Color::Ansi256(Ansi256Color(index))),
        }
    }
}

fn basic_color(tone: Tone) -> Option<AnsiColor> {
    match tone {
        Tone::Plain | Tone::Strong | Tone::Muted | Tone::Good | Tone::Calm => None,
        Tone::Caution | Tone::Odd => Some(AnsiColor::Magenta),
        Tone::Bad => Some(AnsiColor::Red),
    }
}

/// Muted text is a grey, since each terminal has its own idea of how faint dim text is.
fn fixed_color(tone: Tone) -> Option<u8> {
    const GREY: u8 = 243;
    const GREEN: u8 = 28;
    const TEAL: u8 = 30;
    const AMBER: u8 = 130;
    const CRIMSON: u8 = 161;
    const VIOLET: u8 = 98;

    match tone {
        Tone::Plain | Tone::Strong => None,
        Tone::Muted => Some(GREY),
        Tone::Good => Some(GREEN),
        Tone::Calm => Some(TEAL),
        Tone::Caution => Some(AMBER),
        Tone::Bad => Some(CRIMSON),
        Tone::Odd => Some(VIOLET),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COLORED_TONES: [Tone; 6] = [
        Tone::Muted,
        Tone::Good,
        Tone::Calm,
        Tone::Caution,
        Tone::Bad,
        Tone::Odd,
    ];

    /// Red, green and blue as xterm has them by default.
    fn channels(color: Color) -> [u8; 3] {
        const CUBE: [u8; 6] = [0, 95, 135, 175, 215, 255];
        match color {
            Color::Ansi(basic) if !basic.is_bright() => {
                let bits = Ansi256Color::from_ansi(basic).0;
                [1, 2, 4].map(|bit| if bits & bit == 0 { 0 } else { 205 })
            }
            Color::Ansi256(Ansi256Color(index @ 232..)) => [8 + 10 * (index - 232); 3],
            Color::Ansi256(Ansi256Color(index @ 16..)) => {
                [36, 6, 1].map(|step| CUBE[usize::from((index - 16) / step % 6)])
            }
            other => panic!("{other:?} has no known value"),
        }
    }

    fn linear(channel: u8) -> f64 {
        let share = f64::from(channel) / 255.0;
        if share <= 0.04045 {
            return share / 12.92;
        }
        ((share + 0.055) / 1.055).powf(2.4)
    }

    /// The lower of the WCAG contrast ratios against white and against black. No colour has more
    /// than 4.58.
    fn worst_contrast(color: Color) -> f64 {
        let [red, green, blue] = channels(color).map(linear);
        let luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
        let on_white = 1.05 / (luminance + 0.05);
        let on_black = (luminance + 0.05) / 0.05;
        on_white.min(on_black)
    }

    #[test]
    fn each_fixed_color_is_its_own_and_readable_on_white_and_on_black() {
        let mut seen = Vec::new();
        for tone in COLORED_TONES {
            let color = Palette::Fixed.color(tone).unwrap();
            assert!(worst_contrast(color) >= 4.0, "{tone:?}");
            assert!(!seen.contains(&color), "{tone:?}");
            seen.push(color);
        }
    }

    #[test]
    fn the_basic_colors_that_fade_are_not_used() {
        for faded in [AnsiColor::Yellow, AnsiColor::Cyan, AnsiColor::Green] {
            assert!(worst_contrast(faded.into()) < 2.5);
        }
        for tone in COLORED_TONES {
            if let Some(color) = Palette::Basic.color(tone) {
                assert!(worst_contrast(color) >= 3.5, "{tone:?}");
            }
        }
    }

    #[test]
    fn only_a_terminal_that_is_known_for_few_colors_gets_the_basic_ones() {
        for term in ["linux", "xterm", "vt220", "xterm-16color"] {
            assert_eq!(Palette::of_terminal(term, ""), Palette::Basic, "{term}");
        }
        for term in ["", "xterm-256color", "vte-256color", "alacritty"] {
            assert_eq!(Palette::of_terminal(term, ""), Palette::Fixed, "{term}");
        }
        assert_eq!(Palette::of_terminal("xterm", "truecolor"), Palette::Fixed);
    }
}
