//! What goes into Excel and HTML, and that a model's text stays text in every output.

mod support;

use std::fs::File;
use std::io::Read;

use serde_json::json;
use support::{Folder, Run, SAMPLE, assert_has, assert_lacks, fieldlens, read, replaced, run};
use zip::ZipArchive;

/// The parts of a workbook whose names start with `prefix`, as one text. There must be such a part.
#[track_caller]
fn unzipped(path: &str, prefix: &str) -> String {
    let file = File::open(path).expect("the workbook is there");
    let mut archive = ZipArchive::new(file).expect("it is a zip");

    let mut text = String::new();
    for position in 0..archive.len() {
        let mut part = archive.by_index(position).expect("a part");
        let name = part.enclosed_name().expect("a part has a plain name");
        if name.to_string_lossy().starts_with(prefix) {
            part.read_to_string(&mut text).expect("parts are text");
        }
    }
    assert!(!text.is_empty(), "the workbook has no {prefix}");
    text
}

#[test]
fn reports_state_their_sources_settings_assumptions_and_limits() {
    let folder = Folder::new();
    let settings = r#"{"settings": {"submitter_mode": "changeable"}}"#;
    let source = folder.write("mode.json", settings);
    let workbook = folder.path("r.xlsx");
    let statements = [
        "SHA-256 c2e262983ad34a401d80e76dc21a81786d41d7e54124a26e1a954c92340dca7e",
        " UTC",
        "Changeable",
        "State of Help Desk",
        "The ancestors of a mapped group",
        "Floating tokens in use",
    ];

    for line in [
        format!("grid '{source}'"),
        format!("audit '{source}'"),
        format!("diff '{source}' '{source}'"),
    ] {
        run(&format!("{line} --sample -o '{workbook}'")).exits(0);
        let cells = unzipped(&workbook, "xl/sharedStrings");
        let page = run(&format!("{line} --sample --format html")).exits(0).out;

        for statement in statements {
            assert_has(&cells, statement);
            assert_has(&page, statement);
        }
        for way_to_fetch in ["<script", "src=", "href=", "url("] {
            assert_lacks(&page, way_to_fetch);
        }
    }
}

#[test]
fn a_workbook_has_a_sheet_for_each_form_with_frozen_headers_filters_and_colours() {
    // Excel takes neither of these for the name of a sheet, and cannot tell them apart.
    let model = replaced(
        SAMPLE,
        r#""Survey""#,
        r#""HPD:A very long [name] for a form/a""#,
    );
    let model = replaced(
        &model,
        r#""Employee""#,
        r#""HPD:A very long [name] for a form/A""#,
    );
    let folder = Folder::new();
    let workbook = folder.path("grid.xlsx");
    fieldlens(&["grid", &folder.write("m.json", model), "-o", &workbook]).exits(0);

    let sheet_list = unzipped(&workbook, "xl/workbook.xml");
    assert_eq!(sheet_list.matches("<sheet ").count(), 7);
    assert_has(&sheet_list, r#"name="A very long -name- for a form-A""#);
    assert_has(&sheet_list, r#"name="very long -name- for a form-a 2""#);

    let first_sheet = unzipped(&workbook, "xl/worksheets/sheet1.xml");
    assert_has(&first_sheet, r#"state="frozen""#);
    assert_has(&first_sheet, r#"<autoFilter ref="A1:S33""#);
    assert_has(&unzipped(&workbook, "xl/styles"), "FFD7F0DD");
}

#[test]
fn past_excels_limit_it_refuses_and_leaves_the_old_file() {
    let users: Vec<_> = (0..16_382)
        .map(|number| json!({ "login": format!("u{number}") }))
        .collect();
    let model = json!({ "users": users, "forms": [{ "name": "F" }] });
    let folder = Folder::new();
    let source = folder.write("m.json", model.to_string());
    let workbook = folder.write("grid.xlsx", "old");

    fieldlens(&["grid", &source, "-o", &workbook])
        .refuses("F needs 16,385 columns, and Excel's limit is 16,384");
    assert_eq!(read(workbook), "old");
}

/// The name that Ticket has in a hostile model.
const HOSTILE_FORM: &str = "+T\r\u{202e}";
/// How every output starts to spell that name.
const HOSTILE_FORM_AS_TEXT: &str = r"+T\r\u";

/// A terminal would act on each of these, and the hostile names hold them all.
const CONTROL_CHARACTERS: [char; 5] = ['\x1b', '\x07', '\r', '\u{9b}', '\u{202e}'];

/// `model` with a user, a field, a group and a form named as formulas, markup and terminal
/// commands.
fn with_hostile_names(model: &str) -> String {
    let model = replaced(model, r#""rick""#, r#""=cmd()""#);
    let model = replaced(
        &model,
        r#""Internal Cost""#,
        r#""<script>alert(1)</script>""#,
    );
    let model = replaced(
        &model,
        r#""Auditors""#,
        r#""@SUM(1)\u001b]0;x\u0007\u009b""#,
    );
    replaced(&model, r#""Ticket""#, r#""+T\r\u202e""#)
}

/// The command lines that write every format, on hostile models in `folder`.
fn hostile_reports(folder: &Folder) -> [String; 4] {
    // The licences make the diff name users among its causes, and the grants make it list cells.
    let older = replaced(SAMPLE, r#""read""#, r#""fixed""#);
    let older = replaced(&older, r#""view""#, r#""change""#);
    let old = folder.write("old.json", with_hostile_names(&older));
    let new = folder.write("new.json", with_hostile_names(SAMPLE));
    [
        format!("grid '{new}'"),
        format!("grid '{new}' --wide --by groups"),
        format!("audit '{new}' --all"),
        format!("diff '{old}' '{new}'"),
    ]
}

/// Runs `line`, and asserts that it prints a hostile name but no control character.
#[track_caller]
fn run_harmlessly(line: &str, format: &str) -> Run {
    let printed = run(&format!("{line} --format {format}")).exits(0);
    let has_name = printed.out.contains(HOSTILE_FORM_AS_TEXT) || printed.out.contains("=cmd()");
    assert!(has_name, "{line} as {format} shows no hostile name");
    assert!(
        !printed.out.contains(CONTROL_CHARACTERS),
        "{line} as {format}"
    );
    assert!(
        !printed.err.contains(CONTROL_CHARACTERS),
        "{line} as {format}"
    );
    printed
}

#[track_caller]
fn assert_no_formula(csv: &str) {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(csv.as_bytes());
    for row in reader.records() {
        for cell in &row.expect("the output is CSV") {
            assert!(!cell.starts_with(['=', '+', '@']), "{cell} is a formula");
        }
    }
}

#[test]
fn hostile_names_stay_text_in_text_csv_and_json() {
    let folder = Folder::new();
    let mut lines = hostile_reports(&folder).to_vec();
    let cell = format!(
        "'{}' --form '{HOSTILE_FORM}' --field 911",
        folder.path("new.json")
    );
    lines.push(format!("explain {cell} --user =cmd()"));
    lines.push(format!("who {cell}"));

    for line in lines {
        run_harmlessly(&line, "text");
        run_harmlessly(&line, "json");
        assert_no_formula(&run_harmlessly(&line, "csv").out);
    }
}

#[test]
fn hostile_names_stay_text_in_html_and_excel() {
    let folder = Folder::new();
    let workbook = folder.path("r.xlsx");

    let mut pages = String::new();
    for line in hostile_reports(&folder) {
        pages += &run_harmlessly(&line, "html").out;

        run(&format!("{line} -o '{workbook}'")).exits(0);
        assert_has(
            &unzipped(&workbook, "xl/sharedStrings"),
            HOSTILE_FORM_AS_TEXT,
        );
        assert_lacks(&unzipped(&workbook, "xl/worksheets/sheet"), "<f>");
    }
    assert_has(&pages, "&lt;script&gt;");
    assert_lacks(&pages, "<script");
}

#[test]
fn hostile_names_survive_conversion() {
    let folder = Folder::new();
    let source = folder.write("model.json", with_hostile_names(SAMPLE));
    let converted = fieldlens(&["convert", &source]).exits(0).json();
    assert_eq!(converted["forms"][0]["name"], HOSTILE_FORM);
}

#[test]
fn a_grid_names_its_view_in_every_format_that_has_room_for_it() {
    let folder = Folder::new();
    let model = include_str!("faults/reassurance/other-view.new.json");
    let source = folder.write("model.json", model);
    let scope = "Employee: existing requests, view Desk";

    for format in ["text", "json", "html"] {
        let report = run(&format!("grid '{source}' --format {format}")).exits(0);
        assert_has(&report.out, scope);
    }
    let workbook = folder.path("grid.xlsx");
    run(&format!("grid '{source}' -o '{workbook}'")).exits(0);
    assert_has(&unzipped(&workbook, "xl/"), scope);
}

#[test]
fn every_report_opens_with_its_verdict_what_was_loaded_and_its_legend() {
    let folder = Folder::new();
    let old = folder.write("old.json", replaced(SAMPLE, r#""view""#, r#""change""#));
    let new = folder.write("new.json", SAMPLE);
    let workbook = folder.path("r.xlsx");

    for line in [
        format!("grid '{new}' --form Ticket"),
        format!("audit '{new}'"),
        format!("diff '{old}' '{new}'"),
        format!("requests '{new}' --form Ticket"),
    ] {
        let page = run(&format!("{line} --format html")).exits(0).out;
        let (opening, rest) = page.split_once(r#"<table class="data"#).expect("a table");
        for part in [r#"<div class="verdict">"#, "What was loaded", "Legend"] {
            assert_has(opening, part);
        }
        assert_has(rest, "SHA-256");

        run(&format!("{line} -o '{workbook}'")).exits(0);
        let sheet_list = unzipped(&workbook, "xl/workbook.xml");
        let (before_about, _) = sheet_list
            .split_once(r#"<sheet name="About""#)
            .expect("About");
        let position = before_about.matches("<sheet ").count();
        assert_has(&sheet_list, &format!(r#"activeTab="{position}""#));
        assert_has(&unzipped(&workbook, "xl/sharedStrings"), "Verdict");
    }
}

#[test]
fn a_report_says_what_was_not_loaded() {
    let folder = Folder::new();
    let source = folder.write("m.json", r#"{"forms": [{"name": "F"}]}"#);
    let page = run(&format!("audit '{source}' --format html")).exits(0).out;
    for kind in ["Users", "Groups", "Active links", "Filters", "Requests"] {
        assert_has(&page, &format!("{kind}</th><td>none loaded"));
    }
}

/// A model with 400 users, of whom the first 250 have no write licence, and 3,000 fields on which
/// they are all granted Change.
fn model_with_long_lists() -> String {
    let mut users = Vec::new();
    for number in 0..400 {
        let license = if number < 250 { "read" } else { "fixed" };
        users.push(json!({ "login": format!("u{number:03}"), "license": license }));
    }
    let mut fields =
        vec![json!({ "id": 1, "name": "Request ID", "permissions": { "Public": "view" } })];
    for number in 0..3_000 {
        fields.push(json!({
            "id": 536_870_913 + number,
            "name": format!("Amount {number:04}"),
            "permissions": { "Public": "change" },
        }));
    }
    let form = json!({ "name": "F", "permissions": { "Public": "visible" }, "fields": fields });
    json!({ "users": users, "forms": [form] }).to_string()
}

#[test]
fn an_audit_holds_every_user_and_field_that_its_messages_only_count() {
    let folder = Folder::new();
    let source = folder.write("m.json", model_with_long_lists());
    let workbook = folder.path("r.xlsx");
    run(&format!("audit '{source}' -o '{workbook}'")).exits(0);
    let cells = unzipped(&workbook, "xl/sharedStrings");
    let page = run(&format!("audit '{source}' --format html")).exits(0).out;

    for report in [&cells, &page] {
        for number in 0..400 {
            assert_has(report, &format!("u{number:03}"));
        }
        for number in 0..3_000 {
            assert_has(report, &format!("Amount {number:04} ("));
        }
    }
    assert_has(
        &unzipped(&workbook, "xl/workbook.xml"),
        "Long cells, continued",
    );

    let report = run(&format!("audit '{source}' --format json"))
        .exits(0)
        .json();
    for finding in report["findings"].as_array().expect("findings") {
        let logins = finding["logins"].as_array().expect("logins");
        assert_eq!(finding["users"], logins.len());
    }
}

#[test]
fn a_diff_names_everybody_whose_change_no_cell_shows() {
    let users: Vec<_> = (0..300)
        .map(|number| json!({ "login": format!("u{number:03}") }))
        .collect();
    let closed = json!({ "users": users, "forms": [{ "name": "F" }] });
    let mut open = closed.clone();
    open["forms"][0]["permissions"] = json!({ "Public": "visible" });

    let folder = Folder::new();
    let old = folder.write("old.json", closed.to_string());
    let new = folder.write("new.json", open.to_string());
    let page = run(&format!("diff '{old}' '{new}' --format html"))
        .exits(0)
        .out;
    for number in 0..300 {
        assert_has(&page, &format!("u{number:03}"));
    }
}

#[test]
fn a_login_that_looks_like_a_number_stays_text_in_excel() {
    let folder = Folder::new();
    let source = folder.write("m.json", replaced(SAMPLE, r#""rick""#, r#""007""#));
    let workbook = folder.path("r.xlsx");
    run(&format!("grid '{source}' -o '{workbook}'")).exits(0);
    assert_has(&unzipped(&workbook, "xl/sharedStrings"), "<t>007</t>");
}

#[test]
fn a_row_of_a_workbook_is_as_high_as_its_wrapped_text() {
    let folder = Folder::new();
    let workbook = folder.path("r.xlsx");
    run(&format!("audit --sample -o '{workbook}'")).exits(0);
    assert_has(
        &unzipped(&workbook, "xl/worksheets/sheet2.xml"),
        "customHeight",
    );
}

#[test]
fn many_notes_on_single_sources_do_not_bury_the_gaps() {
    let folder = Folder::new();
    folder.write("m.json", r#"{"forms": [{"name": "F"}]}"#);
    for number in 0..5 {
        folder.write(&format!("empty{number}.json"), "{}");
    }
    let page = run(&format!("audit '{}' --format html", folder.path("")))
        .exits(0)
        .out;

    let (opening, rest) = page.split_once("</header>").expect("an opening");
    assert_has(opening, "5 notes on single sources are at the end");
    assert_has(rest, "empty4.json");
}

#[test]
fn a_gap_that_counts_what_is_missing_has_it_all_at_the_end() {
    let permissions = json!({ "701": "visible", "702": "visible", "703": "visible", "704": "visible", "705": "visible" });
    let model = json!({ "forms": [{ "name": "F", "permissions": permissions }] });
    let folder = Folder::new();
    let source = folder.write("m.json", model.to_string());

    let page = run(&format!("grid '{source}' --format html")).exits(0).out;
    assert_has(&page, "In full: 701; 702; 703; 704; 705");
}

/// The sentences with which the page of `line` opens.
fn verdict_of(line: &str) -> String {
    let page = run(&format!("{line} --format html")).exits(0).out;
    let (_, rest) = page
        .split_once(r#"<div class="verdict">"#)
        .expect("a verdict");
    rest.split_once("</div>").expect("its end").0.to_owned()
}

/// The value of the first attribute called `name` in `xml`.
fn attribute(xml: &str, name: &str) -> Option<f64> {
    let (_, rest) = xml.split_once(&format!(" {name}=\""))?;
    rest.split_once('"')?.0.parse().ok()
}

/// The size in points at which the text of a sheet comes out on landscape Letter paper.
fn printed_points(sheet: &str) -> f64 {
    if !sheet.contains(r#"fitToPage="1""#) {
        return 11.0 * attribute(sheet, "scale").unwrap_or(100.0) / 100.0;
    }

    let mut digits = 0.0;
    for columns in sheet.split("<col ").skip(1) {
        let columns = format!(" {columns}");
        let [min, max, width] =
            ["min", "max", "width"].map(|name| attribute(&columns, name).expect("a size"));
        digits += (max - min + 1.0) * width;
    }
    let paper = 72.0 * (11.0 - 2.0 * attribute(sheet, "left").expect("a margin"));
    // A digit is 7 points wide in DejaVu Sans, which stands in where Calibri is missing.
    11.0 * paper / (digits * 7.0)
}

#[test]
fn sheets_print_at_seven_points_or_more_and_the_sign_off_fits_across_a_page() {
    let folder = Folder::new();
    let workbook = folder.path("r.xlsx");
    for (command, number) in [("audit", 1), ("audit", 2), ("grid", 1), ("users", 1)] {
        run(&format!("{command} --sample -o '{workbook}'")).exits(0);
        let sheet = unzipped(&workbook, &format!("xl/worksheets/sheet{number}.xml"));
        assert!(printed_points(&sheet) >= 7.0, "{command}, sheet {number}");
        assert_has(&unzipped(&workbook, "xl/workbook.xml"), "!$A:$A");

        if command == "users" {
            assert_has(&sheet, r#"fitToPage="1""#);
            assert_has(&sheet, "Keep,Reduce,Remove");
        }
    }
}

#[test]
fn the_sign_off_leaves_out_empty_columns_and_its_csv_keeps_them() {
    let page = run("users --sample --format html").exits(0).out;
    assert_has(&page, "<th>Flags</th><th>Decision</th>");
    let csv = run("users --sample --format csv").exits(0).out;
    assert_has(&csv, "flags,change,unknown\n");

    let folder = Folder::new();
    let old = folder.write("old.json", replaced(SAMPLE, r#""rick""#, r#""rob""#));
    let new = folder.write("new.json", SAMPLE);
    let line = format!("users '{new}' --against '{old}' --format html");
    assert_has(
        &run(&line).exits(0).out,
        "<th>Flags</th><th>Since last review</th>",
    );
}

#[test]
fn logins_that_differ_invisibly_look_different() {
    let model = json!({
        "users": [{ "login": "john" }, { "login": " john" }, { "login": "jo\u{200b}hn" }],
        "forms": [{ "name": "F" }],
    });
    let folder = Folder::new();
    let source = folder.write("m.json", model.to_string());

    for command in ["users", "grid"] {
        let page = run(&format!("{command} '{source}' --format html"))
            .exits(0)
            .out;
        assert_has(&page, r#"<span class="space"> </span>john<"#);
        assert_has(&page, r">jo\u{200b}hn<");
    }
    let workbook = folder.path("r.xlsx");
    run(&format!("users '{source}' -o '{workbook}'")).exits(0);
    assert_has(&unzipped(&workbook, "xl/sharedStrings"), r"jo\u{200b}hn");
}

#[test]
fn an_audit_opens_with_its_order_and_its_errors() {
    let verdict = verdict_of("audit --sample");
    assert_has(
        &verdict,
        "order of exposure, not of severity. The first is a warning",
    );
    assert_has(&verdict, "Error: tom is in Administrator");
    assert_has(&verdict, "Error: Auditors is granted Change");

    let verdict = verdict_of("audit --sample --form Employee");
    assert_has(
        &verdict,
        "The first on Employee is a warning: Public is granted",
    );
}

#[test]
fn an_audit_does_not_claim_to_be_about_permissions_alone() {
    for format in ["text", "html"] {
        let report = run(&format!("audit --sample --format {format}"))
            .exits(0)
            .out;
        assert_has(&report, "permissions, screens and filters");
        assert_lacks(&report, "What the permissions give");
        assert_lacks(&report, "Permissions alone");
    }
}

#[test]
fn a_grid_opens_with_who_changes_the_most_and_what_everybody_opens() {
    let fields = json!([
        { "id": 1, "name": "Request ID", "permissions": { "Public": "view" } },
        { "id": 2, "name": "Submitter" },
        { "id": 8, "name": "Summary", "permissions": { "Staff": "change" } },
        { "id": 900, "name": "Note", "permissions": { "Submitter": "change" } },
    ]);
    let model = json!({
        "groups": [{ "id": 50, "name": "Staff", "max": "change" }],
        "users": [
            { "login": "ann", "license": "fixed", "groups": ["Staff"] },
            { "login": "bob", "license": "fixed" },
        ],
        "forms": [
            { "name": "Open", "permissions": { "Public": "hidden" }, "fields": fields },
            { "name": "Closed", "permissions": { "Staff": "visible" } },
        ],
    });
    let folder = Folder::new();
    let source = folder.write("m.json", model.to_string());

    let verdict = verdict_of(&format!("grid '{source}'"));
    assert_has(
        &verdict,
        "ann (up to 2, 1 for certain); bob (up to 1, none for certain).",
    );
    assert_has(&verdict, "Everybody in this report can open Open.");

    let verdict = verdict_of(&format!("grid '{source}' --form Closed"));
    assert_has(&verdict, "Nobody in this report can change");
    assert_has(&verdict, "no form that everybody in it can open");
}
