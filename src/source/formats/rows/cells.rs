//! Selections and group lists, as servers write them and as spreadsheets rewrite them.

use unicode_normalization::UnicodeNormalization;

use super::numbers::integer;
use crate::model::Grantee;
use crate::source::document::Reference;
use crate::support::suggest;

/// Simplified labels of a German server, each with the English one. They come from no real export,
/// so only words that can mean nothing else are here.
const GERMAN_LABELS: [(&str, &str); 24] = [
    ("lesen", "Read"),
    ("leselizenz", "Read"),
    ("fest", "Fixed"),
    ("feste", "Fixed"),
    ("gleitend", "Floating"),
    ("variabel", "Floating"),
    ("eingeschränkteslesen", "Restricted Read"),
    ("eingeschränktlesen", "Restricted Read"),
    ("gebündelt", "Bundled"),
    ("aktuell", "Current"),
    ("aktiv", "Current"),
    ("aktiviert", "Current"),
    ("deaktiviert", "Disabled"),
    ("gesperrt", "Disabled"),
    ("keine", "None"),
    ("kein", "None"),
    ("anzeigen", "View"),
    ("ansicht", "View"),
    ("ändern", "Change"),
    ("änderung", "Change"),
    ("regulär", "Regular"),
    ("normal", "Regular"),
    ("dynamisch", "Dynamic"),
    ("berechnet", "Computed"),
];

/// A name as only its letters and digits, in lower case: `Login Name*` becomes `loginname`.
pub(crate) fn simplified(name: &str) -> String {
    name.nfkc()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The value of a selection field, given by its label or by its position in `options`. `None` if
/// the text is empty. `field` names the field in an error.
pub(super) fn selection<T: Copy>(
    field: &str,
    text: &str,
    options: &[(&str, T)],
) -> Result<Option<T>, String> {
    if text.is_empty() {
        return Ok(None);
    }
    if let Ok(Some(number)) = integer(text)
        && let Ok(position) = usize::try_from(number)
        && let Some(&(_, value)) = options.get(position)
    {
        return Ok(Some(value));
    }

    let wanted = simplified(text);
    for &(label, value) in options {
        if simplified(label) == wanted {
            return Ok(Some(value));
        }
    }

    for (german, english) in GERMAN_LABELS {
        if german == wanted
            && let Some(&(_, value)) = options.iter().find(|&&(label, _)| label == english)
        {
            return Ok(Some(value));
        }
    }

    let labels: Vec<&str> = options.iter().map(|&(label, _)| label).collect();
    let hint = suggest::hint_or_list(text, &labels);
    Err(format!("unknown {field} \"{text}\"{hint}"))
}

/// IDs or names separated by `;`, or the space-separated list that a browser shows.
pub(super) fn group_list(text: &str) -> Result<Vec<Reference>, String> {
    let has_separators = text.contains(';');

    let mut list = Vec::new();
    for item in text.split(';') {
        let item = item.trim();
        if item.is_empty() {
            continue;
        }

        let reference = if let Some(id) = listed_id(item)? {
            Reference::Id(id)
        } else if has_separators && item.contains(char::is_alphabetic) {
            Reference::Name(item.into())
        } else {
            Reference::Displayed(item.into())
        };
        list.push(reference);
    }
    Ok(list)
}

/// What is left of a value that a report has cut off. `None` if it is whole.
pub(super) fn without_ellipsis(text: &str) -> Option<&str> {
    let mut marks = ["(...)", "[...]", "(…)", "[…]", "...", "…"].into_iter();
    marks.find_map(|mark| text.strip_suffix(mark))
}

/// The groups that are surely in a list which begins with `start`.
pub(super) fn cut_off_group_list(start: &str) -> Result<Vec<Reference>, String> {
    match start.rfind(';') {
        Some(last_separator) => group_list(&start[..=last_separator]),
        None => Ok(vec![Reference::CutOff(start.into())]),
    }
}

fn listed_id(item: &str) -> Result<Option<Grantee>, String> {
    // In a list, `1 400` is two groups and not a number with its thousands set apart.
    // `007` is likelier a name, which only the known groups can tell.
    let is_padded = item.len() > 1 && item.starts_with('0') && item.parse::<u32>().is_ok();
    if item.contains(' ') || is_padded {
        return Ok(None);
    }
    Ok(integer(item)?.and_then(Grantee::from_number))
}
