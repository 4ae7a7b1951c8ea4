//! The figures of `docs/performance.md`: `cargo bench --features bench`.
//!
//! After `--`, `json FILE` measures a model of your own, `def` only the export reader, and
//! `write FILE` saves the generated model so that it can be explored.

mod generate;

use std::fs::{self, File};
use std::hint::black_box;
use std::io::{BufRead, BufReader, BufWriter};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use fieldlens::bench::Model;
use generate::Server;
use serde_json::{Value, json};

/// The program's own, for both sides of every ratio.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const RUNS: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    let folder = tempfile::tempdir()?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["peak", path] => print_peak(Path::new(path)),
        ["write", path] => Ok(fs::write(path, Server::json(1.0, false).to_string())?),
        ["def"] => exports(folder.path()),
        ["json", path] => models(Path::new(path), None, folder.path()),
        [] => {
            let [large, tenth] = ["large.json", "tenth.json"].map(|name| folder.path().join(name));
            fs::write(&large, Server::json(1.0, false).to_string())?;
            fs::write(&tenth, Server::json(0.1, false).to_string())?;
            models(&large, Some(&tenth), folder.path())?;
            exports(folder.path())
        }
        _ => bail!("give nothing, \"json FILE\", \"def\" or \"write FILE\""),
    }
}

/// Milliseconds. Dropping the result is not counted.
fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    elapsed.as_secs_f64() * 1e3
}

fn quantile(mut times: Vec<f64>, share: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times[((times.len() - 1) as f64 * share) as usize]
}

fn median<T>(mut work: impl FnMut() -> T) -> f64 {
    quantile((0..RUNS).map(|_| time(&mut work)).collect(), 0.5)
}

fn row(what: &str, measured: f64, unit: &str, against: f64) {
    println!(
        "{what:<58} {measured:>9.2} {unit:<3} {:>8.3} x {against:.2}",
        measured / against
    );
}

/// Runs in a process of its own, so that nothing else counts. Linux only.
fn print_peak(path: &Path) -> Result<()> {
    let _model = Model::load(path)?;
    let status = fs::read_to_string("/proc/self/status")?;
    println!(
        "{}",
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next())
            .context("no peak")?
    );
    Ok(())
}

fn peak_megabytes(path: &Path) -> Result<f64> {
    let output = Command::new(std::env::current_exe()?)
        .arg("peak")
        .arg(path)
        .output()?;
    Ok(String::from_utf8(output.stdout)?
        .trim()
        .parse::<f64>()
        .map_or(f64::NAN, |kibibytes| kibibytes * 1024.0 / 1e6))
}

fn models(large: &Path, tenth: Option<&Path>, folder: &Path) -> Result<()> {
    let (model, text) = (Model::load(large)?, fs::read_to_string(large)?);
    println!(
        "{:.0} MB of JSON, {} fields",
        text.len() as f64 / 1e6,
        model.fields()
    );
    let (load, peak) = (median(|| Model::load(large)), peak_megabytes(large)?);
    row(
        "load, against serde_json::Value",
        load,
        "ms",
        median(|| serde_json::from_str::<Value>(&text)),
    );
    row(
        "peak memory of a load, against the target",
        peak,
        "MB",
        400.0,
    );
    let frames = key_presses(&model);
    if let Some(tenth) = tenth {
        row(
            "load, against a tenth of the size",
            load,
            "ms",
            median(|| Model::load(tenth)),
        );
        row(
            "peak memory, against a tenth of the size",
            peak,
            "MB",
            peak_megabytes(tenth)?,
        );
        row(
            "key to frame (median), against a tenth of the size",
            quantile(frames.clone(), 0.5),
            "ms",
            quantile(key_presses(&Model::load(tenth)?), 0.5),
        );
    }
    row(
        "key to frame (slowest), against a 60 Hz frame",
        quantile(frames, 1.0),
        "ms",
        1e3 / 60.0,
    );
    row(
        "fill the first form's grid, against load",
        median(|| model.fill_grid()),
        "ms",
        load,
    );
    interaction(&model, load);
    row("audit, against load", median(|| model.audit()), "ms", load);
    diffs(
        &model,
        &serde_json::from_str(&text)?,
        load,
        &folder.join("changed.json"),
    )
}

fn key_presses(model: &Model) -> Vec<f64> {
    let mut explorer = model.explore();
    let keys = ["j", "l", "j", "<pgdn>", "l", "L", "k", "h"]
        .into_iter()
        .cycle()
        .take(400)
        .chain(["G", "$", "k", "h", "g", "0"]);
    keys.map(|key| time(|| explorer.key(key))).collect()
}

fn interaction(model: &Model, load: f64) {
    let mut explorer = model.explore();
    row(
        "open find for the first time (background), against load",
        time(|| explorer.press("/")),
        "ms",
        load,
    );
    let typed = "user4217<ctrl-u>field 1234<ctrl-u>form field 7<ctrl-u>e<ctrl-u>"
        .split_inclusive('>')
        .flat_map(|word| {
            let (letters, clear) = word.split_at(word.find('<').unwrap_or(word.len()));
            letters.split_inclusive(|_| true).chain([clear])
        });
    let keystrokes = typed.map(|key| time(|| explorer.press(key))).collect();
    row(
        "keystroke in find to its results (slowest), against load",
        quantile(keystrokes, 1.0),
        "ms",
        load,
    );
    explorer.press("<esc>/field 1010<enter>");
    for (what, keys) in [
        ("grant", "e<enter><enter>none"),
        ("membership", "egroups of<enter>"),
    ] {
        let edit = |_| {
            explorer.press(keys);
            let elapsed = time(|| explorer.key("<enter>"));
            explorer.press("U");
            elapsed
        };
        row(
            &format!("edit of a {what} to its frame, against load"),
            quantile((0..RUNS).map(edit).collect(), 0.5),
            "ms",
            load,
        );
    }
    row(
        "merge identical users (background), against load",
        time(|| explorer.press("=")),
        "ms",
        load,
    );
}

type Mutation<'a> = &'a dyn Fn(&mut Value);

fn diffs(model: &Model, json: &Value, load: f64, path: &Path) -> Result<()> {
    let some_of_everything = |json: &mut Value| {
        for number in (0..4_000).step_by(100) {
            json["forms"][number]["fields"][5]["permissions"] = json!({ "0": "view" });
            json["users"][number * 10]["groups"] = json!([100_001]);
        }
        json["applications"][1]["roles"][0]["groups"]["production"] = json!([100_002]);
    };
    let changes: [(&str, Mutation); 3] = [
        ("40 grants, 40 users and a role", &some_of_everything),
        ("Submitter Mode: every form", &|json| {
            json["settings"]["submitter_mode"] = "changeable".into()
        }),
        ("every user's groups", &|json| {
            json["users"]
                .as_array_mut()
                .into_iter()
                .flatten()
                .for_each(|user| user["groups"][0] = 100_001.into())
        }),
    ];
    for (what, change) in changes {
        let mut changed = json.clone();
        change(&mut changed);
        fs::write(path, changed.to_string())?;
        let newer = Model::load(path)?;
        row(
            &format!("diff ({what}), against load"),
            median(|| model.diff(&newer)),
            "ms",
            load,
        );
    }
    Ok(())
}

fn exports(folder: &Path) -> Result<()> {
    let path = folder.join("server.def");
    for (what, filters_per_form) in [("1 GB .def", 20), ("1 GB .def, mostly filters", 2_000)] {
        generate::write_def(
            &mut BufWriter::new(File::create(&path)?),
            1_000_000_000,
            filters_per_form,
        )?;
        let split = median(|| -> std::io::Result<()> {
            let (mut reader, mut line) = (
                BufReader::with_capacity(1 << 16, File::open(&path)?),
                Vec::new(),
            );
            while reader.read_until(b'\n', &mut line)? > 0 {
                black_box(&mut line).clear();
            }
            Ok(())
        });
        row(
            &format!("read a {what}, against splitting lines"),
            median(|| Model::load(&path)),
            "ms",
            split,
        );
        row(
            &format!(
                "  peak memory for {} fields, against the file",
                Model::load(&path)?.fields()
            ),
            peak_megabytes(&path)?,
            "MB",
            1e3,
        );
    }
    Ok(())
}
