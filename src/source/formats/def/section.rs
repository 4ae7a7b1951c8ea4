//! Looking up the values of a block, or of one of its clauses, as text, numbers and lists.

use super::block::{ClauseKind, DefBlock, DefValue};
use super::key::DefKey;
use crate::model::{Grantee, Name};
use crate::source::document::{Flaw, Flaws, Layer, OverlayMode, Pairs, ParsedSource, Reference};
use crate::source::formats::export::packed::{self, PackedError, Unpacked};
use crate::source::formats::export::properties::{Properties, tag};
use crate::source::io::charset::Charset;
use crate::source::io::lines::NumberedLine;
use crate::source::notes::ReadError;

/// How much of a value an error quotes.
const QUOTED_BYTES: usize = 60;

/// A block's own values, or those of one of its clauses.
#[derive(Clone, Copy)]
pub(super) struct DefSection<'a> {
    block: &'a DefBlock,
    values: &'a [DefValue],
    pub(super) charset: &'a Charset,
    /// The line on which the block or the clause starts.
    pub(super) line: usize,
}

impl<'a> DefSection<'a> {
    /// The own values of `block`, which starts on `line`.
    pub(super) fn of(block: &'a DefBlock, line: usize, charset: &'a Charset) -> Self {
        Self {
            block,
            values: block.own_values(),
            charset,
            line,
        }
    }

    pub(super) fn clauses(self, kind: ClauseKind) -> impl Iterator<Item = Self> {
        self.block.clauses(kind).map(move |(line, values)| Self {
            values,
            line,
            ..self
        })
    }

    /// Every value of `key`.
    pub(super) fn all(self, key: DefKey) -> impl Iterator<Item = NumberedLine<'a>> {
        self.values
            .iter()
            .filter(move |value| value.key == key)
            .map(|value| self.block.content_of(value))
    }

    fn all_but_blank(self, key: DefKey) -> impl Iterator<Item = NumberedLine<'a>> {
        self.all(key)
            .filter(|value| !value.bytes.trim_ascii().is_empty())
    }

    /// The first value of `key`, decoded.
    pub(super) fn text(self, key: DefKey) -> Option<Name> {
        let value = self.all(key).next()?;
        Some(self.charset.name(value.bytes))
    }

    /// Every value of `key`, decoded.
    pub(super) fn texts(self, key: DefKey) -> Vec<Name> {
        // Most such lists have one item, and an export can have millions of them.
        let mut texts = Vec::with_capacity(self.all(key).count());
        for value in self.all(key) {
            texts.push(self.charset.name(value.bytes));
        }
        texts
    }

    /// The section's `name`, unless that is absent or empty.
    pub(super) fn name(self) -> Option<Name> {
        self.text(DefKey::Name).filter(|name| !name.is_empty())
    }

    /// `what` says in an error what the section describes, as in "form".
    pub(super) fn required_name(self, what: &str) -> Result<Name, ReadError> {
        self.name().ok_or_else(|| self.missing(what, DefKey::Name))
    }

    /// The first value of `key` that is not blank, which must be a number.
    pub(super) fn number(self, key: DefKey) -> Result<Option<u32>, ReadError> {
        let Some(value) = self.all_but_blank(key).next() else {
            return Ok(None);
        };
        match packed::unsigned(value.bytes.trim_ascii()) {
            Some(number) => Ok(Some(number)),
            None => Err(self.bad_value(key, value, "a number")),
        }
    }

    /// `what` says in an error what the section describes, as in "field".
    pub(super) fn required_number(self, what: &str, key: DefKey) -> Result<u32, ReadError> {
        self.number(key)?.ok_or_else(|| self.missing(what, key))
    }

    /// The permission list of an object in `layer`, from lines of `<group or role>\<level>`.
    pub(super) fn permissions<L>(
        self,
        layer: Layer,
        level_of: fn(u32) -> Option<L>,
    ) -> Result<Pairs<Reference, L>, ReadError> {
        let key = permission_key(layer);
        let mut list = Vec::new();
        for value in self.all_but_blank(key) {
            if push_permissions(value.bytes, level_of, &mut list).is_none() {
                let expected = "a group or role ID, a backslash, and 1 or 2";
                return Err(self.bad_value(key, value, expected));
            }
        }
        Ok(Pairs(list))
    }

    /// Groups and roles, from lines of one or several IDs.
    pub(super) fn references(self, key: DefKey) -> Result<Vec<Reference>, ReadError> {
        let mut list = Vec::new();
        for value in self.all(key) {
            let ids = value
                .bytes
                .split(|&byte| byte.is_ascii_whitespace() || byte == b';');
            for id in ids.filter(|id| !id.is_empty()) {
                let Some(reference) = reference(id) else {
                    return Err(self.bad_value(key, value, "a list of group or role IDs"));
                };
                list.push(reference);
            }
        }
        Ok(list)
    }

    /// The object properties of `owner`. A damaged list costs a warning, and whatever follows the
    /// damage.
    pub(super) fn properties(self, owner: &str, parsed: &mut ParsedSource) -> Unpacked<Properties> {
        let Some(value) = self.all(DefKey::Properties).next() else {
            return Unpacked::default();
        };

        let mut properties = packed::properties(value.bytes, self.charset, tag::OF_OBJECTS);
        if properties.value.has_damaged_layer() {
            properties.error = properties.error.or(Some(PackedError::NotANumber));
        }
        if let Some(error) = properties.error {
            let warning = format!("the properties of {owner} are damaged: {error}");
            parsed.warn(Some(value.number), warning);
        }
        properties
    }

    /// Whether the section has a permission list with something in it.
    pub(super) fn has_permissions(self) -> bool {
        [DefKey::Permission, DefKey::AddPermission]
            .iter()
            .any(|&key| self.all_but_blank(key).next().is_some())
    }

    fn missing(self, what: &str, key: DefKey) -> ReadError {
        ReadError::at(self.line, format!("this {what} has no \"{key}\""))
    }

    fn bad_value(self, key: DefKey, value: NumberedLine, expected: &str) -> ReadError {
        let length = value.bytes.len().min(QUOTED_BYTES);
        let text = self.charset.decode(&value.bytes[..length]);
        let cause = format!("{key} is \"{text}\", which is not {expected}");
        ReadError::at(value.number, cause)
    }
}

/// The flaws that an object has from its object properties alone.
pub(super) fn flaws_of(properties: &Unpacked<Properties>) -> Flaws {
    let mut flaws = Flaws::default();
    if properties.error.is_some() {
        flaws.add(Flaw::UnreadProperties);
    }
    flaws
}

/// The key that holds the permission list of an object in `layer`.
pub(super) fn permission_key(layer: Layer) -> DefKey {
    match layer {
        Layer::Overlay(masks) if masks.permissions == OverlayMode::Extends => DefKey::AddPermission,
        _ => DefKey::Permission,
    }
}

/// Adds the entries of one line to `list`. Returns `None` if the line is malformed.
fn push_permissions<L>(
    line: &[u8],
    level_of: fn(u32) -> Option<L>,
    list: &mut Vec<(Reference, L)>,
) -> Option<()> {
    const NO_ACCESS: u32 = 0;

    let mut tokens = line
        .trim_ascii()
        .split(|&byte| byte == b'\\')
        .filter(|token| !token.is_empty());
    while let Some(id) = tokens.next() {
        let code = packed::unsigned(tokens.next()?)?;
        if code != NO_ACCESS {
            list.push((reference(id)?, level_of(code)?));
        }
    }
    Some(())
}

fn reference(id: &[u8]) -> Option<Reference> {
    let number = packed::number(id.trim_ascii())?;
    Grantee::from_number(number).map(Reference::Id)
}
