//! The project's files, and temporary ones.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

/// The bundled sample, as a model file.
pub const SAMPLE: &str = include_str!("../../samples/service-desk.json");

/// The full path of one of the project's files.
pub fn in_project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).expect("the file is there")
}

/// The files in `folder` that end in `extension`. There must be one, or a loop over them would
/// test nothing.
#[track_caller]
pub fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).expect("the folder is there") {
        let path = entry.expect("the folder can be listed").path();
        if path.extension().is_some_and(|own| own == extension) {
            files.push(path);
        }
    }
    assert!(!files.is_empty(), "there is no .{extension} file");
    files
}

/// A temporary folder, which is removed when it is dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Writes a file, and returns its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        fs::write(&path, contents).expect("the file is written");
        path
    }
}
