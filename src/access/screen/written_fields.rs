//! The fields that Set Fields actions write on one form, and the flag fields among them.
//!
//! Real links do not test groups by keyword. One link puts the answer of
//! `Application-Confirm-Group` into a display-only field, and the others test that field.

use crate::model::{ActiveLink, FieldId, FieldMode, Filter, Form, GroupId, Model, SetField};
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
            any_field: model.settings.set_fields_unknown,
        };
        for link in model.workflow.links_on(&form.name) {
            if link.enabled {
                written.add(model, form, FlagSetter::Link(link), &link.set_fields);
            }
        }
        for filter in model.workflow.filters_on(&form.name) {
            if filter.enabled {
                written.add(model, form, FlagSetter::Filter(filter), &filter.set_fields);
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
