//! The User, Group, Roles and Application State forms. Only the fields that are needed are asked for.

use std::borrow::Cow;

use super::ServerError;
use super::entries::Reader;
use crate::source::ParsedSource;
use crate::source::rows::{DataColumn, RowReader, TableKind};

pub(super) const FORMS: [(&str, TableKind); 4] = [
    ("User", TableKind::Users),
    ("Group", TableKind::Groups),
    ("Roles", TableKind::Roles),
    ("AR System Application State", TableKind::States),
];

pub(super) fn read(reader: &Reader, part: &mut ParsedSource) -> Result<(), ServerError> {
    for (form, kind) in FORMS {
        match read_form(reader, form, kind, part) {
            // A server without deployable applications need not have these two.
            Err(ServerError::Refused { reply, .. })
                if reply.is_missing_form()
                    && matches!(kind, TableKind::Roles | TableKind::States) =>
            {
                part.warn(
                    None,
                    format!("the form {form} is not there, or the account cannot open it"),
                );
            }
            result => result?,
        }
        reader.progress.advance(1)?;
    }
    if part.document.users.is_empty() {
        return Err(ServerError::Partial("the server lists no users".to_owned()));
    }
    if part.document.users.len() == 1 {
        part.warn(
            None,
            "the server lists only one user: an account that is no administrator sees only its own",
        );
    }
    Ok(())
}

fn read_form(
    reader: &Reader,
    form: &str,
    kind: TableKind,
    part: &mut ParsedSource,
) -> Result<(), ServerError> {
    let fields = reader.fields_of(form)?;
    let needed = fields.iter().filter(|field| kind.needs(field.id));
    let columns: Vec<_> = needed
        .map(|field| DataColumn {
            id: Some(field.id),
            name: field.name.clone(),
        })
        .collect();
    if TableKind::of(&columns) != kind {
        return Err(ServerError::Partial(format!(
            "the form {form} does not show the fields that it should have"
        )));
    }
    let table = RowReader::new(form, &columns, None, part).map_err(ServerError::Partial)?;
    reader.rows(
        form,
        &columns
            .iter()
            .map(|column| column.name.as_str())
            .collect::<Vec<_>>(),
        None,
        |values| {
            let read = table.read_row(None, part, |column| Cow::Borrowed(values[column].as_str()));
            read.map_err(|cause| {
                ServerError::Unexpected(format!("a row of {form} cannot be read: {cause}"))
            })
        },
    )
}
