//! The packed value of a Set Fields assignment: its target, and the fields that it reads.

use super::packed::{Packed, PackedError, unpack};
use crate::model::{FieldId, FieldRef, SetField};
use crate::source::charset::Charset;
use crate::source::{export, limits};
use crate::support::text;

/// `Ok(None)` for a value of `(null)`.
pub(super) fn parse(bytes: &[u8], charset: &Charset) -> Result<Option<SetField>, PackedError> {
    if bytes.trim_ascii_end().ends_with(b"(null)") {
        return Ok(None);
    }
    let (found, damage) = unpack(
        bytes,
        charset,
        |packed, charset, found: &mut Option<SetField>| {
            packed.skip(1)?;
            let target = field_id(packed)?;
            let mut parser = Parser {
                packed,
                charset,
                sources: Vec::new(),
            };
            parser.assignment(0)?;
            *found = Some(SetField {
                target,
                sources: parser.sources,
            });
            Ok(())
        },
    );
    damage.map_or(Ok(found), Err)
}

fn field_id(packed: &mut Packed) -> Result<FieldId, PackedError> {
    u32::try_from(packed.number()?)
        .map(FieldId)
        .map_err(|_| PackedError::NotANumber)
}

fn deeper(depth: usize) -> Result<usize, PackedError> {
    if depth < limits::PACKED_DEPTH {
        Ok(depth + 1)
    } else {
        Err(PackedError::TooDeep)
    }
}

struct Parser<'p, 'a> {
    packed: &'p mut Packed<'a>,
    charset: &'p Charset,
    sources: Vec<FieldRef>,
}

impl Parser<'_, '_> {
    /// How many operands the arithmetic operator that comes next takes.
    fn arity(&mut self) -> Result<usize, PackedError> {
        const NEGATE: i64 = 6;
        Ok(if self.packed.number()? == NEGATE {
            1
        } else {
            2
        })
    }

    fn assignments(&mut self, count: usize, depth: usize) -> Result<(), PackedError> {
        (0..count).try_for_each(|_| self.assignment(depth))
    }

    fn assignment(&mut self, depth: usize) -> Result<(), PackedError> {
        let depth = deeper(depth)?;
        match self.packed.number()? {
            101 => self.packed.value().map(drop),
            102 => self.field(depth),
            103 => self.packed.string().map(drop),
            104 => self
                .arity()
                .and_then(|operands| self.assignments(operands, depth)),
            105 => {
                self.packed.skip(1)?;
                self.packed
                    .count()
                    .and_then(|arguments| self.assignments(arguments, depth))
            }
            107 => {
                self.packed.string()?;
                self.packed.string()?;
                self.packed.skip(3)
            }
            108 => {
                self.packed.string()?;
                self.packed
                    .count()
                    .and_then(|inputs| self.assignments(inputs, depth))?;
                self.packed.skip(1)
            }
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    fn field(&mut self, depth: usize) -> Result<(), PackedError> {
        let (server, form) = (self.packed.string()?, self.packed.string()?);
        let form = export::source_form(&self.charset.decode(server), &self.charset.decode(form));
        match self.packed.number()? {
            1 => text::push_new(
                &mut self.sources,
                FieldRef {
                    form,
                    field: field_id(self.packed)?,
                },
            ),
            code => return Err(PackedError::UnknownCode(code)),
        }
        self.qualification(depth)?;
        self.packed.skip(2)
    }

    fn qualification(&mut self, depth: usize) -> Result<(), PackedError> {
        let depth = deeper(depth)?;
        match self.packed.number()? {
            0 => Ok(()),
            1 | 2 => self
                .qualification(depth)
                .and_then(|()| self.qualification(depth)),
            3 => self.qualification(depth),
            4 => self.packed.skip(1).and_then(|()| self.operands(2, depth)),
            5 => self.packed.skip(1),
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    fn operands(&mut self, count: usize, depth: usize) -> Result<(), PackedError> {
        let depth = deeper(depth)?;
        (0..count).try_for_each(|_| match self.packed.number()? {
            1 | 50 | 51 | 99 => self.packed.skip(1),
            2 => self.packed.value().map(drop),
            3 => self
                .arity()
                .and_then(|operands| self.operands(operands, depth)),
            4 => self.packed.skip(2),
            code => Err(PackedError::UnknownCode(code)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sources_are_found_inside_arithmetic_and_functions() {
        let value =
            br"0\8\104\1\102\1\@\1\*\1\2\0\1\4\105\7\1\102\1\@\5\Asset\1\900\4\1\99\1\2\4\1\x\2\3\";
        let sources = vec![
            FieldRef {
                form: None,
                field: FieldId(2),
            },
            FieldRef {
                form: Some("Asset".into()),
                field: FieldId(900),
            },
        ];
        assert_eq!(
            parse(value, &Charset::default()),
            Ok(Some(SetField {
                target: FieldId(8),
                sources
            }))
        );
    }

    #[test]
    fn endless_nesting_is_refused() {
        let value = format!("0\\8\\{}", "104\\6\\".repeat(100_000));
        assert_eq!(
            parse(value.as_bytes(), &Charset::default()),
            Err(PackedError::TooDeep)
        );
    }
}
