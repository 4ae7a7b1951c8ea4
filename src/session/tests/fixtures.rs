//! Sessions and edits for the tests.

use std::sync::Arc;

use jiff::Timestamp;

use crate::edit::Edit;
use crate::model::{FieldId, Grant, Grantee, GroupId, License, Model};
use crate::session::Session;
use crate::session::status::Upstream;
use crate::source::{Loaded, Sources};

pub(super) const NOW: Timestamp = Timestamp::UNIX_EPOCH;

// These are groups and fields of the sample's form Ticket.
pub(super) const SALES_STAFF: GroupId = GroupId(1004);
pub(super) const BROWSER: GroupId = GroupId(1005);
pub(super) const FINANCE: GroupId = GroupId(1008);
pub(super) const OWN_STAFF: GroupId = GroupId(1011);
pub(super) const SHORT_DESCRIPTION: FieldId = FieldId(8);
pub(super) const INTERNAL_PANEL: FieldId = FieldId(910);

pub(super) fn loaded(model: Model) -> Arc<Loaded> {
    Arc::new(Loaded {
        model,
        ..Loaded::default()
    })
}

/// A session on a model that is in no file.
pub(super) fn session_on(model: Model) -> Session {
    Session::new(Sources::default(), Upstream::Files, loaded(model), NOW)
}

pub(super) fn ticket_grant(field: FieldId, group: GroupId, grant: Option<Grant>) -> Edit {
    Edit::FieldGrant {
        form: "Ticket".into(),
        field,
        grantee: Grantee::Group(group),
        grant,
    }
}

/// An edit that the sample accepts, and by which rick and tom gain access.
pub(super) fn open_internal_panel() -> Edit {
    ticket_grant(INTERNAL_PANEL, BROWSER, Some(Grant::View))
}

pub(super) fn set_license(login: &str, license: License) -> Edit {
    Edit::License {
        login: login.into(),
        license,
    }
}

pub(super) fn unsaved_descriptions(session: &Session) -> Vec<&str> {
    let steps = session.unsaved_steps().iter();
    steps.map(|step| step.description.as_str()).collect()
}
