//! The packed value of a Set Fields assignment: its target, and the fields that it reads.

use super::qualification::{self, NestingDepth};
use crate::model::{FieldId, FieldRef, SetField};
use crate::source::formats::export::fields;
use crate::source::formats::export::packed::{self, PackedError, PackedReader};
use crate::source::io::charset::Charset;

// These are the kinds of expression that can be assigned.
const VALUE: i64 = 101;
const FIELD: i64 = 102;
const PROCESS: i64 = 103;
const ARITHMETIC: i64 = 104;
const FUNCTION: i64 = 105;
const SQL: i64 = 107;
const FILTER_API: i64 = 108;

/// Returns `Ok(None)` for a value of `(null)`.
pub(super) fn parse(bytes: &[u8], charset: &Charset) -> Result<Option<SetField>, PackedError> {
    if bytes.trim_ascii_end().ends_with(b"(null)") {
        return Ok(None);
    }

    let unpacked = packed::unpack(bytes, charset, |reader, charset, found| {
        *found = Some(read_assignment(reader, charset)?);
        Ok(())
    });
    match unpacked.error {
        Some(error) => Err(error),
        None => Ok(unpacked.value),
    }
}

fn read_assignment(reader: &mut PackedReader, charset: &Charset) -> Result<SetField, PackedError> {
    // The first token is the assignment's index in its action.
    reader.skip(1)?;
    let target = read_field_id(reader)?;

    let mut collector = SourceCollector {
        reader,
        charset,
        sources: Vec::new(),
    };
    collector.read_expression(NestingDepth::default())?;
    Ok(SetField {
        target,
        sources: collector.sources,
        confirms_group: None,
    })
}

fn read_field_id(reader: &mut PackedReader) -> Result<FieldId, PackedError> {
    let id = u32::try_from(reader.number()?).map_err(|_| PackedError::NotANumber)?;
    Ok(FieldId(id))
}

/// Walks an assigned expression and notes each field that it reads, however deep that is nested.
struct SourceCollector<'r, 'a> {
    reader: &'r mut PackedReader<'a>,
    charset: &'r Charset,
    sources: Vec<FieldRef>,
}

impl SourceCollector<'_, '_> {
    fn read_expression(&mut self, depth: NestingDepth) -> Result<(), PackedError> {
        let depth = depth.deeper()?;
        match self.reader.number()? {
            VALUE => {
                self.reader.value()?;
            }
            FIELD => self.read_field(depth)?,
            PROCESS => {
                self.reader.string()?;
            }
            ARITHMETIC => {
                let operands = qualification::read_operator(self.reader)?;
                self.read_expressions(operands, depth)?;
            }
            FUNCTION => {
                // The function's code comes before its arguments.
                self.reader.skip(1)?;
                let arguments = self.reader.count()?;
                self.read_expressions(arguments, depth)?;
            }
            SQL => {
                // A server and a command are followed by a column, and by what to do when no row
                // matches and when several do.
                self.reader.string()?;
                self.reader.string()?;
                self.reader.skip(3)?;
            }
            FILTER_API => {
                // A service's name comes before its inputs, and the index of its result after.
                self.reader.string()?;
                let inputs = self.reader.count()?;
                self.read_expressions(inputs, depth)?;
                self.reader.skip(1)?;
            }
            code => return Err(PackedError::UnknownCode(code)),
        }
        Ok(())
    }

    fn read_expressions(&mut self, count: usize, depth: NestingDepth) -> Result<(), PackedError> {
        for _ in 0..count {
            self.read_expression(depth)?;
        }
        Ok(())
    }

    fn read_field(&mut self, depth: NestingDepth) -> Result<(), PackedError> {
        const FIELD_ID_FOLLOWS: i64 = 1;

        let server = self.reader.string()?;
        let form = self.reader.string()?;
        let form =
            fields::set_fields_form(&self.charset.decode(server), &self.charset.decode(form));

        let code = self.reader.number()?;
        if code != FIELD_ID_FOLLOWS {
            return Err(PackedError::UnknownCode(code));
        }
        let source = FieldRef {
            form,
            field: read_field_id(self.reader)?,
        };
        if !self.sources.contains(&source) {
            self.sources.push(source);
        }

        // The rest says which request to read, and what to do when none or several match.
        qualification::skip(self.reader, depth)?;
        self.reader.skip(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sources_are_found_inside_arithmetic_and_functions() {
        let value =
            br"0\8\104\1\102\1\@\1\*\1\2\0\1\4\105\7\1\102\1\@\5\Asset\1\900\4\1\99\1\2\4\1\x\2\3\";
        let on_own_form = FieldRef {
            form: None,
            field: FieldId(2),
        };
        let on_asset = FieldRef {
            form: Some("Asset".into()),
            field: FieldId(900),
        };
        let expected = SetField {
            target: FieldId(8),
            sources: vec![on_own_form, on_asset],
            confirms_group: None,
        };

        assert_eq!(parse(value, &Charset::default()), Ok(Some(expected)));
    }

    #[test]
    fn endless_nesting_is_refused() {
        let value = format!(r"0\8\{}", r"104\6\".repeat(100_000));

        let result = parse(value.as_bytes(), &Charset::default());
        assert_eq!(result, Err(PackedError::TooDeep));
    }
}
