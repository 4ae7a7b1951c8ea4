//! Sets of subjects.

use std::sync::Arc;

use fixedbitset::{Block, FixedBitSet};

/// Some of a population's subjects, by their positions in it.
///
/// Most sets are empty, full, or shared between many fields, and those cases cost no work.
#[derive(Clone, Debug, Default)]
pub(crate) enum SubjectSet {
    #[default]
    Nobody,
    Everybody,
    /// The bits are never all clear and never all set.
    Some(Arc<FixedBitSet>),
}

impl SubjectSet {
    pub(crate) fn of(population_size: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = FixedBitSet::with_capacity(population_size);
        for member in members {
            bits.insert(member);
        }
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

    pub(crate) fn or(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Nobody, _) | (_, Self::Everybody) => other.clone(),
            (Self::Some(mut own), Self::Some(theirs)) if !Arc::ptr_eq(&own, theirs) => {
                Arc::make_mut(&mut own).union_with(theirs);
                Self::from_bits(own)
            }
            (unchanged, _) => unchanged,
        }
    }

    pub(crate) fn and(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Everybody, _) | (_, Self::Nobody) => other.clone(),
            (Self::Some(mut own), Self::Some(theirs)) if !Arc::ptr_eq(&own, theirs) => {
                Arc::make_mut(&mut own).intersect_with(theirs);
                Self::from_bits(own)
            }
            (unchanged, _) => unchanged,
        }
    }

    pub(crate) fn without(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Nobody, _) | (_, Self::Everybody) => Self::Nobody,
            (unchanged, Self::Nobody) => unchanged,
            (Self::Everybody, Self::Some(theirs)) => {
                let mut rest = FixedBitSet::clone(theirs);
                rest.toggle_range(..);
                Self::Some(Arc::new(rest))
            }
            (Self::Some(mut own), Self::Some(theirs)) => {
                // Testing first saves a copy in the usual case, where nobody is left.
                if Arc::ptr_eq(&own, theirs) || !any_bit(&own, theirs, |a, b| a & !b) {
                    return Self::Nobody;
                }
                Arc::make_mut(&mut own).difference_with(theirs);
                Self::from_bits(own)
            }
        }
    }

    pub(crate) fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::Nobody;
        for set in sets {
            union = union.or(set);
        }
        union
    }

    pub(crate) fn add(&mut self, other: &Self) {
        *self = std::mem::take(self).or(other);
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Nobody)
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Some(own), Self::Some(theirs)) => any_bit(own, theirs, |a, b| a & b),
            _ => !self.is_empty() && !other.is_empty(),
        }
    }

    /// A quick test for equality that does not compare members. The sets can be equal even if it
    /// returns `false`.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Some(own), Self::Some(theirs)) => Arc::ptr_eq(own, theirs),
            _ => self == other,
        }
    }

    pub(crate) fn contains(&self, subject: usize) -> bool {
        match self {
            Self::Nobody => false,
            Self::Everybody => true,
            Self::Some(bits) => bits.contains(subject),
        }
    }

    pub(crate) fn count(&self, population_size: usize) -> usize {
        match self {
            Self::Nobody => 0,
            Self::Everybody => population_size,
            Self::Some(bits) => {
                let blocks = bits.as_slice().iter();
                blocks.map(|block| block.count_ones() as usize).sum()
            }
        }
    }

    /// The members' positions, in ascending order.
    pub(crate) fn members(&self, population_size: usize) -> impl Iterator<Item = usize> + '_ {
        match self {
            Self::Nobody => Members::Range(0..0),
            Self::Everybody => Members::Range(0..population_size),
            Self::Some(bits) => Members::Bits(bits.ones()),
        }
    }
}

impl PartialEq for SubjectSet {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nobody, Self::Nobody) | (Self::Everybody, Self::Everybody) => true,
            (Self::Some(own), Self::Some(theirs)) => {
                Arc::ptr_eq(own, theirs) || own.as_slice() == theirs.as_slice()
            }
            _ => false,
        }
    }
}

enum Members<'a> {
    Range(std::ops::Range<usize>),
    Bits(fixedbitset::Ones<'a>),
}

impl Iterator for Members<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        match self {
            Self::Range(positions) => positions.next(),
            Self::Bits(positions) => positions.next(),
        }
    }
}

/// Whether merging the two sets block by block leaves a bit anywhere.
///
/// It stops early only between runs of blocks. That lets the compiler vectorise each run, which is
/// several times as fast as the bitset's own tests.
fn any_bit(left: &FixedBitSet, right: &FixedBitSet, merge: impl Fn(Block, Block) -> Block) -> bool {
    const BLOCKS_PER_RUN: usize = 64;
    let left_runs = left.as_slice().chunks(BLOCKS_PER_RUN);
    let right_runs = right.as_slice().chunks(BLOCKS_PER_RUN);
    for (left_run, right_run) in left_runs.zip(right_runs) {
        let mut merged = 0;
        for (&left_block, &right_block) in left_run.iter().zip(right_run) {
            merged |= merge(left_block, right_block);
        }
        if merged != 0 {
            return true;
        }
    }
    false
}
