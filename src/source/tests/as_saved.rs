//! A file as people really save it reads like a clean one.

use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1252};

use super::{AS_DEF, AS_JSON, AS_XML, group_names, model_of, notes, try_load, written};
use crate::model::GroupId;
use crate::source::{Loaded, Origin, Sources, formats};
use crate::support::progress::Progress;
use crate::testing::{assert_has, assert_lacks, load_files};

/// One way in which an editor or a transfer changes a file.
struct WayOfSaving {
    name: &'static str,
    save: fn(&str) -> Vec<u8>,
    /// The file then does not say what its encoding is.
    needs_a_guess: bool,
}

const WAYS_OF_SAVING: [WayOfSaving; 9] = [
    WayOfSaving {
        name: "a byte-order mark",
        save: |text| with_mark(text).into(),
        needs_a_guess: false,
    },
    WayOfSaving {
        name: "UTF-16LE",
        save: |text| utf16_le(&with_mark(&text.replace('\n', "\r\n"))),
        needs_a_guess: false,
    },
    WayOfSaving {
        name: "UTF-16BE",
        save: |text| utf16_be(&with_mark(text)),
        needs_a_guess: false,
    },
    WayOfSaving {
        name: "UTF-16 without a mark",
        save: utf16_le,
        needs_a_guess: true,
    },
    WayOfSaving {
        name: "windows-1252",
        save: |text| encoded(text, WINDOWS_1252),
        needs_a_guess: true,
    },
    WayOfSaving {
        name: "CR LF",
        save: |text| text.replace('\n', "\r\n").into(),
        needs_a_guess: false,
    },
    WayOfSaving {
        name: "CR",
        save: |text| text.replace('\n', "\r").into(),
        needs_a_guess: false,
    },
    WayOfSaving {
        name: "no last line end",
        save: |text| text.trim_end().into(),
        needs_a_guess: false,
    },
    WayOfSaving {
        name: "blank lines around",
        save: |text| format!("\n\n{text}\n\n").into(),
        needs_a_guess: false,
    },
];

fn with_mark(text: &str) -> String {
    format!("\u{feff}{text}")
}

fn utf16_le(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn utf16_be(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, _, _) = encoding.encode(text);
    bytes.into_owned()
}

#[test]
fn every_format_reads_the_same_in_every_encoding_and_line_end() {
    for files in [&AS_JSON[..], &AS_DEF, &AS_XML] {
        let (first_name, _) = files[0];
        let clean = written(&model_of(files));

        for way in WAYS_OF_SAVING {
            let case = format!("{first_name} with {}", way.name);
            let saved: Vec<Vec<u8>> = files.iter().map(|(_, text)| (way.save)(text)).collect();
            let named: Vec<_> = saved
                .iter()
                .map(|bytes| ("export.txt", &bytes[..]))
                .collect();

            let loaded = load_files(&named).expect(&case);
            let notes = notes(&loaded);
            assert_eq!(written(&loaded.model), clean, "{case}");
            assert_eq!(notes.contains("was guessed"), way.needs_a_guess, "{case}");
            assert_lacks(&notes, "damaged");
        }
    }
}

#[test]
fn a_def_reads_the_same_with_padded_lines_or_no_break_spaces() {
    let (name, text) = AS_DEF[0];
    let clean = written(&model_of(&[(name, text)]));

    let mut from_a_web_page = String::new();
    for line in text.split_inclusive('\n') {
        if line.starts_with(' ') {
            from_a_web_page += &line.replace(' ', "\u{a0}");
        } else {
            from_a_web_page += line;
        }
    }
    for pasted in [text.replace('\n', "  \n"), from_a_web_page] {
        assert_eq!(written(&model_of(&[(name, &pasted)])), clean);
    }
}

/// Adds a title, blank rows and an empty column, reverses the columns, and reformats the cells.
fn after_a_spreadsheet(text: &str, delimiter: u8) -> String {
    let mut out = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .from_writer(b"Report of 3 May\n\n".to_vec());
    let rows = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes())
        .into_records();

    for (number, row) in rows.enumerate() {
        let row = row.unwrap();
        let mut cells: Vec<String> = row.iter().map(|cell| reformatted(cell, number)).collect();
        cells.reverse();
        cells.push(String::new());
        out.write_record(cells).unwrap();
        out.write_record(vec![""; row.len()]).unwrap();
    }
    String::from_utf8(out.into_inner().unwrap()).unwrap()
}

fn reformatted(cell: &str, row_number: usize) -> String {
    if row_number == 0 {
        return format!(" {} ", cell.to_uppercase());
    }
    let Ok(id) = cell.parse::<i32>() else {
        return cell.to_owned();
    };
    if id > 1_000 && row_number.is_multiple_of(2) {
        format!("{},{:03}", id / 1_000, id % 1_000)
    } else {
        format!("{id}.0")
    }
}

#[test]
fn a_csv_reads_the_same_after_a_spreadsheet() {
    let clean = written(&model_of(&AS_XML));
    let [definitions, tables @ ..] = AS_XML;

    for delimiter in *b",;\t" {
        let rewritten = tables.map(|(name, text)| (name, after_a_spreadsheet(text, delimiter)));
        let mut files = vec![definitions];
        for (name, text) in &rewritten {
            files.push((name, text));
        }

        assert_eq!(written(&model_of(&files)), clean, "{}", delimiter as char);
    }
}

/// An `.arx` of one group that says it is in `declared`, and really is in `actual`.
fn group_export(name: &str, declared: &str, actual: &'static Encoding) -> Vec<u8> {
    let text = format!(
        "CHAR-SET {declared}\nSCHEMA \"Group\"\nFLD-ID 105 106 107\nDATA \"{name}\" 10 2\n"
    );
    encoded(&text, actual)
}

fn load_in(bytes: &[u8], forced: Option<&'static Encoding>) -> Loaded {
    let parsed = formats::read(Origin::default(), bytes, forced, &Progress::default()).unwrap();
    Sources::default().assemble(vec![parsed]).unwrap()
}

#[test]
fn a_declared_character_set_is_meant() {
    // In Shift_JIS the second byte of 表 is a backslash.
    let loaded = load_in(&group_export("表", "Shift_JIS", SHIFT_JIS), None);

    assert_eq!(group_names(&loaded.model), ["表"]);
    assert_lacks(&notes(&loaded), "guessed");
}

#[test]
fn a_forced_character_set_wins_over_a_declared_one() {
    let export = group_export("表", "windows-1252", SHIFT_JIS);
    let loaded = load_in(&export, Some(SHIFT_JIS));

    assert_eq!(group_names(&loaded.model), ["表"]);
    assert_lacks(&notes(&loaded), "guessed");
}

#[test]
fn a_file_that_was_saved_as_utf8_outgrows_its_header() {
    let export = group_export("Büro", "windows-1252", encoding_rs::UTF_8);
    let loaded = load_in(&export, None);

    assert_eq!(group_names(&loaded.model), ["Büro"]);
    assert_has(&notes(&loaded), "guessed");
}

#[test]
fn a_stray_byte_does_not_garble_the_rest_of_a_file() {
    let start = r#"{"users": [{"login": "jürgen"}, {"login": "inês"}, {"login": "zo"#;
    let bytes = [start.as_bytes(), b"\xeb\"}]}"].concat();

    let loaded = load_files(&[("f", &bytes)]).unwrap();
    let users = loaded.model.users.iter();
    let logins: Vec<&str> = users.map(|user| user.login.as_str()).collect();
    assert_eq!(logins, ["jürgen", "inês", "zoë"]);
    assert_has(&notes(&loaded), "was guessed");
}

#[test]
fn accents_match_however_they_are_composed() {
    let [_, groups, .., (_, users)] = AS_XML;
    let decomposed = users.replace('ü', "u\u{308}");
    assert_ne!(decomposed, users);

    let model = model_of(&[groups, ("users", &decomposed)]);
    let lee = model.users.get(&"lee".into()).unwrap();
    assert_eq!(lee.groups, [GroupId(2004)]);
}

#[test]
fn json_numbers_may_have_a_point_or_quotes() {
    let [(name, clean)] = AS_JSON;
    let expected = model_of(&AS_JSON);

    for pattern in ["N.0", "\"N\""] {
        let mut text = clean.to_owned();
        for number in ["1", "2002", "700", "701", "702", "720", "-200"] {
            let respelled = pattern.replace('N', number);
            for end in [',', '}'] {
                text = text.replace(&format!(": {number}{end}"), &format!(": {respelled}{end}"));
            }
        }

        assert_ne!(text, clean);
        assert!(model_of(&[(name, &text)]) == expected, "{pattern}");
    }
}

#[test]
fn a_load_says_what_is_missing_and_which_export_has_it() {
    let only_definitions = try_load(&AS_DEF[..1]).unwrap();

    let notes = notes(&only_definitions);
    assert_has(&notes, "export the User form");
    assert_has(&notes, "export the Group form");
    assert_has(&notes, "export the Roles form");
    assert_has(&notes, "Application State form");
    assert_has(&notes, "--submitter-mode");
}
