//! Innovation Studio's record definitions as sources, end to end.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project, read, run};

const VEHICLE: &str = "com.example.fleet:Vehicle";
const UNKNOWN_SCREEN: &str = "views and rules are not read, so the screen answer is unknown";
const DISPLAY_ID_ASSUMED: &str = "Display ID (field 1) gates requests";

fn fleet() -> String {
    in_project("tests/exports/fleet")
}

fn on_fleet(line: &str) -> Run {
    run(&format!("{line} '{}'", fleet())).exits(0)
}

fn on_vehicle(line: &str) -> String {
    on_fleet(&format!("{line} --form {VEHICLE}")).out
}

fn grant(owner_type: &str, id: i64, level: &str) -> Value {
    json!({"ownerId": {"value": id, "type": owner_type}, "type": level})
}

/// A record that is open to Public. Its second field is Note.
fn order() -> Value {
    json!({
        "resourceType": "a.RegularRecordDefinition",
        "name": "shop:Order",
        "permissions": [grant("GROUP", 0, "VISIBLE")],
        "fieldDefinitions": [
            {"id": 1, "name": "Display ID", "permissions": [grant("GROUP", 0, "VIEW")]},
            {"id": 9000, "name": "Note", "permissions": [grant("GROUP", 0, "CHANGE")]},
        ],
    })
}

/// A block with a `definition` line for each of `pieces`.
fn block_of<'a>(pieces: impl Iterator<Item = &'a [u8]>, line_end: &str) -> Vec<u8> {
    let start = format!("begin record definition{line_end}   name : shop:Order{line_end}");
    let mut block = start.into_bytes();
    for piece in pieces {
        block.extend(b"   definition     : ");
        block.extend(piece);
        block.extend(line_end.bytes());
    }
    block.extend(format!("end{line_end}").bytes());
    block
}

fn block(record: &Value) -> String {
    let json = format!("{record:#}");
    let bytes = block_of(json.lines().map(str::as_bytes), "\n");
    String::from_utf8(bytes).expect("it is cut between lines")
}

fn convert(export: impl AsRef<[u8]>) -> Run {
    let folder = Folder::new();
    fieldlens(&["convert", &folder.write("Order.def", export)])
}

fn form_of(export: impl AsRef<[u8]>) -> Value {
    convert(export).exits(0).json()["forms"][0].take()
}

#[test]
fn a_package_gives_forms_with_their_application_roles_and_rows() {
    let converted = on_fleet("convert");
    assert_lacks(&converted.err, "warning:");
    let forms = &converted.json()["forms"];

    assert_eq!(forms[0]["type"], "vendor");
    assert_eq!(forms[1]["type"], "join");
    assert_eq!(
        forms[1]["members"],
        json!([VEHICLE, "com.example.fleet:Fuel Price"])
    );

    let vehicle = &forms[2];
    assert_eq!(vehicle["application"], "com.example.fleet");
    assert_eq!(
        vehicle["permissions"],
        json!({"Drivers": "visible", "role:Mechanic": "hidden"})
    );
    assert_eq!(
        vehicle["requests"][0],
        json!({"id": "V1", "values": {"2": "dora"}})
    );

    let fields = &vehicle["fields"];
    assert_eq!(fields[1]["default"], "$USER$");
    assert_eq!(fields[1]["any_user_submit"], true);
    assert_eq!(fields[2]["mode"], "required");
    assert_eq!(fields[2]["options"]["10"], "Sold");
    assert_eq!(fields[3]["name"], "Kilométrage");
    assert_eq!(fields[4]["kind"], "attachment");
}

#[test]
fn display_id_gates_requests_and_is_assumed_only_where_it_holds_one_back() {
    let own = on_vehicle("grid --format csv --request V1");
    assert_has(&own, "Photo,dora,change,change");
    assert_has(&own, "Status,milo,change,change");
    assert_has(
        &on_vehicle("grid --format csv --request V2"),
        "Photo,dora,none,none",
    );

    assert_has(
        &on_vehicle("explain --user dora --field Status"),
        DISPLAY_ID_ASSUMED,
    );
    assert_lacks(
        &on_vehicle("explain --user milo --field Status"),
        DISPLAY_ID_ASSUMED,
    );
}

#[test]
fn the_screen_answer_is_unknown_wherever_permissions_give_something() {
    let grid = on_vehicle("grid --screen");
    assert_has(&grid, UNKNOWN_SCREEN);
    let photo = grid.lines().find(|line| line.starts_with("Photo"));
    assert!(
        photo.unwrap().ends_with("Unknown  -        Unknown"),
        "{grid}"
    );

    for operation in ["existing", "submit"] {
        let explained = on_vehicle(&format!(
            "explain --screen --user milo --field Status --op {operation}"
        ));
        assert_has(&explained, "On the screen, what milo gets is unknown.");
        assert_lacks(&explained, "Developer Studio");
    }
    let by_permissions = on_vehicle("explain --user milo --field Status");
    assert_has(&by_permissions, UNKNOWN_SCREEN);
    assert_lacks(&by_permissions, "On the screen, milo");
}

#[test]
fn the_audit_compares_a_join_and_says_that_screens_are_not_checked() {
    let audit = on_fleet("audit").out;
    assert_has(&audit, "[join-more-open]");
    assert_has(
        &audit,
        "on record definitions is unknown and is not checked",
    );
    assert_lacks(&audit, "-on-screen]");
}

#[test]
fn a_grant_to_a_group_is_not_said_to_be_stripped() {
    assert_lacks(&on_fleet("audit").out, "strips");
    assert_lacks(&on_vehicle("explain --user dora --field Photo"), "strips");
}

#[test]
fn a_converted_package_gives_the_same_answers() {
    let folder = Folder::new();
    let model = folder.write("fleet.json", on_fleet("convert").out);
    for line in ["grid", "grid --screen", "grid --op submit"] {
        let after = run(&format!("{line} '{model}'")).exits(0);
        assert_eq!(after.out, on_fleet(line).out);
    }
}

#[test]
fn the_json_may_be_cut_anywhere() {
    let name = "Größe  \"日本\" \\ x";
    let mut record = order();
    record["fieldDefinitions"][1]["name"] = name.into();
    let json = record.to_string();

    for width in [1, 2, 7, 150] {
        for line_end in ["\n", "\r\n"] {
            let form = form_of(block_of(json.as_bytes().chunks(width), line_end));
            assert_eq!(form["fields"][1]["name"], name, "{width}");
        }
    }
}

#[test]
fn text_that_is_not_utf8_is_read_with_a_warning() {
    let text = block(&order()).replace("Note", "Gr?sse");
    let bytes = text
        .bytes()
        .map(|byte| if byte == b'?' { 0xf6 } else { byte });

    let converted = convert(Vec::from_iter(bytes)).exits(0);
    assert_has(&converted.out, "Grösse");
    assert_has(&converted.err, "windows-1252");
}

#[test]
fn records_and_classic_blocks_share_a_file() {
    let classic = read(in_project("tests/exports/shop.def"));
    let classic_forms = convert(&classic).json()["forms"].as_array().unwrap().len();
    let mut refund = order();
    refund["name"] = "shop:Refund".into();

    let joined = [block(&order()), classic, block(&refund)].concat();
    let model = convert(joined).exits(0).json();
    let forms = model["forms"].as_array().unwrap();
    assert_eq!(forms.len(), classic_forms + 2);
    let records = forms
        .iter()
        .filter(|form| form["record_definition"] == true);
    assert_eq!(records.count(), 2);
}

#[test]
fn null_missing_and_unknown_keys_are_tolerated() {
    let mut record = order();
    record["name"] = Value::Null;
    record["novelty"] = json!([{"id": "x"}]);
    record["securityLabels"] = Value::Null;
    record["fieldDefinitions"][1] = json!({
        "id": "9000", "name": null, "resourceType": null, "permissions": null,
        "fieldOption": "DISPLAY_ONLY", "anyUserAllowedToSubmit": null, "defaultValue": 0,
    });

    let form = form_of(block(&record));
    assert_eq!(form["name"], "shop:Order");
    assert_eq!(form["doubts"], Value::Null);
    let expected = json!({"id": 9000, "name": "9000", "mode": "display_only", "default": "0"});
    assert_eq!(form["fields"][1], expected);
}

#[test]
fn the_default_of_an_encrypted_field_is_not_kept() {
    let mut record = order();
    record["fieldDefinitions"][1]["defaultValue"] = "opensesame".into();
    record["fieldDefinitions"][1]["shouldPersistEncrypted"] = true.into();
    assert_eq!(form_of(block(&record))["fields"][1]["default"], "(set)");
}

/// Asserts that the load says `doubt`, and that an explanation still does after a conversion.
#[track_caller]
fn assert_doubted(record: &Value, doubt: &str) {
    let converted = convert(block(record)).exits(0);
    assert_has(&converted.err, doubt);

    let folder = Folder::new();
    let model = folder.write("model.json", converted.out);
    let explained = fieldlens(&["explain", &model, "--user", "Public", "--field", "Note"]);
    assert_has(&explained.exits(0).out, doubt);
}

#[test]
fn what_cannot_be_judged_on_a_record_is_said_in_the_load_and_in_explanations() {
    for (key, value, doubt) in [
        (
            "securityLabels",
            json!([{"id": 60001}]),
            "has security labels",
        ),
        (
            "rowSecurityPropagations",
            json!([{}]),
            "has row security propagation",
        ),
        (
            "inheritanceDescriptor",
            json!({"inheritingFrom": "a:b"}),
            "an inheritance descriptor",
        ),
        (
            "overlayDescriptor",
            json!({"parent": "1"}),
            "an overlay descriptor",
        ),
        (
            "resourceType",
            json!("a.OddDefinition"),
            "unknown type \"OddDefinition\"",
        ),
        (
            "resourceType",
            json!("a.JoinRecordDefinition"),
            "members that are not named",
        ),
        (
            "permissions",
            json!([grant("GROUP", 0, "VIEW")]),
            "unknown type \"VIEW\"",
        ),
        ("permissions", json!("all"), "permissions that are no list"),
        (
            "fullPermissions",
            json!([grant("GROUP", 9, "VISIBLE")]),
            "further grants",
        ),
    ] {
        let mut record = order();
        record[key] = value;
        assert_doubted(&record, doubt);
    }
}

#[test]
fn what_cannot_be_judged_on_a_field_is_said_too() {
    for (key, value, doubt) in [
        (
            "permissions",
            json!([grant("GROUP", 0, "OWN")]),
            "Note has a grant of the unknown type",
        ),
        (
            "permissions",
            json!([grant("TEAM", 5, "VIEW")]),
            "unknown owner (type \"TEAM\", value 5)",
        ),
        (
            "permissions",
            json!([grant("ROLE", 1, "VIEW")]),
            "unknown owner (type \"ROLE\", value 1)",
        ),
        ("permissions", json!([null]), "unknown owner"),
        ("fieldOption", json!("RARE"), "unknown option \"RARE\""),
        ("anyUserAllowedToSubmit", json!("maybe"), "taken for false"),
        (
            "overlayDescriptor",
            json!({"parent": "1"}),
            "Note has an overlay descriptor",
        ),
    ] {
        let mut record = order();
        record["fieldDefinitions"][1][key] = value;
        assert_doubted(&record, doubt);
    }

    let mut record = order();
    record["fieldDefinitions"][0] = json!({"id": 2, "name": "Created By"});
    assert_doubted(&record, "Created By has no \"permissions\" key");
    assert_doubted(&record, "has no Display ID");
}

#[test]
fn damaged_json_is_an_error_with_its_file_and_line() {
    let text = block(&order());
    let line = 1 + text.lines().position(|line| line.contains("9000")).unwrap();
    let place = format!("Order.def:{line}: ");

    let bad_syntax = convert(text.replace("9000", "9000 9"));
    bad_syntax.refuses(&format!(
        "{place}the record definition shop:Order is damaged"
    ));
    convert(text.replace("9000", "-9")).refuses("-9 is no field ID");
    convert(text.replace("\"id\": 9000,", "")).refuses("missing field `id`");
    convert(text.replace("   definition     : }\n", "")).refuses("its JSON is cut off");
    convert("begin record definition\n name : a:b\nend\n").refuses("holds no JSON object");

    let lost_key = text.replace("definition     :       \"id\": 9000", "\"id\": 9000");
    convert(lost_key).refuses(&format!("{place}a record definition is damaged"));
}

#[test]
fn other_definitions_and_unrelated_rows_share_one_line_of_the_notes() {
    let folder = Folder::new();
    let odd_text = format!(
        "   definition : {}\nbegin loop\nfield {{\npermission\nend\n}}\n   definition : }}\n",
        "x".repeat(300_000)
    );
    let rows = read(format!("{}/db/record/Vehicle.data", fleet()));
    let mut one_file = String::new();
    for kind in [
        "view definition",
        "rule definition",
        "process definition",
        "document definition",
        "named list",
        "association",
        "web api",
    ] {
        let other = format!("begin {kind}\n   name : shop:Other\n{odd_text}end\n");
        folder.write(&format!("{kind}.def"), &other);
        folder.write(&format!("{kind}.data"), rows.replace(VEHICLE, kind));
        one_file += &other;
    }
    folder.write("all.def", one_file + &block(&order()));

    let notes = fieldlens(&["grid", &folder.path("")]).exits(0).err;
    assert_has(&notes, "read: 1 form,");
    assert_has(&notes, "skipped: all or part of 15 files");
    assert_lacks(&notes, "warning:");
    assert_eq!(
        notes
            .matches("view, rule and process definitions are not read")
            .count(),
        1
    );
}

#[test]
fn a_record_is_never_lost_in_a_block_that_is_skipped() {
    let view = read(format!("{}/db/view/Garage.def", fleet()));
    let record = block(&order());

    convert(view.replace("end\n", "") + &record).refuses("has no end");
    let without_begin = record.replace("begin record definition\n", "");
    convert(view + &without_begin).refuses("this line is in no block");
}

/// Converts the vehicles with this text as their `Roles.data`.
fn convert_with_roles(roles: &str) -> Run {
    let folder = Folder::new();
    let vehicle = format!("{}/db/record/Vehicle.def", fleet());
    fieldlens(&["convert", &vehicle, &folder.write("Roles.data", roles)]).exits(0)
}

#[test]
fn rows_survive_spaces_that_were_added_to_or_trimmed_from_their_lines() {
    let roles = read(format!("{}/db/record/Roles.data", fleet()));
    let expected = convert_with_roles(&roles).out;
    assert_has(&expected, "role:Mechanic");

    let padded = roles.replace('\n', "  \n");
    assert_eq!(convert_with_roles(&padded).out, expected);
    let trimmed = roles
        .replace(" arFieldId", "\n   data-mapping   : arFieldId")
        .replace(" name=", "\n   data-mapping   : name=");
    assert_eq!(convert_with_roles(&trimmed).out, expected);

    let damaged = convert_with_roles(&roles.replace("\"1702\"", "\"17 02\""));
    assert_has(&damaged.err, "columns of Roles are left out");
}

#[test]
fn a_twin_list_is_doubted_only_if_it_gives_more() {
    let mut record = order();
    record["fieldDefinitions"][1]["explicitPermissions"] = json!([grant("GROUP", 0, "VIEW")]);
    assert_eq!(form_of(block(&record))["doubts"], Value::Null);

    record["fieldDefinitions"][0]["explicitPermissions"] = json!([grant("GROUP", 0, "CHANGE")]);
    assert_doubted(&record, "Display ID has further grants");
}

#[test]
fn advice_does_not_ask_for_an_export_that_cannot_help() {
    let rows = format!("{}/db/record/Vehicle.data", fleet());
    let load = fieldlens(&["audit", &rows]).exits(2);
    assert_has(&load.err, "load an Innovation Studio package whole");

    assert_has(
        &on_fleet("audit").out,
        "No export helps with what is not read",
    );
}
