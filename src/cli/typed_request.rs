//! A request that is not loaded, as `--value FIELD=TEXT` describes it.

use anyhow::{Result, bail};

use super::console::Console;
use crate::model::{FieldId, Form, Model, Name, Request, TestedFields, lookup};

/// If `id` is that of a loaded request, the `values` replace some of its own. That shows what a
/// change to the request would do.
pub(super) fn from_flags(
    console: Console,
    model: &Model,
    form: &Form,
    id: Option<&str>,
    values: &[String],
) -> Result<Request> {
    let tested = TestedFields::of(form, &model.workflow);
    let mut typed: Vec<(FieldId, Name)> = Vec::new();
    for value in values {
        // The text is not repeated in an error, since it could be a secret.
        let Some((name, text)) = value.split_once('=') else {
            bail!(
                "a --value has no \"=\"; it is written as FIELD=TEXT, such as \"112=Network Team;'maria'\""
            );
        };
        let field = lookup::field(form, name.trim())?;
        if typed.iter().any(|(earlier, _)| *earlier == field.id) {
            bail!("--value is given twice for {} ({})", field.name, field.id);
        }
        if tested.keeps(field.id) {
            typed.push((field.id, text.into()));
        } else {
            console.warn(&format!(
                "no rule looks at the value of {} ({}), so it is ignored",
                field.name, field.id
            ));
        }
    }

    let Some(loaded) = id.and_then(|id| lookup::request(form, id).ok()) else {
        return Ok(Request::with_all_values(
            id.unwrap_or("(typed)").into(),
            typed,
        ));
    };
    let mut kept: Vec<_> = loaded.given_values().cloned().collect();
    kept.retain(|(field, _)| typed.iter().all(|(replaced, _)| replaced != field));
    kept.extend(typed);
    Ok(Request::with_all_values(
        format!("{} (changed)", loaded.id).into(),
        kept,
    ))
}
