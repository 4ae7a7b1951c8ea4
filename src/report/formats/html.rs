//! One self-contained page, with no script and nothing fetched.

use std::io::Write;

use super::table::{TableLayout, TableValue, TableWriter};
use crate::report::about::Section;
use crate::report::{About, ReportError, Result, Tone};
use crate::support::text;

/// Browsers give up on pages with many more cells than this.
pub(crate) const MOST_CELLS: usize = 2_000_000;

fn escaped(words: &str) -> String {
    quick_xml::escape::escape(text::safe(words)).into_owned()
}

pub(crate) fn refuse_beyond_limit(cells: usize) -> Result {
    if cells <= MOST_CELLS {
        return Ok(());
    }
    let limit = text::number(MOST_CELLS);
    Err(ReportError::TooLarge(format!(
        "a page of more than {limit} cells will not open in a browser; narrow the report or use CSV"
    )))
}

pub(crate) fn write(
    out: &mut dyn Write,
    about: &About,
    fill: impl FnOnce(&mut dyn TableWriter) -> Result,
) -> Result {
    let title = escaped(&about.title);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">"
    )?;
    writeln!(
        out,
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
    )?;
    writeln!(
        out,
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
    )?;
    writeln!(
        out,
        "<title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>",
        include_str!("report.css")
    )?;
    writeln!(
        out,
        "<h1>{title}</h1>\n<p class=\"byline\">{}</p>",
        about.byline()
    )?;
    if let Some(warning) = about.warning() {
        writeln!(out, "<p class=\"what-if\">{warning}</p>")?;
    }
    let mut page = Page {
        out,
        is_in_table: false,
    };
    fill(&mut page)?;
    page.end_table()?;
    writeln!(out, "<footer>")?;
    about
        .sections()
        .iter()
        .try_for_each(|section| write_section(out, section))?;
    Ok(writeln!(out, "</footer>\n</body>\n</html>")?)
}

fn write_section(out: &mut dyn Write, Section { heading, lines }: &Section) -> Result {
    let is_labelled = lines.iter().any(|(label, _)| !label.is_empty());
    let element = if is_labelled { "table" } else { "ul" };
    writeln!(out, "<section><h2>{heading}</h2><{element}>")?;
    for (label, line) in lines {
        match is_labelled {
            true => writeln!(
                out,
                "<tr><th>{}</th><td>{}</td></tr>",
                escaped(label),
                escaped(line)
            )?,
            false => writeln!(out, "<li>{}</li>", escaped(line))?,
        }
    }
    Ok(writeln!(out, "</{element}></section>")?)
}

struct Page<'a> {
    out: &'a mut dyn Write,
    is_in_table: bool,
}

impl Page<'_> {
    fn end_table(&mut self) -> Result {
        if std::mem::take(&mut self.is_in_table) {
            writeln!(self.out, "</tbody></table>")?;
        }
        Ok(())
    }
}

impl TableWriter for Page<'_> {
    fn begin(&mut self, shape: &TableLayout) -> Result {
        self.end_table()?;
        self.is_in_table = true;
        write!(
            self.out,
            "<h2>{}</h2>\n<table><thead><tr>",
            escaped(shape.title)
        )?;
        shape
            .headers
            .iter()
            .try_for_each(|header| write!(self.out, "<th>{}</th>", escaped(header)))?;
        Ok(writeln!(self.out, "</tr></thead><tbody>")?)
    }

    fn row(&mut self, values: &[TableValue]) -> Result {
        write!(self.out, "<tr>")?;
        for value in values {
            match value {
                TableValue::Text(words) => write!(self.out, "<td>{}</td>", escaped(words))?,
                TableValue::Nested(name, depth) => write!(
                    self.out,
                    "<td class=\"field\" style=\"padding-left:{depth}.5em\">{}</td>",
                    escaped(name)
                )?,
                TableValue::Word(word, tone) => {
                    write!(self.out, "<td class=\"word {}\">{word}</td>", class(*tone))?
                }
                TableValue::Number(number) => {
                    write!(self.out, "<td class=\"number\">{number}</td>")?
                }
                TableValue::Empty => write!(self.out, "<td></td>")?,
            }
        }
        Ok(writeln!(self.out, "</tr>")?)
    }
}

fn class(tone: Tone) -> &'static str {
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
