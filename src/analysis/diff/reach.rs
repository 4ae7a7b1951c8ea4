//! Narrowing a comparison to the forms and users whose answers can have changed.
//!
//! A change to a form can reach any user, but only on that form and in the tables that draw on it.
//! A change to a user or a group can reach any form, but only for some users. Evaluating just these
//! two batches makes the cost of a comparison follow the size of the change.
//!
//! The screen reads more. A link or a filter can decide any field of its forms, so there a form is
//! compared whole or not at all. The groups and logins that conditions test need nothing further:
//! they change only for the users who are reached anyway.
//!
//! Groups, users, applications and forms are compared whole, by their derived equality, so that a
//! difference in any member counts. The structs that are looked at member by member are
//! destructured without `..`, so that a new member does not compile until it is decided what it can
//! reach.

use super::batch::{DiffBatch, PairedSubjects};
use super::scope::{ComparedParts, DiffScope, FormPair};
use super::workflow::{forms_with_changed_filters, forms_with_changed_workflow, saved_forms};
use crate::access::{Perspective, Population, Subject, SubjectKind, SubjectSet};
use crate::model::{Catalog, Field, FieldId, Form, GroupId, Keyed, Model, Name, Settings};
use crate::support::Set;
use crate::support::progress::Progress;

/// The batches that together hold every changed answer. This starts `progress`, which is to advance
/// by one for each form of each batch.
pub(super) fn batches<'a>(
    scope: DiffScope<'a>,
    progress: &Progress,
) -> Box<dyn Iterator<Item = DiffBatch<'a>> + 'a> {
    let changes = ChangedObjects::between(scope.old, scope.new);
    match scope.by {
        SubjectKind::Users => Box::new(user_batches(scope, &changes, progress).into_iter()),
        SubjectKind::Groups => Box::new(stand_in_batches(scope, &changes, progress)),
    }
}

/// The users whose answers can have changed on an object that is as it was.
pub(super) fn users_reached_everywhere(scope: DiffScope) -> Vec<Subject> {
    reached_users(scope, &ChangedObjects::between(scope.old, scope.new))
}

/// The objects that are not the same in two models.
struct ChangedObjects<'a> {
    /// Submitter Mode became Locked or stopped being so, which bears on every form.
    locked_mode: bool,
    /// Guests became allowed or stopped being so.
    guests: bool,
    /// The changed groups and their ancestors on either side, whose members inherit from them.
    groups: Set<GroupId>,
    /// The logins of the changed users.
    users: Vec<&'a Name>,
    /// The changed forms, and all forms of the changed applications.
    forms: Set<&'a Name>,
    /// The forms whose links or guides have changed.
    workflow: Set<&'a Name>,
    /// The forms whose filters have changed.
    filters: Set<&'a Name>,
    /// The sources began or ceased to say what links write, which bears on every condition.
    set_fields_unknown: bool,
}

impl<'a> ChangedObjects<'a> {
    fn between(old: &'a Model, new: &'a Model) -> Self {
        let Model {
            settings,
            groups,
            users,
            applications,
            forms,
            // This is compared by `forms_with_changed_workflow` and `forms_with_changed_filters`.
            workflow: _,
            // These bear on no form, and are compared by `web_services`.
            web_services: _,
            // This is only a comment.
            description: _,
            // These describe the sources, and change no cell.
            gaps: _,
        } = new;
        let Settings {
            allow_guests,
            // Only whether it is Locked matters, which is asked below.
            submitter_mode: _,
            set_fields_unknown,
            locked_objects,
        } = settings;

        let mut changed_groups = Set::default();
        for &id in changed_keys(old.groups.declared(), groups.declared()) {
            changed_groups.insert(id);
            changed_groups.extend(old.groups.ancestors(id));
            changed_groups.extend(groups.ancestors(id));
        }

        let changed_applications: Set<_> = changed_keys(&old.applications, applications).collect();
        let mut changed_forms: Set<_> = changed_keys(&old.forms, forms).collect();
        for form in forms.iter() {
            if let Some(application) = &form.application
                && changed_applications.contains(application)
            {
                changed_forms.insert(&form.name);
            }
        }

        Self {
            locked_mode: old.settings.is_locked() != settings.is_locked(),
            guests: old.settings.allow_guests != *allow_guests,
            groups: changed_groups,
            users: changed_keys(&old.users, users).collect(),
            forms: changed_forms,
            workflow: forms_with_changed_workflow(old, new, &changed_applications),
            filters: forms_with_changed_filters(old, new),
            set_fields_unknown: old.settings.set_fields_unknown != *set_fields_unknown
                || old.settings.locked_objects != *locked_objects,
        }
    }

    /// The parts of `form` on which anybody's answer can have changed.
    fn reached_parts(&self, scope: DiffScope, form: FormPair) -> ComparedParts {
        let parts = self.reached_permissions(form);
        if scope.perspective != Perspective::Screen {
            return parts;
        }

        let is_reached = form
            .new
            .is_some_and(|form| self.reaches_workflow_of(scope.new, form));
        if is_reached || parts != ComparedParts::NONE {
            ComparedParts::ALL
        } else {
            ComparedParts::NONE
        }
    }

    /// Whether the filters of `form` have changed, or what its workflow is known to write.
    fn reaches_workflow_of(&self, model: &Model, form: &Form) -> bool {
        let mut saved = saved_forms(form).into_iter();
        if self.set_fields_unknown || saved.any(|name| self.filters.contains(name)) {
            return true;
        }

        // "All matching IDs" writes the fields that another form has.
        let mut set_fields = Vec::new();
        for link in model.workflow.links_on(&form.name) {
            set_fields.extend(&link.set_fields);
        }
        for filter in model.workflow.filters_on(&form.name) {
            set_fields.extend(&filter.set_fields);
        }
        set_fields.retain(|set_field| set_field.target == FieldId::MATCHING_IDS);
        let mut sources = set_fields.iter().flat_map(|set_field| &set_field.sources);
        sources.any(|source| {
            source
                .form
                .as_ref()
                .is_some_and(|name| self.forms.contains(name))
        })
    }

    fn reached_permissions(&self, form: FormPair) -> ComparedParts {
        if self.locked_mode || self.forms.contains(form.name) {
            return ComparedParts::ALL;
        }
        let columns =
            !self.forms.is_empty() && form.new.is_some_and(|form| self.reaches_a_table_of(form));
        ComparedParts {
            columns,
            // A link can be attached to a column.
            workflow: columns || self.workflow.contains(form.name),
            rest: false,
        }
    }

    /// Whether `form`, which is itself unchanged, draws on a form that is not.
    fn reaches_a_table_of(&self, form: &Form) -> bool {
        let Form {
            fields,
            // A change to the application counts as a change to the form itself.
            application: _,
            // These name groups, and a change to a group is followed through its members.
            permissions: _,
            subadministrators: _,
            requests: _,
            // These name no other object.
            name: _,
            form_type: _,
            record_definition: _,
            inherit: _,
            views: _,
            view_labels: _,
            no_save: _,
            license: _,
            dynamic_inheritance: _,
            // The members of a join lend it their filters, which only the screen reads.
            members: _,
            doubts: _,
        } = form;
        let mut fields = fields.as_slice().iter();
        fields.any(|field| self.reaches_source_of(field))
    }

    fn reaches_source_of(&self, field: &Field) -> bool {
        let Field {
            source,
            // None of these names another form.
            id: _,
            name: _,
            label: _,
            kind: _,
            mode: _,
            permissions: _,
            any_user_submit: _,
            default: _,
            default_unknown: _,
            parent: _,
            display: _,
            options: _,
            // A menu changes no cell.
            menu_form: _,
        } = field;
        source.form().is_some_and(|form| self.forms.contains(form))
    }
}

/// The keys of the items that were added, changed or removed.
fn changed_keys<'a, T: Keyed>(
    old: &'a Catalog<T>,
    new: &'a Catalog<T>,
) -> impl Iterator<Item = &'a T::Key> {
    let changes = old.changes_to(new);
    changes.into_iter().map(|change| change.latest().key())
}

/// Each form has stand-ins of its own, and so is a batch. They are built one at a time, because all
/// of them together would take much memory.
fn stand_in_batches<'a>(
    scope: DiffScope<'a>,
    changes: &ChangedObjects,
    progress: &Progress,
) -> impl Iterator<Item = DiffBatch<'a>> + use<'a> {
    let mut forms = Vec::new();
    for form in scope.forms() {
        let compared = changes.reached_parts(scope, form);
        if !changes.groups.is_empty() {
            forms.push(form);
        } else if compared != ComparedParts::NONE {
            forms.push(FormPair { compared, ..form });
        }
    }
    progress.start(forms.len() as u64);

    forms.into_iter().map(move |form| DiffBatch {
        forms: vec![form],
        subjects: PairedSubjects::stand_ins(scope, form),
    })
}

/// One batch has the reached parts of forms, for all users. The other has all other parts, for the reached
/// users. Either is left out if it is empty.
fn user_batches<'a>(
    scope: DiffScope<'a>,
    changes: &ChangedObjects,
    progress: &Progress,
) -> Vec<DiffBatch<'a>> {
    let mut reached = Vec::new();
    let mut others = Vec::new();
    for form in scope.forms() {
        let compared = changes.reached_parts(scope, form);
        if compared != ComparedParts::NONE {
            reached.push(FormPair { compared, ..form });
        }
        if compared != ComparedParts::ALL {
            let compared = compared.others();
            others.push(FormPair { compared, ..form });
        }
    }

    let mut batches = Vec::new();
    if !reached.is_empty() {
        batches.push(DiffBatch {
            forms: reached,
            subjects: PairedSubjects::users(scope, &scope.users()),
        });
    }
    let users = reached_users(scope, changes);
    if !others.is_empty() && !users.is_empty() {
        batches.push(DiffBatch {
            forms: others,
            subjects: PairedSubjects::users(scope, &users),
        });
    }

    let forms: usize = batches.iter().map(|batch| batch.forms.len()).sum();
    progress.start(forms as u64);
    batches
}

/// The users whose answers can have changed on a form that is as it was.
fn reached_users(scope: DiffScope, changes: &ChangedObjects) -> Vec<Subject> {
    if changes.groups.is_empty() {
        return changed_users(scope, changes);
    }

    // Anybody can be in a row-level group, on some request.
    let all_users = scope.users();
    if changes.groups.iter().any(|group| group.is_row_level()) {
        return all_users;
    }

    let (old_members, new_members) = rayon::join(
        || members_of_any(scope.old, &all_users, &changes.groups),
        || members_of_any(scope.new, &all_users, &changes.groups),
    );
    let members = old_members.or(&new_members);
    let changed_logins: Set<&Name> = changes.users.iter().copied().collect();

    let mut reached = Vec::new();
    for (position, subject) in all_users.into_iter().enumerate() {
        let has_changed = match subject.user() {
            Some(user) => changed_logins.contains(&user.login),
            None => changes.guests,
        };
        if has_changed || members.contains(position) {
            reached.push(subject);
        }
    }
    reached
}

/// The users who have changed themselves.
fn changed_users(scope: DiffScope, changes: &ChangedObjects) -> Vec<Subject> {
    let mut users = Vec::new();
    for &login in &changes.users {
        users.push(Subject::by_login(scope.new, login));
    }
    if changes.guests {
        users.push(Subject::Guest);
    }
    users
}

/// Those of `users` who may be in one of `groups`, as `model` has them.
fn members_of_any(model: &Model, users: &[Subject], groups: &Set<GroupId>) -> SubjectSet {
    let subjects: Vec<_> = users.iter().map(|user| user.as_in(model)).collect();
    let population = Population::new(model, &subjects);

    let mut members = SubjectSet::Nobody;
    for &group in groups {
        members.add(&population.members(group).possibly);
    }
    members
}
