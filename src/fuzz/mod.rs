//! The fuzz targets, one for each parser. `docs/fuzzing.md` says how to run them.
//!
//! They are here, and not in `fuzz/`, so that they can reach the internals and the ordinary tests
//! can run them. This is not an API, and it changes without notice.
//!
//! - [`files`] has the targets whose input is a whole file.
//! - [`values`] has those whose input is one value inside a file.
//! - [`checks`] holds what must be true of any model that loads.
//! - [`seeds`] holds the inputs that a run starts from.

// A target reports what it finds by panicking.
#![allow(clippy::unwrap_used)]

mod checks;
mod files;
mod seeds;
mod values;

use checks::InputFate;

/// A parser, with the checks on what it returns.
pub struct FuzzTarget {
    pub name: &'static str,
    body: fn(&[u8]) -> InputFate,
    seeds: fn() -> Vec<Vec<u8>>,
}

/// Every target.
pub static TARGETS: &[FuzzTarget] = &[
    FuzzTarget::new("def", files::source, seeds::def),
    FuzzTarget::new("studio", files::source, seeds::studio),
    FuzzTarget::new("xml", files::source, seeds::xml),
    FuzzTarget::new("arx", files::rows, seeds::arx),
    FuzzTarget::new("csv", files::rows, seeds::csv),
    FuzzTarget::new("model", files::source, seeds::model),
    FuzzTarget::new("zip", files::archive, seeds::archive),
    FuzzTarget::new("workbook", files::workbook, seeds::workbook),
    FuzzTarget::new("policy", files::policy, seeds::policy),
    FuzzTarget::new("leavers", files::leavers, seeds::leavers),
    FuzzTarget::new("patch", files::patched_model, seeds::model),
    FuzzTarget::new("properties", values::properties, seeds::properties),
    FuzzTarget::new("display", values::display, seeds::display),
    FuzzTarget::new("change-field", values::change_field, seeds::change_field),
    FuzzTarget::new("set-fields", values::set_fields, seeds::set_fields),
    FuzzTarget::new("packed-run-if", values::packed_run_if, seeds::packed_run_if),
    FuzzTarget::new("xml-run-if", values::xml_run_if, seeds::xml_run_if),
    FuzzTarget::new("typed-run-if", values::typed_run_if, seeds::typed_run_if),
    FuzzTarget::new("computed", values::computed_group, seeds::computed_group),
    FuzzTarget::new("group-list", values::group_list, seeds::group_list),
    FuzzTarget::new("row-level", values::row_level_list, seeds::row_level_list),
    FuzzTarget::new("error-text", values::error_text, seeds::error_text),
];

impl FuzzTarget {
    const fn new(
        name: &'static str,
        body: fn(&[u8]) -> InputFate,
        seeds: fn() -> Vec<Vec<u8>>,
    ) -> Self {
        Self { name, body, seeds }
    }

    /// Panics if `input` shows a fault. Returns whether the parser made sense of it.
    pub fn run(&self, input: &[u8]) -> bool {
        (self.body)(input) == InputFate::Read
    }

    /// Valid inputs for a fuzzer to start from.
    pub fn seeds(&self) -> Vec<Vec<u8>> {
        (self.seeds)()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_target_reads_each_of_its_seeds() {
        for target in TARGETS {
            let seeds = target.seeds();
            assert!(!seeds.is_empty(), "{}", target.name);
            for seed in seeds {
                let text = String::from_utf8_lossy(&seed);
                assert!(target.run(&seed), "{}: {text}", target.name);
            }
        }
    }

    /// A target that accepted this would not be reaching its parser.
    #[test]
    fn every_target_that_can_refuse_an_input_refuses_nonsense() {
        // Any text is a row-level list.
        for target in TARGETS.iter().filter(|target| target.name != "row-level") {
            assert!(!target.run(b"(\"<\\"), "{}", target.name);
        }
    }

    #[test]
    fn the_manual_lists_every_target() {
        let manual = include_str!("../../docs/fuzzing.md");
        for target in TARGETS {
            let name = format!("`{}`", target.name);
            assert!(manual.contains(&name), "{name}");
        }
    }
}
