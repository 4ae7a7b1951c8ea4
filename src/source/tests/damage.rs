//! Damaged and truncated samples never panic a reader, and whatever still loads can be used and written back.

use fastrand::Rng;

use super::{AS_DEF, AS_JSON, AS_XML, load, written};
use crate::analysis::audit::audit;
use crate::model::{Expression, ListItem};
use crate::source::formats::export::packed;
use crate::source::io::charset::Charset;
use crate::testing::load_files;

const SPLINTERS: [&str; 18] = [
    "\\",
    "\n",
    "\"",
    "'",
    "}",
    "{",
    "end\n",
    "&",
    "\x01",
    "-1",
    "0",
    "99999999999999999999",
    "4000000000",
    "é",
    "(",
    ";",
    "<",
    "\r",
];

fn damaged(text: &str, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let end = bytes.len().min(at + rng.usize(..40));
        let insert = match rng.usize(..4) {
            0 => Vec::new(),
            1 => bytes[at..end].repeat(2),
            2 => vec![rng.u8(..)],
            _ => SPLINTERS[rng.usize(..SPLINTERS.len())].into(),
        };
        bytes.splice(at..if rng.bool() { end } else { at }, insert);
    }
    bytes
}

#[test]
fn a_damaged_file_loads_or_is_refused_by_name() {
    let mut rng = Rng::with_seed(1);
    for files in [&AS_DEF[..], &AS_XML, &AS_JSON] {
        let mut loads = 0;
        for round in 0..500 {
            let victim = if round % 2 == 0 {
                0
            } else {
                rng.usize(..files.len())
            };
            let bytes = damaged(files[victim].1, &mut rng);
            let mut all: Vec<_> = files
                .iter()
                .map(|&(name, text)| (name, text.as_bytes()))
                .collect();
            all[victim].1 = &bytes;
            match load_files(&all) {
                Ok(loaded) => {
                    audit(&loaded.model, &[], &Default::default()).unwrap();
                    assert!(
                        load(&written(&loaded.model)).model == loaded.model,
                        "{}",
                        String::from_utf8_lossy(&bytes)
                    );
                    loads += 1;
                }
                Err(error) => assert!(
                    files.iter().any(|(name, _)| *name == error.at.source),
                    "{error}"
                ),
            }
        }
        assert!(
            loads > 10,
            "too little of {} survived to test anything",
            files[0].0
        );
    }
}

#[test]
fn a_definition_export_that_is_cut_anywhere_never_passes_for_whole() {
    for (name, text) in [AS_DEF[0], AS_XML[0], AS_JSON[0]] {
        for cut in (0..text.trim_end().len()).step_by(13) {
            let forms = load_files(&[(name, &text.as_bytes()[..cut])])
                .map_or(0, |loaded| loaded.model.forms.len());
            assert_eq!(forms, 0, "{name} cut at {cut}");
        }
    }
}

#[test]
fn damaged_values_are_read_or_refused() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5_000 {
        let list = damaged(
            r"4\20\4\5\Label\3\41\2\0\0\9\9\9\9\1\2\ffff\170\40\900\",
            &mut rng,
        );
        assert!(
            packed::properties(&list, &Charset::default(), &[20, 170])
                .value
                .get(20)
                .is_none_or(|label| label.chars().count() <= list.len())
        );
        let formula = damaged(r#"(A OR "B ""b""") AND NOT !'o''c' || 12"#, &mut rng);
        assert!(
            Expression::parse(&String::from_utf8_lossy(&formula))
                .err()
                .is_none_or(|cause| !cause.is_empty())
        );
        let names = damaged("'Dan O''Connor';12000;-9000;Managers;", &mut rng);
        assert!(ListItem::parse_list(&String::from_utf8_lossy(&names)).len() <= names.len());
    }
}
