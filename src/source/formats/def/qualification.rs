//! Packed qualifications, which are in prefix notation: `4\1\1\7\2\6\4\` is `'7' = 4`.

use crate::model::{
    Arithmetic, ArithmeticOperator, FieldId, Keyword, Name, Operand, Qualification, Relation,
    RelationalTest,
};
use crate::source::formats::export::conditions::{self, ConditionDepth};
use crate::source::formats::export::fields;
use crate::source::formats::export::packed::{self, Mended, PackedError, PackedReader};
use crate::source::io::charset::Charset;

// These are the kinds of node.
const NONE: i64 = 0;
const AND: i64 = 1;
const OR: i64 = 2;
const NOT: i64 = 3;
const TEST: i64 = 4;
const EXTERNAL: i64 = 5;

/// The arithmetic operator that takes one operand. All others take two.
pub(super) const NEGATE: i64 = 6;

/// Decodes a whole value. It holds `None` if there is no condition.
pub(super) fn parse(
    bytes: &[u8],
    charset: &Charset,
) -> Result<Mended<Option<Qualification>>, PackedError> {
    packed::unpack_mending(bytes, charset, |reader, charset, found| {
        *found = read(reader, charset)?;
        Ok(())
    })
}

/// Reads one qualification, which may be part of a longer value.
pub(super) fn read(
    reader: &mut PackedReader,
    charset: &Charset,
) -> Result<Option<Qualification>, PackedError> {
    let code = reader.number()?;
    if code == NONE {
        return Ok(None);
    }
    let mut decoder = QualificationDecoder { reader, charset };
    decoder.node(code, ConditionDepth::default()).map(Some)
}

/// Reads a currency field's ID and which part of it is meant, which is empty for the whole.
pub(super) fn read_currency_part(
    reader: &mut PackedReader,
) -> Result<(FieldId, Name), PackedError> {
    let field = reader.field_id()?;
    let part = match reader.number()? {
        0 => Name::default(),
        1 => "VALUE".into(),
        2 => "TYPE".into(),
        3 => "DATE".into(),
        // The amount in another currency, whose code follows.
        4 => Name::from_utf8_lossy(reader.token()?),
        code => return Err(PackedError::UnknownCode(code)),
    };
    Ok((field, part))
}

struct QualificationDecoder<'r, 'a> {
    reader: &'r mut PackedReader<'a>,
    charset: &'r Charset,
}

impl QualificationDecoder<'_, '_> {
    /// Reads the rest of the node whose `code` has just been read.
    fn node(&mut self, code: i64, depth: ConditionDepth) -> Result<Qualification, PackedError> {
        let depth = deeper(depth)?;
        match code {
            NONE => Ok(always_true()),
            AND => self.run_of(AND, depth).map(Qualification::And),
            OR => self.run_of(OR, depth).map(Qualification::Or),
            NOT => {
                let code = self.reader.number()?;
                Ok(Qualification::Not(Box::new(self.node(code, depth)?)))
            }
            TEST => {
                let relation = relation(self.reader.number()?)?;
                Ok(Qualification::Test(Box::new(RelationalTest {
                    left: self.operand(depth)?,
                    relation,
                    right: self.operand(depth)?,
                })))
            }
            EXTERNAL => self.reader.field_id().map(Qualification::External),
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    /// The terms of an AND or an OR. Each repeat of the operator means one more term, however the
    /// run is bracketed, so counting them does without recursion.
    fn run_of(
        &mut self,
        operator: i64,
        depth: ConditionDepth,
    ) -> Result<Vec<Qualification>, PackedError> {
        let mut terms = Vec::with_capacity(2);
        let mut expected = 2;
        while terms.len() < expected {
            let code = self.reader.number()?;
            if code == operator {
                expected += 1;
            } else {
                terms.push(self.node(code, depth)?);
            }
        }
        Ok(terms)
    }

    fn operand(&mut self, depth: ConditionDepth) -> Result<Operand, PackedError> {
        match self.reader.number()? {
            // Links name a field with 1, and filters with 99.
            1 | 99 => self.reader.field_id().map(Operand::Field),
            50 => self.reader.field_id().map(Operand::Transaction),
            51 => self.reader.field_id().map(Operand::Stored),
            2 => self.value(),
            3 => self.arithmetic(deeper(depth)?),
            4 => self.status_history(),
            5 => self.list(),
            6 | 56 => self.currency_part(""),
            54 => self.currency_part("TR."),
            55 => self.currency_part("DB."),
            9 => self.function(deeper(depth)?),
            // This only wraps another operand, after a number that says nothing.
            11 => {
                self.reader.skip(1)?;
                self.operand(deeper(depth)?)
            }
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    fn value(&mut self) -> Result<Operand, PackedError> {
        let value_type = self.reader.number()?;
        let bytes = self.reader.value_of_type(value_type)?;
        let text = self.charset.decode(bytes);

        Ok(match value_type {
            0 => Operand::Null,
            1 => {
                let number = packed::unsigned(bytes).ok_or(PackedError::NotANumber)?;
                Operand::Keyword(Keyword(number))
            }
            // These are integers, selections, masks and unsigned numbers.
            2 | 6 | 8 | 40 => {
                packed::number(bytes).ok_or(PackedError::NotANumber)?;
                Operand::Number(text.into())
            }
            3 | 10 => conditions::number(&text),
            4 | 5 => Operand::Text(fields::with_line_breaks(&text)),
            7 => conditions::uncompared("TIMESTAMP", &text),
            11 => conditions::uncompared("ATTACHMENT", &text),
            12 => conditions::uncompared("CURRENCY", &text),
            13 => conditions::uncompared("DATE", &text),
            14 => conditions::uncompared("TIME", &text),
            code => return Err(PackedError::UnknownCode(code)),
        })
    }

    fn arithmetic(&mut self, depth: ConditionDepth) -> Result<Operand, PackedError> {
        let operator = match self.reader.number()? {
            1 => ArithmeticOperator::Add,
            2 => ArithmeticOperator::Subtract,
            3 => ArithmeticOperator::Multiply,
            4 => ArithmeticOperator::Divide,
            5 => ArithmeticOperator::Modulo,
            NEGATE => return Ok(Operand::Negated(Box::new(self.operand(depth)?))),
            code => return Err(PackedError::UnknownCode(code)),
        };
        Ok(Operand::Arithmetic(Box::new(Arithmetic {
            left: self.operand(depth)?,
            operator,
            right: self.operand(depth)?,
        })))
    }

    fn status_history(&mut self) -> Result<Operand, PackedError> {
        let status = self.reader.number()?;
        match self.reader.number()? {
            1 => Ok(conditions::status_history(status, "USER")),
            2 => Ok(conditions::status_history(status, "TIME")),
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    fn list(&mut self) -> Result<Operand, PackedError> {
        let mut values = Vec::new();
        for _ in 0..self.reader.count()? {
            values.push(self.value()?);
        }
        Ok(Operand::List(values))
    }

    fn currency_part(&mut self, prefix: &str) -> Result<Operand, PackedError> {
        let (field, part) = read_currency_part(self.reader)?;
        Ok(conditions::currency_part(prefix, field, &part))
    }

    /// Exports give a function only as a number.
    fn function(&mut self, depth: ConditionDepth) -> Result<Operand, PackedError> {
        let name = format!("FUNCTION{}", self.reader.number()?.unsigned_abs());
        let mut arguments = Vec::new();
        for _ in 0..self.reader.count()? {
            arguments.push(self.operand(depth)?);
        }
        Ok(conditions::function(&name, &arguments))
    }
}

fn deeper(depth: ConditionDepth) -> Result<ConditionDepth, PackedError> {
    let limit = Qualification::MAX_DEPTH;
    depth.deeper().ok_or(PackedError::TooDeep(limit))
}

/// What "no condition" means as a part of a larger one.
fn always_true() -> Qualification {
    Qualification::Test(Box::new(RelationalTest {
        left: Operand::Number("1".into()),
        relation: Relation::Equal,
        right: Operand::Number("1".into()),
    }))
}

fn relation(code: i64) -> Result<Relation, PackedError> {
    match code {
        1 => Ok(Relation::Equal),
        2 => Ok(Relation::Greater),
        3 => Ok(Relation::GreaterOrEqual),
        4 => Ok(Relation::Less),
        5 => Ok(Relation::LessOrEqual),
        6 => Ok(Relation::NotEqual),
        7 => Ok(Relation::Like),
        8 => Ok(Relation::In),
        9 => Ok(Relation::NotIn),
        code => Err(PackedError::UnknownCode(code)),
    }
}
