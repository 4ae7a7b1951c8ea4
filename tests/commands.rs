//! The command line's contract: flags, output keys and columns, and exit statuses.

mod support;

use std::io;

use serde_json::json;
use support::{
    Folder, Run, SAMPLE, assert_has, assert_lacks, command, fieldlens, in_project, read, replaced,
    run, words,
};

fn on_sample(line: &str) -> Run {
    run(&format!("{line} --sample"))
}

#[test]
fn without_a_terminal_a_bare_fieldlens_prints_the_grid() {
    let plain = run("").exits(0).out;
    assert_has(&plain, "Ticket: existing requests");
    assert_lacks(&plain, "\x1b");

    assert_has(&run("--color always").exits(0).out, "\x1b[38;5;28mChange");
}

/// The grid of the one field in BMC's example.
fn short_description_grid(flags: &str) -> Run {
    run(&format!(
        "grid --sample short-description --field 8 {flags}"
    ))
    .exits(0)
}

#[test]
fn grid_has_a_row_for_each_cell() {
    let csv = short_description_grid("--format csv");
    let expected = "\
form,field_id,field,user,access,up_to
Ticket,8,Short Description,john,change,change
Ticket,8,Short Description,alice,view,view
Ticket,8,Short Description,rick,view,view
";
    assert_eq!(csv.out, expected);
    assert_eq!(csv.err, "");

    let json = short_description_grid("--format json --user RICK").json();
    let cell = json!({
        "form": "Ticket",
        "field_id": 8,
        "field": "Short Description",
        "user": "rick",
        "access": "view",
        "up_to": "view",
        "cell": "View",
    });
    assert_eq!(json["cells"], json!([cell]));
}

#[test]
fn a_wide_grid_is_a_matrix() {
    let by_users = short_description_grid("--format CSV --wide").out;
    let expected = "\
form,field_id,field,john,alice,rick
Ticket,8,Short Description,Change,View,View
";
    assert_eq!(by_users, expected);

    let by_groups = short_description_grid("--format csv --wide --by groups").out;
    let header = "form,field_id,field,Public,CS Staff,Sales Staff,Browser";
    assert_eq!(by_groups.lines().next(), Some(header));
}

/// Asserts that `flags` pick one cell of Ticket, whose row ends in `answer`.
#[track_caller]
fn assert_cell(flags: &str, answer: &str) {
    let grid = on_sample(&format!("grid --format csv --form Ticket {flags}"));
    let csv = grid.exits(0).out;
    assert_eq!(csv.lines().count(), 2, "{csv}");
    assert!(csv.ends_with(&format!(",{answer}\n")), "{csv}");
}

#[test]
fn flags_change_the_question() {
    assert_cell("--user maria --field 8", "none,change");
    assert_cell("--user maria --field 8 --request 101", "change,change");
    assert_cell(
        "--user maria --field 8 --submitter-mode changeable",
        "none,view",
    );
    assert_cell("--user maria --field 8 --op submit", "change,change");
    assert_cell("--user rick --field 911 --view mobile", "view,view");
    assert_cell(
        "--user priya --field 903 --app-state 'Help Desk=test'",
        "change,change",
    );
    assert_cell(
        "--user -100 --field 902 --by groups",
        "role:Agent,change,change",
    );
}

#[test]
fn the_grid_for_submitting_has_only_stored_fields() {
    let existing = on_sample("grid --format csv").exits(0).out;
    assert_has(&existing, "Search Box");

    let submit = on_sample("grid --format csv --op submit").exits(0).out;
    assert_has(&submit, "Short Description");
    assert_lacks(&submit, "Search Box");
}

fn explain_on_ticket(flags: &str) -> Run {
    on_sample(&format!("explain --form Ticket --format json {flags}"))
}

#[test]
fn explain_has_the_fixed_keys() {
    let explain = explain_on_ticket("--user rick --field 'internal cost'");
    let json = explain.exits(0).json();
    assert_eq!(json["user"], "rick");
    assert_eq!(json["form"], "Ticket");
    assert_eq!(json["field_id"], 911);
    assert_eq!(json["field"], "Internal Cost");
    assert_eq!(json["access"], "none");
    assert_eq!(json["up_to"], "none");

    let checks = json["checks"].as_array().unwrap();
    let blocked = checks.iter().find(|check| check["outcome"] == "blocked");
    let blocked = blocked.unwrap();
    assert_eq!(blocked["gate"], "container");
    assert_eq!(blocked["object"], "Internal");

    assert_eq!(json["assumptions"].as_array().unwrap().len(), 1);
    assert_eq!(
        json["fixes"][0]["summary"],
        "grant role Observer View on Internal"
    );
}

#[test]
fn need_sets_the_status_of_explain() {
    explain_on_ticket("--user alice --field 8 --need view").exits(0);

    let field = explain_on_ticket("--user alice --field 8 --need change").exits(1);
    assert_eq!(field.json()["up_to"], "change");

    let form = explain_on_ticket("--user maria --op submit --need change").exits(1);
    assert_eq!(form.json()["verdict"], "no");

    let link = explain_on_ticket("--user john --link 'Ticket:Look Up Cost' --need view").exits(0);
    assert_eq!(link.json()["set_fields"][0]["outcome"], "blocked");
}

#[test]
fn who_lists_holders_with_their_entries() {
    let who = on_sample("who --form Ticket --field 911 --need change --format csv");
    let expected = "\
form,field_id,field,user,access,up_to,through,unknown,scope
Ticket,911,Internal Cost,fiona,change,change,role Accountant,false,\"existing requests, on the view Desktop\"
Ticket,911,Internal Cost,ada,change,change,administrator,false,\"existing requests, on the view Desktop\"
";
    assert_eq!(who.exits(0).out, expected);

    on_sample("who --form Ticket --field 1 --need change --format csv").exits(1);
}

#[test]
fn audit_fails_on_a_severity_and_rules_can_be_turned_off() {
    let json = on_sample("audit --format json").exits(0).json();
    let findings = json["findings"].as_array().expect("a list");
    assert_eq!(findings[0]["rule"], "privileged-account");
    let mut findings = findings.iter();
    let first = findings.find(|finding| finding["rule"] == "public-change");
    let first = first.expect("Public can change a field");
    assert_eq!(first["severity"], "warning");
    assert_eq!(first["form"], "Employee");
    assert_eq!(first["field_id"], 902);
    assert_eq!(first["users"], 4);

    on_sample("audit --fail-on error").exits(1);
    on_sample("audit --fail-on error --skip change-for-view-group,admin-without-fixed").exits(0);
    on_sample("audit --skip blank-tabel").refuses("blank-table");
}

#[test]
fn diff_lists_changed_cells_and_gates_on_gains() {
    let folder = Folder::new();
    let with_less = replaced(
        SAMPLE,
        r#""HR Staff": "change", "Finance": "view""#,
        r#""HR Staff": "view", "Finance": "view""#,
    );
    let more = folder.write("old.json", SAMPLE);
    let less = folder.write("new.json", with_less);

    let loss = fieldlens(&["diff", &more, &less, "--format", "csv", "--fail-on-gain"]);
    let expected = "\
form,field_id,field,user,old_access,old_up_to,new_access,new_up_to,old_cell,new_cell
Employee,904,Salary,hana,change,change,view,view,Change,View
";
    assert_eq!(loss.exits(0).out, expected);

    let loss = fieldlens(&["diff", &more, &less, "--format", "json"]).exits(0);
    assert_eq!(loss.json()["changes"][0]["new_access"], "view");

    let gain = fieldlens(&["diff", &less, &more, "--fail-on-gain"]).exits(1);
    assert_has(&gain.out, "HR Staff: View to Change on Salary (Employee)");
    assert_has(&gain.out, "+ hana gains Change on Salary");
}

#[test]
fn check_prints_the_explanation_of_a_failure() {
    let expectations = in_project("samples/service-desk.expect.json");
    let check = format!("check --expect '{expectations}'");

    let passed = on_sample(&check).exits(0);
    assert_has(&passed.out, "8 expectations checked, 0 failed");

    let failed = on_sample(&format!("{check} --submitter-mode changeable")).exits(1);
    assert_has(&failed.out, "service-desk.expect.json:11): found View");
    assert_has(&failed.out, "a Read licence allows viewing only");
}

/// The grid of `source` as CSV, for existing requests and then for new ones.
fn both_grids(source: &str) -> [String; 2] {
    ["existing", "submit"].map(|operation| {
        let grid = fieldlens(&["grid", source, "--format", "csv", "--op", operation]);
        grid.exits(0).out
    })
}

#[test]
fn one_model_gives_one_grid_in_every_format_and_after_conversion() {
    let expected = both_grids(&in_project("samples/facilities.json"));
    for grid in &expected {
        assert_has(grid, ",change,change\n");
    }

    let folder = Folder::new();
    let converted = folder.path("model.json");
    for source in ["samples/facilities-def", "samples/facilities-xml"].map(in_project) {
        assert_eq!(both_grids(&source), expected, "{source}");

        let convert = fieldlens(&["convert", &source, "-o", &converted]).exits(0);
        assert_has(&convert.err, "read: 2 forms, 12 fields, 7 users");
        assert_eq!(both_grids(&converted), expected, "{source}");
    }

    let bundled = run("grid --sample exports --format csv").exits(0);
    assert_eq!(bundled.out, expected[0]);
}

#[test]
fn unrelated_files_are_skipped_in_a_folder_and_refused_by_name() {
    let folder = Folder::new();
    folder.write("model.json", SAMPLE);
    let unrelated = [
        ("notes.txt", "call Bob, then\nlunch"),
        ("package.json", r#"{"name": "x", "version": "1.0"}"#),
        ("all.gz", "\x1f\0"),
        ("empty", ""),
    ];
    for (name, contents) in unrelated {
        fieldlens(&["grid", &folder.write(name, contents)]).refuses(name);
    }

    let warnings = fieldlens(&["grid", &folder.path("")]).exits(0).err;
    assert_has(&warnings, "skipped: all or part of 4 files");

    // A model file with a mistake in it is not unrelated.
    folder.write("users.json", r#"{"usres": []}"#);
    fieldlens(&["grid", &folder.path("")]).refuses(r#"did you mean "users"?"#);
}

#[test]
fn bad_usage_exits_with_2_and_offers_the_nearest() {
    on_sample("grid --form Tiket").refuses(r#"did you mean "Ticket"?"#);
    on_sample("grid --field Salry").refuses(r#"did you mean "Salary"?"#);
    on_sample("explain --form Ticket --user rik").refuses(r#"did you mean "rick"?"#);
    on_sample("explain --form Ticket --user rick --field tab")
        .refuses(r#"no field on Ticket is named "tab""#);
    on_sample("grid --app-state Helpdesk=test").refuses(r#"did you mean "Help Desk"?"#);
    on_sample("who --form Ticket --field 8 --format html")
        .refuses("is for grid, requests, users, audit, check and diff");
    run("audit").refuses("give at least one SOURCE");

    let mistyped = in_project("samples/facilitys.json");
    fieldlens(&["grid", &mistyped]).refuses(r#"did you mean "facilities.json"?"#);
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
    for line in [
        "grid --sample --format json",
        "grid --sample --format xlsx",
        "convert --sample",
        "completions zsh",
    ] {
        // A command that wrote nothing would never find its pipe closed.
        assert_ne!(run(line).exits(0).out, "", "{line}");

        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let closed = Run::of(command(&words(line)).arg("--quiet").stdout(writer));
        assert_eq!(closed.exits(0).err, "", "{line}");
    }
}

#[test]
fn completions_know_the_commands_and_their_words() {
    let script = run("completions bash").exits(0).out;
    assert_has(&script, "explain");
    assert_has(&script, "hidden-only-by-container");
}
