//! One self-contained HTML page, with no script and nothing fetched.

use std::io::{self, Write};

use super::table::{TableLayout, TableValue, TableWriter};
use crate::report::about::About;
use crate::report::about::section::AboutSection;
use crate::report::error::{ReportError, Result};
use crate::report::tone::Tone;
use crate::support::text;

/// Browsers give up on pages with many more cells than this.
const MAX_CELLS: usize = 2_000_000;

/// Longer text scrolls within its cell on the screen. On paper it is printed whole.
const MAX_UNSCROLLED_BYTES: usize = 600;

/// Longer text keeps its column from becoming narrow, and its row tall.
const MAX_SHORT_BYTES: usize = 60;

/// A longer word may be broken anywhere, so that it does not push the table off the page.
const MAX_UNBROKEN_WIDTH: usize = 20;

/// A table with more columns than this is set smaller, so that it fits across the page.
const MAX_ROOMY_COLUMNS: usize = 9;

const STYLESHEET: &str = include_str!("report.css");

/// The start of every page. Its policy lets the browser neither run nor fetch anything.
const PAGE_START: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">"#;

/// Refuses a page with too many cells for a browser to open.
pub(crate) fn check_size(cells: usize) -> Result {
    if cells <= MAX_CELLS {
        return Ok(());
    }
    let limit = text::number(MAX_CELLS);
    Err(ReportError::TooLarge(format!(
        "a page of more than {limit} cells will not open in a browser; narrow the report or use CSV"
    )))
}

/// Writes a page with the tables that `fill` adds, and with what `about` says around them.
pub(crate) fn write(
    out: &mut dyn Write,
    about: &About,
    fill: impl FnOnce(&mut dyn TableWriter) -> Result,
) -> Result {
    write_top(out, about)?;

    let mut tables = HtmlWriter {
        out,
        is_in_table: false,
    };
    fill(&mut tables)?;
    tables.end_table()?;

    writeln!(out, "<footer>")?;
    for section in about.closing_sections() {
        write_section(out, &section)?;
    }
    writeln!(out, "</footer>\n</body>\n</html>")?;
    Ok(())
}

/// Writes everything that comes before the first table.
fn write_top(out: &mut dyn Write, about: &About) -> io::Result<()> {
    let title = escape(&about.title);
    writeln!(out, "{PAGE_START}")?;
    writeln!(out, "<title>{title}</title>")?;
    writeln!(out, "<style>\n{STYLESHEET}</style>")?;
    writeln!(out, "</head>\n<body>")?;

    writeln!(out, "<h1>{title}</h1>")?;
    writeln!(out, r#"<p class="byline">{}</p>"#, about.byline())?;
    if let Some(warning) = about.warning() {
        writeln!(out, r#"<p class="what-if">{warning}</p>"#)?;
    }

    if !about.verdict.is_empty() {
        writeln!(out, r#"<div class="verdict">"#)?;
        for sentence in &about.verdict {
            writeln!(out, "<p>{}</p>", escape(sentence))?;
        }
        writeln!(out, "</div>")?;
    }

    writeln!(out, "<header>")?;
    for section in about.opening_sections() {
        write_section(out, &section)?;
    }
    writeln!(out, "</header>")
}

/// Writes a section as a table if its lines have labels, and otherwise as a list.
fn write_section(out: &mut dyn Write, section: &AboutSection) -> io::Result<()> {
    let has_labels = section.has_labels();
    let element = if has_labels { "table" } else { "ul" };

    let heading = &section.heading;
    writeln!(out, "<section><h2>{heading}</h2><div><{element}>")?;
    for line in &section.lines {
        let words = escape(&line.text);
        if has_labels {
            let class = css_class(line.tone);
            let label = escape(&line.label);
            writeln!(
                out,
                r#"<tr><th class="{class}">{label}</th><td>{words}</td></tr>"#
            )?;
        } else {
            writeln!(out, "<li>{words}</li>")?;
        }
    }
    writeln!(out, "</{element}></div></section>")
}

/// Writes the tables in the body of a page.
struct HtmlWriter<'a> {
    out: &'a mut dyn Write,
    is_in_table: bool,
}

impl HtmlWriter<'_> {
    fn end_table(&mut self) -> io::Result<()> {
        if self.is_in_table {
            self.is_in_table = false;
            writeln!(self.out, "</tbody></table>")?;
        }
        Ok(())
    }
}

impl TableWriter for HtmlWriter<'_> {
    fn begin(&mut self, layout: &TableLayout) -> Result {
        self.end_table()?;
        self.is_in_table = true;

        let title = escape(layout.title);
        let columns = layout.headers.len();
        let class = if columns > MAX_ROOMY_COLUMNS {
            "data wide"
        } else {
            "data"
        };
        writeln!(self.out, "<h2>{title}</h2>")?;
        write!(self.out, r#"<table class="{class}"><thead>"#)?;
        // On paper this row replaces the heading, since it is repeated on each page of the table.
        write!(
            self.out,
            r#"<tr class="title"><td colspan="{columns}">{title}</td></tr><tr>"#
        )?;
        for header in layout.headers {
            write!(self.out, "<th>{}</th>", cell_markup(header))?;
        }
        writeln!(self.out, "</tr></thead><tbody>")?;
        Ok(())
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        write!(self.out, "<tr>")?;
        for value in values {
            write_cell(self.out, value)?;
        }
        writeln!(self.out, "</tr>")?;
        Ok(())
    }
}

fn write_cell(out: &mut dyn Write, value: &TableValue) -> io::Result<()> {
    match value {
        TableValue::Text(words) if words.len() > MAX_UNSCROLLED_BYTES => {
            write!(
                out,
                r#"<td class="long"><div>{}</div></td>"#,
                cell_markup(words)
            )
        }
        TableValue::Text(words) if words.len() > MAX_SHORT_BYTES => {
            write!(out, r#"<td class="prose">{}</td>"#, cell_markup(words))
        }
        TableValue::Text(words) => write!(out, "<td>{}</td>", cell_markup(words)),
        TableValue::Nested { name, depth } => write!(
            out,
            r#"<td class="field" style="padding-left:{depth}.5em">{}</td>"#,
            cell_markup(name)
        ),
        TableValue::Word(word, tone) => {
            write!(out, r#"<td class="word {}">{word}</td>"#, css_class(*tone))
        }
        TableValue::Number(number) => write!(out, r#"<td class="number">{number}</td>"#),
        TableValue::Empty => write!(out, "<td></td>"),
        TableValue::ToFillIn { choices } => {
            write!(out, r#"<td class="to-fill-in">"#)?;
            for choice in *choices {
                write!(out, "<span>{choice}</span> ")?;
            }
            write!(out, "</td>")
        }
    }
}

/// The text of a cell. Spaces at its ends are marked, since they can be all that tells two names
/// apart.
fn cell_markup(words: &str) -> String {
    let words = text::safe(words);
    let after_spaces = words.trim_start();
    let inner = after_spaces.trim_end();
    let leading = marked_spaces(&words[..words.len() - after_spaces.len()]);
    let trailing = marked_spaces(&after_spaces[inner.len()..]);

    let mut pieces = inner.split([' ', '-']);
    let has_long_word = pieces.any(|piece| text::width(piece) > MAX_UNBROKEN_WIDTH);
    let inner = escape(inner);
    if has_long_word {
        return format!(r#"{leading}<span class="breakable">{inner}</span>{trailing}"#);
    }
    format!("{leading}{inner}{trailing}")
}

fn marked_spaces(spaces: &str) -> String {
    let mut markup = String::new();
    for space in spaces.chars() {
        markup += &format!(r#"<span class="space">{space}</span>"#);
    }
    markup
}

fn escape(words: &str) -> String {
    quick_xml::escape::escape(text::safe(words)).into_owned()
}

fn css_class(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "plain",
        Tone::Strong => "strong",
        Tone::Muted => "muted",
        Tone::Good => "good",
        Tone::Calm => "calm",
        Tone::Caution => "caution",
        Tone::Bad => "bad",
        Tone::Odd => "odd",
    }
}
