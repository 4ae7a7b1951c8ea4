//! Rows of an ordinary form, as they wait for the workflow that says which columns matter.

use crate::model::{FieldId, Name, Request, TestedFields};

/// Ends each value. UTF-8 never has this byte.
const END_OF_VALUE: u8 = 0xff;

/// Consecutive rows of one table. They are packed, since a table can be both long and wide, and
/// they are dropped as soon as the model is made.
#[derive(Clone, Debug)]
pub(crate) struct RequestRows {
    pub(crate) form: Name,
    /// The field of each column. The Request ID is among them.
    pub(crate) fields: Vec<FieldId>,
    /// Where the table starts.
    pub(crate) line: Option<usize>,
    values: Vec<u8>,
    len: usize,
}

impl RequestRows {
    pub(super) fn new(form: Name, fields: Vec<FieldId>, line: Option<usize>) -> Self {
        Self {
            form,
            fields,
            line,
            values: Vec::new(),
            len: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// `row` has a value for each column.
    pub(super) fn push<'v>(&mut self, row: impl Iterator<Item = &'v str>) {
        for value in row {
            self.values.extend_from_slice(value.as_bytes());
            self.values.push(END_OF_VALUE);
        }
        self.len += 1;
    }

    pub(crate) fn into_requests(self, tested: &TestedFields) -> Vec<Request> {
        let mut values = self.values.split(|&byte| byte == END_OF_VALUE);
        let mut requests = Vec::with_capacity(self.len);
        for _ in 0..self.len {
            let mut id = None;
            let mut kept = Vec::new();
            for (&field, value) in self.fields.iter().zip(&mut values) {
                if field == FieldId::REQUEST_ID {
                    id.get_or_insert_with(|| Name::from_utf8_lossy(value));
                } else if tested.keeps(field) {
                    kept.push((field, Name::from_utf8_lossy(value)));
                }
            }

            let mut request = Request::with_all_values(id.unwrap_or_default(), kept);
            request.keep_only(|field| tested.contains(field));
            requests.push(request);
        }
        requests
    }
}
