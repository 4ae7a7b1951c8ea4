//! Filling what one export of users, groups or roles lacks from another.
//!
//! A value that a row lacks is taken from another row for the same user or group, so a later
//! export never erases it. What no row gives stays a gap, limited to those who are affected.

use std::hash::Hash;
use std::mem;

use crate::model::{GapScope, GapTopic, GroupId, Name, RoleId, State};
use crate::source::document::{Document, GapIndex, GroupEntry, ParsedSource, UserEntry};
use crate::support::{Map, Set};

/// Runs before the documents are taken apart.
pub(super) fn fill(sources: &mut [ParsedSource]) {
    fill_entries::<UserEntry>(sources);
    fill_entries::<GroupEntry>(sources);
    fill_mappings(sources, GapTopic::TestMappings, &State::Test);
    fill_mappings(sources, GapTopic::ProductionMappings, &State::Production);
}

/// A user or a group, as one row gives it.
trait RowEntry: Clone + 'static {
    type Key: Clone + Hash + Eq;

    /// The topics of the gaps that such an entry can have.
    const TOPICS: &'static [GapTopic];

    fn list(document: &mut Document) -> &mut Vec<Self>;
    fn key(&self) -> Self::Key;
    fn gaps(&mut self) -> &mut Vec<GapIndex>;
    fn is_in(&self, scope: &GapScope) -> bool;

    /// Limits `scope` to the entries with these `keys`. An empty scope means everything, not
    /// nothing, so the caller marks a gap that has no keys left as filled.
    fn limit(scope: &mut GapScope, keys: Vec<Self::Key>);

    /// Takes what `other` says on `topic`. Returns whether that fills the gap.
    fn take_over(&mut self, topic: GapTopic, other: &Self) -> bool;

    /// Takes from `earlier` what this row's table has no column for, and what is no gap.
    fn keep_details_of(&mut self, _earlier: &Self) {}
}

/// Where an entry is among those of all sources.
#[derive(Clone, Copy)]
struct EntryPlace {
    source: usize,
    position: usize,
}

fn fill_entries<E: RowEntry>(sources: &mut [ParsedSource]) {
    // The gaps that rows point to. Any other is about rows that are not loaded, and stays as it is.
    let mut affected: Map<(usize, GapIndex), Vec<E::Key>> = Map::default();
    let mut places: Map<E::Key, Vec<EntryPlace>> = Map::default();
    for (source, parsed) in sources.iter_mut().enumerate() {
        if parsed.is_typed() {
            point_to_listed_gaps::<E>(parsed);
        }
        for (position, entry) in E::list(&mut parsed.document).iter_mut().enumerate() {
            let place = EntryPlace { source, position };
            places.entry(entry.key()).or_default().push(place);
            for &gap in entry.gaps().iter() {
                affected.entry((source, gap)).or_default();
            }
        }
    }

    for (key, places) in places {
        for pair in places.windows(2) {
            let earlier = entry_at::<E>(sources, pair[0]).clone();
            entry_at::<E>(sources, pair[1]).keep_details_of(&earlier);
            fill_one::<E>(sources, pair[1], pair[0]);
        }
        // Earlier rows are filled too, so that they do not seem to differ from later ones.
        for pair in places.windows(2).rev() {
            fill_one::<E>(sources, pair[0], pair[1]);
        }

        let last = places[places.len() - 1];
        for &gap in entry_at::<E>(sources, last).gaps().iter() {
            let keys = affected.entry((last.source, gap)).or_default();
            keys.push(key.clone());
        }
    }

    for ((source, index), keys) in affected {
        let gap = sources[source].gaps.get_mut(index);
        gap.is_filled = keys.is_empty();
        E::limit(&mut gap.gap.scope, keys);
    }
}

/// A model file lists its gaps apart from the entries that they are about.
fn point_to_listed_gaps<E: RowEntry>(source: &mut ParsedSource) {
    for (position, listed) in source.gaps.list.iter().enumerate() {
        if !E::TOPICS.contains(&listed.gap.topic) {
            continue;
        }
        for entry in E::list(&mut source.document) {
            if entry.is_in(&listed.gap.scope) {
                entry.gaps().push(GapIndex(position));
            }
        }
    }
}

fn entry_at<E: RowEntry>(sources: &mut [ParsedSource], place: EntryPlace) -> &mut E {
    &mut E::list(&mut sources[place.source].document)[place.position]
}

/// Fills the gaps of the entry at `place` that the entry at `from` does not have too.
fn fill_one<E: RowEntry>(sources: &mut [ParsedSource], place: EntryPlace, from: EntryPlace) {
    let mut other = entry_at::<E>(sources, from).clone();
    let mut other_lacks = Vec::new();
    for &gap in other.gaps().iter() {
        other_lacks.push(sources[from.source].gaps.topic(gap));
    }

    for gap in mem::take(entry_at::<E>(sources, place).gaps()) {
        let topic = sources[place.source].gaps.topic(gap);
        let entry = entry_at::<E>(sources, place);
        if other_lacks.contains(&topic) || !entry.take_over(topic, &other) {
            entry.gaps().push(gap);
        }
    }
}

impl RowEntry for UserEntry {
    type Key = Name;

    const TOPICS: &'static [GapTopic] =
        &[GapTopic::Licenses, GapTopic::Status, GapTopic::GroupLists];

    fn list(document: &mut Document) -> &mut Vec<Self> {
        &mut document.users
    }

    fn key(&self) -> Name {
        self.login.clone()
    }

    fn gaps(&mut self) -> &mut Vec<GapIndex> {
        &mut self.gaps
    }

    fn is_in(&self, scope: &GapScope) -> bool {
        scope.has_user(&self.login)
    }

    fn limit(scope: &mut GapScope, logins: Vec<Name>) {
        scope.users = logins.into_iter().collect();
    }

    fn take_over(&mut self, topic: GapTopic, other: &Self) -> bool {
        match topic {
            GapTopic::Licenses => self.license = other.license,
            GapTopic::Status => self.disabled = other.disabled,
            // Another Group List does not say how this one went on.
            _ => return false,
        }
        true
    }

    fn keep_details_of(&mut self, earlier: &Self) {
        if self.lacks_name_column {
            self.name = earlier.name.clone();
        }
        if self.lacks_application_licenses_column && earlier.application_licenses.is_some() {
            self.application_licenses = earlier.application_licenses.clone();
            self.application_licenses_unknown = false;
        }
    }
}

impl RowEntry for GroupEntry {
    type Key = GroupId;

    const TOPICS: &'static [GapTopic] = &[
        GapTopic::GroupTypes,
        GapTopic::GroupParents,
        GapTopic::ComputedGroups,
    ];

    fn list(document: &mut Document) -> &mut Vec<Self> {
        &mut document.groups
    }

    fn key(&self) -> GroupId {
        self.id
    }

    fn gaps(&mut self) -> &mut Vec<GapIndex> {
        &mut self.gaps
    }

    fn is_in(&self, scope: &GapScope) -> bool {
        scope.has_group(self.id)
    }

    fn limit(scope: &mut GapScope, ids: Vec<GroupId>) {
        scope.groups = ids.into_iter().collect();
    }

    fn take_over(&mut self, topic: GapTopic, other: &Self) -> bool {
        match topic {
            GapTopic::GroupTypes => self.max = other.max,
            GapTopic::GroupParents => self.parent = other.parent.clone(),
            _ => return take_over_definition(self, other),
        }
        true
    }
}

/// Half of what makes a group computed may be given, and that half is never overruled.
fn take_over_definition(group: &mut GroupEntry, other: &GroupEntry) -> bool {
    let seems_computed = group.members_unknown || group.computed.is_some();
    if seems_computed && other.computed.is_none() {
        return false;
    }
    if group.computed.is_none() {
        group.computed = other.computed.clone();
        group.members_unknown = other.members_unknown;
    }
    true
}

/// Roles merge key by key, so nothing is erased. A gap stays for the applications that have a role
/// whose mapping in `state` no source gives.
fn fill_mappings(sources: &mut [ParsedSource], topic: GapTopic, state: &State) {
    let mut given: Set<(Name, RoleId)> = Set::default();
    for application in sources
        .iter()
        .flat_map(|source| &source.document.applications)
    {
        for role in &application.roles {
            if role.groups.0.iter().any(|(mapped, _)| mapped == state) {
                given.insert((application.name.clone(), role.id));
            }
        }
    }

    for source in sources {
        let gaps = source.gaps.list.iter_mut();
        for listed in gaps.filter(|listed| listed.gap.topic == topic) {
            let scope = &mut listed.gap.scope;
            let mut lacking = Vec::new();
            for application in &source.document.applications {
                let name = &application.name;
                let mut roles = application.roles.iter();
                if scope.has_application(name)
                    && roles.any(|role| !given.contains(&(name.clone(), role.id)))
                {
                    lacking.push(name.clone());
                }
            }
            listed.is_filled = lacking.is_empty() && !source.document.applications.is_empty();
            if !lacking.is_empty() {
                scope.applications = lacking.into_iter().collect();
            }
        }
    }
}
