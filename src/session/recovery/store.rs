//! The recovery files of one set of sources.
//!
//! Each explorer writes a file of its own, and holds a lock on a second file beside it. The system
//! releases that lock however the process ends, so a file whose lock is free has been left behind.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};

use super::format::{self, RecoveryFormatError};
use crate::session::step::EditStep;
use crate::source::Sources;
use crate::support::word::Word;

/// How many bytes of the sources' hash go into a file's name.
const KEY_BYTES: usize = 12;

/// The folder for recovery files, unless the user has no home.
pub(crate) fn state_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let state = match chosen {
        Some(folder) if folder.is_absolute() => folder,
        _ => {
            let platform = etcetera::choose_base_strategy().ok()?;
            platform.state_dir().unwrap_or_else(|| platform.cache_dir())
        }
    };
    Some(state.join("fieldlens").join("recovery"))
}

/// What earlier explorers left behind.
#[derive(Debug, Default)]
pub(crate) struct LeftBehind {
    pub(crate) steps: Vec<EditStep>,
    /// A sentence for each file that could not be read.
    pub(crate) problems: Vec<String>,
}

/// A recovery file that no other explorer will touch for as long as this exists.
struct ClaimedFile {
    path: PathBuf,
    lock: File,
}

impl ClaimedFile {
    /// Makes a name that starts with `key` and is new in `folder`.
    fn create(folder: &Path, key: &str) -> io::Result<Self> {
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;

        let (lock, lock_path) = tempfile::Builder::new()
            .prefix(&format!("{key}-"))
            .suffix(".lock")
            .tempfile_in(folder)?
            .keep()?;
        // A file system without locks must not keep the edits from being written.
        let _ = lock.try_lock();
        Ok(Self {
            path: lock_path.with_extension("json"),
            lock,
        })
    }

    /// Returns `None` if the file's explorer is still running.
    fn take_over(path: &Path) -> io::Result<Option<Self>> {
        let lock = File::create(path.with_extension("lock"))?;
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            return Ok(None);
        }
        Ok(Some(Self {
            path: path.to_owned(),
            lock,
        }))
    }

    fn remove(self) {
        let _ = fs::remove_file(&self.path);
        drop(self.lock);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

/// One explorer's access to the recovery files of its sources.
pub(crate) struct RecoveryStore {
    folder: Option<PathBuf>,
    /// Stands for the sources in the names of the files.
    key: String,
    own: Option<ClaimedFile>,
    /// The files whose steps have been offered to the user.
    offered: Vec<ClaimedFile>,
}

impl RecoveryStore {
    /// `server` is the address of the server among the sources, if there is one.
    pub(crate) fn new(folder: Option<PathBuf>, sources: &Sources, server: Option<&str>) -> Self {
        Self {
            folder,
            key: key_of(sources, server),
            own: None,
            offered: Vec::new(),
        }
    }

    /// Reads the files of explorers that have ended, oldest first.
    pub(crate) fn find_left_behind(&mut self) -> LeftBehind {
        let mut found = LeftBehind::default();
        for path in self.files() {
            match self.read_if_left(&path) {
                Ok(steps) => found.steps.extend(steps),
                Err(error) => found.problems.push(format!(
                    "A recovery file cannot be read, because {error} ({}).",
                    path.display()
                )),
            }
        }
        found
    }

    /// Removes the files that were offered, once their steps are recovered or refused.
    pub(crate) fn remove_offered(&mut self) {
        for file in self.offered.drain(..) {
            file.remove();
        }
    }

    /// Makes `steps` all that this explorer's file holds. Without steps, there is no file.
    pub(crate) fn keep(&mut self, steps: &[EditStep]) -> io::Result<()> {
        if steps.is_empty() {
            if let Some(own) = self.own.take() {
                own.remove();
            }
            return Ok(());
        }

        let Some(folder) = &self.folder else {
            return Err(io::Error::other(
                "there is no home folder; set XDG_STATE_HOME",
            ));
        };
        let in_folder = |error| io::Error::other(format!("{}: {error}", folder.display()));
        let own = match &mut self.own {
            Some(own) => own,
            none => none.insert(ClaimedFile::create(folder, &self.key).map_err(in_folder)?),
        };
        write_privately(folder, &own.path, steps).map_err(in_folder)
    }

    /// From now on, `steps` and all later ones belong to these files.
    pub(crate) fn move_to(&mut self, sources: &Sources, steps: &[EditStep]) -> io::Result<()> {
        self.key = key_of(sources, None);
        let old = self.own.take();
        self.keep(steps)?;
        if let Some(old) = old {
            old.remove();
        }
        Ok(())
    }

    /// The recovery files of these sources, oldest first.
    fn files(&self) -> Vec<PathBuf> {
        let Some(Ok(entries)) = self.folder.as_ref().map(fs::read_dir) else {
            return Vec::new();
        };

        let mut paths = Vec::new();
        for entry in entries.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with(&self.key) && name.ends_with(".json") {
                paths.push(entry.path());
            }
        }
        paths.sort_by_cached_key(|path| path.metadata().and_then(|file| file.modified()).ok());
        paths
    }

    fn read_if_left(&mut self, path: &Path) -> io::Result<Vec<EditStep>> {
        let Some(file) = ClaimedFile::take_over(path)? else {
            return Ok(Vec::new());
        };

        match format::read(&fs::read(path)?) {
            Ok(steps) => {
                self.offered.push(file);
                Ok(steps)
            }
            Err(error @ RecoveryFormatError::OtherVersion(_)) => Err(io::Error::other(error)),
            // It is set aside, so that it is reported once and can still be read by eye.
            Err(error @ RecoveryFormatError::Damaged(_)) => {
                fs::rename(path, path.with_extension("damaged"))?;
                file.remove();
                Err(io::Error::other(format!(
                    "{error}; its name now ends in .damaged"
                )))
            }
        }
    }
}

/// Replaces the file in one move. A temporary file is readable by its owner alone, and stays so.
fn write_privately(folder: &Path, path: &Path, steps: &[EditStep]) -> io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&format::write(steps)?)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// The same for the same sources, from whichever folder and in whichever order they are named.
fn key_of(sources: &Sources, server: Option<&str>) -> String {
    let mut paths = Vec::new();
    for path in &sources.paths {
        let resolved = path.canonicalize().or_else(|_| path::absolute(path));
        paths.push(resolved.unwrap_or_else(|_| path.clone()));
    }
    paths.sort();

    let mut hash = Sha256::new();
    hash.update(sources.sample.map(Word::word).unwrap_or_default());
    hash.update([0]);
    hash.update(server.unwrap_or_default());
    for path in paths {
        hash.update([0]);
        hash.update(path.as_os_str().as_encoded_bytes());
    }

    let digest = hash.finalize();
    digest[..KEY_BYTES]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
