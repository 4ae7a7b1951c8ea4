//! An element of an XML export, and the ways to look up what is inside it.

use crate::model::Name;
use crate::source::notes::ReadError;
use crate::support::suggest;

/// An element with all that is inside it.
#[derive(Debug, Default)]
pub(super) struct XmlElement {
    /// The name without any namespace prefix.
    pub(super) name: Name,
    /// The `xsi:type` attribute, which is the only one that is kept.
    pub(super) xsi_type: Name,
    pub(super) text: Name,
    pub(super) children: Vec<XmlElement>,
    pub(super) line: usize,
}

impl XmlElement {
    /// The elements at `path`, such as `fields/field/definition`.
    pub(super) fn all(&self, path: &str) -> Vec<&Self> {
        let mut found = vec![self];
        for step in path.split('/') {
            let children = found.iter().flat_map(|outer| &outer.children);
            found = children.filter(|child| child.name == step).collect();
        }
        found
    }

    /// The first child that is called `name`.
    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// That child, unless its text is blank.
    fn filled_child(&self, name: &str) -> Option<&Self> {
        self.child(name)
            .filter(|child| !child.text.trim().is_empty())
    }

    /// The trimmed text of a child. `None` if there is no such child or it is blank.
    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        self.filled_child(name).map(|child| child.text.trim())
    }

    pub(super) fn required_text(&self, name: &str) -> Result<Name, ReadError> {
        match self.text_of(name) {
            Some(text) => Ok(text.into()),
            None => Err(self.missing(name)),
        }
    }

    /// The text of a value, whatever elements its type wraps it in.
    pub(super) fn innermost_text(&self) -> &str {
        let mut element = self;
        while let Some(inner) = element.children.first() {
            element = inner;
        }
        &element.text
    }

    /// The text of a child as a number.
    pub(super) fn number(&self, name: &str) -> Result<Option<u32>, ReadError> {
        let Some(child) = self.filled_child(name) else {
            return Ok(None);
        };
        match child.text.trim().parse() {
            Ok(number) => Ok(Some(number)),
            Err(_) => Err(child.bad_text("a number")),
        }
    }

    pub(super) fn required_number(&self, name: &str) -> Result<u32, ReadError> {
        self.number(name)?.ok_or_else(|| self.missing(name))
    }

    /// What the text of a child stands for. It must be one of `options`, in any letter case.
    pub(super) fn choice<T: Copy>(
        &self,
        name: &str,
        options: &[(&str, T)],
    ) -> Result<Option<T>, ReadError> {
        let Some(child) = self.filled_child(name) else {
            return Ok(None);
        };
        let word = child.text.trim();
        for &(known, value) in options {
            if known.eq_ignore_ascii_case(word) {
                return Ok(Some(value));
            }
        }

        let known: Vec<&str> = options.iter().map(|&(known, _)| known).collect();
        let hint = suggest::hint_or_list(word, &known);
        let cause = format!("unknown <{name}> \"{word}\"{hint}");
        Err(ReadError::at(child.line, cause))
    }

    /// The error for when this element lacks the child `name`.
    pub(super) fn missing(&self, name: &str) -> ReadError {
        ReadError::at(self.line, format!("<{}> has no <{name}>", self.name))
    }

    /// The error for when this element's text is not what is `expected`.
    pub(super) fn bad_text(&self, expected: &str) -> ReadError {
        let text = self.text.trim();
        let cause = format!("<{}> is \"{text}\", which is not {expected}", self.name);
        ReadError::at(self.line, cause)
    }
}
