//! Views and display properties in `.def` exports.

use serde_json::{Value, json};

use super::{converted, def_field, def_form, load, notes, written};
use crate::testing::assert_has;

// These are the data types of fields.
const CHARACTER: u32 = 4;
const SELECTION: u32 = 6;
const TRIM: u32 = 31;
const BUTTON: u32 = 32;
const COLUMN: u32 = 34;
const PANEL: u32 = 35;
const PANEL_HOLDER: u32 = 36;

fn view(id: u32, name: &str, body: &str) -> String {
    format!("vui {{\n id : {id}\n name : {name}\n{body}}}\n")
}

fn instance(packed: &str) -> String {
    format!(" display-instance : {packed}\n")
}

/// The first form of an export as a model file has it. That file must read back the same.
fn first_form_of(export: &str) -> Value {
    let model = load(export).model;
    let text = written(&model);
    assert_eq!(written(&converted(&model)), text);
    serde_json::from_str::<Value>(&text).unwrap()["forms"][0].take()
}

fn form_of(parts: &[String]) -> Value {
    first_form_of(&def_form("A", &parts.concat()))
}

#[test]
fn each_tag_gives_its_property() {
    let cases = [
        (CHARACTER, r"0\", json!({})),
        (CHARACTER, r"2\4\6\1\5\6\2\", json!({})),
        (CHARACTER, r"2\4\0\5\6\0\", json!({})),
        (
            CHARACTER,
            r"2\4\2\0\5\40\1\",
            json!({"hidden": true, "access": "read_only"}),
        ),
        (
            CHARACTER,
            r"2\5\6\3\240\6\1\",
            json!({"access": "disabled"}),
        ),
        (
            CHARACTER,
            r"2\5\6\2\240\8\1\",
            json!({"access": "read_only"}),
        ),
        (CHARACTER, r"2\67\6\2\143\40\3\", json!({"masked": true})),
        (
            CHARACTER,
            r"1\3\41\2\-100\4000\31050\6100\",
            json!({"box": [-1, 40, 310, 61]}),
        ),
        (CHARACTER, r"1\3\41\2\0\0\0\0\", json!({})),
        (CHARACTER, r"1\3\41\0\\", json!({})),
        (BUTTON, r"2\2\8\3\110\4\2\Go\", json!({"label": "Go"})),
        (
            BUTTON,
            r"2\2\8\2\120\4\2\Go\",
            json!({"label": "Go", "style": "menu_item"}),
        ),
        (
            TRIM,
            "2\\1\\6\\3\\80\\4\\3\\a\x01b\\",
            json!({"label": "a\nb", "style": "text"}),
        ),
        (PANEL, r"3\143\40\2\286\6\0\281\6\0\", json!({"order": 2})),
        (PANEL_HOLDER, r"1\273\6\0\", json!({"style": "tabs"})),
        (PANEL_HOLDER, r"1\273\40\4\", json!({"style": "stacked"})),
        (
            COLUMN,
            r"2\5\6\2\221\40\4\",
            json!({"access": "read_only", "order": 4}),
        ),
        (COLUMN, r"2\5021\6\1\220\40\0\", json!({"hidden": true})),
    ];
    for (datatype, list, expected) in cases {
        let field = def_field(900, datatype, &instance(&format!(r"1\{list}")));
        let form = form_of(&[view(1, "V", ""), field]);
        assert_eq!(
            form["fields"][0]["display"],
            json!({"V": expected}),
            "{list}"
        );
    }
}

#[test]
fn a_field_is_on_no_view_only_where_the_export_has_a_layout() {
    let unplaced = def_field(8, CHARACTER, "");
    let placed = def_field(9, CHARACTER, &instance(r"5\1\4\6\0\"));

    let form = form_of(&[view(1, "V", ""), unplaced.clone()]);
    assert_eq!(form["fields"][0]["display"], json!({}));

    let form = form_of(&[unplaced.clone(), placed]);
    assert_eq!(form["fields"][0]["display"], json!({}));
    assert_eq!(form["fields"][1]["display"], json!({"*": {"hidden": true}}));

    assert_eq!(form_of(&[unplaced])["fields"][0]["display"], Value::Null);
}

#[test]
fn a_damaged_instance_costs_a_warning_and_a_doubt_and_leaves_the_field_on_the_view() {
    for (packed, display) in [
        (
            r"1\3\170\40\0\4\6\0\20\77\x\",
            json!({"V": {"hidden": true}}),
        ),
        (r"x\1\4\6\0\", json!({"*": {}})),
        (
            r"1\2\20\4\9\abc\4\6\0\",
            json!({"V": {"label": r"abc\4\6\0"}}),
        ),
        (r"1\1\4\6\x\", json!({"V": {}})),
    ] {
        let body = view(1, "V", "") + &def_field(8, CHARACTER, &instance(packed));
        let export = def_form("A", &body);
        let notes = notes(&load(&export));
        assert_eq!(notes.matches("are damaged").count(), 1, "{notes}");
        assert_has(&notes, "f:11: the display properties of F8 on A");

        let form = first_form_of(&export);
        assert_eq!(form["fields"][0]["display"], display);
        assert_has(
            form["doubts"][0].as_str().unwrap(),
            "whether F8 is hidden or locked",
        );
    }
}

#[test]
fn views_keep_apart_whatever_they_are_called() {
    let save_off = " display-prop : 1\\213\\4\\13\\2\\402\\3\\4\n display-prop : 06\\2\\\n";
    let delete_off = " display-prop : 1\\213\\4\\13\\2\\402\\2\\406\\3\\\n";
    let form = form_of(&[
        view(1, "Main", delete_off),
        view(2, "Main", save_off),
        view(3, "*", ""),
        view(4, "Web", " label : Old\n"),
        view(4, "Web__o", &format!(" label : Portal\n{save_off}")),
        def_field(
            8,
            CHARACTER,
            &(instance(r"2\1\4\6\0\") + &instance(r"3\0\")),
        ),
    ]);

    assert_eq!(form["views"], json!(["Main", "Main (2)", "* (3)", "Web"]));
    let labels = json!({"Main (2)": "Main", "* (3)": "*", "Web": "Portal"});
    assert_eq!(form["view_labels"], labels);
    assert_eq!(form["no_save"], json!(["Main (2)", "Web"]));
    let display = json!({"Main (2)": {"hidden": true}, "* (3)": {}});
    assert_eq!(form["fields"][0]["display"], display);
}

#[test]
fn a_selection_has_its_labels_and_a_view_only_those_that_differ() {
    let listed = " enum-value : New\n enum-value : Done\n".to_owned()
        + &instance(r"1\2\64\6\1\230\4\14\2\0\New\1\Over\");
    let numbered = " enum-value-num : 10\\Low\n enum-value-num : 30\\A\\B\n";
    let form = form_of(&[
        view(1, "V", ""),
        def_field(7, SELECTION, &listed),
        def_field(9, SELECTION, numbered),
    ]);

    let fields = &form["fields"];
    assert_eq!(fields[0]["options"], json!({"0": "New", "1": "Done"}));
    let display = json!({"V": {"style": "radio", "options": {"1": "Over"}}});
    assert_eq!(fields[0]["display"], display);
    assert_eq!(fields[1]["options"], json!({"10": "Low", "30": r"A\B"}));
}

#[test]
fn a_search_menu_may_come_before_or_after_its_form() {
    let mut fields = String::new();
    for (id, menu) in (900..).zip(["Early", "Late", "Remote", "Fixed", "Chosen"]) {
        fields += &def_field(id, CHARACTER, &format!(" char-menu : {menu}\n"));
    }
    let export = [
        menu("Early", r"0\2\4\Site\1\@\8\8\0\"),
        def_form("A", &fields),
        menu("Late", r"0\2\5\Asset\1\@\8\8\0\"),
        menu("Remote", r"0\2\5\Asset\3\far\8\8\0\"),
        menu("Fixed", r"0\1\3\Yes\3\Yes"),
        menu("Chosen", r"0\2\5\$900$\1\@\8\8\0\"),
    ];

    let form = first_form_of(&export.concat());
    let fields = form["fields"].as_array().unwrap();
    let searched: Vec<_> = fields
        .iter()
        .map(|field| field["menu_form"].as_str())
        .collect();
    assert_eq!(searched, [Some("Site"), Some("Asset"), None, None, None]);
}

fn menu(name: &str, first_line: &str) -> String {
    format!("begin char menu\n name : {name}\n char-menu : {first_line}\nend\n")
}

#[test]
fn a_join_has_its_members_and_a_form_its_dynamic_inheritance() {
    let form = form_of(&[
        " schema-type : 2\n primary : Order\n secondary : Customer\n".to_owned(),
        " object-prop : 1\\60040\\4\\22\\112:60989;60900:60901;\\\n".to_owned(),
        [112, 60_900, 60_901, 60_989]
            .map(|id| def_field(id, CHARACTER, ""))
            .concat(),
    ]);

    assert_eq!(form["members"], json!(["Order", "Customer"]));
    let pairs = json!({"112": 60_989, "60900": 60_901});
    assert_eq!(form["dynamic_inheritance"], pairs);
}

#[test]
fn a_licence_is_named_by_the_form_or_else_by_its_application() {
    let application = "begin container\n name : Shop\n type : 2\n \
                       object-prop : 1\\90009\\4\\9\\Acme:Shop\\\nend\n";
    for (properties, license, is_in_doubt) in [
        (r"2\90002\4\4\Shop\90010\2\1\", json!("Acme:Shop"), false),
        (
            r"3\90002\4\4\Shop\90010\2\1\90009\4\3\Own\",
            json!("Own"),
            false,
        ),
        (r"2\90002\4\4\Shop\90010\2\0\", Value::Null, false),
        (r"1\90010\2\1\", Value::Null, true),
    ] {
        let export = def_form("A", &format!(" object-prop : {properties}\n")) + application;
        let form = first_form_of(&export);
        assert_eq!(form["license"], license, "{properties}");
        assert_eq!(form["doubts"].is_array(), is_in_doubt, "{properties}");
    }
}

#[test]
fn a_wrong_length_in_an_instance_is_mended_with_a_warning_and_no_doubt() {
    for length in [2, 4, 99] {
        let packed = instance(&format!(r"1\2\20\4\{length}\abcde\4\6\0\"));
        let export = def_form("A", &(view(1, "V", "") + &def_field(8, CHARACTER, &packed)));
        assert_has(&notes(&load(&export)), "a text of the wrong length");

        let form = first_form_of(&export);
        let display = json!({"V": {"hidden": true, "label": "abcde"}});
        assert_eq!(form["fields"][0]["display"], display);
        assert_eq!(form["doubts"], Value::Null);
    }
}

#[test]
fn the_default_view_is_the_named_one_or_else_the_marked_one() {
    let views = view(1, "A", " display-prop : 1\\161\\2\\0\\\n")
        + &view(2, "B", " display-prop : 1\\161\\2\\1\\\n")
        + &view(3, "C", "");
    for (key, default) in [
        ("", "B"),
        (" default-vui : Gone\n", "B"),
        (" default-vui : C\n", "C"),
    ] {
        let form = form_of(&[key.to_owned(), views.clone()]);
        assert_eq!(form["views"][0], default, "{key}");
    }
}
