//! The gaps that readers have recorded, on their way into the model.

use std::mem;
use std::sync::Arc;

use crate::model::{Gap, GapScope, Model};
use crate::source::document::{GapEntry, ParsedSource, SourceGap};

/// Takes the gaps that a model file lists as if a reader had just found them.
pub(super) fn take_listed(source: &mut ParsedSource) {
    for entry in mem::take(&mut source.document.gaps) {
        let GapEntry {
            topic,
            text,
            forms,
            users,
            groups,
            applications,
            workflow,
        } = entry;
        let scope = GapScope {
            forms,
            users,
            groups,
            applications,
            workflow,
        };
        source.lack(None, Gap { topic, text, scope });
    }
}

/// Moves the gaps of `source` into the model, with a `missing:` line for each.
pub(crate) fn keep_gaps(source: &mut ParsedSource, model: &mut Model) {
    for SourceGap { gap, line } in mem::take(&mut source.gaps).list {
        source.note_missing(line, gap.text.clone());

        let gaps = Arc::make_mut(&mut model.gaps);
        let mut known = gaps.iter_mut();
        match known.find(|known| known.topic == gap.topic && known.text == gap.text) {
            Some(known) => known.scope.widen(gap.scope),
            None => gaps.push(gap),
        }
    }
}
