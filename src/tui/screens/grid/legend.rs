//! The legend below compact cells.

use super::cells::{ChangeMark, VisibleCells};
use crate::access::Cell;
use crate::report::Tone;
use crate::tui::widgets::rich::{Rich, cell_symbol, cut_down_mark};

/// What each symbol and mark on screen stands for, in lines of `width` that split no entry.
pub(super) fn lines(cells: &VisibleCells, width: usize) -> Vec<Rich> {
    let mut lines: Vec<Rich> = Vec::new();
    for entry in entries(cells) {
        match lines.last_mut() {
            Some(line) if line.width() + 2 + entry.width() <= width => {
                line.push(Tone::Plain, "  ");
                line.append(entry);
            }
            _ => lines.push(entry),
        }
    }
    lines
}

fn entries(cells: &VisibleCells) -> Vec<Rich> {
    let mut entries = Vec::new();
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        if cells.has_cell(cell) {
            let word = if cell == Cell::None {
                "none"
            } else {
                cell.word()
            };
            entries.push(entry(cell_symbol(cell), word));
        }
    }
    if cells.has_cut_down() {
        entries.push(entry(cut_down_mark(), "less on screen"));
    }
    for (mark, meaning) in [
        (ChangeMark::Gained, "gained"),
        (ChangeMark::Lost, "lost"),
        (ChangeMark::Both, "both"),
    ] {
        if cells.has_change_mark(mark) {
            entries.push(entry(mark.symbol(), meaning));
        }
    }
    entries
}

fn entry(symbol: Rich, meaning: &str) -> Rich {
    symbol.and(Tone::Muted, format!(" {meaning}"))
}
