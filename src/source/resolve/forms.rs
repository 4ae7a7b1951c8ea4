//! Forms and their fields, checked so that every chain of parents ends.

use super::resolver::Resolver;
use crate::model::{
    Field, FieldId, FieldKind, FieldMode, FieldSource, Form, Name, Parent, Request, ViewIndex,
};
use crate::source::document::JsonPath;
use crate::source::document::{FieldEntry, FormEntry, ParentEntry, RequestEntry};
use crate::source::{LoadError, limits};
use crate::support::word::Word;
use crate::support::{Map, Set, suggest};

pub(super) fn form(
    resolver: &mut Resolver,
    place: &JsonPath,
    entry: FormEntry,
) -> Result<Form, LoadError> {
    (resolver.line, resolver.application) = (
        entry.line,
        entry.application.filter(|name| !name.is_empty()),
    );
    let name = resolver.name(place, "name", entry.name)?;
    if let Some(twin) =
        (1..entry.views.len()).find(|&at| entry.views[..at].contains(&entry.views[at]))
    {
        return Err(resolver.error(
            &place.key("views").nth(twin),
            format!("the view \"{}\" is given twice", entry.views[twin]),
        ));
    }
    let list = place.key("fields");
    let mut builder = Builder {
        form: &name,
        views: &entry.views,
        kinds: Map::default(),
        doubts: entry.doubts,
    };
    builder.kinds.reserve(entry.fields.len());
    let mut twins = Vec::new();
    for (position, field) in entry.fields.iter().enumerate() {
        let known = builder.kinds.len();
        builder.kinds.entry(field.id).or_insert(field.kind);
        if builder.kinds.len() == known {
            resolver.oddity(
                &list.nth(position),
                format!("duplicate field ID {} on {name}", field.id),
                "the first is kept",
            )?;
            twins.push(position);
        }
    }
    let mut fields = Vec::with_capacity(entry.fields.len());
    for (position, field) in entry
        .fields
        .into_iter()
        .enumerate()
        .filter(|(at, _)| twins.binary_search(at).is_err())
    {
        fields.push(builder.field(resolver, &list.nth(position), field)?);
    }

    let doubts = builder.doubts;
    let mut form = Form::new(name, fields);
    form.form_type = entry.form_type;
    form.application = resolver.application.clone();
    form.inherit = entry.inherit;
    form.permissions = resolver.list(&place.key("permissions"), &entry.permissions)?;
    form.subadministrators =
        resolver.grantees(&place.key("subadministrators"), &entry.subadministrators)?;
    form.views = entry.views;
    form.doubts = doubts;
    form.requests = requests(resolver, &place.key("requests"), entry.requests, &form)?;
    check_nesting(resolver, &list, &mut form)?;
    Ok(form)
}

struct Builder<'a> {
    form: &'a Name,
    views: &'a [Name],
    kinds: Map<FieldId, FieldKind>,
    doubts: Vec<String>,
}

impl Builder<'_> {
    fn field(
        &mut self,
        resolver: &mut Resolver,
        place: &JsonPath,
        mut entry: FieldEntry,
    ) -> Result<Field, LoadError> {
        let holds_data = entry.kind.holds_data();
        Ok(Field {
            id: entry.id,
            kind: entry.kind,
            mode: entry
                .mode
                .filter(|_| holds_data)
                .unwrap_or(FieldMode::usual_for(entry.id)),
            permissions: resolver.list(&place.key("permissions"), &entry.permissions)?,
            any_user_submit: entry.any_user_submit && holds_data,
            parent: self.parent(resolver, &place.key("parent"), &entry)?,
            source: source(resolver, place, &mut entry)?,
            default_unknown: entry.default_unknown && entry.default.is_none(),
            default: entry
                .default
                .map(|default| default.0)
                .filter(|default| holds_data && !default.is_empty()),
            label: entry.label.filter(|label| !label.is_empty()),
            name: resolver.name(place, "name", entry.name)?,
        })
    }

    fn parent(
        &mut self,
        resolver: &mut Resolver,
        place: &JsonPath,
        entry: &FieldEntry,
    ) -> Result<Parent, LoadError> {
        let by_view = match &entry.parent {
            None => return Ok(Parent::None),
            Some(ParentEntry::Always(id)) => {
                return Ok(self
                    .container(resolver, place, entry, *id)?
                    .map_or(Parent::None, Parent::Always));
            }
            Some(ParentEntry::ByView(by_view)) => by_view,
        };
        let mut parents = Vec::new();
        for (position, (view, id)) in by_view.0.iter().enumerate() {
            let Some(index) = self.views.iter().position(|known| known == view) else {
                let cause = format!(
                    "\"{view}\" is not among the \"views\" of {}{}",
                    self.form,
                    suggest::hint_or_list(view, self.views)
                );
                return Err(resolver.error(&place.nth(position), cause));
            };
            let parent = self.container(
                resolver,
                &place.nth(position),
                entry,
                id.unwrap_or_default(),
            )?;
            parents.extend(parent.map(|parent| (ViewIndex(index), parent)));
        }
        parents.sort();
        Ok(match parents.first() {
            None => Parent::None,
            // A column keeps its table on every view.
            Some(&(_, table)) if entry.kind == FieldKind::Column => Parent::Always(table),
            Some(_) => Parent::ByView(parents.into()),
        })
    }

    /// `id`, if it can hold the field. ID 0 is no parent.
    fn container(
        &mut self,
        resolver: &mut Resolver,
        place: &JsonPath,
        entry: &FieldEntry,
        id: FieldId,
    ) -> Result<Option<FieldId>, LoadError> {
        let (name, form, expected) = (&entry.name, self.form, entry.kind.parent_kind());
        let cause = match self.kinds.get(&id) {
            None if id == FieldId::default() => return Ok(None),
            Some(&kind) if kind == expected || kind.is_container() && entry.odd_parent => {
                return Ok(Some(id));
            }
            None => format!("the parent of {name} is field {id}, which {form} does not have"),
            Some(&kind) => {
                let (found, expected) = (kind.word(), expected.word());
                let cause = format!(
                    "the parent of {name} on {form} is of the wrong kind: {found}, not {expected}"
                );
                if kind.is_container() && entry.kind != FieldKind::Column {
                    return resolver
                        .oddity(place, cause, "it is taken to hold the field all the same")
                        .map(|()| Some(id));
                }
                cause
            }
        };
        resolver.oddity(place, cause.clone(), "the field is taken to have none")?;
        crate::support::text::push_new(&mut self.doubts, cause);
        Ok(None)
    }
}

fn source(
    resolver: &Resolver,
    place: &JsonPath,
    entry: &mut FieldEntry,
) -> Result<FieldSource, LoadError> {
    let misplaced = |key: &str, kind: FieldKind| {
        let cause = format!(
            "\"{key}\" belongs on a {kind}, and {} is of kind {}",
            entry.name,
            entry.kind.word()
        );
        Err(resolver.error(&place.key(key), cause))
    };
    if entry.kind != FieldKind::Table
        && (entry.source_form.is_some() || entry.source_server.is_some())
    {
        return misplaced("source_form", FieldKind::Table);
    }
    if entry.kind != FieldKind::Column && entry.source_field.is_some() {
        return misplaced("source_field", FieldKind::Column);
    }
    Ok(
        match (
            entry.source_server.take(),
            entry.source_form.take(),
            entry.source_field,
        ) {
            (Some(server), form, _) => FieldSource::Remote(Box::new((server.into(), form))),
            (None, Some(form), _) => FieldSource::Form(form),
            (.., Some(field)) if entry.local => FieldSource::Local(field),
            (.., Some(field)) => FieldSource::Field(field),
            (None, None, None) => FieldSource::None,
        },
    )
}

fn requests(
    resolver: &Resolver,
    list: &JsonPath,
    entries: Vec<RequestEntry>,
    form: &Form,
) -> Result<Vec<Request>, LoadError> {
    let (mut requests, mut seen) = (Vec::new(), Set::default());
    for (position, entry) in entries.into_iter().enumerate() {
        let place = list.nth(position);
        if !seen.insert(entry.id.0.clone()) {
            return Err(resolver.error(&place, format!("duplicate request ID \"{}\"", entry.id.0)));
        }
        let mut values = Vec::new();
        for (key, value) in entry.values.0 {
            let id = key.parse().map(FieldId).map_err(|_| {
                let named = crate::model::lookup::field(form, &key);
                let hint = named.map_or(String::new(), |field| {
                    format!("; did you mean \"{}\"?", field.id)
                });
                resolver.error(
                    &place.key("values").key(&key),
                    format!("\"{key}\" is no field ID{hint}"),
                )
            })?;
            values.extend(value.map(|value| (id, value.0)));
        }
        requests.push(Request::new(entry.id.0, values));
    }
    Ok(requests)
}

fn check_nesting(
    resolver: &mut Resolver,
    list: &JsonPath,
    form: &mut Form,
) -> Result<(), LoadError> {
    let differs = form
        .fields()
        .iter()
        .any(|field| matches!(field.parent, Parent::ByView(_)));
    for view in (0..if differs { form.views.len() } else { 1 }).map(ViewIndex) {
        let mut too_deep = None;
        for position in 0..form.fields().len() {
            let field = &form.fields()[position];
            if !field.kind.is_container() {
                continue;
            }
            let outer = form
                .ancestors(field, view)
                .take(limits::CONTAINER_DEPTH + 1);
            if outer.take_while(|outer| outer.id != field.id).count() == limits::CONTAINER_DEPTH + 1
            {
                too_deep = too_deep.or(Some(position));
            } else if form
                .ancestors(field, view)
                .take(limits::CONTAINER_DEPTH + 1)
                .any(|outer| outer.id == field.id)
            {
                let (id, cause) = (
                    field.id,
                    format!(
                        "the parents form a cycle: {} on {} is inside itself",
                        field.name, form.name
                    ),
                );
                resolver.oddity(
                    &list.nth(position).key("parent"),
                    cause.clone(),
                    "it is taken to have no parent",
                )?;
                form.doubts.push(cause);
                form.field_mut(id)
                    .into_iter()
                    .for_each(|field| field.parent = Parent::None);
            }
        }
        // What hung below a cycle only seemed too deep.
        let is_too_deep = |field: &Field| {
            form.ancestors(field, view)
                .nth(limits::CONTAINER_DEPTH)
                .is_some()
        };
        if let Some(first) =
            too_deep.filter(|&first| form.fields()[first..].iter().any(is_too_deep))
        {
            let cause = format!(
                "containers on {} nest deeper than the limit of {}",
                form.name,
                limits::CONTAINER_DEPTH
            );
            return Err(resolver.error(&list.nth(first), cause));
        }
    }
    Ok(())
}
