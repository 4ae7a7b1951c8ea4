//! XML definition exports.

use super::{AS_JSON, AS_XML, error, form_names, load, model_of, notes};
use crate::access::Cell;
use crate::testing::{assert_has, explain};

const VISIBLE_TO_PUBLIC: &str = "<viewPermissionList><viewPermission>\
    <groupID>0</groupID><viewRights>visible</viewRights>\
    </viewPermission></viewPermissionList>";

const VIEWABLE_BY_PUBLIC: &str = "<modifyPermissionList><modifyPermission>\
    <groupID>0</groupID><modifyRights>readOnly</modifyRights>\
    </modifyPermission></modifyPermissionList>";

fn form(name: &str, body: &str) -> String {
    format!("<form><formName>{name}</formName>{body}</form>")
}

/// A field that everybody can view. It is named after its type.
fn field(id: u32, xsi_type: &str) -> String {
    format!(
        "<field><definition xsi:type=\"{xsi_type}\">\
         <fieldName>{xsi_type}</fieldName><fieldID>{id}</fieldID>{VIEWABLE_BY_PUBLIC}\
         </definition></field>"
    )
}

#[test]
fn the_sample_export_has_the_forms_people_and_links_of_its_json() {
    let xml = model_of(&AS_XML);
    let json = model_of(&AS_JSON);

    assert_eq!(xml.forms, json.forms);
    assert_eq!(xml.users, json.users);
    assert_eq!(xml.groups, json.groups);
    assert_eq!(xml.applications, json.applications);
    assert_eq!(xml.workflow.links(), json.workflow.links());
}

#[test]
fn root_may_close_after_every_object_and_unwanted_objects_nest_deep() {
    let first = form("A &amp; &#66;", "");
    let nested = "<and>".repeat(500) + &"</and>".repeat(500);
    let last = form("<![CDATA[<C>]]>", "");
    let text = format!(
        "<root>{first}</root>\n\
         <filter>{nested}</filter></root>\n\
         <?xml version=\"1.0\"?>{last}</root>"
    );

    assert_eq!(form_names(&load(&text).model), ["A & B", "<C>"]);
}

#[test]
fn columns_are_unknown_and_their_tables_are_not_called_blank() {
    let fields = field(30, "table") + &field(31, "column");
    let body = format!("{VISIBLE_TO_PUBLIC}<fields>{fields}</fields>");
    let loaded = load(&form("A", &body));
    assert_has(&notes(&loaded), "a .def export has them");

    let column = explain(&loaded.model, "Public", "A", "column");
    assert_eq!(Cell::of(column.answer), Cell::Unknown);

    let table = explain(&loaded.model, "Public", "A", "table");
    assert_has(&table.summary, "can see the table");
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let inside_a_tag = format!("<root>\n{}", &form("A", VISIBLE_TO_PUBLIC)[..60]);
    assert_has(&error(&inside_a_tag), "cut off");

    let after_an_object = format!("<root>{}", form("A", ""));
    assert_has(&error(&after_an_object), "it ends before </root>");
}

#[test]
fn a_damaged_file_is_refused() {
    let wrong_end = error(&form("A", "\n<fields></views>"));
    assert_has(&wrong_end, "f:2: <fields> of line 2 is closed by </views>");

    let misspelt = form("A", &VISIBLE_TO_PUBLIC.replace("visible", "visble"));
    assert_has(&error(&misspelt), "did you mean \"visible\"?");
}

#[test]
fn what_would_take_endless_memory_is_refused() {
    let too_deep = format!("<root>{}", "<form>".repeat(100_000));
    assert_has(&error(&too_deep), "deeper than the limit of 1000");

    let entities = r#"<!DOCTYPE root [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>"#;
    let expanding = format!("{entities}<root>{}</root>", form("&b;", ""));
    assert_has(&error(&expanding), "entity declarations are refused");
}

#[test]
fn a_web_page_is_no_export() {
    let error = error("<html><body>Session timed out</body></html>");

    assert_has(&error, "no definition export");
}
