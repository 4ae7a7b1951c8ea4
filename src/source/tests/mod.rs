mod as_saved;
mod damage;
mod def;
mod json;
mod rows;
mod xml;

use crate::model::{Field, Model, lookup};
use crate::source::Loaded;
use crate::testing::load_files;

macro_rules! samples {
    ($folder:literal: $($name:literal),+) => { [$(($name, include_str!(concat!("../../../samples/", $folder, $name)))),+] };
}

const AS_JSON: [(&str, &str); 1] = samples!("": "facilities.json");
const AS_DEF: [(&str, &str); 6] = samples!("facilities-def/": "facilities.def", "groups.arx", "requests.arx", "roles.arx", "state.arx", "users.arx");
const AS_XML: [(&str, &str); 6] = samples!("facilities-xml/": "facilities.xml", "groups.csv", "requests.csv", "roles.csv", "state.csv", "users.csv");

fn try_load(files: &[(&str, &str)]) -> Result<Loaded, String> {
    let files: Vec<_> = files
        .iter()
        .map(|&(name, text)| (name, text.as_bytes()))
        .collect();
    load_files(&files).map_err(|error| error.to_string())
}

fn load(text: &str) -> Loaded {
    try_load(&[("f", text)]).unwrap()
}

fn error(text: &str) -> String {
    try_load(&[("f", text)]).map(|_| ()).unwrap_err()
}

fn notes(loaded: &Loaded) -> String {
    loaded
        .notes
        .iter()
        .map(|note| format!("{note}\n"))
        .collect()
}

fn field<'a>(model: &'a Model, form: &str, name: &str) -> &'a Field {
    lookup::field(lookup::form(model, form).unwrap(), name).unwrap()
}

fn written(model: &Model) -> String {
    let mut bytes = Vec::new();
    crate::source::json::write_model(model, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
