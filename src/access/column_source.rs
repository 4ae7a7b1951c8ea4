//! Where a column gets its values.

use crate::model::{Field, FieldId, FieldKind, FieldSource, Form, Model, Name, ViewIndex};

#[derive(Clone, Copy, Debug)]
pub(crate) enum ColumnSource<'a> {
    /// A field of the column's own form.
    Local(&'a Field),
    /// A field of the table's source form. The form is loaded, the field may not be.
    Form(&'a Form, Result<&'a Field, UnknownSource<'a>>),
    Unknown(UnknownSource<'a>),
}

/// Why a source is unknown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnknownSource<'a> {
    NoTable,
    ChosenAtRunTime,
    OtherServer(&'a Name),
    FormNotLoaded(&'a Name),
    FieldNotGiven,
    FieldNotLoaded(&'a Name, FieldId),
}

impl std::fmt::Display for UnknownSource<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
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

impl<'a> ColumnSource<'a> {
    pub(crate) fn of(model: &'a Model, form: &'a Form, column: &Field) -> Self {
        let table = form
            .parent_of(column, ViewIndex::default())
            .filter(|parent| parent.kind == FieldKind::Table);
        let Some(table) = table else {
            return Self::Unknown(UnknownSource::NoTable);
        };
        let field_on = |form: &'a Form| match column.source {
            FieldSource::Field(id) | FieldSource::Local(id) => form
                .field(id)
                .ok_or(UnknownSource::FieldNotLoaded(&form.name, id)),
            _ => Err(UnknownSource::FieldNotGiven),
        };
        if matches!(column.source, FieldSource::Local(_)) {
            return field_on(form).map_or_else(Self::Unknown, Self::Local);
        }
        Self::form_of(model, table)
            .map_or_else(Self::Unknown, |source| Self::Form(source, field_on(source)))
    }

    pub(crate) fn form_of(
        model: &'a Model,
        table: &'a Field,
    ) -> Result<&'a Form, UnknownSource<'a>> {
        match &table.source {
            FieldSource::Form(name) => model
                .forms
                .get(name)
                .ok_or(UnknownSource::FormNotLoaded(name)),
            FieldSource::Remote(remote) => Err(UnknownSource::OtherServer(&remote.0)),
            _ => Err(UnknownSource::ChosenAtRunTime),
        }
    }

    /// The source field and its form, given the column's own form.
    pub(crate) fn field(
        self,
        own_form: &'a Form,
    ) -> Result<(&'a Form, &'a Field), UnknownSource<'a>> {
        match self {
            Self::Local(field) => Ok((own_form, field)),
            Self::Form(form, field) => Ok((form, field?)),
            Self::Unknown(gap) => Err(gap),
        }
    }
}
