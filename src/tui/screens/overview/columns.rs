//! The subjects of the whole server, which no single form decides.

use std::sync::Arc;

use crate::access::{Subject, SubjectKind};
use crate::model::{Form, Grantee, Model, Name};
use crate::support::OrderedSet;
use crate::tui::selection::SubjectKey;

/// The groups and roles that the sources declare, and `wanted` in any case. Unlike
/// [`all_stand_ins`], this reads no permission list, and so is quick.
pub(super) fn declared_stand_ins(model: &Model, wanted: &SubjectKey) -> Vec<Subject> {
    let mut declared = stand_ins(model, &[]);
    if wanted.kind() == SubjectKind::Groups && !declared.iter().any(|each| wanted.matches(each)) {
        declared.push(wanted.resolve(model));
    }
    declared
}

/// The declared groups and roles, and any others that a form or a field names.
pub(super) fn all_stand_ins(model: &Model) -> Vec<Subject> {
    stand_ins(model, model.forms.shared())
}

/// Whether `subject` is a role that the lists of `application` cannot name. The same ID there is
/// another role.
pub(super) fn is_foreign_role(subject: &Subject, application: Option<&Name>) -> bool {
    matches!(subject.grantee(), Some(Grantee::Role(_))) && subject.role_application() != application
}

/// `subject` if the grid of `form` has a column for them, and otherwise Public.
pub(crate) fn subject_on_form(subject: &SubjectKey, form: &Form, model: &Model) -> SubjectKey {
    if subject.kind() == SubjectKind::Users {
        return subject.clone();
    }
    let columns = SubjectKind::Groups.subjects(model, form);
    if columns.iter().any(|column| subject.matches(column)) {
        return subject.clone();
    }
    SubjectKey::of(&Subject::stand_in(model, form, Grantee::PUBLIC))
}

/// Public, the declared groups, the other groups that the lists of `forms` name, and then each
/// application's roles.
fn stand_ins(model: &Model, forms: &[Arc<Form>]) -> Vec<Subject> {
    let mut groups = OrderedSet::default();
    groups.insert(Grantee::PUBLIC);
    for group in model.groups.declared().iter() {
        groups.insert(Grantee::Group(group.id));
    }
    let mut roles = OrderedSet::default();
    for application in model.applications.iter() {
        for role in &application.roles {
            roles.insert((Some(&application.name), Grantee::Role(role.id)));
        }
    }

    for form in forms {
        let listed: OrderedSet<Grantee> = form.grantees().collect();
        for grantee in listed {
            match grantee {
                Grantee::Group(_) => groups.insert(grantee),
                Grantee::Role(_) => roles.insert((form.application.as_ref(), grantee)),
            };
        }
    }
    // The sort is stable, so each application's roles keep their order.
    roles.sort_by(|(left, _), (right, _)| left.cmp(right));

    let mut stand_ins = Vec::new();
    for group in groups {
        stand_ins.push(Subject::stand_in_of(model, None, group));
    }
    for (application, role) in roles {
        stand_ins.push(Subject::stand_in_of(model, application, role));
    }
    stand_ins
}
