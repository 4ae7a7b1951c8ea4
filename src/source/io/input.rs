//! The one place where a source's bytes are read: byte-order marks, UTF-16, line ends and progress.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::source::charset::{Charset, EncodingGuess, GivenEncoding};
use crate::source::limits;
use crate::source::notes::ReadError;
use crate::support::progress::Progress;

const HEAD_BYTES: u64 = 64 << 10;
pub(crate) const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// A stream in which ASCII means ASCII, lines end in LF or CR LF, and no byte-order mark comes first.
pub(crate) struct SourceInput<'a> {
    pub(crate) head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
    pub(crate) charset: Charset,
}

impl<'a> SourceInput<'a> {
    pub(crate) fn open(
        reader: impl Read + 'a,
        forced: Option<&'static Encoding>,
        progress: &'a Progress,
    ) -> io::Result<Self> {
        let mut rest: Box<dyn Read> = Box::new(Counted { reader, progress });
        let mut head = read_head(&mut rest)?;
        let (marked, mark_length) = Encoding::for_bom(&head).unzip();
        head.drain(..mark_length.unwrap_or(0));
        let guessed = marked
            .or(forced)
            .is_none()
            .then(|| unmarked_utf16(&head))
            .flatten();
        let mut known = if marked.is_some() {
            GivenEncoding::Marked
        } else {
            forced.map_or(GivenEncoding::Nothing, GivenEncoding::Forced)
        };
        if let Some(wide) = marked
            .or(forced)
            .or(guessed)
            .filter(|encoding| !encoding.is_ascii_compatible())
        {
            rest = Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(Some(wide))
                    .build(Cursor::new(head).chain(rest)),
            );
            head = read_head(&mut rest)?;
            known = GivenEncoding::Forced(UTF_8);
        }
        // Beside LF a lone CR is data. Only where LF is absent, bar a last one, does CR end lines.
        let body = head.strip_suffix(b"\n").unwrap_or(&head);
        if !body.contains(&b'\n') && body.trim_ascii_end().contains(&b'\r') {
            cr_to_lf(&mut head);
            rest = Box::new(CrToLf(rest));
        }
        Ok(Self {
            head,
            rest,
            charset: Charset::new(known, guessed.map(|_| EncodingGuess::Utf16)),
        })
    }

    pub(crate) fn split(self) -> (impl Read + 'a, Charset) {
        (Cursor::new(self.head).chain(self.rest), self.charset)
    }

    /// The whole text, and a warning if its encoding had to be guessed.
    pub(crate) fn into_text(
        self,
        expected_size: u64,
    ) -> Result<(String, Option<String>), ReadError> {
        let too_long = || ReadError::new(limits::exceeded("the file", limits::WHOLE_FILE_BYTES));
        let expected_size = usize::try_from(expected_size)
            .ok()
            .filter(|&size| size <= limits::WHOLE_FILE_BYTES);
        let mut bytes = self.head;
        bytes
            .try_reserve(expected_size.ok_or_else(too_long)?)
            .map_err(ReadError::new)?;
        self.rest
            .take(limits::WHOLE_FILE_BYTES as u64)
            .read_to_end(&mut bytes)?;
        if bytes.len() > limits::WHOLE_FILE_BYTES {
            return Err(too_long());
        }
        let text = match String::from_utf8(bytes) {
            Ok(ascii) if ascii.is_ascii() => ascii,
            Ok(text) => self.charset.decode(text.as_bytes()).into_owned(),
            Err(error) => self.charset.decode(error.as_bytes()).into_owned(),
        };
        Ok((text, self.charset.warning()))
    }
}

/// Decodes a whole text file the way sources are decoded.
pub(crate) fn read_text(
    name: &str,
    bytes: &[u8],
    forced: Option<&'static Encoding>,
) -> Result<String, crate::source::LoadError> {
    let progress = Progress::default();
    let text = SourceInput::open(bytes, forced, &progress)
        .map_err(ReadError::from)
        .and_then(|input| input.into_text(0));
    text.map(|(text, _)| text)
        .map_err(|fault| fault.in_source(name))
}

fn read_head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head.chunks_exact(2).take(64);
    let mostly = |test: fn(&[u8]) -> bool| {
        pairs.clone().filter(|pair| test(pair)).count() * 4 > pairs.len() * 3
    };
    (mostly(|pair| pair[0] != 0 && pair[1] == 0).then_some(UTF_16LE))
        .or(mostly(|pair| pair[0] == 0 && pair[1] != 0).then_some(UTF_16BE))
}

struct Counted<'a, R> {
    reader: R,
    progress: &'a Progress,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(buffer)?;
        self.progress
            .advance(read as u64)
            .map_err(io::Error::other)?;
        Ok(read)
    }
}

struct CrToLf<R>(R);

fn cr_to_lf(bytes: &mut [u8]) {
    bytes
        .iter_mut()
        .filter(|byte| **byte == b'\r')
        .for_each(|byte| *byte = b'\n');
}

impl<R: Read> Read for CrToLf<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        cr_to_lf(&mut buffer[..read]);
        Ok(read)
    }
}

/// Cuts a stream after each `delimiter`, without copying and without growing past the line limit.
pub(crate) struct Splitter<R> {
    reader: R,
    delimiter: u8,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl<R: Read> Splitter<R> {
    pub(crate) fn new(reader: R, delimiter: u8) -> Self {
        Self {
            reader,
            delimiter,
            buffer: vec![0; 64 << 10],
            start: 0,
            end: 0,
        }
    }

    /// The next piece with its delimiter; empty at the end of the stream.
    #[inline]
    pub(crate) fn next(&mut self) -> io::Result<&[u8]> {
        let mut searched = 0;
        let length = loop {
            if let Some(at) = memchr::memchr(
                self.delimiter,
                &self.buffer[self.start + searched..self.end],
            ) {
                break searched + at + 1;
            }
            searched = self.end - self.start;
            if !self.refill()? {
                break searched;
            }
        };
        self.start += length;
        Ok(&self.buffer[self.start - length..self.start])
    }

    #[cold]
    fn refill(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            if self.end >= limits::LINE_BYTES {
                return Err(io::Error::other(limits::exceeded(
                    "a line",
                    limits::LINE_BYTES,
                )));
            }
            self.buffer.resize(self.end * 2, 0);
        }
        let read = self.reader.read(&mut self.buffer[self.end..])?;
        self.end += read;
        Ok(read > 0)
    }
}

pub(crate) struct LineReader<R> {
    pieces: Splitter<R>,
    number: usize,
}

impl<R: Read> LineReader<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self {
            pieces: Splitter::new(reader, b'\n'),
            number: 0,
        }
    }

    /// The number of the line that was read last.
    pub(crate) fn number(&self) -> usize {
        self.number
    }

    /// The next line and its number, without its LF and one CR before that.
    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<(usize, &[u8])>, ReadError> {
        let line = self
            .pieces
            .next()
            .map_err(|error| ReadError::at(self.number + 1, error))?;
        if line.is_empty() {
            return Ok(None);
        }
        self.number += 1;
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        Ok(Some((
            self.number,
            line.strip_suffix(b"\r").unwrap_or(line),
        )))
    }
}
