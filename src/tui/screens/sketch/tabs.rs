//! Which tab of each holder the user has chosen.

use super::looks::FormLooks;
use super::outline::SketchOutline;
use crate::model::FieldId;
use crate::support::Map;

/// What becomes of a closed tab that the cursor itself is on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TabAtCursor {
    Opens,
    StaysClosed,
}

/// The chosen panels, by their holders. IDs outlast a reload, which positions in an outline do not.
#[derive(Default)]
pub(super) struct ChosenTabs(Map<FieldId, FieldId>);

impl ChosenTabs {
    pub(super) fn in_holder(&self, holder: FieldId) -> Option<FieldId> {
        self.0.get(&holder).copied()
    }

    /// Chooses each tab on the way out from `cursor`.
    pub(super) fn open_around(&mut self, outline: &SketchOutline, cursor: usize, own: TabAtCursor) {
        for index in outline.path(cursor) {
            let stays_closed = index == cursor && own == TabAtCursor::StaysClosed;
            if !stays_closed && let Some(holder) = outline.holder_of_tab(index) {
                let fields = &outline.fields;
                self.0.insert(fields[holder].id, fields[index].id);
            }
        }
    }

    /// Leaves the holder of `tab` to open as it does for the subject.
    pub(super) fn close(&mut self, outline: &SketchOutline, tab: usize) {
        if let Some(holder) = outline.holder_of_tab(tab) {
            self.0.remove(&outline.fields[holder].id);
        }
    }
}

/// The tab that the subject lacks and that `cursor` lies in, if they get another in its place.
pub(super) fn lacking_around(looks: &FormLooks, cursor: usize) -> Option<usize> {
    let outline = looks.outline;
    outline.path(cursor).find(|&tab| {
        let Some(holder) = outline.holder_of_tab(tab) else {
            return false;
        };
        let mut panels = outline.fields[holder].children.iter();
        !looks.is_present(tab) && panels.any(|&panel| looks.is_present(panel))
    })
}
