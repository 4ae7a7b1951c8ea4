//! The targets whose input is one value.
//!
//! Most put it at its place in the smallest file that can hold it. So every input reaches the
//! parser, and what the parser returns is resolved, written and evaluated as well.

use serde_json::{Value, json};

use super::checks::{InputFate, check, load};
use super::files::SERVICE_DESK;
use crate::analysis::complaint::{Clues, ReportedError, fitting_forms};
use crate::source::NoteKind;

/// Marks the place of the input in a file.
const PLACE: &str = "INPUT";

pub(super) fn properties(input: &[u8]) -> InputFate {
    in_line(
        "begin schema\n name : Other\n object-prop : INPUT\n\
         vui {\n id : 5\n name : Desk\n display-prop : INPUT\n}\nend\n",
        input,
    )
}

pub(super) fn display(input: &[u8]) -> InputFate {
    in_line(
        "begin schema\n name : Other\n permission : 0\\1\n\
         vui {\n id : 5\n name : Desk\n}\nvui {\n id : 6\n name : Phone\n}\n\
         field {\n id : 7\n datatype : 6\n enum-value : Open\n display-instance : INPUT\n}\n\
         field {\n id : 9\n datatype : 35\n display-instance : INPUT\n}\nend\n",
        input,
    )
}

pub(super) fn change_field(input: &[u8]) -> InputFate {
    in_line(
        "begin active link\n name : L\n schema-name : Order\n permission : 0\n actlink-mask : 16\n\
         action {\n display-prop : INPUT\n id : 7\n access-opt : 0\n option : 0\n}\nend\n",
        input,
    )
}

pub(super) fn set_fields(input: &[u8]) -> InputFate {
    in_line(
        "begin active link\n name : L\n schema-name : Order\n permission : 0\n actlink-mask : 16\n\
         action {\n set-field : INPUT\n}\nend\n",
        input,
    )
}

pub(super) fn packed_run_if(input: &[u8]) -> InputFate {
    in_line(
        "begin filter\n name : F\n schema-name : Order\n filter-op : 2\n filter-query : INPUT\n\
         action {\n message-type : 2\n message-num : 20001\n message-text : No\n}\nend\n",
        input,
    )
}

pub(super) fn xml_run_if(input: &[u8]) -> InputFate {
    in_line(
        "<root><filter><filterName>F</filterName><executeOn>modify</executeOn><workflowConnect>\
         <formNameList><formName>Order</formName></formNameList></workflowConnect>\
         <runIfQualification>INPUT</runIfQualification><ifActions><action><filterMessage>\
         <messageType>error</messageType><messageNumber>20001</messageNumber></filterMessage>\
         </action></ifActions></filter></root>",
        input,
    )
}

pub(super) fn typed_run_if(input: &[u8]) -> InputFate {
    in_model(&json!({"filters": [{
        "name": "F", "forms": ["Order"], "on": ["modify"], "actions": [{"error": 20001}],
        "run_if": String::from_utf8_lossy(input),
    }]}))
}

pub(super) fn computed_group(input: &[u8]) -> InputFate {
    in_model(&json!({"groups": [{
        "id": 50, "name": "Computed", "computed": String::from_utf8_lossy(input),
    }]}))
}

pub(super) fn group_list(input: &[u8]) -> InputFate {
    let cell = String::from_utf8_lossy(input).replace('"', "\"\"");
    let users = format!("Login Name,License Type,Status,Group List\nbo,Fixed,Current,\"{cell}\"\n");
    on_top_of_a_small_model(users.as_bytes())
}

pub(super) fn row_level_list(input: &[u8]) -> InputFate {
    in_model(&json!({"forms": [{
        "name": "Other",
        "permissions": {"Public": "visible"},
        "fields": [{"id": 1, "name": "ID", "permissions": {"7": "view"}}, {"id": 112, "name": "Team"}],
        "requests": [{"id": "1", "values": {"112": String::from_utf8_lossy(input)}}],
    }]}))
}

pub(super) fn error_text(input: &[u8]) -> InputFate {
    let parsed = ReportedError::parse(&String::from_utf8_lossy(input));
    if let Ok(error) = &parsed {
        error.field_name();
        let clues = Clues {
            form: None,
            field: None,
            link: None,
            request: None,
            error: Some(error),
        };
        // Looking for the form reads the rest of the text. Not finding one is no fault.
        let _ = fitting_forms(&SERVICE_DESK, clues);
    }
    InputFate::of(&parsed)
}

/// Loads `file` with the input at each [`PLACE`]. Its line breaks become spaces, to keep it there.
fn in_line(file: &str, input: &[u8]) -> InputFate {
    let mut value = input.to_vec();
    for byte in &mut value {
        if *byte == b'\n' {
            *byte = b' ';
        }
    }
    let around: Vec<&[u8]> = file.split(PLACE).map(str::as_bytes).collect();
    on_top_of_a_small_model(&around.join(&value[..]))
}

fn in_model(model: &Value) -> InputFate {
    on_top_of_a_small_model(model.to_string().as_bytes())
}

/// A value that cannot be read mostly costs just a warning, so that counts as a refusal.
fn on_top_of_a_small_model(file: &[u8]) -> InputFate {
    const SMALL_MODEL: &[u8] = br#"{
        "groups": [{"id": 40, "name": "Night Shift"}, {"id": 41, "name": "Clerks"}],
        "users": [{"login": "ann", "license": "fixed", "groups": [40]}],
        "forms": [{"name": "Order", "permissions": {"0": "visible"}, "fields": [
            {"id": 1, "name": "ID", "permissions": {"0": "view"}},
            {"id": 7, "name": "Status", "options": {"0": "Open"}, "permissions": {"0": "change"}}]}]
    }"#;

    let result = load(&[SMALL_MODEL, file]);
    let mut notes = result.iter().flat_map(|loaded| &loaded.notes);
    let has_warning = notes.any(|note| note.kind == NoteKind::Warning);
    let fate = check(&result);
    if has_warning {
        InputFate::Refused
    } else {
        fate
    }
}
