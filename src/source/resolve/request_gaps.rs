//! The row-level fields that exported requests lack.

use std::collections::BTreeSet;

use crate::model::{FieldId, Form, Gap, GapTopic, Grantee, Name, Request};
use crate::source::document::ParsedSource;
use crate::support::{Map, text};

/// A table of requests that lacks some row-level fields.
#[derive(Clone)]
pub(super) struct LackingTable {
    /// A position in the list of sources.
    pub(super) source: usize,
    pub(super) line: Option<usize>,
    pub(super) fields: Vec<FieldId>,
}

/// The requests for which no source so far has given every row-level field.
#[derive(Default)]
pub(super) struct RequestGaps {
    /// By the name of the form, and then by Request ID.
    lacking: Map<Name, Map<Name, LackingTable>>,
}

/// The fields of `form` that decide who has some grant, and that are not among `columns`. A target
/// of dynamic inheritance is not needed, since it follows from its source.
pub(super) fn absent_fields(form: &Form, columns: &[FieldId]) -> Vec<FieldId> {
    let mut needed = BTreeSet::new();
    for group in form.grantees().filter_map(Grantee::group) {
        needed.extend(group.driving_field());
    }
    for pair in &form.dynamic_inheritance {
        if needed.remove(&pair.target) && !columns.contains(&pair.target) {
            needed.insert(pair.source);
        }
    }
    needed.retain(|&field| form.field(field).is_some() && !columns.contains(&field));
    needed.into_iter().collect()
}

impl RequestGaps {
    /// Gives each of `requests`, which come from `table`, the values that it lacks and that an
    /// earlier request of `form` with its ID has.
    pub(super) fn fill(&mut self, form: &Form, requests: &mut [Request], table: &LackingTable) {
        let lacking = self.lacking.entry(form.name.clone()).or_default();
        if table.fields.is_empty() && lacking.is_empty() {
            return;
        }

        let earlier: Map<&Name, &Request> =
            form.requests.iter().map(|old| (&old.id, old)).collect();
        for request in requests {
            let mut still_lacking = table.clone();
            let lacked = lacking.remove(&request.id).map(|old| old.fields);
            if let Some(old) = earlier.get(&request.id) {
                *request = with_values_of(request, old, &table.fields);
                let lacked = lacked.unwrap_or_default();
                still_lacking.fields.retain(|field| lacked.contains(field));
            }
            if !still_lacking.fields.is_empty() {
                lacking.insert(request.id.clone(), still_lacking);
            }
        }
    }

    /// Records what is still lacking on `form` as gaps of the sources.
    pub(super) fn record(&self, form: &Form, sources: &mut [ParsedSource]) {
        let Some(lacking) = self.lacking.get(&form.name) else {
            return;
        };
        let tables: BTreeSet<_> = lacking
            .values()
            .map(|table| (table.source, table.line, &table.fields))
            .collect();

        for (source, line, fields) in tables {
            let mut columns = Vec::new();
            for field in fields.iter().filter_map(|&id| form.field(id)) {
                columns.push(format!("{} column (field {})", field.name, field.id));
            }
            let text = format!(
                "requests of {} have no {}, so nobody is taken to be named there",
                form.name,
                text::join(columns, "or")
            );
            let gap = Gap::new(GapTopic::RequestFields, text).on_forms([form.name.clone()]);
            sources[source].lack(line, gap);
        }
    }
}

fn with_values_of(request: &Request, earlier: &Request, fields: &[FieldId]) -> Request {
    let mut values: Vec<_> = request.given_values().cloned().collect();
    let kept = earlier.given_values();
    values.extend(kept.filter(|(field, _)| fields.contains(field)).cloned());
    Request::with_all_values(request.id.clone(), values)
}
