//! Users, and the Group Lists that name their groups.

use super::resolver::{Resolver, group_named};
use crate::model::{Grantee, Groups, User};
use crate::source::LoadError;
use crate::source::document::JsonPath;
use crate::source::document::UserEntry;
use crate::support::{suggest, text};

/// No group's name has more words than this.
const MOST_WORDS: usize = 30;

pub(super) fn user(
    resolver: &mut Resolver,
    place: &JsonPath,
    entry: UserEntry,
) -> Result<User, LoadError> {
    resolver.line = entry.line;
    Ok(User {
        groups: resolver.groups(&place.key("groups"), &entry.groups)?,
        login: resolver.name(place, "login", entry.login)?,
        name: entry.name.filter(|name| !name.is_empty()),
        license: entry.license.unwrap_or_default(),
        disabled: entry.disabled,
    })
}

/// Cuts a list whose names hold spaces and are separated by spaces, if only one cut fits.
pub(super) fn displayed_list(groups: &Groups, list: &str) -> Result<Vec<Grantee>, String> {
    if groups.named(list).len() > 1 {
        return group_named(groups, list).map(|_| Vec::new());
    }
    let words: Vec<&str> = list.split_whitespace().collect();
    let meanings = |start: usize, end: usize| -> Vec<Grantee> {
        let name = words[start..end].join(" ");
        let bare = name.trim_end_matches(',').trim_matches('"');
        let named = [name.as_str(), bare]
            .into_iter()
            .map(|name| groups.named(name))
            .find(|ids| !ids.is_empty());
        named.map_or(Grantee::parse(bare).into_iter().collect(), |ids| {
            ids.iter().copied().map(Grantee::Group).collect()
        })
    };
    // For each number of words, up to two ways of reading that many: the last group, and the reading before it.
    let mut readings: Vec<Vec<(Grantee, usize, usize)>> = vec![Vec::new(); words.len() + 1];
    let mut reached = 0;
    for start in 0..words.len() {
        let ways = if start == 0 { 1 } else { readings[start].len() };
        for end in (start + 1..=words.len().min(start + MOST_WORDS)).filter(|_| ways > 0) {
            for grantee in meanings(start, end) {
                readings[end].extend((0..ways).map(|way| (grantee, start, way)));
                readings[end].truncate(2);
                reached = reached.max(end);
            }
        }
    }
    let read = |mut way: usize| {
        let (mut found, mut end) = (Vec::new(), words.len());
        while let Some(&(grantee, start, earlier_way)) = readings[end].get(way) {
            found.insert(0, grantee);
            (end, way) = (start, earlier_way);
        }
        found
    };
    match readings[words.len()].len() {
        1 => Ok(read(0)),
        0 if !groups.named(list).is_empty() => Ok(groups
            .named(list)
            .iter()
            .copied()
            .map(Grantee::Group)
            .collect()),
        0 => {
            let rest = words[reached..].join(" ");
            let hint = match groups.declared().is_empty() {
                true => "; names need an export of the Group form as well".to_owned(),
                false => suggest::hint(&rest, groups.names()),
            };
            Err(format!("unknown group at \"{rest}\" in a Group List{hint}"))
        }
        _ => {
            let name = |grantee: Grantee| {
                format!(
                    "\"{}\"",
                    grantee
                        .group()
                        .map_or(grantee.to_string(), |id| groups.describe(id))
                )
            };
            let [one, other] = [0, 1].map(|way| text::join(read(way).into_iter().map(name), "and"));
            Err(format!(
                "the Group List \"{list}\" is ambiguous: it can be read as {one}, or as {other}; export it as IDs"
            ))
        }
    }
}
