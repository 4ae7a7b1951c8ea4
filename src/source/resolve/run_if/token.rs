//! Splitting a typed qualification into tokens.

use crate::model::{ArithmeticOperator, Name, Relation};

/// Why a text is no qualification.
#[derive(Debug, PartialEq)]
pub(super) struct SyntaxError {
    /// The byte at which the mistake starts.
    pub(super) offset: usize,
    pub(super) cause: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbol {
    And,
    Or,
    Not,
    Relation(Relation),
    Operator(ArithmeticOperator),
    Open,
    Close,
    Comma,
    Null,
    Number,
    /// What stood in double quotes.
    Text(Name),
    /// What stood in single quotes: a field.
    Quoted(Name),
    /// What stood between dollar signs: a keyword or a field.
    Dollars(Name),
    /// Any other word, which can only be the name of a function.
    Word,
    End,
}

/// A symbol, with the bytes of the text that spell it.
#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) symbol: Symbol,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// A longer spelling comes before any that it starts with.
const PUNCTUATION: [(&str, Symbol); 20] = [
    ("&&", Symbol::And),
    ("||", Symbol::Or),
    ("!=", Symbol::Relation(Relation::NotEqual)),
    ("<>", Symbol::Relation(Relation::NotEqual)),
    ("<=", Symbol::Relation(Relation::LessOrEqual)),
    (">=", Symbol::Relation(Relation::GreaterOrEqual)),
    ("<", Symbol::Relation(Relation::Less)),
    (">", Symbol::Relation(Relation::Greater)),
    ("=", Symbol::Relation(Relation::Equal)),
    ("!", Symbol::Not),
    ("+", Symbol::Operator(ArithmeticOperator::Add)),
    ("-", Symbol::Operator(ArithmeticOperator::Subtract)),
    // A word processor turns a minus into one of these two.
    ("\u{2013}", Symbol::Operator(ArithmeticOperator::Subtract)),
    ("\u{2212}", Symbol::Operator(ArithmeticOperator::Subtract)),
    ("*", Symbol::Operator(ArithmeticOperator::Multiply)),
    ("/", Symbol::Operator(ArithmeticOperator::Divide)),
    ("%", Symbol::Operator(ArithmeticOperator::Modulo)),
    ("(", Symbol::Open),
    (")", Symbol::Close),
    (",", Symbol::Comma),
];

const RESERVED_WORDS: [(&str, Symbol); 6] = [
    ("AND", Symbol::And),
    ("OR", Symbol::Or),
    ("NOT", Symbol::Not),
    ("LIKE", Symbol::Relation(Relation::Like)),
    ("IN", Symbol::Relation(Relation::In)),
    ("NULL", Symbol::Null),
];

// What opens with a typographic quote closes with any of its kind. Between straight quotes, the
// typographic ones are ordinary characters.
const DOUBLE_QUOTES: [char; 4] = ['"', '\u{201c}', '\u{201d}', '\u{201e}'];
const SINGLE_QUOTES: [char; 4] = ['\'', '\u{2018}', '\u{2019}', '\u{201a}'];

/// The tokens of `text`. The last one is [`Symbol::End`].
pub(super) fn split(text: &str) -> Result<Vec<Lexeme>, SyntaxError> {
    let mut lexemes = Vec::new();
    let mut rest = text.trim_start();
    loop {
        let start = text.len() - rest.len();
        let (symbol, after) = first_symbol(rest).map_err(|cause| SyntaxError {
            offset: start,
            cause,
        })?;
        let is_last = symbol == Symbol::End;
        let end = text.len() - after.len();
        lexemes.push(Lexeme { symbol, start, end });

        if is_last {
            return Ok(lexemes);
        }
        rest = after.trim_start();
    }
}

/// The symbol that `text` starts with, and what follows it.
fn first_symbol(text: &str) -> Result<(Symbol, &str), String> {
    let Some(first) = text.chars().next() else {
        return Ok((Symbol::End, text));
    };
    let after_first = &text[first.len_utf8()..];

    if DOUBLE_QUOTES.contains(&first) {
        let (inside, after) = split_quoted(first, after_first, &DOUBLE_QUOTES)?;
        return Ok((Symbol::Text(inside), after));
    }
    if SINGLE_QUOTES.contains(&first) {
        let (inside, after) = split_quoted(first, after_first, &SINGLE_QUOTES)?;
        return Ok((Symbol::Quoted(inside), after));
    }
    if first == '$' {
        let (inside, after) = after_first.split_once('$').ok_or("a $ is never closed")?;
        return Ok((Symbol::Dollars(inside.into()), after));
    }
    if let Some(after) = after_number(text) {
        return Ok((Symbol::Number, after));
    }
    if first.is_alphabetic() {
        return Ok(split_word(text));
    }

    for (spelling, symbol) in PUNCTUATION {
        if let Some(after) = text.strip_prefix(spelling) {
            return Ok((symbol, after));
        }
    }
    Err(format!("\"{first}\" has no meaning outside quotes"))
}

/// What stands before the closing quote, and what follows it. A doubled quote stands for one.
fn split_quoted<'t>(
    opening: char,
    text: &'t str,
    quotes: &[char; 4],
) -> Result<(Name, &'t str), String> {
    let straight = quotes[0];
    let closing = if opening == straight {
        &quotes[..1]
    } else {
        &quotes[..]
    };

    let mut inside = Name::default();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        if !closing.contains(&c) {
            inside.push(c);
        } else if chars.as_str().starts_with(closing) {
            inside.push(straight);
            chars.next();
        } else {
            return Ok((inside, chars.as_str()));
        }
    }
    Err(format!("a {opening} is never closed"))
}

/// What follows a number such as `12`, `.5` or `1.5e-3`, if `text` starts with one.
fn after_number(text: &str) -> Option<&str> {
    let mut rest = after_digits(text).unwrap_or(text);
    if let Some(after_fraction) = rest.strip_prefix('.').and_then(after_digits) {
        rest = after_fraction;
    }
    if rest.len() == text.len() {
        return None;
    }

    let Some(exponent) = rest.strip_prefix(['e', 'E']) else {
        return Some(rest);
    };
    let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    Some(after_digits(unsigned).unwrap_or(rest))
}

fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

fn split_word(text: &str) -> (Symbol, &str) {
    let after = text.trim_start_matches(is_in_word);
    let word = &text[..text.len() - after.len()];
    for (spelling, symbol) in RESERVED_WORDS {
        if word.eq_ignore_ascii_case(spelling) {
            return (symbol, after);
        }
    }

    // A function's name can have hyphens.
    let after = after.trim_start_matches(|c| is_in_word(c) || c == '-');
    (Symbol::Word, after)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
