//! The fields of one form, each checked against the container that it is said to be in.

use std::collections::hash_map::Entry;

use super::display::{self, ViewNames};
use super::resolver::Resolver;
use crate::model::{Field, FieldId, FieldKind, FieldMode, FieldSource, Name, Parent, RemoteForm};
use crate::source::document::{FieldEntry, JsonPath, Pairs, ParentEntry, Scalar};
use crate::source::notes::LoadError;
use crate::support::Map;
use crate::support::word::Word;

/// Resolves the fields of one form.
pub(super) struct FieldResolver<'a, 'r> {
    resolver: &'a mut Resolver<'r>,
    form: &'a Name,
    views: &'a ViewNames<'a>,
    /// The form's doubts. A parent that has to be ignored adds one.
    doubts: &'a mut Vec<String>,
    /// The kind of every field of the form, since a parent may come after its child.
    kinds: Map<FieldId, FieldKind>,
}

/// The field whose parent or source is being checked.
#[derive(Clone, Copy)]
struct CheckedField<'a> {
    name: &'a Name,
    kind: FieldKind,
    /// The source allows a container of an unusual kind as its parent.
    odd_parent: bool,
}

impl<'a, 'r> FieldResolver<'a, 'r> {
    pub(super) fn new(
        resolver: &'a mut Resolver<'r>,
        views: &'a ViewNames<'a>,
        doubts: &'a mut Vec<String>,
    ) -> Self {
        Self {
            resolver,
            form: views.form,
            views,
            doubts,
            kinds: Map::default(),
        }
    }

    /// Of several exported fields with one ID, the first is kept.
    pub(super) fn resolve_all(
        mut self,
        path: &JsonPath,
        entries: Vec<FieldEntry>,
    ) -> Result<Vec<Field>, LoadError> {
        let repeats = self.note_kinds(path, &entries)?;

        let mut fields = Vec::with_capacity(entries.len());
        for (position, entry) in entries.into_iter().enumerate() {
            if repeats.binary_search(&position).is_err() {
                fields.push(self.resolve(&path.nth(position), entry)?);
            }
        }
        Ok(fields)
    }

    /// Fills in `kinds`, and returns the positions of the entries whose ID was taken already.
    fn note_kinds(
        &mut self,
        path: &JsonPath,
        entries: &[FieldEntry],
    ) -> Result<Vec<usize>, LoadError> {
        self.kinds.reserve(entries.len());

        let mut repeats = Vec::new();
        for (position, entry) in entries.iter().enumerate() {
            if let Entry::Vacant(slot) = self.kinds.entry(entry.id) {
                slot.insert(entry.kind);
                continue;
            }
            let cause = format!("duplicate field ID {} on {}", entry.id, self.form);
            self.resolver
                .refuse_or_warn(&path.nth(position), cause, "the first is kept")?;
            repeats.push(position);
        }
        Ok(repeats)
    }

    fn resolve(&mut self, path: &JsonPath, entry: FieldEntry) -> Result<Field, LoadError> {
        let FieldEntry {
            id,
            name,
            label,
            kind,
            mode,
            parent,
            odd_parent,
            source_form,
            source_server,
            source_field,
            local,
            default,
            default_unknown,
            any_user_submit,
            permissions,
            options,
            menu_form,
            display,
            layer: _,
        } = entry;
        let field = CheckedField {
            name: &name,
            kind,
            odd_parent,
        };

        let permissions = self
            .resolver
            .permissions(&path.key("permissions"), &permissions)?;
        let parent = self.parent(&path.key("parent"), field, parent)?;
        if source_form.is_some() || source_server.is_some() {
            self.require_kind(path, field, "source_form", FieldKind::Table)?;
        }
        if source_field.is_some() {
            self.require_kind(path, field, "source_field", FieldKind::Column)?;
        }
        self.resolver.require_name(path, "name", &name)?;

        let source = match source_field {
            Some(field) if local => FieldSource::Local(field),
            Some(field) => FieldSource::Field(field),
            None => table_source(source_server, source_form),
        };

        // A mode, a default and "any user may submit" mean nothing on a field without data.
        let holds_data = kind.holds_data();
        let mode = mode.filter(|_| holds_data);
        let default_unknown = default_unknown && default.is_none();
        let default = default.map(|Scalar(text)| text);
        Ok(Field {
            id,
            name,
            label: label.filter(|label| !label.is_empty()),
            kind,
            mode: mode.unwrap_or(FieldMode::usual_for(id)),
            permissions,
            any_user_submit: any_user_submit && holds_data,
            default: default.filter(|text| holds_data && !text.is_empty()),
            default_unknown,
            parent,
            source,
            display: display::resolve(self.resolver, &path.key("display"), self.views, display)?,
            options: display::selection_options(self.resolver, &path.key("options"), options)?,
            menu_form: menu_form.filter(|form| !form.is_empty()),
        })
    }

    /// Refuses `key` on any field that is not of the `expected` kind.
    fn require_kind(
        &self,
        path: &JsonPath,
        field: CheckedField,
        key: &str,
        expected: FieldKind,
    ) -> Result<(), LoadError> {
        if field.kind == expected {
            return Ok(());
        }
        let cause = format!(
            "\"{key}\" belongs on a {expected}, and {} is of kind {}",
            field.name,
            field.kind.word()
        );
        Err(self.resolver.error(&path.key(key), cause))
    }

    fn parent(
        &mut self,
        path: &JsonPath,
        field: CheckedField,
        entry: Option<ParentEntry>,
    ) -> Result<Parent, LoadError> {
        match entry {
            None => Ok(Parent::None),
            Some(ParentEntry::Always(id)) => {
                let container = self.container(path, field, id)?;
                Ok(container.map_or(Parent::None, Parent::Always))
            }
            Some(ParentEntry::ByView(by_view)) => self.parent_by_view(path, field, &by_view),
        }
    }

    fn parent_by_view(
        &mut self,
        path: &JsonPath,
        field: CheckedField,
        by_view: &Pairs<Name, Option<FieldId>>,
    ) -> Result<Parent, LoadError> {
        let mut parents = Vec::new();
        for (position, (view, id)) in by_view.0.iter().enumerate() {
            let path = path.nth(position);
            let view = self.views.find(self.resolver, &path, view)?;
            if let Some(container) = self.container(&path, field, id.unwrap_or_default())? {
                parents.push((view, container));
            }
        }
        parents.sort();

        Ok(match parents.first() {
            None => Parent::None,
            // A column keeps its table on every view.
            Some(&(_, table)) if field.kind == FieldKind::Column => Parent::Always(table),
            Some(_) => Parent::ByView(parents.into()),
        })
    }

    /// Returns `id` if that field can hold `field`. ID 0 stands for no parent.
    fn container(
        &mut self,
        path: &JsonPath,
        field: CheckedField,
        id: FieldId,
    ) -> Result<Option<FieldId>, LoadError> {
        let name = field.name;
        let form = self.form;
        let Some(&found) = self.kinds.get(&id) else {
            if id != FieldId::default() {
                let cause =
                    format!("the parent of {name} is field {id}, which {form} does not have");
                self.ignore_parent(path, cause)?;
            }
            return Ok(None);
        };

        let expected = field.kind.parent_kind();
        if found == expected || (found.is_container() && field.odd_parent) {
            return Ok(Some(id));
        }

        let cause = format!(
            "the parent of {name} on {form} is of the wrong kind: {}, not {}",
            found.word(),
            expected.word()
        );
        if found.is_container() && field.kind != FieldKind::Column {
            let remedy = "it is taken to hold the field all the same";
            self.resolver.refuse_or_warn(path, cause, remedy)?;
            return Ok(Some(id));
        }
        self.ignore_parent(path, cause)?;
        Ok(None)
    }

    /// The parent that is ignored might have hidden the field, so answers on the form are in doubt.
    fn ignore_parent(&mut self, path: &JsonPath, cause: String) -> Result<(), LoadError> {
        let remedy = "the field is taken to have none";
        self.resolver.refuse_or_warn(path, cause.clone(), remedy)?;
        self.doubts.push(cause);
        Ok(())
    }
}

fn table_source(server: Option<Box<str>>, form: Option<Name>) -> FieldSource {
    match server {
        Some(server) => FieldSource::Remote(Box::new(RemoteForm {
            server: server.into(),
            form,
        })),
        None => form.map_or(FieldSource::None, FieldSource::Form),
    }
}
