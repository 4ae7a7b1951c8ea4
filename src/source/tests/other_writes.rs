//! Writes that are no readable Set Fields, and locked objects.

use serde_json::{Value, json};

use super::{converted, error, load, notes, written};
use crate::testing::{assert_has, assert_lacks};

fn model_file(export: &str) -> Value {
    let model = load(export).model;
    assert_eq!(converted(&model), model);
    serde_json::from_str(&written(&model)).unwrap()
}

#[test]
fn a_def_keeps_what_is_written_apart_from_the_set_fields() {
    let any_field = Some("so it may write any field");
    for (keys, writes, warning) in [
        (r"set-field : 0\9\199\zz\", json!([9]), Some("is left out")),
        (r"set-field : 0\9\(null)", json!([9]), None),
        (r"set-field : 0\x\101\0\", json!("any"), any_field),
        (
            "encrypt-set-field : abcdef",
            json!("any"),
            Some("is locked"),
        ),
        (
            "open-output : 2\\9\\101\\0\\1\nopen-output : 0\\101\\0\\",
            json!([9, 10]),
            None,
        ),
        (r"svc-OutFld-map : 1\9\101\0\", json!([9]), None),
        (r"svc-OutFld-map : 1\98\101\0\", json!("any"), None),
        (r"call-output : 1\9\101\0\", json!([9]), None),
        (r"call-output : 2\9\101\0\", json!("any"), any_field),
        (r"call-output : 0\", Value::Null, None),
    ] {
        for (kind, list) in [("active link", "active_links"), ("filter", "filters")] {
            let export = format!("begin {kind}\n name : W\n else {{\n{keys}\n}}\nend\n");
            let found = &model_file(&export)[list][0];
            assert_eq!(found["writes"], writes, "{keys}");
            assert_eq!(found["set_fields"], Value::Null, "{keys}");

            let notes = notes(&load(&export));
            match warning {
                Some(warning) => assert_has(&notes, warning),
                None => assert_lacks(&notes, "of W"),
            }
        }
    }
}

#[test]
fn xml_keeps_outputs_and_what_cannot_be_read() {
    for (action, writes) in [
        (
            "<service><outputMapping><item><fieldID>9</fieldID></item></outputMapping></service>",
            json!([9]),
        ),
        (
            "<service><outputMapping><item/></outputMapping></service>",
            json!("any"),
        ),
        (
            "<setFields><setFieldList><setField/></setFieldList></setFields>",
            json!("any"),
        ),
    ] {
        let export = format!(
            "<filter><filterName>W</filterName><ifActions><action>{action}</action></ifActions></filter>"
        );
        assert_eq!(model_file(&export)["filters"][0]["writes"], writes);
    }
}

#[test]
fn a_lock_block_is_warned_of_and_recorded() {
    let export = "begin schema\n name : A\nend\nbegin lock block\n data : abc\nend\n";

    assert_has(&notes(&load(export)), "f:4: a lock block cannot be read");
    let file = model_file(export);
    assert_eq!(file["settings"]["locked_objects"], true);
    assert_eq!(file["forms"][0]["doubts"], Value::Null);
    assert_has(&notes(&load(&file.to_string())), "locked objects");
}

#[test]
fn a_model_file_lists_the_fields_or_says_any() {
    let message = error(r#"{"active_links": [{"name": "L", "writes": "all"}]}"#);
    assert_has(&message, "a list of field IDs, or \"any\"");
}

#[test]
fn a_filter_keeps_the_branch_of_each_assignment() {
    let in_def = "{\n set-field : 0\\9\\101\\0\\\n}\n";
    let in_xml = "<action><setFields><setFieldList><setField><fieldID>9</fieldID></setField>\
                  </setFieldList></setFields></action>";

    for export in [
        format!("begin filter\n name : W\naction {in_def}else {in_def}end\n"),
        format!(
            "<filter><filterName>W</filterName>\
             <ifActions>{in_xml}</ifActions><elseActions>{in_xml}</elseActions></filter>"
        ),
    ] {
        assert_eq!(
            model_file(&export)["filters"][0]["set_fields"],
            json!([{"target": 9, "branch": "if"}, {"target": 9, "branch": "else"}])
        );
    }
}
