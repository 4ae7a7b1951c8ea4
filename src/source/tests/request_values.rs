//! Which values a sample request keeps, from each format that can hold one.

use super::{converted, first_form, model_of, written};
use crate::model::{FieldId, Model};
use crate::testing::assert_lacks;

const DEFINITIONS: &str = r#"{
    "forms": [{"name": "Order", "fields": [
        {"id": 1, "name": "ID"}, {"id": 2, "name": "By"}, {"id": 7, "name": "Status"},
        {"id": 8, "name": "Summary"}, {"id": 102, "name": "Password"}, {"id": 900, "name": "Due"},
        {"id": 901, "name": "PIN", "display": {"*": {"masked": true}}}],
      "requests": []}],
    "active_links": [{"name": "L", "forms": ["Order"],
        "run_if": "'1' = 1 OR 'Due' = NULL OR 'PIN' = 'Password' OR '123' = '902'"}],
    "filters": [{"name": "F", "forms": ["Order"], "run_if": "'DB.Status' = 4",
        "actions": [{"error": 1}]}]
}"#;

const ARX: &str = r#"SCHEMA "Order"
FLD-ID 1 2 7 8 102 123 900 901
DATA "R1" "amy" 4 "secret" "secret" "secret" "" "secret"
"#;

#[track_caller]
fn assert_keeps_what_is_tested(model: &Model) {
    let request = &first_form(model).requests[0];

    assert_eq!(request.values(), [(FieldId(2), "amy".into())]);
    assert_eq!(request.given(FieldId(1)), Some("R1"));
    assert_eq!(request.given(FieldId(7)), Some("4"));
    assert_eq!(request.given(FieldId(900)), Some(""));
    assert_eq!(request.given(FieldId(902)), None);
    assert_lacks(&written(model), "secret");
    assert_eq!(converted(model), *model);
}

#[test]
fn a_model_file_keeps_tested_values_and_no_others() {
    let requests = r#""requests": [{"id": "R1", "values": {"2": "amy", "7": 4, "8": "secret",
        "102": "secret", "123": "secret", "900": null, "901": "secret"}}]"#;
    let text = DEFINITIONS.replace(r#""requests": []"#, requests);

    assert_keeps_what_is_tested(&model_of(&[("f", &text)]));
}

#[test]
fn rows_keep_tested_values_whether_they_come_before_or_after_the_workflow() {
    let csv = "ID,By,Status,Summary,Password,Due,PIN\nR1,amy,4,secret,secret,,secret\n";
    let mut mapping = String::new();
    for id in [1, 2, 7, 8, 900] {
        mapping += &format!(r#"<element name="f_{id}"><fieldMapping arFieldId="{id}"/></element>"#);
    }
    let def = format!(
        "begin schema data\n   name : Order\n   data-mapping : {mapping}\n   data : <entryItem>\
         <f_1>R1</f_1><f_2>amy</f_2><f_7>4</f_7><f_8>secret</f_8><f_900/></entryItem>\nend\n"
    );

    for rows in [ARX, csv, &def] {
        assert_keeps_what_is_tested(&model_of(&[("rows", rows), ("f", DEFINITIONS)]));
        assert_keeps_what_is_tested(&model_of(&[("f", DEFINITIONS), ("rows", rows)]));
    }
}

#[test]
fn a_csv_with_only_tested_columns_is_read() {
    let model = model_of(&[("f", DEFINITIONS), ("rows", "ID,Status\nR1,Closed\n")]);

    assert_eq!(
        first_form(&model).requests[0].given(FieldId(7)),
        Some("Closed")
    );
}

#[test]
fn two_tables_of_one_form_keep_their_own_columns() {
    let rows = format!("{ARX}SCHEMA \"Order\"\nFLD-ID 7 1\nDATA 2 \"R2\"\n");
    let model = model_of(&[("f", DEFINITIONS), ("rows", &rows)]);

    let second = &first_form(&model).requests[1];
    assert_eq!(second.id, "R2");
    assert_eq!(second.given(FieldId(7)), Some("2"));
    assert_eq!(second.given(FieldId(900)), None);
}
