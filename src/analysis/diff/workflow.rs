//! Pairing the active links, guides and filters of two models, form by form.

use crate::model::{ActiveLink, Catalog, Filter, Form, Guide, ItemChange, Keyed, Model, Name};
use crate::support::{Map, OrderedSet, Set};

/// A link, guide or filter as each side has it on one form, if it does.
pub(super) struct WorkflowPair<'a, T> {
    pub(super) name: &'a Name,
    pub(super) old: Option<&'a T>,
    pub(super) new: Option<&'a T>,
}

impl WorkflowPair<'_, Guide> {
    /// Whether the guide calls other links on each side, or calls them in another order.
    pub(super) fn has_other_links(&self) -> bool {
        self.old.map(|guide| &guide.links) != self.new.map(|guide| &guide.links)
    }
}

/// The workflow of two models.
pub(super) struct PairedWorkflow<'a> {
    old: &'a Model,
    new: &'a Model,
    /// The old name of each link, guide and filter that was only renamed, by its new name.
    renamed_links: Map<&'a Name, &'a Name>,
    renamed_guides: Map<&'a Name, &'a Name>,
    renamed_filters: Map<&'a Name, &'a Name>,
    old_guides: Map<&'a Name, Vec<&'a Guide>>,
    new_guides: Map<&'a Name, Vec<&'a Guide>>,
}

impl<'a> PairedWorkflow<'a> {
    pub(super) fn new(old: &'a Model, new: &'a Model) -> Self {
        let renamed_links = renames(old.workflow.links(), new.workflow.links(), is_same_link);
        let renamed_guides = renames(&old.workflow.guides, &new.workflow.guides, |old, new| {
            is_same_guide(old, new, &renamed_links)
        });
        Self {
            old,
            new,
            renamed_links,
            renamed_guides,
            renamed_filters: renames(
                old.workflow.filters(),
                new.workflow.filters(),
                is_same_filter,
            ),
            old_guides: guides_by_form(old),
            new_guides: guides_by_form(new),
        }
    }

    pub(super) fn links_on(&self, form: &Name) -> Vec<WorkflowPair<'a, ActiveLink>> {
        let old: Vec<_> = self.old.workflow.links_on(form).collect();
        let new: Vec<_> = self.new.workflow.links_on(form).collect();
        pair(&old, &new, &self.renamed_links)
    }

    /// The filters that can refuse a save of `form`, which include those on the members of a join.
    pub(super) fn filters_on(&self, form: &Form) -> Vec<WorkflowPair<'a, Filter>> {
        let mut pairs = Vec::new();
        for name in saved_forms(form) {
            let old: Vec<_> = self.old.workflow.filters_on(name).collect();
            let new: Vec<_> = self.new.workflow.filters_on(name).collect();
            pairs.extend(pair(&old, &new, &self.renamed_filters));
        }
        pairs
    }

    pub(super) fn guides_on(&self, form: &Name) -> Vec<WorkflowPair<'a, Guide>> {
        let old = self
            .old_guides
            .get(form)
            .map(Vec::as_slice)
            .unwrap_or_default();
        let new = self
            .new_guides
            .get(form)
            .map(Vec::as_slice)
            .unwrap_or_default();
        pair(old, new, &self.renamed_guides)
    }
}

/// The forms with a link or guide that changed, or that belongs to one of `applications`.
pub(super) fn forms_with_changed_workflow<'a>(
    old: &'a Model,
    new: &'a Model,
    applications: &Set<&Name>,
) -> Set<&'a Name> {
    let is_changed = |application: &Option<Name>| {
        application
            .as_ref()
            .is_some_and(|name| applications.contains(name))
    };
    let mut forms = Set::default();
    for change in old.workflow.links().changes_to(new.workflow.links()) {
        for link in [change.before(), change.after()].into_iter().flatten() {
            forms.extend(&link.forms);
        }
    }
    if !applications.is_empty() {
        for link in new.workflow.links().iter() {
            if is_changed(&link.application) {
                forms.extend(&link.forms);
            }
        }
    }
    for (model, other) in [(old, new), (new, old)] {
        for guide in model.workflow.guides.iter() {
            if other.workflow.guides.get(&guide.name) != Some(guide)
                || is_changed(&guide.application)
            {
                forms.extend(forms_of(model, guide));
            }
        }
    }
    forms
}

/// The forms with a filter that changed.
pub(super) fn forms_with_changed_filters<'a>(old: &'a Model, new: &'a Model) -> Set<&'a Name> {
    let mut forms = Set::default();
    for change in old.workflow.filters().changes_to(new.workflow.filters()) {
        for filter in [change.before(), change.after()].into_iter().flatten() {
            forms.extend(&filter.forms);
        }
    }
    forms
}

/// The forms that a save of `form` writes to: itself and, for a join, its members.
pub(super) fn saved_forms(form: &Form) -> OrderedSet<&Name> {
    let mut forms = OrderedSet::from_iter([&form.name]);
    if let Some(members) = &form.members {
        forms.extend([&members.primary, &members.secondary]);
    }
    forms
}

/// The forms of the links that `guide` calls.
fn forms_of<'a>(model: &'a Model, guide: &Guide) -> OrderedSet<&'a Name> {
    let mut forms = OrderedSet::default();
    for name in &guide.links {
        if let Some(link) = model.workflow.links().get(name) {
            forms.extend(&link.forms);
        }
    }
    forms
}

fn guides_by_form(model: &Model) -> Map<&Name, Vec<&Guide>> {
    let mut guides: Map<&Name, Vec<&Guide>> = Map::default();
    for guide in model.workflow.guides.iter() {
        for form in forms_of(model, guide) {
            guides.entry(form).or_default().push(guide);
        }
    }
    guides
}

/// Whether two links differ in nothing but their names and the order of their lists.
fn is_same_link(old: &ActiveLink, new: &ActiveLink) -> bool {
    let ActiveLink {
        name: _,
        forms,
        permissions,
        application,
        inherit,
        enabled,
        fields,
        execution,
        set_fields,
        writes,
    } = new;
    is_same_set(&old.forms, forms)
        && is_same_set(&old.permissions, permissions)
        && is_same_set(&old.fields, fields)
        && old.application == *application
        && old.inherit == *inherit
        && old.enabled == *enabled
        && old.execution == *execution
        && old.set_fields == *set_fields
        && old.writes == *writes
}

/// Whether two filters differ in nothing but their names and the order of their forms.
fn is_same_filter(old: &Filter, new: &Filter) -> bool {
    let Filter {
        name: _,
        forms,
        enabled,
        has_error_handler,
        execution,
        set_fields,
        writes,
    } = new;
    is_same_set(&old.forms, forms)
        && old.enabled == *enabled
        && old.has_error_handler == *has_error_handler
        && old.execution == *execution
        && old.set_fields == *set_fields
        && old.writes == *writes
}

/// Whether two guides differ in nothing but their names and those of their links.
fn is_same_guide(old: &Guide, new: &Guide, renamed_links: &Map<&Name, &Name>) -> bool {
    let Guide {
        name: _,
        permissions,
        application,
        inherit,
        links,
    } = new;
    let old_names = links
        .iter()
        .map(|link| renamed_links.get(link).copied().unwrap_or(link));
    old_names.eq(&old.links)
        && old.permissions == *permissions
        && old.application == *application
        && old.inherit == *inherit
}

fn is_same_set<T: PartialEq>(left: &[T], right: &[T]) -> bool {
    left.len() == right.len() && left.iter().all(|item| right.contains(item))
}

/// Takes an added item to be a removed one, if the two differ in nothing but their names.
fn renames<'a, T: Keyed<Key = Name>>(
    old: &'a Catalog<T>,
    new: &'a Catalog<T>,
    is_same_but_for_name: impl Fn(&T, &T) -> bool,
) -> Map<&'a Name, &'a Name> {
    /// Past this many pairs to try, the two sides are different applications and not a renaming.
    const MOST_TRIED: usize = 1_000_000;

    let mut added = Vec::new();
    let mut removed = Vec::new();
    for change in old.changes_to(new) {
        match change {
            ItemChange::Added(item) => added.push(item),
            ItemChange::Removed(item) => removed.push(item),
            ItemChange::Changed { .. } => {}
        }
    }

    let mut renames = Map::default();
    if added.len() * removed.len() > MOST_TRIED {
        return renames;
    }
    for item in added {
        if let Some(position) = removed
            .iter()
            .position(|gone| is_same_but_for_name(gone, item))
        {
            renames.insert(item.key(), removed.swap_remove(position).key());
        }
    }
    renames
}

/// The items of the new side, then those that only the old side has.
fn pair<'a, T: Keyed<Key = Name>>(
    old: &[&'a T],
    new: &[&'a T],
    renamed: &Map<&'a Name, &'a Name>,
) -> Vec<WorkflowPair<'a, T>> {
    let mut unpaired: Map<&Name, &T> = old.iter().map(|&item| (item.key(), item)).collect();
    let mut pairs = Vec::new();
    for &item in new {
        let name = item.key();
        let old = unpaired.remove(renamed.get(name).copied().unwrap_or(name));
        pairs.push(WorkflowPair {
            name,
            old,
            new: Some(item),
        });
    }
    for &item in old {
        let name = item.key();
        if unpaired.contains_key(name) {
            pairs.push(WorkflowPair {
                name,
                old: Some(item),
                new: None,
            });
        }
    }
    pairs
}
