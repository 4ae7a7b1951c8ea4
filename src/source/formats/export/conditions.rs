//! What the readers of packed and of XML qualifications share.

use std::fmt::Display;

use crate::model::{FieldId, Name, Operand, Qualification};
use crate::source::document::{ParsedSource, RunIf};

/// What stands for a Run If that cannot be decoded. It is not valid typed syntax, so it stays
/// undecided when a converted model is read again.
const UNDECODED: &str = "<a condition that could not be decoded>";

/// How deep a qualification is nested at some point. A run of ANDs, or of ORs, is one level.
#[derive(Clone, Copy, Default)]
pub(crate) struct ConditionDepth(usize);

impl ConditionDepth {
    /// `None` past [`Qualification::MAX_DEPTH`].
    pub(crate) fn deeper(self) -> Option<Self> {
        (self.0 < Qualification::MAX_DEPTH).then_some(Self(self.0 + 1))
    }
}

/// Warns that the Run If of `owner` cannot be decoded, and returns what stands for it.
pub(crate) fn undecoded(
    owner: &str,
    line: usize,
    cause: impl Display,
    parsed: &mut ParsedSource,
) -> RunIf {
    let warning = format!("the Run If of {owner} cannot be decoded, so it is undecided: {cause}");
    parsed.warn(Some(line), warning);
    RunIf::Decoded(Qualification::Undecoded(UNDECODED.into()))
}

/// A number. One in another notation than plain decimal digits is not compared.
pub(crate) fn number(text: &str) -> Operand {
    let text = text.trim();
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    if is_digits(whole) && is_digits(fraction) {
        Operand::Number(text.into())
    } else {
        uncompared("NUMBER", text)
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A value, such as a date, that requests may give in another notation than the export does. It is
/// written as a call of `kind`, and so is never compared.
pub(crate) fn uncompared(kind: &str, text: &str) -> Operand {
    function(kind, &[Operand::Text(text.trim().into())])
}

pub(crate) fn function(name: &str, arguments: &[Operand]) -> Operand {
    let arguments: Vec<String> = arguments.iter().map(Operand::to_string).collect();
    Operand::Other(format!("{name}({})", arguments.join(", ")).into())
}

/// Who set a status, or when. `part` is `USER` or `TIME`.
pub(crate) fn status_history(status: impl Display, part: &str) -> Operand {
    Operand::Other(format!("'Status History.{status}.{part}'").into())
}

/// A part of a currency field. `prefix` is `TR.`, `DB.` or empty, and an empty `part` is the whole.
pub(crate) fn currency_part(prefix: &str, field: FieldId, part: &Name) -> Operand {
    if part.is_empty() {
        return Operand::Other(format!("CURRENCY('{prefix}{field}')").into());
    }
    let part = part.replace('\'', "''");
    Operand::Other(format!("'{prefix}{field}.{part}'").into())
}
