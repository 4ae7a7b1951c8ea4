//! Each route to an access, with the fixes that cut it.

use serde_json::{Value, json};

use super::{advice, find};
use crate::access::{Operation, Scenario, Subject};
use crate::analysis::fixes::{Fix, FixGoal};
use crate::model::{FieldId, GridRow, Level, Model};
use crate::support::progress::Progress;
use crate::testing::{self, assert_has};

/// A form that is open to all, on which Pay has these `permissions`. Of the users, ann is asked
/// about, and bob shares Staff with her.
fn server(permissions: &Value) -> Value {
    json!({
        "version": 1,
        "groups": [{"id": 20, "name": "Staff"}, {"id": 21, "name": "Payroll"}],
        "users": [
            {"login": "ann", "license": "fixed", "groups": ["Staff", "Payroll"]},
            {"login": "bob", "license": "fixed", "groups": ["Staff"]}],
        "forms": [{"name": "Person", "permissions": {"Public": "visible"}, "fields": [
            {"id": 1, "name": "ID", "permissions": {"Public": "view"}},
            {"id": 8, "name": "Pay", "permissions": permissions},
            {"id": 9, "name": "Desk", "permissions": {"Public": "change"}}]}]
    })
}

fn push(list: &mut Value, item: Value) {
    list.as_array_mut().unwrap().push(item);
}

fn ann_on_pay(model: &Model) -> FixGoal {
    FixGoal {
        subject: Subject::by_login(model, &"ann".into()),
        form: "Person".into(),
        row: GridRow::Field(FieldId(8)),
        scenario: Scenario::default(),
        need: None,
    }
}

fn fixes(server: &Value, at_most: Level) -> Vec<Fix> {
    let model = testing::model(server);
    find(&model, &ann_on_pay(&model), at_most, &Progress::default()).unwrap()
}

fn summaries(server: &Value, at_most: Level) -> Vec<String> {
    fixes(server, at_most).iter().map(Fix::summary).collect()
}

#[test]
fn every_route_is_cut_and_the_fix_that_spares_others_comes_first() {
    let server = server(&json!({"Staff": "view", "Payroll": "change"}));
    let fixes = fixes(&server, Level::None);

    assert_eq!(
        fixes[0].summary(),
        "take ann out of Staff and take ann out of Payroll"
    );
    assert_eq!(
        fixes[0].effect,
        "nobody else loses anything; ann loses all access to Pay, the right to set Pay on new requests"
    );
    assert_has(&fixes[1].effect, "bob loses all access to Pay");
    assert_eq!(fixes[1].other_subjects, 1);
}

#[test]
fn a_computed_group_is_left_through_the_regular_group_behind_it() {
    let mut server = server(&json!({"Outer": "view"}));
    let inner = json!({"id": 30, "name": "Inner", "computed": "Payroll"});
    let outer = json!({"id": 31, "name": "Outer", "computed": "Inner"});
    push(&mut server["groups"], inner);
    push(&mut server["groups"], outer);

    assert_eq!(
        summaries(&server, Level::None)[0],
        "take ann out of Payroll"
    );
}

#[test]
fn a_fix_that_satisfies_a_not_says_so_first_and_ranks_last() {
    let mut server = server(&json!({"Payroll": "view"}));
    let others = json!({"id": 30, "name": "Others", "computed": "NOT Payroll"});
    let survey = json!({"id": 10, "name": "Survey", "permissions": {"Others": "view"}});
    push(&mut server["groups"], others);
    push(&mut server["forms"][0]["fields"], survey);

    let last = fixes(&server, Level::None).pop().unwrap();
    assert_eq!(last.summary(), "take ann out of Payroll");
    let gain = "this also gives access: ann gains View on Survey;";
    assert!(last.effect.starts_with(gain), "{}", last.effect);
}

#[test]
fn an_administrator_must_leave_that_group_as_well() {
    let mut server = server(&json!({"Payroll": "view"}));
    push(&mut server["users"][0]["groups"], json!("Administrator"));

    let summaries = summaries(&server, Level::None);
    assert!(summaries.len() > 1);
    for summary in summaries {
        assert_has(&summary, "take ann out of Administrator");
    }
}

#[test]
fn view_is_left_by_a_lower_grant_or_licence() {
    let summaries = summaries(&server(&json!({"Public": "change"})), Level::View);
    assert_eq!(
        summaries,
        [
            "lower ann's licence to Read",
            "lower the grant to Public on Pay to View"
        ]
    );
}

#[test]
fn inheritance_can_be_turned_off() {
    let mut server = server(&json!({"Clerks": "view"}));
    let clerks = json!({"id": 30, "name": "Clerks", "parent": "Payroll"});
    push(&mut server["groups"], clerks);
    server["forms"][0]["inherit"] = json!(true);

    let summaries = summaries(&server, Level::None).join("\n");
    assert_has(&summaries, "turn off static inheritance on Person");
}

#[test]
fn a_role_can_be_unmapped() {
    let mut server = server(&json!({"role:Payer": "view"}));
    let payer = json!({"id": -5, "name": "Payer", "groups": {"production": ["Payroll"]}});
    server["applications"] = json!([{"name": "HR", "roles": [payer]}]);
    server["forms"][0]["application"] = json!("HR");

    let summaries = summaries(&server, Level::None).join("\n");
    assert_has(&summaries, "unmap role Payer from Payroll in Production");
}

#[test]
fn allow_any_user_to_submit_is_a_route_too() {
    let mut server = server(&json!({"Payroll": "change"}));
    server["forms"][0]["fields"][1]["any_user_submit"] = json!(true);
    let model = testing::model(&server);
    let mut goal = ann_on_pay(&model);
    goal.scenario.operation = Operation::Submit;

    let fixes = find(&model, &goal, Level::None, &Progress::default()).unwrap();
    assert!(fixes.len() > 1);
    for fix in fixes {
        assert_has(&fix.summary(), "turn off Allow Any User to Submit on Pay");
    }
}

#[test]
fn a_panel_is_never_offered_as_protection_and_is_called_out_where_it_is_all_there_is() {
    let mut server = server(&json!({"Public": "view"}));
    let holder = json!({"id": 20, "name": "Tabs", "kind": "panel_holder", "permissions": {"Public": "view"}});
    let panel = json!({"id": 21, "name": "Money", "kind": "panel", "parent": 20, "permissions": {"Payroll": "view"}});
    push(&mut server["forms"][0]["fields"], holder);
    push(&mut server["forms"][0]["fields"], panel);
    server["forms"][0]["fields"][1]["parent"] = json!(21);

    let summaries = summaries(&server, Level::None);
    assert_eq!(summaries[0], "remove the grant to Public on Pay");

    server["users"][0]["groups"] = json!([]);
    let model = testing::model(&server);
    assert_eq!(
        advice(&model, &ann_on_pay(&model), Level::None),
        ["This does not protect Pay: ann may still have View through an API client."]
    );
}

#[test]
fn a_request_that_names_the_user_is_advice() {
    let mut server = server(&json!({"Assignee": "view"}));
    let assignee = json!({"id": 4, "name": "Assigned To", "permissions": {}});
    push(&mut server["forms"][0]["fields"], assignee);
    server["forms"][0]["requests"] = json!([{"id": "7", "values": {"4": "ann"}}]);
    let model = testing::model(&server);

    let mut goal = ann_on_pay(&model);
    let on_any = advice(&model, &goal, Level::None);
    assert_has(&on_any[0], "only on requests that name them in Assigned To");

    let form = model.forms.get(&goal.form).unwrap();
    goal.scenario.request = form.requests.first().cloned();
    let on_one = advice(&model, &goal, Level::None);
    assert_has(&on_one[0], "Request 7 names ann in Assigned To (field 4)");
    assert_has(&on_one[1], "disable the account");
}
