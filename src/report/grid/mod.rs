//! The grid of subjects against fields: one row per cell, or as a matrix.

mod text;

use std::borrow::Cow;

use serde::Serialize;

use super::formats::table::{TableLayout, TableValue, TableWriter};
use super::formats::{csv, excel, html};
use super::{About, Format, NOT_MODELLED, Output, Result, Tone};
use crate::access::{Cells, FormAccess, Population, Scenario, Subject};
use crate::model::{Field, FieldId, Form, GridRow, Level, Model, tree};
use crate::support::json::Object;
use crate::support::progress::Progress;
use crate::support::word::Word;
use crate::support::{Map, Set};

/// Columns of subjects that fit across a printed page.
const PRINTED_COLUMNS: usize = 12;

pub(crate) struct Grid<'a> {
    pub(crate) model: &'a Model,
    pub(crate) sheets: Vec<Sheet<'a>>,
    /// The subjects of every sheet, or else how to find each sheet's own.
    pub(crate) subjects: Subjects<'a>,
    /// Makes CSV a matrix too.
    pub(crate) wide: bool,
}

pub(crate) enum Subjects<'a> {
    Same(Vec<Subject>),
    PerForm(Box<SubjectsOf<'a>>),
}

type SubjectsOf<'a> = dyn Fn(&Form) -> Vec<Subject> + 'a;

pub(crate) struct Sheet<'a> {
    pub(crate) form: &'a Form,
    pub(crate) scenario: Scenario,
    /// `None` is all of them.
    pub(crate) fields: Option<Set<FieldId>>,
}

struct Row<'a> {
    /// `None` is the form's own row.
    field: Option<&'a Field>,
    depth: usize,
    cells: Cells,
}

impl Row<'_> {
    fn name(&self) -> &str {
        self.field.map_or("(form)", |field| &field.name)
    }

    fn id(&self) -> TableValue<'static> {
        self.field.map_or(TableValue::Empty, |field| {
            TableValue::Number(field.id.0.into())
        })
    }
}

impl Sheet<'_> {
    fn shows(&self, field: &Field) -> bool {
        self.fields
            .as_ref()
            .is_none_or(|fields| fields.contains(&field.id))
    }

    /// The form's own row, then its fields as a tree.
    fn rows<'a>(&self, access: &FormAccess<'a>) -> Vec<Row<'a>> {
        let nodes = tree(access.form(), access.view(), None)
            .into_iter()
            .filter(|node| self.shows(node.field) && access.is_about(node.field));
        let is_whole =
            self.fields.is_none() && self.scenario.operation == crate::access::Operation::Existing;
        let fields = nodes.map(|node| (Some(node.field), if is_whole { node.depth } else { 0 }));
        std::iter::once((None, 0))
            .chain(fields)
            .map(|(field, depth)| Row {
                field,
                depth,
                cells: access.cells(GridRow::field_or_form(field.map(|field| field.id))),
            })
            .collect()
    }

    pub(crate) fn title(&self) -> String {
        let request = self
            .scenario
            .request
            .as_ref()
            .map(|request| format!("request {}", request.id));
        let view = self
            .form
            .views
            .get(self.scenario.view.0)
            .filter(|_| self.form.views.len() > 1);
        let view = view.map_or(String::new(), |view| format!(", view {view}"));
        format!(
            "{}: {}{view}",
            self.form.name,
            request.unwrap_or_else(|| self.scenario.operation.to_string())
        )
    }
}

impl Grid<'_> {
    pub(crate) fn write(&self, output: Output, about: &About) -> Result {
        let progress = output.progress;
        self.refuse_beyond_limits(output.format)?;
        match output.format {
            Format::Text => self.text(output),
            Format::Json => self.json(output),
            Format::Csv if !self.wide => self.long_csv(output),
            Format::Csv => output.tables(about, |tables| self.wide_csv(tables, progress)),
            Format::Html => output.tables(about, |tables| {
                self.matrices(tables, Some(PRINTED_COLUMNS), progress)
            }),
            Format::Excel => output.tables(about, |tables| self.matrices(tables, None, progress)),
        }
    }

    fn subjects_of(&self, form: &Form) -> Cow<'_, [Subject]> {
        match &self.subjects {
            Subjects::Same(subjects) => Cow::Borrowed(subjects),
            Subjects::PerForm(find) => Cow::Owned(find(form)),
        }
    }

    /// Before anything is written, so that a refusal leaves no half of a report.
    fn refuse_beyond_limits(&self, format: Format) -> Result {
        let mut cells = 0;
        for sheet in self
            .sheets
            .iter()
            .filter(|_| matches!(format, Format::Excel | Format::Html))
        {
            let rows = sheet
                .fields
                .as_ref()
                .map_or(sheet.form.fields().len(), Set::len)
                + 1;
            let columns = self.subjects_of(sheet.form).len();
            cells += rows * columns;
            match format {
                Format::Excel => excel::check_size(&sheet.form.name, rows, columns + 3)?,
                _ => html::check_size(cells)?,
            }
        }
        Ok(())
    }

    fn each_sheet(
        &self,
        progress: &Progress,
        mut visit: impl for<'a> FnMut(&Sheet, &FormAccess<'a>) -> Result,
    ) -> Result {
        progress.start(
            self.sheets
                .iter()
                .map(|sheet| sheet.form.fields().len() as u64)
                .sum(),
        );
        let same = if let Subjects::Same(subjects) = &self.subjects {
            Some(Population::new(self.model, subjects))
        } else {
            None
        };
        for sheet in &self.sheets {
            let subjects = self.subjects_of(sheet.form);
            let own = same
                .is_none()
                .then(|| Population::new(self.model, &subjects));
            for population in same.iter().chain(&own) {
                visit(
                    sheet,
                    &FormAccess::new(population, sheet.form, &sheet.scenario),
                )?;
            }
        }
        Ok(())
    }

    /// A form can have a hundred million cells, so what repeats is encoded once.
    fn long_csv(&self, Output { out, progress, .. }: Output) -> Result {
        writeln!(out, "form,field_id,field,user,access,up_to")?;
        let encoded = |values: &[TableValue]| {
            let mut bytes = Vec::new();
            csv::encode(values, &mut bytes);
            bytes
        };
        self.each_sheet(progress, |sheet, access| {
            let subjects: Vec<_> = access
                .population()
                .subjects
                .iter()
                .map(|it| encoded(&[TableValue::text(it.label())]))
                .collect();
            let mut lines = Vec::new();
            for field in access.fields().filter(|field| sheet.shows(field)) {
                progress.advance(1)?;
                let start = encoded(&[
                    TableValue::text(&*sheet.form.name),
                    TableValue::Number(field.id.0.into()),
                    TableValue::text(&*field.name),
                ]);
                let answers = access.answers(field);
                lines.clear();
                for (position, subject) in subjects.iter().enumerate() {
                    let answer = answers.of(position);
                    let pieces = [
                        &start[..],
                        b",",
                        subject,
                        b",",
                        answer.access.word().as_bytes(),
                        b",",
                        answer.up_to.word().as_bytes(),
                        b"\n",
                    ];
                    pieces
                        .iter()
                        .for_each(|piece| lines.extend_from_slice(piece));
                }
                out.write_all(&lines)?;
            }
            Ok(())
        })
    }

    /// One header serves all forms, so a stand-in that a form does not have gets empty cells there.
    fn wide_csv(&self, tables: &mut dyn TableWriter, progress: &Progress) -> Result {
        let mut labels: Vec<String> = Vec::new();
        let mut seen = Set::default();
        let differing = if matches!(self.subjects, Subjects::Same(_)) {
            1
        } else {
            self.sheets.len()
        };
        for sheet in self.sheets.iter().take(differing) {
            labels.extend(
                self.subjects_of(sheet.form)
                    .iter()
                    .map(|it| it.label().to_owned())
                    .filter(|it| seen.insert(it.clone())),
            );
        }
        let headers: Vec<&str> = ["form", "field_id", "field"]
            .into_iter()
            .chain(labels.iter().map(String::as_str))
            .collect();
        tables.begin(&TableLayout {
            title: "",
            headers: &headers,
            frozen_columns: 0,
            expected_rows: 0,
        })?;
        self.each_sheet(progress, |sheet, access| {
            let positions: Map<&str, usize> = access
                .population()
                .subjects
                .iter()
                .map(Subject::label)
                .zip(0..)
                .collect();
            let positions: Vec<_> = labels
                .iter()
                .map(|label| positions.get(label.as_str()).copied())
                .collect();
            for field in access.fields().filter(|field| sheet.shows(field)) {
                progress.advance(1)?;
                let cells = access.field_cells(field);
                let start = [
                    TableValue::text(&*sheet.form.name),
                    TableValue::Number(field.id.0.into()),
                    TableValue::text(&*field.name),
                ];
                let cells = positions
                    .iter()
                    .map(|position| position.map_or(TableValue::Empty, |at| cells.of(at).into()));
                tables.row(&start.into_iter().chain(cells).collect::<Vec<_>>())?;
            }
            Ok(())
        })
    }

    /// With `most_columns`, a form's subjects are spread over several tables.
    fn matrices(
        &self,
        tables: &mut dyn TableWriter,
        most_columns: Option<usize>,
        progress: &Progress,
    ) -> Result {
        self.each_sheet(progress, |sheet, access| {
            let (rows, subjects) = (sheet.rows(access), access.population().subjects);
            let per_table = most_columns.unwrap_or(subjects.len()).max(1);
            let title = if most_columns.is_some() {
                sheet.title()
            } else {
                sheet.form.name.to_string()
            };
            for (some, first) in subjects.chunks(per_table).zip((0..).step_by(per_table)) {
                let headers: Vec<&str> = ["Field", "ID", "Kind"]
                    .into_iter()
                    .chain(some.iter().map(Subject::label))
                    .collect();
                tables.begin(&TableLayout {
                    title: &title,
                    headers: &headers,
                    frozen_columns: 1,
                    expected_rows: rows.len(),
                })?;
                for row in &rows {
                    progress.advance(u64::from(first == 0))?;
                    let kind = row
                        .field
                        .map_or(TableValue::text(&*sheet.form.name), |field| {
                            TableValue::Word(field.kind.label(), Tone::Muted)
                        });
                    let kind = if row.field.is_none() && most_columns.is_some() {
                        TableValue::Empty
                    } else {
                        kind
                    };
                    let cells = (first..first + some.len()).map(|at| row.cells.of(at).into());
                    tables.row(
                        &[
                            TableValue::Nested {
                                name: row.name(),
                                depth: row.depth,
                            },
                            row.id(),
                            kind,
                        ]
                        .into_iter()
                        .chain(cells)
                        .collect::<Vec<_>>(),
                    )?;
                }
            }
            Ok(())
        })
    }

    fn json(&self, Output { out, progress, .. }: Output) -> Result {
        #[derive(Serialize)]
        struct Record<'a> {
            form: &'a str,
            field_id: FieldId,
            field: &'a str,
            user: &'a str,
            access: Level,
            up_to: Level,
            cell: &'static str,
        }
        let operation = self
            .sheets
            .first()
            .map(|sheet| sheet.scenario.operation)
            .unwrap_or_default();
        let mut top = Object::open(out, &serde_json::json!({ "op": operation }))?;
        top.begin_list("cells")?;
        self.each_sheet(progress, |sheet, access| {
            for field in access.fields().filter(|field| sheet.shows(field)) {
                progress.advance(1)?;
                let cells = access.field_cells(field);
                for (position, subject) in access.population().subjects.iter().enumerate() {
                    let (answer, cell) = (cells.answers.of(position), cells.of(position).word());
                    let (form, user) = (sheet.form.name.as_str(), subject.label());
                    top.item(&Record {
                        form,
                        field_id: field.id,
                        field: &field.name,
                        user,
                        access: answer.access,
                        up_to: answer.up_to,
                        cell,
                    })?;
                }
            }
            Ok(())
        })?;
        top.end_list()?;
        top.list("not_modelled", NOT_MODELLED)?;
        Ok(top.close()?)
    }
}
