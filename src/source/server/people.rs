//! The User, Group, Roles and AR System Application State forms. Only the fields that are needed
//! are asked for, and so never a password.

use std::borrow::Cow;

use super::error::ServerError;
use super::reader::ServerReader;
use crate::source::document::ParsedSource;
use crate::source::formats::rows::{DataColumn, RowReader, TableKind};

const FORMS: [(&str, TableKind); 4] = [
    ("User", TableKind::Users),
    ("Group", TableKind::Groups),
    ("Roles", TableKind::Roles),
    ("AR System Application State", TableKind::States),
];

/// Whether `name` is that of one of these four forms.
pub(super) fn is_access_control_form(name: &str) -> bool {
    FORMS.iter().any(|&(form, _)| form == name)
}

pub(super) fn read(reader: &ServerReader, parsed: &mut ParsedSource) -> Result<(), ServerError> {
    for (form, kind) in FORMS {
        // A server without deployable applications need not have these two.
        let is_optional = matches!(kind, TableKind::Roles | TableKind::States);
        match read_form(reader, form, kind, parsed) {
            Err(ServerError::Refused { reply, .. }) if is_optional && reply.is_missing_form() => {
                let warning =
                    format!("the form {form} is not there, or the account cannot open it");
                parsed.warn(None, warning);
            }
            result => result?,
        }
        reader.progress.advance(1)?;
    }

    // A pull does not learn which forms need an application licence, so it claims none for users.
    for user in &mut parsed.document.users {
        user.application_licenses = None;
        user.application_licenses_unknown = true;
    }

    let users = parsed.document.users.len();
    if users == 0 {
        return Err(ServerError::Partial("the server lists no users".to_owned()));
    }
    if users == 1 {
        let warning =
            "the server lists only one user: an account that is no administrator sees only its own";
        parsed.warn(None, warning);
    }
    Ok(())
}

fn read_form(
    reader: &ServerReader,
    form: &str,
    kind: TableKind,
    parsed: &mut ParsedSource,
) -> Result<(), ServerError> {
    let mut columns = Vec::new();
    for field in reader.fields_of(form)?.iter() {
        if kind.needs(field.id) {
            columns.push(DataColumn {
                id: Some(field.id),
                name: field.name.clone(),
            });
        }
    }
    if TableKind::of(&columns) != kind {
        let cause = format!("the form {form} does not show the fields that it should have");
        return Err(ServerError::Partial(cause));
    }

    let rows = RowReader::new(form, &columns, None, parsed).map_err(ServerError::Partial)?;
    let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    reader.for_each_row(form, &names, None, |values| {
        let result = rows.read_row(None, parsed, |column| Cow::Borrowed(&*values[column]));
        result.map_err(|cause| {
            ServerError::Unexpected(format!("a row of {form} cannot be read: {cause}"))
        })
    })
}
