use crate::access::{Cell, FormAccess, Population, Subject};
use crate::analysis::filter::CellFilter;
use crate::model::GridRow;
use crate::support::progress::Progress;
use crate::testing::{model, random_json};

#[test]
fn merged_columns_are_identical_and_kept_rows_differ() {
    let mut merged = 0;
    for seed in (0..300).step_by(10) {
        let model = model(&random_json(seed));
        let subjects = Subject::users(&model);
        let population = Population::new(&model, &subjects);
        let access = FormAccess::any_request(&population, &model.forms.shared()[0]);
        let fields: Vec<_> = access.fields().collect();
        let sifted = CellFilter {
            cell: None,
            only_differing: true,
            fold_alike: true,
        }
        .sift(&access, &fields, &Progress::default())
        .unwrap();

        let row = |field: Option<&crate::model::Field>| {
            (0..subjects.len())
                .map(|at| {
                    access
                        .cells(GridRow::field_or_form(field.map(|field| field.id)))
                        .of(at)
                })
                .collect::<Vec<Cell>>()
        };
        let rows: Vec<_> = fields.iter().map(|&field| row(Some(field))).collect();
        for (field, row) in fields.iter().zip(&rows) {
            assert_eq!(
                sifted.fields.contains(&field.id),
                row.iter().any(|cell| *cell != row[0]),
                "seed {seed}"
            );
        }
        let own = row(None);
        let column = |at: usize| {
            rows.iter()
                .chain([&own])
                .map(|row| row[at])
                .collect::<Vec<_>>()
        };
        for members in &sifted.columns {
            assert!(
                members.iter().all(|&at| column(at) == column(members[0])),
                "seed {seed}"
            );
        }
        let distinct: crate::support::Set<_> = (0..subjects.len()).map(column).collect();
        assert_eq!(sifted.columns.len(), distinct.len(), "seed {seed}");
        assert_eq!(sifted.columns.concat().len(), subjects.len());
        merged += subjects.len() - sifted.columns.len();
    }
    assert!(merged > 0);
}
