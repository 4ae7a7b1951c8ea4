//! The packed value of a Set Fields assignment: its target, and the fields that it reads.

use super::qualification::{self, NEGATE};
use crate::model::{FieldId, FieldRef, GroupId, SetField};
use crate::source::formats::export::packed::{self, Mended, PackedError, PackedReader};
use crate::source::formats::export::{fields, workflow};
use crate::source::io::charset::Charset;
use crate::source::io::limits;

// These are the kinds of expression that can be assigned.
const VALUE: i64 = 101;
const FIELD: i64 = 102;
const PROCESS: i64 = 103;
const ARITHMETIC: i64 = 104;
const FUNCTION: i64 = 105;
const SQL: i64 = 107;
const FILTER_API: i64 = 108;

/// The field that keeps who set each status, and when.
const STATUS_HISTORY: FieldId = FieldId(15);

/// How deep an expression is nested at some point. The limit keeps the stack from overflowing.
#[derive(Clone, Copy, Default)]
struct NestingDepth(usize);

impl NestingDepth {
    fn deeper(self) -> Result<Self, PackedError> {
        if self.0 >= limits::PACKED_DEPTH {
            return Err(PackedError::TooDeep(limits::PACKED_DEPTH));
        }
        Ok(Self(self.0 + 1))
    }
}

/// Decodes one `set-field`. It holds `None` for a value of `(null)`.
pub(super) fn parse(
    bytes: &[u8],
    charset: &Charset,
) -> Result<Mended<Option<SetField>>, PackedError> {
    if bytes.trim_ascii_end().ends_with(b"(null)") {
        return Ok(Mended::default());
    }

    packed::unpack_mending(bytes, charset, |reader, charset, found| {
        // The first token is the assignment's index in its action.
        reader.skip(1)?;
        *found = Some(read_assignment(reader, charset)?);
        Ok(())
    })
}

/// The field that a `set-field` writes, which comes after its index.
pub(super) fn target(bytes: &[u8]) -> Option<FieldId> {
    let token = bytes.split(|&byte| byte == b'\\').nth(1)?;
    packed::unsigned(token).map(FieldId)
}

/// Decodes the output mapping of an action: a count, and that many assignments.
pub(super) fn parse_mapping(
    bytes: &[u8],
    charset: &Charset,
) -> Result<Mended<Vec<SetField>>, PackedError> {
    packed::unpack_mending(bytes, charset, |reader, charset, found: &mut Vec<_>| {
        for _ in 0..reader.count()? {
            found.push(read_assignment(reader, charset)?);
        }
        Ok(())
    })
}

fn read_assignment(reader: &mut PackedReader, charset: &Charset) -> Result<SetField, PackedError> {
    let target = reader.field_id()?;
    let mut collector = SourceCollector {
        reader,
        charset,
        sources: Vec::new(),
    };
    let confirms_group = collector.read_expression(NestingDepth::default())?;
    Ok(SetField {
        target,
        sources: collector.sources,
        confirms_group,
        branch: None,
    })
}

/// Walks an assigned expression and notes each field that it reads, however deep that is nested.
struct SourceCollector<'r, 'a> {
    reader: &'r mut PackedReader<'a>,
    charset: &'r Charset,
    sources: Vec<FieldRef>,
}

impl SourceCollector<'_, '_> {
    /// Returns the group if the whole expression is `Application-Confirm-Group` for it.
    fn read_expression(&mut self, depth: NestingDepth) -> Result<Option<GroupId>, PackedError> {
        let depth = depth.deeper()?;
        match self.reader.number()? {
            VALUE => {
                self.reader.value()?;
            }
            FIELD => self.read_field()?,
            PROCESS => {
                let command = self.charset.decode(self.reader.string()?);
                return Ok(workflow::confirmed_group(&command));
            }
            ARITHMETIC => {
                let operands = if self.reader.number()? == NEGATE {
                    1
                } else {
                    2
                };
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
        Ok(None)
    }

    fn read_expressions(&mut self, count: usize, depth: NestingDepth) -> Result<(), PackedError> {
        for _ in 0..count {
            self.read_expression(depth)?;
        }
        Ok(())
    }

    fn read_field(&mut self) -> Result<(), PackedError> {
        const WHOLE_FIELD: i64 = 1;
        const PART_OF_HISTORY: i64 = 4;
        const PART_OF_CURRENCY: i64 = 6;

        let server = self.reader.string()?;
        let form = self.reader.string()?;
        let form =
            fields::set_fields_form(&self.charset.decode(server), &self.charset.decode(form));

        let field = match self.reader.number()? {
            WHOLE_FIELD => self.reader.field_id()?,
            PART_OF_HISTORY => {
                self.reader.skip(1)?;
                STATUS_HISTORY
            }
            PART_OF_CURRENCY => {
                let (field, _) = qualification::read_currency_part(self.reader)?;
                field
            }
            code => return Err(PackedError::UnknownCode(code)),
        };
        let source = FieldRef { form, field };
        if !self.sources.contains(&source) {
            self.sources.push(source);
        }

        // The rest says which request to read, and what to do when none or several match.
        qualification::read(self.reader, self.charset)?;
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
            branch: None,
        };

        let decoded = parse(value, &Charset::default()).unwrap();
        assert_eq!(decoded.value, Some(expected));
    }

    #[test]
    fn endless_nesting_is_refused() {
        let value = format!(r"0\8\{}", r"104\6\".repeat(100_000));

        let result = parse(value.as_bytes(), &Charset::default());
        assert_eq!(result, Err(PackedError::TooDeep(limits::PACKED_DEPTH)));
    }
}
