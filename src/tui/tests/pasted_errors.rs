//! From an error message that is pasted into find to its cause and its fix.

use super::explorer::{TWO_TENANTS, TestExplorer, exploring, narrow, wide};

const AS_ON_THE_SCREEN: &str =
    include_str!("../../../tests/faults/complaints/as-on-the-screen.json");
const NO_WRITE_ACCESS: &str = "ARERR [330] You do not have write access to field : 1000000151";

fn as_olaf() -> TestExplorer {
    let mut explorer = exploring(AS_ON_THE_SCREEN, 80, 24);
    explorer.press("/Olaf Berg<enter>").shows("olaf can open");
    explorer
}

#[test]
fn three_keys_lead_from_an_error_to_its_cause_and_its_fix() {
    let mut explorer = as_olaf();
    explorer.press("/").paste(NO_WRITE_ACCESS).press("<enter>");
    explorer
        .shows("Error 330 most likely comes from the Field gate")
        .shows("[View ]")
        .shows("Fix (x)");

    explorer
        .press("x")
        .shows("Nothing in the model raises error 330 for olaf.")
        .shows("[Change▲ ]");
    explorer.press("k").hides("error 330");
}

#[test]
fn line_breaks_in_a_paste_part_words_and_choose_nothing() {
    for line_break in ["\n", "\r", "\r\n"] {
        let lines = [
            "No write access to field",
            "1000000151",
            "7 (ARERR",
            "330)",
            "",
        ];
        let mut explorer = as_olaf();
        explorer
            .press("/")
            .paste(&lines.join(line_break))
            .shows("Error 330 on HD:Ticket");
        explorer.press("<enter>").shows("Error 330 most likely");
    }
}

#[test]
fn each_form_that_fits_is_offered_with_the_open_one_first() {
    let mut explorer = as_olaf();
    explorer
        .press("ftask<enter>/")
        .paste("ARERR [330] field : 1000000000");
    explorer
        .shows("›Error 330 on HD:Task")
        .shows("Error 330 on HD:Ticket");
    explorer
        .press("<down><enter>")
        .shows("HD:Task > HD:Ticket")
        .shows("Nothing in the model raises");
    explorer.press("<esc>").shows("olaf cannot open HD:Task");
}

#[test]
fn the_operation_follows_the_error() {
    let mut explorer = as_olaf();
    explorer
        .press("/")
        .paste("ARERR [332] field : 536870921")
        .press("<enter>");
    explorer.shows("submitting new requests").shows("Error 332");
    explorer.press("/").paste(NO_WRITE_ACCESS).press("<enter>");
    explorer.shows("existing requests").shows("Error 330");
}

#[test]
fn an_error_of_workflow_leads_to_its_filter_and_to_no_fix() {
    let mut explorer = wide();
    explorer
        .press("l/")
        .paste("Sales cannot change a ticket. (ARERR 20002)")
        .press("<enter>");
    explorer
        .shows("Error 20002 comes from workflow")
        .hides("Fixes that");
}

#[test]
fn a_request_that_is_not_found_is_explained_as_a_request() {
    let mut explorer = exploring(TWO_TENANTS, 80, 24);
    explorer
        .press("Tj/")
        .paste("ERROR (302): Entry does not exist in database")
        .press("<enter>");
    explorer
        .shows("Error 302 most likely")
        .shows("request 2")
        .shows("to show the request");
}

#[test]
fn an_error_that_leads_nowhere_says_so() {
    let mut explorer = as_olaf();
    explorer
        .press("/")
        .paste("ARERR [91] RPC call failed")
        .press("<enter>");
    explorer.shows("Nothing in the model raises error 91 for olaf.");
    explorer
        .press("<tab>G")
        .shows("a link or filter that is not loaded");

    explorer
        .press("/")
        .paste("ARERR [330] field : 777")
        .press("<enter>");
    explorer.shows("No loaded form has the field 777");
}

#[test]
fn an_error_without_a_field_takes_the_cursors_and_says_so() {
    let mut explorer = as_olaf();
    explorer
        .press("/ARERR 333<enter>")
        .shows("the cursor on the field first");
    explorer
        .press("/Cost<enter>/ARERR 333<enter>")
        .shows("The text names no field");
}

#[test]
fn a_bare_number_finds_a_field_before_an_error() {
    let json = AS_ON_THE_SCREEN.replace("536870930", "353");
    let mut explorer = exploring(&json, 80, 24);
    explorer
        .press("/353")
        .shows("›Audit Key 353")
        .shows("Error 353 on HD:Ticket");
    narrow().press("/911").hides("Error 911");
}
