//! Reports as tables, whichever of CSV, HTML and Excel they are written in.

use std::borrow::Cow;

use super::{csv, excel, html};
use crate::access::Cell;
use crate::report::{About, Format, Output, Result, Tone};

#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    Text(Cow<'a, str>),
    /// A field's name, at its depth in the tree.
    Nested(&'a str, usize),
    /// One of our own words.
    Word(&'static str, Tone),
    Number(u64),
    Empty,
}

impl<'a> Value<'a> {
    pub(crate) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }
}

impl From<Cell> for Value<'_> {
    fn from(cell: Cell) -> Self {
        Self::Word(cell.word(), cell.into())
    }
}

pub(crate) struct Shape<'a> {
    pub(crate) title: &'a str,
    pub(crate) headers: &'a [&'a str],
    /// The columns that stay in place while the rest scroll.
    pub(crate) frozen: usize,
    /// About how many rows will follow.
    pub(crate) rows: usize,
}

pub(crate) trait Tables {
    fn begin(&mut self, shape: &Shape) -> Result;

    fn row(&mut self, values: &[Value]) -> Result;
}

impl Output<'_> {
    /// Has `fill` write its tables. HTML and Excel are framed by what `about` says.
    pub(crate) fn tables(
        self,
        about: &About,
        fill: impl FnOnce(&mut dyn Tables) -> Result,
    ) -> Result {
        match self.format {
            Format::Html => html::write(self.out, about, fill),
            Format::Excel => excel::write(self.out, about, fill),
            _ => csv::write(self.out, fill),
        }
    }
}
