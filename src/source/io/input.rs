//! Opening a source's bytes. Byte-order marks, UTF-16, line ends and progress are dealt with here,
//! so that no format has to.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::mem;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::charset::{Charset, EncodingGuess, GivenEncoding};
use super::limits;
use crate::source::notes::{LoadError, ReadError};
use crate::support::progress::Progress;

/// How much of a file is read ahead, to tell its encoding and its format.
const HEAD_BYTES: u64 = 64 << 10;

/// A stream in which ASCII means ASCII, lines end in LF or CR LF, and no byte-order mark comes
/// first.
pub(crate) struct SourceInput<'a> {
    head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
    charset: Charset,
}

impl<'a> SourceInput<'a> {
    /// `forced` is the encoding that the user named. A byte-order mark counts for more.
    pub(crate) fn open(
        reader: impl Read + 'a,
        forced: Option<&'static Encoding>,
        progress: &'a Progress,
    ) -> io::Result<Self> {
        let mut rest: Box<dyn Read> = Box::new(ProgressReader { reader, progress });
        let mut head = read_head(&mut rest)?;

        let mut given = GivenEncoding::Nothing;
        let mut guess = None;
        let mut encoding = forced;
        if let Some((marked, mark_length)) = Encoding::for_bom(&head) {
            head.drain(..mark_length);
            given = GivenEncoding::Marked;
            encoding = Some(marked);
        } else if let Some(forced) = forced {
            given = GivenEncoding::Forced(forced);
        } else if let Some(utf16) = unmarked_utf16(&head) {
            guess = Some(EncodingGuess::Utf16);
            encoding = Some(utf16);
        }

        // The readers look for ASCII bytes, so UTF-16 and its like become UTF-8 on the way in.
        if encoding.is_some_and(|encoding| !encoding.is_ascii_compatible()) {
            let undecoded = Cursor::new(head).chain(rest);
            let decoded = DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .build(undecoded);
            rest = Box::new(decoded);
            head = read_head(&mut rest)?;
            given = GivenEncoding::Forced(UTF_8);
        }

        if lines_end_in_cr(&head) {
            cr_to_lf(&mut head);
            rest = Box::new(CrToLfReader(rest));
        }

        Ok(Self {
            head,
            rest,
            charset: Charset::new(given, guess),
        })
    }

    /// The start of the source. It is gone once the source has been read.
    pub(crate) fn head(&self) -> &[u8] {
        &self.head
    }

    /// The whole source as a stream of bytes, and the character set that decodes its values.
    pub(crate) fn stream(&mut self) -> (impl Read, &mut Charset) {
        let head = Cursor::new(mem::take(&mut self.head));
        (head.chain(&mut *self.rest), &mut self.charset)
    }

    /// The whole source as text. Room for `expected_size` bytes is set aside at once.
    pub(crate) fn read_to_string(&mut self, expected_size: u64) -> Result<String, ReadError> {
        let bytes = read_to_end(mem::take(&mut self.head), &mut self.rest, expected_size)?;
        Ok(match String::from_utf8(bytes) {
            Ok(text) if text.is_ascii() => text,
            Ok(text) => self.charset.decode(text.as_bytes()).into_owned(),
            Err(error) => self.charset.decode(error.as_bytes()).into_owned(),
        })
    }

    /// What to tell the user, if the encoding of anything read so far had to be guessed.
    pub(crate) fn encoding_warning(&self) -> Option<String> {
        self.charset.warning()
    }
}

/// All of a file that is no source but is read whole, such as a policy.
pub(crate) fn read_whole_file(path: &Path) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_to_end(Vec::new(), file, size)
}

/// Appends `rest` to `bytes`, within the limit on a file that is read whole.
fn read_to_end(
    mut bytes: Vec<u8>,
    rest: impl Read,
    expected_size: u64,
) -> Result<Vec<u8>, ReadError> {
    let limit = limits::WHOLE_FILE_BYTES as u64;
    if expected_size > limit {
        return Err(file_too_long());
    }

    bytes
        .try_reserve(expected_size as usize)
        .map_err(|_| ReadError::new(limits::out_of_memory("the file")))?;
    rest.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::WHOLE_FILE_BYTES {
        return Err(file_too_long());
    }
    Ok(bytes)
}

/// Decodes a whole text file the way that sources are decoded.
pub(crate) fn read_text(
    name: &str,
    bytes: &[u8],
    forced: Option<&'static Encoding>,
) -> Result<String, LoadError> {
    let progress = Progress::default();
    let mut input =
        SourceInput::open(bytes, forced, &progress).map_err(|error| LoadError::new(name, error))?;
    input
        .read_to_string(0)
        .map_err(|error| error.in_source(name))
}

/// Where exports were joined, a byte-order mark can also stand at the start of a later line.
pub(crate) fn without_byte_order_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line)
}

fn file_too_long() -> ReadError {
    ReadError::new(limits::exceeded("the file", limits::WHOLE_FILE_BYTES))
}

fn read_head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// Recognises UTF-16 without a byte-order mark: mostly-ASCII text has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head.chunks_exact(2).take(64);
    let three_quarters = pairs.len() * 3 / 4;

    let mut little_endian = 0;
    let mut big_endian = 0;
    for pair in pairs {
        match pair {
            [0, 0] => {}
            [_, 0] => little_endian += 1,
            [0, _] => big_endian += 1,
            _ => {}
        }
    }

    if little_endian > three_quarters {
        Some(UTF_16LE)
    } else if big_endian > three_quarters {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// In a file that has LF, a lone CR is data. CR ends lines only if there is no LF but a last one.
fn lines_end_in_cr(head: &[u8]) -> bool {
    let body = head.strip_suffix(b"\n").unwrap_or(head);
    !body.contains(&b'\n') && body.trim_ascii_end().contains(&b'\r')
}

fn cr_to_lf(bytes: &mut [u8]) {
    for byte in bytes {
        if *byte == b'\r' {
            *byte = b'\n';
        }
    }
}

/// Turns every CR into an LF.
struct CrToLfReader<R>(R);

impl<R: Read> Read for CrToLfReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        cr_to_lf(&mut buffer[..read]);
        Ok(read)
    }
}

/// Counts the bytes that pass as progress, and fails once the load has been cancelled.
struct ProgressReader<'a, R> {
    reader: R,
    progress: &'a Progress,
}

impl<R: Read> Read for ProgressReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(buffer)?;
        self.progress
            .advance(read as u64)
            .map_err(io::Error::other)?;
        Ok(read)
    }
}
