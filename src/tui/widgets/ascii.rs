//! Drawing for terminals that show nothing but ASCII.

use ratatui::buffer::Buffer;
use unicode_normalization::UnicodeNormalization;

/// Replaces every other symbol in a finished frame.
pub(crate) fn replace_symbols(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        if !cell.symbol().is_ascii() {
            cell.set_char(substitute(cell.symbol()));
        }
    }
}

fn substitute(symbol: &str) -> char {
    match symbol {
        "─" | "·" => '-',
        "│" | "├" | "┤" => '|',
        "╭" | "╮" | "╰" | "╯" => '+',
        "○" | "□" => 'o',
        "■" => '*',
        "┌" | "┐" | "└" | "┘" | "✓" => '+',
        "✗" | "×" => 'x',
        "▲" | "↑" => '^',
        "▼" | "▾" | "↓" => 'v',
        "▸" | "›" | "→" => '>',
        "◀" | "←" => '<',
        "░" => '#',
        "●" | "◆" => '*',
        "†" => '!',
        "…" => '~',
        _ => without_accent(symbol).unwrap_or('?'),
    }
}

fn without_accent(symbol: &str) -> Option<char> {
    symbol.nfd().next().filter(char::is_ascii_graphic)
}
