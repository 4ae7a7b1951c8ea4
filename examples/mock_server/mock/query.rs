//! The query of a URL, and the page of entries that it asks for.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;
use serde_json::{Map, Value, json};

use super::tables::Table;

pub(super) fn url_decode(text: &str) -> String {
    let spaced = text.replace('+', " ");
    percent_decode_str(&spaced).decode_utf8_lossy().into_owned()
}

/// The decoded pairs of a query, or of a form that was posted.
pub(super) fn parameters(query: &str) -> BTreeMap<String, String> {
    let mut parameters = BTreeMap::new();
    for pair in query.split('&') {
        if let Some((key, value)) = pair.split_once('=') {
            parameters.insert(url_decode(key), url_decode(value));
        }
    }
    parameters
}

/// The page of `table` that `query` asks for.
///
/// This is `None` if the query names a field that the table lacks, or has no limit or no sort.
pub(super) fn entries(table: &Table, query: &str, page_cap: usize) -> Option<Value> {
    let parameters = parameters(query);
    let columns = wanted_columns(table, parameters.get("fields")?)?;
    let limit: usize = parameters.get("limit")?.parse().ok()?;
    let offset = parameters.get("offset").and_then(|text| text.parse().ok());

    // The rows are in order already, so the sort only has to make sense.
    for key in parameters.get("sort")?.split(',') {
        table.column(key.strip_suffix(".asc")?)?;
    }

    let mut rows: Vec<_> = table.rows.iter().collect();
    // The only qualification that the mock knows is of the form `'schemaId' = 3`.
    if let Some((name, number)) = parameters.get("q").and_then(|text| text.split_once(" = ")) {
        let column = table.column(name.trim_matches('\''))?;
        let number: u64 = number.parse().ok()?;
        rows.retain(|row| row[column] == number);
    }

    let page = rows
        .iter()
        .skip(offset.unwrap_or(0))
        .take(limit.min(page_cap));
    let entries: Vec<_> = page.map(|row| entry(table, row, &columns)).collect();
    Some(json!({ "entries": entries }))
}

/// The positions of the fields in a list such as `values(Group Name,Group ID)`.
fn wanted_columns(table: &Table, list: &str) -> Option<Vec<usize>> {
    let names = list.strip_prefix("values(")?.strip_suffix(')')?;
    names.split(',').map(|name| table.column(name)).collect()
}

fn entry(table: &Table, row: &[Value], columns: &[usize]) -> Value {
    let mut values = Map::new();
    for &column in columns {
        let value = row.get(column).cloned().unwrap_or_default();
        values.insert(table.fields[column].name.clone(), value);
    }
    json!({ "values": values })
}
