//! The sources of a report, each with the digest that identifies it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::section::AboutSection;
use crate::source::{Loaded, Origin, Provenance, Stamp};

const NO_DIGEST: &str = "not available: it has changed since it was read, or was a pipe";

/// Lists the sources that were read. One that has no format was skipped.
pub(super) fn section(heading: &str, loaded: &Loaded) -> AboutSection {
    let mut section = AboutSection::new(heading);
    let mut last_archive = None;
    for origin in &loaded.origins {
        if origin.format.is_none() {
            continue;
        }
        // An archive's digest stands once, before its members.
        if let Provenance::Member { file, .. } = &origin.provenance
            && last_archive.replace(&file.path) != Some(&file.path)
        {
            let digest = sha256_if_unchanged(&file.path, &file.stamp);
            let digest = digest.as_deref().unwrap_or(NO_DIGEST);
            section.add(file.path.display().to_string(), format!("SHA-256 {digest}"));
        }
        section.add(&origin.name, describe_origin(origin));
    }
    section
}

/// What a source held and, if it is a file or a sample, its digest.
fn describe_origin(origin: &Origin) -> String {
    let digest = match &origin.provenance {
        Provenance::BuiltIn(bytes) => sha256(*bytes).ok(),
        Provenance::File { path, stamp, .. } => sha256_if_unchanged(path, stamp),
        _ => return origin.contents.clone(),
    };
    let digest = digest.as_deref().unwrap_or(NO_DIGEST);

    if origin.contents.is_empty() {
        format!("nothing. SHA-256 {digest}")
    } else {
        format!("{}. SHA-256 {digest}", origin.contents)
    }
}

/// A file is hashed only when a report needs it. So its stamp must show, both before and after,
/// that it is still the file that was read.
fn sha256_if_unchanged(path: &Path, stamp: &Stamp) -> Option<String> {
    if Stamp::of(path)? != *stamp {
        return None;
    }
    let digest = File::open(path).and_then(sha256).ok()?;
    if Stamp::of(path)? != *stamp {
        return None;
    }
    Some(digest)
}

/// The digest of all that `reader` gives, in hexadecimal.
fn sha256(mut reader: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; 1 << 16];
    loop {
        let length = reader.read(&mut buffer)?;
        if length == 0 {
            break;
        }
        hasher.update(&buffer[..length]);
    }

    let digest = hasher.finalize();
    Ok(digest.iter().map(|byte| format!("{byte:02x}")).collect())
}
