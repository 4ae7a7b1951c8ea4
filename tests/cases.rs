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
    /// A row about the screen has two more columns: the view, and the request or nothing.
    on_screen: Vec<&'a str>,
}

impl<'a> ExpectedAnswer<'a> {
    fn parse(row: &'a str) -> Self {
        let columns: Vec<_> = row.split(',').collect();
        let [form, field_id, user, access, up_to, ref on_screen @ ..] = columns[..] else {
            panic!("{row} has fewer than five columns");
        };
        Self {
            form,
            field_id,
            user,
            access,
            up_to,
            on_screen: on_screen.to_vec(),
        }
    }

    /// Whether a row of the grid's CSV gives this answer. It has the field's name in the middle.
    fn is_in(&self, row: &str) -> bool {
        row.starts_with(&format!("{},{},", self.form, self.field_id))
            && row.ends_with(&format!(",{},{},{}", self.user, self.access, self.up_to))
    }

    /// The flags that `grid` and `explain` share.
    fn scenario_flags(&self) -> String {
        let screen = match self.on_screen[..] {
            [] => String::new(),
            [view, ""] => format!("--screen --view '{view}'"),
            [view, request] => format!("--screen --view '{view}' --request {request}"),
            _ => panic!("{:?} is not a view and a request", self.on_screen),
        };
        format!("--form '{}' {screen}", self.form)
    }
}

#[test]
fn grid_and_explain_give_every_expected_answer() {
    let mut checked = 0;
    for model in files_in(in_project("tests/cases"), "json") {
        let source = model.display();
        for row in read(model.with_extension("expected.csv")).lines().skip(1) {
            let expected = ExpectedAnswer::parse(row);
            let scenario = expected.scenario_flags();
            let grid = run(&format!("grid '{source}' {scenario} --format csv"))
                .exits(0)
                .out;
            let in_grid = grid.lines().filter(|line| expected.is_in(line)).count();
            assert_eq!(in_grid, 1, "{source}: {row}");

            let flags = format!(
                "{scenario} --field {} --user '{}'",
                expected.field_id, expected.user
            );
            let explain = run(&format!("explain '{source}' {flags} --format json"));
            let explained = explain.exits(0).json();
            assert_eq!(explained["access"], expected.access, "{source}: {row}");
            assert_eq!(explained["up_to"], expected.up_to, "{source}: {row}");
            checked += 1;
        }
    }
    assert_eq!(checked, 51);
}
