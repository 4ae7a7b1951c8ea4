//! The definition of a computed group, such as `"CS Staff" AND NOT (1005 OR 'rick')`.

mod token;

use std::iter::Peekable;
use std::vec;

use token::{ExpressionToken, tokenize};

use super::ids::GroupId;
use super::name::Name;

/// Parentheses and NOTs may nest this deep. The limit keeps the parser within its stack.
const MAX_DEPTH: usize = 100;

/// A condition that a user must meet to be in a computed group.
///
/// `G` is how it names a group: by an [`Operand`] after parsing, and by an ID after resolving.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression<G> {
    Group(G),
    Login(Name),
    Not(Box<Self>),
    /// Terms that are joined by AND.
    All(Vec<Self>),
    /// Terms that are joined by OR.
    Any(Vec<Self>),
}

/// A group as the text of a definition names it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operand {
    Id(GroupId),
    Name(Name),
}

impl Expression<Operand> {
    /// NOT binds tightest, then AND, then OR (assumed).
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let mut parser = ExpressionParser {
            tokens: tokenize(text)?.into_iter().peekable(),
        };
        let expression = parser.parse_or(0)?;

        match parser.tokens.next() {
            None => Ok(expression),
            Some(ExpressionToken::Close) => Err("a \")\" has no \"(\"".into()),
            Some(_) => Err("AND or OR is missing between two terms".into()),
        }
    }

    /// Replaces each group's name by the ID that `find` gives for it.
    pub(crate) fn resolve<E>(
        self,
        find: &impl Fn(&str) -> Result<GroupId, E>,
    ) -> Result<Expression<GroupId>, E> {
        let resolved = match self {
            Self::Group(Operand::Id(id)) => Expression::Group(id),
            Self::Group(Operand::Name(name)) => Expression::Group(find(&name)?),
            Self::Login(login) => Expression::Login(login),
            Self::Not(term) => Expression::Not(Box::new(term.resolve(find)?)),
            Self::All(terms) => Expression::All(Self::resolve_each(terms, find)?),
            Self::Any(terms) => Expression::Any(Self::resolve_each(terms, find)?),
        };
        Ok(resolved)
    }

    fn resolve_each<E>(
        terms: Vec<Self>,
        find: &impl Fn(&str) -> Result<GroupId, E>,
    ) -> Result<Vec<Expression<GroupId>>, E> {
        terms.into_iter().map(|term| term.resolve(find)).collect()
    }
}

impl Expression<GroupId> {
    /// The groups that the expression names, with repeats.
    pub(crate) fn groups(&self) -> Vec<GroupId> {
        match self {
            Self::Group(id) => vec![*id],
            Self::Login(_) => Vec::new(),
            Self::Not(term) => term.groups(),
            Self::All(terms) | Self::Any(terms) => terms.iter().flat_map(Self::groups).collect(),
        }
    }

    /// Whether different operators meet, so that their assumed precedence may matter.
    pub(crate) fn mixes_operators(&self) -> bool {
        let terms = match self {
            Self::Group(_) | Self::Login(_) => return false,
            Self::Not(term) => return term.mixes_operators(),
            Self::All(terms) | Self::Any(terms) => terms,
        };

        for (position, term) in terms.iter().enumerate() {
            let is_ambiguous = match term {
                Self::All(_) => matches!(self, Self::Any(_)),
                // A looser NOT would take in the terms that follow it.
                Self::Not(_) => position + 1 < terms.len(),
                _ => false,
            };
            if is_ambiguous || term.mixes_operators() {
                return true;
            }
        }
        false
    }
}

/// A recursive-descent parser, with a method for each level of precedence.
struct ExpressionParser {
    tokens: Peekable<vec::IntoIter<ExpressionToken>>,
}

impl ExpressionParser {
    /// Skips the next token if it is `wanted`, and says whether it was.
    fn skip(&mut self, wanted: &ExpressionToken) -> bool {
        self.tokens.next_if_eq(wanted).is_some()
    }

    fn parse_or(&mut self, depth: usize) -> Result<Expression<Operand>, String> {
        let mut terms = vec![self.parse_and(depth)?];
        while self.skip(&ExpressionToken::Or) {
            terms.push(self.parse_and(depth)?);
        }

        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        Ok(Expression::Any(terms))
    }

    fn parse_and(&mut self, depth: usize) -> Result<Expression<Operand>, String> {
        let mut terms = vec![self.parse_term(depth)?];
        while self.skip(&ExpressionToken::And) {
            terms.push(self.parse_term(depth)?);
        }

        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        Ok(Expression::All(terms))
    }

    fn parse_term(&mut self, depth: usize) -> Result<Expression<Operand>, String> {
        if depth > MAX_DEPTH {
            return Err(format!("it nests more than {MAX_DEPTH} deep"));
        }
        let Some(token) = self.tokens.next() else {
            return Err("it ends where a group or login is expected".into());
        };

        match token {
            ExpressionToken::Not => {
                let term = self.parse_term(depth + 1)?;
                Ok(Expression::Not(Box::new(term)))
            }
            ExpressionToken::Open => {
                let inner = self.parse_or(depth + 1)?;
                if !self.skip(&ExpressionToken::Close) {
                    return Err("a \"(\" is never closed".into());
                }
                Ok(inner)
            }
            ExpressionToken::Login(login) => Ok(Expression::Login(login)),
            ExpressionToken::Quoted(name) => Ok(Expression::Group(Operand::Name(name))),
            ExpressionToken::Bare(word) => match word.parse() {
                Ok(id) => Ok(Expression::Group(Operand::Id(GroupId(id)))),
                Err(_) => Ok(Expression::Group(Operand::Name(word))),
            },
            ExpressionToken::Close | ExpressionToken::And | ExpressionToken::Or => {
                Err("an operator stands where a group or login is expected".into())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Expression::{All, Any, Group, Login, Not};
    use super::*;

    fn group(id: u32) -> Expression<Operand> {
        Group(Operand::Id(GroupId(id)))
    }

    fn error(text: &str) -> String {
        Expression::parse(text).unwrap_err()
    }

    #[test]
    fn not_binds_tighter_than_and_and_and_tighter_than_or() {
        let expected = Any(vec![group(1), All(vec![Not(Box::new(group(2))), group(3)])]);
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
        assert_eq!(error("CS Staff"), "AND or OR is missing between two terms");
        assert_eq!(error("(A"), "a \"(\" is never closed");
        assert_eq!(error("A OR 'rick"), "a ' is never closed");
        assert_eq!(error("A & B"), "\"&\" must be doubled");
        assert_eq!(error(&"(".repeat(100_000)), "it nests more than 100 deep");
    }
}
