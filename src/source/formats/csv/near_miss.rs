//! What to say of a text that has no known header, and whether it was likely meant as a source.

use super::access_control::field_named;
use super::header::{self, CsvHeader};
use crate::source::formats::rows::{TableKind, field_ids as id, simplified};
use crate::support::text;

/// Parts of the words for group, licence and role in many languages.
const STEMS: [&str; 24] = [
    "group",
    "grup",
    "groep",
    "skupin",
    "ryhm",
    "групп",
    "グループ",
    "그룹",
    "组",
    "組",
    "licen",
    "lizen",
    "lisen",
    "лиценз",
    "ライセンス",
    "라이선스",
    "许可",
    "role",
    "rôle",
    "rolle",
    "ruolo",
    "рол",
    "ロール",
    "角色",
];

const MOST_LISTED: usize = 12;
const LONGEST_HEADER: usize = 60;

const IDS_WORK: &str = "field IDs work as headers in any language, such as 101 for Login Name, \
                        104 for Group List, 105 for Group Name and 106 for Group ID";

/// Why a text is not read.
pub(super) enum Unrecognised {
    /// It nearly is one of the access-control forms. This says what it would need.
    NearMiss(String),
    /// This ends the message that it holds nothing about permissions.
    Unrelated(String),
}

pub(super) fn diagnose(text: &str) -> Unrecognised {
    let headers: Vec<CsvHeader> = header::candidates(text).collect();
    for header in &headers {
        if let Some(needs) = needs_of_nearest_form(header) {
            return Unrecognised::NearMiss(format!("{needs}{}; {IDS_WORK}", found(header)));
        }
    }

    let Some(header) = headers.iter().find(|header| has_only_labels(header)) else {
        let advice = " (it is not JSON, .def, .arx or XML, nor a CSV with a known header)";
        return Unrecognised::Unrelated(advice.to_owned());
    };
    let advice = format!(
        "this is no CSV with a known header{}; {IDS_WORK}",
        found(header)
    );

    let is_foreign_form = header.cells.iter().filter(|cell| has_stem(cell)).count() >= 2;
    if is_foreign_form || headers.iter().any(has_stored_group_list) {
        Unrecognised::NearMiss(advice)
    } else {
        Unrecognised::Unrelated(format!("; {advice}"))
    }
}

/// If `header` has a column that only one of the forms has, all that this form needs.
fn needs_of_nearest_form(header: &CsvHeader) -> Option<&'static str> {
    let mut fields = Vec::new();
    for cell in &header.cells {
        let name = simplified(cell);
        for kind in TableKind::ACCESS_CONTROL {
            fields.extend(field_named(kind, &name));
        }
    }

    if fields.contains(&id::LOGIN) || fields.contains(&id::GROUP_LIST) {
        Some("a CSV of users needs the columns Login Name and Group List")
    } else if fields.contains(&id::ROLE_ID) || fields.contains(&id::ROLE_NAME) {
        Some("a CSV of roles needs the columns Application Name and Role ID")
    } else if fields.contains(&id::GROUP_NAME) || fields.contains(&id::GROUP_ID) {
        Some("a CSV of groups needs the columns Group Name and Group ID")
    } else if fields.contains(&id::STATE_APPLICATION) {
        Some("a CSV of application states needs the columns Application Name and State")
    } else {
        None
    }
}

/// A clause that lists the headers. A row that may be data is never quoted, since it may hold a
/// password.
fn found(header: &CsvHeader) -> String {
    if !has_only_labels(header) {
        return String::new();
    }
    let labels: Vec<String> = filled(header).map(|cell| format!("\"{cell}\"")).collect();
    format!(" (its headers are {})", text::some(&labels, MOST_LISTED))
}

fn filled(header: &CsvHeader) -> impl Iterator<Item = &str> {
    let cells = header.cells.iter().map(str::trim);
    cells.filter(|cell| !cell.is_empty())
}

fn has_only_labels(header: &CsvHeader) -> bool {
    filled(header).count() > 1 && filled(header).all(is_label)
}

/// A report's labels are short, have no digits, and start with a capital where the script has any.
fn is_label(cell: &str) -> bool {
    let is_value = matches!(cell, "Fixed" | "Floating" | "Read" | "Current");
    !is_value
        && cell.chars().count() <= LONGEST_HEADER
        && cell.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase())
        && !cell.contains(|c: char| c.is_numeric() || ",;=!@$%\t\n".contains(c))
}

fn has_stem(cell: &str) -> bool {
    let name = simplified(cell);
    STEMS.iter().any(|stem| name.contains(stem))
}

/// Whether a cell of this row is a list such as `1;2001;`, which little but AR System writes.
fn has_stored_group_list(row: &CsvHeader) -> bool {
    filled(row).any(|cell| {
        cell.ends_with(';')
            && cell.starts_with(|c: char| c.is_ascii_digit())
            && cell.chars().all(|c| c.is_ascii_digit() || c == ';')
    })
}
