//! Measuring time and memory, and printing each figure beside its yardstick.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result};
use fieldlens::bench::LoadedModel;

/// How often work is repeated to find its median.
pub const RUNS: usize = 5;

/// How many milliseconds `work` takes. Dropping its result is not counted.
pub fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    elapsed.as_secs_f64() * 1e3
}

/// The median of the milliseconds that `work` takes.
pub fn median_time<T>(mut work: impl FnMut() -> T) -> f64 {
    let times: Vec<_> = (0..RUNS).map(|_| time(&mut work)).collect();
    median(&times)
}

/// Of an even number of `times`, this takes the lower of the middle two.
pub fn median(times: &[f64]) -> f64 {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2]
}

pub fn slowest(times: &[f64]) -> f64 {
    times.iter().copied().fold(0.0, f64::max)
}

/// The most memory that loading `path` takes, or NaN on any system but Linux.
///
/// The load runs in a process of its own, so that nothing else counts.
pub fn peak_megabytes(path: &Path) -> Result<f64> {
    let output = Command::new(env::current_exe()?)
        .arg("peak")
        .arg(path)
        .output()?;
    let printed = String::from_utf8(output.stdout)?;
    let kibibytes = printed.trim().parse().unwrap_or(f64::NAN);
    Ok(kibibytes * 1024.0 / 1e6)
}

/// Loads `path` and prints this process's peak memory in KiB, for [`peak_megabytes`] to read.
pub fn print_peak_of_load(path: &Path) -> Result<()> {
    let _model = LoadedModel::load(path)?;
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = peak.and_then(|peak| peak.split_whitespace().next());
    println!("{}", kibibytes.context("no peak")?);
    Ok(())
}

pub fn print_time(what: &str, milliseconds: f64, yardstick: f64) {
    print_figure(what, milliseconds, "ms", yardstick);
}

pub fn print_memory(what: &str, megabytes: f64, yardstick: f64) {
    print_figure(what, megabytes, "MB", yardstick);
}

fn print_figure(what: &str, measured: f64, unit: &str, yardstick: f64) {
    let ratio = measured / yardstick;
    println!("{what:<58} {measured:>9.2} {unit:<3} {ratio:>8.3} x {yardstick:.2}");
}
