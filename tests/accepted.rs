//! `audit --expect`: findings that are accepted, have expired, or are no longer found.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, read};

const FUTURE: &str = "2999-12-31";
const PAST: &str = "2001-01-01";

fn audit(arguments: &[&str]) -> Run {
    fieldlens(&[&["audit", "--sample"], arguments].concat())
}

fn ids_in(findings: &Value) -> Vec<String> {
    let findings = findings.as_array().expect("a list of findings");
    let ids = findings.iter().map(|finding| finding["id"].as_str());
    ids.map(|id| id.expect("an id").to_owned()).collect()
}

fn sample_ids() -> Vec<String> {
    ids_in(&audit(&["--format", "json"]).exits(0).json()["findings"])
}

/// Writes a file that accepts `ids`, and returns its path.
fn accepting(folder: &Folder, ids: &[String], until: &str) -> String {
    let mut accepted = Vec::new();
    for id in ids {
        accepted.push(json!({ "id": id, "why": "agreed <with> HR", "until": until }));
    }
    folder.write("policy.json", json!({ "accepted": accepted }).to_string())
}

#[test]
fn accepted_findings_are_listed_apart_and_do_not_fail() {
    let folder = Folder::new();
    let ids = sample_ids();
    let file = accepting(&folder, &ids, FUTURE);
    let flags = ["--expect", &file, "--fail-on", "info", "--format"];

    let report = audit(&[&flags[..], &["json"]].concat()).exits(0).json();
    assert_eq!(report["findings"], json!([]));
    assert_eq!(ids_in(&report["accepted"]), ids);
    assert_eq!(report["accepted"][0]["until"], FUTURE);

    for format in ["text", "csv", "html"] {
        let report = audit(&[&flags[..], &[format]].concat()).exits(0).out;
        assert_has(&report, &ids[0]);
        assert_has(&report, FUTURE);
        assert_has(&report, "agreed ");
    }

    accepting(&folder, &ids[1..], FUTURE);
    audit(&[&flags[..], &["text"]].concat()).exits(1);
}

#[test]
fn an_expired_acceptance_counts_again_and_says_so() {
    let folder = Folder::new();
    let ids = sample_ids();
    let file = accepting(&folder, &ids, PAST);
    let flags = ["--expect", &file, "--fail-on", "info", "--format"];

    let report = audit(&[&flags[..], &["json"]].concat()).exits(1).json();
    assert_eq!(ids_in(&report["findings"]), ids);
    assert_eq!(report["findings"][0]["expired"]["until"], PAST);
    assert_eq!(report["accepted"], json!([]));

    for format in ["text", "csv", "html"] {
        let report = audit(&[&flags[..], &[format]].concat()).exits(1).out;
        assert_eq!(report.matches(PAST).count(), ids.len(), "{format}");
        assert_has(&report, "expired");
    }
}

#[test]
fn an_acceptance_of_nothing_is_reported_in_every_format() {
    let folder = Folder::new();
    let file = accepting(&folder, &["public-change:Gone".to_owned()], FUTURE);

    for format in ["text", "json", "html", "csv"] {
        let printed = audit(&["--expect", &file, "--format", format]).exits(0);
        assert_has(&(printed.out + &printed.err), "is no longer found");
    }
    for left_out in [["--skip", "public-change"], ["--form", "Ticket"]] {
        let printed = audit(&[&["--expect", &file], &left_out[..]].concat()).exits(0);
        assert_lacks(&printed.out, "no longer found");
    }
}

#[test]
fn an_id_of_no_rule_is_refused() {
    let folder = Folder::new();
    let file = accepting(&folder, &["public-chnage:Ticket".to_owned()], FUTURE);
    audit(&["--expect", &file]).refuses("policy.json:1: ");
}

#[test]
fn expectations_are_left_to_check() {
    let printed = audit(&[
        "--expect",
        &support::in_project("samples/service-desk.expect.json"),
    ]);
    assert_has(&printed.exits(0).out, "fieldlens check judges them");
}

#[test]
fn the_report_does_not_replace_the_policy_file() {
    let folder = Folder::new();
    let file = accepting(&folder, &sample_ids(), FUTURE);
    let before = read(&file);

    audit(&["--expect", &file, "-o", &file]).refuses("is not overwritten");
    assert_eq!(read(&file), before);
}
