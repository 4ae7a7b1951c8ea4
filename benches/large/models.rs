//! The figures for a model file: loading, exploring, auditing and comparing.

use std::fs;
use std::path::Path;

use anyhow::Result;
use fieldlens::bench::{HeadlessExplorer, LoadedModel};
use serde_json::{Value, json};

use crate::measure::{
    RUNS, median, median_time, peak_megabytes, print_memory, print_time, slowest, time,
};

const TARGET_MEGABYTES: f64 = 400.0;
const FRAME_MILLISECONDS: f64 = 1e3 / 60.0;

/// These keys move through the grid, and are pressed round and round.
const STEPS: [&str; 8] = ["j", "l", "j", "<pgdn>", "l", "L", "k", "h"];
const STEP_COUNT: usize = 400;
/// These keys then go to the far corner of the grid and back.
const JUMPS: [&str; 6] = ["G", "$", "k", "h", "g", "0"];

/// What is typed into find, a letter at a time.
const QUERIES: [&str; 4] = ["user4217", "field 1234", "form field 7", "e"];

/// Measures the model at `large`. With `tenth`, it also shows how the costs grow with size.
pub fn measure(large: &Path, tenth: Option<&Path>, scratch: &Path) -> Result<()> {
    let model = LoadedModel::load(large)?;
    let text = fs::read_to_string(large)?;
    let megabytes = text.len() as f64 / 1e6;
    println!("{megabytes:.0} MB of JSON, {} fields", model.fields());

    let load = median_time(|| LoadedModel::load(large));
    let peak = peak_megabytes(large)?;
    let parse = median_time(|| serde_json::from_str::<Value>(&text));
    print_time("load, against serde_json::Value", load, parse);
    print_memory(
        "peak memory of a load, against the target",
        peak,
        TARGET_MEGABYTES,
    );

    let frames = time_key_presses(&model);
    if let Some(tenth) = tenth {
        let small_load = median_time(|| LoadedModel::load(tenth));
        print_time("load, against a tenth of the size", load, small_load);

        let small_peak = peak_megabytes(tenth)?;
        print_memory("peak memory, against a tenth of the size", peak, small_peak);

        let small_frames = time_key_presses(&LoadedModel::load(tenth)?);
        let what = "key to frame (median), against a tenth of the size";
        print_time(what, median(&frames), median(&small_frames));
    }
    let what = "key to frame (slowest), against a 60 Hz frame";
    print_time(what, slowest(&frames), FRAME_MILLISECONDS);

    let fill = median_time(|| model.fill_grid());
    print_against_load("fill the first form's grid", fill, load);
    measure_explorer(&model, load);
    print_against_load("audit", median_time(|| model.audit()), load);
    print_against_load("list the users", median_time(|| model.list_users()), load);
    measure_diffs(&model, &serde_json::from_str(&text)?, load, scratch)
}

fn print_against_load(what: &str, milliseconds: f64, load: f64) {
    print_time(&format!("{what}, against load"), milliseconds, load);
}

/// The time from each key that moves the cursor to the frame that answers it.
fn time_key_presses(model: &LoadedModel) -> Vec<f64> {
    let mut explorer = model.explore();
    let steps = STEPS.into_iter().cycle().take(STEP_COUNT);

    let mut times = Vec::new();
    for key in steps.chain(JUMPS) {
        times.push(time(|| explorer.key(key)));
    }
    times
}

/// Measures key presses on the first form of a model that has views and workflow.
pub fn measure_screens(path: &Path) -> Result<()> {
    let model = LoadedModel::load(path)?;
    for (screen, keys_to_open) in [
        ("permission grid", ""),
        ("screen grid", "p"),
        ("sketch", "S"),
    ] {
        let mut explorer = model.explore();
        let mut times = Vec::new();
        for key in keys_to_open.chars() {
            times.push(time(|| explorer.key(&key.to_string())));
        }
        for key in STEPS.into_iter().cycle().take(STEP_COUNT) {
            times.push(time(|| explorer.key(key)));
        }
        println!(
            "key to frame, {screen}: median {:.1} ms, slowest of {} {:.1} ms",
            median(&times),
            times.len(),
            slowest(&times)
        );
    }
    Ok(())
}

/// Measures find, two kinds of edit and the merging of columns, one after another in one explorer.
fn measure_explorer(model: &LoadedModel, load: f64) {
    let mut explorer = model.explore();

    let open = time(|| explorer.press("/"));
    print_against_load("open find for the first time (background)", open, load);
    let keystroke = slowest(&time_typing(&mut explorer));
    print_against_load(
        "keystroke in find to its results (slowest)",
        keystroke,
        load,
    );

    explorer.press("<esc>/field 1010<enter>");
    let grant = time_edit(&mut explorer, "e<enter><enter>none");
    print_against_load("edit of a grant to its frame", grant, load);
    let membership = time_edit(&mut explorer, "egroups of<enter>");
    print_against_load("edit of a membership to its frame", membership, load);

    let merge = time(|| explorer.press("="));
    print_against_load("merge identical users (background)", merge, load);
}

/// The time of each keystroke that types a query or clears it.
fn time_typing(explorer: &mut HeadlessExplorer) -> Vec<f64> {
    let mut times = Vec::new();
    for query in QUERIES {
        for letter in query.chars() {
            let key = letter.to_string();
            times.push(time(|| explorer.press(&key)));
        }
        times.push(time(|| explorer.press("<ctrl-u>")));
    }
    times
}

/// The median time of the Enter that makes the edit to which `keys` lead. Each edit is undone.
fn time_edit(explorer: &mut HeadlessExplorer, keys: &str) -> f64 {
    let mut times = Vec::new();
    for _ in 0..RUNS {
        explorer.press(keys);
        times.push(time(|| explorer.key("<enter>")));
        explorer.press("U");
    }
    median(&times)
}

/// A change to a model file, whose diff is measured.
struct ModelChange {
    name: &'static str,
    apply: fn(&mut Value),
}

const CHANGES: [ModelChange; 3] = [
    ModelChange {
        name: "40 grants, 40 users and a role",
        apply: change_some_of_everything,
    },
    ModelChange {
        name: "Submitter Mode: every form",
        apply: change_submitter_mode,
    },
    ModelChange {
        name: "every user's groups",
        apply: change_every_user,
    },
];

fn measure_diffs(model: &LoadedModel, json: &Value, load: f64, scratch: &Path) -> Result<()> {
    let path = scratch.join("changed.json");
    for change in CHANGES {
        let mut changed = json.clone();
        (change.apply)(&mut changed);
        fs::write(&path, changed.to_string())?;
        let newer = LoadedModel::load(&path)?;

        let diff = median_time(|| model.diff(&newer));
        print_against_load(&format!("diff ({})", change.name), diff, load);
    }
    Ok(())
}

fn change_some_of_everything(json: &mut Value) {
    for number in (0..4_000).step_by(100) {
        json["forms"][number]["fields"][5]["permissions"] = json!({ "0": "view" });
        json["users"][number * 10]["groups"] = json!([100_001]);
    }
    json["applications"][1]["roles"][0]["groups"]["production"] = json!([100_002]);
}

fn change_submitter_mode(json: &mut Value) {
    json["settings"]["submitter_mode"] = "changeable".into();
}

fn change_every_user(json: &mut Value) {
    if let Some(users) = json["users"].as_array_mut() {
        for user in users {
            user["groups"][0] = 100_001.into();
        }
    }
}
