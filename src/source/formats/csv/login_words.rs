//! The words by which the headers, titles and footers in a list of logins are known.

use crate::source::formats::rows::simplified;

/// The server's own name for the column, which wins over any other.
pub(super) const LOGIN_NAME: &str = "loginname";

/// Simplified headers of a column of logins.
pub(super) const LOGIN_HEADERS: [&str; 22] = [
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
const OTHER_HEADERS: [&str; 15] = [
    "leaver",
    "leavers",
    "users",
    "accounts",
    "employee",
    "employeeid",
    "employeeno",
    "employeenumber",
    "personnelnumber",
    "staffid",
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

/// Those of [`LOGIN_HEADERS`] under which a personnel system may keep numbers of its own.
const VAGUE_HEADERS: [&str; 4] = ["user", "userid", "uid", "account"];

/// Parts of the simplified header of a column that names a colleague of the person in the row.
const COLLEAGUE_WORDS: [&str; 8] = [
    "manager",
    "supervisor",
    "reportsto",
    "approver",
    "successor",
    "requester",
    "sponsor",
    "vorgesetzte",
];

pub(super) fn surely_heads_logins(heading: &str) -> bool {
    let name = simplified(heading);
    LOGIN_HEADERS.contains(&name.as_str()) && !VAGUE_HEADERS.contains(&name.as_str())
}

/// Whether the column is one such as Manager or Approved By.
pub(super) fn is_about_somebody_else(heading: &str) -> bool {
    let name = simplified(heading);
    name.ends_with("edby") || COLLEAGUE_WORDS.iter().any(|word| name.contains(word))
}

pub(super) fn is_other_header(cell: &str) -> bool {
    OTHER_HEADERS.contains(&simplified(cell).as_str())
}

/// Whether `cell` reads like a title or a footer, and not like a login or a person's name.
pub(super) fn is_remark(cell: &str) -> bool {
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
