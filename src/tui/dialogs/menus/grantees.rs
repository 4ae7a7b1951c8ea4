//! The groups and roles that a menu can offer.

use crate::model::{Grantee, Model, Name};

/// The roles of `application`, and then every group.
pub(super) fn all(model: &Model, application: Option<&Name>) -> Vec<Grantee> {
    let mut grantees = Vec::new();
    if let Some(application) = model.application(application) {
        for role in &application.roles {
            grantees.push(Grantee::Role(role.id));
        }
    }
    for group in model.groups.iter() {
        grantees.push(Grantee::Group(group.id));
    }
    grantees
}
