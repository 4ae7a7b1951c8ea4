//! Reading all rows of a form, page by page, whatever this release calls its fields.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Deserialize;
use serde_json::Value;

use super::session::encoded;
use super::{ServerError, Session};
use crate::model::{FieldId, Name};
use crate::source::rows::simplified;
use crate::support::Map;
use crate::support::progress::Progress;

const PAGE_SIZE: usize = 2_000;

#[derive(Clone, Debug, Deserialize)]
pub(super) struct RemoteField {
    pub(super) id: FieldId,
    pub(super) name: Name,
}

#[derive(Deserialize)]
struct EntryPage {
    entries: Vec<Entry>,
}

#[derive(Deserialize, PartialEq)]
struct Entry {
    values: serde_json::Map<String, Value>,
}

/// The number that a server knows a form, link or container by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ObjectId(pub(super) u32);

/// One turn at a server. Field lists are asked for once in it.
pub(super) struct Reader<'a> {
    pub(super) session: &'a Session,
    pub(super) progress: &'a Progress,
    fields: RefCell<Map<String, Rc<Vec<RemoteField>>>>,
}

/// A column of a metadata form: the names that it may have. One that starts with `?` may be absent.
pub(super) type Wanted = &'static str;

pub(super) struct Row<'a> {
    form: &'a str,
    wanted: &'a [Wanted],
    values: Vec<String>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(session: &'a Session, progress: &'a Progress) -> Self {
        Self {
            session,
            progress,
            fields: RefCell::default(),
        }
    }

    pub(super) fn fields_of(&self, form: &str) -> Result<Rc<Vec<RemoteField>>, ServerError> {
        if let Some(known) = self.fields.borrow().get(form) {
            return Ok(known.clone());
        }
        let fields = Rc::new(self.session.get(
            &format!("listing the fields of {form}"),
            &format!("arsys/v1.0/fields/{}", encoded(form)),
        )?);
        self.fields
            .borrow_mut()
            .insert(form.to_owned(), Rc::clone(&fields));
        Ok(fields)
    }

    /// Feeds `take` the values of `columns` in every row. A short page is not the end; an empty one is.
    pub(super) fn rows(
        &self,
        form: &str,
        columns: &[&str],
        filter: Option<String>,
        mut take: impl FnMut(Vec<String>) -> Result<(), ServerError>,
    ) -> Result<(), ServerError> {
        let fields = self.fields_of(form)?;
        let entry_id = fields
            .iter()
            .find(|field| field.id == FieldId::REQUEST_ID)
            .map(|field| field.name.as_str());
        let asked: Vec<&str> = columns
            .iter()
            .copied()
            .chain(entry_id.filter(|id| !columns.contains(id)))
            .collect();
        // Without an entry ID to sort on, the short columns together are the next best key.
        let keys = entry_id.map_or_else(
            || {
                columns
                    .iter()
                    .copied()
                    .filter(|name| !simplified(name).contains("prop"))
                    .collect()
            },
            |id| vec![id],
        );
        let sort = keys
            .iter()
            .map(|key| format!("{key}.asc"))
            .collect::<Vec<_>>()
            .join(",");
        let filter = filter.map_or(String::new(), |filter| format!("&q={}", encoded(&filter)));
        let values = encoded(&format!("values({})", asked.join(",")));
        let path = format!(
            "arsys/v1/entry/{}?fields={values}{filter}&sort={}&limit={PAGE_SIZE}",
            encoded(form),
            encoded(&sort)
        );
        let (mut offset, mut previous) = (0, Vec::new());
        loop {
            self.progress.check()?;
            let page: EntryPage = self.session.get(
                &format!("reading {form}"),
                &format!("{path}&offset={offset}"),
            )?;
            if page.entries.is_empty() {
                return Ok(());
            }
            if page.entries == previous {
                return Err(ServerError::Unexpected(format!(
                    "the server sends the same page of {form} for every offset"
                )));
            }
            // A field that the account may not see can be left out without an error.
            if let Some(hidden) = columns.iter().find(|&&name| {
                page.entries
                    .iter()
                    .all(|entry| !entry.values.contains_key(name))
            }) {
                return Err(ServerError::Partial(format!(
                    "the rows of {form} come without {hidden}"
                )));
            }
            for entry in &page.entries {
                take(
                    columns
                        .iter()
                        .map(|&name| entry.values.get(name).map_or_else(String::new, text_of))
                        .collect(),
                )?;
            }
            offset += page.entries.len();
            previous = page.entries;
        }
    }

    /// Reads `AR System Metadata: <table>`, for one form or for all.
    pub(super) fn metadata(
        &self,
        table: &str,
        wanted: &[Wanted],
        of_form: Option<ObjectId>,
        mut take: impl FnMut(Row) -> Result<(), ServerError>,
    ) -> Result<(), ServerError> {
        let form = &format!("AR System Metadata: {table}");
        let fields = self.fields_of(form)?;
        let find = |names: &str| {
            names.split('|').find_map(|name| {
                fields
                    .iter()
                    .find(|field| simplified(&field.name) == simplified(name))
            })
        };
        let found: Vec<Option<&str>> = wanted
            .iter()
            .map(|names| Some(find(names)?.name.as_str()))
            .collect();
        if let Some((names, _)) = wanted
            .iter()
            .zip(&found)
            .find(|(names, found)| found.is_none() && !names.starts_with('?'))
        {
            return Err(ServerError::Partial(format!(
                "{form} shows no field named {}, unless this release calls it something else",
                names.replace('|', " or ")
            )));
        }
        let filter = of_form
            .zip(find("schemaId"))
            .map(|(id, field)| format!("'{}' = {}", field.name, id.0));
        let columns: Vec<&str> = found.iter().copied().flatten().collect();
        self.rows(form, &columns, filter, |values| {
            let mut values = values.into_iter();
            let values = found
                .iter()
                .map(|column| column.and_then(|_| values.next()).unwrap_or_default())
                .collect();
            take(Row {
                form,
                wanted,
                values,
            })
        })
    }
}

fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join(";"),
        other => other.to_string(),
    }
}

impl Row<'_> {
    /// `column` is the first name of a wanted column.
    pub(super) fn text(&self, column: &str) -> &str {
        let position = self
            .wanted
            .iter()
            .position(|names| names.trim_start_matches('?').split('|').next() == Some(column));
        position.map_or("", |position| &self.values[position])
    }

    pub(super) fn odd(&self, column: &str) -> ServerError {
        let value: String = self.text(column).chars().take(60).collect();
        ServerError::Unexpected(format!(
            "{} holds \"{value}\" as {column}, which is not understood",
            self.form
        ))
    }

    /// A code that came as its number or as one of `names`. `None` if it is empty.
    pub(super) fn code(
        &self,
        column: &str,
        names: &[(&str, u32)],
    ) -> Result<Option<u32>, ServerError> {
        let text = self.text(column).trim();
        let named = || {
            names
                .iter()
                .find(|(known, _)| known.split('|').any(|name| name == simplified(text)))
                .map(|&(_, code)| code)
        };
        if text.is_empty() {
            Ok(None)
        } else {
            text.parse()
                .ok()
                .or_else(named)
                .map(Some)
                .ok_or_else(|| self.odd(column))
        }
    }

    pub(super) fn number(&self, column: &str) -> Result<u32, ServerError> {
        self.code(column, &[])?.ok_or_else(|| self.odd(column))
    }

    /// An overlay's entry ID is its origin's with a suffix, as in `5008-1`.
    pub(super) fn object(&self, column: &str) -> Result<ObjectId, ServerError> {
        self.text(column)
            .trim()
            .split('-')
            .next()
            .and_then(|id| id.parse().ok())
            .map(ObjectId)
            .ok_or_else(|| self.odd(column))
    }
}
