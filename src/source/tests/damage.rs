//! Damaged and truncated samples never make a reader panic, and whatever still loads can be used
//! and written back.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{AS_DEF, AS_JSON, AS_XML, TextFile, converted};
use crate::analysis::audit::audit;
use crate::model::{Expression, ListItem};
use crate::source::formats::export::packed;
use crate::source::formats::export::properties::tag;
use crate::source::io::charset::Charset;
use crate::testing::{load_files, seeded};

/// Text that has a meaning in some format, or is too large for a number.
const TROUBLESOME: &[&str] = &[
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

/// One change to a stretch of a text.
#[derive(Clone, Debug)]
struct TextDamage {
    start: Index,
    length: usize,
    insertion: Insertion,
    /// The insertion takes the place of the stretch, instead of going before it.
    replaces: bool,
}

#[derive(Clone, Debug)]
enum Insertion {
    Nothing,
    TheStretchTwice,
    Byte(u8),
    Text(&'static str),
}

impl TextDamage {
    fn apply_to(&self, bytes: &mut Vec<u8>) {
        let start = self.start.index(bytes.len() + 1);
        let end = bytes.len().min(start + self.length);
        let insertion = match self.insertion {
            Insertion::Nothing => Vec::new(),
            Insertion::TheStretchTwice => bytes[start..end].repeat(2),
            Insertion::Byte(byte) => vec![byte],
            Insertion::Text(text) => text.into(),
        };

        let removed = if self.replaces {
            start..end
        } else {
            start..start
        };
        bytes.splice(removed, insertion);
    }
}

fn any_insertion() -> impl Strategy<Value = Insertion> {
    prop_oneof![
        Just(Insertion::Nothing),
        Just(Insertion::TheStretchTwice),
        any::<u8>().prop_map(Insertion::Byte),
        select(TROUBLESOME).prop_map(Insertion::Text),
    ]
}

prop_compose! {
    fn any_single_damage()(
        start in any::<Index>(),
        length in 0..40usize,
        insertion in any_insertion(),
        replaces in any::<bool>(),
    ) -> TextDamage {
        TextDamage { start, length, insertion, replaces }
    }
}

fn any_damage() -> impl Strategy<Value = Vec<TextDamage>> {
    prop::collection::vec(any_single_damage(), 1..4)
}

fn damaged(text: &str, damage: &[TextDamage]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for change in damage {
        change.apply_to(&mut bytes);
    }
    bytes
}

/// Damages one of `files` at a time, which in half of the cases is the one with the definitions.
fn assert_loads_or_is_refused_by_name(files: &[TextFile]) {
    let any_file = prop_oneof![Just(0), 0..files.len()];
    let loads = Cell::new(0);

    proptest!(seeded(500), |(position in any_file, damage in any_damage())| {
        let (name, text) = files[position];
        let bytes = damaged(text, &damage);
        let mut all: Vec<_> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
        all[position] = (name, &bytes);

        match load_files(&all) {
            Ok(loaded) => {
                let model = loaded.model;
                audit(&model, &[], &Default::default()).unwrap();
                prop_assert!(converted(&model) == model, "{}", String::from_utf8_lossy(&bytes));
                loads.set(loads.get() + 1);
            }
            Err(error) => {
                prop_assert!(files.iter().any(|&(name, _)| name == error.at.source), "{error}");
            }
        }
    });
    assert!(loads.get() > 10, "too little survived to test anything");
}

#[test]
fn a_damaged_def_or_arx_loads_or_is_refused_by_name() {
    assert_loads_or_is_refused_by_name(&AS_DEF);
}

#[test]
fn damaged_xml_or_csv_loads_or_is_refused_by_name() {
    assert_loads_or_is_refused_by_name(&AS_XML);
}

#[test]
fn damaged_json_loads_or_is_refused_by_name() {
    assert_loads_or_is_refused_by_name(&AS_JSON);
}

#[test]
fn a_definition_export_that_is_cut_anywhere_never_passes_for_whole() {
    for (name, text) in [AS_DEF[0], AS_XML[0], AS_JSON[0]] {
        let bytes = text.trim_end().as_bytes();
        let whole = load_files(&[(name, bytes)]).unwrap();
        assert!(!whole.model.forms.is_empty());

        for length in (0..bytes.len()).step_by(13) {
            if let Ok(loaded) = load_files(&[(name, &bytes[..length])]) {
                assert!(loaded.model.forms.is_empty(), "{name} cut at {length}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(5_000))]

    #[test]
    fn a_damaged_property_list_yields_nothing_that_is_not_in_it(damage in any_damage()) {
        let list = damaged(r"4\20\4\5\Label\3\41\2\0\0\9\9\9\9\1\2\ffff\170\40\900\", &damage);

        let charset = Charset::default();
        let found = packed::properties(&list, &charset, tag::OF_DISPLAY).value;
        for &tag in tag::OF_DISPLAY {
            // Other text may be decoded differently on its own than as part of the whole.
            if let Some(value) = found.get(tag)
                && value.is_ascii()
            {
                prop_assert!(charset.decode(&list).contains(value.as_str()));
            }
        }
    }

    #[test]
    fn a_damaged_group_definition_is_read_or_refused_with_a_reason(damage in any_damage()) {
        let definition = damaged(r#"(A OR "B ""b""") AND NOT !'o''c' || 12"#, &damage);

        if let Err(cause) = Expression::parse(&String::from_utf8_lossy(&definition)) {
            prop_assert!(!cause.is_empty());
        }
    }

    #[test]
    fn a_damaged_row_level_list_has_no_more_items_than_bytes(damage in any_damage()) {
        let list = damaged("'Dan O''Connor';12000;-9000;Managers;", &damage);

        let items = ListItem::parse_list(&String::from_utf8_lossy(&list));
        prop_assert!(items.len() <= list.len());
    }
}
