//! The single edits that could have a part in taking an access away.

use super::ceiling::Ceiling;
use crate::access::{ColumnSource, Operation};
use crate::edit::is_forbidden_grantee;
use crate::edit::{Edit, InheritingObject};
use crate::model::{
    Field, FieldId, FieldKind, FieldMode, Form, Grant, Grantee, GroupId, License, Model, User,
    ViewIndex,
};
use crate::support::OrderedSet;

/// The edits to choose from. Many of them have no bearing, which the search finds out.
#[derive(Default)]
pub(super) struct CandidateEdits {
    /// Leaving each group of the user's Group List, which is also the way out of a computed group.
    pub(super) memberships: Vec<Edit>,
    pub(super) licenses: Vec<Edit>,
    /// For each permission list that can stop the subject, the edits that close it to everybody.
    /// The list of the row itself comes first.
    pub(super) lists: Vec<Vec<Edit>>,
    /// Unmapping roles and turning inheritance off, which cut the routes from a list to its users.
    pub(super) routes: Vec<Edit>,
}

impl CandidateEdits {
    pub(super) fn of(model: &Model, ceiling: Ceiling) -> Self {
        let goal = ceiling.goal;
        let mut candidates = Self::default();
        let Some(form) = model.forms.get(&goal.form) else {
            return candidates;
        };

        if let Some(user) = goal.subject.as_in(model).user() {
            candidates.add_memberships(user);
            if ceiling.allows_view() {
                candidates.add_licenses(model, user);
            }
        }

        match goal.row.field(form) {
            Some(field) if ceiling.allows_view() => {
                let edits = closing_to_change(form, field, goal.scenario.operation);
                candidates.lists.push(edits);
            }
            Some(field) => candidates.add_lists_to_view(model, form, field),
            None => candidates.add_lists_of_form(form, goal.scenario.operation),
        }
        candidates.add_routes(model, form);
        candidates.lists.retain(|edits| !edits.is_empty());
        candidates
    }

    fn add_memberships(&mut self, user: &User) {
        let groups: OrderedSet<GroupId> = user.groups.iter().copied().collect();
        for group in groups {
            self.memberships.push(Edit::Membership {
                login: user.login.clone(),
                group,
                member: false,
            });
        }
    }

    /// In Locked mode a Read licence still lets a submitter change their own requests.
    fn add_licenses(&mut self, model: &Model, user: &User) {
        let mut lower = Vec::new();
        if user.license.can_write() {
            lower.push(License::Read);
        }
        if model.settings.is_locked() && user.license != License::RestrictedRead {
            lower.push(License::RestrictedRead);
        }

        for license in lower {
            let login = user.login.clone();
            self.licenses.push(Edit::License { login, license });
        }
    }

    /// A container does not protect a stored field, so its list counts only for the other fields.
    fn add_lists_to_view(&mut self, model: &Model, form: &Form, field: &Field) {
        self.lists.push(closing_field(form, field));
        if form.stores(field) {
            self.add_request_id(form);
        } else {
            for container in form.ancestors(field, ViewIndex::default()) {
                self.lists.push(closing_field(form, container));
            }
        }
        self.lists.push(closing_form(form));

        if field.kind == FieldKind::Column
            && let Ok((source_form, source)) = ColumnSource::of(model, form, field).field(form)
        {
            self.lists.push(closing_field(source_form, source));
            self.add_request_id(source_form);
            if source_form.name != form.name {
                self.add_routes(model, source_form);
            }
        }
    }

    fn add_request_id(&mut self, form: &Form) {
        if let Some(request_id) = form.field(FieldId::REQUEST_ID) {
            self.lists.push(closing_field(form, request_id));
        }
    }

    /// One required field that the subject cannot set is enough to stop a submit.
    fn add_lists_of_form(&mut self, form: &Form, operation: Operation) {
        self.lists.push(closing_form(form));
        if operation == Operation::Existing {
            return;
        }
        for field in form.fields() {
            if field.mode == FieldMode::Required && field.default.is_none() {
                self.lists.push(closing_to_change(form, field, operation));
            }
        }
    }

    fn add_routes(&mut self, model: &Model, form: &Form) {
        let mut edits: OrderedSet<Edit> = self.routes.drain(..).collect();
        if let Some(application) = model.application(form.application.as_ref()) {
            let state = application.state();
            for role in &application.roles {
                for &group in role.groups_in(state) {
                    edits.insert(Edit::Mapping {
                        application: application.name.clone(),
                        role: role.id,
                        state: state.clone(),
                        group,
                        mapped: false,
                    });
                }
            }
        }
        if form.inherit {
            let object = InheritingObject::Form(form.name.clone());
            edits.insert(Edit::Inherit { object, on: false });
        }
        self.routes.extend(edits);
    }
}

/// Whether the edit changes one user, and so nobody else's access.
pub(super) fn is_personal(edit: &Edit) -> bool {
    matches!(edit, Edit::Membership { .. } | Edit::License { .. })
}

fn closing_form(form: &Form) -> Vec<Edit> {
    let mut edits = Vec::new();
    for grantee in form.permissions.grantees() {
        edits.push(Edit::FormGrant {
            form: form.name.clone(),
            grantee,
            visibility: None,
        });
    }
    edits
}

fn closing_field(form: &Form, field: &Field) -> Vec<Edit> {
    let grantees = field.permissions.grantees();
    grantees
        .map(|grantee| setting_grant(form, field, grantee, None))
        .collect()
}

/// The edits after which nobody but an admin can change `field`.
fn closing_to_change(form: &Form, field: &Field, operation: Operation) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (grantee, grant) in field.permissions.iter() {
        if grant == Grant::Change {
            let may_be_granted = !is_forbidden_grantee(form, grantee);
            let lower = may_be_granted.then_some(Grant::View);
            edits.push(setting_grant(form, field, grantee, lower));
        }
    }
    if operation == Operation::Submit && field.any_user_submit {
        edits.push(Edit::AnyUserSubmit {
            form: form.name.clone(),
            field: field.id,
            on: false,
        });
    }
    edits
}

fn setting_grant(form: &Form, field: &Field, grantee: Grantee, grant: Option<Grant>) -> Edit {
    Edit::FieldGrant {
        form: form.name.clone(),
        field: field.id,
        grantee,
        grant,
    }
}
