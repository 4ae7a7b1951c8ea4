//! The accounts that an entry in a list of leavers may mean, although it is not their login.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::model::Model;
use crate::support::Map;

/// Characters that come along with a paste, and that nobody can see.
const INVISIBLE: [char; 6] = [
    '\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}',
];

/// What a login can hold besides letters and digits, when it stands in a longer text.
const LOGIN_MARKS: [char; 6] = ['.', '_', '-', '@', '\\', '\''];

/// What can stand around a login without being a part of it.
const SURROUNDING_MARKS: &str = "'\"`‘’‚“”„«»<>()[].,;-";

/// The positions of a model's users, by what an entry could have in common with them.
pub(super) struct Namesakes<'a> {
    by_login: Map<&'a str, usize>,
    by_bare_login: Map<String, Vec<usize>>,
    by_full_name: Map<String, Vec<usize>>,
}

impl<'a> Namesakes<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let mut by_login = Map::default();
        let mut by_bare_login: Map<String, Vec<usize>> = Map::default();
        let mut by_full_name: Map<String, Vec<usize>> = Map::default();
        for (position, user) in model.users.iter().enumerate() {
            by_login.insert(user.login.as_str(), position);

            let bare = bare_login(&user.login);
            // A spreadsheet drops the zeros that a number starts with.
            if bare.starts_with('0') && bare.bytes().all(|byte| byte.is_ascii_digit()) {
                let number = bare.trim_start_matches('0').to_owned();
                by_bare_login.entry(number).or_default().push(position);
            }
            by_bare_login.entry(bare).or_default().push(position);

            if let Some(name) = &user.name {
                let users = by_full_name.entry(sorted_words(name)).or_default();
                users.push(position);
            }
        }

        by_bare_login.remove("");
        by_full_name.remove("");
        Self {
            by_login,
            by_bare_login,
            by_full_name,
        }
    }

    /// The user whose login is exactly `entry`.
    pub(super) fn exact(&self, entry: &str) -> Option<usize> {
        self.by_login.get(entry).copied()
    }

    /// The other users whom `entry` may mean.
    pub(super) fn resembling(&self, entry: &str) -> Vec<usize> {
        let exact = self.exact(entry);
        let mut users = self.fitting_whole(entry);

        // A cell can hold a login among other words, as in `john (contractor)`.
        if exact.is_none() {
            for word in words(entry) {
                users.extend(self.fitting_login(word));
            }
        }

        users.retain(|&user| Some(user) != exact);
        users.sort_unstable();
        users.dedup();
        users
    }

    /// The users whom a cell outside the column of logins may mean. It can be a remark that mentions
    /// a colleague, so a word of it counts only if it is an address or has a domain.
    pub(super) fn named_by_detail(&self, cell: &str) -> Vec<usize> {
        let mut users = self.fitting_whole(cell);
        for word in words(cell) {
            if word.contains(['@', '\\']) {
                users.extend(self.fitting_whole(word));
            }
        }
        users
    }

    /// The users whose login or full name all of `text` may be.
    fn fitting_whole(&self, text: &str) -> Vec<usize> {
        let mut users = self.fitting_login(text).to_vec();
        if let Some(named) = self.by_full_name.get(&sorted_words(text)) {
            users.extend(named);
        }
        users
    }

    fn fitting_login(&self, text: &str) -> &[usize] {
        let users = self.by_bare_login.get(&bare_login(text));
        users.map_or(&[], Vec::as_slice)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !LOGIN_MARKS.contains(&c))
}

/// `text` in lower case, without accents and without what cannot be seen.
fn plain(text: &str) -> String {
    let mut plain = String::new();
    for c in text.nfkd() {
        if !is_combining_mark(c) && !INVISIBLE.contains(&c) {
            plain.extend(c.to_lowercase());
        }
    }
    plain
}

/// `login` without a `DOMAIN\` before it or an `@domain` after it. Quotation marks and punctuation
/// around it go too, such as the apostrophe with which a spreadsheet marks text.
fn bare_login(login: &str) -> String {
    let plain = plain(login);
    let mut bare = plain.as_str();
    if let Some((_domain, rest)) = bare.rsplit_once('\\') {
        bare = rest;
    }
    if let Some((rest, _domain)) = bare.split_once('@') {
        bare = rest;
    }
    bare.trim_matches(|c: char| c.is_whitespace() || SURROUNDING_MARKS.contains(c))
        .to_owned()
}

/// The same for `John Smith`, `Smith, John` and `john.smith@example.com`.
fn sorted_words(name: &str) -> String {
    let bare = bare_login(name);
    let words = bare.split(|c: char| !c.is_alphanumeric());
    let mut words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words.join(" ")
}
