//! Cutting a `.def` into the blocks that matter, and sending them to the thread that reads them.

use std::io::Read;
use std::mem;
use std::sync::mpsc::SyncSender;

use super::block::{self, DefBlock};
use super::record_text::RecordText;
use super::spacing::LinePadding;
use super::unread::UnreadBlock;
use super::{key, studio_blocks};
use crate::source::io::input::without_byte_order_mark;
use crate::source::io::lines::{LineReader, NumberedLine};
use crate::source::notes::ReadError;

/// Items are sent once they hold about this much, since sending each on its own would be slow.
const BATCH_BYTES: usize = 256 << 10;

pub(super) type DefBatch = Vec<DefItem>;

/// A part of the file, with the line on which it starts.
pub(super) struct DefItem {
    pub(super) line: usize,
    pub(super) content: DefContent,
}

/// The parts of a file that are read.
pub(super) enum DefContent {
    /// The label of a `char-set:` header.
    CharacterSet(Vec<u8>),
    Form(DefBlock),
    Link(DefBlock),
    Filter(DefBlock),
    Container(DefBlock),
    Menu(DefBlock),
    Record(RecordText),
    /// A view, a rule or another of Innovation Studio's definitions that are not read.
    StudioBlock,
    /// Objects that a vendor has locked. Nothing in such a block can be read.
    LockBlock,
    /// A block of a kind that is not read, but that may bear on access.
    Unread(UnreadBlock),
    /// A block of rows can be of any size, so it is sent line by line.
    SchemaDataLine(Vec<u8>),
    /// Ends a block of rows. It has the line on which that block starts.
    SchemaDataEnd,
}

impl DefContent {
    /// Roughly how much memory this takes.
    fn size(&self) -> usize {
        let on_heap = match self {
            Self::Form(block)
            | Self::Link(block)
            | Self::Filter(block)
            | Self::Menu(block)
            | Self::Container(block) => block.size(),
            Self::CharacterSet(bytes) | Self::SchemaDataLine(bytes) => bytes.len(),
            Self::Unread(block) => block.size(),
            Self::Record(text) => text.size(),
            Self::StudioBlock | Self::LockBlock | Self::SchemaDataEnd => 0,
        };
        size_of::<Self>() + on_heap
    }
}

/// Sends the whole file, or all that comes before an error.
pub(super) fn split(bytes: impl Read, sender: SyncSender<DefBatch>) -> Result<(), ReadError> {
    let mut out = BatchSender {
        sender,
        batch: Vec::new(),
        batch_bytes: 0,
    };
    let result = split_lines(&mut LineReader::new(bytes), &mut out);

    // This fails only if the reading thread has stopped, and that has an error of its own.
    let _ = out.flush();
    result
}

fn split_lines(lines: &mut LineReader<impl Read>, out: &mut BatchSender) -> Result<(), ReadError> {
    // `begin application` only wraps other blocks, and has an `end` of its own. These are the lines
    // of those that are open.
    let mut wrappers: Vec<usize> = Vec::new();
    let mut follows_studio_block = false;

    while let Some(NumberedLine { number, bytes }) = lines.next_line()? {
        let line = without_byte_order_mark(bytes).trim_ascii();
        let padding = LinePadding::of(bytes);
        let kind = line.strip_prefix(b"begin ");
        if kind.is_some() {
            follows_studio_block = false;
        }
        match kind {
            Some(b"application") => wrappers.push(number),
            Some(b"schema") => {
                out.send(number, DefContent::Form(DefBlock::read(lines, padding)?))?
            }
            Some(b"active link") => {
                out.send(number, DefContent::Link(DefBlock::read(lines, padding)?))?
            }
            Some(b"filter") => {
                out.send(number, DefContent::Filter(DefBlock::read(lines, padding)?))?
            }
            Some(b"char menu") => {
                out.send(number, DefContent::Menu(DefBlock::read(lines, padding)?))?
            }
            Some(b"container") => out.send(
                number,
                DefContent::Container(DefBlock::read(lines, padding)?),
            )?,
            Some(b"schema data") => send_schema_data(lines, padding, out)?,
            Some(b"record definition") => {
                out.send(number, DefContent::Record(RecordText::read(lines)?))?;
            }
            Some(kind) if studio_blocks::has_kind(kind) => {
                studio_blocks::skip(lines)?;
                follows_studio_block = true;
                out.send(number, DefContent::StudioBlock)?;
            }
            Some(b"lock block") => {
                block::for_each_line(lines, |_| Ok(()))?;
                out.send(number, DefContent::LockBlock)?;
            }
            Some(kind) => {
                if let Some(unread) = UnreadBlock::read(kind.to_vec(), lines)? {
                    out.send(number, DefContent::Unread(unread))?;
                }
            }
            None if follows_studio_block && studio_blocks::may_be_leftover(line) => {
                if line == b"end" {
                    wrappers.pop();
                }
            }
            None => take_line_between_blocks(number, line, &mut wrappers, out)?,
        }
    }

    match wrappers.last() {
        Some(&start) => Err(block::cut_off(start, lines.number())),
        None => Ok(()),
    }
}

/// Padding would fall inside the names and values that the lines are cut through.
fn send_schema_data(
    lines: &mut LineReader<impl Read>,
    padding: LinePadding,
    out: &mut BatchSender,
) -> Result<(), ReadError> {
    let start = lines.number();
    block::for_each_line(lines, |line| {
        let line = padding.remove_from(line);
        out.send(line.number, DefContent::SchemaDataLine(line.bytes.to_vec()))
    })?;
    out.send(start, DefContent::SchemaDataEnd)
}

fn take_line_between_blocks(
    number: usize,
    line: &[u8],
    wrappers: &mut Vec<usize>,
    out: &mut BatchSender,
) -> Result<(), ReadError> {
    // Byte 1A is the mark that old Windows tools put at the end of a file.
    if line.is_empty() || line.starts_with(b"#") || line == b"\x1a" {
        return Ok(());
    }
    if line == b"end" && wrappers.pop().is_some() {
        return Ok(());
    }

    match key::split_line(line) {
        // Where exports were joined, a header comes again.
        Some((b"char-set", label)) => out.send(number, DefContent::CharacterSet(label.to_vec())),
        // A wrapper has keys of its own, which are not needed.
        Some(_) if !wrappers.is_empty() => Ok(()),
        _ => {
            let cause = "this line is in no block: the file is damaged or cut off";
            Err(ReadError::at(number, cause))
        }
    }
}

/// Gathers items into batches for the reading thread.
struct BatchSender {
    sender: SyncSender<DefBatch>,
    batch: DefBatch,
    batch_bytes: usize,
}

impl BatchSender {
    fn send(&mut self, line: usize, content: DefContent) -> Result<(), ReadError> {
        self.batch_bytes += content.size();
        self.batch.push(DefItem { line, content });
        if self.batch_bytes >= BATCH_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), ReadError> {
        self.batch_bytes = 0;
        self.sender
            .send(mem::take(&mut self.batch))
            .map_err(|_| ReadError::new("the reader has stopped"))
    }
}
