//! The fields that workflow writes on one form, and the flag fields among them.
//!
//! Real links do not test groups by keyword. One link puts the answer of
//! `Application-Confirm-Group` into a display-only field, and the others test that field.

use crate::model::{
    ActiveLink, FieldId, FieldMode, Filter, Form, GroupId, Model, OtherWrites, SetField,
};
use crate::support::Map;

/// What the enabled links and filters of one form write.
pub(super) struct WrittenFields<'a> {
    writes: Map<FieldId, Write<'a>>,
    /// Any field may be written, since the sources do not say which are.
    any_field: bool,
}

enum Write<'a> {
    Flag(FlagField<'a>),
    Other,
}

/// A display-only field that nothing but `Application-Confirm-Group` for one group writes.
pub(super) struct FlagField<'a> {
    pub(super) group: GroupId,
    pub(super) setters: Vec<FlagSetter<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum FlagSetter<'a> {
    Link(&'a ActiveLink),
    Filter(&'a Filter),
}

impl<'a> WrittenFields<'a> {
    pub(super) fn on(model: &'a Model, form: &'a Form) -> Self {
        let mut written = Self {
            writes: Map::default(),
            any_field: model.settings.set_fields_unknown || model.settings.locked_objects,
        };
        for link in model.workflow.links_on(&form.name) {
            if link.enabled {
                written.add(model, form, FlagSetter::Link(link), &link.set_fields);
                written.add_other(&link.writes);
            }
        }
        for filter in model.workflow.filters_on(&form.name) {
            if filter.enabled {
                written.add(model, form, FlagSetter::Filter(filter), &filter.set_fields);
                written.add_other(&filter.writes);
            }
        }
        written
    }

    fn add(&mut self, model: &Model, form: &Form, setter: FlagSetter<'a>, set_fields: &[SetField]) {
        for set_field in set_fields {
            if set_field.target == FieldId::MATCHING_IDS {
                self.add_matching_ids(model, set_field);
                continue;
            }
            let target = form.field(set_field.target);
            match set_field.confirms_group {
                Some(group) if target.is_some_and(|field| field.mode == FieldMode::DisplayOnly) => {
                    self.add_flag(set_field.target, group, setter);
                }
                _ => {
                    self.writes.insert(set_field.target, Write::Other);
                }
            }
        }
    }

    fn add_other(&mut self, writes: &OtherWrites) {
        let Some(fields) = writes.fields() else {
            self.any_field = true;
            return;
        };
        for &field in fields {
            self.writes.insert(field, Write::Other);
        }
    }

    fn add_flag(&mut self, field: FieldId, group: GroupId, setter: FlagSetter<'a>) {
        let setters = Vec::new();
        let write = self.writes.entry(field);
        match write.or_insert(Write::Flag(FlagField { group, setters })) {
            Write::Flag(flag) if flag.group == group => flag.setters.push(setter),
            write => *write = Write::Other,
        }
    }

    /// "All matching IDs" writes every field that the source form has too.
    fn add_matching_ids(&mut self, model: &Model, set_field: &SetField) {
        let source_name = set_field
            .sources
            .first()
            .and_then(|source| source.form.as_ref());
        let Some(source_form) = source_name.and_then(|name| model.forms.get(name)) else {
            self.any_field = true;
            return;
        };
        for field in source_form.fields() {
            self.writes.insert(field.id, Write::Other);
        }
    }

    pub(super) fn may_be_written(&self, field: FieldId) -> bool {
        self.any_field || self.writes.contains_key(&field)
    }

    pub(super) fn flag(&self, field: FieldId) -> Option<&FlagField<'a>> {
        match self.writes.get(&field) {
            Some(Write::Flag(flag)) if !self.any_field => Some(flag),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::testing::model;

    const FLAG: FieldId = FieldId(9);

    /// Whether field 8 may be written and whether field 9 is a flag, on a form with this workflow.
    #[track_caller]
    fn assert_writes(list: &str, mut writer: Value, expected: [bool; 2]) {
        let mut file = json!({
            "forms": [{"name": "A", "fields": [{"id": 9, "name": "Flag", "mode": "display_only"}]}],
            "filters": [],
            "active_links": [
                {"name": "L", "forms": ["A"], "set_fields": [{"target": 9, "confirms_group": 1}]}],
        });
        if let Some(objects) = file[list].as_array_mut() {
            writer["name"] = json!("W");
            writer["forms"] = json!(["A"]);
            objects.push(writer);
        } else {
            file[list] = writer;
        }

        let model = model(&file);
        let written = WrittenFields::on(&model, model.forms.iter().next().unwrap());
        let is_flag = written.flag(FLAG).is_some();
        assert_eq!([written.may_be_written(FieldId(8)), is_flag], expected);
    }

    #[test]
    fn other_writes_count_and_spoil_a_flag() {
        for list in ["active_links", "filters"] {
            assert_writes(list, json!({"writes": [8]}), [true, true]);
            assert_writes(list, json!({"writes": [9]}), [false, false]);
            assert_writes(list, json!({"writes": "any"}), [true, false]);
            assert_writes(
                list,
                json!({"writes": "any", "enabled": false}),
                [false, true],
            );
        }
    }

    #[test]
    fn locked_objects_may_write_any_field() {
        assert_writes("settings", json!({"locked_objects": true}), [true, false]);
    }
}
