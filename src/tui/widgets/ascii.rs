//! For terminals that show nothing but ASCII.

use ratatui::buffer::Buffer;
use unicode_normalization::UnicodeNormalization;

pub(crate) fn replace_symbols(buffer: &mut Buffer) {
    for cell in buffer
        .content
        .iter_mut()
        .filter(|cell| !cell.symbol().is_ascii())
    {
        let plain = match cell.symbol() {
            "─" | "·" => '-',
            "│" => '|',
            "┌" | "┐" | "└" | "┘" | "✓" => '+',
            "✗" | "×" => 'x',
            "▲" | "↑" => '^',
            "▼" | "▾" | "↓" => 'v',
            "▸" | "›" | "→" => '>',
            "◀" | "←" => '<',
            "░" => '#',
            "●" | "◆" => '*',
            "…" => '~',
            other => other
                .nfd()
                .next()
                .filter(char::is_ascii_graphic)
                .unwrap_or('?'),
        };
        cell.set_char(plain);
    }
}
