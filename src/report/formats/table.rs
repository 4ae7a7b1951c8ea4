//! Tables, as a report hands them to CSV, HTML or Excel.

use std::borrow::Cow;

use crate::access::Cell;
use crate::model::FieldId;
use crate::report::error::Result;
use crate::report::tone::Tone;

/// What one cell of a table holds.
#[derive(Clone, Debug)]
pub(crate) enum TableValue<'a> {
    /// Text that may come from a model, which each format must make safe. It can be of any length.
    Text(Cow<'a, str>),
    /// A field's name, at its depth in the tree of containers.
    Nested {
        name: Cow<'a, str>,
        depth: usize,
    },
    /// One of our own words, which is safe as it stands.
    Word(&'static str, Tone),
    Number(u64),
    Empty,
    /// A cell that the reader fills in by hand, with one of `choices` if there are any. Every row
    /// of the table must have it in the same column.
    ToFillIn {
        choices: &'static [&'static str],
    },
}

impl<'a> TableValue<'a> {
    pub(crate) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::Number(count as u64)
    }

    /// A copy that can be kept after its row has been handed over.
    pub(super) fn to_static(&self) -> TableValue<'static> {
        match *self {
            Self::Text(ref words) => TableValue::text(words.to_string()),
            Self::Nested { ref name, depth } => TableValue::Nested {
                name: Cow::Owned(name.to_string()),
                depth,
            },
            Self::Word(word, tone) => TableValue::Word(word, tone),
            Self::Number(number) => TableValue::Number(number),
            Self::Empty => TableValue::Empty,
            Self::ToFillIn { choices } => TableValue::ToFillIn { choices },
        }
    }
}

impl From<Cell> for TableValue<'_> {
    fn from(cell: Cell) -> Self {
        Self::Word(cell.word(), cell.into())
    }
}

impl From<FieldId> for TableValue<'_> {
    fn from(id: FieldId) -> Self {
        Self::Number(id.0.into())
    }
}

/// What a format must know about a table before its first row.
pub(crate) struct TableLayout<'a> {
    pub(crate) title: &'a str,
    pub(crate) headers: &'a [&'a str],
    /// How many columns stay in place while the rest scroll.
    pub(crate) frozen_columns: usize,
    /// About how many rows will follow. Excel keeps a large table out of memory.
    pub(crate) expected_rows: usize,
}

/// A format that writes several titled tables, a row at a time.
pub(crate) trait TableWriter {
    /// Ends the table before, if there is one, and starts another.
    fn begin(&mut self, layout: &TableLayout) -> Result;

    /// Adds a row to the table that was begun last.
    fn row(&mut self, values: &[TableValue]) -> Result;
}
