//! Small models with known answers. `short-description` is the example in BMC's documentation.

mod support;

use support::{fieldlens, files_in, in_project, read};

#[test]
fn grid_and_explain_give_every_expected_answer() {
    let mut checked = 0;
    for model in files_in(in_project("tests/cases"), "json") {
        let source = model.display().to_string();
        let grid = fieldlens(&["grid", &source, "--format", "csv"])
            .exits(0)
            .out;
        for expected in read(model.with_extension("expected.csv")).lines().skip(1) {
            let [form, field, user, access, up_to] = expected.split(',').collect::<Vec<_>>()[..]
            else {
                panic!("{expected}")
            };
            let is_it = |row: &&str| {
                row.starts_with(&format!("{form},{field},"))
                    && row.ends_with(&format!(",{user},{access},{up_to}"))
            };
            assert_eq!(
                grid.lines().filter(is_it).count(),
                1,
                "{source}: {expected}"
            );
            let explained = fieldlens(&[
                "explain", &source, "--form", form, "--field", field, "--user", user, "--format",
                "json",
            ])
            .json();
            assert_eq!(
                [&explained["access"], &explained["up_to"]],
                [access, up_to],
                "{source}: {expected}"
            );
            checked += 1;
        }
    }
    assert_eq!(checked, 31);
}
