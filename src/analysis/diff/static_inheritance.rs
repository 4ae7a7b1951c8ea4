//! Static inheritance that is turned on or off where the parents of a listed group are unknown.
//!
//! No compared answer shows that, since such a group is taken to have no parent.

use super::scope::DiffScope;
use super::web_services;
use crate::access::Perspective;
use crate::model::{GapTopic, Grantee, GroupId, Model, Name};
use crate::support::text;

/// A clause names this many objects, and counts the rest.
const MOST_NAMED: usize = 3;

/// What parent groups that are not known may get.
pub(super) struct InheritedGain {
    pub(super) words: String,
    /// Whether it is on some form, and not only on objects that no grid shows.
    pub(super) is_on_a_form: bool,
}

pub(super) fn gain(scope: DiffScope) -> Option<InheritedGain> {
    let mut objects = forms(scope, scope.new, scope.old);
    let is_on_a_form = !objects.is_empty();
    objects.extend(other_objects(scope, scope.new, scope.old));

    Some(InheritedGain {
        words: clause("gain", &objects)?,
        is_on_a_form,
    })
}

pub(super) fn loss(scope: DiffScope) -> Option<String> {
    let mut objects = forms(scope, scope.old, scope.new);
    objects.extend(other_objects(scope, scope.old, scope.new));
    clause("lose", &objects)
}

fn clause(verb: &str, objects: &[String]) -> Option<String> {
    if objects.is_empty() {
        return None;
    }
    Some(format!(
        "members of parent groups that are not known may {verb} what static inheritance gives on {}",
        text::some(objects, MOST_NAMED)
    ))
}

/// The forms that pass grants on to unknown parents `ahead`, and do not inherit `behind`.
fn forms(scope: DiffScope, ahead: &Model, behind: &Model) -> Vec<String> {
    let mut forms = Vec::new();
    for form in ahead.forms.iter() {
        if form.inherit
            && scope.form(&form.name).is_some()
            && behind
                .forms
                .get(&form.name)
                .is_some_and(|other| !other.inherit)
            && may_have_unknown_heirs(ahead, form.grantees())
        {
            forms.push(format!("the form {}", form.name));
        }
    }
    forms
}

/// The same for links, guides, applications and web services, as far as those are compared.
fn other_objects(scope: DiffScope, ahead: &Model, behind: &Model) -> Vec<String> {
    if scope.perspective != Perspective::Permissions {
        return Vec::new();
    }
    let mut objects = workflow(scope, ahead, behind);

    for change in behind.applications.changes_to(&ahead.applications) {
        if let (Some(other), Some(application)) = (change.before(), change.after())
            && application.inherit
            && !other.inherit
            && scope
                .only
                .is_none_or(|form| owner(ahead, form) == Some(&application.name))
            && may_have_unknown_heirs(ahead, application.permissions.grantees())
        {
            objects.push(format!("the application {}", application.name));
        }
    }
    for change in behind.web_services.changes_to(&ahead.web_services) {
        if let (Some(other), Some(service)) = (change.before(), change.after())
            && service.inherit
            && !other.inherit
            && web_services::are_compared(scope)
            && may_have_unknown_heirs(ahead, service.permissions.grantees())
        {
            objects.push(format!("the web service {}", service.name));
        }
    }
    objects
}

fn workflow(scope: DiffScope, ahead: &Model, behind: &Model) -> Vec<String> {
    let mut objects = Vec::new();
    for change in behind.workflow.links().changes_to(ahead.workflow.links()) {
        if let (Some(other), Some(link)) = (change.before(), change.after())
            && link.inherit
            && !other.inherit
            && link.enabled
            && scope.only.is_none_or(|form| link.forms.contains(form))
            && may_have_unknown_heirs(ahead, link.permissions.iter().copied())
        {
            objects.push(format!("the active link {}", link.name));
        }
    }
    for change in behind.workflow.guides.changes_to(&ahead.workflow.guides) {
        if let (Some(other), Some(guide)) = (change.before(), change.after())
            && guide.inherit
            && !other.inherit
            && scope
                .only
                .is_none_or(|form| has_guide(ahead, form, &guide.name))
            && may_have_unknown_heirs(ahead, guide.permissions.grantees())
        {
            objects.push(format!("the guide {}", guide.name));
        }
    }
    objects
}

fn owner<'a>(model: &'a Model, form: &Name) -> Option<&'a Name> {
    model.forms.get(form)?.application.as_ref()
}

fn has_guide(model: &Model, form: &Name, name: &Name) -> bool {
    let mut guides = model.workflow.guides_on(form);
    guides.any(|guide| guide.name == *name)
}

/// Whether one of `grantees` may have an ancestor that `model` does not know. Roles reach ancestors
/// with or without the switch.
fn may_have_unknown_heirs(model: &Model, grantees: impl Iterator<Item = Grantee>) -> bool {
    for group in grantees.filter_map(Grantee::group) {
        if group == GroupId::PUBLIC || group.is_row_level() {
            continue;
        }
        let topmost = model.groups.ancestors(group).last().unwrap_or(group);
        if has_unknown_parent(model, topmost) {
            return true;
        }
    }
    false
}

fn has_unknown_parent(model: &Model, group: GroupId) -> bool {
    let mut gaps = model.gaps.iter();
    !model.groups.exists(group)
        || gaps.any(|gap| gap.topic == GapTopic::GroupParents && gap.scope.has_group(group))
}
