//! What a table of rows can lack that changes an answer: a column, or a value in one row.

use super::field_ids as id;
use super::row::DataRow;
use super::table_kind::{self, DataColumn, TableKind};
use crate::model::{FieldId, Gap, GapTopic};
use crate::source::document::{GapIndex, ParsedSource};
use crate::support::text;

/// A field that answers rest on, but that a table can be read without.
pub(super) struct NeededField {
    field: FieldId,
    label: &'static str,
    topic: GapTopic,
    /// What is assumed in its place. It follows "so".
    assumed: &'static str,
}

pub(super) const LICENSE: NeededField = NeededField {
    field: id::LICENSE,
    label: "License Type",
    topic: GapTopic::Licenses,
    assumed: "these users are taken to have a Read licence",
};

pub(super) const STATUS: NeededField = NeededField {
    field: id::STATUS,
    label: "Status",
    topic: GapTopic::Status,
    assumed: "none of these users is taken to be disabled",
};

pub(super) const GROUP_TYPE: NeededField = NeededField {
    field: id::GROUP_TYPE,
    label: "Group Type",
    topic: GapTopic::GroupTypes,
    assumed: "none of these groups is taken to be a View group",
};

pub(super) const PARENT_GROUP: NeededField = NeededField {
    field: id::PARENT_GROUP,
    label: "Parent Group",
    topic: GapTopic::GroupParents,
    assumed: "these groups are taken to have no parent, and inherited access goes unseen",
};

/// The category of a group of which no definition is known either.
pub(super) const CATEGORY: NeededField = NeededField {
    field: id::GROUP_CATEGORY,
    label: "Group Category",
    topic: GapTopic::ComputedGroups,
    assumed: "none of these groups is taken to be computed",
};

/// The category of a group that has a definition.
pub(super) const CATEGORY_OF_DEFINED: NeededField = NeededField {
    assumed: "each group that has a definition is taken to be computed",
    ..CATEGORY
};

pub(super) const DEFINITION: NeededField = NeededField {
    field: id::GROUP_DEFINITION,
    label: "Computed Group Definition",
    topic: GapTopic::ComputedGroups,
    assumed: "the members of these computed groups are unknown",
};

pub(super) const TEST: NeededField = NeededField {
    field: id::TEST,
    label: "Test",
    topic: GapTopic::TestMappings,
    assumed: "these roles are taken to reach nobody in the Test state",
};

pub(super) const PRODUCTION: NeededField = NeededField {
    field: id::PRODUCTION,
    label: "Production",
    topic: GapTopic::ProductionMappings,
    assumed: "these roles are taken to reach nobody in Production",
};

impl NeededField {
    pub(super) fn has_column_in(&self, row: &DataRow) -> bool {
        row.has_column(self.field)
    }

    /// Records a gap if `row` has no value for this field.
    pub(super) fn record_if_empty(
        &self,
        row: &DataRow,
        parsed: &mut ParsedSource,
    ) -> Option<GapIndex> {
        if !row.text(self.field).is_empty() {
            return None;
        }
        Some(self.record(row, parsed))
    }

    /// Records that `row` lacks this field. A lacking column is placed at the table's header.
    pub(super) fn record(&self, row: &DataRow, parsed: &mut ParsedSource) -> GapIndex {
        let Self {
            field,
            label,
            topic,
            assumed,
        } = self;

        if self.has_column_in(row) {
            let text = format!("{label} (field {field}) is empty in some rows, so {assumed}");
            parsed.lack(row.line, Gap::new(*topic, text))
        } else {
            let text = format!("there is no {label} column (field {field}), so {assumed}");
            parsed.lack(row.header_line, Gap::new(*topic, text))
        }
    }
}

/// Records that `row` has nothing but an empty twin of Parent Group. The twin is display-only, so
/// an empty one says nothing.
pub(super) fn record_empty_twin(row: &DataRow, parsed: &mut ParsedSource) -> GapIndex {
    let text = format!(
        "Parent Group is exported only as its display twin (field {}, not {}), which is empty in \
         some rows, so {}",
        id::PARENT_GROUP_SHOWN,
        id::PARENT_GROUP,
        PARENT_GROUP.assumed
    );
    parsed.lack(row.line, Gap::new(PARENT_GROUP.topic, text))
}

/// What tells the rows of one access-control form from those of any other form.
struct FormSignature {
    form: &'static str,
    /// The rows mean nothing without each of these.
    required: [(FieldId, &'static str); 2],
    /// Any two of these make it likely that this form was meant.
    telling: &'static [FieldId],
}

fn signature(kind: TableKind) -> Option<FormSignature> {
    Some(match kind {
        TableKind::Users => FormSignature {
            form: "User",
            required: [(id::LOGIN, "Login Name"), (id::GROUP_LIST, "Group List")],
            telling: &[id::LOGIN, id::GROUP_LIST, id::LICENSE],
        },
        TableKind::Groups => FormSignature {
            form: "Group",
            required: [(id::GROUP_NAME, "Group Name"), (id::GROUP_ID, "Group ID")],
            telling: &[
                id::GROUP_NAME,
                id::GROUP_ID,
                id::GROUP_TYPE,
                id::PARENT_GROUP,
            ],
        },
        TableKind::Roles => FormSignature {
            form: "Roles",
            required: [
                (id::ROLE_APPLICATION, "Application Name"),
                (id::ROLE_ID, "Role ID"),
            ],
            telling: &[id::ROLE_APPLICATION, id::ROLE_NAME, id::ROLE_ID],
        },
        TableKind::States => FormSignature {
            form: "AR System Application State",
            required: [
                (id::STATE_APPLICATION, "Application Name"),
                (id::STATE, "State"),
            ],
            telling: &[id::STATE_APPLICATION, id::STATE],
        },
        TableKind::Requests => return None,
    })
}

/// For rows of `form` that are none of the access-control forms but look like one, a sentence on
/// the columns that they lack.
pub(super) fn of_near_miss(form: &str, columns: &[DataColumn]) -> Option<String> {
    for signature in TableKind::ACCESS_CONTROL.into_iter().filter_map(signature) {
        let telling = signature.telling.iter();
        let found = telling.filter(|&&field| table_kind::has(columns, field));
        if found.count() < 2 && form != signature.form {
            continue;
        }

        let mut absent = Vec::new();
        for (field, label) in signature.required {
            if !table_kind::has(columns, field) {
                absent.push(format!("{label} column (field {field})"));
            }
        }
        return Some(format!(
            "there is no {}, so the rows of {form} are not read as those of the {} form",
            text::join(absent, "or"),
            signature.form
        ));
    }
    None
}
