//! Qualifications: the conditions that AR System's workflow tests, such as a Run If.

use std::fmt;

use super::keyword::Keyword;
use crate::model::ids::FieldId;
use crate::model::name::Name;

/// A condition as a tree. It is displayed in AR System's typed syntax, with fields by ID.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Qualification {
    And(Vec<Qualification>),
    Or(Vec<Qualification>),
    Not(Box<Qualification>),
    Test(Box<RelationalTest>),
    /// The condition is the text that this field holds at run time.
    External(FieldId),
    /// A condition that could not be decoded, as it was written.
    Undecoded(Name),
}

impl Qualification {
    /// No reader makes a deeper tree than this, so code that walks one may recurse. A run of ANDs,
    /// or of ORs, is one level.
    pub(crate) const MAX_DEPTH: usize = 100;

    /// The call in which an undecoded condition is displayed, so that its text is never taken for
    /// typed syntax. AR System has no such function.
    pub(crate) const UNDECODED: &str = "UNDECODED";

    /// Adds to `fields` those whose plain or stored value the condition compares.
    pub(crate) fn add_tested_fields(&self, fields: &mut impl Extend<FieldId>) {
        match self {
            Self::And(terms) | Self::Or(terms) => {
                for term in terms {
                    term.add_tested_fields(fields);
                }
            }
            Self::Not(term) => term.add_tested_fields(fields),
            Self::Test(test) => {
                fields.extend(test.left.field());
                fields.extend(test.right.field());
            }
            Self::External(_) | Self::Undecoded(_) => {}
        }
    }
}

/// Two operands and the relation that is tested between them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RelationalTest {
    pub(crate) left: Operand,
    pub(crate) relation: Relation,
    pub(crate) right: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    Like,
    In,
    NotIn,
}

impl Relation {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Like => "LIKE",
            Self::In => "IN",
            Self::NotIn => "NOT IN",
        }
    }
}

/// One side of a [`RelationalTest`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operand {
    /// In a link, the value on the screen. In a filter, the value being saved if there is one, and
    /// otherwise the stored one.
    Field(FieldId),
    /// `DB.`: the stored value.
    Stored(FieldId),
    /// `TR.`: the value being saved.
    Transaction(FieldId),
    Null,
    Keyword(Keyword),
    /// A number in decimal digits. A selection's value is one too.
    Number(Name),
    Text(Name),
    /// The values after IN.
    List(Vec<Operand>),
    Arithmetic(Box<Arithmetic>),
    Negated(Box<Operand>),
    /// Something whose value is never known here, in typed syntax: status history, a part of a
    /// currency value, a function, or a field that is not loaded.
    Other(Name),
}

impl Operand {
    /// The field whose plain or stored value this is.
    pub(crate) fn field(&self) -> Option<FieldId> {
        match self {
            Self::Field(id) | Self::Stored(id) => Some(*id),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arithmetic {
    pub(crate) left: Operand,
    pub(crate) operator: ArithmeticOperator,
    pub(crate) right: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArithmeticOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

impl ArithmeticOperator {
    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Add => '+',
            Self::Subtract => '-',
            Self::Multiply => '*',
            Self::Divide => '/',
            Self::Modulo => '%',
        }
    }
}

impl fmt::Display for Qualification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::And(terms) => write_terms(f, terms, " AND "),
            Self::Or(terms) => write_terms(f, terms, " OR "),
            Self::Not(term) => write!(f, "NOT ({term})"),
            Self::Test(test) => {
                write!(f, "{} {} {}", test.left, test.relation.symbol(), test.right)
            }
            Self::External(field) => write!(f, "EXTERNAL(${field}$)"),
            Self::Undecoded(text) => {
                write!(f, "{}({})", Self::UNDECODED, Operand::Text(text.clone()))
            }
        }
    }
}

fn write_terms(f: &mut fmt::Formatter<'_>, terms: &[Qualification], between: &str) -> fmt::Result {
    for (position, term) in terms.iter().enumerate() {
        if position > 0 {
            f.write_str(between)?;
        }
        match term {
            Qualification::And(_) | Qualification::Or(_) => write!(f, "({term})")?,
            _ => write!(f, "{term}")?,
        }
    }
    Ok(())
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(id) => write!(f, "'{id}'"),
            Self::Stored(id) => write!(f, "'DB.{id}'"),
            Self::Transaction(id) => write!(f, "'TR.{id}'"),
            Self::Null => f.write_str("$NULL$"),
            Self::Keyword(keyword) => keyword.fmt(f),
            Self::Number(text) | Self::Other(text) => f.write_str(text),
            Self::Text(text) => write!(f, "\"{}\"", text.replace('"', "\"\"")),
            Self::List(values) => {
                let values: Vec<String> = values.iter().map(Self::to_string).collect();
                write!(f, "({})", values.join(", "))
            }
            Self::Arithmetic(sum) => {
                write!(f, "({} {} {})", sum.left, sum.operator.symbol(), sum.right)
            }
            Self::Negated(operand) => write!(f, "-({operand})"),
        }
    }
}
