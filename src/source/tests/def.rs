use super::{AS_DEF, AS_JSON, error, field, load, notes, try_load, written};
use crate::model::{
    FieldId, FieldSource, Grant, Grantee, GroupId, Model, Parent, State, ViewIndex,
};
use crate::testing::{assert_has, assert_lacks, explain};

fn schema(name: &str, body: &str) -> String {
    format!("begin schema\n   name : {name}\n{body}end\n")
}

fn clause(id: u32, datatype: u32, body: &str) -> String {
    format!("field {{\n   id : {id}\n   name : F{id}\n   datatype : {datatype}\n{body}}}\n")
}

fn grants(model: &Model, form: &str, name: &str) -> Vec<(i64, Grant)> {
    field(model, form, name)
        .permissions
        .iter()
        .map(|(grantee, grant)| (grantee.number(), grant))
        .collect()
}

#[test]
fn the_sample_export_is_the_same_model_as_its_json() {
    let mut expected = try_load(&AS_JSON).unwrap().model;
    expected.description = None;
    assert_eq!(
        written(&try_load(&AS_DEF).unwrap().model),
        written(&expected)
    );
}

#[test]
fn long_values_are_joined_by_the_rule_of_their_key() {
    let views = "vui {\n id : 1\n name : One\n}\nvui  {\n id : 2\n name : Two\n}\n";
    let display = " display-instance : 1\\2\\20\\4\\6\\a\rb \n\x01\\170\\4&\n display-instance : 0\\2&\n display-instance : 0\\\n display-instance : 2\\0\\\n";
    let body = format!(
        "{views}{}{}",
        clause(20, 35, ""),
        clause(8, 4, &format!(" default : R&\n default : D: \n{display}"))
    );
    let model = load(&schema(
        "A",
        &format!(
            "{body} default-vui : Two\n object-prop : 1\\90002\\4\\3\\A&\n object-prop : B\\\n"
        ),
    ))
    .model;
    let (form, text) = (model.forms.iter().next().unwrap(), field(&model, "A", "F8"));
    assert_eq!(
        (form.application.as_deref(), &form.views[..]),
        (Some("A&B"), &["Two".into(), "One".into()][..])
    );
    assert_eq!(
        (text.default.as_deref(), text.label.as_deref()),
        (Some("R&D: "), Some("a\rb \n\x01"))
    );
    assert_eq!(
        text.parent,
        Parent::ByView([(ViewIndex(1), FieldId(20))].into())
    );
}

#[test]
fn tables_and_columns_get_their_sources() {
    let table = |id, server: &str, form: &str| {
        clause(
            id,
            33,
            &format!("tablefield-schema : {form}\ntablefield-server : {server}\n"),
        )
    };
    let column = |id, source| {
        clause(
            id,
            34,
            &format!(
                "colfield-parent : 30\ncolfield-datafield: 8\ncolfield-datasrc : {source}\n display-instance : 1\\1\\170\\40\\31\\\n"
            ),
        )
    };
    let body = [
        table(30, "@", "@"),
        table(31, "@", "$900$"),
        table(32, "far", "B"),
        column(40, 0),
        column(41, 2),
    ]
    .concat();
    let model = load(&schema("A", &body)).model;
    let sources =
        ["F30", "F31", "F32", "F40", "F41"].map(|name| field(&model, "A", name).source.clone());
    let remote = FieldSource::Remote(Box::new(("far".into(), Some("B".into()))));
    assert_eq!(
        sources,
        [
            FieldSource::Form("A".into()),
            FieldSource::None,
            remote,
            FieldSource::Field(FieldId(8)),
            FieldSource::Local(FieldId(8))
        ]
    );
    assert_eq!(
        field(&model, "A", "F40").parent,
        Parent::Always(FieldId(30))
    );
    assert!(load(&written(&model)).model == model);
}

#[test]
fn oddities_cost_a_warning_and_survive_conversion() {
    let placed = |id, datatype, parent| {
        clause(
            id,
            datatype,
            &format!(
                " permission : 0\\1\n permission : 0\\2\n display-instance : 1\\1\\170\\40\\{parent}\\\n"
            ),
        )
    };
    let damaged = clause(
        12,
        4,
        " display-instance : 1\\2\\20\\4\\99\\short\\170\\40\\20\\\n",
    );
    let body = [
        placed(8, 4, 777),
        placed(9, 4, 21),
        placed(20, 35, 21),
        placed(21, 36, 20),
        clause(9, 4, ""),
        damaged,
    ]
    .concat();
    let loaded = load(&schema("A", &body));
    for wanted in [
        "field 777, which A does not have",
        "wrong kind",
        "form a cycle",
        "duplicate field ID 9",
        "f:44: the display properties of F12",
    ] {
        assert_has(&notes(&loaded), wanted);
    }
    assert_eq!(grants(&loaded.model, "A", "F9"), [(0, Grant::Change)]);
    assert!(load(&written(&loaded.model)).model == loaded.model);
    assert_has(
        &explain(&loaded.model, "Public", "A", "F12").assumptions()[0].to_string(),
        "May be wrong",
    );
}

#[test]
fn a_damaged_file_is_refused_with_its_line() {
    let cases = [
        (
            "begin schema\n name : A\nfield {\n id : 1\n".to_owned(),
            "f:4: the file is cut off: the block that begins on line 1",
        ),
        (
            "begin schema\n name : A\nbegin schema\n".to_owned(),
            "f:3: the file is cut off",
        ),
        (
            "begin application\n name : A\nbegin filter\nend\n".to_owned(),
            "the block that begins on line 1 has no end",
        ),
        (
            schema("A", " num-fields : 4000000000\n"),
            "declares 4000000000 fields (num-fields) but holds 0",
        ),
        (
            schema("A", &clause(8, 4, " permission : 0\\7\n")),
            "f:7: permission is \"0\\7\"",
        ),
        (
            schema("A", " permission : Public\\1\n"),
            "f:3: permission is",
        ),
        (
            schema("A", "field {\n id : x\n}\n"),
            "f:4: id is \"x\", which is not a number",
        ),
        (
            "char-set: klingon\n".to_owned(),
            "f:1: unknown character set \"klingon\"",
        ),
    ];
    cases
        .iter()
        .for_each(|(text, wanted)| assert_has(&error(text), wanted));
}

#[test]
fn a_line_past_the_limit_is_refused() {
    use std::io::Read;
    let endless = b"begin schema\n name : ".chain(std::io::repeat(b'x'));
    let error =
        crate::source::formats::read(Default::default(), endless, None, &Default::default())
            .unwrap_err();
    assert_eq!(
        (error.at.line, error.cause.as_str()),
        (Some(2), "a line is longer than the limit of 64 MiB")
    );
}

#[test]
fn joined_exports_may_change_their_character_set() {
    let bytes = [
        b"char-set: windows-1252\n",
        &b"begin schema\n name : Gr\xfcn\nend\n"[..],
        "\u{feff}char-set: UTF-8\n".as_bytes(),
        schema("Weiß", "").as_bytes(),
    ]
    .concat();
    let loaded = crate::testing::load_files(&[("f", &bytes)]).unwrap();
    assert_eq!(
        loaded
            .model
            .forms
            .iter()
            .map(|form| form.name.as_str())
            .collect::<Vec<_>>(),
        ["Grün", "Weiß"]
    );
    assert_lacks(&notes(&loaded), "guessed");
}

#[test]
fn an_application_owns_the_forms_that_follow_its_marker() {
    let reference =
        |code, object| format!("reference {{\n type : {code}\n object : {object}\n}}\n");
    let references = [
        reference(2, "Home"),
        reference(32771, ""),
        reference(2, "Owned"),
        reference(32778, ""),
    ]
    .concat();
    let text = format!(
        "{}begin container\n name : App\n type : 2\n{references}end\n{}",
        schema("Home", ""),
        schema("Owned", "")
    );
    assert_eq!(
        load(&text)
            .model
            .forms
            .iter()
            .map(|form| form.application.as_deref())
            .collect::<Vec<_>>(),
        [None, Some("App")]
    );
}

fn embedded(columns: &[u32], rows: &[&[&str]]) -> String {
    let mapping: String = columns
        .iter()
        .map(|id| format!("<element name=\"f_{id}\"><fieldMapping arFieldId=\"{id}\"/></element>"))
        .collect();
    let row = |row: &&[&str]| {
        columns
            .iter()
            .zip(*row)
            .map(|(id, value)| format!("<f_{id}>{value}</f_{id}>"))
            .collect::<String>()
    };
    let data: String = rows
        .iter()
        .map(|it| format!("<entryItem>{}</entryItem>", row(it)))
        .collect();
    let cut = |key: &str, text: &str| {
        text.as_bytes()
            .chunks(7)
            .map(|piece| format!(" {key} : {}\n", str::from_utf8(piece).unwrap()))
            .collect::<String>()
    };
    format!(
        "begin schema data\n name : Any\n{}{}end\n",
        cut("data-mapping", &mapping),
        cut("data", &data)
    )
}

#[test]
fn embedded_rows_are_read_across_cuts_and_a_bad_row_costs_only_itself() {
    let groups = embedded(
        &[105, 106, 107],
        &[
            &["R&amp;D &#55357;", "10", "View"],
            &["Bad", "ten", "View"],
            &["Ops", "11", "Change"],
        ],
    );
    let roles = embedded(
        &[1700, 1701, 1702, 2002],
        &[&["App", "Old", "-1", "10;11;"]],
    );
    let loaded = load(
        &[
            groups,
            roles,
            embedded(&[1700, 1701, 1702], &[&["App", "New", "-1"]]),
        ]
        .concat(),
    );
    assert_eq!(
        loaded
            .model
            .groups
            .declared()
            .iter()
            .map(|group| group.name.as_str())
            .collect::<Vec<_>>(),
        ["R&D \u{fffd}", "Ops"]
    );
    assert_has(&notes(&loaded), "\"ten\" is no Group ID");
    let role = &loaded.model.applications.iter().next().unwrap().roles[0];
    assert_eq!(
        (role.name.as_str(), role.groups_in(&State::Production)),
        ("New", &[GroupId(10), GroupId(11)][..])
    );
}

fn layered(layer: &str, lists: &str) -> String {
    let properties = format!(" object-prop : {layer}\n");
    let name = if layer.contains("90015\\40\\2") {
        "A__o"
    } else {
        "A"
    };
    schema(
        name,
        &format!(
            "{properties}{lists}{}",
            clause(8, 4, &format!("{properties}{lists}"))
        ),
    )
}

#[test]
fn an_overlay_inherits_extends_or_overwrites_in_any_order() {
    let origin = layered(
        "1\\90015\\40\\1\\",
        " permission : 10\\2\n permission : 11\\1\n",
    );
    let own = " permission : 12\\1\n add-permission : 11\\2\n add-permission : 10\\1\n";
    let cases = [
        (
            "2\\90015\\40\\2\\60070\\40\\1\\",
            vec![(10, Grant::Change), (11, Grant::View)],
        ),
        (
            "2\\90015\\40\\2\\60069\\40\\3\\",
            vec![(10, Grant::Change), (11, Grant::Change)],
        ),
        ("2\\90015\\40\\2\\60069\\40\\2\\", vec![(12, Grant::View)]),
    ];
    for (layer, expected) in cases {
        let overlay = layered(layer, own);
        for files in [
            [("1", origin.as_str()), ("2", &overlay)],
            [("1", &overlay), ("2", &origin)],
        ] {
            let loaded = try_load(&files).unwrap();
            assert_eq!(
                (loaded.model.forms.len(), grants(&loaded.model, "A", "8")),
                (1, expected.clone())
            );
            let has = |id| {
                loaded
                    .model
                    .forms
                    .iter()
                    .all(|form| form.permissions.get(Grantee::Group(GroupId(id))).is_some())
            };
            assert_eq!(has(10), expected.len() == 2);
            assert_lacks(&notes(&loaded), "may be wrong");
        }
    }
}

#[test]
fn half_of_an_overlay_is_warned_of_in_the_load_and_in_each_answer() {
    for (layer, wanted) in [
        ("1\\90015\\40\\1\\", "has an overlay that is not loaded"),
        (
            "2\\90015\\40\\2\\60069\\40\\1\\",
            "an origin that is not loaded",
        ),
    ] {
        let loaded = load(&layered(layer, ""));
        assert_has(&notes(&loaded), wanted);
        assert_has(
            &explain(&load(&written(&loaded.model)).model, "Public", "A", "8").assumptions()[0]
                .to_string(),
            wanted,
        );
    }
}
