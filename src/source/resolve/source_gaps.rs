//! The gaps that readers have recorded, on their way into the model.

use std::mem;
use std::sync::Arc;

use crate::model::{Gap, GapScope, GapTopic, Model};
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
    for SourceGap {
        gap,
        line,
        is_filled,
    } in mem::take(&mut source.gaps).list
    {
        if is_filled || (gap.topic == GapTopic::States && has_states(model, &gap.scope)) {
            continue;
        }
        source.note_missing(line, gap.text.clone());

        add_gap(model, gap);
    }
}

fn add_gap(model: &mut Model, gap: Gap) {
    let gaps = Arc::make_mut(&mut model.gaps);
    let same = |known: &Gap| known.topic == gap.topic && known.text == gap.text;
    let scope = match gaps.iter().position(same) {
        Some(position) => {
            gaps[position].scope.widen(gap.scope);
            &mut gaps[position].scope
        }
        None => &mut gaps.push_mut(gap).scope,
    };

    // A model file need not list every user or every group.
    let mut users = model.users.iter();
    if !model.users.is_empty() && users.all(|user| scope.users.contains(&user.login)) {
        scope.users.clear();
    }
    let groups = model.groups.declared();
    if !groups.is_empty() && groups.iter().all(|group| scope.groups.contains(&group.id)) {
        scope.groups.clear();
    }
}

/// Whether a source or a flag has given the state of each application that `scope` names.
fn has_states(model: &Model, scope: &GapScope) -> bool {
    let mut applications = scope
        .applications
        .iter()
        .map(|name| model.applications.get(name));
    !scope.applications.is_empty()
        && applications.all(|found| found.is_some_and(|owner| owner.given_state.is_some()))
}
