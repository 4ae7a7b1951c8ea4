//! `.def` definition exports, streamed. One thread cuts the file into blocks while another reads them.

mod block;
mod embedded;
mod form;
mod set_field;
mod workflow;

use std::io::Read;
use std::sync::mpsc::{self, SyncSender};

use super::export::packed;
use block::Block;
use embedded::Rows;

use super::head::FileHead;
use crate::source::ParsedSource;
use crate::source::charset::Charset;
use crate::source::io::input::SourceInput;
use crate::source::io::input::without_byte_order_mark;
use crate::source::io::lines::{LineReader, NumberedLine};

use crate::source::notes::ReadError;

/// Pieces are handed over once they hold about this much, and this many such batches may wait.
const BATCH_BYTES: usize = 256 << 10;
const BATCHES_AHEAD: usize = 2;

enum Piece {
    CharacterSet(Vec<u8>),
    Form(Block),
    Link(Block),
    Container(Block),
    /// Embedded rows can be of any size, so they go line by line.
    RowLine(Vec<u8>),
    EndOfRows,
}

/// Each piece with its line.
type Batch = Vec<(usize, Piece)>;

pub(super) fn recognises(head: &FileHead) -> bool {
    let is_only_a_header = head.first_line.is_empty() && head.contains("File exported");
    head.first_line_starts_with("char-set:")
        || head.first_line_starts_with("begin ")
        || is_only_a_header
}

pub(super) fn read(input: &mut SourceInput, part: &mut ParsedSource) -> Result<(), ReadError> {
    let (reader, charset) = input.stream();
    let (sender, batches) = mpsc::sync_channel(BATCHES_AHEAD);
    std::thread::scope(|scope| {
        let reading =
            scope.spawn(move || read_pieces(batches.into_iter().flatten(), charset, part));
        let mut outbox = BatchSender {
            sender,
            batch: Vec::new(),
            bytes: 0,
        };
        let cut = cut(&mut LineReader::new(reader), &mut outbox);
        let _ = outbox.sender.send(outbox.batch);
        drop(outbox.sender);
        // The reader's fault comes earlier in the file than the cutter's.
        reading
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            .and(cut)
    })
}

fn read_pieces(
    pieces: impl Iterator<Item = (usize, Piece)>,
    charset: &Charset,
    part: &mut ParsedSource,
) -> Result<(), ReadError> {
    let mut rows = Rows::default();
    for (line, piece) in pieces {
        match piece {
            Piece::CharacterSet(label) => charset
                .declare(&label)
                .map_err(|cause| ReadError::at(line, cause))?,
            Piece::Form(block) => form::read(block.section(line, charset), part)?,
            Piece::Link(block) => workflow::read_link(block.section(line, charset), part)?,
            Piece::Container(block) => {
                workflow::read_container(block.section(line, charset), part)?
            }
            Piece::RowLine(text) => rows.take(line, &text, charset, part)?,
            Piece::EndOfRows => std::mem::take(&mut rows).finish(line, charset, part),
        }
    }
    Ok(())
}

struct BatchSender {
    sender: SyncSender<Batch>,
    batch: Batch,
    bytes: usize,
}

impl BatchSender {
    fn put(&mut self, line: usize, piece: Piece) -> Result<(), ReadError> {
        self.bytes += size_of::<Piece>()
            + match &piece {
                Piece::Form(block) | Piece::Link(block) | Piece::Container(block) => block.size(),
                Piece::CharacterSet(bytes) | Piece::RowLine(bytes) => bytes.len(),
                Piece::EndOfRows => 0,
            };
        self.batch.push((line, piece));
        if self.bytes < BATCH_BYTES {
            return Ok(());
        }
        self.bytes = 0;
        self.sender
            .send(std::mem::take(&mut self.batch))
            .map_err(|_| ReadError::new("the reader has stopped"))
    }
}

fn cut<R: Read>(lines: &mut LineReader<R>, outbox: &mut BatchSender) -> Result<(), ReadError> {
    // `begin application` only wraps other blocks, and has an `end` of its own.
    let mut wrappers: Vec<usize> = Vec::new();
    while let Some(NumberedLine {
        number,
        bytes: line,
    }) = lines.next_line()?
    {
        // Where exports were joined, a mark and a header come again.
        let line = without_byte_order_mark(line).trim_ascii();
        match line.strip_prefix(b"begin ") {
            Some(b"application") => wrappers.push(number),
            Some(b"schema") => outbox.put(number, Piece::Form(Block::read(lines)?))?,
            Some(b"active link") => outbox.put(number, Piece::Link(Block::read(lines)?))?,
            Some(b"container") => outbox.put(number, Piece::Container(Block::read(lines)?))?,
            Some(b"schema data") => {
                block::each_line(lines, |number, line| {
                    outbox.put(number, Piece::RowLine(line.to_vec()))
                })?;
                outbox.put(number, Piece::EndOfRows)?;
            }
            Some(_) => block::each_line(lines, |_, _| Ok(()))?,
            None if line.is_empty() || line.starts_with(b"#") || line == b"\x1a" => {}
            None if line == b"end" && wrappers.pop().is_some() => {}
            None => match block::key_and_value(line) {
                Some((b"char-set", label)) => {
                    outbox.put(number, Piece::CharacterSet(label.to_vec()))?
                }
                Some(_) if !wrappers.is_empty() => {}
                _ => {
                    return Err(ReadError::at(
                        number,
                        "this line is in no block: the file is damaged or cut off",
                    ));
                }
            },
        }
    }
    wrappers
        .pop()
        .map_or(Ok(()), |start| Err(block::cut_off(start, lines.number())))
}
