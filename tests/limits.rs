//! Inputs that are past a limit, or too large for a cap on memory, get an error and never an abort.

mod support;

use std::fs::File;
use std::io::{Cursor, Write};

use support::{Folder, fieldlens, in_project};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn stored(members: &[(&str, &[u8])]) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in members {
        zip.start_file(*path, options).expect("a new member");
        zip.write_all(bytes).expect("it is in memory");
    }
    zip.finish().expect("it is in memory").into_inner()
}

/// Reads `start` and then `repeated` without end from a pipe, with 256 MiB of address space.
#[cfg(target_os = "linux")]
fn endless_under_a_cap(start: &str, repeated: &str) -> support::Run {
    let script = r#"ulimit -v 262144; { printf %s "$1"; yes "$2"; } | "$0" convert /dev/stdin"#;
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        script,
        env!("CARGO_BIN_EXE_fieldlens"),
        start,
        repeated,
    ]);
    support::Run::of(&mut shell)
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_block_or_object_is_refused_when_memory_runs_out() {
    let text = "x".repeat(50_000);

    endless_under_a_cap("begin schema\n", &format!(" name : {text}"))
        .refuses("a block is too large for the memory");
    endless_under_a_cap("<root><form>\n", "<a/>").refuses("an object is too large for the memory");
}

#[test]
fn a_policy_or_its_list_past_the_limit_is_refused_unread() {
    let folder = Folder::new();
    let huge = folder.path("huge.csv");
    let file = File::create(&huge).expect("a new file");
    file.set_len((1 << 30) + 1).expect("a sparse file");
    let policy = folder.write(
        "policy.json",
        r#"{"expectations": [{"no_access": "huge.csv"}]}"#,
    );
    let model = in_project("samples/service-desk.json");

    for policy in [&huge, &policy] {
        fieldlens(&["check", &model, "--expect", policy])
            .refuses("huge.csv: the file is longer than the limit of 1024 MiB");
    }
}

#[test]
fn an_archive_that_declares_millions_of_members_is_refused_before_they_are_listed() {
    let mut zip = stored(&[("users.csv", b"")]);
    let mut records = b"PK\x06\x06".to_vec();
    records.resize(32, 0);
    records.extend(5_000_000_u64.to_le_bytes());
    records.resize(56, 0);
    records.extend(b"PK\x06\x07");
    records.resize(76, 0);
    let last_record = zip.len() - 22;
    zip.splice(last_record..last_record, records);

    let folder = Folder::new();
    fieldlens(&["convert", &folder.write("many.zip", zip)])
        .refuses("many.zip: the archive has more members than the limit of 200,000");
}

#[test]
fn a_workbooks_shared_texts_past_the_limit_are_refused_unread() {
    // The padding keeps the ratio within its limit.
    let padding = vec![b' '; 1 << 20];
    let mut zip = stored(&[("xl/sharedStrings.xml", b""), ("xl/workbook.xml", &padding)]);
    let entry = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02");
    let size = entry.expect("the zip has a member") + 24;
    zip[size..size + 4].copy_from_slice(&(129_u32 << 20).to_le_bytes());

    let folder = Folder::new();
    fieldlens(&["convert", &folder.write("users.xlsx", zip)])
        .refuses("xl/sharedStrings.xml of the workbook is longer than the limit of 128 MiB");
}

/// Long lists are checked for repeats in another way than short ones.
#[test]
fn a_repeat_counts_the_same_in_a_long_list() {
    let folder = Folder::new();
    let ids = 1_000..1_100;

    let lines: String = ids
        .clone()
        .map(|id| format!(" permission : {id}\\1\n"))
        .collect();
    let export = format!(
        "begin schema\n name : Order\nfield {{\n id : 8\n datatype : 4\n{lines} permission : 1003\\2\n}}\nend\n"
    );
    let model = fieldlens(&["convert", &folder.write("order.def", export)]).json();
    let grants = &model["forms"][0]["fields"][0]["permissions"];
    assert_eq!(grants["1003"], "change");
    assert_eq!(grants["1099"], "view");

    let keys: String = ids.map(|id| format!(r#""{id}": "visible", "#)).collect();
    for (repeat, wanted) in [
        ("1003", "the key \"1003\" is given twice"),
        ("1090", "the key \"1090\" is given twice"),
        ("Desk", "is given twice in this list"),
    ] {
        let model = format!(
            r#"{{"groups": [{{"id": 1050, "name": "Desk"}}],
            "forms": [{{"name": "Order", "permissions": {{{keys}"{repeat}": "hidden"}}}}]}}"#
        );
        fieldlens(&["convert", &folder.write("order.json", model)]).refuses(wanted);
    }
}
