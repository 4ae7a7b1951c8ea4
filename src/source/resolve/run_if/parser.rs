//! The grammar of a typed qualification.
//!
//! From the loosest binding to the tightest: OR, AND, NOT, a relation, `+` and `-`, then `*`, `/`
//! and `%`, and a leading minus. Only a parenthesis makes the parser recurse.

use super::names::OperandNames;
use super::node::NodeContent::{Condition, Value};
use super::node::{SyntaxNode, too_deep};
use super::token::{self, Lexeme, Symbol, SyntaxError};
use crate::model::ArithmeticOperator::{Add, Divide, Modulo, Multiply, Subtract};
use crate::model::{
    Arithmetic, ArithmeticOperator, Name, Operand, Qualification, Relation, RelationalTest,
};

/// A message quotes at most this many characters of an unexpected token.
const MAX_QUOTED: usize = 30;

/// A qualification whose syntax is right.
pub(super) struct ParsedQualification {
    pub(super) qualification: Qualification,
    /// Why a part of it is undecided, for the first such part.
    pub(super) doubt: Option<String>,
}

type ParseResult = Result<SyntaxNode, SyntaxError>;

pub(super) fn parse(text: &str, names: &OperandNames) -> Result<ParsedQualification, SyntaxError> {
    let mut parser = QualificationParser {
        text,
        names,
        lexemes: token::split(text)?,
        position: 0,
        open_parentheses: 0,
        doubt: None,
    };
    let whole = parser.any_of()?;
    parser.expect(&Symbol::End, "an operator")?;

    Ok(ParsedQualification {
        qualification: whole.into_condition()?,
        doubt: parser.doubt,
    })
}

struct QualificationParser<'a> {
    text: &'a str,
    names: &'a OperandNames<'a>,
    lexemes: Vec<Lexeme>,
    position: usize,
    open_parentheses: usize,
    doubt: Option<String>,
}

impl<'a> QualificationParser<'a> {
    fn any_of(&mut self) -> ParseResult {
        self.run(&Symbol::Or, Self::all_of, Qualification::Or)
    }

    fn all_of(&mut self) -> ParseResult {
        self.run(&Symbol::And, Self::negation, Qualification::And)
    }

    /// One or more of `term`, with `separator` between them.
    fn run(
        &mut self,
        separator: &Symbol,
        term: fn(&mut Self) -> ParseResult,
        combine: fn(Vec<Qualification>) -> Qualification,
    ) -> ParseResult {
        let first = term(self)?;
        if self.next().symbol != *separator {
            return Ok(first);
        }

        let start = first.start;
        let mut depth = first.depth;
        let mut terms = vec![first.into_condition()?];
        while self.take(separator) {
            let next = term(self)?;
            depth = depth.max(next.depth);
            terms.push(next.into_condition()?);
        }
        SyntaxNode::new(Condition(combine(terms)), start, depth + 1)
    }

    fn negation(&mut self) -> ParseResult {
        let start = self.next().start;
        let mut negations = 0;
        while self.take(&Symbol::Not) {
            negations += 1;
        }

        let mut node = self.test()?;
        for _ in 0..negations {
            let depth = node.depth + 1;
            let negated = Qualification::Not(Box::new(node.into_condition()?));
            node = SyntaxNode::new(Condition(negated), start, depth)?;
        }
        Ok(node)
    }

    fn test(&mut self) -> ParseResult {
        let left = self.sum()?;
        match self.next().symbol {
            Symbol::Relation(relation) => {
                self.position += 1;
                self.compare(left, relation)
            }
            Symbol::Not => self.negated_relation(left),
            _ => Ok(left),
        }
    }

    /// The rest of a test with NOT IN or NOT LIKE.
    fn negated_relation(&mut self, left: SyntaxNode) -> ParseResult {
        self.position += 1;
        if self.take(&Symbol::Relation(Relation::In)) {
            return self.compare(left, Relation::NotIn);
        }
        self.expect(&Symbol::Relation(Relation::Like), "IN or LIKE")?;

        let start = left.start;
        let like = self.compare(left, Relation::Like)?;
        let depth = like.depth + 1;
        let negated = Qualification::Not(Box::new(like.into_condition()?));
        SyntaxNode::new(Condition(negated), start, depth)
    }

    fn compare(&mut self, left: SyntaxNode, relation: Relation) -> ParseResult {
        let takes_list = matches!(relation, Relation::In | Relation::NotIn);
        let right = if takes_list && self.next().symbol == Symbol::Open {
            self.list()?
        } else {
            self.sum()?
        };

        let start = left.start;
        let depth = left.depth.max(right.depth) + 1;
        let test = RelationalTest {
            left: left.into_value()?,
            relation,
            right: right.into_value()?,
        };
        SyntaxNode::new(Condition(Qualification::Test(Box::new(test))), start, depth)
    }

    fn list(&mut self) -> ParseResult {
        let start = self.open()?;
        let mut depth = 0;
        let mut values = Vec::new();
        while self.next().symbol != Symbol::Close {
            if !values.is_empty() {
                self.expect(&Symbol::Comma, "a comma or \")\"")?;
            }
            let value = self.sum()?;
            depth = depth.max(value.depth);
            values.push(value.into_value()?);
        }
        self.close()?;
        SyntaxNode::new(Value(Operand::List(values)), start, depth)
    }

    fn sum(&mut self) -> ParseResult {
        self.arithmetic(&[Add, Subtract], Self::product)
    }

    fn product(&mut self) -> ParseResult {
        self.arithmetic(&[Multiply, Divide, Modulo], Self::signed)
    }

    /// One or more of `term`, with any of `operators` between them.
    fn arithmetic(
        &mut self,
        operators: &[ArithmeticOperator],
        term: fn(&mut Self) -> ParseResult,
    ) -> ParseResult {
        let mut left = term(self)?;
        while let Symbol::Operator(operator) = self.next().symbol
            && operators.contains(&operator)
        {
            self.position += 1;
            left = calculation(left, operator, term(self)?)?;
        }
        Ok(left)
    }

    fn signed(&mut self) -> ParseResult {
        let start = self.next().start;
        let mut minuses = 0;
        while self.take(&Symbol::Operator(Subtract)) {
            minuses += 1;
        }

        let mut node = if minuses > 0 && self.take(&Symbol::Number) {
            minuses -= 1;
            let number = format!("-{}", self.spelling(self.position - 1));
            SyntaxNode::new(Value(Operand::Number(number.into())), start, 0)?
        } else if self.next().symbol == Symbol::Open {
            self.parenthesized()?
        } else {
            self.single()?
        };
        for _ in 0..minuses {
            let depth = node.depth + 1;
            let negated = Operand::Negated(Box::new(node.into_value()?));
            node = SyntaxNode::new(Value(negated), start, depth)?;
        }
        Ok(node)
    }

    fn parenthesized(&mut self) -> ParseResult {
        self.open()?;
        let inside = self.any_of()?;
        self.close()?;
        Ok(inside)
    }

    /// An operand of one token, or a call.
    fn single(&mut self) -> ParseResult {
        let start = self.next().start;
        let spelling = self.spelling(self.position);
        let operand = match &self.next().symbol {
            Symbol::Null => Ok(Operand::Null),
            Symbol::Number => Ok(Operand::Number(spelling.into())),
            Symbol::Text(text) => Ok(Operand::Text(text.clone())),
            Symbol::Quoted(name) => self.names.in_quotes(name, spelling),
            Symbol::Dollars(name) => self.names.in_dollars(name, spelling),
            Symbol::Word => return self.call(),
            _ => return Err(self.unexpected("a field or a value")),
        };
        self.position += 1;

        let operand = operand.unwrap_or_else(|cause| {
            self.doubt.get_or_insert(cause);
            Operand::Other(spelling.into())
        });
        SyntaxNode::new(Value(operand), start, 0)
    }

    /// `EXTERNAL(..)`, `UNDECODED(..)` or a function.
    fn call(&mut self) -> ParseResult {
        let start = self.next().start;
        let name = self.spelling(self.position);
        self.position += 1;
        if !self.take(&Symbol::Open) {
            let word = shortened(name);
            return Err(SyntaxError {
                offset: start,
                cause: format!("{word} needs quotes: '{word}' is a field, and \"{word}\" is text"),
            });
        }

        if name.eq_ignore_ascii_case("EXTERNAL") {
            return self.external(start);
        }
        if name == Qualification::UNDECODED {
            return self.undecoded(start);
        }
        let function = self.rest_of_call(start)?;
        SyntaxNode::new(Value(Operand::Other(function)), start, 0)
    }

    fn external(&mut self, start: usize) -> ParseResult {
        if !matches!(self.next().symbol, Symbol::Quoted(_) | Symbol::Dollars(_)) {
            return Err(self.unexpected("a field"));
        }
        let field = self.single()?.into_value()?;
        let whole = self.rest_of_call(start)?;

        let condition = match field {
            Operand::Field(id) => Qualification::External(id),
            _ => Qualification::Undecoded(whole),
        };
        SyntaxNode::new(Condition(condition), start, 1)
    }

    fn undecoded(&mut self, start: usize) -> ParseResult {
        let Symbol::Text(text) = self.next().symbol.clone() else {
            return Err(self.unexpected("text in double quotes"));
        };
        self.position += 1;
        self.expect(&Symbol::Close, "\")\"")?;

        let cause = "it could not be read from its original source";
        self.doubt.get_or_insert_with(|| cause.to_owned());
        SyntaxNode::new(Condition(Qualification::Undecoded(text)), start, 1)
    }

    /// Skips past the parenthesis that closes the call at `start`, and gives all of its text.
    fn rest_of_call(&mut self, start: usize) -> Result<Name, SyntaxError> {
        let mut open = 1;
        while open > 0 {
            match self.next().symbol {
                Symbol::Open => open += 1,
                Symbol::Close => open -= 1,
                Symbol::End => return Err(self.unexpected("\")\"")),
                _ => {}
            }
            self.position += 1;
        }
        let end = self.lexemes[self.position - 1].end;
        Ok(self.text[start..end].into())
    }

    /// Steps into the parenthesis that comes next, and says where it is.
    fn open(&mut self) -> Result<usize, SyntaxError> {
        let start = self.next().start;
        self.position += 1;
        self.open_parentheses += 1;
        if self.open_parentheses > Qualification::MAX_DEPTH {
            return Err(too_deep(start));
        }
        Ok(start)
    }

    fn close(&mut self) -> Result<(), SyntaxError> {
        self.open_parentheses -= 1;
        self.expect(&Symbol::Close, "an operator or \")\"")
    }

    fn next(&self) -> &Lexeme {
        &self.lexemes[self.position]
    }

    fn spelling(&self, position: usize) -> &'a str {
        let lexeme = &self.lexemes[position];
        &self.text[lexeme.start..lexeme.end]
    }

    /// Steps over `symbol` if it comes next.
    fn take(&mut self, symbol: &Symbol) -> bool {
        let is_next = self.next().symbol == *symbol;
        if is_next {
            self.position += 1;
        }
        is_next
    }

    /// `expected` is what an error says should have come.
    fn expect(&mut self, symbol: &Symbol, expected: &str) -> Result<(), SyntaxError> {
        if self.take(symbol) {
            return Ok(());
        }
        Err(self.unexpected(expected))
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        let found = match self.next().symbol {
            Symbol::End => "the end".to_owned(),
            _ => shortened(self.spelling(self.position)),
        };
        SyntaxError {
            offset: self.next().start,
            cause: format!("expected {expected}, found {found}"),
        }
    }
}

fn calculation(left: SyntaxNode, operator: ArithmeticOperator, right: SyntaxNode) -> ParseResult {
    let start = left.start;
    let depth = left.depth.max(right.depth) + 1;
    let arithmetic = Arithmetic {
        left: left.into_value()?,
        operator,
        right: right.into_value()?,
    };
    SyntaxNode::new(
        Value(Operand::Arithmetic(Box::new(arithmetic))),
        start,
        depth,
    )
}

fn shortened(spelling: &str) -> String {
    spelling.chars().take(MAX_QUOTED).collect()
}
