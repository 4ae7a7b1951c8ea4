//! The definition of a computed group.

use super::{GroupId, Name};

/// Parentheses and NOTs may nest this deep.
const MAX_DEPTH: usize = 100;

/// `G` is how a group is named: an [`Operand`] as written, then its ID.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression<G> {
    Group(G),
    Login(Name),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operand {
    Id(GroupId),
    Name(Name),
}

impl Expression<Operand> {
    /// NOT binds tightest, then AND, then OR (assumed).
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let mut parser = Parser {
            tokens: tokenize(text)?.into_iter().peekable(),
        };
        let expression = parser.any(0)?;
        match parser.tokens.next() {
            None => Ok(expression),
            Some(Token::Close) => Err("a \")\" has no \"(\"".into()),
            Some(_) => Err("AND or OR is missing between two terms".into()),
        }
    }

    pub(crate) fn resolve<E>(
        self,
        find: &impl Fn(&str) -> Result<GroupId, E>,
    ) -> Result<Expression<GroupId>, E> {
        let each = |terms: Vec<Self>| {
            terms
                .into_iter()
                .map(|term| term.resolve(find))
                .collect::<Result<_, E>>()
        };
        Ok(match self {
            Self::Group(Operand::Id(id)) => Expression::Group(id),
            Self::Group(Operand::Name(name)) => Expression::Group(find(&name)?),
            Self::Login(login) => Expression::Login(login),
            Self::Not(term) => Expression::Not(Box::new(term.resolve(find)?)),
            Self::All(terms) => Expression::All(each(terms)?),
            Self::Any(terms) => Expression::Any(each(terms)?),
        })
    }
}

impl Expression<GroupId> {
    pub(crate) fn groups(&self) -> Vec<GroupId> {
        match self {
            Self::Group(id) => vec![*id],
            Self::Login(_) => Vec::new(),
            Self::Not(term) => term.groups(),
            Self::All(terms) | Self::Any(terms) => terms.iter().flat_map(Self::groups).collect(),
        }
    }

    /// Whether different operators meet, so that their precedence may matter.
    pub(crate) fn mixes_operators(&self) -> bool {
        match self {
            Self::Group(_) | Self::Login(_) => false,
            Self::Not(term) => term.mixes_operators(),
            Self::All(terms) | Self::Any(terms) => {
                terms.iter().enumerate().any(|(at, term)| match term {
                    Self::All(_) => matches!(self, Self::Any(_)) || term.mixes_operators(),
                    Self::Not(_) => at + 1 < terms.len() || term.mixes_operators(),
                    _ => term.mixes_operators(),
                })
            }
        }
    }
}

#[derive(Debug, PartialEq)]
enum Token {
    Open,
    Close,
    And,
    Or,
    Not,
    Bare(Name),
    Quoted(Name),
    Login(Name),
}

fn tokenize(text: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, length) = match first {
            '(' => (Token::Open, 1),
            ')' => (Token::Close, 1),
            '!' => (Token::Not, 1),
            '&' if rest.starts_with("&&") => (Token::And, 2),
            '|' if rest.starts_with("||") => (Token::Or, 2),
            '&' | '|' => return Err(format!("\"{first}\" must be doubled")),
            '"' | '\'' => {
                let (name, length) =
                    unquote(rest).ok_or_else(|| format!("a {first} is never closed"))?;
                (
                    if first == '"' {
                        Token::Quoted(name)
                    } else {
                        Token::Login(name)
                    },
                    length,
                )
            }
            _ => {
                let end = rest
                    .find(|c: char| c.is_whitespace() || "()!&|\"'".contains(c))
                    .unwrap_or(rest.len());
                let token = match rest[..end].to_ascii_uppercase().as_str() {
                    "AND" => Token::And,
                    "OR" => Token::Or,
                    "NOT" => Token::Not,
                    _ => Token::Bare(rest[..end].into()),
                };
                (token, end)
            }
        };
        tokens.push(token);
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// Reads the quoted text that `text` starts with, in which the quote is doubled. Also gives its length.
pub(super) fn unquote(text: &str) -> Option<(Name, usize)> {
    let mut chars = text.char_indices().peekable();
    let (_, quote) = chars.next()?;
    let mut inner = Name::default();
    while let Some((at, c)) = chars.next() {
        if c == quote && chars.next_if(|&(_, next)| next == quote).is_none() {
            return Some((inner, at + 1));
        }
        inner.push(c);
    }
    None
}

type Parsed = Result<Expression<Operand>, String>;

struct Parser {
    tokens: std::iter::Peekable<std::vec::IntoIter<Token>>,
}

impl Parser {
    fn any(&mut self, depth: usize) -> Parsed {
        self.series(&Token::Or, Expression::Any, |parser| parser.all(depth))
    }

    fn all(&mut self, depth: usize) -> Parsed {
        self.series(&Token::And, Expression::All, |parser| parser.term(depth))
    }

    fn series(
        &mut self,
        operator: &Token,
        combine: fn(Vec<Expression<Operand>>) -> Expression<Operand>,
        term: impl Fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut terms = vec![term(self)?];
        while self.tokens.next_if_eq(operator).is_some() {
            terms.push(term(self)?);
        }
        Ok(if terms.len() == 1 {
            terms.remove(0)
        } else {
            combine(terms)
        })
    }

    fn term(&mut self, depth: usize) -> Parsed {
        if depth > MAX_DEPTH {
            return Err(format!("it nests more than {MAX_DEPTH} deep"));
        }
        match self.tokens.next() {
            Some(Token::Not) => Ok(Expression::Not(Box::new(self.term(depth + 1)?))),
            Some(Token::Open) => {
                let inner = self.any(depth + 1)?;
                self.tokens
                    .next_if_eq(&Token::Close)
                    .map(|_| inner)
                    .ok_or("a \"(\" is never closed".into())
            }
            Some(Token::Login(login)) => Ok(Expression::Login(login)),
            Some(Token::Quoted(name)) => Ok(Expression::Group(Operand::Name(name))),
            Some(Token::Bare(word)) => Ok(Expression::Group(
                word.parse()
                    .map_or(Operand::Name(word), |id| Operand::Id(GroupId(id))),
            )),
            Some(_) => Err("an operator stands where a group or login is expected".into()),
            None => Err("it ends where a group or login is expected".into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Expression::{All, Any, Group, Login, Not};
    use super::*;

    #[test]
    fn not_binds_tighter_than_and_and_and_tighter_than_or() {
        let id = |id| Group(Operand::Id(GroupId(id)));
        let expected = Any(vec![id(1), All(vec![Not(Box::new(id(2))), id(3)])]);
        assert_eq!(Expression::parse("1 OR NOT 2 AND 3"), Ok(expected.clone()));
        assert_eq!(Expression::parse("1||!2&&3"), Ok(expected));
    }

    #[test]
    fn quotes_tell_groups_from_logins() {
        let expected = Any(vec![
            Group(Operand::Name("CS Staff".into())),
            Login("O'Connor".into()),
        ]);
        assert_eq!(
            Expression::parse(r#""CS Staff" or 'O''Connor'"#),
            Ok(expected)
        );
    }

    #[test]
    fn errors_name_the_cause() {
        let error = |text: &str| Expression::parse(text).unwrap_err();
        assert_eq!(error("CS Staff"), "AND or OR is missing between two terms");
        assert_eq!(error("(A"), "a \"(\" is never closed");
        assert_eq!(error(&"(".repeat(100_000)), "it nests more than 100 deep");
    }
}
