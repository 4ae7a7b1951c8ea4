//! `explain`, starting from what a user reported: an error, a label, a name or a request.

mod support;

use serde_json::Value;
use support::{assert_has, assert_lacks, run};

/// The quoted path of a file under `tests/`.
macro_rules! input {
    ($path:literal) => {
        concat!("'", env!("CARGO_MANIFEST_DIR"), "/tests/", $path, "'")
    };
}

const ON_THE_SCREEN: &str = input!("faults/complaints/as-on-the-screen.json");
const TWO_TENANTS: &str = input!("faults/complaints/two-tenants.json");
const SEES_TOO_MUCH: &str = input!("faults/complaints/sees-too-much.json");
const FINDS_NOTHING: &str = input!("faults/complaints/search-finds-nothing.json");
const INTEGRATION: &str = input!("faults/complaints/integration-account.json");
const ORDERS: &str = input!("cases/screen.json");

fn text(arguments: &str) -> String {
    run(&format!("explain -q {arguments}")).exits(0).out
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(&format!("{arguments} --format json"))).expect("JSON")
}

fn refusal(arguments: &str) -> String {
    run(&format!("explain -q {arguments}")).exits(2).err
}

#[test]
fn a_pasted_error_leads_to_its_gate_and_its_fix() {
    let pasted = "ARERR [330] You do not have write access to field : 1000000151";
    let answer = json(&format!("{ON_THE_SCREEN} --user olaf --error '{pasted}'"));
    assert_eq!(answer["form"], "HD:Ticket");
    assert_eq!(answer["field"], "Detailed Description");
    assert_eq!(answer["error"]["gate"], "field");
    assert_eq!(answer["fixes"][0]["gives"], "change");
}

#[test]
fn an_error_about_a_form_is_answered_on_the_form_that_it_names() {
    let pasted = "ERROR (353): You have no access to form; HD:Task";
    let answer = json(&format!(
        "{ON_THE_SCREEN} --user olaf --form HD:Ticket --error '{pasted}'"
    ));
    assert_eq!(answer["form"], "HD:Task");
    assert_eq!(answer["verdict"], "no");
    assert_eq!(answer["error"]["gate"], "form");

    let unloaded = "ERROR (353): You have no access to form; HD:Gone";
    assert_has(
        &refusal(&format!("{ON_THE_SCREEN} --user olaf --error '{unloaded}'")),
        "a form that is not loaded",
    );
}

#[test]
fn an_error_about_a_request_leads_to_request_id() {
    let answer = json(&format!(
        "{TWO_TENANTS} --user ada --form Incident --request 2 --error 'ARERR [302] Entry does not exist'"
    ));
    assert_eq!(answer["error"]["gate"], "request-id");
}

#[test]
fn an_error_about_a_field_is_fixed_on_the_requests_that_the_user_sees() {
    let answer = json(&format!(
        "{TWO_TENANTS} --user ada --error 'ARERR [330] You do not have write access to field : 112'"
    ));
    assert_eq!(answer["error"]["gate"], "field");
    assert_eq!(answer["fixes"][0]["opens_every_request"], false);
}

#[test]
fn a_licence_error_is_blamed_on_no_other_gate() {
    for number in [8932, 9850] {
        let answer = json(&format!(
            "{TWO_TENANTS} --user ada --form Incident --error {number}"
        ));
        assert_eq!(answer["error"]["found"], false);
        assert_eq!(answer["fixes"], Value::Array(Vec::new()));
    }
}

#[test]
fn a_request_or_a_label_that_the_error_names_is_taken_up() {
    let request = "ARERR [302] Entry does not exist in database : 000000000000101";
    assert_has(
        &text(&format!(
            "--sample --user chen --form Ticket --error '{request}'"
        )),
        "chen cannot see request 000000000000101",
    );

    let label = "ARERR [330] You do not have write access to field : Notes";
    assert_has(
        &text(&format!("{ON_THE_SCREEN} --user olaf --error '{label}'")),
        "The field labelled \"Notes\" is another",
    );
}

#[test]
fn the_number_of_a_filter_leads_to_that_filter() {
    let answer = json(&format!("{ORDERS} --user temp --error 'No. (ARERR 20002)'"));
    assert_eq!(answer["error"]["found"], true);
    assert_eq!(answer["refusals"][0]["name"], "Order:No Temps");

    let not_for_boss = text(&format!("{ORDERS} --user boss --error 20002"));
    assert_has(
        &not_for_boss,
        "Nothing in the model raises error 20002 for boss. The filter Order:No Temps has that error",
    );
}

#[test]
fn the_number_of_a_link_leads_to_its_button() {
    let answer = json(
        "--sample --user john --error 'ARERR [20001] Only a lead in Support can escalate a ticket.'",
    );
    assert_eq!(answer["field"], "Escalate");
    assert_eq!(answer["refusals"][0]["certain"], true);
}

#[test]
fn an_error_that_nothing_raises_says_so_and_lists_what_could() {
    let allowed = text(&format!(
        "{ON_THE_SCREEN} --user Mira --error 'ARERR [330] no write access to field : 1000000151'"
    ));
    assert_has(&allowed, "Nothing in the model raises error 330 for Mira.");
    assert_has(&allowed, "a cache still holds older permissions");

    let unknown = text(&format!(
        "{ON_THE_SCREEN} --user olaf --error 'ARERR [9093] busy'"
    ));
    assert_has(&unknown, "Nothing in the model raises error 9093 for olaf.");
    assert_has(&unknown, "one machine for each login");
    assert_eq!(
        json(&format!("{ON_THE_SCREEN} --user olaf --error 9093"))["error"]["found"],
        false
    );
}

#[test]
fn an_unreadable_error_shows_the_wordings_that_are_known() {
    assert_has(
        &refusal(&format!(
            "{ON_THE_SCREEN} --user olaf --error 'it will not save'"
        )),
        "ARERR [330] You do not have",
    );
}

#[test]
fn a_name_wins_over_a_label_and_the_other_field_is_told_of() {
    let answer = text(&format!(
        "{ON_THE_SCREEN} --user olaf --form HD:Ticket --field Notes"
    ));
    assert!(answer.starts_with("olaf can change Notes"), "{answer}");
    assert_has(
        &answer,
        "The field labelled \"Notes\" is another, Detailed Description (1000000151): olaf can view but not change",
    );
}

#[test]
fn a_label_a_full_name_and_an_id_without_a_form_are_found() {
    for question in [
        "--user olaf --field Cost",
        "--user 'Olaf Berg' --field 'cost*'",
        "--user olaf --field 536870921",
    ] {
        let answer = json(&format!("{ON_THE_SCREEN} {question}"));
        assert_eq!(
            [&answer["user"], &answer["form"], &answer["field"]],
            ["olaf", "HD:Ticket", "z1D_Cost"]
        );
    }
    assert_has(
        &refusal(&format!("{ON_THE_SCREEN} --user olaf --field Summary")),
        "more than one form fits: \"HD:Ticket\" and \"HD:Task\"",
    );
}

#[test]
fn a_name_that_chose_the_form_is_noted_where_it_is_a_label_on_another() {
    assert_has(
        &text("--sample --user john --field Summary"),
        "\"Summary\" is also the label of a field on Ticket",
    );
}

#[test]
fn a_login_in_another_letter_case_is_noted() {
    let note = "A server would take it for another login";
    assert_has(
        &text(&format!("{ON_THE_SCREEN} --user OLAF --field Cost")),
        note,
    );
    assert_lacks(
        &text(&format!("{ON_THE_SCREEN} --user olaf --field Cost")),
        note,
    );
    assert_has(
        &text(&format!("{ON_THE_SCREEN} --user mira --field Cost")),
        "The login Mira differs only in letter case",
    );
}

#[test]
fn without_a_field_the_question_is_about_the_request() {
    let question = format!("explain -q {TWO_TENANTS} --user ada --form Incident --need view");
    assert_has(
        &run(&format!("{question} --request 2")).exits(1).out,
        "ada cannot see request 2",
    );
    run(&question).exits(0);
}

#[test]
fn a_request_that_is_not_loaded_can_be_typed() {
    let question = format!("{TWO_TENANTS} --user ada --form Incident");
    assert_eq!(
        json(&format!("{question} --value '112=Desktop Team'"))["verdict"],
        "yes"
    );
    assert_eq!(
        json(&format!("{question} --value '112=Network Team'"))["verdict"],
        "no"
    );
    assert_eq!(
        json(&format!(
            "{question} --request 2 --value '112=Desktop Team'"
        ))["verdict"],
        "yes"
    );
    assert_has(&refusal(&format!("{question} --value 112")), "FIELD=TEXT");
}

#[test]
fn somebody_who_opens_a_form_but_sees_no_request_gets_the_fix_for_that() {
    let answer = json(&format!("{FINDS_NOTHING} --user nora --form Article"));
    assert_eq!(answer["verdict"], "yes");
    assert_eq!(answer["fixes"][0]["field_id"], 1);
}

#[test]
fn an_integration_account_needs_no_fix_for_a_container() {
    let answer = json(&format!(
        "{INTEGRATION} --user svc --form Disk --field Serial --api"
    ));
    assert_eq!(answer["access"], "change");
    assert_eq!(answer["fixes"], Value::Array(Vec::new()));
}

#[test]
fn at_most_fails_where_there_is_more_and_offers_to_take_it_away() {
    for topic in ["--field Text", ""] {
        let question =
            format!("explain -q {SEES_TOO_MUCH} --user piet --form Note --request 1 {topic}");
        let answer = run(&format!("{question} --at-most none")).exits(1).out;
        assert_has(&answer, "1. take piet out of All Tenants");
    }
    run(&format!(
        "explain -q {ON_THE_SCREEN} --user olaf --field 'Detailed Description' --at-most view"
    ))
    .exits(0);
}

#[test]
fn a_yes_ends_with_what_else_can_stop_this_user() {
    let floating = json("--sample --user omar --form Ticket --field 'Short Description'");
    let fixed = json(&format!("{ON_THE_SCREEN} --user olaf --field Notes"));
    assert_eq!(
        floating["other_causes"][0]["cause"],
        "no floating token is free"
    );
    assert_eq!(
        fixed["other_causes"][0]["cause"],
        "a view, link or filter that is not loaded"
    );
    assert_lacks(
        &text(&format!("{ON_THE_SCREEN} --user olaf --field Cost")),
        "What else can stop",
    );
}
