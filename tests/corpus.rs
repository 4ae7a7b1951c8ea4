//! Real exports, which are not part of the project. `FIELDLENS_CORPUS` names their folder.

mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::fs::{self, File};
use std::io::Write;

use serde_json::Value;
use support::{Folder, assert_has, fieldlens, files_in, read, run};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The one export of the corpus that has no form, and so neither lists nor a grid.
const WITHOUT_FORMS: &str = "OpsGenieFilter.def";

/// The groups that every server has, which a model file names without declaring them.
const BUILT_IN_GROUPS: [(&str, i64); 9] = [
    ("Public", 0),
    ("Administrator", 1),
    ("Customize", 2),
    ("Submitter", 3),
    ("Assignee", 4),
    ("Sub Administrator", 5),
    ("Assignee Group", 7),
    ("Struct Admin", 8),
    ("Struct Subadmin", 9),
];

/// The form or field that has a permission list.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ListOwner {
    form: String,
    /// This is empty for the form's own list.
    field_id: String,
}

/// Permission lists, with each grant as an export has it: `3:2` is Change for group 3.
type Lists = BTreeMap<ListOwner, BTreeSet<String>>;

fn corpus(name: &str) -> String {
    let folder = env::var("FIELDLENS_CORPUS").expect("FIELDLENS_CORPUS names the real exports");
    format!("{folder}/{name}")
}

/// The names of the corpus's files that end in `extension`.
fn names_in_corpus(extension: &str) -> Vec<String> {
    let mut names = Vec::new();
    for path in files_in(corpus(""), extension) {
        let name = path.file_name().expect("a file has a name");
        names.push(name.to_string_lossy().into_owned());
    }
    names
}

fn convert(name: &str) -> Value {
    fieldlens(&["convert", &corpus(name)]).exits(0).json()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn name_of(object: &Value) -> &str {
    object["name"].as_str().expect("it has a name")
}

/// The lists that each export is known to hold, by the name of its file.
fn expected_lists() -> BTreeMap<String, Lists> {
    let mut by_file = BTreeMap::<String, Lists>::new();
    for line in read(corpus("expected-grants.tsv")).lines().skip(1) {
        let columns: Vec<_> = line.split('\t').collect();
        let [file, form, field_id, grants] = columns[..] else {
            panic!("{line} does not have four columns");
        };
        let owner = ListOwner {
            form: form.to_owned(),
            field_id: field_id.to_owned(),
        };
        let grants = grants.split_whitespace().map(str::to_owned).collect();
        by_file
            .entry(file.to_owned())
            .or_default()
            .insert(owner, grants);
    }
    by_file
}

/// The list of every form and field in a model file.
fn lists_of(model: &Value) -> Lists {
    let mut lists = Lists::new();
    for form in items(&model["forms"]) {
        let ids = grantee_ids(model, form);
        let owner = ListOwner {
            form: name_of(form).to_owned(),
            field_id: String::new(),
        };
        lists.insert(owner, grants_of(form, &ids));

        for field in items(&form["fields"]) {
            let owner = ListOwner {
                form: name_of(form).to_owned(),
                field_id: field["id"].to_string(),
            };
            lists.insert(owner, grants_of(field, &ids));
        }
    }
    lists
}

/// The ID of each group and role, by the name that the lists of `form` use for it.
fn grantee_ids(model: &Value, form: &Value) -> BTreeMap<String, String> {
    let mut ids = BTreeMap::new();
    for (name, id) in BUILT_IN_GROUPS {
        ids.insert(name.to_owned(), id.to_string());
    }
    for group in items(&model["groups"]) {
        ids.insert(name_of(group).to_owned(), group["id"].to_string());
    }
    for application in items(&model["applications"]) {
        if application["name"] == form["application"] {
            for role in items(&application["roles"]) {
                ids.insert(format!("role:{}", name_of(role)), role["id"].to_string());
            }
        }
    }
    ids
}

fn grants_of(object: &Value, ids: &BTreeMap<String, String>) -> BTreeSet<String> {
    let Some(permissions) = object["permissions"].as_object() else {
        return BTreeSet::new();
    };

    let mut grants = BTreeSet::new();
    for (grantee, level) in permissions {
        // A grantee that has no name is given by its ID already.
        let id = ids.get(grantee).unwrap_or(grantee);
        let code = match level.as_str() {
            Some("view" | "visible") => 1,
            Some("change" | "hidden") => 2,
            _ => panic!("{level} is no level"),
        };
        grants.insert(format!("{id}:{code}"));
    }
    grants
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn every_def_loads_with_exactly_the_expected_lists() {
    let mut expected_by_file = expected_lists();
    for name in names_in_corpus("def") {
        let expected = expected_by_file.remove(&name).unwrap_or_default();
        assert_eq!(expected.is_empty(), name == WITHOUT_FORMS, "{name}");
        assert_eq!(lists_of(&convert(&name)), expected, "{name}");
    }

    let missing: Vec<_> = expected_by_file.keys().collect();
    assert!(missing.is_empty(), "the corpus lacks {missing:?}");
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn converting_a_real_export_changes_no_answer() {
    let folder = Folder::new();
    for name in [names_in_corpus("def"), names_in_corpus("xml")].concat() {
        let original = corpus(&name);
        let model = fieldlens(&["convert", &original]).exits(0).out;
        let converted = folder.write("model.json", model);

        for operation in ["existing", "submit"] {
            let before = run(&format!("grid '{original}' --format csv --op {operation}"));
            let after = run(&format!("grid '{converted}' --format csv --op {operation}"));
            if name == WITHOUT_FORMS {
                before.refuses("there is no form");
                after.refuses("there is no form");
                continue;
            }

            let before = before.exits(0).out;
            assert!(before.lines().count() > 1, "{name} has an empty grid");
            // The grids are too long to print.
            assert!(
                before == after.exits(0).out,
                "{name} differs for {operation}"
            );
        }
    }
}

/// The grants of the list on the field `field_id`, in a model of one form.
fn grants_on(lists: &Lists, field_id: &str) -> Vec<String> {
    let found = lists.iter().find(|(owner, _)| owner.field_id == field_id);
    let (_, grants) = found.expect("the field is there");
    grants.iter().cloned().collect()
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn the_xml_export_loads_with_its_permissions() {
    let lists = lists_of(&convert("remedy_arstools_test_form_def.xml"));
    assert_eq!(lists.len(), 16);
    assert_eq!(grants_on(&lists, ""), ["0:1"]);
    assert_eq!(grants_on(&lists, "1"), ["0:1", "3:1", "4:1"]);
}

/// What a command prints about the real application and its users.
fn on_application(line: &str) -> String {
    let definitions = corpus("aar.def");
    let users = corpus("aar-users.arx");
    run(&format!("{line} '{definitions}' '{users}'"))
        .exits(0)
        .out
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn a_real_application_is_explained_through_its_embedded_roles_and_audited_on_a_page() {
    let model = convert("aar.def");
    let form = name_of(&model["forms"][0]);

    let importer = on_application(&format!("explain --user importer --form '{form}'"));
    assert_has(&importer, "in Production");
    let former = on_application(&format!("explain --user former --form '{form}'"));
    assert_has(&former, "the account is disabled");

    let audit = on_application("audit");
    assert!((20..90).contains(&audit.lines().count()), "{audit}");
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn an_export_without_forms_is_named_as_such() {
    fieldlens(&["grid", &corpus(WITHOUT_FORMS)]).refuses("holds nothing about permissions");
}

/// The rows of one of the corpus's tables without its header, sorted.
fn expected_rows(table: &str) -> Vec<String> {
    let text = read(corpus(table));
    let mut rows: Vec<String> = text.lines().skip(1).map(str::to_owned).collect();
    rows.sort();
    rows
}

/// Compares what `rows_of` finds in every `.def` with `table`, and names the first difference.
fn assert_rows(table: &str, rows_of: fn(&Value) -> Vec<String>) {
    let mut found = Vec::new();
    for name in names_in_corpus("def") {
        for row in rows_of(&convert(&name)) {
            found.push(format!("{name}\t{row}"));
        }
    }
    found.sort();

    let expected = expected_rows(table);
    for (found, expected) in found.iter().zip(&expected) {
        assert_eq!(found, expected);
    }
    assert_eq!(found.len(), expected.len());
}

/// Each data field on each view that it is on, or once with no view.
fn display_rows(model: &Value) -> Vec<String> {
    let mut rows = Vec::new();
    for form in items(&model["forms"]) {
        for field in items(&form["fields"]) {
            if !matches!(field["kind"].as_str(), None | Some("attachment")) {
                continue;
            }
            let owner = format!("{}\t{}", name_of(form), field["id"]);
            let views = field["display"].as_object().expect("the export has views");
            if views.is_empty() {
                rows.push(format!("{owner}\t\t\t"));
            }
            for (view, properties) in views {
                let hidden = properties["hidden"] == true;
                let access = properties["access"].as_str().unwrap_or_default();
                rows.push(format!("{owner}\t{view}\t{hidden}\t{access}"));
            }
        }
    }
    rows
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn every_def_loads_with_exactly_the_expected_display() {
    assert_rows("expected-display.tsv", display_rows);
}

/// Each change of a field and each error, of links and of filters.
fn action_rows(model: &Value) -> Vec<String> {
    let mut rows = Vec::new();
    for (kind, key) in [("active link", "active_links"), ("filter", "filters")] {
        for object in items(&model[key]) {
            for (branch, list) in [("if", "actions"), ("else", "else_actions")] {
                for effect in items(&object[list]).iter().flat_map(effects_of) {
                    rows.push(format!("{kind}\t{}\t{branch}\t{effect}", name_of(object)));
                }
            }
        }
    }
    rows
}

/// The last two columns of the rows that one action makes.
fn effects_of(action: &Value) -> Vec<String> {
    let field = &action["field"];
    let mut effects = Vec::new();
    if let Some(hidden) = action["hidden"].as_bool() {
        let word = if hidden { "hide" } else { "show" };
        effects.push(format!("{field}\t{word}"));
    }
    if let Some(access) = action["access"].as_str() {
        effects.push(format!("{field}\t{access}"));
    }
    if let Some(number) = action["error"].as_u64() {
        effects.push(format!("\terror {number}"));
    }
    effects
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn every_def_loads_with_exactly_the_expected_actions() {
    assert_rows("expected-actions.tsv", action_rows);
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn every_run_if_decodes_and_a_converted_export_reads_back_the_same() {
    let folder = Folder::new();
    let mut conditions = 0;
    for name in [names_in_corpus("def"), names_in_corpus("xml")].concat() {
        let first = fieldlens(&["convert", "-v", &corpus(&name)]).exits(0);
        conditions += first.out.matches("\"run_if\"").count();

        let converted = folder.write("model.json", &first.out);
        let second = fieldlens(&["convert", "-v", &converted]).exits(0);
        for notes in [&first.err, &second.err] {
            assert!(!notes.contains("undecided"), "{name}: {notes}");
        }
        // The models are too long to print.
        assert!(first.out == second.out, "{name} reads back differently");
    }
    assert!(conditions > 200, "only {conditions} conditions were read");
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn real_record_definitions_load_with_their_grants_and_requests() {
    let loaded = fieldlens(&["convert", &corpus("helix")]).exits(0);
    assert_has(&loaded.err, "read: 3 forms, 40 fields");
    assert!(!loaded.err.contains("warning:"), "{}", loaded.err);

    let model = loaded.json();
    let mut requests = 0;
    for form in items(&model["forms"]) {
        assert_eq!(form["application"], model["applications"][0]["name"]);
        requests += items(&form["requests"]).len();
    }
    assert_eq!(requests, 3);

    // The three have the same grants on the fields that every record starts with.
    for (owner, grants) in lists_of(&model) {
        let expected: &[&str] = match owner.field_id.as_str() {
            "1" => &["0:1", "3:1", "4:1"],
            "2" | "3" | "8" | "16" => &["3:1", "4:1"],
            "4" | "5" | "6" => &["4:1"],
            "7" => &["3:1", "4:2"],
            "379" => &["0:1"],
            _ => &[],
        };
        assert_eq!(Vec::from_iter(grants), expected, "{owner:?}");
    }
}

/// Zips `files` into `folder`, each in the folder that `place` gives for its text.
fn zip_of(folder: &Folder, files: &[String], place: fn(&[u8]) -> &'static str) -> String {
    let path = folder.path("helix.zip");
    let mut zip = ZipWriter::new(File::create(&path).expect("a new file"));
    for file in files {
        let bytes = fs::read(file).expect("the file is there");
        let name = file.rsplit('/').next().expect("a file has a name");
        let member = format!("{}/{name}", place(&bytes));
        zip.start_file(member, SimpleFileOptions::default())
            .expect("a new member");
        zip.write_all(&bytes).expect("it is written");
    }
    zip.finish().expect("it is written");
    path
}

fn place_in_package(text: &[u8]) -> &'static str {
    if text.starts_with(b"begin container") {
        "db/container"
    } else {
        "db/record"
    }
}

#[test]
#[ignore = "needs FIELDLENS_CORPUS"]
fn real_record_definitions_give_the_same_grid_zipped_and_as_a_package() {
    let helix = corpus("helix");
    let roles = corpus("Roles.data");
    let paths = [files_in(&helix, "def"), files_in(&helix, "data")].concat();
    let mut files: Vec<String> = paths
        .iter()
        .map(|path| path.display().to_string())
        .collect();
    let folder = Folder::new();

    let zipped = zip_of(&folder, &files, |_| "helix");
    let expected = fieldlens(&["grid", &helix, "--format", "csv"]).exits(0);
    assert_has(&expected.out, "Display ID");
    let found = fieldlens(&["grid", &zipped, "--format", "csv"]).exits(0);
    assert_eq!(found.out, expected.out);

    files.push(roles.clone());
    let package = zip_of(&folder, &files, place_in_package);
    let expected = fieldlens(&["grid", &helix, &roles, "--format", "csv"]).exits(0);
    let found = fieldlens(&["grid", &package, "--format", "csv"]).exits(0);
    assert_has(&found.err, "3 forms, 40 fields, 0 users, 0 groups, 1 role");
    assert_eq!(found.out, expected.out);
}
