//! Splitting the definition of a computed group into operators and names.

use crate::model::name::Name;
use crate::model::quoted::unquote;

/// Besides white space, these characters end a name that is not quoted.
const PUNCTUATION: &str = "()!&|\"'";

/// The smallest part of a definition that has a meaning.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum ExpressionToken {
    Open,
    Close,
    And,
    Or,
    Not,
    /// A group's name or ID, without quotes.
    Bare(Name),
    /// A group's name, in double quotes.
    Quoted(Name),
    /// A login, in single quotes.
    Login(Name),
}

const SYMBOLS: [(&str, ExpressionToken); 5] = [
    ("(", ExpressionToken::Open),
    (")", ExpressionToken::Close),
    ("!", ExpressionToken::Not),
    ("&&", ExpressionToken::And),
    ("||", ExpressionToken::Or),
];

pub(super) fn tokenize(text: &str) -> Result<Vec<ExpressionToken>, String> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let token = match first {
            '"' => ExpressionToken::Quoted(take_quoted(&mut rest, first)?),
            '\'' => ExpressionToken::Login(take_quoted(&mut rest, first)?),
            '(' | ')' | '!' | '&' | '|' => take_symbol(&mut rest, first)?,
            _ => take_word(&mut rest),
        };
        tokens.push(token);
        rest = rest.trim_start();
    }
    Ok(tokens)
}

/// Takes a name in quotes off the start of `rest`.
fn take_quoted(rest: &mut &str, quote: char) -> Result<Name, String> {
    let Some(quoted) = unquote(rest) else {
        return Err(format!("a {quote} is never closed"));
    };
    *rest = quoted.rest;
    Ok(quoted.name)
}

/// Takes one of the [`SYMBOLS`] off the start of `rest`. Only a single `&` or `|` fails.
fn take_symbol(rest: &mut &str, first: char) -> Result<ExpressionToken, String> {
    for (symbol, token) in SYMBOLS {
        if let Some(after) = rest.strip_prefix(symbol) {
            *rest = after;
            return Ok(token);
        }
    }
    Err(format!("\"{first}\" must be doubled"))
}

/// Takes a keyword, or a name without quotes, off the start of `rest`.
fn take_word(rest: &mut &str) -> ExpressionToken {
    let end = rest.find(|c: char| c.is_whitespace() || PUNCTUATION.contains(c));
    let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
    *rest = after;

    match word.to_ascii_uppercase().as_str() {
        "AND" => ExpressionToken::And,
        "OR" => ExpressionToken::Or,
        "NOT" => ExpressionToken::Not,
        _ => ExpressionToken::Bare(word.into()),
    }
}
