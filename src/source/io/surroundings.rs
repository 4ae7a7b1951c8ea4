//! What the place of a file in a folder or archive says about it.
//!
//! An install package and an AR Export both hold files that can look like a source and are none,
//! such as a template for a list of users.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::support::Set;

/// How much of an `.arx` is searched for the types of its columns.
const ARX_HEAD_BYTES: u64 = 1 << 20;

/// What a file is expected to be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum FileRole {
    #[default]
    Ordinary,
    /// It is somewhere in an install package, whose own JSON and XML can have any keys.
    InPackage,
    /// It is in a package's `db` folder or in a Java library. Only a definition export counts there.
    DefinitionOrNothing,
    /// It is a `.def` in a package's `db/record` folder, so it must not be passed over in silence.
    RecordDefinition,
    /// Somebody attached it to a request of an AR Export.
    Attachment,
}

/// The folders, among some files, that have a meaning.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// Each holds the `db` folder of an install package.
    packages: Set<PathBuf>,
    attachments: Set<PathBuf>,
}

impl Surroundings {
    /// `open` gives the bytes of the file at a position of `paths`, if it can.
    pub(crate) fn of(paths: &[&Path], mut open: impl FnMut(usize) -> Option<Vec<u8>>) -> Self {
        let mut folders = Set::default();
        for path in paths {
            folders.extend(path.ancestors().skip(1));
        }

        let mut surroundings = Self::default();
        for folder in &folders {
            if folder.ends_with("db/record") || folder.ends_with("db/container") {
                let package = folder.ancestors().nth(2);
                surroundings.packages.extend(package.map(Path::to_owned));
            }
        }
        // An AR Export keeps its attachments in a folder that is named after the `.arx`.
        for (position, path) in paths.iter().enumerate() {
            let namesake = path.with_extension("");
            if has_ending(path, "arx")
                && folders.contains(namesake.as_path())
                && open(position).is_some_and(|head| has_attachment_column(&head))
            {
                surroundings.attachments.insert(namesake);
            }
        }
        surroundings
    }

    pub(crate) fn role_of(&self, path: &Path) -> FileRole {
        let mut role = FileRole::Ordinary;
        for folder in path.ancestors().skip(1) {
            if self.attachments.contains(folder) {
                return FileRole::Attachment;
            }
            if !self.packages.contains(folder) {
                continue;
            }
            if is_record_definition(path) {
                return FileRole::RecordDefinition;
            }
            if path.starts_with(folder.join("db")) {
                return FileRole::DefinitionOrNothing;
            }
            role = FileRole::InPackage;
        }
        role
    }
}

/// The start of an `.arx`, for [`Surroundings::of`].
pub(crate) fn head_of(bytes: impl Read) -> Option<Vec<u8>> {
    let mut head = Vec::new();
    bytes.take(ARX_HEAD_BYTES).read_to_end(&mut head).ok()?;
    Some(head)
}

/// Such a file is named after its record, and so can start like a hidden one.
pub(super) fn is_record_definition(path: &Path) -> bool {
    let is_macos_companion = path
        .file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
    has_ending(path, "def")
        && !is_macos_companion
        && path
            .parent()
            .is_some_and(|folder| folder.ends_with("db/record"))
}

fn has_ending(path: &Path, ending: &str) -> bool {
    let own = path.extension();
    own.is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

fn has_attachment_column(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let mut lines = text.lines();
    lines.any(|line| line.starts_with("DTYPES") && line.contains("ATTACH"))
}
