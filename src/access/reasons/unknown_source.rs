//! A gate of a column whose source is not loaded.

use super::admin::AdminStanding;
use super::wording::GateWording;
use crate::access::column_source::UnknownSource;
use crate::access::context::{Names, SubjectContext};

pub(crate) struct UnknownSourceReason<'a> {
    unknown: UnknownSource<'a>,
    admin: AdminStanding<'a>,
}

impl<'a> UnknownSourceReason<'a> {
    pub(crate) fn find(context: &SubjectContext<'a>, unknown: UnknownSource<'a>) -> Self {
        // Being a subadministrator of this form says nothing about the source form.
        let admin = if context.is_administrator() {
            AdminStanding::Administrator
        } else {
            AdminStanding::NoAdmin
        };
        Self { unknown, admin }
    }

    pub(crate) fn wording(&self, names: Names) -> GateWording {
        let unknown = GateWording::new(self.unknown.to_string()).with_brief("unknown");
        self.admin.wording(names, unknown)
    }
}
