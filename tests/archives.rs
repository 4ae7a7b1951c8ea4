//! Zip archives and Excel workbooks as sources, end to end.

mod support;

use std::fs;
use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet};
use support::{Folder, Run, assert_has, assert_lacks, fieldlens, in_project, read};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const EXPORTS: [&str; 6] = [
    "facilities.def",
    "groups.arx",
    "requests.arx",
    "roles.arx",
    "state.arx",
    "users.arx",
];

const ORDER: &str = r#"{
  "groups": [{"id": 2001, "name": "Desk"}, {"id": 2002, "name": "Night Shift"}],
  "forms": [{"name": "Order", "permissions": {"Desk": "visible"}, "fields": [
    {"id": 1, "name": "Request ID", "permissions": {"Desk": "view"}},
    {"id": 8, "name": "Summary", "permissions": {"Desk": "change"}}]}]
}"#;

const USERS: &str = "Login Name,Group List,License Type,Status\nclerk,2001;,Fixed,Current\n";

fn zipped_by(method: CompressionMethod, members: &[(&str, &[u8])]) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(method);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in members {
        zip.start_file(*path, options).expect("a new member");
        zip.write_all(bytes).expect("it is in memory");
    }
    zip.finish().expect("it is in memory").into_inner()
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    zipped_by(CompressionMethod::Deflated, members)
}

/// The grid of `ORDER` together with one more file.
fn grid_with(name: &str, bytes: &[u8]) -> Run {
    let folder = Folder::new();
    let order = folder.write("order.json", ORDER);
    let other = folder.write(name, bytes);
    fieldlens(&["grid", &order, &other, "--format", "csv"])
}

/// Overwrites what the list of members says at `offset` of its first entry.
fn patch_directory(zip: &mut [u8], offset: usize, value: &[u8]) {
    let mut windows = zip.windows(4);
    let entry = windows.position(|bytes| bytes == b"PK\x01\x02");
    let start = entry.expect("the zip has a member") + offset;
    zip[start..start + value.len()].copy_from_slice(value);
}

const FLAGS_OFFSET: usize = 8;
const METHOD_OFFSET: usize = 10;
const SIZE_OFFSET: usize = 24;

#[test]
fn a_zipped_folder_gives_the_grid_of_the_folder() {
    let source = in_project("samples/facilities-def");
    let texts = EXPORTS.map(|name| fs::read(format!("{source}/{name}")).expect("a sample"));
    let paths = EXPORTS.map(|name| format!("exports\\{name}"));
    let mut members: Vec<(&str, &[u8])> = vec![
        ("__MACOSX/exports/._users.arx", b"\0\x05\x16\x07"),
        ("exports/readme.txt", b"Exported on Monday"),
    ];
    for (path, text) in paths.iter().zip(&texts).rev() {
        members.push((path, text));
    }
    let plain = zipped(&members);
    let nested = zipped(&[("inner.zip", &plain)]);

    let folder = Folder::new();
    let expected = fieldlens(&["grid", &source, "--format", "csv"]).exits(0);
    for bytes in [plain, nested] {
        let zip = folder.write("no-ending", bytes);
        let found = fieldlens(&["grid", &zip, "--format", "csv"]).exits(0);
        assert_eq!(found.out, expected.out);
        assert_has(&found.err, "!exports/readme.txt: holds nothing");
        assert_lacks(&found.err, "MACOSX");
    }
}

#[test]
fn an_error_names_the_archive_and_the_member() {
    let users = format!("{USERS}lead,2001;,Gold,Current\n");
    let zip = zipped(&[("people/users.csv", users.as_bytes())]);
    grid_with("q4.zip", &zip).refuses("q4.zip!people/users.csv:3: ");
}

#[test]
fn damage_is_an_error_even_where_the_text_still_reads() {
    let whole = zipped_by(
        CompressionMethod::Stored,
        &[("users.csv", USERS.as_bytes())],
    );
    grid_with("q4.zip", &whole).exits(0);

    let mut altered = whole.clone();
    let login = whole.windows(5).position(|bytes| bytes == b"clerk");
    altered[login.expect("it is stored as it is")] = b'k';
    grid_with("q4.zip", &altered).refuses("q4.zip!users.csv: this member is damaged");

    grid_with("q4.zip", &whole[..whole.len() - 30]).refuses("damaged or cut off");
}

#[test]
fn a_member_that_cannot_be_unpacked_is_never_skipped() {
    let whole = zipped(&[("users.csv", USERS.as_bytes())]);

    let mut encrypted = whole.clone();
    patch_directory(&mut encrypted, FLAGS_OFFSET, &[1]);
    grid_with("q4.zip", &encrypted).refuses("q4.zip!users.csv: it is encrypted");

    let mut by_lzma = whole;
    patch_directory(&mut by_lzma, METHOD_OFFSET, &[14]);
    grid_with("q4.zip", &by_lzma).refuses("q4.zip!users.csv: it is packed by another method");
}

#[test]
fn a_member_that_another_of_its_name_hides_gives_a_warning() {
    let mut zip = zipped(&[("a.csv", USERS.as_bytes()), ("b.csv", USERS.as_bytes())]);
    while let Some(start) = zip.windows(5).position(|bytes| bytes == b"b.csv") {
        zip[start] = b'a';
    }
    let notes = grid_with("q4.zip", &zip).exits(0).err;
    assert_has(&notes, "some members have the same path");
}

#[test]
fn an_archive_past_a_limit_is_refused() {
    let whole = zipped(&[("users.csv", USERS.repeat(50).as_bytes())]);

    let mut inflated = whole.clone();
    patch_directory(&mut inflated, SIZE_OFFSET, &(1_u32 << 30).to_le_bytes());
    grid_with("q4.zip", &inflated).refuses("limit of 500 times its size");

    let mut understated = whole.clone();
    patch_directory(&mut understated, SIZE_OFFSET, &70_u32.to_le_bytes());
    grid_with("q4.zip", &understated).refuses("this member is damaged");

    let mut nested = whole;
    for _ in 1..5 {
        nested = zipped(&[("inner.zip", &nested)]);
    }
    grid_with("q4.zip", &nested).exits(0);
    let too_deep = zipped(&[("inner.zip", &nested)]);
    grid_with("q4.zip", &too_deep).refuses("nested deeper than the limit of 5");
}

#[test]
fn an_attachment_of_an_export_is_no_source() {
    let report = "SCHEMA \"User\"\nFIELDS \"Login Name\" \"Group List\" \"Photo\"\nFLD-ID 101 104 900\n\
                  DTYPES CHAR CHAR ATTACHMENT\nDATA \"lead\" \"2001;\" \"\"\n";
    let zip = zipped(&[
        ("Report.arx", report.as_bytes()),
        ("Report/new-starters.csv", USERS.as_bytes()),
    ]);

    let grid = grid_with("report.zip", &zip).exits(0);
    assert_has(&grid.out, "lead");
    assert_lacks(&grid.out, "clerk");
    assert_has(&grid.err, "taken for an attachment");

    let folder = Folder::new();
    folder.write("order.json", ORDER);
    fs::create_dir(folder.path("Report")).expect("a new folder");
    folder.write("Report/new-starters.csv", USERS);
    folder.write("Report.arx", report);
    assert_lacks(
        &fieldlens(&["grid", &folder.path("")]).exits(0).out,
        "clerk",
    );

    // Without a column of attachments, a folder of that name is like any other.
    folder.write("Report.arx", report.replace("ATTACHMENT", "CHAR"));
    assert_has(
        &fieldlens(&["grid", &folder.path("")]).exits(0).out,
        "clerk",
    );
}

#[test]
fn a_packages_own_json_costs_a_warning_and_elsewhere_is_an_error() {
    let settings: (&str, &[u8]) = ("config/app.json", br#"{"settings": {"theme": "dark"}}"#);
    let users: (&str, &[u8]) = ("users.csv", USERS.as_bytes());

    let package = zipped(&[settings, users, ("db/record/notes.txt", b"none")]);
    let grid = grid_with("app.zip", &package).exits(0);
    assert_has(
        &grid.err,
        "app.zip!config/app.json:1: this file is left out",
    );

    grid_with("q4.zip", &zipped(&[settings, users])).refuses("q4.zip!config/app.json:1");
}

const RECORD: &str = "begin record definition\n   name           : app:# of Orders\n   \
    definition     : {\"name\": \"app:# of Orders\", \"permissions\": [], \"fieldDefinitions\": []}\nend\n";

#[test]
fn a_package_gives_its_definitions_and_none_of_its_own_files() {
    let template: (&str, &[u8]) = ("webapp/users-template.csv", USERS.as_bytes());
    let library = zipped(&[("META-INF/MANIFEST.MF", b"Manifest-Version: 1.0"), template]);
    let members: [(&str, &[u8]); 5] = [
        ("bundle.jar", &library),
        ("cut.jar", &library[..40]),
        ("db/localized/en.json", br#"{"forms": "Forms"}"#),
        ("db/record/# of Orders.def", RECORD.as_bytes()),
        ("db/record/Empty.def", b""),
    ];

    let folder = Folder::new();
    let zip = folder.write("app.zip", zipped(&members));
    fs::create_dir_all(folder.path("app/db/record")).expect("a new folder");
    fs::create_dir_all(folder.path("app/db/localized")).expect("a new folder");
    for (path, bytes) in members {
        folder.write(&format!("app/{path}"), bytes);
    }

    for package in [zip, folder.path("app")] {
        let model = fieldlens(&["convert", &package]).exits(0);
        assert_has(&model.out, "app:# of Orders");
        assert_lacks(&model.out, "clerk");
        assert_lacks(&model.out, "cut.jar");
        assert_has(&model.err, "cut.jar: this file is left out");
        assert_has(&model.err, "Empty.def: this file is left out");
    }
}

#[test]
fn what_is_packed_inside_a_library_gives_no_users() {
    let rows: &[&[&str]] = &[USER_HEADERS, &["template", "Fixed", "Current", "1"]];
    let library = zipped(&[
        ("META-INF/MANIFEST.MF", b"Manifest-Version: 1.0"),
        ("samples.zip", &zipped(&[("users.csv", USERS.as_bytes())])),
        ("users.xlsx", &workbook(vec![sheet("Users", 0, rows)])),
    ]);
    let package = zipped(&[
        ("bundle.jar", &library),
        ("db/record/Order.def", RECORD.as_bytes()),
    ]);

    let folder = Folder::new();
    let model = fieldlens(&["convert", &folder.write("app.zip", package)]).exits(0);
    assert_has(&model.out, "app:# of Orders");
    assert_lacks(&model.out, "template");
    assert_lacks(&model.out, "clerk");
}

#[test]
fn a_useless_archive_is_refused_by_name_and_skipped_in_a_folder() {
    let pictures = zipped(&[("a.png", b"\x89PNG\0"), ("b.png", b"\x89PNG\0")]);
    let letter = zipped(&[
        ("[Content_Types].xml", b"<Types/>"),
        ("word/document.xml", b"<w/>"),
    ]);
    grid_with("pictures.zip", &pictures)
        .refuses("pictures.zip: it holds nothing about permissions");
    grid_with("letter.docx", &letter).refuses("no .xlsx workbook");
    grid_with("empty.zip", &zipped(&[])).refuses("is empty");

    let folder = Folder::new();
    folder.write("order.json", ORDER);
    folder.write("pictures.zip", pictures);
    folder.write("letter.docx", letter);
    let grid = fieldlens(&["grid", &folder.path("")]).exits(0);
    assert_has(&grid.err, "skipped: all or part of 3 files");
}

#[test]
fn an_archive_in_a_folder_that_cannot_be_opened_costs_a_warning() {
    let mut encrypted = zipped(&[("users.csv", USERS.as_bytes())]);
    patch_directory(&mut encrypted, FLAGS_OFFSET, &[1]);
    let folder = Folder::new();
    folder.write("order.json", ORDER);
    folder.write("old.zip", encrypted);

    let grid = fieldlens(&["grid", &folder.path("")]).exits(0);
    assert_has(&grid.err, "old.zip: this file is left out: ");
    assert_has(&grid.err, "users.csv: it is encrypted");
    let model = fieldlens(&["convert", "-q", &folder.path("")]).out;
    assert_has(&model, "old.zip cannot be read");

    let users = format!("{USERS}lead,2001;,Gold,Current\n");
    folder.write("old.zip", zipped(&[("users.csv", users.as_bytes())]));
    fieldlens(&["grid", &folder.path("")]).refuses("old.zip!users.csv:3: ");
}

#[test]
fn skipped_files_share_a_line_and_never_crowd_out_a_warning() {
    let folder = Folder::new();
    for number in 0..40 {
        folder.write(&format!("a{number}.txt"), "notes");
    }
    folder.write("order.json", ORDER);
    folder.write("z-users.csv", format!("{USERS}clerk,2002;,Fixed,Current\n"));

    let notes = fieldlens(&["grid", &folder.path("")]).exits(0).err;
    let lines: Vec<&str> = notes.lines().collect();
    assert!(lines[1].starts_with("warning: "), "{notes}");
    assert_has(lines[1], "z-users.csv");
    assert_has(lines[lines.len() - 1], "skipped: all or part of 40 files");
    assert_eq!(notes.matches("skipped:").count(), 1);
}

#[test]
fn a_report_gives_an_archives_digest_and_never_replaces_it() {
    let folder = Folder::new();
    let zip = zipped(&[
        ("order.json", ORDER.as_bytes()),
        ("users.csv", USERS.as_bytes()),
    ]);
    let zip = folder.write("q4.zip", zip);

    let page = folder.path("audit.html");
    fieldlens(&["audit", &zip, "-o", &page]).exits(0);
    assert_eq!(read(&page).matches("SHA-256 ").count(), 1);
    assert_has(&read(&page), "q4.zip!users.csv");

    fieldlens(&["audit", &zip, "-o", &zip]).refuses("is one of the sources");
}

/// A sheet with `rows` of text, whose first cell is at `first_row` and in the second column.
fn sheet(name: &str, first_row: u32, rows: &[&[&str]]) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).expect("a valid name");
    for (row, cells) in (first_row..).zip(rows) {
        let cells = cells.iter().copied();
        sheet.write_row(row, 1, cells).expect("the row fits");
    }
    sheet
}

fn workbook(sheets: Vec<Worksheet>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for sheet in sheets {
        workbook.push_worksheet(sheet);
    }
    workbook.save_to_buffer().expect("it is in memory")
}

const USER_HEADERS: &[&str] = &["Login Name", "License Type", "Status", "Group List"];

#[test]
fn every_sheet_is_read_and_a_login_stays_as_it_is_shown() {
    let mut users = sheet(
        "Users",
        2,
        &[
            &["Users in December"],
            USER_HEADERS,
            &["007", "Fixed", "Current", "Desk"],
            &["", "Fixed", "Current"],
            &["o\"neill, jr", "Fixed", "Current", "Late Desk\nDesk"],
            &["nobody", "Read", "Current"],
        ],
    );
    let padded = Format::new().set_num_format("0000");
    users
        .write_number_with_format(5, 1, 42, &padded)
        .expect("a cell");
    users.write_number(5, 4, 2001).expect("a cell");
    let mut groups = sheet(
        "Groups",
        0,
        &[&["Group Name", "Group ID"], &["Late Desk", "2003"]],
    );
    groups.set_hidden(true);
    let cover = sheet("Cover", 0, &[&["Access review"]]);

    let bytes = workbook(vec![cover, users, groups, Worksheet::new()]);
    for (name, bytes) in [
        ("q4.zip", zipped(&[("q4.xlsx", &bytes)])),
        ("q4.xlsx", bytes),
    ] {
        let grid = grid_with(name, &bytes).exits(0).out;
        assert_has(&grid, "Order,8,Summary,007,change,change");
        assert_has(&grid, "Order,8,Summary,0042,change,change");
        assert_has(&grid, "Order,8,Summary,\"o\"\"neill, jr\",change,change");
        assert_has(&grid, "Order,8,Summary,nobody,none,none");
    }
}

#[test]
fn a_merged_cell_counts_in_each_of_its_rows_and_a_hidden_sheet_gives_way() {
    let rows: &[&[&str]] = &[
        USER_HEADERS,
        &["ann", "Fixed", "Current"],
        &["bob", "Fixed", "Current"],
        &["cyd", "Fixed", "Current"],
    ];
    let mut users = sheet("Users", 0, rows);
    users
        .merge_range(1, 4, 2, 4, "Desk", &Format::new())
        .expect("a range");
    let mut old = sheet(
        "Old",
        0,
        &[USER_HEADERS, &["cyd", "Fixed", "Current", "Desk"]],
    );
    old.set_very_hidden(true);

    let grid = grid_with("q4.xlsx", &workbook(vec![users, old])).exits(0);
    assert_has(&grid.out, "Order,8,Summary,bob,change,change");
    assert_has(&grid.out, "Order,8,Summary,cyd,none,none");
}

#[test]
fn a_value_that_excel_may_have_lost_gives_a_warning() {
    let rows: &[&[&str]] = &[
        USER_HEADERS,
        &["ann", "Fixed", "Current"],
        &["", "Read", "Current"],
    ];
    let mut users = sheet("Users", 0, rows);
    users.write_formula(1, 4, "=A1").expect("a cell");
    users
        .write_number(2, 1, 1_234_567_890_123_456_789.0)
        .expect("a cell");

    let notes = grid_with("q4.xlsx", &workbook(vec![users])).exits(0).err;
    assert_has(
        &notes,
        "q4.xlsx!Users: E2: every formula's saved value is 0",
    );
    assert_has(
        &notes,
        "q4.xlsx!Users: B3: a number has more than 15 digits",
    );
}

#[test]
fn an_error_in_a_workbook_names_the_sheet_and_its_row() {
    let rows: &[&[&str]] = &[
        USER_HEADERS,
        &["clerk", "Fixed", "Current", "Night Shift\nDesk"],
        &["lead", "Gold", "Current", "Desk"],
    ];
    let bytes = workbook(vec![sheet("People", 4, rows)]);
    grid_with("q4.xlsx", &bytes).refuses("q4.xlsx!People:7: ");

    let bytes = workbook(vec![sheet("People", 0, &[&["Login Name", "Phone"]])]);
    grid_with("q4.xlsx", &bytes).refuses("q4.xlsx!People: ");
}

#[test]
fn a_damaged_or_encrypted_workbook_is_named_as_such() {
    let broken = zipped(&[("xl/workbook.xml", b"<workbook><sheets>")]);
    grid_with("q4.xlsx", &broken).refuses("q4.xlsx: this workbook is damaged");

    for (stream, wanted) in [
        ("EncryptedPackage", "is encrypted"),
        ("Workbook", "older format"),
    ] {
        let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).expect("it is in memory");
        file.create_stream(stream).expect("a new stream");
        grid_with("q4.xlsx", &file.into_inner().into_inner()).refuses(wanted);
    }
}

#[test]
fn a_list_of_leavers_can_be_a_workbook() {
    let folder = Folder::new();
    let rows: &[&[&str]] = &[&["Name", "Login Name"], &["Omar Haddad", "omar"]];
    folder.write("leavers.xlsx", workbook(vec![sheet("Leavers", 1, rows)]));
    let policy = r#"{"expectations": [{"no_access": "leavers.xlsx"}]}"#;
    let policy = folder.write("policy.json", policy);

    let check = fieldlens(&["check", "--sample", "--expect", &policy]).exits(1);
    assert_has(&check.out, "still enabled: omar");
}

#[cfg(unix)]
#[test]
fn the_explorer_follows_a_zip_as_any_file() {
    let folder = Folder::new();
    let order: (&str, &[u8]) = ("order.json", ORDER.as_bytes());
    let zip = folder.write("q4.zip", zipped(&[order, ("users.csv", USERS.as_bytes())]));
    let mut terminal = support::pty::Terminal::fieldlens(&[&zip]);
    terminal.shows("clerk");

    let users = format!("{USERS}newcomer,2001;,Fixed,Current\n");
    folder.write("q4.zip", zipped(&[order, ("users.csv", users.as_bytes())]));
    terminal.shows("newcomer");
}
