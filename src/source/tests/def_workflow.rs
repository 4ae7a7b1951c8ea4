//! Links, filters and their conditions in `.def` exports.

use serde_json::{Value, json};

use super::{converted, load, notes, written};
use crate::model::Qualification;
use crate::testing::{assert_has, assert_lacks};

const ERROR: &str = "message-type: 2\nmessage-num : 20001\nmessage-text: No.";

fn block(kind: &str, body: &str) -> String {
    format!("begin {kind}\n name : W\n schema-name : A\n{body}\nend\n")
}

fn clause(list: &str, keys: &str) -> String {
    format!("{list} {{\n{keys}\n}}\n")
}

/// An export as a model file has it. That file must read back the same.
fn model_file(export: &str) -> Value {
    let model = load(export).model;
    let text = written(&model);
    assert_eq!(written(&converted(&model)), text);
    serde_json::from_str(&text).unwrap()
}

fn link(body: &str) -> Value {
    model_file(&block("active link", body))["active_links"][0].take()
}

/// The condition of a link, and the notes of its load.
fn run_if(packed: &str) -> (Option<Qualification>, String) {
    let loaded = load(&block("active link", &format!(" actlink-query : {packed}")));
    let link = loaded.model.workflow.links().iter().next().unwrap();
    (link.execution.run_if.clone(), notes(&loaded))
}

#[test]
fn packed_conditions_decode_to_typed_syntax_that_reads_back() {
    for (packed, typed) in [
        (
            r"2\4\1\1\903\2\2\1\4\1\1\2\2\1\1\",
            "'903' = 1 OR '2' = $USER$",
        ),
        (
            r"1\4\5\51\7\2\6\4\3\4\7\2\1\40\2\4\5\%;9;%\",
            r#"'DB.7' <= 4 AND NOT ($GROUPIDS$ LIKE "%;9;%")"#,
        ),
        (
            r"1\1\5\1\5\2\1\2\5\3\5\4\5\5\",
            "EXTERNAL($1$) AND EXTERNAL($2$) AND (EXTERNAL($3$) OR EXTERNAL($4$)) AND EXTERNAL($5$)",
        ),
        (r"4\6\50\7\2\0\", "'TR.7' != $NULL$"),
        (
            r"4\4\99\3\3\2\2\1\2\3\6\1\9\",
            "'3' < ($TIMESTAMP$ - -('9'))",
        ),
        (r#"4\2\1\8\2\4\4\a\"b\"#, r#"'8' > "a\""b""#),
        (r"4\9\1\7\5\2\6\0\6\1\", "'7' NOT IN (0, 1)"),
        (r"4\3\11\0\1\9\2\10\4\1.50\", "'9' >= 1.50"),
        (
            r"4\1\4\4\1\2\1\77\",
            "'Status History.4.USER' = $KEYWORD-77$",
        ),
        (r"4\1\55\9\4\EUR\6\9\0\", "'DB.9.EUR' = CURRENCY('9')"),
        (
            r"4\1\9\12\1\1\8\2\3\1e9\",
            r#"FUNCTION12('8') = NUMBER("1e9")"#,
        ),
        (
            r"4\1\2\13\2451545\2\14\60\",
            r#"DATE("2451545") = TIME("60")"#,
        ),
        (
            r"4\1\2\7\60\2\12\0\1\5\3\USD\0\0\\",
            r#"TIMESTAMP("60") = CURRENCY("5")"#,
        ),
    ] {
        let (condition, notes) = run_if(packed);
        assert_eq!(condition.as_ref().unwrap().to_string(), typed);
        assert_lacks(&notes, "Run If");

        let model = load(&block("active link", &format!(" actlink-query : {packed}"))).model;
        assert_eq!(converted(&model).workflow.links(), model.workflow.links());
    }
}

#[test]
fn nothing_and_null_are_no_condition() {
    for packed in ["", r"0\", "(null)"] {
        assert_eq!(run_if(packed).0, None);
    }
}

#[test]
fn a_long_run_is_one_level_however_it_is_bracketed() {
    let count = 50_000;
    let leaning_left = r"2\".repeat(count) + &r"5\9\".repeat(count + 1);
    let leaning_right = r"2\5\9\".repeat(count) + r"5\9\";
    for packed in [leaning_left, leaning_right] {
        let Some(Qualification::Or(terms)) = run_if(&packed).0 else {
            panic!("this is no OR");
        };
        assert_eq!(terms.len(), count + 1);
    }
}

#[test]
fn a_wrong_length_is_mended_with_a_warning() {
    for packed in [r"1\4\1\1\8\2\4\2\Boss\5\9\", r"1\4\1\1\8\2\4\40\Boss\5\9\"] {
        let (condition, notes) = run_if(packed);
        let typed = r#"'8' = "Boss" AND EXTERNAL($9$)"#;
        assert_eq!(condition.unwrap().to_string(), typed);
        assert_has(
            &notes,
            "f:4: the Run If of W has a text of the wrong length",
        );
    }
}

#[test]
fn what_cannot_be_decoded_is_undecided_with_one_warning() {
    let deepest = r"3\".repeat(Qualification::MAX_DEPTH - 1) + r"5\9\";
    assert!(matches!(run_if(&deepest).0, Some(Qualification::Not(_))));

    for (packed, cause) in [
        (format!(r"3\{deepest}"), "more than 100 deep"),
        (
            r"4\1\".to_owned() + &r"3\6\".repeat(100_000),
            "more than 100 deep",
        ),
        (r"1\5\9\".to_owned(), "ends too early"),
        (r"5\9\5\9\".to_owned(), "more follows"),
        (r"4\1\52\7\2\0\".to_owned(), "the code 52"),
        (r"4\1\1\7\2\2\x\".to_owned(), "a number is expected"),
        (r"4\1\1\8\2\4\1\ab\cd\".to_owned(), "length does not fit"),
        (
            "5\\9\\\n enable : 1\n actlink-query : 5\\9\\".to_owned(),
            "between its pieces",
        ),
    ] {
        let (condition, notes) = run_if(&packed);
        assert!(matches!(condition, Some(Qualification::Undecoded(_))));
        assert_eq!(
            notes.matches("the Run If of W cannot").count(),
            1,
            "{notes}"
        );
        assert_has(&notes, cause);
    }
}

#[test]
fn a_link_has_its_order_and_triggers() {
    let mask = 1 + 16 + 16_384 + 262_144 + (1 << 28) + (1 << 30);
    let found = link(&format!(" actlink-order : 12\n actlink-mask : {mask}"));
    assert_eq!(found["order"], 12);
    let triggers = [
        "button",
        "display",
        "window_open",
        "window_loaded",
        "drop",
        "other",
    ];
    assert_eq!(found["on"], json!(triggers));

    assert_eq!(link("")["on"], Value::Null);
    assert_eq!(link(" actlink-mask : x")["on"], json!(["other"]));
}

#[test]
fn each_kind_of_action_is_read_in_both_branches() {
    for (keys, expected) in [
        (
            "display-prop: 1\\4\\6\\0\\\nid : 9\naccess-opt : 3",
            json!([{"field": 9, "hidden": true, "access": "disabled"}]),
        ),
        (
            "id : 9\naccess-opt : 2\noption : 1",
            json!([{"field": 9, "indirect": true, "access": "read_write"}]),
        ),
        (
            "display-prop: 1\\225\\6\\1\\\nid : 9\naccess-opt : 0",
            Value::Null,
        ),
        (
            "message-type: 2\nmessage-num : 7\nmessage-text: $-1$ ca\nmessage-text: nnot\x01do $8$",
            json!([{"error": 7, "text": "$USER$ cannot\ndo $8$"}]),
        ),
        (
            "message-type: 1\nmessage-num : 7\nmessage-text: Careful",
            Value::Null,
        ),
        (
            "call-server : @\ncall-guide : G\ncall-tableid: 0",
            json!([{"call_guide": "G"}]),
        ),
        (
            "call-server : far\ncall-guide : G\ncall-tableid: 9",
            json!([{"call_guide": "G on server far", "table_loop": true}]),
        ),
        (
            "open-server : @\nopen-schema : B",
            json!([{"open_form": "B"}]),
        ),
        ("open-server : far\nopen-schema : B", Value::Null),
        ("open-server : @\nopen-schema : $900$", Value::Null),
        (
            "command : PERFORM-ACTION-ACTIVE-LINK 1 9\ncommand : 00",
            json!([{"fire": "button", "field": 900}]),
        ),
        (
            "command : PERFORM-ACTION-ACTIVE-LINK 128 $900$",
            json!([{"fire": "menu_choice"}]),
        ),
        (
            "command : PERFORM-ACTION-ACTIVE-LINK 16 900",
            json!([{"fire": "display"}]),
        ),
        ("command : PERFORM-ACTION-APPLY", Value::Null),
        ("exit guide  : 0", json!([{"jump": "exit_guide"}])),
        ("goto guide  : Top", json!([{"jump": "go_to_label"}])),
        ("goto action : 2\\500", json!([{"jump": "go_to_order"}])),
    ] {
        assert_eq!(link(&clause("action", keys))["actions"], expected, "{keys}");
        assert_eq!(
            link(&clause("else", keys))["else_actions"],
            expected,
            "{keys}"
        );
    }
}

#[test]
fn only_the_bare_command_in_the_if_branch_confirms_a_group() {
    let command = r"103\33\@@:Application-Confirm-Group 4100\";
    for (list, value, group) in [
        ("action", command.to_owned(), json!(4100)),
        ("else", command.to_owned(), Value::Null),
        ("action", format!(r"104\6\{command}"), Value::Null),
        ("action", command.replace("4100", "$90$"), Value::Null),
    ] {
        let found = link(&clause(list, &format!(r"set-field : 0\903\{value}")));
        assert_eq!(found["set_fields"][0]["target"], 903);
        assert_eq!(found["set_fields"][0]["confirms_group"], group, "{value}");
    }
}

#[test]
fn a_filter_has_its_errors_and_every_field_that_it_writes() {
    let body = [
        " filter-op : 50\n enable : 0\n filter-order : 500\n schema-name : B\n",
        " filter-query : 4\\1\\99\\\n filter-query : 7\\2\\6\\4\\\n",
        &clause("action", r"set-field : 0\112\102\1\@\1\*\1\8\0\1\4\"),
        &clause(
            "action",
            "svc-OutFld-map : 1\\90\nsvc-OutFld-map : 0\\101\\0\\",
        ),
        &clause("action", r"call-output : 1\901\101\0\"),
        &clause("action", r"set-field : 0\902\777\"),
        &clause("else", ERROR),
        " errhandler-opt : 1",
    ];
    let expected = json!({
        "name": "W", "forms": ["A", "B"], "enabled": false, "error_handler": true, "order": 500,
        "on": ["modify", "merge"], "run_if": "'7' = 4",
        "else_actions": [{"error": 20001, "text": "No."}],
        "set_fields": [{"target": 112}], "writes": [900, 901, 902]
    });
    assert_eq!(
        model_file(&block("filter", &body.concat()))["filters"][0],
        expected
    );
}

#[test]
fn a_filter_that_neither_refuses_nor_writes_is_dropped_unread() {
    let body = " filter-query : 77\\\n".to_owned() + &clause("action", "command : notify");
    let loaded = load(&block("filter", &body));

    assert_has(&notes(&loaded), "holds nothing about permissions");
    assert_lacks(&notes(&loaded), "Run If");
}

#[test]
fn a_guide_keeps_its_own_order() {
    let mut body = " type : 1\n".to_owned();
    for (code, object) in [(5, "Z"), (32_774, "Label"), (5, "A"), (5, "Z")] {
        body += &clause("reference", &format!("type : {code}\nobject : {object}"));
    }
    let links = &model_file(&block("container", &body))["guides"][0]["links"];
    assert_eq!(*links, json!(["Z", "A", "Z"]));
}

#[test]
fn a_damaged_change_of_a_known_field_may_go_either_way() {
    let hiding = [
        json!({"field": 9, "hidden": true}),
        json!({"field": 9, "hidden": false}),
    ];
    let locking = [
        json!({"field": 9, "access": "read_only"}),
        json!({"field": 9, "access": "read_write"}),
    ];
    for (keys, [one_way, other_way]) in [
        (r"display-prop: 2\225\77\1\4\6\0\", &hiding),
        (r"display-prop: 1\4\6\x\", &hiding),
        ("display-prop: 1\\4\\6\\1\\\noption : x", &hiding),
        ("access-opt : x", &locking),
        ("access-opt : 7", &locking),
    ] {
        let body = clause("action", &format!("{keys}\nid : 9"));
        let found = link(&body);
        assert_has(found["run_if"].as_str().unwrap(), "UNDECODED");
        assert_eq!(found["actions"], json!([one_way]), "{keys}");
        assert_eq!(found["else_actions"], json!([other_way]), "{keys}");

        let notes = notes(&load(&block("active link", &body)));
        assert_has(&notes, "f:4: a Change Field action of W is damaged");
    }
}

#[test]
fn a_change_whose_target_is_damaged_could_be_of_any_field() {
    for id in ["id : x", ""] {
        let found = link(&clause("action", &format!("{id}\naccess-opt : 1")));
        assert_eq!(found["actions"][0]["indirect"], true);
        assert_eq!(found["run_if"], Value::Null);
    }
}

#[test]
fn a_wrong_length_in_a_change_is_mended() {
    let found = link(&clause(
        "action",
        "display-prop: 2\\20\\4\\1\\abc\\4\\6\\0\\\nid : 9",
    ));
    assert_eq!(found["actions"], json!([{"field": 9, "hidden": true}]));
    assert_eq!(found["run_if"], Value::Null);
}
