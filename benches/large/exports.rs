//! The figures for reading a very large definition export.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, BufRead, BufReader, BufWriter};
use std::path::Path;

use anyhow::Result;
use fieldlens::bench::LoadedModel;

use crate::generate_def::write_def;
use crate::measure::{median_time, peak_megabytes, print_memory, print_time};

const EXPORT_BYTES: usize = 1_000_000_000;

/// Measures a usual export, and one that is mostly blocks which the reader skips.
pub fn measure(scratch: &Path) -> Result<()> {
    let path = scratch.join("server.def");
    for (name, filters_per_form) in [("1 GB .def", 20), ("1 GB .def, mostly filters", 2_000)] {
        let mut file = BufWriter::new(File::create(&path)?);
        write_def(&mut file, EXPORT_BYTES, filters_per_form)?;
        drop(file);

        let split = median_time(|| split_lines(&path));
        let read = median_time(|| LoadedModel::load(&path));
        let what = format!("read a {name}, against splitting lines");
        print_time(&what, read, split);

        let fields = LoadedModel::load(&path)?.fields();
        let what = format!("  peak memory for {fields} fields, against the file");
        print_memory(&what, peak_megabytes(&path)?, EXPORT_BYTES as f64 / 1e6);
    }
    Ok(())
}

/// The least that any reader of the file must do.
fn split_lines(path: &Path) -> io::Result<()> {
    let mut reader = BufReader::with_capacity(1 << 16, File::open(path)?);
    let mut line = Vec::new();
    while reader.read_until(b'\n', &mut line)? > 0 {
        black_box(&mut line).clear();
    }
    Ok(())
}
