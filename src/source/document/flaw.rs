//! What is not known of a link, filter, guide or application that an export holds.
//!
//! A flaw stays with its object until overlays are folded, since only then is it known whether the
//! flawed part counts, and on which forms.

/// One reason why an object may not be what it seems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flaw {
    /// A vendor has encrypted a part of it.
    Locked,
    /// A part of what it does is damaged, or is in words that are not known.
    UnreadAction,
    /// Its object properties are damaged, or it has a list of groups that is not understood.
    UnreadProperties,
    /// It is a guide from XML, where the elements for its links are not known.
    UnknownLinks,
    OverlayNotLoaded,
    OriginNotLoaded,
}

/// The flaws of one object, without repeats.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Flaws(Vec<Flaw>);

impl Flaws {
    pub(crate) fn add(&mut self, flaw: Flaw) {
        if !self.0.contains(&flaw) {
            self.0.push(flaw);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Flaw> {
        self.0.iter().copied()
    }

    /// Takes over the flaws of an origin whose actions count in place of this overlay's.
    pub(crate) fn inherit_from(&mut self, origin: &Self) {
        self.0.retain(|flaw| !flaw.is_in_actions());
        for flaw in origin.iter().filter(|flaw| flaw.is_in_actions()) {
            self.add(flaw);
        }
    }
}

impl Flaw {
    fn is_in_actions(self) -> bool {
        matches!(self, Self::Locked | Self::UnreadAction | Self::UnknownLinks)
    }
}
