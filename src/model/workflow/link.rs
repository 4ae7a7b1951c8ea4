//! Active links.

use super::action::SetField;
use super::execution::Execution;
use super::index::OnForms;
use super::other_writes::OtherWrites;
use crate::model::catalog::Keyed;
use crate::model::ids::{FieldId, Grantee};
use crate::model::name::Name;

/// Workflow that runs in the client, with the user's own permissions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ActiveLink {
    pub(crate) name: Name,
    /// The forms that it runs on.
    pub(crate) forms: Vec<Name>,
    /// Whom it runs for. A link's list has no levels.
    pub(crate) permissions: Vec<Grantee>,
    /// The application whose roles the list names.
    pub(crate) application: Option<Name>,
    /// Whether the list allows static inheritance.
    pub(crate) inherit: bool,
    pub(crate) enabled: bool,
    /// The fields and buttons that it is attached to.
    pub(crate) fields: Vec<FieldId>,
    pub(crate) execution: Execution,
    pub(crate) set_fields: Vec<SetField>,
    pub(crate) writes: OtherWrites,
}

impl ActiveLink {
    /// Whether the link is attached to `field` of its own form, sets it or reads it.
    pub(crate) fn touches(&self, form: &str, field: FieldId) -> bool {
        self.fields.contains(&field) || self.set_fields.iter().any(|set| set.touches(form, field))
    }
}

impl Keyed for ActiveLink {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}

impl OnForms for ActiveLink {
    fn forms(&self) -> &[Name] {
        &self.forms
    }
}
