//! Whole sources, from bytes to a model.

mod as_saved;
mod damage;
mod def;
mod def_display;
mod def_workflow;
mod json;
mod other_writes;
mod overlaid_screens;
mod overlays;
mod request_values;
mod rows;
mod schema;
mod screen_keys;
mod xml;
mod xml_screen;

use crate::model::{Application, Field, Form, Grant, Model, lookup};
use crate::source::Loaded;
use crate::source::json::write_model;
use crate::testing::load_files;

/// A file's name and its text.
type TextFile<'a> = (&'a str, &'a str);

macro_rules! sample_files {
    ($folder:literal: $($name:literal),+) => {
        [$(($name, include_str!(concat!("../../../samples/", $folder, $name)))),+]
    };
}

// One application in three formats. The first file of each has the definitions.
const AS_JSON: [TextFile; 1] = sample_files!("": "facilities.json");
const AS_DEF: [TextFile; 6] = sample_files!("facilities-def/":
    "facilities.def", "groups.arx", "requests.arx", "roles.arx", "state.arx", "users.arx");
const AS_XML: [TextFile; 6] = sample_files!("facilities-xml/":
    "facilities.xml", "groups.csv", "requests.csv", "roles.csv", "state.csv", "users.csv");

fn try_load(files: &[TextFile]) -> Result<Loaded, String> {
    let files: Vec<_> = files
        .iter()
        .map(|&(name, text)| (name, text.as_bytes()))
        .collect();
    load_files(&files).map_err(|error| error.to_string())
}

#[track_caller]
fn model_of(files: &[TextFile]) -> Model {
    try_load(files).unwrap().model
}

/// Loads one file, which is called `f`.
#[track_caller]
fn load(text: &str) -> Loaded {
    try_load(&[("f", text)]).unwrap()
}

/// The message with which one file, called `f`, is refused.
#[track_caller]
fn error(text: &str) -> String {
    match try_load(&[("f", text)]) {
        Ok(_) => panic!("this was not refused:\n{text}"),
        Err(message) => message,
    }
}

/// The notes of a load, one to a line.
fn notes(loaded: &Loaded) -> String {
    let lines = loaded.notes.iter().map(|note| format!("{note}\n"));
    lines.collect()
}

/// The model as the text of a model file.
fn written(model: &Model) -> String {
    let mut bytes = Vec::new();
    write_model(model, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The model after it has been written and read again.
fn converted(model: &Model) -> Model {
    load(&written(model)).model
}

fn first_form(model: &Model) -> &Form {
    model.forms.iter().next().unwrap()
}

fn first_application(model: &Model) -> &Application {
    model.applications.iter().next().unwrap()
}

fn form_names(model: &Model) -> Vec<&str> {
    model.forms.iter().map(|form| form.name.as_str()).collect()
}

fn group_names(model: &Model) -> Vec<&str> {
    let groups = model.groups.declared().iter();
    groups.map(|group| group.name.as_str()).collect()
}

/// A field of the first form, by its name or ID.
fn field<'a>(model: &'a Model, name: &str) -> &'a Field {
    lookup::field(first_form(model), name).unwrap()
}

/// A field's permission list, by ID.
fn grants(field: &Field) -> Vec<(i64, Grant)> {
    let entries = field.permissions.iter();
    entries
        .map(|(grantee, grant)| (grantee.number(), grant))
        .collect()
}

/// A form in a `.def`.
fn def_form(name: &str, body: &str) -> String {
    format!("begin schema\n   name : {name}\n{body}end\n")
}

/// A field in a `.def`. Field 8 is called `F8`.
fn def_field(id: u32, datatype: u32, body: &str) -> String {
    format!("field {{\n   id : {id}\n   name : F{id}\n   datatype : {datatype}\n{body}}}\n")
}
