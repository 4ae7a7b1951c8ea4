//! The figures of `docs/performance.md`: `cargo bench --features bench`.
//!
//! After `--`, `json FILE` measures a model of your own, `screens FILE` only its key presses,
//! `def` only the export reader, and `growth` how a load's time grows with its input. `write FILE`
//! saves the generated model so that it can be explored.

mod exports;
mod generate;
mod generate_def;
mod growth;
mod measure;
mod models;

use std::path::Path;
use std::{env, fs};

use anyhow::{Result, bail};
use mimalloc::MiMalloc;

/// Both sides of every ratio use the program's own allocator.
#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc;

fn main() -> Result<()> {
    // Cargo adds `--bench` to the arguments.
    let arguments: Vec<String> = env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let scratch = tempfile::tempdir()?;

    match arguments[..] {
        [] => measure_everything(scratch.path()),
        ["json", path] => models::measure(Path::new(path), None, scratch.path()),
        ["screens", path] => models::measure_screens(Path::new(path)),
        ["def"] => exports::measure(scratch.path()),
        ["growth"] => growth::measure(),
        ["write", path] => write_model(Path::new(path), 1.0),
        ["peak", path] => measure::print_peak_of_load(Path::new(path)),
        _ => bail!(
            "give nothing, \"json FILE\", \"screens FILE\", \"def\", \"growth\" or \"write FILE\""
        ),
    }
}

fn measure_everything(scratch: &Path) -> Result<()> {
    let large = scratch.join("large.json");
    let tenth = scratch.join("tenth.json");
    write_model(&large, 1.0)?;
    write_model(&tenth, 0.1)?;

    models::measure(&large, Some(&tenth), scratch)?;
    exports::measure(scratch)
}

fn write_model(path: &Path, scale: f64) -> Result<()> {
    fs::write(path, generate::full_model(scale).to_string())?;
    Ok(())
}
