//! A permission list of any kind, so that one piece of code can explain them all.

use crate::access::membership::ListOwner;
use crate::model::{
    ActiveLink, Field, Form, Grant, Grantee, Guide, Level, Permissions, Visibility, WebService,
};

pub(crate) struct PermissionList<'a> {
    pub(super) entries: Vec<ListEntry>,
    pub(super) owner: ListOwner<'a>,
    /// More than this level makes no difference to the gate.
    pub(super) enough: Level,
    pub(super) kind: ListKind,
    /// Whether a server strips grants to regular and computed groups from it.
    pub(super) needs_roles: bool,
}

/// What a list is asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ListKind {
    FormOrField,
    /// Field 1, as the gate to the whole request.
    RequestId,
    /// An active link or a guide.
    Workflow,
    /// A web service, which belongs to no form.
    WebService,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ListEntry {
    pub(super) grantee: Grantee,
    pub(super) permission: Permission,
}

/// What an entry says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Permission {
    Field(Grant),
    /// On a form, a guide or a web service.
    Object(Visibility),
    /// An active link's list has no levels.
    Link,
}

impl<'a> PermissionList<'a> {
    pub(crate) fn of_field(form: &'a Form, field: &Field, enough: Level) -> Self {
        let mut entries = Vec::new();
        for (grantee, grant) in field.permissions.iter() {
            let permission = Permission::Field(grant);
            entries.push(ListEntry {
                grantee,
                permission,
            });
        }
        Self {
            entries,
            owner: ListOwner::form(form),
            enough,
            kind: ListKind::FormOrField,
            needs_roles: form.needs_roles(),
        }
    }

    pub(crate) fn of_request_id(form: &'a Form, request_id: &Field) -> Self {
        Self {
            kind: ListKind::RequestId,
            ..Self::of_field(form, request_id, Level::View)
        }
    }

    pub(crate) fn of_form(form: &'a Form) -> Self {
        let owner = ListOwner::form(form);
        Self {
            needs_roles: form.needs_roles(),
            ..Self::of_object(&form.permissions, owner, ListKind::FormOrField)
        }
    }

    pub(crate) fn of_guide(guide: &'a Guide) -> Self {
        Self::of_object(
            &guide.permissions,
            ListOwner::guide(guide),
            ListKind::Workflow,
        )
    }

    pub(crate) fn of_web_service(service: &'a WebService) -> Self {
        Self::of_object(
            &service.permissions,
            ListOwner::web_service(service),
            ListKind::WebService,
        )
    }

    pub(crate) fn of_link(link: &'a ActiveLink) -> Self {
        let mut entries = Vec::new();
        for &grantee in &link.permissions {
            let permission = Permission::Link;
            entries.push(ListEntry {
                grantee,
                permission,
            });
        }
        Self {
            entries,
            owner: ListOwner::link(link),
            kind: ListKind::Workflow,
            needs_roles: false,
            enough: Level::View,
        }
    }

    fn of_object(list: &Permissions<Visibility>, owner: ListOwner<'a>, kind: ListKind) -> Self {
        let mut entries = Vec::new();
        for (grantee, visibility) in list.iter() {
            let permission = Permission::Object(visibility);
            entries.push(ListEntry {
                grantee,
                permission,
            });
        }
        Self {
            entries,
            owner,
            enough: Level::View,
            kind,
            needs_roles: false,
        }
    }
}

impl Permission {
    /// What the entry delivers if nothing caps it.
    pub(super) fn level(self) -> Level {
        self.capped_at(Level::Change)
    }

    /// What the entry delivers under a maximum. Maximums play a part on fields only.
    pub(super) fn capped_at(self, maximum: Level) -> Level {
        match self {
            Self::Field(grant) => grant.level().min(maximum),
            Self::Object(_) | Self::Link => Level::Change,
        }
    }
}
