//! Reading all rows of a form, page by page.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Deserialize;
use serde_json::Value;

use super::error::ServerError;
use super::session::{ServerSession, url_encoded};
use crate::model::{FieldId, Name};
use crate::source::formats::rows::simplified;
use crate::support::Map;
use crate::support::progress::Progress;

/// The number of rows that is asked for. A server may send fewer.
const PAGE_SIZE: usize = 2_000;

/// A field as the REST API lists it.
#[derive(Clone, Debug, Deserialize)]
pub(super) struct RestField {
    pub(super) id: FieldId,
    pub(super) name: Name,
}

#[derive(Deserialize)]
struct RestPage {
    entries: Vec<RestRow>,
}

#[derive(Deserialize, PartialEq)]
struct RestRow {
    /// The values by field name.
    values: serde_json::Map<String, Value>,
}

impl RestRow {
    fn text(&self, column: &str) -> String {
        self.values.get(column).map(text_of).unwrap_or_default()
    }
}

/// Reads forms during one pull or one poll. Each form's fields are asked for only once in it.
pub(super) struct ServerReader<'a> {
    pub(super) session: &'a ServerSession,
    pub(super) progress: &'a Progress,
    fields_by_form: RefCell<Map<String, Rc<[RestField]>>>,
}

impl<'a> ServerReader<'a> {
    pub(super) fn new(session: &'a ServerSession, progress: &'a Progress) -> Self {
        Self {
            session,
            progress,
            fields_by_form: RefCell::default(),
        }
    }

    pub(super) fn fields_of(&self, form: &str) -> Result<Rc<[RestField]>, ServerError> {
        if let Some(known) = self.fields_by_form.borrow().get(form) {
            return Ok(Rc::clone(known));
        }

        let what = format!("listing the fields of {form}");
        let path = format!("arsys/v1.0/fields/{}", url_encoded(form));
        let fields = self.session.get(&what, &path)?;
        self.fields_by_form
            .borrow_mut()
            .insert(form.to_owned(), Rc::clone(&fields));
        Ok(fields)
    }

    /// Calls `take` with the values of `columns` in every row of `form` that meets `qualification`.
    pub(super) fn for_each_row(
        &self,
        form: &str,
        columns: &[&str],
        qualification: Option<&str>,
        mut take: impl FnMut(Vec<String>) -> Result<(), ServerError>,
    ) -> Result<(), ServerError> {
        let what = format!("reading {form}");
        let search = search_path(form, &self.fields_of(form)?, columns, qualification);

        let mut offset = 0;
        let mut previous_page = Vec::new();
        loop {
            self.progress.check()?;
            let path = format!("{search}&offset={offset}");
            let RestPage { entries: page } = self.session.get(&what, &path)?;

            // A server can cap its pages, so a short page is not the end. Only an empty one is.
            if page.is_empty() {
                return Ok(());
            }
            if page == previous_page {
                let cause = format!("the server sends the same page of {form} for every offset");
                return Err(ServerError::Unexpected(cause));
            }
            refuse_hidden_column(form, columns, &page)?;

            for row in &page {
                take(columns.iter().map(|column| row.text(column)).collect())?;
            }
            offset += page.len();
            previous_page = page;
        }
    }
}

/// The path of a search, lacking only its offset. Rows are sorted, so that pages do not overlap.
fn search_path(
    form: &str,
    fields: &[RestField],
    columns: &[&str],
    qualification: Option<&str>,
) -> String {
    let mut wanted = columns.to_vec();
    let mut sort_keys = Vec::new();
    if let Some(request_id) = fields.iter().find(|field| field.id == FieldId::REQUEST_ID) {
        let request_id = request_id.name.as_str();
        if !wanted.contains(&request_id) {
            wanted.push(request_id);
        }
        sort_keys.push(format!("{request_id}.asc"));
    } else {
        // The next best key is all columns together, but for the long property lists.
        for column in columns {
            if !simplified(column).contains("prop") {
                sort_keys.push(format!("{column}.asc"));
            }
        }
    }

    let form = url_encoded(form);
    let values = url_encoded(&format!("values({})", wanted.join(",")));
    let filter = match qualification {
        Some(qualification) => format!("&q={}", url_encoded(qualification)),
        None => String::new(),
    };
    let sort = url_encoded(&sort_keys.join(","));
    format!("arsys/v1/entry/{form}?fields={values}{filter}&sort={sort}&limit={PAGE_SIZE}")
}

/// A field that the account may not see can be left out of every row without an error.
fn refuse_hidden_column(form: &str, columns: &[&str], page: &[RestRow]) -> Result<(), ServerError> {
    for &column in columns {
        if !page.iter().any(|row| row.values.contains_key(column)) {
            let cause = format!("the rows of {form} come without {column}");
            return Err(ServerError::Partial(cause));
        }
    }
    Ok(())
}

/// A value as a data export would have it: null is empty, and a list is separated by semicolons.
fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join(";"),
        other => other.to_string(),
    }
}
