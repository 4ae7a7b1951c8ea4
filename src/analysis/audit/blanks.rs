//! Finds tables, columns and attachment pools that somebody is shown with nothing in them.

use std::collections::BTreeMap;

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::rule::Rule;
use super::wording::{field_names_as, on_view};
use crate::access::{Cell, FormAccess, SOURCE_GATES, Scenario, SubjectSet};
use crate::model::{Field, FieldKind, ViewIndex};

/// How one kind of blank field is reported.
struct BlankKind {
    rule: Rule,
    noun: &'static str,
    /// What such a field looks like to the user.
    appearance: &'static str,
}

const BLANK_TABLE: BlankKind = BlankKind {
    rule: Rule::BlankTable,
    noun: "table",
    appearance: "with nothing in it",
};

const BLANK_COLUMN: BlankKind = BlankKind {
    rule: Rule::BlankColumn,
    noun: "column",
    appearance: "with blank cells",
};

const BLANK_POOL: BlankKind = BlankKind {
    rule: Rule::BlankPool,
    noun: "pool",
    appearance: "with no attachment in it",
};

pub(super) fn find(access: &FormAccess, findings: &mut FindingList) {
    let form = access.form();
    let mut tables = AffectedFields::default();
    let mut columns = AffectedFields::default();
    let mut pools_by_view: BTreeMap<ViewIndex, AffectedFields> = BTreeMap::new();
    for field in form.fields() {
        match field.kind {
            FieldKind::Table => tables.add(field, &sees_blank(access, field)),
            FieldKind::Column => columns.add(field, &sees_blank_column(access, field)),
            FieldKind::AttachmentPool => {
                let view = view_of_pool(access, field);
                let pools = pools_by_view.entry(view).or_default();
                pools.add(field, &sees_blank_pool(access, field, view));
            }
            _ => {}
        }
    }

    let place = on_view(form, access.view());
    report(
        FindingObject::Form(form),
        &place,
        &BLANK_TABLE,
        &tables,
        findings,
    );
    report(
        FindingObject::Form(form),
        &place,
        &BLANK_COLUMN,
        &columns,
        findings,
    );
    for (view, pools) in pools_by_view {
        let object = if view == access.view() {
            FindingObject::Form(form)
        } else {
            FindingObject::View(form, &form.views[view.0])
        };
        report(object, &on_view(form, view), &BLANK_POOL, &pools, findings);
    }
}

fn sees_blank<'a>(access: &FormAccess<'a>, container: &'a Field) -> SubjectSet {
    access.field_cells(container).having(Cell::Blank)
}

/// The subjects who are surely shown the column, and surely cannot read its source.
pub(super) fn sees_blank_column<'a>(access: &FormAccess<'a>, column: &'a Field) -> SubjectSet {
    let may_read_source = access.answers_at(column, &SOURCE_GATES).view.possibly;
    if may_read_source == SubjectSet::Everybody {
        return SubjectSet::Nobody;
    }
    let sees_column = access.answers_apart_from(column, &SOURCE_GATES).view.always;
    sees_column.without(&may_read_source)
}

/// A pool that has attachments only on other views is judged on the first of those.
pub(super) fn view_of_pool(access: &FormAccess, pool: &Field) -> ViewIndex {
    let other_views = access.form().views_filling(pool.id, access.view());
    other_views.first().copied().unwrap_or(access.view())
}

fn sees_blank_pool<'a>(access: &FormAccess<'a>, pool: &'a Field, view: ViewIndex) -> SubjectSet {
    if view == access.view() {
        return sees_blank(access, pool);
    }

    let form = access.form();
    let scenario = Scenario {
        view,
        ..Scenario::default()
    };
    sees_blank(&FormAccess::new(access.population(), form, &scenario), pool)
}

fn report(
    object: FindingObject,
    place: &str,
    kind: &BlankKind,
    affected: &AffectedFields,
    findings: &mut FindingList,
) {
    let fields = match affected.fields[..] {
        [] => return,
        [only] => only.describe(),
        _ => field_names_as(&affected.fields, kind.noun),
    };
    let message = format!(
        "{place}, {} {fields} {}.",
        findings.names_and_verb(&affected.subjects, "sees", "see"),
        kind.appearance,
    );
    findings
        .add_on_fields(kind.rule, object, affected, message)
        .name_subjects();
}
