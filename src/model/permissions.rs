//! Levels of access, and the permission lists that hand them out.

use super::ids::Grantee;
use crate::support::word::words;

words! {
    /// How much access someone has to a field. A group's maximum is one of these too.
    Level, "level" {
        None = "none" "None",
        View = "view" "View",
        Change = "change" "Change",
    }
}

impl Level {
    /// The grant that gives this level. No access is given by having no grant.
    pub(crate) fn grant(self) -> Option<Grant> {
        match self {
            Self::None => None,
            Self::View => Some(Grant::View),
            Self::Change => Some(Grant::Change),
        }
    }
}

words! {
    /// What an entry on a field can say. There is no entry that denies.
    Grant, "field permission" {
        View = "view" "View",
        Change = "change" "Change",
    }
}

impl Grant {
    pub(crate) fn level(self) -> Level {
        match self {
            Self::View => Level::View,
            Self::Change => Level::Change,
        }
    }
}

words! {
    /// What an entry on a form, application, guide or web service can say. Both give access: Hidden
    /// only keeps the object out of lists.
    Visibility, "form permission" {
        Hidden = "hidden" "Hidden",
        Visible = "visible" "Visible",
    }
}

/// A permission list in the order of its source, with at most one entry for each group or role.
///
/// `L` is what an entry says: a [`Grant`] or a [`Visibility`].
#[derive(Clone, Debug)]
pub(crate) struct Permissions<L> {
    entries: Vec<(Grantee, L)>,
}

impl<L: Copy + Ord> Permissions<L> {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self {
            entries: Vec::with_capacity(capacity),
        }
    }

    fn position(&self, grantee: Grantee) -> Option<usize> {
        self.grantees().position(|listed| listed == grantee)
    }

    pub(crate) fn get(&self, grantee: Grantee) -> Option<L> {
        let (_, level) = self.iter().find(|&(listed, _)| listed == grantee)?;
        Some(level)
    }

    /// Adds or replaces the entry for `grantee`. Without a level, removes it.
    pub(crate) fn set(&mut self, grantee: Grantee, level: Option<L>) {
        let Some(level) = level else {
            self.entries.retain(|&(listed, _)| listed != grantee);
            return;
        };
        match self.position(grantee) {
            Some(position) => self.entries[position] = (grantee, level),
            None => self.entries.push((grantee, level)),
        }
    }

    /// Adds an entry. If `grantee` has one already, the higher level wins.
    pub(crate) fn raise(&mut self, grantee: Grantee, level: L) {
        match self.position(grantee) {
            Some(position) => {
                let (_, listed_level) = &mut self.entries[position];
                *listed_level = level.max(*listed_level);
            }
            None => self.entries.push((grantee, level)),
        }
    }

    /// Adds `grantee` without a search. The caller must know that it is not listed yet.
    pub(crate) fn push_new(&mut self, grantee: Grantee, level: L) {
        self.entries.push((grantee, level));
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (Grantee, L)> + Clone + '_ {
        self.entries.iter().copied()
    }

    pub(crate) fn grantees(&self) -> impl Iterator<Item = Grantee> + Clone + '_ {
        self.iter().map(|(grantee, _)| grantee)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// What has to be [set](Self::set) to turn this list into `newer`. New entries come last.
    pub(crate) fn changes_to(&self, newer: &Self) -> Vec<PermissionChange<L>> {
        let mut changes = Vec::new();
        for (grantee, old_level) in self.iter() {
            let level = newer.get(grantee);
            if level != Some(old_level) {
                changes.push(PermissionChange { grantee, level });
            }
        }
        for (grantee, level) in newer.iter() {
            if self.get(grantee).is_none() {
                let level = Some(level);
                changes.push(PermissionChange { grantee, level });
            }
        }
        changes
    }
}

impl<L> Default for Permissions<L> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
        }
    }
}

/// The order of the entries has no meaning, so it is ignored.
impl<L: Copy + Ord> PartialEq for Permissions<L> {
    fn eq(&self, other: &Self) -> bool {
        if self.entries == other.entries {
            return true;
        }
        self.entries.len() == other.entries.len()
            && self
                .iter()
                .all(|(grantee, level)| other.get(grantee) == Some(level))
    }
}

/// An entry that is not the same in two permission lists.
pub(crate) struct PermissionChange<L> {
    pub(crate) grantee: Grantee,
    /// What the newer list says. This is `None` if the entry was removed.
    pub(crate) level: Option<L>,
}
