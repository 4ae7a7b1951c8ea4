//! Reports as tables, whichever of CSV, HTML and Excel they are written in.

use std::borrow::Cow;

use crate::access::Cell;
use crate::report::{Result, Tone};

#[derive(Clone, Debug)]
pub(crate) enum TableValue<'a> {
    Text(Cow<'a, str>),
    /// A field's name, at its depth in the tree.
    Nested(&'a str, usize),
    /// One of our own words.
    Word(&'static str, Tone),
    Number(u64),
    Empty,
}

impl<'a> TableValue<'a> {
    pub(crate) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }
}

impl From<Cell> for TableValue<'_> {
    fn from(cell: Cell) -> Self {
        Self::Word(cell.word(), cell.into())
    }
}

pub(crate) struct TableLayout<'a> {
    pub(crate) title: &'a str,
    pub(crate) headers: &'a [&'a str],
    /// The columns that stay in place while the rest scroll.
    pub(crate) frozen_columns: usize,
    /// About how many rows will follow.
    pub(crate) expected_rows: usize,
}

pub(crate) trait TableWriter {
    fn begin(&mut self, shape: &TableLayout) -> Result;

    fn row(&mut self, values: &[TableValue]) -> Result;
}
