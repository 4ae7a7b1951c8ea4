//! Writing a file so that it is either all there or untouched.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

const BUFFER_BYTES: usize = 64 * 1024;

/// Lets `fill` write a temporary file beside `path`, and then renames that into place.
///
/// An existing file keeps its mode, and a symbolic link keeps pointing at it.
pub(crate) fn write<T, E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> Result<T, E>,
) -> Result<T, E> {
    let existing = fs::metadata(path).ok();
    if let Some(metadata) = &existing {
        // Renaming over a device or a pipe would replace it instead of writing to it.
        if !metadata.is_file() {
            return fill_file(&File::create(path)?, fill);
        }
        if metadata.permissions().readonly() {
            let error = io::Error::new(ErrorKind::PermissionDenied, "the file is read-only");
            return Err(error.into());
        }
    }

    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());

    // We open the file ourselves, so that a new file gets the usual mode and not the private one
    // of a temporary file.
    let temporary = tempfile::Builder::new()
        .prefix(".fieldlens-")
        .make_in(folder_of(&target), |name| File::create_new(name))?;
    let file = temporary.as_file();
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }

    let result = fill_file(file, fill)?;
    file.sync_all()?;
    temporary
        .persist(&target)
        .map_err(|failure| failure.error)?;
    Ok(result)
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn fill_file<T, E: From<io::Error>>(
    file: &File,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> Result<T, E>,
) -> Result<T, E> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
    let result = fill(&mut out)?;
    out.flush()?;
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.json");
        fs::write(&path, "old").unwrap();

        let failed: io::Result<()> = write(&path, |out| {
            out.write_all(b"half")?;
            Err(io::Error::other("disk full"))
        });

        assert_eq!(failed.unwrap_err().to_string(), "disk full");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn keeps_the_mode_and_writes_through_a_link() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real");
        let link = folder.path().join("link");
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();

        write(&link, |out| out.write_all(b"new")).unwrap();

        let mode = fs::metadata(&real).unwrap().permissions().mode();
        assert_eq!(fs::read_to_string(&real).unwrap(), "new");
        assert_eq!(mode & 0o777, 0o640);
        assert!(link.is_symlink());
    }
}
