//! What dynamic inheritance gives in one model and not in another.
//!
//! It decides whom a request names, and anybody can be named by some request. So no cell shows it.

use super::scope::DiffScope;
use crate::model::{Form, GapTopic, Model};
use crate::support::text;

/// A clause names this many forms, and counts the rest.
const MOST_NAMED: usize = 3;

/// Says where the members of parent groups may get further requests, if they may anywhere.
pub(super) fn gain(scope: DiffScope) -> Option<String> {
    let forms = forms_passing_on_more(scope, scope.new, scope.old)?;
    Some(format!(
        "members of parent groups may gain requests of {forms} through dynamic inheritance"
    ))
}

pub(super) fn loss(scope: DiffScope) -> Option<String> {
    let forms = forms_passing_on_more(scope, scope.old, scope.new)?;
    Some(format!(
        "members of parent groups may lose requests of {forms} that dynamic inheritance gave them"
    ))
}

/// Names the forms on which some target field receives a group `ahead` that it does not `behind`.
fn forms_passing_on_more(scope: DiffScope, ahead: &Model, behind: &Model) -> Option<String> {
    let mut forms: Vec<&Form> = ahead.forms.iter().collect();
    forms.retain(|form| !form.dynamic_inheritance.is_empty() && scope.form(&form.name).is_some());
    if forms.is_empty() || !may_have_parent_groups(ahead) {
        return None;
    }

    let has_further_ancestors = has_further_ancestors(ahead, behind);
    let mut names = Vec::new();
    for form in forms {
        // The cells of a form that only one side has show all that it gives.
        let Some(other) = behind.forms.get(&form.name) else {
            continue;
        };
        let mut pairs = form.dynamic_inheritance.iter();
        if has_further_ancestors || pairs.any(|pair| !other.dynamic_inheritance.contains(pair)) {
            names.push(&form.name);
        }
    }
    if names.is_empty() {
        return None;
    }
    Some(text::some(&names, MOST_NAMED))
}

/// Without the groups, or without their parents, any of them may have one.
fn may_have_parent_groups(model: &Model) -> bool {
    model.groups.declared().is_empty()
        || model.groups.iter().any(|group| group.parent.is_some())
        || model
            .gaps
            .iter()
            .any(|gap| gap.topic == GapTopic::GroupParents)
}

/// Whether some group has an ancestor `ahead` that it does not have `behind`.
fn has_further_ancestors(ahead: &Model, behind: &Model) -> bool {
    for group in ahead.groups.iter() {
        let known: Vec<_> = behind.groups.ancestors(group.id).collect();
        let mut ancestors = ahead.groups.ancestors(group.id);
        if ancestors.any(|ancestor| !known.contains(&ancestor)) {
            return true;
        }
    }
    false
}
