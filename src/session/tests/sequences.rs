//! Random sequences of editing, saving, and changing or breaking the file, against a plain ledger.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;
use tempfile::TempDir;

use super::fixtures::{NOW, set_license};
use crate::model::{License, Model};
use crate::session::Session;
use crate::session::save::SaveError;
use crate::session::status::Upstream;
use crate::session::step::Decision;
use crate::source::Sources;
use crate::source::follow::{self, Update};
use crate::support::progress::Progress;
use crate::testing::seeded;

const LOGINS: [&str; 2] = ["ann", "bob"];

/// The licence of each of [`LOGINS`], or `None` where the user is absent.
type Licenses = [Option<License>; 2];

/// Something that the user does, or that happens to the file.
#[derive(Clone, Debug)]
enum Happening {
    Edit(usize, License),
    Undo,
    Redo,
    KeepMine,
    Save,
    Reload,
    /// Somebody else sets a licence in the file, or removes the user.
    Change(usize, Option<License>),
    Break(&'static str),
    Remove,
    Restore,
}

fn any_happening() -> impl Strategy<Value = Happening> {
    let license = select(vec![License::Read, License::Fixed, License::Floating]);
    let change = (0..2usize, prop::option::of(license.clone()));
    prop_oneof![
        5 => (0..2usize, license).prop_map(|(user, license)| Happening::Edit(user, license)),
        3 => change.prop_map(|(user, license)| Happening::Change(user, license)),
        1 => select(vec!["", "{\"users\": [", "{}"]).prop_map(Happening::Break),
        3 => Just(Happening::Save),
        3 => Just(Happening::Reload),
        2 => Just(Happening::Undo),
        4 => select(vec![Happening::Redo, Happening::KeepMine, Happening::Remove, Happening::Restore]),
    ]
}

fn licenses_in(model: &Model) -> Licenses {
    LOGINS.map(|login| model.users.get(&login.into()).map(|user| user.license))
}

/// A session on a file, with what the test itself knows about both.
struct Sitting {
    folder: TempDir,
    session: Session,
    /// What the file holds whenever it is whole.
    on_disk: Licenses,
    is_broken: bool,
    /// The licence that the user last chose for each login, until an undo or a redo.
    wanted: Licenses,
    /// Somebody else has changed the login since the user last edited it or chose.
    overtaken: [bool; 2],
    /// What the file had for each login when the user last edited it or chose.
    seen: Licenses,
}

impl Sitting {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let on_disk = [Some(License::Read); 2];
        let path = folder.path().join("model.json");
        fs::write(&path, file_text(on_disk)).unwrap();

        let sources = Sources {
            paths: vec![path],
            ..Sources::default()
        };
        let loaded = Arc::new(sources.load(&Progress::default()).unwrap());
        Self {
            folder,
            session: Session::new(sources, Upstream::Files, loaded, NOW),
            on_disk,
            is_broken: false,
            wanted: [None; 2],
            overtaken: [false; 2],
            seen: on_disk,
        }
    }

    fn path(&self) -> PathBuf {
        self.folder.path().join("model.json")
    }

    fn restore(&mut self) {
        fs::write(self.path(), file_text(self.on_disk)).unwrap();
        self.is_broken = false;
    }

    fn reload(&mut self) {
        let loaded = self.session.sources().load(&Progress::default());
        let update = match loaded {
            Ok(loaded) if follow::refuse_emptied(self.session.loaded(), &loaded).is_ok() => {
                Update::Changed(Arc::new(loaded))
            }
            _ => Update::Failed("broken".to_owned()),
        };
        self.session.apply_update(update, NOW);
    }

    /// Returns whether the file was written.
    fn save(&mut self) -> bool {
        let before = fs::read(self.path()).ok();
        let saved = match self
            .session
            .prepare_save()
            .write_in_place(&Progress::default())
        {
            Ok(saved) => saved,
            Err(error) => {
                assert_eq!(fs::read(self.path()).ok(), before);
                assert!(
                    self.is_broken || matches!(error, SaveError::Overtaken(_)),
                    "{error}"
                );
                return false;
            }
        };
        assert!(!self.is_broken, "a broken file was saved");

        let written = licenses_in(&saved.sources.load(&Progress::default()).unwrap().model);
        for (user, license) in written.into_iter().enumerate() {
            if self.wanted[user].is_none() || license.is_none() {
                continue;
            }
            if self.overtaken[user] && self.on_disk[user] != self.seen[user] {
                assert_eq!(
                    license, self.on_disk[user],
                    "somebody else's change was saved over"
                );
            }
            if license == self.wanted[user] {
                self.wanted[user] = None;
            }
        }
        self.on_disk = written;
        self.session.finish_save(saved, NOW);
        assert!(!self.session.has_unsaved_edits());
        true
    }

    fn keep_mine(&mut self) {
        loop {
            let mut parked = self.session.history().parked();
            let conflict = parked.find(|held| held.standing.is_conflict()).cloned();
            drop(parked);
            let Some(conflict) = conflict else {
                return;
            };
            self.session.decide(&conflict, Decision::KeepMine, NOW);
            self.overtaken = [false; 2];
        }
    }

    fn edit(&mut self, user: usize, license: License) {
        let is_first = self.session.pending_steps().is_empty();
        if self
            .session
            .edit(vec![set_license(LOGINS[user], license)], NOW)
            .is_ok()
        {
            self.wanted[user] = Some(license);
            self.seen[user] = licenses_in(self.session.history().saved())[user];
            self.overtaken[user] = is_first && self.seen[user] != self.on_disk[user];
        }
    }
}

fn file_text(licenses: Licenses) -> String {
    let mut users = Vec::new();
    for (login, license) in LOGINS.into_iter().zip(licenses) {
        if let Some(license) = license {
            users.push(json!({"login": login, "license": license}));
        }
    }
    json!({"users": users, "forms": [{"name": "F"}]}).to_string()
}

#[test]
fn no_sequence_loses_an_edit_or_saves_over_another_change() {
    let saves = Cell::new(0);
    let conflicts = Cell::new(0);
    proptest!(seeded(300), |(happenings in prop::collection::vec(any_happening(), 1..20))| {
        let mut sitting = Sitting::new();
        for happening in happenings {
            match happening {
                Happening::Edit(user, license) => sitting.edit(user, license),
                Happening::Undo => {
                    sitting.session.undo(NOW).unwrap();
                    sitting.wanted = [None; 2];
                }
                Happening::Redo => {
                    let could_redo = sitting.session.history().can_redo();
                    if sitting.session.redo(NOW).is_err() {
                        prop_assert!(sitting.session.history().can_redo());
                    } else if could_redo {
                        sitting.wanted = [None; 2];
                    }
                }
                Happening::KeepMine => sitting.keep_mine(),
                Happening::Save => saves.set(saves.get() + usize::from(sitting.save())),
                Happening::Reload => sitting.reload(),
                Happening::Change(user, license) => {
                    sitting.on_disk[user] = license;
                    sitting.overtaken[user] = true;
                    sitting.restore();
                }
                Happening::Break(text) => {
                    fs::write(sitting.path(), text).unwrap();
                    sitting.is_broken = true;
                }
                Happening::Remove => {
                    let _ = fs::remove_file(sitting.path());
                    sitting.is_broken = true;
                }
                Happening::Restore => sitting.restore(),
            }
            conflicts.set(conflicts.get() + usize::from(sitting.session.history().has_conflict()));
        }

        // Once the users are back and the user has chosen, every edit must still be there.
        sitting.on_disk = sitting.on_disk.map(|license| license.or(Some(License::Read)));
        sitting.restore();
        sitting.reload();
        sitting.keep_mine();
        for (license, wanted) in licenses_in(sitting.session.model()).into_iter().zip(sitting.wanted) {
            prop_assert!(wanted.is_none() || license == wanted, "{wanted:?} was lost");
        }
    });
    assert!(
        saves.get() > 30 && conflicts.get() > 10,
        "{saves:?} {conflicts:?}"
    );
}
