//! Real exports, which are not part of the project. `FIELDLENS_CORPUS` names their folder.

mod support;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use support::{Folder, assert_has, fieldlens, files_in, read};

/// By form and field ID, which is empty for the form's own list.
type Lists = BTreeMap<(String, String), BTreeSet<String>>;

fn corpus(name: &str) -> String {
    format!(
        "{}/{name}",
        std::env::var("FIELDLENS_CORPUS")
            .expect("FIELDLENS_CORPUS names the folder of real exports")
    )
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn lists_of(model: &Value) -> Lists {
    let built_in = [
        "Public",
        "Administrator",
        "Customize",
        "Submitter",
        "Assignee",
        "Sub Administrator",
        "",
        "Assignee Group",
        "Struct Admin",
        "Struct Subadmin",
    ];
    let mut lists = Lists::new();
    for form in items(&model["forms"]) {
        let owner = items(&model["applications"])
            .filter(|application| application["name"] == form["application"]);
        let roles = owner.flat_map(|application| items(&application["roles"]));
        let named = |prefix: &'static str| {
            move |it: &Value| {
                (
                    format!("{prefix}{}", it["name"].as_str().unwrap_or_default()),
                    it["id"].to_string(),
                )
            }
        };
        let mut ids: BTreeMap<_, _> = built_in
            .iter()
            .zip(0..)
            .map(|(name, id)| (name.to_string(), format!("{id}")))
            .collect();
        ids.extend(
            items(&model["groups"])
                .map(named(""))
                .chain(roles.map(named("role:"))),
        );
        for (id, object) in std::iter::once((String::new(), form))
            .chain(items(&form["fields"]).map(|field| (field["id"].to_string(), field)))
        {
            let entry = |(name, level): (&String, &Value)| {
                format!(
                    "{}:{}",
                    ids.get(name).unwrap_or(name),
                    if level == "view" || level == "visible" {
                        1
                    } else {
                        2
                    }
                )
            };
            let entries = object["permissions"]
                .as_object()
                .into_iter()
                .flatten()
                .map(entry);
            lists.insert(
                (form["name"].as_str().unwrap_or_default().to_owned(), id),
                entries.collect(),
            );
        }
    }
    lists
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn every_def_loads_with_exactly_the_expected_lists() {
    let (expected, files) = (
        read(corpus("expected-grants.tsv")),
        files_in(corpus(""), "def"),
    );
    assert!(!files.is_empty());
    for path in files {
        let name = path.file_name().unwrap().to_str().unwrap();
        let rows = expected
            .lines()
            .map(|line| line.split('\t').collect::<Vec<_>>())
            .filter(|row| row[0] == name);
        let lists: Lists = rows
            .map(|row| {
                (
                    (row[1].to_owned(), row[2].to_owned()),
                    row[3].split_whitespace().map(str::to_owned).collect(),
                )
            })
            .collect();
        assert_eq!(
            lists_of(&fieldlens(&["convert", &corpus(name)]).exits(0).json()),
            lists,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn converting_a_real_export_changes_no_answer() {
    let folder = Folder::new();
    for path in files_in(corpus(""), "def")
        .into_iter()
        .chain(files_in(corpus(""), "xml"))
    {
        let original = path.display().to_string();
        let converted = folder.write(
            "model.json",
            fieldlens(&["convert", &original]).exits(0).out,
        );
        for operation in ["existing", "submit"] {
            let [before, after] = [&original, &converted].map(|source| {
                fieldlens(&["grid", source, "--format", "csv", "--op", operation]).out
            });
            assert!(before == after, "{original}");
        }
    }
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn the_xml_export_loads_with_its_permissions() {
    let lists = lists_of(
        &fieldlens(&["convert", &corpus("remedy_arstools_test_form_def.xml")])
            .exits(0)
            .json(),
    );
    let list = |id: &str| {
        lists
            .iter()
            .find(|((_, own), _)| own == id)
            .unwrap()
            .1
            .iter()
            .cloned()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        (lists.len(), list(""), list("1")),
        (16, "0:1".to_owned(), "0:1 3:1 4:1".to_owned())
    );
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn a_real_application_is_explained_through_its_embedded_roles_and_audited_on_a_page() {
    let sources = [corpus("aar.def"), corpus("aar-users.arx")];
    let run = |arguments: &[&str]| {
        fieldlens(&[arguments, &[&sources[0], &sources[1]]].concat())
            .exits(0)
            .out
    };
    let form = fieldlens(&["convert", &sources[0]]).json()["forms"][0]["name"]
        .as_str()
        .unwrap()
        .to_owned();
    assert_has(
        &run(&["explain", "--user", "importer", "--form", &form]),
        "in Production",
    );
    assert_has(
        &run(&["explain", "--user", "former", "--form", &form]),
        "the account is disabled",
    );
    assert!((20..90).contains(&run(&["audit"]).lines().count()));
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn an_export_without_forms_is_named_as_such() {
    fieldlens(&["grid", &corpus("OpsGenieFilter.def")]).refuses("holds nothing about permissions");
}
