//! Sets of subjects.

use std::sync::Arc;

use fixedbitset::{Block, FixedBitSet};

/// Some of a population's subjects, by position. Most sets are empty, full or shared between many
/// fields, and those cases cost no work.
#[derive(Clone, Debug, Default)]
pub(crate) enum SubjectSet {
    #[default]
    Nobody,
    Everybody,
    /// Never empty and never full.
    Some(Arc<FixedBitSet>),
}

impl PartialEq for SubjectSet {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Some(a), Self::Some(b)) => Arc::ptr_eq(a, b) || a.as_slice() == b.as_slice(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// Whether `merge` leaves a bit anywhere. Stopping early only between runs of blocks lets each run be
/// vectorised, which is several times as fast as the bitset's own tests.
fn leaves_any(a: &FixedBitSet, b: &FixedBitSet, merge: impl Fn(Block, Block) -> Block) -> bool {
    const RUN: usize = 64;
    let mut runs = a.as_slice().chunks(RUN).zip(b.as_slice().chunks(RUN));
    runs.any(|(a, b)| a.iter().zip(b).fold(0, |any, (&a, &b)| any | merge(a, b)) != 0)
}

impl SubjectSet {
    pub(crate) fn of(size: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = FixedBitSet::with_capacity(size);
        members.into_iter().for_each(|member| bits.insert(member));
        Self::from_bits(Arc::new(bits))
    }

    fn from_bits(bits: Arc<FixedBitSet>) -> Self {
        if bits.is_clear() {
            Self::Nobody
        } else if bits.is_full() {
            Self::Everybody
        } else {
            Self::Some(bits)
        }
    }

    fn changed(mut bits: Arc<FixedBitSet>, change: impl FnOnce(&mut FixedBitSet)) -> Self {
        change(Arc::make_mut(&mut bits));
        Self::from_bits(bits)
    }

    pub(crate) fn or(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Nobody, _) | (_, Self::Everybody) => other.clone(),
            (Self::Some(a), Self::Some(b)) if !Arc::ptr_eq(&a, b) => {
                Self::changed(a, |a| a.union_with(b))
            }
            (unchanged, _) => unchanged,
        }
    }

    pub(crate) fn and(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Everybody, _) | (_, Self::Nobody) => other.clone(),
            (Self::Some(a), Self::Some(b)) if !Arc::ptr_eq(&a, b) => {
                Self::changed(a, |a| a.intersect_with(b))
            }
            (unchanged, _) => unchanged,
        }
    }

    pub(crate) fn without(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Nobody, _) | (_, Self::Everybody) => Self::Nobody,
            (unchanged, Self::Nobody) => unchanged,
            (Self::Everybody, Self::Some(b)) => Self::changed(b.clone(), |b| b.toggle_range(..)),
            (Self::Some(a), Self::Some(b))
                if Arc::ptr_eq(&a, b) || !leaves_any(&a, b, |a, b| a & !b) =>
            {
                Self::Nobody
            }
            (Self::Some(a), Self::Some(b)) => Self::changed(a, |a| a.difference_with(b)),
        }
    }

    pub(crate) fn union<'a>(crowds: impl IntoIterator<Item = &'a Self>) -> Self {
        crowds.into_iter().fold(Self::Nobody, Self::or)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        *self = std::mem::take(self).or(other);
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Nobody)
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Some(a), Self::Some(b)) => leaves_any(a, b, |a, b| a & b),
            _ => !self.is_empty() && !other.is_empty(),
        }
    }

    /// Equal without comparing members. `false` proves nothing.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Some(a), Self::Some(b)) => Arc::ptr_eq(a, b),
            _ => self == other,
        }
    }

    pub(crate) fn contains(&self, subject: usize) -> bool {
        match self {
            Self::Some(bits) => bits.contains(subject),
            uniform => !uniform.is_empty(),
        }
    }

    /// `size` is the population's.
    pub(crate) fn count(&self, size: usize) -> usize {
        match self {
            Self::Nobody => 0,
            Self::Everybody => size,
            Self::Some(bits) => bits
                .as_slice()
                .iter()
                .map(|block| block.count_ones() as usize)
                .sum(),
        }
    }

    /// `size` is the population's.
    pub(crate) fn members(&self, size: usize) -> impl Iterator<Item = usize> + '_ {
        let (all, some) = match self {
            Self::Nobody => (0, None),
            Self::Everybody => (size, None),
            Self::Some(bits) => (0, Some(bits.ones())),
        };
        (0..all).chain(some.into_iter().flatten())
    }
}
