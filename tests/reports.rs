//! What goes into Excel and HTML, and that a model's text stays text in every output.

mod support;

use std::io::Read;

use serde_json::json;
use support::{Folder, SAMPLE, assert_has, fieldlens};

/// The parts of a workbook whose names start with `prefix`, as one text.
fn unzipped(path: &str, prefix: &str) -> String {
    let mut archive =
        zip::ZipArchive::new(std::fs::File::open(path).expect("the workbook is there"))
            .expect("it is a zip");
    let mut text = String::new();
    for position in 0..archive.len() {
        let mut part = archive.by_index(position).expect("a part");
        if part
            .enclosed_name()
            .is_some_and(|name| name.to_string_lossy().starts_with(prefix))
        {
            part.read_to_string(&mut text).expect("parts are text");
        }
    }
    text
}

#[test]
fn reports_state_their_sources_settings_assumptions_and_limits() {
    let folder = Folder::new();
    let tiny = folder.write(
        "mode.json",
        r#"{"settings": {"submitter_mode": "changeable"}}"#,
    );
    let digest = "SHA-256 c2e262983ad34a401d80e76dc21a81786d41d7e54124a26e1a954c92340dca7e";
    for arguments in [
        &["grid", &tiny][..],
        &["audit", &tiny],
        &["diff", &tiny, &tiny],
    ] {
        fieldlens(&[arguments, &["--sample", "-o", &folder.path("r.xlsx")]].concat()).exits(0);
        let page = fieldlens(&[arguments, &["--sample", "--format", "html"]].concat())
            .exits(0)
            .out;
        for report in [&page, &unzipped(&folder.path("r.xlsx"), "xl/sharedStrings")] {
            for wanted in [
                digest,
                " UTC",
                "Changeable",
                "State of Help Desk",
                "The ancestors of a mapped group",
                "Floating tokens in use",
            ] {
                assert_has(report, wanted);
            }
        }
        assert!(
            !["<script", "src=", "href=", "url("]
                .iter()
                .any(|fetch| page.contains(fetch))
        );
    }
}

#[test]
fn a_workbook_has_a_sheet_for_each_form_with_frozen_headers_filters_and_colours() {
    let folder = Folder::new();
    let long = |end: &str| format!("\"HPD:A very long [name] for a form/{end}\"");
    let model = folder.write(
        "m.json",
        SAMPLE
            .replace("\"Survey\"", &long("a"))
            .replace("\"Employee\"", &long("A")),
    );
    let path = folder.path("grid.xlsx");
    fieldlens(&["grid", &model, "-o", &path]).exits(0);
    assert_eq!(
        unzipped(&path, "xl/workbook.xml")
            .matches("<sheet ")
            .count(),
        7
    );
    let sheet = unzipped(&path, "xl/worksheets/sheet1.xml");
    assert_has(&sheet, "state=\"frozen\"");
    assert_has(&sheet, "<autoFilter ref=\"A1:S32\"");
    assert_has(&unzipped(&path, "xl/styles"), "FFD7F0DD");
}

#[test]
fn past_excels_limit_it_refuses_and_leaves_the_old_file() {
    let folder = Folder::new();
    let users: Vec<_> = (0..16_382)
        .map(|number| json!({ "login": format!("u{number}") }))
        .collect();
    let model = folder.write(
        "m.json",
        json!({ "users": users, "forms": [{ "name": "F" }] }).to_string(),
    );
    let path = folder.write("grid.xlsx", "old");
    fieldlens(&["grid", &model, "-o", &path])
        .refuses("F needs 16,385 columns, and Excel's limit is 16,384");
    assert_eq!(support::read(path), "old");
}

#[test]
fn hostile_names_stay_text_in_every_output() {
    let folder = Folder::new();
    let hostile = |json: &str| {
        let renamed = json
            .replace("\"rick\"", "\"=cmd()\"")
            .replace("\"Internal Cost\"", "\"<script>alert(1)</script>\"");
        renamed
            .replace("\"Auditors\"", r#""@SUM(1)\u001b]0;x\u0007\u009b""#)
            .replace("\"Ticket\"", r#""+T\r\u202e""#)
    };
    let (old, new) = (
        folder.write(
            "old.json",
            hostile(&SAMPLE.replace("\"read\"", "\"fixed\"")),
        ),
        folder.write("new.json", hostile(SAMPLE)),
    );
    let cell = ["--form", "+T\r\u{202e}", "--field", "911"];
    let reports = [
        vec!["grid", &new],
        vec!["grid", &new, "--wide", "--by", "groups"],
        vec!["audit", &new, "--all"],
        vec!["diff", &old, &new],
    ];
    let others = [
        [&["explain", &new, "--user", "=cmd()"][..], &cell].concat(),
        [&["who", &new][..], &cell].concat(),
    ];
    for (arguments, is_report) in reports
        .iter()
        .map(|it| (it, true))
        .chain(others.iter().map(|it| (it, false)))
    {
        for format in ["text", "csv", "json", "html"]
            .into_iter()
            .filter(|&format| is_report || format != "html")
        {
            let run = fieldlens(&[arguments, &["--format", format][..]].concat()).exits(0);
            assert!(
                !(run.out.clone() + &run.err)
                    .contains(['\x1b', '\x07', '\r', '\u{9b}', '\u{202e}']),
                "{arguments:?} as {format}"
            );
            assert!(
                format != "html" || !run.out.contains("<script"),
                "{arguments:?}"
            );
            if format == "csv" {
                let rows = csv::ReaderBuilder::new()
                    .has_headers(false)
                    .from_reader(run.out.as_bytes())
                    .into_records();
                assert!(
                    rows.map(Result::unwrap)
                        .all(|row| row.iter().all(|cell| !cell.starts_with(['=', '+', '@']))),
                    "{arguments:?}"
                );
            }
        }
        if is_report {
            fieldlens(&[arguments, &["-o", &folder.path("r.xlsx")][..]].concat()).exits(0);
            assert!(!unzipped(&folder.path("r.xlsx"), "xl/worksheets/sheet").contains("<f>"));
        }
    }
    assert_eq!(
        fieldlens(&["convert", &new]).json()["forms"][0]["name"],
        "+T\r\u{202e}"
    );
}
