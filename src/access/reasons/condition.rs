//! The requests on which a subject is in a row-level group.

use crate::access::context::Names;
use crate::model::{FieldId, Form, GroupId, Level, Name};

/// A gate allows `level` on those requests that put the subject in `group`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RequestCondition {
    pub(crate) level: Level,
    pub(crate) group: GroupId,
    /// The form that the requests belong to, if it is not the one asked about.
    pub(crate) source_form: Option<Name>,
    /// The field that names the group's members.
    field_id: FieldId,
    field_name: Name,
}

impl RequestCondition {
    /// Returns `None` unless `group` is a row-level group whose field is on `form`.
    pub(crate) fn new(form: &Form, group: GroupId, level: Level) -> Option<Self> {
        let field = form.field(group.driving_field()?)?;
        Some(Self {
            level,
            group,
            source_form: None,
            field_id: field.id,
            field_name: field.name.clone(),
        })
    }

    pub(crate) fn is_on_same_requests(&self, other: &Self) -> bool {
        self.group == other.group && self.source_form == other.source_form
    }

    /// For example `on requests that maria submitted`.
    pub(crate) fn words(&self, names: Names) -> String {
        format!("on {} {}", self.requests(), self.which(names))
    }

    /// `requests`, or for a column's source `Asset requests`.
    pub(crate) fn requests(&self) -> String {
        match &self.source_form {
            Some(form) => format!("{form} requests"),
            None => "requests".to_owned(),
        }
    }

    /// For example `that maria submitted`.
    pub(crate) fn which(&self, names: Names) -> String {
        let who = if names.subject.is_stand_in() {
            "the user"
        } else {
            names.who()
        };
        match self.field_id {
            FieldId::SUBMITTER => format!("that {who} submitted"),
            FieldId::ASSIGNED_TO => format!("assigned to {who}"),
            id => format!("whose {} (field {id}) includes {who}", self.field_name),
        }
    }
}
