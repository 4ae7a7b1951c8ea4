//! Packed qualifications. Nothing in one is needed, but its end can only be found by parsing it.

use crate::source::formats::export::packed::{PackedError, PackedReader};
use crate::source::io::limits;

/// How deep a packed value is nested at some point. The limit keeps the stack from overflowing.
#[derive(Clone, Copy, Default)]
pub(super) struct NestingDepth(usize);

impl NestingDepth {
    pub(super) fn deeper(self) -> Result<Self, PackedError> {
        if self.0 >= limits::PACKED_DEPTH {
            return Err(PackedError::TooDeep);
        }
        Ok(Self(self.0 + 1))
    }
}

/// Reads past one qualification.
pub(super) fn skip(reader: &mut PackedReader, depth: NestingDepth) -> Result<(), PackedError> {
    const NONE: i64 = 0;
    const AND: i64 = 1;
    const OR: i64 = 2;
    const NOT: i64 = 3;
    const COMPARISON: i64 = 4;
    const FROM_FIELD: i64 = 5;

    let depth = depth.deeper()?;
    match reader.number()? {
        NONE => Ok(()),
        AND | OR => {
            skip(reader, depth)?;
            skip(reader, depth)
        }
        NOT => skip(reader, depth),
        COMPARISON => {
            // The relation comes first, and then its two sides.
            reader.skip(1)?;
            skip_operands(reader, 2, depth)
        }
        FROM_FIELD => reader.skip(1),
        code => Err(PackedError::UnknownCode(code)),
    }
}

fn skip_operands(
    reader: &mut PackedReader,
    count: usize,
    depth: NestingDepth,
) -> Result<(), PackedError> {
    const VALUE: i64 = 2;
    const ARITHMETIC: i64 = 3;
    const STATUS_HISTORY: i64 = 4;

    let depth = depth.deeper()?;
    for _ in 0..count {
        match reader.number()? {
            // These are the ways of naming a field, and each is followed by its ID.
            1 | 50 | 51 | 99 => reader.skip(1)?,
            VALUE => {
                reader.value()?;
            }
            ARITHMETIC => {
                let operands = read_operator(reader)?;
                skip_operands(reader, operands, depth)?;
            }
            STATUS_HISTORY => reader.skip(2)?,
            code => return Err(PackedError::UnknownCode(code)),
        }
    }
    Ok(())
}

/// Reads an arithmetic operator, and returns how many operands follow it.
pub(super) fn read_operator(reader: &mut PackedReader) -> Result<usize, PackedError> {
    const NEGATE: i64 = 6;

    match reader.number()? {
        NEGATE => Ok(1),
        _ => Ok(2),
    }
}
