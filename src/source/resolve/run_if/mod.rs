//! A Run If in AR System's typed syntax, such as `'Status' = "Closed" AND '2' != $USER$`.
//!
//! [`token`] splits the text, [`parser`] builds the tree out of each [`node`], and [`names`] looks
//! up fields and keywords. A mistake costs a warning, and leaves undecided what it touches.

mod names;
mod node;
mod parser;
#[cfg(test)]
mod tests;
mod token;

use super::resolver::Resolver;
use crate::model::{Form, Name, Qualification};
use crate::source::document::{JsonPath, RunIf};
use names::OperandNames;
use parser::ParsedQualification;
use token::SyntaxError;

/// The link or filter that a Run If belongs to.
pub(super) struct RunIfOwner<'a> {
    /// What a message calls this kind of object.
    pub(super) noun: &'static str,
    pub(super) name: &'a Name,
    pub(super) forms: &'a [Name],
}

/// The condition of the object at `path`. Empty text is no condition.
pub(super) fn resolve(
    resolver: &mut Resolver,
    path: &JsonPath,
    owner: &RunIfOwner,
    run_if: Option<RunIf>,
) -> Option<Qualification> {
    let text = match run_if? {
        RunIf::Decoded(qualification) => return Some(qualification),
        RunIf::Typed(text) if text.trim().is_empty() => return None,
        RunIf::Typed(text) => text,
    };
    let loaded = &resolver.model.forms;
    let forms: Vec<&Form> = owner
        .forms
        .iter()
        .filter_map(|name| loaded.get(name))
        .collect();

    let parsed = parser::parse(&text, &OperandNames { forms: &forms })
        .unwrap_or_else(|error| undecoded(&text, error));
    if let Some(doubt) = parsed.doubt {
        let RunIfOwner { noun, name, .. } = owner;
        let extent = match parsed.qualification {
            Qualification::And(_) | Qualification::Or(_) => "a part of the",
            _ => "the",
        };
        let warning = format!("{extent} Run If of the {noun} {name} is left undecided: {doubt}");
        resolver.warn_at(&path.key("run_if"), warning);
    }
    Some(parsed.qualification)
}

fn undecoded(text: &str, error: SyntaxError) -> ParsedQualification {
    let SyntaxError { offset, cause } = error;
    let character = text[..offset].chars().count() + 1;
    ParsedQualification {
        qualification: Qualification::Undecoded(text.into()),
        doubt: Some(format!("at character {character}, {cause}")),
    }
}
