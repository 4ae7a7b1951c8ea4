//! A list in source order, with look-up by key and copy-on-write items.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use crate::support::Map;

pub(crate) trait Keyed: Clone + PartialEq {
    type Key: Clone + Debug + Eq + Hash;

    fn key(&self) -> &Self::Key;
}

#[derive(Clone, Debug)]
pub(crate) struct Catalog<T: Keyed> {
    items: Arc<Vec<Arc<T>>>,
    positions: Arc<Map<T::Key, usize>>,
}

impl<T: Keyed> Catalog<T> {
    /// Adds `item`, or puts it in the place of the one with its key and returns that one.
    pub(crate) fn insert(&mut self, item: T) -> Option<Arc<T>> {
        let items = Arc::make_mut(&mut self.items);
        let position = *Arc::make_mut(&mut self.positions)
            .entry(item.key().clone())
            .or_insert(items.len());
        match items.get_mut(position) {
            Some(earlier) => Some(std::mem::replace(earlier, Arc::new(item))),
            None => {
                items.push(Arc::new(item));
                None
            }
        }
    }

    pub(crate) fn get(&self, key: &T::Key) -> Option<&T> {
        self.get_shared(key).map(Arc::as_ref)
    }

    pub(crate) fn get_shared(&self, key: &T::Key) -> Option<&Arc<T>> {
        self.positions
            .get(key)
            .map(|&position| &self.items[position])
    }

    /// The caller must leave the key as it is.
    pub(crate) fn get_mut(&mut self, key: &T::Key) -> Option<&mut T> {
        let position = *self.positions.get(key)?;
        Some(Arc::make_mut(&mut Arc::make_mut(&mut self.items)[position]))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &T> + Clone {
        self.items.iter().map(Arc::as_ref)
    }

    pub(crate) fn shared(&self) -> &[Arc<T>] {
        &self.items
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Each item that is not the same in `newer`, as it is on either side.
    pub(crate) fn differences<'a>(
        &'a self,
        newer: &'a Self,
    ) -> Vec<(Option<&'a T>, Option<&'a T>)> {
        if Arc::ptr_eq(&self.items, &newer.items) {
            return Vec::new();
        }
        let changed = newer
            .items
            .iter()
            .enumerate()
            .filter_map(|(position, new)| {
                if self
                    .items
                    .get(position)
                    .is_some_and(|old| Arc::ptr_eq(old, new))
                {
                    return None;
                }
                let old = self.get(new.key());
                (old != Some(new)).then_some((old, Some(new.as_ref())))
            });
        let mut differences: Vec<_> = changed.collect();
        if !Arc::ptr_eq(&self.positions, &newer.positions) {
            let removed = self.iter().filter(|old| newer.get(old.key()).is_none());
            differences.extend(removed.map(|old| (Some(old), None)));
        }
        differences
    }

    pub(super) fn share_with(&mut self, earlier: &Self) {
        for item in Arc::make_mut(&mut self.items) {
            if let Some(same) = earlier.get_shared(item.key()).filter(|old| *old == item) {
                *item = same.clone();
            }
        }
        if self.positions == earlier.positions {
            self.positions = earlier.positions.clone();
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

impl<T: Keyed> PartialEq for Catalog<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self
                .items
                .iter()
                .zip(other.items.iter())
                .all(|(a, b)| Arc::ptr_eq(a, b) || a == b)
    }
}

/// Implements [`Keyed`] for a struct by one of its members.
macro_rules! keyed_by {
    ($item:ty, $member:ident: $key:ty) => {
        impl $crate::model::Keyed for $item {
            type Key = $key;

            fn key(&self) -> &$key {
                &self.$member
            }
        }
    };
}
pub(super) use keyed_by;
