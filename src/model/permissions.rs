//! Levels, and the lists that hand them out.

use super::Grantee;
use crate::support::word::words;

words! {
    /// Access to a field. Also a group's maximum.
    Level, "level" {
        None = "none" "None",
        View = "view" "View",
        Change = "change" "Change",
    }
}

words! {
    /// What an entry on a field can say: there is no entry that denies.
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

impl Level {
    pub(crate) fn grant(self) -> Option<Grant> {
        match self {
            Self::None => None,
            Self::View => Some(Grant::View),
            Self::Change => Some(Grant::Change),
        }
    }
}

words! {
    /// What an entry on a form, application or guide can say. Both give access.
    Visibility, "form permission" {
        Hidden = "hidden" "Hidden",
        Visible = "visible" "Visible",
    }
}

/// A permission list in source order, with at most one entry per group or role.
#[derive(Clone, Debug)]
pub(crate) struct Permissions<L>(Vec<(Grantee, L)>);

impl<L: Copy + Ord> Permissions<L> {
    pub(crate) fn with_capacity(entries: usize) -> Self {
        Self(Vec::with_capacity(entries))
    }

    pub(crate) fn get(&self, grantee: Grantee) -> Option<L> {
        self.iter()
            .find(|&(named, _)| named == grantee)
            .map(|(_, level)| level)
    }

    pub(crate) fn set(&mut self, grantee: Grantee, level: Option<L>) {
        match (
            self.0.iter().position(|&(named, _)| named == grantee),
            level,
        ) {
            (Some(at), Some(level)) => self.0[at].1 = level,
            (Some(_), None) => self.0.retain(|&(named, _)| named != grantee),
            (None, Some(level)) => self.0.push((grantee, level)),
            (None, None) => {}
        }
    }

    /// Adds an entry; where there is one already, the higher level wins.
    pub(crate) fn raise(&mut self, grantee: Grantee, level: L) {
        self.set(grantee, self.get(grantee).max(Some(level)));
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (Grantee, L)> + Clone + '_ {
        self.0.iter().copied()
    }

    pub(crate) fn grantees(&self) -> impl Iterator<Item = Grantee> + Clone + '_ {
        self.iter().map(|(grantee, _)| grantee)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each grantee whose entry is not the same in `newer`, with the entry on either side.
    pub(crate) fn differences(&self, newer: &Self) -> Vec<(Grantee, Option<L>, Option<L>)> {
        let added = newer
            .grantees()
            .filter(|&grantee| self.get(grantee).is_none());
        let both = self
            .grantees()
            .chain(added)
            .map(|grantee| (grantee, self.get(grantee), newer.get(grantee)));
        both.filter(|(_, old, new)| old != new).collect()
    }
}

impl<L> Default for Permissions<L> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// The order of entries has no meaning.
impl<L: Copy + Ord> PartialEq for Permissions<L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
            || self.0.len() == other.0.len()
                && self
                    .iter()
                    .all(|(grantee, level)| other.get(grantee) == Some(level))
    }
}
