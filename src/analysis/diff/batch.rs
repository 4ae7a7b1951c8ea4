//! The unit of work of a comparison: forms that are evaluated for the same subjects.

use super::matches::in_further_groups;
use super::scope::{DiffScope, FormPair};
use crate::access::{Perspective, Population, Subject, SubjectBounds, SubjectKind, SubjectSet};
use crate::model::{Grantee, Model, Name};
use crate::support::{OrderedSet, Set};

/// Some forms, and the subjects whose answers on them may have changed.
pub(super) struct DiffBatch<'a> {
    pub(super) forms: Vec<FormPair<'a>>,
    pub(super) subjects: PairedSubjects,
}

/// The same subjects as each side has them.
///
/// A position means the same subject in both lists, so that the sets of subjects that the two sides
/// give can be compared directly.
pub(super) struct PairedSubjects {
    pub(super) old: Vec<Subject>,
    pub(super) new: Vec<Subject>,
}

/// [`PairedSubjects`], ready to be evaluated.
pub(super) struct PairedPopulations<'a> {
    pub(super) old: Population<'a>,
    pub(super) new: Population<'a>,
    pub(super) perspective: Perspective,
    /// The subjects who are in some group in the new model that they are not in in the old.
    pub(super) joined_a_group: SubjectBounds,
    pub(super) left_a_group: SubjectBounds,
}

impl PairedSubjects {
    /// Looks up each of `users` on both sides. A side that lacks one gets a subject without access.
    pub(super) fn users(scope: DiffScope, users: &[Subject]) -> Self {
        Self {
            old: users.iter().map(|user| user.as_in(scope.old)).collect(),
            new: users.iter().map(|user| user.as_in(scope.new)).collect(),
        }
    }

    /// A stand-in for each group and role that bears on `form` on either side.
    pub(super) fn stand_ins(scope: DiffScope, form: FormPair) -> Self {
        let mut paired = Self {
            old: Vec::new(),
            new: Vec::new(),
        };
        let mut seen = Set::default();

        // The form's own roles are paired by ID, so that renaming its application changes nothing.
        let old_application = form
            .old
            .or(form.new)
            .and_then(|form| form.application.as_ref());
        let new_application = form
            .new
            .or(form.old)
            .and_then(|form| form.application.as_ref());
        for (model, side) in [(scope.new, form.new), (scope.old, form.old)] {
            let Some(side) = side else { continue };
            for stand_in in SubjectKind::Groups.subjects(model, side) {
                let old = stand_in.with_role_in(old_application);
                let new = stand_in.with_role_in(new_application);
                if seen.insert(identity(&new)) {
                    seen.insert(identity(&old));
                    paired.old.push(old);
                    paired.new.push(new);
                }
            }
        }

        for (model, other) in [(scope.new, scope.old), (scope.old, scope.new)] {
            for stand_in in named_by_changed_lists(model, other, form.name) {
                if seen.insert(identity(&stand_in)) {
                    paired.old.push(stand_in.clone());
                    paired.new.push(stand_in);
                }
            }
        }
        paired
    }

    pub(super) fn populations<'a>(&'a self, scope: DiffScope<'a>) -> PairedPopulations<'a> {
        let (old, new) = rayon::join(
            || Population::new(scope.old, &self.old),
            || Population::new(scope.new, &self.new),
        );
        let (joined_a_group, left_a_group) = rayon::join(
            || in_further_groups(&new, &old),
            || in_further_groups(&old, &new),
        );
        PairedPopulations {
            old,
            new,
            perspective: scope.perspective,
            joined_a_group,
            left_a_group,
        }
    }
}

impl PairedPopulations<'_> {
    /// The subjects who may have joined or left any group.
    pub(super) fn with_other_groups(&self) -> SubjectSet {
        let mut subjects = SubjectSet::Nobody;
        for moved in [&self.joined_a_group, &self.left_a_group] {
            subjects = subjects.or(&moved.always).or(&moved.possibly);
        }
        subjects
    }
}

/// What tells one stand-in from another.
pub(super) fn identity(stand_in: &Subject) -> (Option<Grantee>, Option<Name>) {
    (stand_in.grantee(), stand_in.role_application().cloned())
}

/// Stand-ins for the grantees of those links, guides and source forms of the form `name` that are
/// not the same in `other`. The form's own lists need not name them.
fn named_by_changed_lists(model: &Model, other: &Model, name: &Name) -> Vec<Subject> {
    let mut stand_ins = Vec::new();
    for link in model.workflow.links_on(name) {
        if other.workflow.links().get(&link.name) != Some(link) {
            for &grantee in &link.permissions {
                stand_ins.push(Subject::stand_in_of(
                    model,
                    link.application.as_ref(),
                    grantee,
                ));
            }
        }
    }
    if model.workflow.guides != other.workflow.guides {
        for guide in model.workflow.guides_on(name) {
            for grantee in guide.permissions.grantees() {
                stand_ins.push(Subject::stand_in_of(
                    model,
                    guide.application.as_ref(),
                    grantee,
                ));
            }
        }
    }
    let Some(form) = model.forms.get(name) else {
        return stand_ins;
    };
    for source in form.source_forms().filter_map(|name| model.forms.get(name)) {
        if other.forms.get(&source.name) != Some(source) {
            let grantees = OrderedSet::from_iter(source.grantees()).into_iter();
            stand_ins.extend(grantees.map(|grantee| Subject::stand_in(model, source, grantee)));
        }
    }
    stand_ins
}
