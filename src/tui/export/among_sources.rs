//! Whether a file that an export writes would later be read as a source.

use std::path::{Path, PathBuf};

use crate::session::Session;

/// The files and folders that are read as sources, or as the baseline.
pub(super) fn source_paths(session: &Session) -> Vec<PathBuf> {
    let mut paths = session.sources().paths.clone();
    let Some(baseline) = session.baseline() else {
        return paths;
    };

    // Of the baseline, only the files are known. They tell which folders were read.
    for origin in &baseline.origins {
        if origin.is_in_folder()
            && let Some(folder) = origin.path().and_then(Path::parent)
        {
            paths.push(folder.to_owned());
        }
    }
    paths
}

/// Whether `file` is one of `sources`, or lies at any depth in a folder that is.
pub(super) fn is_among(file: &Path, sources: &[PathBuf]) -> bool {
    // A link in a folder of sources is read as one, wherever it leads.
    let places = [place_in_folder(file), file.canonicalize().ok()];
    for source in sources {
        let Some(source) = source
            .canonicalize()
            .ok()
            .or_else(|| place_in_folder(source))
        else {
            continue;
        };
        if places
            .iter()
            .flatten()
            .any(|place| place.starts_with(&source))
        {
            return true;
        }
    }
    false
}

/// The absolute path of a file that need not exist, with the links to its folder followed.
fn place_in_folder(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    let folder = file.parent()?.canonicalize().ok()?;
    Some(folder.join(file.file_name()?))
}
