//! `.def` exports.

use std::io::{self, Read};

use super::{
    AS_DEF, AS_JSON, converted, def_field, def_form, error, field, first_application, first_form,
    form_names, grants, group_names, load, model_of, notes, written,
};
use crate::model::{FieldId, FieldSource, Grant, GroupId, Parent, RemoteForm, State, ViewIndex};
use crate::source::{Origin, formats};
use crate::support::progress::Progress;
use crate::testing::{assert_has, assert_lacks, explain, load_files};

// These are the data types of fields.
const CHARACTER: u32 = 4;
const TABLE: u32 = 33;
const COLUMN: u32 = 34;
const PANEL: u32 = 35;
const PANEL_HOLDER: u32 = 36;

/// The line that puts a field into `parent` on view 1.
fn inside(parent: u32) -> String {
    format!(" display-instance : 1\\1\\170\\40\\{parent}\\\n")
}

#[test]
fn the_sample_export_is_the_same_model_as_its_json() {
    let mut expected = model_of(&AS_JSON);
    expected.description = None;

    assert_eq!(written(&model_of(&AS_DEF)), written(&expected));
}

#[test]
fn long_values_are_joined_by_the_rule_of_their_key() {
    let text_field = concat!(
        " default : R&\n",
        " default : D: \n",
        " display-instance : 1\\2\\20\\4\\6\\a\rb \n",
        "\x01\\170\\4&\n",
        " display-instance : 0\\2&\n",
        " display-instance : 0\\\n",
        " display-instance : 2\\0\\\n",
    );
    let body = [
        "vui {\n id : 1\n name : One\n}\n",
        "vui  {\n id : 2\n name : Two\n}\n",
        &def_field(20, PANEL, ""),
        &def_field(8, CHARACTER, text_field),
        " default-vui : Two\n",
        " object-prop : 1\\90002\\4\\3\\A&\n",
        " object-prop : B\\\n",
    ];
    let model = load(&def_form("A", &body.concat())).model;

    let form = first_form(&model);
    assert_eq!(form.application.as_deref(), Some("A&B"));
    assert_eq!(form.views, ["Two", "One"]);

    let field = field(&model, "F8");
    assert_eq!(field.default.as_deref(), Some("R&D: "));
    assert_eq!(field.label.as_deref(), Some("a\rb \n\x01"));
    let on_view_one = [(ViewIndex(1), FieldId(20))];
    assert_eq!(field.parent, Parent::ByView(on_view_one.into()));
}

fn table(id: u32, server: &str, form: &str) -> String {
    let body = format!("tablefield-schema : {form}\ntablefield-server : {server}\n");
    def_field(id, TABLE, &body)
}

/// A column of table 30 that shows field 8. Its display properties name another parent.
fn column(id: u32, source_code: u32) -> String {
    let source =
        format!("colfield-parent : 30\ncolfield-datafield: 8\ncolfield-datasrc : {source_code}\n");
    def_field(id, COLUMN, &(source + &inside(31)))
}

#[test]
fn tables_and_columns_get_their_sources() {
    let fields = [
        table(30, "@", "@"),
        table(31, "@", "$900$"),
        table(32, "far", "B"),
        column(40, 0),
        column(41, 2),
    ];
    let model = load(&def_form("A", &fields.concat())).model;

    let remote = FieldSource::Remote(Box::new(RemoteForm {
        server: "far".into(),
        form: Some("B".into()),
    }));
    assert_eq!(field(&model, "F30").source, FieldSource::Form("A".into()));
    assert_eq!(field(&model, "F31").source, FieldSource::None);
    assert_eq!(field(&model, "F32").source, remote);
    assert_eq!(field(&model, "F40").source, FieldSource::Field(FieldId(8)));
    assert_eq!(field(&model, "F41").source, FieldSource::Local(FieldId(8)));
    assert_eq!(field(&model, "F40").parent, Parent::Always(FieldId(30)));
    assert!(converted(&model) == model);
}

/// A field in `parent` that lists Public twice, first with View and then with Change.
fn granted_twice(id: u32, datatype: u32, parent: u32) -> String {
    let body = format!(" permission : 0\\1\n permission : 0\\2\n{}", inside(parent));
    def_field(id, datatype, &body)
}

#[test]
fn oddities_cost_a_warning_and_survive_conversion() {
    let wrong_length = " display-instance : 1\\2\\20\\4\\99\\short\\170\\40\\20\\\n";
    let fields = [
        granted_twice(8, CHARACTER, 777),
        granted_twice(9, CHARACTER, 21),
        granted_twice(20, PANEL, 21),
        granted_twice(21, PANEL_HOLDER, 20),
        def_field(9, CHARACTER, ""),
        def_field(12, CHARACTER, wrong_length),
    ];
    let loaded = load(&def_form("A", &fields.concat()));

    let notes = notes(&loaded);
    assert_has(&notes, "field 777, which A does not have");
    assert_has(&notes, "wrong kind");
    assert_has(&notes, "form a cycle");
    assert_has(&notes, "duplicate field ID 9");
    assert_has(&notes, "f:44: a display instance of F12");

    let model = loaded.model;
    assert_eq!(grants(field(&model, "F9")), [(0, Grant::Change)]);
    assert!(converted(&model) == model);

    let explanation = explain(&model, "Public", "A", "F12");
    assert_has(&explanation.assumptions()[0].to_string(), "May be wrong");
}

#[test]
fn a_file_that_is_cut_off_is_refused_with_its_line() {
    assert_has(
        &error("begin schema\n name : A\nfield {\n id : 1\n"),
        "f:4: the file is cut off: the block that begins on line 1",
    );
    assert_has(
        &error("begin schema\n name : A\nbegin schema\n"),
        "f:3: the file is cut off",
    );
    assert_has(
        &error("begin application\n name : A\nbegin filter\nend\n"),
        "the block that begins on line 1 has no end",
    );
    assert_has(
        &error(&def_form("A", " num-fields : 4000000000\n")),
        "declares 4000000000 fields (num-fields) but holds 0",
    );
}

#[test]
fn a_bad_value_is_refused_with_its_line() {
    let unknown_level = def_field(8, CHARACTER, " permission : 0\\7\n");
    assert_has(
        &error(&def_form("A", &unknown_level)),
        "f:7: permission is \"0\\7\"",
    );
    assert_has(
        &error(&def_form("A", " permission : Public\\1\n")),
        "f:3: permission is",
    );
    assert_has(
        &error(&def_form("A", "field {\n id : x\n}\n")),
        "f:4: id is \"x\", which is not a number",
    );
    assert_has(
        &error("char-set: klingon\n"),
        "f:1: unknown character set \"klingon\"",
    );
}

#[test]
fn a_line_past_the_limit_is_refused() {
    let endless = b"begin schema\n name : ".chain(io::repeat(b'x'));

    let error = formats::read(Origin::default(), endless, None, &Progress::default()).unwrap_err();
    assert_eq!(error.at.line, Some(2));
    assert_eq!(error.cause, "a line is longer than the limit of 64 MiB");
}

#[test]
fn joined_exports_may_change_their_character_set() {
    let first = b"char-set: windows-1252\nbegin schema\n name : Gr\xfcn\nend\n";
    let second = format!("\u{feff}char-set: UTF-8\n{}", def_form("Weiß", ""));
    let joined = [first, second.as_bytes()].concat();

    let loaded = load_files(&[("f", &joined)]).unwrap();
    assert_eq!(form_names(&loaded.model), ["Grün", "Weiß"]);
    assert_lacks(&notes(&loaded), "guessed");
}

#[test]
fn an_application_owns_the_forms_that_follow_its_marker() {
    let blocks = [
        &def_form("Home", ""),
        "begin container\n name : App\n type : 2\n",
        "reference {\n type : 2\n object : Home\n}\n",
        "reference {\n type : 32771\n object : \n}\n",
        "reference {\n type : 2\n object : Owned\n}\n",
        "reference {\n type : 32778\n object : \n}\n",
        "end\n",
        &def_form("Owned", ""),
    ];
    let model = load(&blocks.concat()).model;

    let forms = model.forms.iter();
    let owners: Vec<_> = forms.map(|form| form.application.as_deref()).collect();
    assert_eq!(owners, [None, Some("App")]);
}

/// A block of rows whose XML is cut into very short lines.
fn schema_data(field_ids: &[u32], rows: &[&[&str]]) -> String {
    let mut mapping = String::new();
    for id in field_ids {
        mapping += &format!(r#"<element name="f_{id}"><fieldMapping arFieldId="{id}"/></element>"#);
    }

    let mut data = String::new();
    for &row in rows {
        data += "<entryItem>";
        for (id, value) in field_ids.iter().zip(row) {
            data += &format!("<f_{id}>{value}</f_{id}>");
        }
        data += "</entryItem>";
    }

    let mapping = in_short_lines("data-mapping", &mapping);
    let data = in_short_lines("data", &data);
    format!("begin schema data\n name : Any\n{mapping}{data}end\n")
}

fn in_short_lines(key: &str, value: &str) -> String {
    let mut lines = String::new();
    for piece in value.as_bytes().chunks(7) {
        lines += &format!(" {key} : {}\n", str::from_utf8(piece).unwrap());
    }
    lines
}

#[test]
fn embedded_rows_are_read_across_cuts_and_a_bad_row_costs_only_itself() {
    let loaded = load(&schema_data(
        &[105, 106, 107],
        &[
            &["R&amp;D &#55357;", "10", "View"],
            &["Bad", "ten", "View"],
            &["Ops", "11", "Change"],
        ],
    ));

    assert_eq!(group_names(&loaded.model), ["R&D \u{fffd}", "Ops"]);
    assert_has(&notes(&loaded), "\"ten\" is no Group ID");
}

#[test]
fn later_roles_without_mappings_keep_the_earlier_ones() {
    let earlier = schema_data(
        &[1700, 1701, 1702, 2002],
        &[&["App", "Old", "-1", "10;11;"]],
    );
    let later = schema_data(&[1700, 1701, 1702], &[&["App", "New", "-1"]]);
    let model = load(&(earlier + &later)).model;

    let role = &first_application(&model).roles[0];
    assert_eq!(role.name, "New");
    assert_eq!(
        role.groups_in(&State::Production),
        [GroupId(10), GroupId(11)]
    );
}
