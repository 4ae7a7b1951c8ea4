//! Hands libFuzzer's inputs to the target that `FUZZ_TARGET` names. `fuzz/run` starts this.
//!
//! One binary serves all targets, since linking one for each would take longer than a short run.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs, process};

use fieldlens::fuzz::{FuzzTarget, TARGETS};
use libfuzzer_sys::fuzz_target;

static TARGET: LazyLock<&FuzzTarget> = LazyLock::new(chosen_target);

/// Without a name, this lists the targets and exits.
fn chosen_target() -> &'static FuzzTarget {
    let Ok(name) = env::var("FUZZ_TARGET") else {
        for target in TARGETS {
            println!("{}", target.name);
        }
        process::exit(0);
    };
    let Some(target) = TARGETS.iter().find(|target| target.name == name) else {
        eprintln!("there is no target \"{name}\"; docs/fuzzing.md lists them");
        process::exit(2);
    };
    target
}

/// Puts the target's seeds into the folder that `FUZZ_CORPUS` names, before libFuzzer reads it.
fn write_seeds(target: &FuzzTarget) {
    let Some(corpus) = env::var_os("FUZZ_CORPUS") else {
        return;
    };
    for (number, seed) in target.seeds().iter().enumerate() {
        let path = Path::new(&corpus).join(format!("seed-{number}"));
        fs::write(path, seed).expect("the corpus folder takes a file");
    }
}

fuzz_target!(init: write_seeds(&TARGET), |input: &[u8]| {
    TARGET.run(input);
});
