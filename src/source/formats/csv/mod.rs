//! CSV reports, as a browser saves them and as a spreadsheet saves them after that.

use std::borrow::Cow;
use std::io::Read;

use csv::{ReaderBuilder, StringRecord};

use super::head::FileHead;
use crate::model::{Catalog, FieldId, Form};
use crate::source::ParsedSource;
use crate::source::document::Format;
use crate::source::io::input::SourceInput;
use crate::source::notes::ReadError;
use crate::source::rows::{self, DataColumn, RowReader, TableKind, id, simplified};
use crate::support::text;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// A title and empty rows may stand above the header.
const HEADER_WITHIN: usize = 30;

/// Appended to the text. If it does not come back as a row, a quote was left open.
const LAST_ROW: &str = "\u{f8ff}end";

fn headers(kind: TableKind) -> &'static [(&'static str, FieldId)] {
    match kind {
        TableKind::Users => &[
            ("loginname", id::LOGIN),
            ("login", id::LOGIN),
            ("fullname", id::FULL_NAME),
            ("grouplist", id::GROUP_LIST),
            ("licensetype", id::LICENSE),
            ("licencetype", id::LICENSE),
            ("status", id::STATUS),
        ],
        TableKind::Groups => &[
            ("groupname", id::GROUP_NAME),
            ("groupid", id::GROUP_ID),
            ("grouptype", id::GROUP_TYPE),
            ("groupcategory", id::GROUP_CATEGORY),
            ("computedgroupdefinition", id::GROUP_DEFINITION),
            ("groupdefinition", id::GROUP_DEFINITION),
            ("parentgroup", id::PARENT_GROUP),
            ("displayparentgroup", id::PARENT_GROUP_SHOWN),
        ],
        TableKind::Roles => &[
            ("applicationname", id::ROLE_APPLICATION),
            ("application", id::ROLE_APPLICATION),
            ("rolename", id::ROLE_NAME),
            ("roleid", id::ROLE_ID),
            ("test", id::TEST),
            ("production", id::PRODUCTION),
        ],
        TableKind::States => &[
            ("applicationname", id::STATE_APPLICATION),
            ("application", id::STATE_APPLICATION),
            ("state", id::STATE),
            ("applicationstate", id::STATE),
        ],
        TableKind::Requests => &[],
    }
}

/// The columns of `header`, taking each cell as a field ID or else asking `by_name`.
fn columns(header: &StringRecord, by_name: impl Fn(&str) -> Option<FieldId>) -> Vec<DataColumn> {
    let by_id = |cell| Some(FieldId(rows::integer(cell).ok()??.try_into().ok()?));
    header
        .iter()
        .map(|cell| DataColumn {
            id: by_id(cell).or_else(|| by_name(&simplified(cell))),
            name: cell.trim().into(),
        })
        .collect()
}

struct Header {
    delimiter: u8,
    position: usize,
    cells: StringRecord,
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = csv::Result<StringRecord>> {
    let closed = text.as_bytes().chain(&b"\n"[..]).chain(LAST_ROW.as_bytes());
    ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(closed)
        .into_records()
}

/// Every row that could be the header, under every delimiter.
fn candidates(text: &str) -> impl Iterator<Item = Header> {
    let start = &text[..text.floor_char_boundary(1 << 20)];
    DELIMITERS.into_iter().flat_map(move |delimiter| {
        let rows = records(start, delimiter)
            .map_while(Result::ok)
            .take(HEADER_WITHIN)
            .enumerate();
        rows.filter(|(_, cells)| cells.len() > 1)
            .map(move |(position, cells)| Header {
                delimiter,
                position,
                cells,
            })
    })
}

pub(super) fn recognises(head: &FileHead) -> bool {
    !head.bytes.contains(&0)
}

pub(super) fn read_deferred(
    part: &mut ParsedSource,
    forms: &Catalog<Form>,
) -> Result<(), ReadError> {
    if part.origin.format != Some(Format::Csv) || part.text.is_empty() {
        return Ok(());
    }
    let text = std::mem::take(&mut part.text);
    read_requests(&text, forms, part)?;
    part.count_contents();
    Ok(())
}

/// Reads one of the access-control forms. Anything else is kept for [`read_deferred`].
pub(super) fn read(input: &mut SourceInput, part: &mut ParsedSource) -> Result<(), ReadError> {
    let text = input
        .read_to_string(part.origin.file_size())
        .map_err(ReadError::into_unrelated)?;
    let recognised = candidates(&text).find_map(|header| {
        TableKind::ACCESS_CONTROL.into_iter().find_map(|kind| {
            let by_name = |name: &str| {
                headers(kind)
                    .iter()
                    .find(|&&(known, _)| known == name)
                    .map(|&(_, id)| id)
            };
            let columns = columns(&header.cells, by_name);
            (TableKind::of(&columns) == kind).then_some((
                header.delimiter,
                header.position,
                columns,
            ))
        })
    });
    match recognised {
        Some((delimiter, position, columns)) => {
            read_rows(&text, delimiter, position, "", &columns, part)
        }
        None => {
            part.text = text;
            Ok(())
        }
    }
}

/// Reads sample requests. A CSV does not name its form, so that is the one whose fields its header
/// names best, or the one that the file's name or title mentions.
fn read_requests(
    text: &str,
    forms: &Catalog<Form>,
    part: &mut ParsedSource,
) -> Result<(), ReadError> {
    let file_name = part
        .origin
        .name
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or_default();
    for header in
        candidates(text).filter(|header| header.cells.iter().any(could_drive_a_group(forms)))
    {
        let title = words(
            &text
                .lines()
                .take(header.position)
                .chain([file_name])
                .collect::<Vec<_>>()
                .join(" "),
        );
        let mut fits: Vec<_> = forms
            .iter()
            .filter_map(|form| fit(form, &header.cells, &title))
            .collect();
        let Some(best) = fits.iter().map(|(score, ..)| *score).max() else {
            continue;
        };
        fits.retain(|(score, ..)| *score == best);
        let [(_, form, columns)] = &fits[..] else {
            let names: Vec<_> = fits.iter().map(|(_, form, _)| &form.name).collect();
            let cause = format!(
                "these requests could belong to {}; name the file after their form",
                text::some(&names, 4)
            );
            return Err(ReadError::new(cause));
        };
        return read_rows(
            text,
            header.delimiter,
            header.position,
            &form.name,
            columns,
            part,
        );
    }
    Err(ReadError::Unrelated(format!(
        "{}{}",
        crate::source::notes::NOTHING_ABOUT_PERMISSIONS,
        what_is_expected(text)
    )))
}

/// Each word in lower case, with a space on either side.
fn words(text: &str) -> String {
    let words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + &word.to_lowercase() + " ")
}

fn could_drive_a_group(forms: &Catalog<Form>) -> impl Fn(&str) -> bool + '_ {
    |cell| {
        let (name, id) = (simplified(cell), cell.trim().parse().map(FieldId));
        let drivers = forms
            .iter()
            .flat_map(|form| form.fields())
            .filter(|field| field.id.drives_a_group());
        id.is_ok_and(FieldId::drives_a_group)
            || !name.is_empty()
                && drivers
                    .flat_map(|field| field.label.iter().chain([&field.name]))
                    .any(|it| simplified(it) == name)
    }
}

fn fit<'f>(
    form: &'f Form,
    header: &StringRecord,
    title: &str,
) -> Option<((usize, usize), &'f Form, Vec<DataColumn>)> {
    let names = form.fields().iter().map(|field| (&field.name, field.id));
    let labels = form
        .fields()
        .iter()
        .filter_map(|field| Some((field.label.as_ref()?, field.id)));
    let known: Vec<_> = names
        .chain(labels)
        .map(|(name, id)| (simplified(name), id))
        .collect();
    let columns = columns(header, |name| {
        known
            .iter()
            .find(|(known, _)| known == name)
            .map(|&(_, id)| id)
    });
    let matched: Vec<_> = columns
        .iter()
        .filter_map(|column| column.id)
        .filter(|&id| form.field(id).is_some())
        .collect();
    let is_usable =
        matched.contains(&FieldId::REQUEST_ID) && matched.iter().any(|id| id.drives_a_group());
    let name = words(&form.name);
    let is_mentioned = title.contains(&name) || title.contains(&words(&simplified(&form.name)));
    let mentioned = if is_mentioned { name.len() } else { 0 };
    is_usable.then_some(((mentioned, matched.len()), form, columns))
}

/// For a table that has some of the right headers, the ones that it would need.
fn what_is_expected(text: &str) -> &'static str {
    let has = |wanted: &str| {
        candidates(text).any(|header| header.cells.iter().any(|cell| simplified(cell) == wanted))
    };
    if has("loginname") || has("grouplist") {
        "; a CSV of users needs the columns Login Name and Group List"
    } else if has("roleid") || has("rolename") {
        "; a CSV of roles needs the columns Application Name and Role ID"
    } else if has("groupname") || has("groupid") {
        "; a CSV of groups needs the columns Group Name and Group ID"
    } else {
        " (it is not JSON, .def, .arx or XML, nor a CSV with a known header)"
    }
}

fn read_rows(
    text: &str,
    delimiter: u8,
    header: usize,
    form: &str,
    columns: &[DataColumn],
    part: &mut ParsedSource,
) -> Result<(), ReadError> {
    let mut lines = LineCounter {
        text,
        byte: 0,
        line: 1,
    };
    let mut rows = records(text, delimiter).skip(header);
    let header = rows
        .next()
        .transpose()
        .map_err(ReadError::new)?
        .unwrap_or_default();
    let mut line = lines.of(&header);
    refuse_twins(columns).map_err(|cause| ReadError::at(line, cause))?;
    let table = RowReader::new(form, columns, Some(line), part)
        .map_err(|cause| ReadError::at(line, cause))?;
    for row in rows {
        let row = row.map_err(|error| ReadError::at(line, error))?;
        if row.iter().eq([LAST_ROW]) {
            return Ok(());
        }
        line = lines.of(&row);
        let filled = (0..row.len())
            .rfind(|&at| !row[at].trim().is_empty())
            .map_or(0, |last| last + 1);
        if filled == 0 || row == header {
            continue;
        }
        if row.as_slice().ends_with(LAST_ROW) {
            break;
        }
        if row.len() < table.needed_width() || filled > header.len() {
            let hint = if filled > header.len() {
                "a value with the separator in it needs quotes"
            } else {
                "the row is cut off"
            };
            return Err(ReadError::at(
                line,
                format!(
                    "this row has {} values but the header has {}: {hint}",
                    row.len(),
                    header.len()
                ),
            ));
        }
        let value = |column| Cow::Borrowed(unwrapped(row.get(column).unwrap_or_default()));
        table
            .read_row(value, Some(line), part)
            .map_err(|cause| ReadError::at(line, cause))?;
    }
    Err(ReadError::at(
        line,
        "a quote is never closed: the file is cut off",
    ))
}

/// Spreadsheets are told to keep leading zeros by `="007"`, and people put a space before a quote.
fn unwrapped(cell: &str) -> &str {
    let inner = cell
        .strip_prefix("=\"")
        .or_else(|| cell.strip_prefix(" \""));
    inner
        .and_then(|inner| inner.trim_end().strip_suffix('"'))
        .unwrap_or(cell)
}

fn refuse_twins(columns: &[DataColumn]) -> Result<(), String> {
    let kind = TableKind::of(columns);
    // The Group form shows its parent twice.
    let needed: Vec<_> = columns
        .iter()
        .filter(|it| {
            it.id
                .is_some_and(|id| kind.needs(id) && id != id::PARENT_GROUP)
        })
        .collect();
    match needed
        .iter()
        .enumerate()
        .find(|&(at, column)| needed[..at].iter().any(|earlier| earlier.id == column.id))
    {
        Some((_, twin)) => Err(format!("the column \"{}\" is there twice", twin.name)),
        None => Ok(()),
    }
}

/// The `csv` crate places a row before the line ends that precede it.
struct LineCounter<'a> {
    text: &'a str,
    byte: usize,
    line: usize,
}

impl LineCounter<'_> {
    fn of(&mut self, row: &StringRecord) -> usize {
        let bytes = self.text.as_bytes();
        let start = row
            .position()
            .map_or(0, |position| position.byte() as usize)
            .clamp(self.byte, bytes.len());
        let start = start
            + bytes[start..]
                .iter()
                .take_while(|byte| matches!(byte, b'\r' | b'\n'))
                .count();
        self.line += memchr::memchr_iter(b'\n', &bytes[self.byte..start]).count();
        self.byte = start;
        self.line
    }
}
