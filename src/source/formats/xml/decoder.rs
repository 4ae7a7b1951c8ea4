//! Decoding XML for the parser, which wants UTF-8.

use std::io::{self, BufRead, Read};

use crate::source::io::charset::Charset;
use crate::source::io::limits;
use crate::source::io::lines::Splitter;

/// Decodes one tag at a time, so that a declared encoding takes effect right after its declaration.
pub(super) struct TagDecoder<'a, R> {
    splitter: Splitter<R>,
    charset: &'a Charset,
    /// The text up to and including the next `>`.
    decoded: String,
    /// How much of `decoded` the parser has taken.
    consumed: usize,
    line: usize,
    /// How many bytes the event that is being parsed has taken so far.
    event_bytes: usize,
}

impl<'a, R: Read> TagDecoder<'a, R> {
    pub(super) fn new(bytes: R, charset: &'a Charset) -> Self {
        Self {
            splitter: Splitter::new(bytes, b'>'),
            charset,
            decoded: String::new(),
            consumed: 0,
            line: 1,
            event_bytes: 0,
        }
    }

    /// The line on which the latest tag ends.
    pub(super) fn line(&self) -> usize {
        self.line
    }

    /// Call this before each event. The parser keeps an event whole, so its size is limited.
    pub(super) fn start_event(&mut self) {
        self.event_bytes = 0;
    }

    fn decode_next_tag(&mut self) -> io::Result<()> {
        let bytes = self.splitter.next_piece()?;
        self.line += memchr::memchr_iter(b'\n', bytes).count();
        self.event_bytes += bytes.len();
        if self.event_bytes > limits::LINE_BYTES {
            let cause = limits::exceeded("a piece of text", limits::LINE_BYTES);
            return Err(io::Error::other(cause));
        }

        self.decoded.clear();
        self.decoded.push_str(&self.charset.decode(bytes));
        self.consumed = 0;
        Ok(())
    }
}

impl<R: Read> BufRead for TagDecoder<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.decoded.len() {
            self.decode_next_tag()?;
        }
        Ok(&self.decoded.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for TagDecoder<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.fill_buf()?.read(buffer)?;
        self.consume(read);
        Ok(read)
    }
}
