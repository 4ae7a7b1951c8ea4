//! Zip archives: which members there are, and a stream of each. Nothing is written to disk.

use std::fmt::Display;
use std::io::{self, Read, Seek, SeekFrom};

use memchr::memmem;
use std::path::Path;

use zip::{CompressionMethod, ZipArchive};

use super::files::is_ignored_name;
use super::{limits, surroundings};
use crate::source::notes::ReadError;
use crate::support::text;

/// Windows uses Deflate64 for very large files.
const READABLE_METHODS: [CompressionMethod; 3] = [
    CompressionMethod::Stored,
    CompressionMethod::Deflated,
    CompressionMethod::Deflate64,
];

/// An archive's list has its folders too, which do not count as members.
const MOST_DIRECTORY_ENTRIES: u64 = 2 * limits::ARCHIVE_MEMBERS as u64;

/// What an archive is read from. Its list of members is at its end, so it cannot be a stream.
pub(crate) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// Whether a file that starts with `head` is a zip archive, which may be empty, or split into parts.
pub(crate) fn is_zip(head: &[u8]) -> bool {
    let signatures = [b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08"];
    signatures
        .iter()
        .any(|signature| head.starts_with(*signature))
}

/// A file in an archive.
pub(crate) struct Member {
    /// Its path in the archive, with `/` between the folders.
    pub(crate) path: String,
    /// The size that the archive declares. No more than that is ever unpacked.
    pub(crate) size: u64,
    position: usize,
}

impl Member {
    /// Whether it is hidden or left behind by an editor, or is in a folder that is.
    pub(crate) fn is_ignored(&self) -> bool {
        let mut names = self.path.split('/');
        if surroundings::is_record_definition(Path::new(&self.path)) {
            names.next_back();
        }
        names.any(|name| name != "." && name != ".." && is_ignored_name(name))
    }
}

/// An open zip archive.
pub(crate) struct Archive {
    zip: ZipArchive<Box<dyn Seekable>>,
}

impl Archive {
    pub(crate) fn open(mut bytes: Box<dyn Seekable>) -> Result<Self, ReadError> {
        // Opening reads the whole list of members into memory, so its length is checked first.
        if declared_members(&mut bytes)? > MOST_DIRECTORY_ENTRIES {
            return Err(ReadError::new(too_many_members()));
        }
        let zip = ZipArchive::new(bytes).map_err(|error| {
            ReadError::new(format!(
                "this zip archive or workbook is damaged or cut off, or is one part of several ({error})"
            ))
        })?;
        Ok(Self { zip })
    }

    /// Whether two members have the same path. [`Self::members`] has only one of them.
    pub(crate) fn has_repeated_paths(&self) -> bool {
        self.zip.has_duplicate_names()
    }

    /// The files, in the order in which they would be read from a folder.
    pub(crate) fn members(&self) -> Result<Vec<Member>, ReadError> {
        let mut members = Vec::new();
        for position in 0..self.zip.len() {
            let entry = self.zip.by_index_data(position).map_err(ReadError::new)?;
            // Some Windows programs separate folders with a backslash.
            let path = match entry.name() {
                Ok(name) => name.replace('\\', "/"),
                Err(_) => String::from_utf8_lossy(entry.name_raw()).replace('\\', "/"),
            };
            if !path.ends_with('/') && !entry.is_symlink() {
                members.push(Member {
                    path,
                    size: entry.size(),
                    position,
                });
            }
        }
        members.sort_by(|left, right| left.path.split('/').cmp(right.path.split('/')));
        Ok(members)
    }

    /// The member's bytes. Reading them to their end fails if they are not what was packed.
    pub(crate) fn stream(&mut self, member: &Member) -> Result<impl Read, ReadError> {
        let entry = self.zip.by_index_data(member.position).map_err(damaged)?;
        if entry.encrypted() {
            let cause =
                "it is encrypted; unpack the archive with its password, and name the folder";
            return Err(ReadError::new(cause));
        }
        if !READABLE_METHODS.contains(&entry.compression()) {
            let cause = format!(
                "it is packed by another method than Deflate ({}); unpack the archive, and name \
                 the folder",
                entry.compression()
            );
            return Err(ReadError::new(cause));
        }
        Ok(MemberStream {
            bytes: self.zip.by_index(member.position).map_err(damaged)?,
            remaining: member.size,
        })
    }

    /// Gives back what the archive was opened from.
    pub(crate) fn into_bytes(self) -> Box<dyn Seekable> {
        self.zip.into_inner()
    }
}

/// How many files and folders the archive says it has. Only Zip64 can say more than 65,535, so any
/// other archive gives 0.
fn declared_members(bytes: &mut impl Seekable) -> io::Result<u64> {
    const ZIP64_END: &[u8] = b"PK\x06\x06";
    const COUNT_OFFSET: usize = 32;
    /// The records that end an archive can be followed by a comment of 64 KiB.
    const TAIL_BYTES: u64 = 65 << 10;

    let length = bytes.seek(SeekFrom::End(0))?;
    bytes.seek(SeekFrom::Start(length.saturating_sub(TAIL_BYTES)))?;
    let mut tail = Vec::new();
    bytes.read_to_end(&mut tail)?;
    bytes.rewind()?;

    // Packed data can hold the four bytes by chance, but not the record's locator after them too.
    for start in memmem::rfind_iter(&tail, ZIP64_END) {
        if let Some(record) = tail[start..].first_chunk::<60>()
            && record.ends_with(b"PK\x06\x07")
            && let Some(&count) = record[COUNT_OFFSET..].first_chunk()
        {
            return Ok(u64::from_le_bytes(count));
        }
    }
    Ok(0)
}

fn too_many_members() -> String {
    let limit = text::number(limits::ARCHIVE_MEMBERS);
    format!("the archive has more members than the limit of {limit}")
}

/// A member's bytes, which may not go on past its declared size.
struct MemberStream<R> {
    bytes: R,
    remaining: u64,
}

impl<R: Read> Read for MemberStream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.bytes.read(buffer).map_err(damaged)?;
        match self.remaining.checked_sub(read as u64) {
            Some(remaining) => self.remaining = remaining,
            None => return Err(damaged("it is longer than the archive says")),
        }
        Ok(read)
    }
}

fn damaged(cause: impl Display) -> io::Error {
    io::Error::other(format!("this member is damaged ({cause})"))
}

/// How much one file has been found to hold, counting the archives inside it.
pub(crate) struct UnpackedTotals {
    packed_bytes: u64,
    bytes: u64,
    members: usize,
}

impl UnpackedTotals {
    pub(crate) fn new(packed_bytes: u64) -> Self {
        Self {
            packed_bytes,
            bytes: 0,
            members: 0,
        }
    }

    /// Adds an archive's `members`, and refuses them before any is unpacked if that is too much.
    pub(crate) fn add(&mut self, members: &[Member]) -> Result<(), ReadError> {
        self.members += members.len();
        for member in members {
            self.bytes = self.bytes.saturating_add(member.size);
        }

        let most_by_ratio = self.packed_bytes.saturating_mul(limits::UNPACK_RATIO);
        let cause = if self.members > limits::ARCHIVE_MEMBERS {
            too_many_members()
        } else if self.bytes > limits::UNPACKED_BYTES {
            let limit = limits::UNPACKED_BYTES >> 30;
            format!("the archive unpacks to more than the limit of {limit} GiB")
        } else if self.bytes > most_by_ratio.max(limits::UNPACKED_AT_ANY_RATIO) {
            let limit = limits::UNPACK_RATIO;
            format!("the archive unpacks to more than the limit of {limit} times its size")
        } else {
            return Ok(());
        };
        Err(ReadError::new(cause))
    }
}
