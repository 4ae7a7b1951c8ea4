//! Overlays of views, display properties and workflow, from a `.def` to a model.

use serde_json::{Value, json};

use super::{converted, def_field, def_form, notes, try_load, written};
use crate::testing::assert_lacks;

const ORIGIN: &str = " object-prop : 1\\90015\\40\\1\\\n";
const SAVE_OFF: &str = " display-prop : 1\\213\\4\\7\\1\\406\\2\\\n";
const HIDE: &str = "action {\n display-prop : 1\\4\\6\\0\\\n id : 8\n}\n";
const ERROR: &str = "action {\n message-type : 2\n message-num : 7\n}\n";

fn overlay(inherit_mask: u32, extend_mask: u32) -> String {
    format!(
        " object-prop : 3\\90015\\40\\2\\60070\\40\\{inherit_mask}\\60069\\40\\{extend_mask}\\\n"
    )
}

fn view(id: u32, name: &str, body: &str) -> String {
    format!("vui {{\n id : {id}\n name : {name}\n{body}}}\n")
}

/// Field 8, with these object properties and display instances.
fn field(layer: &str, instances: &[&str]) -> String {
    let mut body = layer.to_owned();
    for instance in instances {
        body += &format!(" display-instance : {instance}\n");
    }
    def_field(8, 4, &body)
}

/// The model file, which must be the same whichever of the two comes first.
fn folded(origin: &str, overlay: &str) -> Value {
    let loaded = try_load(&[("1", origin), ("2", overlay)]).unwrap();
    assert_lacks(&notes(&loaded), "may be wrong");
    let text = written(&loaded.model);
    assert_eq!(written(&converted(&loaded.model)), text);

    let reversed = try_load(&[("f", &format!("{overlay}{origin}"))]).unwrap();
    assert_eq!(written(&reversed.model), text);
    serde_json::from_str(&text).unwrap()
}

/// On Desk, the default view, field 8 is in panel 900. On Web it is in no container.
fn form_under(overlay_body: &[&str]) -> Value {
    let origin = [
        ORIGIN,
        &view(1, "Desk", &format!(" label : Office\n{SAVE_OFF}")),
        &view(2, "Web", SAVE_OFF),
        &field(ORIGIN, &[r"1\1\170\40\900\", r"2\0\"]),
        &def_field(900, 35, " display-instance : 1\\0\\\n"),
    ];
    let overlay = def_form("A__o", &(overlay(1, 0) + &overlay_body.concat()));
    folded(&def_form("A", &origin.concat()), &overlay)["forms"][0].take()
}

#[test]
fn an_overlay_of_one_view_leaves_the_others_alone() {
    let form = form_under(&[
        &view(2, "Web__o", " label : Web__o\n"),
        &field(&overlay(1, 0), &[r"2\1\4\6\0\"]),
    ]);

    assert_eq!(form["views"], json!(["Desk", "Web"]));
    assert_eq!(form["view_labels"], json!({"Desk": "Office"}));
    assert_eq!(form["no_save"], json!(["Desk"]));
    let field = &form["fields"][0];
    assert_eq!(
        field["display"],
        json!({"Desk": {}, "Web": {"hidden": true}})
    );
    assert_eq!(field["parent"], json!({"Desk": 900}));
}

#[test]
fn an_overlay_can_change_a_field_on_a_view_that_it_does_not_list() {
    for listed in [String::new(), view(2, "Web__o", SAVE_OFF)] {
        let form = form_under(&[&listed, &field(&overlay(1, 0), &[r"1\1\4\6\0\"])]);

        assert_eq!(form["views"], json!(["Desk", "Web"]));
        assert_eq!(form["view_labels"], json!({"Desk": "Office"}));
        assert_eq!(form["no_save"].as_array().unwrap().len(), 2);
        let field = &form["fields"][0];
        assert_eq!(
            field["display"],
            json!({"Desk": {"hidden": true}, "Web": {}})
        );
        assert_eq!(field["parent"], Value::Null);
    }
}

#[test]
fn an_overlay_can_name_any_view_as_the_default() {
    let field = field(&overlay(1, 0), &[]);
    let form = form_under(&[" default-vui : Web\n", &view(3, "New", ""), &field]);

    assert_eq!(form["views"], json!(["Web", "Desk", "New"]));
}

#[test]
fn the_overlay_of_a_view_replaces_it_whatever_its_id_and_place() {
    for id in [1, 5] {
        let body = [
            view(id, "Desk__o", SAVE_OFF),
            view(1, "Desk", ""),
            field("", &[r"1\0\", &format!(r"{id}\1\4\6\0\")]),
        ];
        let form = &folded(
            &def_form("A", &body.concat()),
            &def_form("A__o", &overlay(1, 0)),
        )["forms"][0];

        assert_eq!(form["views"], json!(["Desk"]));
        assert_eq!(form["no_save"], json!(["Desk"]));
        assert_eq!(
            form["fields"][0]["display"],
            json!({"Desk": {"hidden": true}})
        );
    }
}

/// A link and a filter that fire on submit on form A, under overlays with these lines.
fn workflow_under(properties: &str, lines: &str) -> [Value; 2] {
    let mut origins = String::new();
    let mut overlays = String::new();
    for (kind, mask, action) in [
        ("active link", "actlink-mask", HIDE),
        ("filter", "filter-op", ERROR),
    ] {
        origins += &format!(
            "begin {kind}\n name : W\n{ORIGIN} schema-name : A\n {mask} : 4\n{action}end\n"
        );
        let lines = lines.replace("MASK", mask);
        overlays += &format!("begin {kind}\n name : W__o\n{properties}{lines}end\n");
    }
    let file = folded(&origins, &overlays);
    [file["active_links"][0].clone(), file["filters"][0].clone()]
}

#[test]
fn an_overlay_that_inherits_only_permissions_can_take_the_actions_away() {
    let [link, filter] = workflow_under(&overlay(1, 0), " MASK : 4\n");

    assert_eq!(link["on"], json!(["submit"]));
    assert_eq!(link["actions"], Value::Null);
    assert_eq!(filter, Value::Null);
}

#[test]
fn an_overlay_can_inherit_what_its_origin_does_and_add_a_form() {
    let lines = " MASK : 16\n enable : 0\n add-schema-name : B\n";
    for object in workflow_under(&overlay(8, 2), lines) {
        assert_eq!(object["forms"], json!(["A", "B"]));
        assert_eq!(object["on"], json!(["submit"]));
        assert_eq!(object["enabled"], Value::Null);
        assert_eq!(object["actions"].as_array().unwrap().len(), 1);
    }
}
