//! What the audit leaves out or folds into one line, and what it must keep.

use serde_json::{Value, json};

use super::{Finding, Rule, audit, audit_one_form};
use crate::model::FieldId;
use crate::support::progress::Progress;
use crate::testing::{assert_has, model};

/// A form that everybody can open, with Request ID and these other fields.
fn form(name: &str, fields: &[Value]) -> Value {
    let mut all = vec![json!({ "id": 1, "name": "ID", "permissions": { "Public": "view" } })];
    all.extend_from_slice(fields);
    json!({ "name": name, "permissions": { "Public": "visible" }, "fields": all })
}

fn field(id: u32, name: &str, permissions: Value) -> Value {
    let mut field = json!({ "id": id, "name": name });
    field["permissions"] = permissions;
    field
}

fn public_field(id: u32, name: &str) -> Value {
    field(id, name, json!({ "Public": "change" }))
}

/// A server with these forms, on which amy can write and bob cannot.
fn server(forms: &[Value]) -> Value {
    json!({
        "groups": [{ "id": 100, "name": "Staff" }],
        "users": [
            { "login": "amy", "license": "fixed", "groups": ["Staff"] },
            { "login": "bob", "license": "read", "groups": ["Staff"] },
        ],
        "forms": forms,
    })
}

fn found(json: &Value, rule: Rule) -> Vec<Finding> {
    let mut findings = audit(&model(json), &[], &Progress::default()).unwrap();
    findings.retain(|finding| finding.rule == rule);
    findings
}

fn ids(json: &Value, rule: Rule) -> Vec<String> {
    let findings = found(json, rule);
    findings
        .iter()
        .map(|finding| finding.id.to_string())
        .collect()
}

fn with_public_scratch() -> Value {
    server(&[
        form("A", &[public_field(900, "zTmpOne")]),
        form("B", &[public_field(900, "z1D_Two")]),
        form(
            "C",
            &[public_field(7, "Status"), public_field(900, "zTmpThree")],
        ),
    ])
}

#[test]
fn scratch_fields_share_a_line_and_a_core_field_keeps_its_own() {
    let findings = found(&with_public_scratch(), Rule::PublicChange);
    let [real, line] = &findings[..] else {
        panic!("{findings:#?}")
    };

    assert_eq!(real.id.as_str(), "public-change:C");
    assert_eq!(real.fields, [FieldId(7)]);
    assert_eq!(real.places, ["the scratch field zTmpThree"]);
    assert!(real.named.is_empty());

    assert_eq!(line.id.as_str(), "public-change:all=scratch");
    assert_eq!(line.places, ["A: zTmpOne", "B: z1D_Two"]);
    assert_eq!(line.users, Some(1));
}

#[test]
fn a_shared_line_follows_the_chosen_form_and_the_skipped_rules() {
    let model = model(&with_public_scratch());
    let progress = Progress::default();

    let form = model.forms.get(&"B".into()).unwrap();
    let on_form = audit_one_form(&model, form, &[], &progress).unwrap();
    assert_eq!(on_form[0].id.as_str(), "public-change:all=scratch");
    assert_has(&on_form[0].message, "z1D_Two of B");

    let rest = audit(&model, &[Rule::PublicChange], &progress).unwrap();
    assert!(
        rest.iter()
            .all(|finding| finding.rule != Rule::PublicChange)
    );
}

#[test]
fn a_hidden_form_counts_by_what_it_gives_away() {
    let mut forms = [
        form("Dialog", &[public_field(900, "Answer")]),
        form("Bare", &[]),
        form("Empty", &[]),
        form("Pay", &[field(900, "Salary", json!({ "Public": "view" }))]),
    ];
    forms[0]["type"] = json!("display_only");
    for form in &mut forms {
        form["permissions"]["Public"] = json!("hidden");
    }

    let findings = found(&server(&forms), Rule::HiddenFormOpenToPublic);
    assert_eq!(findings.len(), 2, "{findings:#?}");
    assert_eq!(findings[0].id.as_str(), "hidden-form-open-to-public:Pay");
    assert_eq!(findings[1].places, ["Bare", "Empty"]);
}

#[test]
fn a_missing_license_has_its_own_finding_only_for_a_grant_by_name() {
    let json = server(&[
        form("A", &[public_field(900, "Note")]),
        form("B", &[public_field(900, "Note")]),
        form("C", &[field(900, "Note", json!({ "Staff": "change" }))]),
    ]);

    let findings = found(&json, Rule::ChangeWithoutLicense);
    assert_eq!(findings.len(), 2, "{findings:#?}");
    assert_eq!(findings[0].id.as_str(), "change-without-license:C");
    assert_has(
        &findings[1].message,
        "On A and B, Change is granted to users without a write licence: bob.",
    );
    assert_eq!(findings[1].named.members(2).collect::<Vec<_>>(), [1]);
}

#[test]
fn a_link_is_blamed_for_a_missing_grant_but_not_for_a_missing_license() {
    let fields = [
        public_field(900, "Open"),
        field(901, "Shut", json!({ "Public": "view" })),
        field(902, "zTmpShut", json!({ "Public": "view" })),
    ];
    let mut json = server(&[form("A", &fields)]);
    json["active_links"] = json!([{
        "name": "L",
        "forms": ["A"],
        "permissions": ["Public"],
        "set_fields": [{ "target": 900 }, { "target": 901 }, { "target": 902 }],
    }]);

    let findings = found(&json, Rule::SetFieldsBlocked);
    assert_eq!(findings.len(), 2, "{findings:#?}");
    assert_has(
        &findings[0].message,
        "L runs for amy and bob but cannot set Shut.",
    );
    assert_eq!(findings[1].id.as_str(), "set-fields-blocked:all=scratch");
}

#[test]
fn leftovers_on_scratch_fields_share_a_line_for_each_rule() {
    let leftovers =
        json!({ "501": "view", "502": "view", "503": "view", "60001": "view", "60002": "view" });
    let fields = [
        field(900, "zTmpKey", leftovers),
        field(901, "Salary", json!({ "503": "view", "60002": "view" })),
        field(902, "zTmpShut", json!({})),
    ];
    let json = server(&[
        form("A", &fields),
        form("B", &[field(900, "Notes", json!({}))]),
    ]);

    assert_eq!(
        ids(&json, Rule::DanglingGroup),
        ["dangling-group:group=503", "dangling-group:all=scratch"]
    );
    assert_eq!(
        ids(&json, Rule::MissingRowField),
        [
            "missing-row-field:A/group=60002",
            "missing-row-field:all=scratch"
        ]
    );
    assert_eq!(
        ids(&json, Rule::AdminOnly),
        ["admin-only:B", "admin-only:all=no-data"]
    );
}

#[test]
fn default_grants_and_row_level_stand_ins_need_no_form() {
    let mut closed = form(
        "Closed",
        &[field(7, "Status", json!({ "Assignee": "change" }))],
    );
    closed["permissions"] = json!({});
    let mut team = form(
        "Team",
        &[field(900, "Note", json!({ "Submitter": "change" }))],
    );
    team["permissions"] = json!({ "500": "visible" });
    let mut slip = form("Slip", &[field(900, "Note", json!({ "501": "view" }))]);
    slip["permissions"] = json!({ "500": "visible" });

    let json = json!({ "forms": [closed, team, slip] });
    assert_eq!(ids(&json, Rule::NoFormAccess), ["no-form-access:Slip"]);
}

fn unused_groups(json: &Value) -> Vec<String> {
    let findings = found(json, Rule::UnusedGroup);
    findings
        .into_iter()
        .flat_map(|finding| finding.places)
        .collect()
}

#[test]
fn a_group_is_unused_only_if_nothing_at_all_uses_it() {
    let mut ticket = form(
        "A",
        &[field(
            112,
            "Team",
            json!({ "Granted": "view", "7": "view" }),
        )],
    );
    ticket["subadministrators"] = json!(["Deputies"]);
    ticket["requests"] = json!([{ "id": "1", "values": { "112": ";105;" } }]);

    let json = json!({
        "groups": [
            { "id": 100, "name": "Idle" },
            { "id": 101, "name": "Granted", "parent": "Above" },
            { "id": 102, "name": "Above" },
            { "id": 103, "name": "Mapped" },
            { "id": 104, "name": "Deputies" },
            { "id": 105, "name": "On Request" },
            { "id": 106, "name": "Night Shift" },
            { "id": 107, "name": "Operand" },
            { "id": 108, "name": "Sum", "computed": "107" },
            { "id": 109, "name": "Linked" },
        ],
        "applications": [{
            "name": "App",
            "roles": [{ "id": -1, "name": "R", "groups": { "test": ["Mapped"] } }],
        }],
        "forms": [ticket],
        "active_links": [{
            "name": "L",
            "forms": ["A"],
            "permissions": ["Linked"],
            "run_if": "$GROUPS$ LIKE \"%Night%\"",
        }],
    });
    assert_eq!(unused_groups(&json), ["Idle", "Sum"]);
}

#[test]
fn a_group_with_members_may_be_named_by_requests_that_are_not_loaded() {
    let mut json = server(&[form("A", &[field(112, "Team", json!({ "7": "view" }))])]);
    json["groups"] = json!([{ "id": 100, "name": "Staff" }, { "id": 101, "name": "Empty" }]);
    assert_eq!(unused_groups(&json), ["Empty"]);
}
