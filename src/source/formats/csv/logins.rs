//! A list of logins, such as that of the people who have left. It is no source, and so has no
//! fixed columns: it is one column of logins, or a table whose header says which column they are.

use csv::StringRecord;

use super::header::{DELIMITERS, SEARCHED_ROWS};
use super::login_words::{
    LOGIN_HEADERS, LOGIN_NAME, is_about_somebody_else, is_other_header, is_remark,
    surely_heads_logins,
};
use super::records::{self, END_MARKER, LineCounter};
use super::table::without_stray_quotes;
use crate::source::formats::rows::simplified;
use crate::source::notes::ReadError;
use crate::support::text;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A note names this many lines or columns, and counts the rest.
const MAX_NAMED: usize = 8;

/// The logins in a list, and what else it has that could be one.
#[derive(Debug, Default)]
pub(crate) struct LoginList {
    pub(crate) logins: Vec<String>,
    /// The cells that could name somebody, of the rows that were not taken for a login.
    pub(crate) other_cells: Vec<String>,
    /// The cells of the row that was taken for the header.
    pub(crate) header_cells: Vec<String>,
    /// What the rows of a table say besides their login.
    pub(crate) details: Vec<LoginDetails>,
    /// Whether the header, or the user, leaves no doubt that the entries are logins.
    pub(crate) is_headed_as_logins: bool,
    /// Whole sentences on how the file was read.
    pub(crate) notes: Vec<String>,
}

/// The other cells of a row that could say whom it is about.
#[derive(Debug)]
pub(crate) struct LoginDetails {
    /// This is empty for a row above the header.
    pub(crate) login: String,
    pub(crate) cells: Vec<String>,
}

/// A row that is not blank, with its cells trimmed and none that is blank at its end.
struct ListRow {
    line: usize,
    cells: Vec<String>,
    /// The number of cells as written.
    width: usize,
}

/// The rows of the text under one delimiter.
struct SplitList {
    rows: Vec<ListRow>,
    /// The position of the header among the rows.
    header: Option<usize>,
    /// The line of a row whose quote is never closed.
    open_quote: Option<usize>,
}

/// Reads the logins in `text`. `column` is the header of their column, if the user has named it.
pub(crate) fn read_logins(text: &str, column: Option<&str>) -> Result<LoginList, ReadError> {
    if text.contains('\0') {
        return Err(ReadError::new("this is not text; save the list as CSV"));
    }
    let split = best_split(text, column);
    if let Some(line) = split.open_quote {
        let cause = "a quote is never closed: the file is cut off";
        return Err(ReadError::at(line, cause));
    }

    let mut list = LoginList::default();
    let skipped = match (split.header, column) {
        (Some(header), _) if split.rows[header].filled().count() > 1 => {
            list.add_table(&split.rows, header, column)?
        }
        (None, Some(column)) => {
            return Err(ReadError::new(format!("no column is headed \"{column}\"")));
        }
        (header, _) => list.add_single_column(&split.rows, header)?,
    };

    list.is_headed_as_logins |= column.is_some();
    list.add_cells_of_several_lines(&split.rows);

    if list.logins.is_empty() {
        let cause = "it lists no login, so nothing would be checked";
        return Err(ReadError::new(cause));
    }
    if !skipped.is_empty() {
        let noun = text::agree(skipped.len(), "line", "lines");
        let lines = text::some(&skipped, MAX_NAMED);
        let note = format!("No login was read from {noun} {lines}.");
        list.notes.push(note);
    }
    Ok(list)
}

/// Takes the delimiter that gives a header of several cells, or else the most cells.
fn best_split(text: &str, column: Option<&str>) -> SplitList {
    let mut best = SplitList::new(text, DELIMITERS[0], column);
    for &delimiter in &DELIMITERS[1..] {
        let split = SplitList::new(text, delimiter, column);
        if split.rank() > best.rank() {
            best = split;
        }
    }
    best
}

impl SplitList {
    fn new(text: &str, delimiter: u8, column: Option<&str>) -> Self {
        let mut lines = LineCounter::new(text);
        let mut rows = Vec::new();
        let mut open_quote = None;
        for record in records::split(text, delimiter).map_while(Result::ok) {
            if record.len() == 1 && &record[0] == END_MARKER {
                break;
            }
            let line = lines.line_of(&record);
            if record.as_slice().ends_with(END_MARKER) {
                open_quote = Some(line);
                break;
            }
            rows.extend(ListRow::new(line, &record));
        }

        Self {
            header: find_header(&rows, column),
            rows,
            open_quote,
        }
    }

    /// The width of the header comes first, and then the number of all cells.
    fn rank(&self) -> [usize; 2] {
        let header_width = match self.header {
            Some(header) => self.rows[header].filled().count(),
            None => 0,
        };
        let table_width = if header_width > 1 { header_width } else { 0 };
        [table_width, self.rows.iter().map(|row| row.width).sum()]
    }
}

/// A title can be a word such as `Users`, so a header of several cells wins over one of a single cell.
fn find_header(rows: &[ListRow], column: Option<&str>) -> Option<usize> {
    let top = &rows[..rows.len().min(SEARCHED_ROWS)];
    let of_table = top
        .iter()
        .position(|row| row.filled().count() > 1 && !row.login_columns(column).is_empty());
    if of_table.is_some() {
        return of_table;
    }

    // Below the first login, such a word is a login too.
    let mut header = None;
    for (position, row) in top.iter().enumerate() {
        if !row.login_columns(column).is_empty() {
            return Some(position);
        }
        if column.is_none() && row.filled().count() == 1 && is_other_header(row.first()) {
            header = Some(position);
        } else if position > 0 && !is_remark(row.first()) {
            break;
        }
    }
    header
}

impl ListRow {
    /// This is `None` for a blank row, and for the line that tells a spreadsheet the delimiter.
    fn new(line: usize, record: &StringRecord) -> Option<Self> {
        let mut cells: Vec<String> = record
            .iter()
            .map(|cell| without_stray_quotes(cell).trim().to_owned())
            .collect();
        while cells.last()?.is_empty() {
            cells.pop();
        }
        if line == 1 && cells[0].to_lowercase().starts_with("sep=") {
            return None;
        }
        Some(Self {
            line,
            cells,
            width: record.len(),
        })
    }

    fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    fn first(&self) -> &str {
        self.filled().next().map_or("", String::as_str)
    }

    /// The columns that would hold logins if this row were the header.
    fn login_columns(&self, chosen: Option<&str>) -> Vec<usize> {
        let mut columns = Vec::new();
        for (column, cell) in self.cells.iter().enumerate() {
            let name = simplified(cell);
            let fits = match chosen {
                Some(chosen) => !cell.is_empty() && name == simplified(chosen),
                None => LOGIN_HEADERS.contains(&name.as_str()),
            };
            if fits {
                columns.push(column);
            }
        }
        columns
    }

    /// The cells outside the columns in `ignored`. Each two neighbours are also given as one, since
    /// they may be a first and a last name.
    fn details(&self, login: &str, ignored: &[usize]) -> LoginDetails {
        let mut cells = Vec::new();
        let mut previous: Option<&str> = None;
        for (column, cell) in self.cells.iter().enumerate() {
            if cell.is_empty() || ignored.contains(&column) {
                continue;
            }
            cells.push(cell.clone());
            if let Some(previous) = previous.replace(cell) {
                cells.push(format!("{previous} {cell}"));
            }
        }
        let login = login.to_owned();
        LoginDetails { login, cells }
    }

    /// Refuses a row that cannot be read by `header`, which has the logins in `column`.
    fn require_fit(&self, header: &Self, column: usize) -> Result<(), ReadError> {
        if self.cells.len() > header.width {
            let cause = format!(
                "this row has {} values but the header has {}: a value with the separator in it needs quotes",
                self.cells.len(),
                header.width
            );
            return Err(ReadError::at(self.line, cause));
        }

        let heading = &header.cells[column];
        let has_moved = self.cells.contains(heading) && self.cells.get(column) != Some(heading);
        let headings = self.filled().filter(|cell| header.cells.contains(cell));
        if has_moved && headings.count() > 1 {
            let cause = format!(
                "a second table starts here, with \"{heading}\" in another column; give each table a file of its own"
            );
            return Err(ReadError::at(self.line, cause));
        }
        Ok(())
    }

    /// The one column of logins below this header.
    fn login_column(&self, chosen: Option<&str>) -> Result<usize, ReadError> {
        let mut columns = self.login_columns(chosen);
        let mut own_name = columns.clone();
        own_name.retain(|&column| simplified(&self.cells[column]) == LOGIN_NAME);
        if !own_name.is_empty() {
            columns = own_name;
        }
        if let [only] = columns[..] {
            return Ok(only);
        }

        let names = columns
            .iter()
            .map(|&column| format!("\"{}\"", self.cells[column]));
        let cause = format!(
            "more than one column could hold the logins: {}; name the right one with \"column\"",
            text::join(names, "and")
        );
        Err(ReadError::at(self.line, cause))
    }
}

impl LoginList {
    /// A stray quotation mark makes one cell of all the rows up to the next one. That cannot be told
    /// from a remark of several lines, so each piece of such a cell could name somebody.
    fn add_cells_of_several_lines(&mut self, rows: &[ListRow]) {
        let mut separators = DELIMITERS.map(char::from).to_vec();
        separators.extend(LINE_ENDS);

        let mut lines = Vec::new();
        for row in rows {
            for cell in row.filled().filter(|cell| cell.contains(LINE_ENDS)) {
                lines.push(row.line);
                let pieces = cell.split(&separators[..]);
                self.other_cells
                    .extend(pieces.map(|piece| piece.trim().to_owned()));
            }
        }

        lines.dedup();
        if !lines.is_empty() {
            self.notes.push(format!(
                "Quotation marks join several lines into one value, from {} {}. A stray one hides the rows that follow it.",
                text::agree(lines.len(), "line", "lines"),
                text::some(&lines, MAX_NAMED)
            ));
        }
    }

    /// Returns the lines that gave no login, apart from the header.
    fn add_table(
        &mut self,
        rows: &[ListRow],
        header_position: usize,
        chosen: Option<&str>,
    ) -> Result<Vec<usize>, ReadError> {
        let header = &rows[header_position];
        let column = header.login_column(chosen)?;
        self.header_cells.clone_from(&header.cells);
        let heading = &header.cells[column];
        self.is_headed_as_logins = surely_heads_logins(heading);
        self.notes
            .push(format!("The logins are those in the column \"{heading}\"."));

        let mut skipped = Vec::new();
        for title in &rows[..header_position] {
            skipped.push(title.line);
            self.details.push(title.details("", &[]));
            if !is_remark(title.first()) {
                self.other_cells.push(title.first().to_owned());
            }
        }

        let mut ignored: Vec<usize> = (0..header.cells.len()).collect();
        ignored.retain(|&other| other == column || is_about_somebody_else(&header.cells[other]));

        for row in &rows[header_position + 1..] {
            // A report of several pages repeats its header.
            if row.cells == header.cells {
                continue;
            }
            row.require_fit(header, column)?;

            // This may be the header of a further table, in which the columns mean something else.
            if row.login_columns(None).iter().any(|&other| other != column) {
                ignored = vec![column];
            }

            let login = row.cells.get(column).map_or("", String::as_str);
            self.details.push(row.details(login, &ignored));
            if login.is_empty() {
                skipped.push(row.line);
                self.other_cells.extend(row.filled().cloned());
            } else if is_remark(login) || simplified(row.first()) == "total" {
                skipped.push(row.line);
                self.other_cells.push(login.to_owned());
            } else {
                self.logins.push(login.to_owned());
            }
        }
        Ok(skipped)
    }

    /// Returns the lines that gave no login, apart from the header.
    fn add_single_column(
        &mut self,
        rows: &[ListRow],
        header: Option<usize>,
    ) -> Result<Vec<usize>, ReadError> {
        let mut skipped = Vec::new();
        for (position, row) in rows.iter().enumerate() {
            if header.is_some_and(|header| row.cells == rows[header].cells) {
                self.header_cells.clone_from(&row.cells);
                self.is_headed_as_logins = surely_heads_logins(row.first());
            } else if header.is_some_and(|header| position < header) || is_remark(row.first()) {
                skipped.push(row.line);
                self.other_cells.extend(row.filled().cloned());
            } else if row.filled().count() == 1 {
                self.logins.push(row.first().to_owned());
            } else {
                let values: Vec<String> = row.filled().map(|cell| format!("\"{cell}\"")).collect();
                let cause = format!(
                    "this row has several values ({}), and no header says which is the login; head that column Login Name, or name it with \"column\"",
                    text::some(&values, MAX_NAMED)
                );
                return Err(ReadError::at(row.line, cause));
            }
        }
        Ok(skipped)
    }
}
