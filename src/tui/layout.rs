//! Where each part of the screen goes. Drawing, scrolling and the mouse all ask here.

use ratatui::layout::{Constraint, Layout, Margin, Rect};

/// From this width the Why pane stands beside the main pane instead of below it.
const WIDE: u16 = 120;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum WhySize {
    #[default]
    Absent,
    /// Room for the sentence, and whatever a page of this many lines leaves over.
    Below(usize),
    Normal,
    Focused,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Areas {
    pub(super) header: Rect,
    pub(super) banners: Rect,
    pub(super) main: Rect,
    pub(super) why: Rect,
    pub(super) footer: Rect,
}

impl Areas {
    pub(super) fn new(screen: Rect, banner_lines: usize, why: WhySize) -> Self {
        let banner_lines = (banner_lines as u16).min(screen.height / 4);
        let rows = [
            Constraint::Length(1),
            Constraint::Length(banner_lines),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [header, banners, body, footer] = Layout::vertical(rows).areas(screen);
        let split = |size| [Constraint::Fill(1), Constraint::Length(size)];
        let [main, why] = match why {
            WhySize::Absent => Layout::vertical(split(0)),
            _ if screen.width >= WIDE => {
                Layout::horizontal(split((screen.width / 3).clamp(44, 64)))
            }
            WhySize::Below(lines) => {
                let spare = usize::from(body.height).saturating_sub(lines + 2) as u16;
                Layout::vertical(split(
                    spare.max(body.height / 4).max(4).min(body.height / 2),
                ))
            }
            WhySize::Normal => Layout::vertical(split(
                (body.height / 9 * 4 + 1).min(body.height / 2).min(18),
            )),
            WhySize::Focused => Layout::vertical(split(body.height.saturating_sub(4))),
        }
        .areas(body);
        Self {
            header,
            banners,
            main,
            why,
            footer,
        }
    }
}

/// Inside a pane's border.
pub(super) fn inside(pane: Rect) -> Rect {
    pane.inner(Margin::new(1, 1))
}

/// Inside a pane's border, with a space on either side.
pub(super) fn padded(pane: Rect) -> Rect {
    pane.inner(Margin::new(2, 1))
}

/// A dialog with room for `lines` inside it.
pub(super) fn dialog(screen: Rect, lines: usize) -> Rect {
    let width = dialog_width(screen);
    let height = (lines.min(22) as u16 + 2).min(screen.height.saturating_sub(3));
    Rect::new(
        (screen.width - width) / 2,
        screen.height.min(2),
        width,
        height,
    )
    .intersection(screen)
}

pub(super) fn dialog_width(screen: Rect) -> u16 {
    screen.width.min(100)
}

/// The first of `count` items to show in `room`, moved from `first` no further than `cursor` needs.
pub(super) fn scrolled(first: usize, cursor: usize, count: usize, room: usize) -> usize {
    first
        .min(cursor)
        .max((cursor + 1).saturating_sub(room.max(1)))
        .min(count.saturating_sub(room.max(1)))
}
