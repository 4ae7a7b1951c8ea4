//! Reading the `AR System Metadata` forms, whatever this release calls their fields.

use super::codes::{self, CodeNames};
use super::error::ServerError;
use super::reader::{RestField, ServerReader};
use crate::model::Grantee;
use crate::source::document::Reference;
use crate::source::formats::export::packed::{self, Unpacked};
use crate::source::formats::export::properties::{Properties, tag};
use crate::source::formats::rows::simplified;
use crate::source::io::charset::Charset;

/// How much of a value an error quotes.
const QUOTED_CHARACTERS: usize = 60;

/// The number that a server knows a form, link or container by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ObjectId(u32);

/// A column that is to be read. Its name matches in any letter case, with or without spaces.
#[derive(Clone, Copy)]
pub(super) struct MetadataColumn {
    pub(super) name: &'static str,
    /// What some releases call it instead.
    other_name: Option<&'static str>,
    is_required: bool,
}

pub(super) const fn required(name: &'static str) -> MetadataColumn {
    MetadataColumn {
        name,
        other_name: None,
        is_required: true,
    }
}

/// A column that reads as empty if this release lacks it.
pub(super) const fn optional(name: &'static str) -> MetadataColumn {
    MetadataColumn {
        is_required: false,
        ..required(name)
    }
}

impl MetadataColumn {
    pub(super) const fn or(self, other_name: &'static str) -> Self {
        Self {
            other_name: Some(other_name),
            ..self
        }
    }

    /// What this release calls the column, if it has it.
    fn name_among(self, fields: &[RestField]) -> Option<&str> {
        field_name(fields, self.name).or_else(|| field_name(fields, self.other_name?))
    }

    fn absent_from(self, form: &str) -> ServerError {
        let names = match self.other_name {
            Some(other) => format!("{} or {other}", self.name),
            None => self.name.to_owned(),
        };
        ServerError::Partial(format!(
            "{form} shows no field named {names}, unless this release calls it something else"
        ))
    }
}

fn field_name<'f>(fields: &'f [RestField], name: &str) -> Option<&'f str> {
    let name = simplified(name);
    let field = fields
        .iter()
        .find(|field| simplified(&field.name) == name)?;
    Some(&field.name)
}

/// Calls `take` with each row of `AR System Metadata: <table>`, or only with those about `of_form`.
pub(super) fn for_each_row(
    reader: &ServerReader,
    table: &str,
    columns: &[MetadataColumn],
    of_form: Option<ObjectId>,
    mut take: impl FnMut(&MetadataRow) -> Result<(), ServerError>,
) -> Result<(), ServerError> {
    let form = format!("AR System Metadata: {table}");
    let fields = reader.fields_of(&form)?;

    let mut our_names = Vec::new();
    let mut server_names = Vec::new();
    for column in columns {
        if let Some(server_name) = column.name_among(&fields) {
            our_names.push(column.name);
            server_names.push(server_name);
        } else if column.is_required {
            return Err(column.absent_from(&form));
        }
    }

    let mut qualification = None;
    if let Some(ObjectId(id)) = of_form
        && let Some(column) = field_name(&fields, "schemaId")
    {
        qualification = Some(format!("'{column}' = {id}"));
    }

    reader.for_each_row(&form, &server_names, qualification.as_deref(), |values| {
        take(&MetadataRow {
            form: &form,
            columns: &our_names,
            values,
        })
    })
}

/// One row of a metadata form. Its values are looked up by [`MetadataColumn::name`].
pub(super) struct MetadataRow<'a> {
    form: &'a str,
    columns: &'a [&'static str],
    values: Vec<String>,
}

impl MetadataRow<'_> {
    /// The text is empty where the column is absent or the value is null.
    pub(super) fn text(&self, column: &str) -> &str {
        match self.columns.iter().position(|&name| name == column) {
            Some(position) => &self.values[position],
            None => "",
        }
    }

    /// A code that came as its number or as one of `names`. `None` if it is empty.
    pub(super) fn code(&self, column: &str, names: CodeNames) -> Result<Option<u32>, ServerError> {
        let text = self.text(column).trim();
        if text.is_empty() {
            return Ok(None);
        }
        if let Ok(code) = text.parse() {
            return Ok(Some(code));
        }

        let name = simplified(text);
        for &(code, known) in names {
            if known.contains(&name.as_str()) {
                return Ok(Some(code));
            }
        }
        Err(self.not_understood(column))
    }

    pub(super) fn required_code(&self, column: &str, names: CodeNames) -> Result<u32, ServerError> {
        self.code(column, names)?
            .ok_or_else(|| self.not_understood(column))
    }

    pub(super) fn number(&self, column: &str) -> Result<Option<u32>, ServerError> {
        self.code(column, codes::NONE)
    }

    pub(super) fn required_number(&self, column: &str) -> Result<u32, ServerError> {
        self.required_code(column, codes::NONE)
    }

    pub(super) fn switch(&self, column: &str) -> Result<Option<bool>, ServerError> {
        Ok(self.code(column, codes::SWITCH)?.map(|code| code != 0))
    }

    /// Whether the row belongs to an overlay or a custom object, and not to an origin.
    pub(super) fn is_overlay(&self) -> Result<bool, ServerError> {
        Ok(self.switch("overlayGroup")? == Some(true))
    }

    /// An overlay's ID is its origin's with a suffix, as in `5008-1`. Both give the same result.
    pub(super) fn object_id(&self, column: &str) -> Result<ObjectId, ServerError> {
        let digits = self.text(column).trim().split('-').next();
        match digits.unwrap_or_default().parse() {
            Ok(id) => Ok(ObjectId(id)),
            Err(_) => Err(self.not_understood(column)),
        }
    }

    /// The group or role of a row of a permission list.
    pub(super) fn grantee(&self) -> Result<Reference, ServerError> {
        match Grantee::parse(self.text("groupId").trim()) {
            Some(id) => Ok(Reference::Id(id)),
            None => Err(self.not_understood("groupId")),
        }
    }

    /// The grantee with its level. `None` for a row that grants nothing.
    pub(super) fn permission<L>(
        &self,
        level_of: fn(u32) -> Option<L>,
    ) -> Result<Option<(Reference, L)>, ServerError> {
        let grantee = self.grantee()?;
        let code = self.code("permission", codes::LEVELS)?.unwrap_or(0);
        if code == 0 {
            return Ok(None);
        }
        match level_of(code) {
            Some(level) => Ok(Some((grantee, level))),
            None => Err(self.not_understood("permission")),
        }
    }

    pub(super) fn object_properties(&self) -> Unpacked<Properties> {
        self.properties(["smObjProp", "objProp"], tag::OF_OBJECTS)
    }

    pub(super) fn display_properties(&self) -> Unpacked<Properties> {
        self.properties(["propShort", "propLong"], tag::OF_DISPLAY)
    }

    /// Short properties and long ones come in columns of their own.
    fn properties(&self, columns: [&str; 2], wanted: &[u64]) -> Unpacked<Properties> {
        let mut all = Unpacked::<Properties>::default();
        for column in columns {
            let list =
                packed::properties(self.text(column).as_bytes(), &Charset::default(), wanted);
            all.value.append(list.value);
            all.error = all.error.or(list.error);
        }
        all
    }

    fn not_understood(&self, column: &str) -> ServerError {
        let value: String = self.text(column).chars().take(QUOTED_CHARACTERS).collect();
        ServerError::Unexpected(format!(
            "{} holds \"{value}\" as {column}, which is not understood",
            self.form
        ))
    }
}
