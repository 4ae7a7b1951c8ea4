//! Qualifications in XML, where each operator and operand is an element.

use super::element::XmlElement;
use crate::model::{
    Arithmetic, ArithmeticOperator, FieldId, Keyword, Operand, Qualification, Relation,
    RelationalTest,
};
use crate::source::document::{ParsedSource, RunIf};
use crate::source::formats::export::conditions::{self, ConditionDepth};
use crate::source::formats::export::fields;
use crate::source::notes::ReadError;

const RELATIONS: [(&str, Relation); 9] = [
    ("equal", Relation::Equal),
    ("notEqual", Relation::NotEqual),
    ("greater", Relation::Greater),
    ("greaterEqual", Relation::GreaterOrEqual),
    ("less", Relation::Less),
    ("lessEqual", Relation::LessOrEqual),
    ("like", Relation::Like),
    ("in", Relation::In),
    ("notIn", Relation::NotIn),
];

/// `None` is negation, which has one operand.
const OPERATORS: [(&str, Option<ArithmeticOperator>); 6] = [
    ("add", Some(ArithmeticOperator::Add)),
    ("subtract", Some(ArithmeticOperator::Subtract)),
    ("multiply", Some(ArithmeticOperator::Multiply)),
    ("divide", Some(ArithmeticOperator::Divide)),
    ("modulo", Some(ArithmeticOperator::Modulo)),
    ("negate", None),
];

/// The Run If of the link or filter `owner`. One that cannot be decoded costs a warning.
pub(super) fn run_if(object: &XmlElement, owner: &str, parsed: &mut ParsedSource) -> Option<RunIf> {
    let wrapper = object.child("runIfQualification")?;
    if wrapper.children.is_empty() && wrapper.text.trim().is_empty() {
        return None;
    }

    match content(wrapper).and_then(|root| node(root, ConditionDepth::default())) {
        Ok(qualification) => Some(RunIf::Decoded(qualification)),
        Err(ReadError::Invalid { line, cause, .. }) => {
            let line = line.unwrap_or(wrapper.line);
            Some(conditions::undecoded(owner, line, cause, parsed))
        }
        Err(ReadError::Unrelated(cause)) => {
            Some(conditions::undecoded(owner, wrapper.line, cause, parsed))
        }
    }
}

fn node(element: &XmlElement, depth: ConditionDepth) -> Result<Qualification, ReadError> {
    let depth = deeper(depth, element)?;
    match element.name.as_str() {
        "and" => run_of(element, depth).map(Qualification::And),
        "or" => run_of(element, depth).map(Qualification::Or),
        "not" => {
            let negated = node(content(element)?, depth)?;
            Ok(Qualification::Not(Box::new(negated)))
        }
        "relationalOperation" => Ok(Qualification::Test(Box::new(RelationalTest {
            left: operand(side(element, "left")?, depth)?,
            relation: operation(element, &RELATIONS)?,
            right: operand(side(element, "right")?, depth)?,
        }))),
        "fieldID" | "qualifierFromField" => field_id(element).map(Qualification::External),
        _ => Err(unknown(element)),
    }
}

/// The terms of an `and` or an `or`, with those of the same operator inside it, from left to right.
fn run_of(run: &XmlElement, depth: ConditionDepth) -> Result<Vec<Qualification>, ReadError> {
    let mut terms = Vec::new();
    let mut unvisited = vec![run];
    while let Some(element) = unvisited.pop() {
        if element.name == run.name {
            unvisited.push(side(element, "right")?);
            unvisited.push(side(element, "left")?);
        } else {
            terms.push(node(element, depth)?);
        }
    }
    Ok(terms)
}

fn operand(element: &XmlElement, depth: ConditionDepth) -> Result<Operand, ReadError> {
    match element.name.as_str() {
        "fieldID" | "currentValueFieldID" => field_id(element).map(Operand::Field),
        "transactionValueFieldID" => field_id(element).map(Operand::Transaction),
        "databaseValueFieldID" => field_id(element).map(Operand::Stored),
        "value" => value(content(element)?),
        "arithmeticOperation" => arithmetic(element, deeper(depth, element)?),
        "statusHistoryValue" => {
            let parts = [
                ("user", "USER"),
                ("1", "USER"),
                ("time", "TIME"),
                ("2", "TIME"),
            ];
            let part = element.choice("statusInfo", &parts)?;
            let part = part.ok_or_else(|| element.missing("statusInfo"))?;
            let status = element.required_number("statusState")?;
            Ok(conditions::status_history(status, part))
        }
        _ => Err(unknown(element)),
    }
}

fn value(element: &XmlElement) -> Result<Operand, ReadError> {
    let text = element.text.as_str();
    match element.name.as_str() {
        "nullValue" => Ok(Operand::Null),
        "keywordValue" => keyword(element).map(Operand::Keyword),
        "characterValue" => Ok(Operand::Text(fields::with_line_breaks(text))),
        "integerValue" | "enumValue" | "realValue" | "decimalValue" => Ok(conditions::number(text)),
        "timeValue" => Ok(conditions::uncompared("TIMESTAMP", text)),
        "dateValue" => Ok(conditions::uncompared("DATE", text)),
        _ => Err(unknown(element)),
    }
}

/// A keyword is given by its number, and its name is accepted too.
fn keyword(element: &XmlElement) -> Result<Keyword, ReadError> {
    let text = element.text.trim();
    if let Ok(number) = text.parse() {
        return Ok(Keyword(number));
    }
    Keyword::named(&text.trim_matches('$').to_uppercase())
        .ok_or_else(|| element.bad_text("a keyword"))
}

fn arithmetic(element: &XmlElement, depth: ConditionDepth) -> Result<Operand, ReadError> {
    let Some(operator) = operation(element, &OPERATORS)? else {
        let negated = side(element, "right").or_else(|_| side(element, "left"))?;
        return Ok(Operand::Negated(Box::new(operand(negated, depth)?)));
    };
    Ok(Operand::Arithmetic(Box::new(Arithmetic {
        left: operand(side(element, "left")?, depth)?,
        operator,
        right: operand(side(element, "right")?, depth)?,
    })))
}

fn operation<T: Copy>(element: &XmlElement, options: &[(&str, T)]) -> Result<T, ReadError> {
    let operation = element.choice("operation", options)?;
    operation.ok_or_else(|| element.missing("operation"))
}

fn field_id(element: &XmlElement) -> Result<FieldId, ReadError> {
    match element.innermost_text().trim().parse() {
        Ok(id) => Ok(FieldId(id)),
        Err(_) => Err(element.bad_text("a field ID")),
    }
}

/// What the child `left` or `right` holds.
fn side<'a>(element: &'a XmlElement, name: &str) -> Result<&'a XmlElement, ReadError> {
    content(element.child(name).ok_or_else(|| element.missing(name))?)
}

/// The one element inside `wrapper`.
fn content(wrapper: &XmlElement) -> Result<&XmlElement, ReadError> {
    let [only] = &wrapper.children[..] else {
        let cause = format!("<{}> does not hold exactly one element", wrapper.name);
        return Err(ReadError::at(wrapper.line, cause));
    };
    Ok(only)
}

fn deeper(depth: ConditionDepth, element: &XmlElement) -> Result<ConditionDepth, ReadError> {
    depth.deeper().ok_or_else(|| {
        let cause = format!("it nests more than {} deep", Qualification::MAX_DEPTH);
        ReadError::at(element.line, cause)
    })
}

fn unknown(element: &XmlElement) -> ReadError {
    ReadError::at(element.line, format!("<{}> is not known", element.name))
}
