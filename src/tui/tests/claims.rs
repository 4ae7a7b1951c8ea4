//! What a page or an export claims is true, or says where it holds.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::explorer::{TestExplorer, start_on_file, wide};

const ORDER: &str = include_str!("../../../tests/faults/explorer/order.json");
const REST: &str = include_str!("../../../tests/faults/explorer/rest.json");
const OTHER_VIEW: &str = include_str!("../../../tests/faults/reassurance/other-view.new.json");

fn explorer_on(model: &Value) -> TestExplorer {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.json");
    fs::write(&path, model.to_string()).unwrap();
    TestExplorer::new(start_on_file(path), 160, 45)
}

fn parse(model: &str) -> Value {
    serde_json::from_str(model).unwrap()
}

/// Opens `folder` as the source, with two files in it, and makes an edit.
fn what_if_in(folder: &Path) -> TestExplorer {
    fs::write(folder.join("order.json"), ORDER).unwrap();
    fs::write(folder.join("rest.json"), REST).unwrap();
    let mut explorer = TestExplorer::new(start_on_file(folder), 160, 45);
    explorer.press("Gx");
    explorer
}

#[test]
fn every_export_of_a_what_if_says_so_in_its_name_and_in_its_text() {
    let sources = tempfile::tempdir().unwrap();
    let exports = tempfile::tempdir().unwrap();
    let mut explorer = what_if_in(sources.path());

    for what in ["grid", "findings", "changes"] {
        for format in ["csv", "json", "html"] {
            let path = exports.path().join(format!("{what}.{format}"));
            explorer
                .press(&format!("o{what} as {format}<enter>"))
                .shows(&format!("-what-if.{format}"))
                .enter_path(&path)
                .shows("Wrote");

            let written = fs::read_to_string(path).unwrap();
            if format == "csv" {
                let mut lines = written.lines();
                assert!(lines.next().unwrap().ends_with(",what_if"), "{written}");
                assert!(lines.all(|line| line.ends_with(",what-if")), "{written}");
            } else if format == "json" {
                let report = parse(&written);
                assert_eq!(report["what_if"], true);
                assert!(
                    report["unsaved_edits"][0]
                        .as_str()
                        .unwrap()
                        .contains("Margin")
                );
                assert!(report["not_modelled"].is_array());
            } else {
                assert!(written.contains("WHAT-IF"));
            }
        }
    }
}

#[test]
fn an_export_of_the_sources_as_they_are_is_not_called_a_what_if() {
    let exports = tempfile::tempdir().unwrap();
    let path = exports.path().join("grid.json");
    wide()
        .press("ogrid as json<enter>")
        .shows("ticket.json")
        .enter_path(&path);
    assert!(!fs::read_to_string(path).unwrap().contains("what_if"));
}

#[test]
fn an_export_lands_among_the_sources_only_if_the_user_insists() {
    let sources = tempfile::tempdir().unwrap();
    fs::create_dir(sources.path().join("reports")).unwrap();
    let path = sources.path().join("reports/../reports/grid.csv");

    let mut explorer = what_if_in(sources.path());
    explorer
        .press("ogrid as csv<enter>")
        .enter_path(&path)
        .shows("could be read as a source");
    assert!(!path.exists());

    explorer.press("<enter>");
    assert!(path.exists());
}

#[test]
fn a_user_who_has_left_the_sources_is_not_called_disabled() {
    let model = parse(OTHER_VIEW);
    let mut without_clerk = model.clone();
    without_clerk["users"].as_array_mut().unwrap().remove(0);

    for keys in ["u", "cpayer<enter>"] {
        explorer_on(&model)
            .press(keys)
            .reload(&without_clerk.to_string())
            .shows("clerk is no longer in the sources")
            .hides("disabled");
    }
    explorer_on(&model)
        .press("/tabs<enter><enter>")
        .reload(&without_clerk.to_string())
        .shows("clerk is no longer in the sources");
}

#[test]
fn a_group_that_has_left_the_sources_says_so() {
    let without_group = parse(REST);
    let mut model = without_group.clone();
    let groups = model["groups"].as_array_mut().unwrap();
    groups.push(json!({"id": 1009, "name": "Temps"}));

    explorer_on(&model)
        .press("/temps<enter>")
        .shows("Members: 0 users of those loaded")
        .reload(&without_group.to_string())
        .shows("is no longer in the sources")
        .hides("Members");
}

#[test]
fn administrators_and_subadministrators_need_no_grants() {
    for group in ["administrator", "sub administrator"] {
        explorer_on(&parse(REST))
            .press(&format!("/{group}<enter>"))
            .shows("It needs no grant")
            .hides("Grants on 0 forms");
    }
}

#[test]
fn two_users_who_differ_on_another_view_alone_are_not_called_the_same() {
    let mut model = parse(OTHER_VIEW);
    model["forms"][0]["fields"][2]["permissions"] = json!({"Public": "view"});
    model["forms"][0]["fields"][3]["permissions"] = json!({"Public": "view"});
    explorer_on(&model)
        .press("cpayer<enter>")
        .shows("Their cells are the same on every loaded form and view");

    // Salary is in the panel Pay on Desk alone, so a closed panel hides a difference there.
    model["forms"][0]["fields"][3]["permissions"] = json!({"Payroll": "view"});
    model["forms"][0]["fields"][2]["permissions"] = json!({});
    explorer_on(&model)
        .press("cpayer<enter>")
        .shows("Employee existing requests, on the view Phone")
        .hides("are the same");
}

#[test]
fn equal_cells_that_depend_on_the_request_are_not_called_the_same_access() {
    let mut model = parse(OTHER_VIEW);
    model["forms"][0]["fields"] = json!([
        {"id": 1, "name": "Request ID", "permissions": {"Assignee Group": "view"}},
        {"id": 112, "name": "Tenant", "permissions": {"Public": "view"}},
    ]);
    explorer_on(&model)
        .press("cpayer<enter>")
        .shows("On Employee access depends on the request");
}
