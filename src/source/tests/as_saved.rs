//! A file as people really save it reads like a clean one.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

use super::{AS_DEF, AS_JSON, AS_XML, notes, try_load, written};
use crate::source::{Origin, Sources, formats};
use crate::testing::{assert_has, assert_lacks, load_files};

type Resave = fn(&str) -> Vec<u8>;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Each way of saving, and whether the encoding then has to be guessed.
const WAYS: [(&str, Resave, bool); 9] = [
    ("a mark", |text| format!("\u{feff}{text}").into(), false),
    (
        "UTF-16LE",
        |text| {
            utf16(
                &format!("\u{feff}{}", text.replace('\n', "\r\n")),
                u16::to_le_bytes,
            )
        },
        false,
    ),
    (
        "UTF-16BE",
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        false,
    ),
    (
        "UTF-16 unmarked",
        |text| utf16(text, u16::to_le_bytes),
        true,
    ),
    (
        "windows-1252",
        |text| WINDOWS_1252.encode(text).0.into(),
        true,
    ),
    ("CR LF", |text| text.replace('\n', "\r\n").into(), false),
    ("CR", |text| text.replace('\n', "\r").into(), false),
    ("no last line end", |text| text.trim_end().into(), false),
    (
        "blank lines around",
        |text| format!("\n\n{text}\n\n").into(),
        false,
    ),
];

#[test]
fn every_format_reads_the_same_in_every_encoding_and_line_end() {
    for files in [&AS_JSON[..], &AS_DEF, &AS_XML] {
        let clean = written(&try_load(files).unwrap().model);
        for (way, resave, is_guessed) in WAYS {
            let resaved: Vec<_> = files.iter().map(|(_, text)| resave(text)).collect();
            let loaded = load_files(
                &resaved
                    .iter()
                    .map(|bytes| ("export.txt", &bytes[..]))
                    .collect::<Vec<_>>(),
            );
            let loaded =
                loaded.unwrap_or_else(|error| panic!("{} with {way}: {error}", files[0].0));
            assert_eq!(written(&loaded.model), clean, "{} with {way}", files[0].0);
            assert_eq!(
                notes(&loaded).contains("was guessed"),
                is_guessed,
                "{} with {way}",
                files[0].0
            );
            assert_lacks(&notes(&loaded), "damaged");
        }
    }
}

#[test]
fn a_csv_reads_the_same_after_a_spreadsheet() {
    let clean = written(&try_load(&AS_XML).unwrap().model);
    let spaced = |cell: &str| format!(" {} ", cell.to_uppercase());
    for delimiter in *b",;\t" {
        let rewrite = |text: &str| {
            let mut out = csv::WriterBuilder::new()
                .delimiter(delimiter)
                .flexible(true)
                .from_writer(b"Report of 3 May\n\n".to_vec());
            let rows = csv::ReaderBuilder::new()
                .has_headers(false)
                .from_reader(text.as_bytes())
                .into_records();
            for (number, row) in rows.map(Result::unwrap).enumerate() {
                let cell = |cell: &str| match cell.parse::<i32>() {
                    _ if number == 0 => spaced(cell),
                    Ok(id) if id > 1_000 && number % 2 == 0 => {
                        format!("{},{:03}", id / 1_000, id % 1_000)
                    }
                    Ok(id) => format!("{id}.0"),
                    Err(_) => cell.to_owned(),
                };
                out.write_record(row.iter().rev().map(cell).chain([String::new()]))
                    .unwrap();
                out.write_record(vec![""; row.len()]).unwrap();
            }
            String::from_utf8(out.into_inner().unwrap()).unwrap()
        };
        let texts: Vec<_> = AS_XML
            .iter()
            .map(|&(name, text)| {
                (
                    name,
                    if name.ends_with("csv") {
                        rewrite(text)
                    } else {
                        text.to_owned()
                    },
                )
            })
            .collect();
        let files: Vec<_> = texts
            .iter()
            .map(|(name, text)| (*name, text.as_str()))
            .collect();
        assert_eq!(
            written(&try_load(&files).unwrap().model),
            clean,
            "{}",
            delimiter as char
        );
    }
}

#[test]
fn a_declared_character_set_is_meant_and_a_forced_one_wins() {
    // The second byte of 表 is a backslash.
    let rows = SHIFT_JIS
        .encode("SCHEMA \"Group\"\nFLD-ID 105 106 107\nDATA \"表\" 10 2\n")
        .0;
    let name = |bytes: &[u8], forced| {
        let part = formats::read(Origin::default(), bytes, forced, &Default::default()).unwrap();
        let loaded = Sources::default().assemble(vec![part]).unwrap();
        (
            loaded
                .model
                .groups
                .declared()
                .iter()
                .next()
                .unwrap()
                .name
                .to_string(),
            notes(&loaded).contains("guessed"),
        )
    };
    assert_eq!(
        name(&[b"CHAR-SET Shift_JIS\n", &rows[..]].concat(), None),
        ("表".to_owned(), false)
    );
    assert_eq!(
        name(
            &[b"CHAR-SET windows-1252\n", &rows[..]].concat(),
            Some(SHIFT_JIS)
        ),
        ("表".to_owned(), false)
    );
    let resaved =
        "CHAR-SET windows-1252\nSCHEMA \"Group\"\nFLD-ID 105 106 107\nDATA \"Büro\" 10 2\n";
    assert_eq!(name(resaved.as_bytes(), None), ("Büro".to_owned(), true));
}

#[test]
fn a_load_says_what_is_missing_and_which_export_has_it() {
    let notes = notes(&try_load(&AS_DEF[..1]).unwrap());
    for wanted in [
        "export the User form",
        "export the Group form",
        "export the Roles form",
        "Application State form",
        "--submitter-mode",
    ] {
        assert_has(&notes, wanted);
    }
}

#[test]
fn a_stray_byte_does_not_garble_the_rest_of_a_file() {
    let bytes = [
        r#"{"users": [{"login": "jürgen"}, {"login": "inês"}, {"login": "zo"#.as_bytes(),
        b"\xeb\"}]}",
    ]
    .concat();
    let loaded = load_files(&[("f", &bytes)]).unwrap();
    assert_eq!(
        loaded
            .model
            .users
            .iter()
            .map(|user| user.login.as_str())
            .collect::<Vec<_>>(),
        ["jürgen", "inês", "zoë"]
    );
    assert_has(&notes(&loaded), "was guessed");
}

#[test]
fn accents_match_however_they_are_composed() {
    let users = AS_XML[5].1.replace('ü', "u\u{308}");
    let model = try_load(&[AS_XML[1], ("users", &users)]).unwrap().model;
    assert_eq!(
        model.users.get(&"lee".into()).unwrap().groups,
        [crate::model::GroupId(2004)]
    );
}

#[test]
fn json_numbers_may_have_a_point_or_quotes() {
    let (name, clean) = AS_JSON[0];
    let expected = try_load(&AS_JSON).unwrap().model;
    for guise in ["N.0", "\"N\""] {
        let numbers = ["1", "2002", "700", "701", "702", "720", "-200"]
            .into_iter()
            .flat_map(|n| [",", "}"].map(|end| (n, end)));
        let text = numbers.fold(clean.to_owned(), |text, (n, end)| {
            text.replace(
                &format!(": {n}{end}"),
                &format!(": {}{end}", guise.replace('N', n)),
            )
        });
        assert!(
            text != clean && try_load(&[(name, &text)]).unwrap().model == expected,
            "{guise}"
        );
    }
}
