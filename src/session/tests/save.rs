use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use tempfile::TempDir;

use crate::analysis::diff;
use crate::edit::Edit;
use crate::model::{FieldId, Grant, Grantee, GroupId, License};
use crate::session::save::{self, SaveError, Saved};
use crate::session::undo::EditHistory;
use crate::source::Sources;
use crate::support::progress::Progress;
use crate::testing::{assert_has, random_edits, random_json};

const SAMPLE: &str = include_str!("../../../samples/service-desk.json");

struct Desk {
    _folder: TempDir,
    path: PathBuf,
    sources: Sources,
    history: EditHistory,
}

impl Desk {
    fn with(bytes: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.json");
        fs::write(&path, bytes).unwrap();
        let (sources, mut history) = (
            Sources {
                paths: vec![path.clone()],
                ..Sources::default()
            },
            EditHistory::default(),
        );
        history.rebase(Arc::new(sources.load(&Progress::default()).unwrap().model));
        Self {
            _folder: folder,
            path,
            sources,
            history,
        }
    }

    fn edit(mut self, edit: Edit) -> Self {
        self.history.edit(vec![edit]).unwrap();
        self
    }

    fn save(&self) -> Result<Saved, SaveError> {
        save::in_place(&self.sources, &self.history, &Progress::default())
    }

    fn saved_text(&self) -> String {
        self.save().unwrap();
        fs::read_to_string(&self.path).unwrap()
    }
}

fn grant(field: u32, group: u32, grant: Option<Grant>) -> Edit {
    Edit::FieldGrant {
        form: "Ticket".into(),
        field: FieldId(field),
        grantee: Grantee::Group(GroupId(group)),
        grant,
    }
}

#[test]
fn one_edit_changes_one_value_and_no_other_byte() {
    let list = r#"{"Own Staff": "view", "Finance": "view"}"#;
    let cases = [
        (
            grant(910, 1005, Some(Grant::View)),
            r#"{"Own Staff": "view", "Finance": "view", "Browser": "view"}"#,
        ),
        (grant(910, 1011, None), r#"{"Finance": "view"}"#),
        (
            grant(910, 1008, Some(Grant::Change)),
            r#"{"Own Staff": "view", "Finance": "change"}"#,
        ),
    ];
    for (edit, expected) in cases {
        assert_eq!(
            Desk::with(SAMPLE).edit(edit).saved_text(),
            SAMPLE.replace(list, expected)
        );
    }
}

#[test]
fn a_new_entry_follows_the_spelling_and_layout_of_its_neighbours() {
    let text = "{\r\n\t\"groups\": [{\"id\": 10, \"name\": \"A\"}, {\"id\": 11, \"name\": \"B\"}],\r\n\t\"users\": [{\"login\": \"u\", \"groups\": [\r\n\t\t10\r\n\t]}]\r\n}";
    let desk = Desk::with(text).edit(Edit::Membership {
        login: "u".into(),
        group: GroupId(11),
        member: true,
    });
    assert_eq!(
        desk.saved_text(),
        text.replace("\t\t10", "\t\t10,\r\n\t\t11")
    );
}

#[test]
fn the_encoding_and_its_mark_are_kept() {
    let license = || Edit::License {
        login: "emile".into(),
        license: License::Floating,
    };
    let expected = SAMPLE.replace("restricted_read", "floating");
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ];
    for encode in encodings {
        let desk = Desk::with(encode(SAMPLE)).edit(license());
        desk.save().unwrap();
        assert!(fs::read(&desk.path).unwrap() == encode(&expected));
    }
}

#[test]
fn whatever_is_edited_reads_back_the_same() {
    for seed in 0..60 {
        let json = random_json(seed);
        let mut desk = Desk::with(if seed % 2 == 0 {
            json.to_string()
        } else {
            format!("{json:#}")
        });
        random_edits(seed, &desk.history.current().clone(), 6)
            .into_iter()
            .for_each(|edit| drop(desk.history.edit(vec![edit])));
        desk.save()
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let reloaded = desk.sources.load(&Progress::default()).unwrap().model;
        assert_eq!(
            diff::causes(desk.history.current(), &reloaded),
            [""; 0],
            "seed {seed}"
        );
    }
}

#[test]
fn edits_go_on_top_of_what_changed_on_disk_meanwhile() {
    let desk = Desk::with(SAMPLE)
        .edit(grant(910, 1005, Some(Grant::View)))
        .edit(Edit::License {
            login: "dana".into(),
            license: License::Read,
        });
    fs::write(&desk.path, SAMPLE.replace("\"dana\"", "\"dina\"")).unwrap();
    assert_eq!(
        desk.save().unwrap().conflicts,
        ["dana: licence Fixed to Read (there is no user dana)"]
    );
    let text = fs::read_to_string(&desk.path).unwrap();
    assert_has(&text, "\"dina\"");
    assert_has(&text, r#""Finance": "view", "Browser": "view"}},"#);
}

#[test]
fn a_broken_file_is_left_as_it_is() {
    let desk = Desk::with(SAMPLE).edit(grant(910, 1005, Some(Grant::View)));
    fs::write(&desk.path, &SAMPLE[..500]).unwrap();
    assert_has(&desk.save().unwrap_err().to_string(), "cut off");
    assert_eq!(fs::read_to_string(&desk.path).unwrap(), SAMPLE[..500]);
}

#[test]
fn an_export_is_never_overwritten() {
    let export = include_str!("../../../samples/facilities-def/facilities.def");
    let desk = Desk::with(export).edit(Edit::FormGrant {
        form: "FAC:Room".into(),
        grantee: Grantee::PUBLIC,
        visibility: None,
    });
    assert!(matches!(desk.save(), Err(SaveError::NeedsNewFile)));
    assert!(matches!(
        save::as_new_file(&desk.path, &desk.history, &Progress::default()),
        Err(SaveError::Exists(_))
    ));
    assert_eq!(fs::read_to_string(&desk.path).unwrap(), export);
    let saved = save::as_new_file(
        &desk.path.with_file_name("new.json"),
        &desk.history,
        &Progress::default(),
    )
    .unwrap();
    assert_eq!(saved.loaded.model, **desk.history.current());
}
