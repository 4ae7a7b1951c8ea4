//! The list in which the model keeps each kind of object.

use std::fmt::Debug;
use std::hash::Hash;
use std::mem;
use std::sync::Arc;

use crate::support::Map;

/// Something that a [`Catalog`] can hold, because its name or ID identifies it.
pub(crate) trait Keyed: Clone + PartialEq {
    type Key: Clone + Debug + Eq + Hash;

    fn key(&self) -> &Self::Key;
}

/// A list in the order of its source, in which an item can be looked up by its key.
///
/// Clones share their items, and an item is copied only when it is changed. That makes an edited
/// model cheap, and lets a comparison skip whatever two models share.
#[derive(Clone, Debug)]
pub(crate) struct Catalog<T: Keyed> {
    items: Arc<Vec<Arc<T>>>,
    positions: Arc<Map<T::Key, usize>>,
}

impl<T: Keyed> Catalog<T> {
    /// Adds `item` at the end. If an item has its key already, replaces and returns that one.
    pub(crate) fn insert(&mut self, item: T) -> Option<Arc<T>> {
        let items = Arc::make_mut(&mut self.items);
        let positions = Arc::make_mut(&mut self.positions);

        let position = *positions.entry(item.key().clone()).or_insert(items.len());
        if let Some(earlier) = items.get_mut(position) {
            return Some(mem::replace(earlier, Arc::new(item)));
        }
        items.push(Arc::new(item));
        None
    }

    pub(crate) fn get(&self, key: &T::Key) -> Option<&T> {
        self.get_shared(key).map(Arc::as_ref)
    }

    /// Like [`Self::get`], for a caller that wants to keep the item without copying it.
    pub(crate) fn get_shared(&self, key: &T::Key) -> Option<&Arc<T>> {
        let position = *self.positions.get(key)?;
        Some(&self.items[position])
    }

    /// The caller must leave the item's key as it is.
    pub(crate) fn get_mut(&mut self, key: &T::Key) -> Option<&mut T> {
        let position = *self.positions.get(key)?;
        let items = Arc::make_mut(&mut self.items);
        Some(Arc::make_mut(&mut items[position]))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &T> + Clone {
        self.items.iter().map(Arc::as_ref)
    }

    /// The items as a slice, for indexing, for parallel work, or to keep without copying them.
    pub(crate) fn shared(&self) -> &[Arc<T>] {
        &self.items
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The items that are not the same in `newer`. Those that were removed come last.
    pub(crate) fn changes_to<'a>(&'a self, newer: &'a Self) -> Vec<ItemChange<'a, T>> {
        let mut changes = Vec::new();
        if Arc::ptr_eq(&self.items, &newer.items) {
            return changes;
        }

        for (position, new) in newer.items.iter().enumerate() {
            // Most items are shared and have not moved, which is seen without a look-up.
            let same_position = self.items.get(position);
            if same_position.is_some_and(|old| Arc::ptr_eq(old, new)) {
                continue;
            }
            let new = new.as_ref();
            match self.get(new.key()) {
                None => changes.push(ItemChange::Added(new)),
                Some(old) if old != new => changes.push(ItemChange::Changed { old, new }),
                Some(_) => {}
            }
        }

        let has_same_keys = Arc::ptr_eq(&self.positions, &newer.positions);
        if !has_same_keys {
            let removed = self.iter().filter(|old| newer.get(old.key()).is_none());
            changes.extend(removed.map(ItemChange::Removed));
        }
        changes
    }

    /// Replaces each item by `earlier`'s copy of it, where the two are equal.
    pub(super) fn share_with(&mut self, earlier: &Self) {
        for item in Arc::make_mut(&mut self.items) {
            if let Some(old) = earlier.get_shared(item.key())
                && old == item
            {
                *item = Arc::clone(old);
            }
        }

        if self.positions == earlier.positions {
            self.positions = Arc::clone(&earlier.positions);
        }
    }
}

impl<T: Keyed> Default for Catalog<T> {
    fn default() -> Self {
        Self {
            items: Arc::default(),
            positions: Arc::default(),
        }
    }
}

/// Two catalogs are equal if they have equal items in the same order.
impl<T: Keyed> PartialEq for Catalog<T> {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.items.iter().zip(other.items.iter());
        self.len() == other.len() && pairs.all(|(a, b)| Arc::ptr_eq(a, b) || a == b)
    }
}

/// An item that is not the same in two catalogs.
pub(crate) enum ItemChange<'a, T> {
    Added(&'a T),
    Removed(&'a T),
    Changed { old: &'a T, new: &'a T },
}

impl<'a, T> ItemChange<'a, T> {
    /// The item as the older catalog has it.
    pub(crate) fn before(&self) -> Option<&'a T> {
        match *self {
            Self::Added(_) => None,
            Self::Removed(old) | Self::Changed { old, .. } => Some(old),
        }
    }

    /// The item as the newer catalog has it.
    pub(crate) fn after(&self) -> Option<&'a T> {
        match *self {
            Self::Added(new) | Self::Changed { new, .. } => Some(new),
            Self::Removed(_) => None,
        }
    }

    /// The item as the newer catalog has it, unless it was removed.
    pub(crate) fn latest(&self) -> &'a T {
        match *self {
            Self::Added(item) | Self::Removed(item) | Self::Changed { new: item, .. } => item,
        }
    }
}
