//! From the paths on a command line to the files that they stand for.

use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use encoding_rs::Encoding;
use walkdir::WalkDir;

use crate::source::{LoadError, Origin, ParsedSource, Provenance, detect};
use crate::support::progress::Progress;
use crate::support::suggest;

/// Enough about a file to tell that it has changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
    /// Catches a file that was replaced by one of the same size and time.
    identity: Option<(u64, i64, i64)>,
}

impl Stamp {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        fs::metadata(path)
            .ok()
            .filter(Metadata::is_file)
            .map(|metadata| Self::from(&metadata))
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
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            Some((metadata.ino(), metadata.ctime(), metadata.ctime_nsec()))
        };
        #[cfg(not(unix))]
        let identity = None;
        Self {
            size: metadata.len(),
            modified: metadata.modified().ok(),
            identity,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SourceFile {
    path: PathBuf,
    pub(crate) stamp: Stamp,
    in_folder: bool,
}

impl SourceFile {
    pub(crate) fn read(
        self,
        encoding: Option<&'static Encoding>,
        progress: &Progress,
    ) -> Result<ParsedSource, LoadError> {
        let Self {
            path,
            stamp,
            in_folder,
        } = self;
        let name = path.display().to_string();
        let file = File::open(&path).map_err(|error| LoadError::new(&name, error))?;
        detect::read(
            Origin::new(
                &name,
                Provenance::File {
                    path,
                    stamp,
                    in_folder,
                },
            ),
            file,
            encoding,
            progress,
        )
    }
}

/// Folders are walked in name order, leaving out hidden files and what editors leave behind.
pub(crate) fn list(paths: &[PathBuf]) -> Result<Vec<SourceFile>, LoadError> {
    let mut files = Vec::new();
    for path in paths {
        let metadata = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        if !metadata.is_dir() {
            files.push(SourceFile {
                path: path.clone(),
                stamp: Stamp::from(&metadata),
                in_folder: false,
            });
            continue;
        }
        let before = files.len();
        let walk = WalkDir::new(path).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|entry| {
            entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy())
        }) {
            let path = entry
                .map_err(|error| LoadError::new(path.display(), error))?
                .into_path();
            files.extend(Stamp::of(&path).map(|stamp| SourceFile {
                path,
                stamp,
                in_folder: true,
            }));
        }
        if files.len() == before {
            return Err(LoadError::new(path.display(), "the folder holds no files"));
        }
    }
    Ok(files)
}

fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#', '~'])
        || ["~", ".swp", ".tmp", ".bak", ".orig"]
            .iter()
            .any(|end| name.ends_with(end))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn unreadable(path: &Path, error: &std::io::Error) -> LoadError {
    if error.kind() != std::io::ErrorKind::NotFound {
        return LoadError::new(path.display(), error);
    }
    let neighbours = fs::read_dir(folder_of(path))
        .into_iter()
        .flatten()
        .flatten();
    let names = neighbours.map(|entry| entry.file_name().to_string_lossy().into_owned());
    let hint = suggest::hint(
        &path.file_name().unwrap_or_default().to_string_lossy(),
        names,
    );
    LoadError::new(path.display(), format!("no such file or folder{hint}"))
}
