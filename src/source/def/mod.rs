//! `.def` definition exports, streamed one block at a time.

mod block;
mod embedded;
mod form;
pub(super) mod packed;
mod set_field;
mod workflow;

use std::io::Read;

use block::Block;

use super::Part;
use super::charset::Charset;
use super::input::{Lines, UTF_8_MARK};
use super::notes::Fault;

pub(super) fn read(reader: impl Read, charset: &Charset, part: &mut Part) -> Result<(), Fault> {
    let mut lines = Lines::new(reader);
    let mut block = Block::default();
    // `begin application` only wraps other blocks, and has an `end` of its own.
    let mut wrappers: Vec<usize> = Vec::new();
    while let Some((number, line)) = lines.next()? {
        // Where exports were joined, a mark and a header come again.
        let line = line.strip_prefix(UTF_8_MARK).unwrap_or(line).trim_ascii();
        match line.strip_prefix(b"begin ") {
            Some(b"application") => wrappers.push(number),
            Some(b"schema") => form::read(block.read(&mut lines, charset)?, part)?,
            Some(b"active link") => workflow::read_link(block.read(&mut lines, charset)?, part)?,
            Some(b"container") => workflow::read_container(block.read(&mut lines, charset)?, part)?,
            Some(b"schema data") => embedded::read(&mut lines, charset, part)?,
            Some(_) => block::each_line(&mut lines, |_, _| Ok(()))?,
            None if line.is_empty() || line.starts_with(b"#") || line == b"\x1a" => {}
            None if line == b"end" && wrappers.pop().is_some() => {}
            None => match block::key_and_value(line) {
                Some((b"char-set", label)) => {
                    charset.declare(label).map_err(|cause| Fault::at(number, cause))?
                }
                Some(_) if !wrappers.is_empty() => {}
                _ => {
                    let cause = "this line is in no block: the file is damaged or cut off";
                    return Err(Fault::at(number, cause));
                }
            },
        }
    }
    wrappers.pop().map_or(Ok(()), |start| Err(block::cut_off(start, lines.number())))
}
