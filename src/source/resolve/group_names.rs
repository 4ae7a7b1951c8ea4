//! Groups by name: one at a time, or in a Group List as a browser shows it.

use crate::model::{Grantee, GroupId, Groups};
use crate::support::{suggest, text};

/// No group's name has more words than this.
const MOST_WORDS: usize = 30;

/// Two ways to read a list are enough to show that it is ambiguous.
const MOST_READINGS: usize = 2;

/// The one group that is called `name`.
pub(super) fn group_named(groups: &Groups, name: &str) -> Result<GroupId, String> {
    match groups.named(name) {
        [id] => Ok(*id),
        [] => {
            let hint = suggest::hint(name, groups.names());
            Err(format!("unknown group \"{name}\"{hint}"))
        }
        several => Err(shared_name(several, name)),
    }
}

fn shared_name(groups: &[GroupId], name: &str) -> String {
    let ids = text::join(groups, "and");
    format!("the groups {ids} are all named \"{name}\"; use the ID")
}

/// Splits a list whose names hold spaces and are also separated by spaces. That succeeds if there
/// is exactly one way to cut it into known names and IDs.
pub(super) fn split_displayed_list(groups: &Groups, list: &str) -> Result<Vec<Grantee>, String> {
    let as_one_name = groups.named(list);
    if as_one_name.len() > 1 {
        return Err(shared_name(as_one_name, list));
    }

    let words: Vec<&str> = list.split_whitespace().collect();
    let readings = ListReadings::find(groups, &words);
    match readings.count() {
        1 => Ok(readings.get(0)),
        0 => match as_one_name {
            // A name that has a run of spaces in it, or very many words, fits only as a whole.
            [group] => Ok(vec![Grantee::Group(*group)]),
            _ => Err(unknown_group(groups, &words[readings.words_read()..])),
        },
        _ => {
            let one = describe(groups, &readings.get(0));
            let other = describe(groups, &readings.get(1));
            Err(format!(
                "the Group List \"{list}\" is ambiguous: it can be read as {one}, or as {other}; \
                 export it as IDs"
            ))
        }
    }
}

/// The groups that are surely in a displayed list of which only `start` is left. Words that may be
/// the beginning of a longer name are dropped, even if they are a name themselves.
pub(super) fn split_cut_off_list(groups: &Groups, start: &str) -> Result<Vec<Grantee>, String> {
    let words: Vec<&str> = start.split_whitespace().collect();
    let ends_between_words = start.ends_with(' ');
    let whole_words = words.len().saturating_sub(usize::from(!ends_between_words));

    for kept in words.len().saturating_sub(MOST_WORDS)..whole_words {
        let mut rest = words[kept..].join(" ");
        if ends_between_words {
            rest.push(' ');
        }
        if groups.names().any(|name| name.starts_with(&rest))
            && let Ok(listed) = split_words(groups, &words[..kept])
        {
            return Ok(listed);
        }
    }
    split_words(groups, &words[..whole_words])
}

fn split_words(groups: &Groups, words: &[&str]) -> Result<Vec<Grantee>, String> {
    if words.is_empty() {
        return Ok(Vec::new());
    }
    split_displayed_list(groups, &words.join(" "))
}

/// The group whose name is the digits of `id`, if that is not the group with this ID.
pub(super) fn named_like(groups: &Groups, id: GroupId) -> Option<GroupId> {
    match groups.named(&id.to_string()) {
        [named] if *named != id => Some(*named),
        _ => None,
    }
}

/// The ways to read each start of a list of words. Those for the first `n` words are at position
/// `n`, and each builds on a reading of fewer words.
struct ListReadings(Vec<Vec<ReadingEnd>>);

/// The last group of a reading, and where to find the reading of the words before it.
#[derive(Clone, Copy)]
struct ReadingEnd {
    last: Grantee,
    words_before: usize,
    reading_before: usize,
}

impl ListReadings {
    fn find(groups: &Groups, words: &[&str]) -> Self {
        let mut readings: Vec<Vec<ReadingEnd>> = vec![Vec::new(); words.len() + 1];
        for start in 0..words.len() {
            let ways_to_start = if start == 0 { 1 } else { readings[start].len() };
            if ways_to_start == 0 {
                continue;
            }

            for end in start + 1..=words.len().min(start + MOST_WORDS) {
                for last in meanings(groups, &words[start..end]) {
                    readings[end].extend((0..ways_to_start).map(|reading_before| ReadingEnd {
                        last,
                        words_before: start,
                        reading_before,
                    }));
                    readings[end].truncate(MOST_READINGS);
                }
            }
        }
        Self(readings)
    }

    /// In how many ways the whole list can be read, up to [`MOST_READINGS`].
    fn count(&self) -> usize {
        self.0.last().map_or(0, Vec::len)
    }

    /// The length of the longest start that can be read at all.
    fn words_read(&self) -> usize {
        let longest = self.0.iter().rposition(|readings| !readings.is_empty());
        longest.unwrap_or(0)
    }

    /// One reading of the whole list.
    fn get(&self, reading: usize) -> Vec<Grantee> {
        let mut grantees = Vec::new();
        let mut next = self.0.last().and_then(|whole| whole.get(reading));
        while let Some(end) = next {
            grantees.push(end.last);
            next = self.0[end.words_before].get(end.reading_before);
        }
        grantees.reverse();
        grantees
    }
}

/// What `words` can stand for together: groups of that name, or else an ID. People also put commas
/// between the names, and quotes around them.
fn meanings(groups: &Groups, words: &[&str]) -> Vec<Grantee> {
    let name = words.join(" ");
    let bare = name.trim_end_matches(',').trim_matches('"');

    for spelling in [name.as_str(), bare] {
        let ids = groups.named(spelling);
        if !ids.is_empty() {
            return ids.iter().copied().map(Grantee::Group).collect();
        }
    }
    Vec::from_iter(Grantee::parse(bare))
}

fn unknown_group(groups: &Groups, unread: &[&str]) -> String {
    let rest = unread.join(" ");
    let hint = if groups.declared().is_empty() {
        "; names need an export of the Group form as well".to_owned()
    } else {
        suggest::hint(&rest, groups.names())
    };
    format!("unknown group at \"{rest}\" in a Group List{hint}")
}

/// `"Sales", "Staff" and "Night Shift"`.
fn describe(groups: &Groups, reading: &[Grantee]) -> String {
    let names = reading.iter().map(|grantee| match grantee {
        Grantee::Group(id) => format!("\"{}\"", groups.describe(*id)),
        Grantee::Role(id) => format!("\"{id}\""),
    });
    text::join(names, "and")
}
