//! One file in, and a parsed source out for all that it holds: itself, the members of a zip archive
//! or the sheets of a workbook.
//!
//! A member or sheet is named as in `package.zip!db/record/Order.def`. It is treated as a file in a
//! folder is, and so is skipped if it is no source.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use super::document::{Origin, ParsedSource, Provenance};
use super::formats;
use super::formats::workbook::{self, SheetText, WORKBOOK_MEMBER};
use super::io::archive::{self, Archive, Member, Seekable, UnpackedTotals};
use super::io::files::SourceFile;
use super::io::limits;
use super::io::surroundings::{self, FileRole, Surroundings};
use super::notes::{LoadError, ReadError};
use crate::model::{Gap, GapTopic};
use crate::support::progress::Progress;

/// This many bytes tell an archive or an Office file from any other.
const SIGNATURE_BYTES: u64 = 4;

/// `encoding` is the one that the user named.
pub(super) fn read_file(
    file: &SourceFile,
    encoding: Option<&'static Encoding>,
    progress: &Progress,
) -> Result<Vec<ParsedSource>, LoadError> {
    let name = file.path.display().to_string();
    let provenance = Provenance::File {
        path: file.path.clone(),
        stamp: file.stamp.clone(),
        in_folder: file.in_folder,
    };
    let origin = Origin::new(&name, provenance);

    let failed = |error: io::Error| LoadError::new(&name, error);
    let mut opened = File::open(&file.path).map_err(failed)?;
    let signature = read_signature(&mut opened).map_err(failed)?;
    if !is_packed(&signature) || file.role == FileRole::Attachment {
        let bytes = signature.chain(opened);
        return Ok(vec![formats::read_as(
            file.role, origin, bytes, encoding, progress,
        )?]);
    }

    let mut bytes = rewound(signature.clone(), opened).map_err(|error| error.in_source(&name))?;
    let mut unpacker = Unpacker {
        file,
        encoding,
        progress,
        totals: UnpackedTotals::new(length_of(&mut bytes).map_err(failed)?),
        parsed: Vec::new(),
    };
    match unpacker.read_packed(origin.clone(), &signature, bytes, file.role, 1) {
        Ok(()) => Ok(unpacker.parsed),
        // Nothing shows that this was meant as a source, so it must not stop the rest of a folder.
        Err(UnpackError::Packing(error) | UnpackError::Limit(error)) if file.in_folder => {
            Ok(vec![left_out(origin, file.role, error)])
        }
        Err(
            UnpackError::Packing(error) | UnpackError::Limit(error) | UnpackError::Reading(error),
        ) => Err(error),
    }
}

/// What stands for an archive or workbook that cannot be unpacked. It may have held anything, unless
/// it is just one of a package's libraries.
fn left_out(origin: Origin, role: FileRole, error: LoadError) -> ParsedSource {
    let cause = if error.at.source == origin.name {
        error.cause
    } else {
        error.to_string()
    };
    let file_name = origin.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let text = format!("{file_name} cannot be read, and whatever it holds is left out");

    let mut parsed = ParsedSource::new(origin);
    parsed.leave_out(None, &cause);
    if role == FileRole::Ordinary {
        parsed.lack(None, Gap::new(GapTopic::UnreadPermissions, text));
    }
    parsed
}

/// Why a packed file could not be read.
enum UnpackError {
    /// It is damaged or encrypted.
    Packing(LoadError),
    /// It holds too much, counting the archives around it and inside it.
    Limit(LoadError),
    /// A member is a source, and has an error. Or the load was cancelled.
    Reading(LoadError),
}

impl From<LoadError> for UnpackError {
    fn from(error: LoadError) -> Self {
        Self::Packing(error)
    }
}

/// The sheets of the workbook in `bytes`, or `None` if they are not packed at all.
pub(super) fn sheets_of(bytes: &[u8]) -> Result<Option<Vec<SheetText>>, ReadError> {
    if workbook::is_compound_file(bytes) {
        return Err(workbook::refuse_compound_file(Cursor::new(bytes)));
    }
    if !archive::is_zip(bytes) {
        return Ok(None);
    }
    let archive = Archive::open(Box::new(Cursor::new(bytes.to_vec())))?;
    let members = archive.members()?;
    UnpackedTotals::new(bytes.len() as u64).add(&members)?;
    match ArchiveKind::of(&members) {
        ArchiveKind::Workbook => read_sheets(archive, &members).map(Some),
        _ => Err(ReadError::new(
            "this is a zip archive, and no .xlsx workbook",
        )),
    }
}

fn read_signature(bytes: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut signature = Vec::new();
    bytes.take(SIGNATURE_BYTES).read_to_end(&mut signature)?;
    Ok(signature)
}

fn is_packed(signature: &[u8]) -> bool {
    archive::is_zip(signature) || workbook::is_compound_file(signature)
}

/// All of `file`, from which `signature` has been read. A pipe cannot go back, so it is kept in memory.
fn rewound(signature: Vec<u8>, mut file: File) -> Result<Box<dyn Seekable>, ReadError> {
    if file.metadata()?.is_file() {
        file.rewind()?;
        return Ok(Box::new(BufReader::new(file)));
    }
    in_memory(signature, file)
}

fn in_memory(mut bytes: Vec<u8>, rest: impl Read) -> Result<Box<dyn Seekable>, ReadError> {
    let limit = limits::ARCHIVE_IN_MEMORY_BYTES;
    rest.take(limit as u64).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        let what = "an archive that is inside another, or in a pipe,";
        return Err(ReadError::new(limits::exceeded(what, limit)));
    }
    Ok(Box::new(Cursor::new(bytes)))
}

fn length_of(bytes: &mut impl Seek) -> io::Result<u64> {
    let length = bytes.seek(io::SeekFrom::End(0))?;
    bytes.rewind()?;
    Ok(length)
}

/// What a zip archive is, as the paths of its members tell.
#[derive(Clone, Copy, PartialEq)]
enum ArchiveKind {
    Workbook,
    /// Another file of an office suite, such as `.docx`, `.xlsb` or `.ods`.
    Document,
    /// A Java library, as an install package has them.
    Library,
    Folder,
}

impl ArchiveKind {
    fn of(members: &[Member]) -> Self {
        let has = |path: &str| members.iter().any(|member| member.path == path);
        let has_in = |folder: &str| members.iter().any(|member| member.path.starts_with(folder));
        let is_office =
            has("[Content_Types].xml") && ["word/", "xl/", "ppt/"].into_iter().any(has_in);

        if has(WORKBOOK_MEMBER) {
            Self::Workbook
        } else if is_office || (has("mimetype") && has("content.xml")) {
            Self::Document
        } else if has_in("META-INF/") {
            Self::Library
        } else {
            Self::Folder
        }
    }
}

/// Goes through one file and the archives inside it.
struct Unpacker<'a> {
    file: &'a SourceFile,
    encoding: Option<&'static Encoding>,
    progress: &'a Progress,
    totals: UnpackedTotals,
    parsed: Vec<ParsedSource>,
}

impl Unpacker<'_> {
    /// `depth` is 1 for the file itself, and 2 for an archive inside it.
    fn read_packed(
        &mut self,
        origin: Origin,
        signature: &[u8],
        bytes: Box<dyn Seekable>,
        role: FileRole,
        depth: usize,
    ) -> Result<(), UnpackError> {
        if workbook::is_compound_file(signature) {
            return self.give_up(origin, workbook::refuse_compound_file(bytes));
        }
        let name = origin.name.clone();
        let failed = |error: ReadError| error.in_source(&name);

        if depth > limits::ARCHIVE_DEPTH {
            let limit = limits::ARCHIVE_DEPTH;
            let cause = format!("archives are nested deeper than the limit of {limit}");
            return Err(UnpackError::Limit(LoadError::new(&name, cause)));
        }
        let archive = Archive::open(bytes).map_err(failed)?;
        let members = archive.members().map_err(failed)?;
        if let Err(error) = self.totals.add(&members) {
            return Err(UnpackError::Limit(failed(error)));
        }

        let read_before = self.parsed.len();
        // What is packed inside a library, or in a package's `db` folder, is the package's own too.
        let is_packages_own = role == FileRole::DefinitionOrNothing;
        match ArchiveKind::of(&members) {
            ArchiveKind::Workbook if is_packages_own => {
                let reason = "this workbook of a package is no definition export";
                return self.give_up(origin, ReadError::Unrelated(reason.to_owned()));
            }
            ArchiveKind::Folder if is_packages_own => {
                self.add_members(&name, archive, &members, ArchiveKind::Library, depth)?;
            }
            ArchiveKind::Workbook => {
                let sheets = read_sheets(archive, &members).map_err(failed)?;
                self.add_sheets(&name, sheets)?;
            }
            ArchiveKind::Document => {
                let reason = "this is an office document but no .xlsx workbook; save a sheet as \
                              .xlsx or CSV";
                return self.give_up(origin, ReadError::Unrelated(reason.to_owned()));
            }
            kind => self.add_members(&name, archive, &members, kind, depth)?,
        }
        if self.parsed.len() == read_before {
            let reason = "this archive or workbook is empty, hidden files aside".to_owned();
            return self.give_up(origin, ReadError::Unrelated(reason));
        }
        Ok(())
    }

    fn add_sheets(&mut self, workbook: &str, sheets: Vec<SheetText>) -> Result<(), UnpackError> {
        for SheetText {
            name,
            csv,
            warnings,
        } in sheets
        {
            let origin = self.member_origin(workbook, &name, csv.len() as u64);
            let sheet = formats::read(origin, csv.as_bytes(), Some(UTF_8), &self.progress.step());
            let mut sheet = sheet.map_err(UnpackError::Reading)?;
            for warning in warnings {
                sheet.warn(None, warning);
            }
            self.parsed.push(sheet);
        }
        Ok(())
    }

    fn add_members(
        &mut self,
        archive_name: &str,
        mut archive: Archive,
        members: &[Member],
        kind: ArchiveKind,
        depth: usize,
    ) -> Result<(), UnpackError> {
        self.progress
            .lengthen(members.iter().map(|member| member.size).sum());
        let paths: Vec<&Path> = members
            .iter()
            .map(|member| Path::new(&member.path))
            .collect();
        let surroundings = Surroundings::of(&paths, |position| {
            surroundings::head_of(archive.stream(&members[position]).ok()?)
        });

        for member in members.iter().filter(|member| !member.is_ignored()) {
            let origin = self.member_origin(archive_name, &member.path, member.size);
            let mut role = surroundings.role_of(Path::new(&member.path));
            if kind == ArchiveKind::Library && role != FileRole::RecordDefinition {
                role = FileRole::DefinitionOrNothing;
            }
            let bytes = archive
                .stream(member)
                .map_err(|error| error.in_source(&origin.name))?;
            self.add_member(origin, bytes, role, depth)?;
        }

        // Merged libraries often repeat a licence file, and that hides nothing of use.
        if archive.has_repeated_paths() && kind != ArchiveKind::Library {
            let mut repeats = ParsedSource::new(self.member_origin(archive_name, "*", 0));
            repeats.warn(
                None,
                "some members have the same path, and only one of each is read",
            );
            self.parsed.push(repeats);
        }
        Ok(())
    }

    fn add_member(
        &mut self,
        origin: Origin,
        mut bytes: impl Read,
        role: FileRole,
        depth: usize,
    ) -> Result<(), UnpackError> {
        let name = origin.name.clone();
        let failed = |error: io::Error| LoadError::new(&name, error);

        let signature = read_signature(&mut bytes).map_err(failed)?;
        if is_packed(&signature) && role != FileRole::Attachment {
            let inner = in_memory(signature.clone(), bytes);
            let inner = inner.map_err(|error| error.in_source(&name))?;

            // A fault in an inner archive costs only that archive.
            let read_before = self.parsed.len();
            return match self.read_packed(origin.clone(), &signature, inner, role, depth + 1) {
                Err(UnpackError::Packing(error)) => {
                    self.parsed.truncate(read_before);
                    self.parsed.push(left_out(origin, role, error));
                    Ok(())
                }
                other => other,
            };
        }

        let whole = signature.chain(&mut bytes);
        let read = formats::read_as(role, origin, whole, self.encoding, self.progress);

        // Damage shows only at a member's end, and explains whatever a reader made of the start.
        if self.progress.check().is_ok() {
            io::copy(&mut bytes, &mut io::sink()).map_err(failed)?;
        }
        self.parsed.push(read.map_err(UnpackError::Reading)?);
        Ok(())
    }

    fn member_origin(&self, outer_name: &str, name: &str, size: u64) -> Origin {
        let file = self.file.clone();
        Origin::new(
            &format!("{outer_name}!{name}"),
            Provenance::Member { file, size },
        )
    }

    /// Skips what cannot be read if it need not be a source, and otherwise fails.
    fn give_up(&mut self, origin: Origin, error: ReadError) -> Result<(), UnpackError> {
        let mut parsed = ParsedSource::new(origin);
        formats::skip_or_refuse(error, &mut parsed)?;
        self.parsed.push(parsed);
        Ok(())
    }
}

/// Every part is first read to its end, which is where damage or a false size shows.
fn read_sheets(mut archive: Archive, members: &[Member]) -> Result<Vec<SheetText>, ReadError> {
    for member in members {
        workbook::check_part_size(&member.path, member.size)?;
    }
    for member in members {
        workbook::check_part(&member.path, archive.stream(member)?)?;
    }
    let mut bytes = archive.into_bytes();
    bytes.rewind()?;
    workbook::sheets(bytes)
}
