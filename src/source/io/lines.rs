//! Cutting a stream into lines or other pieces, without copying them.

use std::io::{self, Read};

use super::limits;
use crate::source::notes::ReadError;

const INITIAL_BUFFER_BYTES: usize = 64 << 10;

/// Cuts a stream after each delimiter. Its buffer never grows past the limit on a line.
pub(crate) struct Splitter<R> {
    reader: R,
    delimiter: u8,
    buffer: Vec<u8>,
    /// `buffer[start..end]` has been read from the stream but not yet handed out.
    start: usize,
    end: usize,
}

impl<R: Read> Splitter<R> {
    pub(crate) fn new(reader: R, delimiter: u8) -> Self {
        Self {
            reader,
            delimiter,
            buffer: vec![0; INITIAL_BUFFER_BYTES],
            start: 0,
            end: 0,
        }
    }

    /// The next piece with its delimiter. It is empty at the end of the stream.
    #[inline]
    pub(crate) fn next_piece(&mut self) -> io::Result<&[u8]> {
        let mut searched = 0;
        let length = loop {
            let unsearched = &self.buffer[self.start + searched..self.end];
            if let Some(offset) = memchr::memchr(self.delimiter, unsearched) {
                break searched + offset + 1;
            }
            searched = self.end - self.start;
            if self.refill()? == 0 {
                break searched;
            }
        };

        self.start += length;
        Ok(&self.buffer[self.start - length..self.start])
    }

    /// Makes room in the buffer and reads into it. Returns the number of bytes that came.
    #[cold]
    fn refill(&mut self) -> io::Result<usize> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
        }
        if self.end == self.buffer.len() {
            if self.end >= limits::LINE_BYTES {
                let cause = limits::exceeded("a line", limits::LINE_BYTES);
                return Err(io::Error::other(cause));
            }
            self.buffer
                .try_reserve_exact(self.end)
                .map_err(|_| io::Error::other(limits::out_of_memory("a line")))?;
            self.buffer.resize(self.end * 2, 0);
        }

        let read = self.reader.read(&mut self.buffer[self.end..])?;
        self.end += read;
        Ok(read)
    }
}

/// A line of a file without its line end, or a value that starts on such a line.
#[derive(Clone, Copy)]
pub(crate) struct NumberedLine<'a> {
    /// The first line is number 1.
    pub(crate) number: usize,
    pub(crate) bytes: &'a [u8],
}

/// Reads a stream line by line, and counts the lines.
pub(crate) struct LineReader<R> {
    splitter: Splitter<R>,
    number: usize,
}

impl<R: Read> LineReader<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self {
            splitter: Splitter::new(reader, b'\n'),
            number: 0,
        }
    }

    /// The number of the line that was read last.
    pub(crate) fn number(&self) -> usize {
        self.number
    }

    /// The next line, without its LF and one CR before that. Any other CR is data.
    #[inline]
    pub(crate) fn next_line(&mut self) -> Result<Option<NumberedLine<'_>>, ReadError> {
        let number = self.number + 1;
        let bytes = self
            .splitter
            .next_piece()
            .map_err(|error| ReadError::at(number, error))?;
        if bytes.is_empty() {
            return Ok(None);
        }

        self.number = number;
        let bytes = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
        Ok(Some(NumberedLine { number, bytes }))
    }
}
