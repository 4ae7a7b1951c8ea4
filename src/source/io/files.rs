//! From the paths on a command line to the files that they stand for.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

use super::surroundings::{self, FileRole, Surroundings};
use crate::source::notes::LoadError;
use crate::support::suggest;

/// Enough about a file to tell that it has changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
    /// Catches a file that was replaced by one of the same size and time.
    identity: Option<FileIdentity>,
}

impl Stamp {
    /// `None` unless there is a regular file at `path`.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        metadata.is_file().then(|| Self::from(&metadata))
    }

    pub(crate) fn size(&self) -> u64 {
        self.size
    }
}

impl From<&Metadata> for Stamp {
    fn from(metadata: &Metadata) -> Self {
        // A pipe's times move whenever it is read, and it cannot be read again.
        if !metadata.is_file() {
            return Self::default();
        }
        Self {
            size: metadata.len(),
            modified: metadata.modified().ok(),
            identity: FileIdentity::of(metadata),
        }
    }
}

/// A file's inode and the time at which that last changed. Only Unix has them.
#[derive(Clone, Debug, PartialEq)]
struct FileIdentity {
    inode: u64,
    changed_seconds: i64,
    changed_nanoseconds: i64,
}

impl FileIdentity {
    #[cfg(unix)]
    fn of(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;

        Some(Self {
            inode: metadata.ino(),
            changed_seconds: metadata.ctime(),
            changed_nanoseconds: metadata.ctime_nsec(),
        })
    }

    #[cfg(not(unix))]
    fn of(_: &Metadata) -> Option<Self> {
        None
    }
}

/// A file that is to be read as a source.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    pub(crate) stamp: Stamp,
    /// The file was found in a folder, and not asked for by name.
    pub(crate) in_folder: bool,
    pub(crate) role: FileRole,
}

/// The files that `paths` stand for. A folder stands for all that is in it, in name order.
pub(crate) fn list(paths: &[PathBuf]) -> Result<Vec<SourceFile>, LoadError> {
    let mut files = Vec::new();
    for path in paths {
        let metadata = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        if metadata.is_dir() {
            files.extend(list_folder(path)?);
        } else {
            files.push(SourceFile {
                path: path.clone(),
                stamp: Stamp::from(&metadata),
                in_folder: false,
                role: FileRole::Ordinary,
            });
        }
    }
    Ok(files)
}

fn list_folder(folder: &Path) -> Result<Vec<SourceFile>, LoadError> {
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter();

    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| !is_ignored(entry)) {
        let entry = entry.map_err(|error| LoadError::new(folder.display(), error))?;
        if let Some(stamp) = Stamp::of(entry.path()) {
            files.push(SourceFile {
                path: entry.into_path(),
                stamp,
                in_folder: true,
                role: FileRole::Ordinary,
            });
        }
    }

    if files.is_empty() {
        return Err(LoadError::new(
            folder.display(),
            "the folder holds no files",
        ));
    }

    let paths: Vec<&Path> = files.iter().map(|file| file.path.as_path()).collect();
    let surroundings = Surroundings::of(&paths, |position| {
        surroundings::head_of(File::open(paths[position]).ok()?)
    });
    for file in &mut files {
        file.role = surroundings.role_of(&file.path);
    }
    Ok(files)
}

/// The folder that was asked for may have any name.
fn is_ignored(entry: &DirEntry) -> bool {
    entry.depth() > 0
        && is_ignored_name(&entry.file_name().to_string_lossy())
        && !surroundings::is_record_definition(entry.path())
}

/// Hidden files, and what editors leave behind, are no sources.
pub(super) fn is_ignored_name(name: &str) -> bool {
    const ENDINGS: [&str; 5] = ["~", ".swp", ".tmp", ".bak", ".orig"];

    name.starts_with(['.', '#', '~']) || ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// The folder that holds `path`. For a bare file name that is the current one.
pub(super) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The error for a path that cannot be looked at. A mistyped name gets a suggestion.
fn unreadable(path: &Path, error: &io::Error) -> LoadError {
    if error.kind() != io::ErrorKind::NotFound {
        return LoadError::new(path.display(), error);
    }

    let mut neighbours = Vec::new();
    if let Ok(entries) = fs::read_dir(folder_of(path)) {
        for entry in entries.flatten() {
            neighbours.push(entry.file_name().to_string_lossy().into_owned());
        }
    }

    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    let hint = suggest::hint(&wanted, neighbours);
    LoadError::new(path.display(), format!("no such file or folder{hint}"))
}
