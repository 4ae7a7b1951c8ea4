//! Where a table's column gets its values.

use std::fmt;

use crate::model::{Field, FieldId, FieldKind, FieldSource, Form, Model, Name, ViewIndex};

#[derive(Clone, Copy, Debug)]
pub(crate) enum ColumnSource<'a> {
    /// A field of the column's own form.
    Local(&'a Field),
    /// A field of the table's source form. The form is loaded, but the field may not be.
    Form(&'a Form, Result<&'a Field, UnknownSource<'a>>),
    Unknown(UnknownSource<'a>),
}

impl<'a> ColumnSource<'a> {
    pub(crate) fn of(model: &'a Model, form: &'a Form, column: &Field) -> Self {
        // A column keeps its table on every view, so any view will do.
        let table = match form.parent_of(column, ViewIndex::default()) {
            Some(parent) if parent.kind == FieldKind::Table => parent,
            _ => return Self::Unknown(UnknownSource::NoTable),
        };
        if let FieldSource::Local(id) = column.source {
            return match loaded_field(form, id) {
                Ok(field) => Self::Local(field),
                Err(unknown) => Self::Unknown(unknown),
            };
        }
        let source_form = match Self::form_of(model, table) {
            Ok(source_form) => source_form,
            Err(unknown) => return Self::Unknown(unknown),
        };
        match column.source {
            FieldSource::Field(id) => Self::Form(source_form, loaded_field(source_form, id)),
            _ => Self::Form(source_form, Err(UnknownSource::FieldNotGiven)),
        }
    }

    /// The source of a table as a whole, with no column in mind.
    pub(super) fn of_table(model: &'a Model, table: &'a Field) -> Self {
        match Self::form_of(model, table) {
            Ok(form) => Self::Form(form, Err(UnknownSource::FieldNotGiven)),
            Err(unknown) => Self::Unknown(unknown),
        }
    }

    /// The form that `table` draws on.
    pub(crate) fn form_of(
        model: &'a Model,
        table: &'a Field,
    ) -> Result<&'a Form, UnknownSource<'a>> {
        match &table.source {
            FieldSource::Form(name) => loaded_form(model, name),
            FieldSource::Remote(remote) => Err(UnknownSource::OtherServer(&remote.server)),
            _ => Err(UnknownSource::ChosenAtRunTime),
        }
    }

    /// The source field and the form that it is on, given the column's own form.
    pub(crate) fn field(
        self,
        own_form: &'a Form,
    ) -> Result<(&'a Form, &'a Field), UnknownSource<'a>> {
        match self {
            Self::Local(field) => Ok((own_form, field)),
            Self::Form(form, field) => Ok((form, field?)),
            Self::Unknown(unknown) => Err(unknown),
        }
    }
}

/// Why the source of a column, or of a Set Fields value, is unknown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnknownSource<'a> {
    NoTable,
    ChosenAtRunTime,
    OtherServer(&'a Name),
    FormNotLoaded(&'a Name),
    FieldNotGiven,
    FieldNotLoaded(&'a Name, FieldId),
}

impl fmt::Display for UnknownSource<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoTable => write!(f, "no source says which table the column belongs to"),
            Self::ChosenAtRunTime => {
                write!(f, "the source form is chosen at run time or not given")
            }
            Self::OtherServer(server) => {
                write!(f, "the source form is on another server, {server}")
            }
            Self::FormNotLoaded(form) => write!(f, "the form {form} is not loaded"),
            Self::FieldNotGiven => write!(f, "no source says which field the column shows"),
            Self::FieldNotLoaded(form, id) => write!(f, "{form} as loaded has no field {id}"),
        }
    }
}

pub(super) fn loaded_form<'a>(
    model: &'a Model,
    name: &'a Name,
) -> Result<&'a Form, UnknownSource<'a>> {
    model
        .forms
        .get(name)
        .ok_or(UnknownSource::FormNotLoaded(name))
}

pub(super) fn loaded_field(form: &Form, id: FieldId) -> Result<&Field, UnknownSource<'_>> {
    form.field(id)
        .ok_or(UnknownSource::FieldNotLoaded(&form.name, id))
}
