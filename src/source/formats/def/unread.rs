//! Blocks of a kind that is not read. Most cannot bear on access, and nothing is said of those.

use std::io::Read;

use super::block;
use super::key::{self, DefKey};
use crate::model::{Gap, GapTopic};
use crate::source::document::{ParsedSource, origin_name};
use crate::source::io::charset::Charset;
use crate::source::io::lines::LineReader;
use crate::source::notes::ReadError;

/// The kinds of block that hold a part of a form, when that is exported without the rest.
const PARTS_OF_FORMS: [&[u8]; 2] = [b"vui", b"field"];

/// What is kept of such a block, not yet decoded.
#[derive(Default)]
pub(super) struct UnreadBlock {
    kind: Vec<u8>,
    name: Option<Vec<u8>>,
    form: Option<Vec<u8>>,
    has_permissions: bool,
}

impl UnreadBlock {
    /// Passes over the block of `kind` that has just begun. `None` if it cannot bear on access.
    pub(super) fn read(
        kind: Vec<u8>,
        lines: &mut LineReader<impl Read>,
    ) -> Result<Option<Self>, ReadError> {
        let mut unread = Self {
            kind,
            ..Self::default()
        };
        block::for_each_line(lines, |line| {
            unread.add_line(line.bytes);
            Ok(())
        })?;
        Ok((unread.has_permissions || unread.is_part_of_a_form()).then_some(unread))
    }

    fn add_line(&mut self, line: &[u8]) {
        let Some((key, value)) = key::split_line(line) else {
            return;
        };
        match DefKey::parse(key) {
            Some(DefKey::Name) if self.name.is_none() => self.name = Some(value.to_vec()),
            Some(DefKey::FormName) if self.form.is_none() => self.form = Some(value.to_vec()),
            Some(DefKey::Permission | DefKey::AddPermission) => {
                self.has_permissions |= !value.trim_ascii().is_empty();
            }
            _ => {}
        }
    }

    fn is_part_of_a_form(&self) -> bool {
        PARTS_OF_FORMS.contains(&self.kind.as_slice())
    }

    /// Roughly how much memory this takes.
    pub(super) fn size(&self) -> usize {
        let texts = [&self.name, &self.form];
        self.kind.len() + texts.into_iter().flatten().map(Vec::len).sum::<usize>()
    }

    /// A block that names a form may bear on the answers there. Any other only costs a line.
    pub(super) fn report(self, line: usize, charset: &Charset, parsed: &mut ParsedSource) {
        let kind = format!("blocks of the kind \"{}\"", charset.decode(&self.kind));
        if self.form.is_none() && !self.is_part_of_a_form() {
            let name = self.name.map(|name| charset.name(&name));
            parsed.tally.add_unread(line, kind, name);
            return;
        }

        let text = format!("{kind} are not read, and they may change who gets what on their form");
        let form = self
            .form
            .map(|form| origin_name(&charset.name(&form)).into());
        parsed.lack(
            Some(line),
            Gap::new(GapTopic::UnreadPermissions, text).on_forms(form),
        );
    }
}
