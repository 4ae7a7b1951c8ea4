//! Recovery files, in a temporary folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::fixtures::*;
use crate::session::recovery::RecoveryStore;
use crate::session::step::EditStep;
use crate::source::Sources;
use crate::testing::{assert_has, sample};

fn store_in(folder: &Path) -> RecoveryStore {
    RecoveryStore::new(Some(folder.to_owned()), &Sources::default(), None)
}

fn one_step() -> Vec<EditStep> {
    let mut session = session_on(sample());
    session.edit(vec![open_internal_panel()], NOW).unwrap();
    session.pending_steps()
}

/// Leaves a recovery file behind in `folder`, and returns its path.
fn leave_file(folder: &Path) -> PathBuf {
    store_in(folder).keep(&one_step()).unwrap();
    let mut paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .find(|path| path.extension().unwrap() == "json")
        .unwrap()
}

#[test]
fn edits_are_offered_once_their_explorer_has_ended_and_only_on_the_same_sources() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = store_in(folder.path());
    first.keep(&one_step()).unwrap();
    assert_eq!(store_in(folder.path()).find_left_behind().steps, []);

    drop(first);
    let state = Some(folder.path().to_owned());
    let mut elsewhere = RecoveryStore::new(state, &Sources::default(), Some("a server"));
    assert_eq!(elsewhere.find_left_behind().steps, []);

    let mut second = store_in(folder.path());
    assert_eq!(second.find_left_behind().steps, one_step());
    assert_eq!(store_in(folder.path()).find_left_behind().steps, []);

    second.remove_offered();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn the_file_and_its_folder_are_private() {
    use std::os::unix::fs::PermissionsExt;

    let state = tempfile::tempdir().unwrap();
    let folder = state.path().join("recovery");
    for path in [leave_file(&folder), folder] {
        assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o077, 0);
    }
}

#[test]
fn a_damaged_file_is_set_aside_and_a_newer_one_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = leave_file(folder.path());

    fs::write(&path, r#"{"version": 2}"#).unwrap();
    assert_has(
        &store_in(folder.path()).find_left_behind().problems[0],
        "version 2",
    );
    assert!(path.exists());

    fs::write(&path, r#"{"version": 1, "steps": ["#).unwrap();
    assert_has(
        &store_in(folder.path()).find_left_behind().problems[0],
        "damaged",
    );
    assert!(path.with_extension("damaged").exists());
    assert!(
        store_in(folder.path())
            .find_left_behind()
            .problems
            .is_empty()
    );
}
