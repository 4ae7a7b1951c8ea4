//! The forms of a model file, which are most of its bytes, parsed on all cores.

use rayon::prelude::*;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::source::document::FormEntry;

/// A form that is parsed alone does not know its place in the file, so its error says only this.
const UNPLACED: &str = "the forms cannot be read";

pub(in crate::source) fn in_parallel<'de, D: Deserializer<'de>>(list: D) -> Result<Vec<FormEntry>, D::Error> {
    let parse = |form: &RawValue| serde_json::from_str(form.get()).ok();
    let forms =
        Vec::deserialize(list).ok().and_then(|forms: Vec<_>| forms.into_par_iter().map(parse).collect());
    forms.ok_or_else(|| D::Error::custom(UNPLACED))
}

/// If `error` is from [`in_parallel`], finds its cause and place by parsing the forms in order.
pub(in crate::source) fn placed(error: serde_json::Error, text: &str) -> serde_json::Error {
    #[derive(Deserialize)]
    struct InOrder {
        #[serde(rename = "forms")]
        _forms: Vec<FormEntry>,
    }
    if !error.to_string().starts_with(UNPLACED) {
        return error;
    }
    serde_json::from_str::<InOrder>(text).err().unwrap_or(error)
}
