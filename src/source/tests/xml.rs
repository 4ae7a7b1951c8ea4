use super::{AS_JSON, AS_XML, error, load, notes, try_load};
use crate::access::Cell;
use crate::testing::{assert_has, explain};

const OPEN: &str = "<viewPermissionList><viewPermission><groupID>0</groupID><viewRights>visible</viewRights></viewPermission></viewPermissionList>";

fn form(name: &str, body: &str) -> String {
    format!("<form><formName>{name}</formName>{body}</form>")
}

#[test]
fn the_sample_export_has_the_forms_people_and_links_of_its_json() {
    let (xml, json) = (
        try_load(&AS_XML).unwrap().model,
        try_load(&AS_JSON).unwrap().model,
    );
    assert_eq!(
        (&xml.forms, &xml.users, &xml.groups),
        (&json.forms, &json.users, &json.groups)
    );
    assert_eq!(
        (&xml.applications, xml.workflow.links()),
        (&json.applications, json.workflow.links())
    );
}

#[test]
fn root_may_close_after_every_object_and_unwanted_objects_nest_deep() {
    let deep = format!(
        "<filter>{}{}</filter>",
        "<and>".repeat(500),
        "</and>".repeat(500)
    );
    let text = format!(
        "<root>{}</root>\n{deep}</root>\n<?xml version=\"1.0\"?>{}</root>",
        form("A &amp; &#66;", ""),
        form("<![CDATA[<C>]]>", "")
    );
    assert_eq!(
        load(&text)
            .model
            .forms
            .iter()
            .map(|form| form.name.as_str())
            .collect::<Vec<_>>(),
        ["A & B", "<C>"]
    );
}

#[test]
fn columns_are_unknown_and_their_tables_are_not_called_blank() {
    let list = "<modifyPermissionList><modifyPermission><groupID>0</groupID><modifyRights>readOnly</modifyRights></modifyPermission></modifyPermissionList>";
    let field = |id, kind| {
        format!(
            "<field><definition xsi:type=\"{kind}\"><fieldName>{kind}</fieldName><fieldID>{id}</fieldID>{list}</definition></field>"
        )
    };
    let loaded = load(&form(
        "A",
        &format!(
            "{OPEN}<fields>{}{}</fields>",
            field(30, "table"),
            field(31, "column")
        ),
    ));
    assert_has(&notes(&loaded), "a .def export has them");
    assert_eq!(
        Cell::of(explain(&loaded.model, "Public", "A", "column").answer),
        Cell::Unknown
    );
    assert_has(
        &explain(&loaded.model, "Public", "A", "table").summary,
        "can see the table",
    );
}

#[test]
fn damage_and_abuse_are_refused() {
    let cases = [
        (format!("<root>\n{}", &form("A", OPEN)[..60]), "cut off"),
        (format!("<root>{}", form("A", "")), "it ends before </root>"),
        (
            form("A", "\n<fields></views>"),
            "f:2: <fields> of line 2 is closed by </views>",
        ),
        (
            form("A", &OPEN.replace("visible", "visble")),
            "did you mean \"visible\"?",
        ),
        (
            format!("<root>{}", "<form>".repeat(100_000)),
            "deeper than the limit of 1000",
        ),
        (
            format!(
                "<!DOCTYPE root [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;\">]><root>{}</root>",
                form("&b;", "")
            ),
            "entity declarations are refused",
        ),
        (
            "<html><body>Session timed out</body></html>".to_owned(),
            "no definition export",
        ),
    ];
    cases
        .iter()
        .for_each(|(text, wanted)| assert_has(&error(text), wanted));
}
