//! The command line's contract: flags, output keys and columns, and exit statuses.

mod support;

use serde_json::json;
use support::{Folder, SAMPLE, assert_has, command, fieldlens, in_project, read};

fn on_sample(arguments: &str) -> support::Run {
    fieldlens(&arguments.split('|').chain(["--sample"]).collect::<Vec<_>>())
}

#[test]
fn without_a_terminal_a_bare_fieldlens_prints_the_grid() {
    let run = fieldlens(&[]).exits(0);
    assert_has(&run.out, "Ticket: existing requests");
    assert!(!run.out.contains('\x1b'));
    assert_has(&fieldlens(&["--color", "always"]).out, "\x1b[32mChange");
}

#[test]
fn grid_has_a_row_for_each_cell_or_a_matrix() {
    let grid = |extra: &[&str]| {
        fieldlens(
            &[
                &[
                    "grid",
                    "--sample",
                    "short-description",
                    "--field",
                    "8",
                    "--format",
                ],
                extra,
            ]
            .concat(),
        )
        .exits(0)
    };
    let rows = "Ticket,8,Short Description,john,change,change\nTicket,8,Short Description,alice,view,view\nTicket,8,Short Description,rick,view,view\n";
    assert_eq!(
        grid(&["csv"]).out,
        format!("form,field_id,field,user,access,up_to\n{rows}")
    );
    assert_eq!(grid(&["csv"]).err, "");
    assert_eq!(
        grid(&["CSV", "--wide"]).out,
        "form,field_id,field,john,alice,rick\nTicket,8,Short Description,Change,View,View\n"
    );
    assert_eq!(
        grid(&["csv", "--wide", "--by", "groups"])
            .out
            .lines()
            .next(),
        Some("form,field_id,field,Public,CS Staff,Sales Staff,Browser")
    );
    let cell = json!({ "form": "Ticket", "field_id": 8, "field": "Short Description", "user": "rick", "access": "view", "up_to": "view", "cell": "View" });
    assert_eq!(
        grid(&["json", "--user", "RICK"]).json()["cells"],
        json!([cell])
    );
}

#[test]
fn flags_change_the_question() {
    let cases = [
        ("maria|--field|8", "none,change"),
        ("maria|--field|8|--request|101", "change,change"),
        ("maria|--field|8|--submitter-mode|changeable", "none,view"),
        ("maria|--field|8|--op|submit", "change,change"),
        ("rick|--field|911|--view|mobile", "view,view"),
        (
            "priya|--field|903|--app-state|Help Desk=test",
            "change,change",
        ),
        ("-100|--field|902|--by|groups", "role:Agent,change,change"),
    ];
    for (arguments, answer) in cases {
        let out = on_sample(&format!(
            "grid|--format|csv|--form|Ticket|--user|{arguments}"
        ))
        .exits(0)
        .out;
        assert!(
            out.lines().count() == 2 && out.ends_with(&format!(",{answer}\n")),
            "{arguments}: {out}"
        );
    }
    assert!(
        !on_sample("grid|--format|csv|--op|submit")
            .out
            .contains("Search Box")
    );
}

#[test]
fn explain_has_the_fixed_keys_and_need_sets_the_status() {
    let explain = |extra: &str| on_sample(&format!("explain|--form|Ticket|--format|json|{extra}"));
    let json = explain("--user|rick|--field|internal cost").exits(0).json();
    assert_eq!(
        [
            &json["user"],
            &json["form"],
            &json["field"],
            &json["access"],
            &json["up_to"]
        ],
        ["rick", "Ticket", "Internal Cost", "none", "none"]
    );
    assert_eq!(json["field_id"], 911);
    let blocked = json["checks"]
        .as_array()
        .unwrap()
        .iter()
        .find(|check| check["outcome"] == "blocked")
        .unwrap();
    assert_eq!(
        [&blocked["gate"], &blocked["object"]],
        ["container", "Internal"]
    );
    assert_eq!(
        (
            json["assumptions"].as_array().unwrap().len(),
            &json["fixes"][0]["summary"]
        ),
        (1, &json!("grant Browser View on Internal"))
    );

    explain("--user|alice|--field|8|--need|view").exits(0);
    assert_eq!(
        explain("--user|alice|--field|8|--need|change")
            .exits(1)
            .json()["up_to"],
        "change"
    );
    assert_eq!(
        explain("--user|maria|--op|submit|--need|change")
            .exits(1)
            .json()["verdict"],
        "no"
    );
    assert_eq!(
        explain("--user|john|--link|Ticket:Look Up Cost|--need|view")
            .exits(0)
            .json()["set_fields"][0]["outcome"],
        "blocked"
    );
}

#[test]
fn who_lists_holders_with_their_entries() {
    let who = |extra: &str| on_sample(&format!("who|--form|Ticket|--format|csv|--field|{extra}"));
    let rows = "Ticket,911,Internal Cost,fiona,change,change,Finance\nTicket,911,Internal Cost,ada,change,change,administrator\n";
    assert_eq!(
        who("911|--need|change").exits(0).out,
        format!("form,field_id,field,user,access,up_to,through\n{rows}")
    );
    who("1|--need|change").exits(1);
}

#[test]
fn audit_fails_on_a_severity_and_rules_can_be_turned_off() {
    let first = &on_sample("audit|--format|json").exits(0).json()["findings"][0];
    assert_eq!(
        [&first["rule"], &first["severity"], &first["form"]],
        ["change-for-view-group", "error", "Asset"]
    );
    assert_eq!([&first["field_id"], &first["users"]], [950, 1]);
    on_sample("audit|--fail-on|error").exits(1);
    on_sample("audit|--fail-on|error|--skip|change-for-view-group,admin-without-fixed").exits(0);
    on_sample("audit|--skip|blank-tabel").refuses("blank-table");
}

#[test]
fn diff_lists_changed_cells_and_gates_on_gains() {
    let folder = Folder::new();
    let old = folder.write("old.json", SAMPLE);
    let new = folder.write(
        "new.json",
        SAMPLE.replace(
            r#""HR Staff": "change", "Finance": "view""#,
            r#""HR Staff": "view", "Finance": "view""#,
        ),
    );
    let csv = "form,field_id,field,user,old_access,old_up_to,new_access,new_up_to\nEmployee,904,Salary,hana,change,change,view,view\n";
    assert_eq!(
        fieldlens(&["diff", &old, &new, "--format", "csv", "--fail-on-gain"])
            .exits(0)
            .out,
        csv
    );
    let text = fieldlens(&["diff", &new, &old, "--fail-on-gain"])
        .exits(1)
        .out;
    assert_has(&text, "HR Staff: View to Change on Salary (Employee)");
    assert_has(&text, "+ hana gains Change on Salary");
    assert_eq!(
        fieldlens(&["diff", &old, &new, "--format", "json"]).json()["changes"][0]["new_access"],
        "view"
    );
}

#[test]
fn check_prints_the_explanation_of_a_failure() {
    let expectations = in_project("samples/service-desk.expect.json");
    assert_has(
        &on_sample(&format!("check|--expect|{expectations}"))
            .exits(0)
            .out,
        "8 expectations checked, 0 failed",
    );
    let failed = on_sample(&format!(
        "check|--expect|{expectations}|--submitter-mode|changeable"
    ))
    .exits(1)
    .out;
    assert_has(&failed, "service-desk.expect.json:11): found View");
    assert_has(&failed, "a Read licence allows viewing only");
}

#[test]
fn one_model_gives_one_grid_in_every_format_and_after_conversion() {
    let folder = Folder::new();
    let grid = |source: &str| {
        ["existing", "submit"].map(|op| {
            fieldlens(&["grid", source, "--format", "csv", "--op", op])
                .exits(0)
                .out
        })
    };
    let expected = grid(&in_project("samples/facilities.json"));
    for source in ["samples/facilities-def", "samples/facilities-xml"].map(in_project) {
        assert_eq!(grid(&source), expected, "{source}");
        assert_has(
            &fieldlens(&["convert", &source, "-o", &folder.path("model.json")])
                .exits(0)
                .err,
            "read: 2 forms, 12 fields, 7 users",
        );
        assert_eq!(grid(&folder.path("model.json")), expected, "{source}");
    }
    assert_eq!(
        fieldlens(&["grid", "--sample", "exports", "--format", "csv"]).out,
        expected[0]
    );
}

#[test]
fn unrelated_files_are_skipped_in_a_folder_and_refused_by_name() {
    let folder = Folder::new();
    folder.write("model.json", SAMPLE);
    let strays = [
        ("notes.txt", "call Bob, then\nlunch"),
        ("package.json", r#"{"name": "x", "version": "1.0"}"#),
        ("all.zip", "PK\x03\x04"),
        ("empty", ""),
    ];
    for (name, contents) in strays {
        fieldlens(&["grid", &folder.write(name, contents)]).refuses(name);
    }
    assert_eq!(
        fieldlens(&["grid", &folder.path("")])
            .exits(0)
            .err
            .matches("skipped: ")
            .count(),
        strays.len()
    );
    folder.write("users.json", r#"{"usres": []}"#);
    fieldlens(&["grid", &folder.path("")]).refuses("did you mean \"users\"?");
}

#[test]
fn bad_usage_exits_with_2_and_offers_the_nearest() {
    on_sample("grid|--form|Tiket").refuses("did you mean \"Ticket\"?");
    on_sample("grid|--field|Salry").refuses("did you mean \"Salary\"?");
    on_sample("explain|--form|Ticket|--user|rik").refuses("did you mean \"rick\"?");
    on_sample("explain|--form|Ticket|--user|rick|--field|tab")
        .refuses("no field on Ticket is named \"tab\"");
    on_sample("grid|--app-state|Helpdesk=test").refuses("did you mean \"Help Desk\"?");
    on_sample("who|--form|Ticket|--field|8|--format|html").refuses("is for grid, audit and diff");
    fieldlens(&["audit"]).refuses("give at least one SOURCE");
    fieldlens(&["grid", &in_project("samples/facilitys.json")])
        .refuses("did you mean \"facilities.json\"?");
}

#[test]
fn a_source_is_never_the_output() {
    let folder = Folder::new();
    let export = read(in_project("samples/facilities-def/facilities.def"));
    let path = folder.write("app.def", &export);
    for subcommand in ["convert", "grid"] {
        fieldlens(&[subcommand, &path, "-o", &path]).refuses("is one of the sources");
    }
    assert_eq!(read(path), export);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [
        "grid --sample --format json",
        "grid --sample --format xlsx",
        "convert --sample",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = support::Run::of(
            command(&arguments.split(' ').collect::<Vec<_>>())
                .arg("--quiet")
                .stdout(writer),
        );
        assert_eq!(run.exits(0).err, "", "{arguments}");
    }
}

#[test]
fn completions_know_the_commands_and_their_words() {
    assert_has(
        &fieldlens(&["completions", "bash"]).exits(0).out,
        "hidden-only-by-container",
    );
}
