//! A list of logins, such as that of the people who have left. It is no source, and so has no
//! fixed columns: it is one column of logins, or a table whose header says which column they are.

use std::fs;
use std::path::Path;

use csv::StringRecord;
use encoding_rs::Encoding;

use super::header::{DELIMITERS, SEARCHED_ROWS};
use super::records::{self, END_MARKER, LineCounter};
use super::table::without_stray_quotes;
use crate::source::formats::rows::simplified;
use crate::source::io::input::SourceInput;
use crate::source::notes::{LoadError, ReadError};
use crate::support::progress::Progress;
use crate::support::text;

/// The server's own name for the column, which wins over any other.
const LOGIN_NAME: &str = "loginname";

/// Simplified headers of a column of logins.
const LOGIN_HEADERS: [&str; 22] = [
    LOGIN_NAME,
    "login",
    "logins",
    "loginid",
    "logon",
    "logonid",
    "logonname",
    "remedyloginid",
    "user",
    "userid",
    "userlogin",
    "userlogonname",
    "username",
    "usernames",
    "uid",
    "account",
    "accountname",
    "samaccountname",
    "anmeldename",
    "benutzername",
    "identifiant",
    "usuario",
];

/// What else stands above a single column.
const OTHER_HEADERS: [&str; 10] = [
    "leaver",
    "leavers",
    "users",
    "accounts",
    "employee",
    "id",
    "name",
    "fullname",
    "email",
    "emailaddress",
];

/// The words that a footer starts with.
const FOOTER_WORDS: [&str; 7] = [
    "total",
    "count",
    "page",
    "end",
    "generated",
    "exported",
    "printed",
];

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
    /// Whole sentences on how the file was read.
    pub(crate) notes: Vec<String>,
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
fn read_logins(text: &str, column: Option<&str>) -> Result<LoginList, ReadError> {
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

fn is_other_header(cell: &str) -> bool {
    OTHER_HEADERS.contains(&simplified(cell).as_str())
}

/// Whether `cell` reads like a title or a footer, and not like a login or a person's name.
fn is_remark(cell: &str) -> bool {
    let words: Vec<&str> = cell.split_whitespace().collect();
    if cell.starts_with('#') || cell.contains(':') || simplified(cell).is_empty() {
        return true;
    }
    if words.len() == 1 {
        return simplified(cell) == "total";
    }
    words.len() > 4 || words.iter().any(|word| is_number(word)) || starts_footer(cell)
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

fn starts_footer(cell: &str) -> bool {
    let first_word = cell.split_whitespace().next().unwrap_or_default();
    FOOTER_WORDS.contains(&simplified(first_word).as_str())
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
    /// Reads the file at `path`. `column` and `encoding` are what the user has named, if anything.
    pub(crate) fn read(
        path: &Path,
        column: Option<&str>,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let bytes = fs::read(path).map_err(|error| LoadError::new(&name, error))?;

        let progress = Progress::default();
        let mut input = SourceInput::open(&bytes[..], encoding, &progress)
            .map_err(|error| LoadError::new(&name, error))?;
        let text = input
            .read_to_string(0)
            .map_err(|error| error.in_source(&name))?;

        let mut list = read_logins(&text, column).map_err(|error| error.in_source(&name))?;
        if let Some(warning) = input.encoding_warning() {
            list.notes.push(format!("{name}: {warning}."));
        }
        Ok(list)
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
        self.notes
            .push(format!("The logins are those in the column \"{heading}\"."));

        let mut skipped = Vec::new();
        for title in &rows[..header_position] {
            skipped.push(title.line);
            if !is_remark(title.first()) {
                self.other_cells.push(title.first().to_owned());
            }
        }

        for row in &rows[header_position + 1..] {
            // A report of several pages repeats its header.
            if row.cells == header.cells {
                continue;
            }
            if row.cells.len() > header.width {
                let cause = format!(
                    "this row has {} values but the header has {}: a value with the separator in it needs quotes",
                    row.cells.len(),
                    header.width
                );
                return Err(ReadError::at(row.line, cause));
            }

            let login = row.cells.get(column).map_or("", String::as_str);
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
