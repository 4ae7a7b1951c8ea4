//! Saving edits into a file.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use proptest::prelude::*;
use tempfile::TempDir;

use super::fixtures::*;
use crate::analysis::diff;
use crate::edit::Edit;
use crate::model::{ApplicationLicenseKind, Grant, Grantee, GroupId, License};
use crate::session::marks::MarkedSince;
use crate::session::save::{Placement, SaveError, Saved};
use crate::session::status::Upstream;
use crate::session::{SaveSummary, Session};
use crate::source::Sources;
use crate::support::progress::Progress;
use crate::testing::{any_edits, any_model_json, assert_has, seeded};

const SAMPLE: &str = include_str!("../../../samples/service-desk.json");

/// A session whose only source is a file in a temporary folder.
struct FileSession {
    folder: TempDir,
    path: PathBuf,
    session: Session,
}

impl FileSession {
    fn on(contents: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.json");
        fs::write(&path, contents).unwrap();

        let sources = Sources {
            paths: vec![path.clone()],
            ..Sources::default()
        };
        let loaded = Arc::new(sources.load(&Progress::default()).unwrap());
        Self {
            folder,
            path,
            session: Session::new(sources, Upstream::Files, loaded, NOW),
        }
    }

    fn with_edit(mut self, edit: Edit) -> Self {
        self.session.edit(vec![edit], NOW).unwrap();
        self
    }

    fn write(&self) -> Result<Saved, SaveError> {
        let save = self.session.prepare_save();
        save.write_in_place(&Progress::default())
    }

    fn save(&mut self) -> SaveSummary {
        let saved = self.write().unwrap();
        self.session.finish_save(saved, NOW)
    }

    fn text(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }
}

fn internal_panel_grant(role: i64, grant: Option<Grant>) -> Edit {
    Edit::FieldGrant {
        form: "Ticket".into(),
        field: INTERNAL_PANEL,
        grantee: Grantee::from_number(role).unwrap(),
        grant,
    }
}

#[test]
fn an_application_license_is_saved_in_place_and_can_be_taken_back() {
    let license = |kind| Edit::ApplicationLicense {
        login: "omar".into(),
        license: "Acme:Assets".into(),
        kind,
    };
    let mut file =
        FileSession::on(SAMPLE).with_edit(license(Some(ApplicationLicenseKind::Floating)));
    file.save();
    assert_has(
        &file.text(),
        r#""Contractors"], "application_licenses": {"Acme:Assets": "floating"}}"#,
    );

    let mut file = file.with_edit(license(None));
    file.save();
    assert_has(
        &file.text(),
        r#""Contractors"], "application_licenses": {}}"#,
    );
}

#[test]
fn one_edit_changes_one_value_and_no_other_byte() {
    let list = r#"{"role:Insider": "view", "role:Accountant": "view"}"#;
    let cases = [
        (
            open_internal_panel(),
            r#"{"role:Insider": "view", "role:Accountant": "view", "Browser": "view"}"#,
        ),
        (
            internal_panel_grant(-109, None),
            r#"{"role:Accountant": "view"}"#,
        ),
        (
            internal_panel_grant(-108, Some(Grant::Change)),
            r#"{"role:Insider": "view", "role:Accountant": "change"}"#,
        ),
    ];
    assert_has(SAMPLE, list);
    for (edit, expected) in cases {
        let mut file = FileSession::on(SAMPLE).with_edit(edit);
        file.save();
        assert_eq!(file.text(), SAMPLE.replace(list, expected));
    }
}

#[test]
fn a_new_entry_follows_the_spelling_and_layout_of_its_neighbours() {
    let text = "{\r\n\
        \t\"groups\": [{\"id\": 10, \"name\": \"A\"}, {\"id\": 11, \"name\": \"B\"}],\r\n\
        \t\"users\": [{\"login\": \"u\", \"groups\": [\r\n\
        \t\t10\r\n\
        \t]}]\r\n\
        }";
    let mut file = FileSession::on(text).with_edit(Edit::Membership {
        login: "u".into(),
        group: GroupId(11),
        member: true,
    });
    file.save();
    assert_eq!(file.text(), text.replace("\t\t10", "\t\t10,\r\n\t\t11"));
}

fn utf8_with_mark(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").into_bytes()
}

fn utf16_with_mark(text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

#[test]
fn the_encoding_and_its_mark_are_kept() {
    let expected = SAMPLE.replace("restricted_read", "floating");
    for encode in [utf8_with_mark, utf16_with_mark, windows_1252] {
        let edit = set_license("emile", License::Floating);
        let mut file = FileSession::on(encode(SAMPLE)).with_edit(edit);
        file.save();
        assert!(fs::read(&file.path).unwrap() == encode(&expected));
    }
}

#[test]
fn whatever_is_edited_reads_back_the_same() {
    let steps_saved = Cell::new(0);
    let cases = (any_model_json(), any_edits(6..=6), any::<bool>());
    proptest!(seeded(60), |((json, edits, is_indented) in cases)| {
        let text = if is_indented { format!("{json:#}") } else { json.to_string() };
        let mut file = FileSession::on(text);
        for edit in edits {
            // The model may refuse a random edit.
            let _ = file.session.edit(vec![edit], NOW);
        }
        prop_assume!(file.session.has_unsaved_edits());
        let edited = file.session.model().clone();
        steps_saved.set(steps_saved.get() + file.save().steps_written);

        let reloaded = file.session.sources().load(&Progress::default()).unwrap();
        let differences = diff::causes(&edited, &reloaded.model);
        prop_assert!(differences.is_empty(), "{differences:?}");
    });
    assert!(steps_saved.get() > 60, "too few edits were accepted");
}

#[test]
fn edits_go_on_top_of_what_changed_on_disk_meanwhile() {
    let mut file = FileSession::on(SAMPLE)
        .with_edit(open_internal_panel())
        .with_edit(set_license("dana", License::Read));
    fs::write(&file.path, SAMPLE.replace("\"dana\"", "\"dina\"")).unwrap();

    let summary = file.save();
    assert_eq!(summary.steps_written, 1);
    let parked = file.session.history().parked().next().unwrap();
    assert_eq!(parked.parked_because().unwrap(), "there is no user dana");
    assert_has(&file.text(), "\"dina\"");
    assert_has(
        &file.text(),
        r#""role:Accountant": "view", "Browser": "view"},"#,
    );
}

#[test]
fn saved_edits_stay_marked_and_an_edit_made_meanwhile_stays_unsaved() {
    let file = FileSession::on(SAMPLE).with_edit(open_internal_panel());
    let saved = file.write().unwrap();
    let mut session = file.with_edit(set_license("dana", License::Read)).session;

    session.finish_save(saved, NOW);
    assert_eq!(
        unsaved_descriptions(&session),
        ["dana: licence Fixed to Read"]
    );
    assert_eq!(session.marks().unwrap().since, MarkedSince::SavedEdits);
}

#[test]
fn a_broken_file_is_left_as_it_is() {
    let file = FileSession::on(SAMPLE).with_edit(open_internal_panel());
    fs::write(&file.path, &SAMPLE[..500]).unwrap();

    assert_has(&file.write().unwrap_err().to_string(), "cut off");
    assert_eq!(file.text(), SAMPLE[..500]);
}

#[test]
fn an_export_is_never_overwritten_and_a_new_file_takes_its_place() {
    let export = include_str!("../../../samples/facilities-def/facilities.def");
    let mut file = FileSession::on(export).with_edit(Edit::FormGrant {
        form: "FAC:Room".into(),
        grantee: Grantee::PUBLIC,
        visibility: None,
    });
    let progress = Progress::default();
    assert!(matches!(file.write(), Err(SaveError::NeedsNewFile)));

    let save = file.session.prepare_save();
    let over_export = save.write_new_file(&file.path, Placement::OutsideSources, &progress);
    assert!(matches!(over_export, Err(SaveError::Exists(_))));
    assert_eq!(file.text(), export);

    let new_path = file.folder.path().join("new.json");
    let save = file.session.prepare_save();
    let beside = save.write_new_file(&new_path, Placement::OutsideSources, &progress);
    assert!(matches!(beside, Err(SaveError::BesideSources)));

    let save = file.session.prepare_save();
    let saved = save
        .write_new_file(&new_path, Placement::Anywhere, &progress)
        .unwrap();
    let mut unmarked = saved.loaded.model.clone();
    assert_has(&unmarked.description.take().unwrap(), "WHAT-IF:");
    assert_eq!(unmarked, **file.session.model());

    assert!(file.session.finish_save(saved, NOW).has_new_sources);
    assert_eq!(file.session.sources().paths, [new_path]);
    assert!(!file.session.has_unsaved_edits());
}

#[test]
fn the_keys_that_describe_the_screen_outlast_edits_to_their_objects() {
    let text = r#"{"settings": {"locked_objects": true},
        "groups": [{"id": 1005, "name": "Browser"}],
        "users": [{"login": "amy", "license": "read", "application_licenses": {"Shop": "fixed"}}],
        "forms": [{"name": "Ticket", "views": ["V", "W"], "view_labels": {"V": "Desk"},
            "no_save": ["W"], "license": "Shop", "dynamic_inheritance": {"112": 60989},
            "fields": [{"id": 8, "name": "S", "options": {"0": "New"}, "menu_form": "Ticket",
                "display": {"V": {"hidden": true, "box": [0, 0, 9, 9]}}, "permissions": {"0": "view"}}],
            "requests": [{"id": "1", "values": {"8": "New", "9": "not tested"}}]}],
        "active_links": [{"name": "L", "forms": ["Ticket"], "permissions": [0], "order": 5,
            "on": ["Query"], "run_if": "'S' = \"New\"", "writes": [8],
            "actions": [{"field": 8, "hidden": true}], "else_actions": [{"error": 1}]}],
        "filters": [{"name": "F", "forms": ["Ticket"], "on": ["modify"], "writes": "any"}]}"#;
    let link_grant = Edit::LinkGrant {
        link: "L".into(),
        grantee: Grantee::Group(BROWSER),
        granted: true,
    };
    let mut file = FileSession::on(text)
        .with_edit(ticket_grant(SHORT_DESCRIPTION, BROWSER, Some(Grant::View)))
        .with_edit(set_license("amy", License::Fixed))
        .with_edit(link_grant);
    file.save();

    let expected = text
        .replace(r#"{"0": "view"}"#, r#"{"0": "view", "1005": "view"}"#)
        .replace(r#""license": "read""#, r#""license": "fixed""#)
        .replace(r#""permissions": [0]"#, r#""permissions": [0, 1005]"#);
    assert_eq!(file.text(), expected);
}
