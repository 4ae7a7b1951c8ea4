//! Long lists of users in HTML and Excel. Each is written once, and rows refer to it by number.

use super::error::Result;
use super::formats::table::{TableLayout, TableValue, TableWriter};
use crate::support::{OrderedSet, text};

/// A row holds this many names itself.
pub(super) const NAMES_IN_A_ROW: usize = 100;

/// The long lists of one report hold this many names between them. On a large server they could
/// otherwise run to hundreds of millions, and no program would open the file.
pub(super) const NAMES_IN_A_REPORT: usize = 1_000_000;

/// Names can hold commas, so this stands between them.
pub(super) const SEPARATOR: &str = "; ";

const TABLE_TITLE: &str = "Lists of users";

/// The long lists of a report.
#[derive(Default)]
pub(super) struct NameLists {
    /// Each list as the rows of its table.
    lists: OrderedSet<Vec<String>>,
    names: usize,
}

impl NameLists {
    /// Whether [`Self::add`] can take a list of `length` names.
    pub(super) fn has_room_for(&self, length: usize) -> bool {
        length <= NAMES_IN_A_ROW || self.names + length <= NAMES_IN_A_REPORT
    }

    /// What a row says for `names`: the names themselves, or where their list is.
    pub(super) fn add(&mut self, names: &[&str]) -> String {
        if names.len() <= NAMES_IN_A_ROW {
            return names.join(SEPARATOR);
        }

        let rows = names.chunks(NAMES_IN_A_ROW).map(|row| row.join(SEPARATOR));
        let (position, is_new) = self.lists.insert_full(rows.collect());
        if is_new {
            self.names += names.len();
        }
        format!("list {} under \"{TABLE_TITLE}\"", position + 1)
    }

    /// Writes the table of the lists, if there are any.
    pub(super) fn write(&self, tables: &mut dyn TableWriter) -> Result {
        if self.lists.is_empty() {
            return Ok(());
        }
        tables.begin(&TableLayout {
            title: TABLE_TITLE,
            headers: &["List", "Users"],
            frozen_columns: 0,
            expected_rows: self.names / NAMES_IN_A_ROW,
        })?;

        for (position, rows) in self.lists.iter().enumerate() {
            for row in rows {
                tables.row(&[TableValue::count(position + 1), TableValue::text(row)])?;
            }
        }
        Ok(())
    }
}

/// What a row says for a list of `length` names for which the report has no room.
pub(super) fn not_listed(length: usize) -> String {
    let length = text::number(length);
    format!("{length}, not listed for lack of room; a report with --form lists them")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_list_takes_room_once() {
        let names = vec!["ann"; NAMES_IN_A_REPORT / 2];
        let mut lists = NameLists::default();

        let reference = lists.add(&names);
        assert_eq!(lists.add(&names), reference);
        assert!(lists.has_room_for(names.len()));

        assert_ne!(lists.add(&names[1..]), reference);
        assert!(!lists.has_room_for(NAMES_IN_A_ROW + 1));
        assert!(lists.has_room_for(NAMES_IN_A_ROW));
    }
}
