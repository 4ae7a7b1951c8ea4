//! Small models with known answers. `short-description` is the example in BMC's documentation.

mod support;

use support::{files_in, in_project, read, run};

/// A row of a model's `.expected.csv`.
struct ExpectedAnswer<'a> {
    form: &'a str,
    field_id: &'a str,
    user: &'a str,
    access: &'a str,
    up_to: &'a str,
}

impl<'a> ExpectedAnswer<'a> {
    fn parse(row: &'a str) -> Self {
        let columns: Vec<_> = row.split(',').collect();
        let [form, field_id, user, access, up_to] = columns[..] else {
            panic!("{row} does not have five columns");
        };
        Self {
            form,
            field_id,
            user,
            access,
            up_to,
        }
    }

    /// Whether a row of the grid's CSV gives this answer. It has the field's name in the middle.
    fn is_in(&self, row: &str) -> bool {
        row.starts_with(&format!("{},{},", self.form, self.field_id))
            && row.ends_with(&format!(",{},{},{}", self.user, self.access, self.up_to))
    }

    fn explain_flags(&self) -> String {
        format!(
            "--form '{}' --field {} --user '{}'",
            self.form, self.field_id, self.user
        )
    }
}

#[test]
fn grid_and_explain_give_every_expected_answer() {
    let mut checked = 0;
    for model in files_in(in_project("tests/cases"), "json") {
        let source = model.display();
        let grid = run(&format!("grid '{source}' --format csv")).exits(0).out;

        for row in read(model.with_extension("expected.csv")).lines().skip(1) {
            let expected = ExpectedAnswer::parse(row);
            let in_grid = grid.lines().filter(|line| expected.is_in(line)).count();
            assert_eq!(in_grid, 1, "{source}: {row}");

            let flags = expected.explain_flags();
            let explain = run(&format!("explain '{source}' {flags} --format json"));
            let explained = explain.exits(0).json();
            assert_eq!(explained["access"], expected.access, "{source}: {row}");
            assert_eq!(explained["up_to"], expected.up_to, "{source}: {row}");
            checked += 1;
        }
    }
    assert_eq!(checked, 31);
}
