//! What cannot be judged in one record definition, gathered so that each thing is said once.

use crate::model::Name;
use crate::support::{OrderedMap, OrderedSet, text};

/// A doubt names this many fields, and counts the rest.
const MOST_NAMED: usize = 3;

/// Each doubt is a clause that follows "has", such as "security labels, which are not considered".
#[derive(Default)]
pub(super) struct RecordDoubts {
    on_form: OrderedSet<String>,
    /// The names of the fields that each doubt is about.
    on_fields: OrderedMap<String, Vec<Name>>,
}

impl RecordDoubts {
    pub(super) fn add(&mut self, doubt: String) {
        self.on_form.insert(doubt);
    }

    pub(super) fn add_on_field(&mut self, field: &Name, doubt: String) {
        let fields = self.on_fields.entry(doubt).or_default();
        if fields.last() != Some(field) {
            fields.push(field.clone());
        }
    }

    /// A sentence for each doubt about the record definition `form`.
    pub(super) fn into_sentences(self, form: &str) -> Vec<String> {
        let mut sentences = Vec::new();
        for doubt in self.on_form {
            sentences.push(format!("{form} has {doubt}"));
        }
        for (doubt, fields) in self.on_fields {
            let verb = text::agree(fields.len(), "has", "have");
            let fields = text::some(&fields, MOST_NAMED);
            sentences.push(format!("on {form}, {fields} {verb} {doubt}"));
        }
        sentences
    }
}
