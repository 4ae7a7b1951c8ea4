//! A part of a qualification while it is being parsed.

use super::token::SyntaxError;
use crate::model::{Operand, Qualification};

/// A parenthesis can open a condition or a value, and only its contents tell which.
pub(super) enum NodeContent {
    Condition(Qualification),
    Value(Operand),
}

/// A condition or a value, with what the checks on it need.
pub(super) struct SyntaxNode {
    pub(super) content: NodeContent,
    /// The byte at which it starts.
    pub(super) start: usize,
    /// The levels of its tree. A plain operand has none.
    pub(super) depth: usize,
}

impl SyntaxNode {
    /// Refuses a tree that is too deep, before anything has to walk it.
    pub(super) fn new(
        content: NodeContent,
        start: usize,
        depth: usize,
    ) -> Result<Self, SyntaxError> {
        if depth > Qualification::MAX_DEPTH {
            return Err(too_deep(start));
        }
        Ok(Self {
            content,
            start,
            depth,
        })
    }

    pub(super) fn into_condition(self) -> Result<Qualification, SyntaxError> {
        match self.content {
            NodeContent::Condition(condition) => Ok(condition),
            NodeContent::Value(_) => Err(SyntaxError {
                offset: self.start,
                cause: "this value is compared with nothing".to_owned(),
            }),
        }
    }

    pub(super) fn into_value(self) -> Result<Operand, SyntaxError> {
        match self.content {
            NodeContent::Value(operand) => Ok(operand),
            NodeContent::Condition(_) => Err(SyntaxError {
                offset: self.start,
                cause: "a condition stands where a value belongs".to_owned(),
            }),
        }
    }
}

pub(super) fn too_deep(offset: usize) -> SyntaxError {
    let limit = Qualification::MAX_DEPTH;
    SyntaxError {
        offset,
        cause: format!("it is nested more than {limit} levels deep"),
    }
}
