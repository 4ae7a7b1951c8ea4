//! `.def` definition exports.
//!
//! Such a file is a series of blocks from `begin <kind>` to `end`, and can be gigabytes long. So it
//! is streamed, with one thread that cuts it into blocks while another reads those.
//!
//! - [`splitter`] cuts the file up, and [`block`] gathers the lines of one block by their [`key`].
//! - [`spacing`] undoes what copying and pasting does to their spaces.
//! - [`section`] looks up the values of a block or of one of its clauses.
//! - [`form`], [`link`], [`filter`], [`container`], [`menu`] and [`schema_data`] each read one
//!   kind of block.
//! - [`record`] reads a record definition of Innovation Studio, with [`record_text`],
//!   [`record_json`], [`record_grants`] and [`record_doubts`]. [`studio_blocks`] skips its other
//!   definitions.
//! - [`unread`] looks for permissions in a block of any other kind.
//! - [`layout`] reads a form's views and how its fields look on them.
//! - [`workflow`] reads what links and filters share, with the packed values of [`set_field`] and
//!   [`qualification`].

mod block;
mod container;
mod filter;
mod form;
mod key;
mod layout;
mod link;
mod menu;
mod qualification;
mod record;
mod record_doubts;
mod record_grants;
mod record_json;
mod record_text;
mod schema_data;
mod section;
mod set_field;
mod spacing;
mod splitter;
mod studio_blocks;
mod unread;
mod workflow;

use std::sync::mpsc::{self, Receiver};
use std::{mem, panic, thread};

use schema_data::SchemaData;
use section::DefSection;
use splitter::{DefBatch, DefContent, DefItem};

use super::export::references::CrossReferences;
use super::export::workflow::leave_out_lock_block;
use super::head::FileHead;
use crate::source::document::ParsedSource;
use crate::source::io::charset::Charset;
use crate::source::io::input::SourceInput;
use crate::source::notes::{NoteKind, ReadError};

/// How many batches the splitting thread may be ahead of the reading one.
const BATCHES_AHEAD: usize = 2;

pub(super) fn recognises(head: &FileHead) -> bool {
    let has_only_comments = head.first_line.is_empty();
    head.first_line_starts_with("char-set:")
        || head.first_line_starts_with("begin ")
        || (has_only_comments && head.contains("File exported"))
}

pub(super) fn read(input: &mut SourceInput, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let (bytes, charset) = input.stream();
    let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);

    thread::scope(|scope| {
        let reading = scope.spawn(move || read_batches(receiver, charset, parsed));
        let split_result = splitter::split(bytes, sender);
        let read_result = reading
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload));

        // If both failed, the reading thread's error is the earlier one in the file.
        read_result.and(split_result)
    })
}

fn read_batches(
    batches: Receiver<DefBatch>,
    charset: &Charset,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    let mut rows = SchemaData::default();
    let mut references = CrossReferences::default();
    let mut blocks = SeenBlocks::default();
    for DefItem { line, content } in batches.into_iter().flatten() {
        blocks.add(&content);
        match content {
            DefContent::CharacterSet(label) => charset
                .declare(&label)
                .map_err(|cause| ReadError::at(line, cause))?,
            DefContent::Form(block) => {
                form::read(
                    DefSection::of(&block, line, charset),
                    &mut references,
                    parsed,
                )?;
            }
            DefContent::Link(block) => link::read(DefSection::of(&block, line, charset), parsed)?,
            DefContent::Container(block) => {
                container::read(
                    DefSection::of(&block, line, charset),
                    &mut references,
                    parsed,
                )?;
            }
            DefContent::Filter(block) => {
                filter::read(DefSection::of(&block, line, charset), parsed);
            }
            DefContent::Menu(block) => {
                menu::read(
                    DefSection::of(&block, line, charset),
                    &mut references,
                    parsed,
                );
            }
            DefContent::LockBlock => leave_out_lock_block(line, parsed),
            DefContent::Unread(block) => block.report(line, charset, parsed),
            DefContent::Record(text) => record::read(&text, line, charset, parsed)?,
            DefContent::StudioBlock => {}
            DefContent::SchemaDataLine(bytes) => rows.add_line(line, &bytes, charset, parsed)?,
            DefContent::SchemaDataEnd => mem::take(&mut rows).finish(line, charset, parsed),
        }
    }
    references.resolve(parsed);
    parsed.note_tally();
    blocks.note_skipped(parsed);
    Ok(())
}

/// Which blocks a file has had, so that those of Innovation Studio cost one note between them.
#[derive(Default)]
struct SeenBlocks {
    any_read: bool,
    any_of_studio: bool,
}

impl SeenBlocks {
    fn add(&mut self, content: &DefContent) {
        match content {
            DefContent::CharacterSet(_) => {}
            DefContent::StudioBlock => self.any_of_studio = true,
            _ => self.any_read = true,
        }
    }

    fn note_skipped(self, parsed: &mut ParsedSource) {
        if !self.any_of_studio {
            return;
        }
        if self.any_read {
            parsed.note(NoteKind::Skipped, None, studio_blocks::NOT_READ);
        } else {
            parsed.skip(studio_blocks::NOT_READ.to_owned());
        }
    }
}
