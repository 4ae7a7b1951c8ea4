//! Where each part of the screen goes. Drawing, scrolling and the mouse all ask here.

use ratatui::layout::{Constraint, Layout, Margin, Rect};

/// From this width the Why pane stands beside the main pane instead of below it.
const WIDE: u16 = 120;
const WIDEST_DIALOG: u16 = 100;
const MOST_DIALOG_LINES: usize = 22;

/// How much room the Why pane asks for where it stands below the main pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WhySize {
    Absent,
    /// Room for the sentence, and whatever a page of this many lines leaves over.
    BelowPage(usize),
    /// Room for the sentence and the gate that decides, and whatever a sketch of this many lines
    /// leaves over.
    BelowSketch(usize),
    /// Room for the sentence and the gate that decides, below compact cells on any terminal.
    BelowCompact,
    /// Room for two sentences and the gates of a form, below the whole server on any terminal.
    BelowOverview,
    Normal,
    Focused,
}

/// The parts of the screen, from top to bottom.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Areas {
    pub(crate) header: Rect,
    pub(crate) banners: Rect,
    pub(crate) main: Rect,
    pub(crate) why: Rect,
    pub(crate) footer: Rect,
}

impl Areas {
    pub(crate) fn new(screen: Rect, banner_lines: usize, why_size: WhySize) -> Self {
        let banner_height = (banner_lines as u16).min(screen.height / 4);
        let [header, banners, body, footer] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Length(banner_height),
            Constraint::Fill(1),
            Constraint::Length(1),
        ])
        .areas(screen);

        let may_stand_beside = !matches!(
            why_size,
            WhySize::Absent | WhySize::BelowCompact | WhySize::BelowOverview
        );
        let [main, why] = if screen.width >= WIDE && may_stand_beside {
            let width = (screen.width / 3).clamp(44, 64);
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)]).areas(body)
        } else {
            let height = why_height(why_size, body.height);
            Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(body)
        };

        Self {
            header,
            banners,
            main,
            why,
            footer,
        }
    }
}

/// The Why pane's share of the `available` lines.
fn why_height(size: WhySize, available: u16) -> u16 {
    let half = available / 2;
    match size {
        WhySize::Absent => 0,
        WhySize::BelowPage(lines) => {
            let spare = usize::from(available).saturating_sub(lines + 2) as u16;
            let least = (available / 4).max(4);
            spare.max(least).min(half)
        }
        WhySize::BelowSketch(lines) => {
            let spare = usize::from(available).saturating_sub(lines + 2) as u16;
            let least = (available / 4).max(6);
            spare.max(least).min(half)
        }
        WhySize::BelowCompact => (available / 4).max(6).min(half),
        WhySize::BelowOverview => (available / 4).clamp(7, 11).min(half),
        WhySize::Normal => (available / 9 * 4 + 1).min(half).min(18),
        WhySize::Focused => available.saturating_sub(4),
    }
}

/// Inside a pane's border.
pub(crate) fn inside(pane: Rect) -> Rect {
    pane.inner(Margin::new(1, 1))
}

/// Inside a pane's border, with a space on either side.
pub(crate) fn padded(pane: Rect) -> Rect {
    pane.inner(Margin::new(2, 1))
}

/// A dialog with room for `lines` inside it, as far as the screen allows.
pub(crate) fn dialog(screen: Rect, lines: usize) -> Rect {
    let width = screen.width.min(WIDEST_DIALOG);
    let wanted_height = lines.min(MOST_DIALOG_LINES) as u16 + 2;
    let height = wanted_height.min(screen.height.saturating_sub(3));
    let x = (screen.width - width) / 2;
    let y = screen.height.min(2);
    Rect::new(x, y, width, height).intersection(screen)
}

/// How wide the text in a dialog can be.
pub(crate) fn dialog_text_width(screen: Rect) -> usize {
    usize::from(screen.width.min(WIDEST_DIALOG).saturating_sub(4))
}

/// The first of `count` items to show in `room` lines. It moves from `first` no further than it
/// must to show `cursor` and to leave no lines empty.
pub(crate) fn scrolled(first: usize, cursor: usize, count: usize, room: usize) -> usize {
    let room = room.max(1);
    let earliest = (cursor + 1).saturating_sub(room);
    let latest = count.saturating_sub(room);
    first.clamp(earliest, cursor).min(latest)
}
