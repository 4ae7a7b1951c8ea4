//! The grid's rows: the form, and then its fields as a tree that can be folded.

use super::field_names::FieldNames;
use super::outline::{FormOutline, OutlineField};
use crate::access::{Operation, Scenario};
use crate::model::{Field, FieldId, FieldKind, Form, GridRow, ViewIndex};
use crate::support::Set;

/// Whether a row has others inside it, and whether they are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Folding {
    Leaf,
    Open,
    Folded,
}

/// A row, with its place in the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeRow {
    pub(crate) key: GridRow,
    /// How many shown containers are around it.
    pub(crate) depth: usize,
    pub(crate) folding: Folding,
}

/// Which of a form's fields get a row.
pub(super) struct RowRules<'a> {
    pub(crate) scenario: &'a Scenario,
    /// The fields that the filters leave. `None` is all of them.
    pub(crate) filtered: Option<&'a Set<FieldId>>,
    /// The folded containers.
    pub(crate) folded: &'a Set<FieldId>,
    /// The never-shown fields that get a row. `None` is all of them.
    pub(crate) revealed: Option<&'a Set<FieldId>>,
}

impl RowRules<'_> {
    /// The field with this ID, if it is asked about and passes the filters.
    fn listed_field<'f>(&self, form: &'f Form, id: FieldId) -> Option<&'f Field> {
        form.field(id).filter(|field| self.lists(form, field))
    }

    fn lists(&self, form: &Form, field: &Field) -> bool {
        // Only a stored field can be submitted.
        let is_asked_about = self.scenario.operation == Operation::Existing || form.stores(field);
        is_asked_about && self.filtered.is_none_or(|kept| kept.contains(&field.id))
    }

    fn folds_as_never_shown(&self, field: &OutlineField) -> bool {
        field.is_never_shown && self.revealed.is_some_and(|kept| !kept.contains(&field.id))
    }
}

/// A listed container around the field at hand.
struct OpenContainer {
    id: FieldId,
    /// Its depth in the form's whole tree, which counts unlisted containers too.
    tree_depth: usize,
    position: usize,
}

/// The rows from top to bottom. Once they have been built, the first is the form's own.
#[derive(Debug, Default)]
pub(crate) struct RowList {
    pub(crate) items: Vec<TreeRow>,
    /// The width that would show every field's names and tag in full.
    pub(crate) widest_label: usize,
    /// How many of the fields that are asked about and pass the filters are never-shown fields.
    pub(super) never_shown_count: usize,
    /// How many of those are folded away.
    pub(super) folded_never_shown_count: usize,
    /// There are no others, so none is folded away.
    pub(super) is_all_never_shown: bool,
}

impl RowList {
    /// Returns the rows, and the position among them of `cursor` if that is listed. Inside a folded
    /// container, its position is the container's, and among folded never-shown fields that of the
    /// row above.
    pub(super) fn build(
        form: &Form,
        outline: &FormOutline,
        rules: &RowRules,
        cursor: GridRow,
    ) -> (Self, Option<usize>) {
        let mut rows = Self::default();
        rows.count_never_shown(form, outline, rules);
        rows.push(GridRow::Form, 0);
        let mut cursor_position = (cursor == GridRow::Form).then_some(0);

        let mut around: Vec<OpenContainer> = Vec::new();
        for node in &outline.fields {
            around.retain(|container| container.tree_depth < node.depth);
            let Some(field) = rules.listed_field(form, node.id) else {
                continue;
            };
            if rules.folds_as_never_shown(node) && !rows.is_all_never_shown {
                rows.folded_never_shown_count += 1;
                if cursor == GridRow::Field(field.id) {
                    cursor_position = Some(rows.items.len() - 1);
                }
                continue;
            }

            let mut is_folded_away = false;
            if let Some(parent) = around.last() {
                is_folded_away = rules.folded.contains(&parent.id);
                rows.items[parent.position].folding = if is_folded_away {
                    Folding::Folded
                } else {
                    Folding::Open
                };
            }
            if !is_folded_away {
                let depth = around.len();
                around.push(OpenContainer {
                    id: field.id,
                    tree_depth: node.depth,
                    position: rows.items.len(),
                });
                rows.push(GridRow::Field(field.id), depth);
                let width = label_width(field, rules.scenario.view, depth);
                rows.widest_label = rows.widest_label.max(width);
            }

            if cursor == GridRow::Field(field.id) {
                cursor_position = Some(rows.items.len() - 1);
            }
        }
        (rows, cursor_position)
    }

    pub(crate) fn has(&self, folding: Folding) -> bool {
        self.items.iter().any(|row| row.folding == folding)
    }

    /// The container at `position`, or else the one around it.
    pub(crate) fn container_at(&self, position: usize) -> Option<FieldId> {
        let row = self.items.get(position)?;
        if row.folding != Folding::Leaf {
            return row.key.field_id();
        }
        let mut above = self.items[..position].iter();
        above.rfind(|other| other.depth < row.depth)?.key.field_id()
    }

    fn count_never_shown(&mut self, form: &Form, outline: &FormOutline, rules: &RowRules) {
        let mut listed_count = 0;
        for node in &outline.fields {
            if rules.listed_field(form, node.id).is_some() {
                listed_count += 1;
                self.never_shown_count += usize::from(node.is_never_shown);
            }
        }
        self.is_all_never_shown = self.never_shown_count == listed_count;
    }

    fn push(&mut self, key: GridRow, depth: usize) {
        self.items.push(TreeRow {
            key,
            depth,
            folding: Folding::Leaf,
        });
    }
}

/// The indent, the names and the tag, with four columns for the fold symbol and the margins.
fn label_width(field: &Field, view: ViewIndex, depth: usize) -> usize {
    2 * depth + FieldNames::new(field, view).width() + tag(field).len() + 4
}

/// What stands after a field's name: its kind, or for a data field its ID.
pub(crate) fn tag(field: &Field) -> String {
    match field.kind {
        FieldKind::Data => field.id.to_string(),
        FieldKind::Attachment => "file".to_owned(),
        kind => kind.to_string(),
    }
}
