//! `fieldlens grid`.

use anyhow::Result;
use clap::Args;

use crate::access::{Subject, SubjectKind};
use crate::cli::flags::{QuestionFlags, SourceList};
use crate::cli::load::{Loader, with_forms};
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Form, Model, lookup};
use crate::report::About;
use crate::report::grid::{self, Sheet, Subjects};
use crate::source::Loaded;

#[derive(Args, Default, PartialEq)]
pub(crate) struct Grid {
    #[command(flatten)]
    pub(crate) sources: SourceList,
    /// Only this form; in the explorer, start on it
    #[arg(long)]
    pub(crate) form: Option<String>,
    /// Only this user, group or role (repeatable); in the explorer, start on it
    #[arg(long, allow_negative_numbers = true)]
    pub(crate) user: Vec<String>,
    /// Only this field, by ID or name (repeatable); in the explorer, start on it
    #[arg(long)]
    pub(crate) field: Vec<String>,
    #[command(flatten)]
    pub(crate) question: QuestionFlags,
    #[command(flatten)]
    pub(crate) destination: OutputFlags,
    /// Write CSV as a matrix instead of a row for each cell
    #[arg(long)]
    pub(crate) wide: bool,
}

impl Grid {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.print(loader, &with_forms(loader.load(&self.sources.sources)?)?)
    }

    pub(crate) fn print(&self, loader: &Loader, loaded: &Loaded) -> Result<CommandStatus> {
        let model = &loaded.model;
        let sheets = self.sheets(model)?;
        let grid = grid::Grid {
            model,
            subjects: self.subjects(model, &sheets)?,
            sheets,
            wide: self.wide,
        };
        let about = About {
            scope: self.scope(),
            has_cells: true,
            ..About::new("Field access", loaded)
        };
        self.destination
            .write(loader.console, &[loaded], |output| {
                grid.write(output, &about)
            })?;
        Ok(CommandStatus::Done)
    }

    /// Without `--form`, every form that has the request, the view and one of the fields asked for.
    pub(crate) fn sheets<'a>(&self, model: &'a Model) -> Result<Vec<Sheet<'a>>> {
        let forms: Vec<&Form> = match &self.form {
            Some(name) => vec![lookup::form(model, name)?],
            None => model.forms.iter().collect(),
        };
        let found = |(form, scenario)| Sheet {
            form,
            scenario,
            fields: (!self.field.is_empty()).then(Default::default),
        };
        let mut sheets: Vec<_> = any_of(
            forms
                .into_iter()
                .map(|form| Ok((form, self.question.scenario(form)?))),
        )?
        .into_iter()
        .map(found)
        .collect();
        for wanted in &self.field {
            let fields = any_of(
                sheets
                    .iter()
                    .enumerate()
                    .map(|(at, sheet)| Ok((at, lookup::field(sheet.form, wanted)?.id))),
            )?;
            for (at, id) in fields {
                sheets[at].fields.get_or_insert_default().insert(id);
            }
        }
        sheets.retain(|sheet| {
            sheet
                .fields
                .as_ref()
                .is_none_or(|fields| !fields.is_empty())
        });
        Ok(sheets)
    }

    fn subjects<'a>(&'a self, model: &'a Model, sheets: &[Sheet]) -> Result<Subjects<'a>> {
        let kind = self.question.subject_kind(model)?;
        let mut chosen = Vec::new();
        for wanted in &self.user {
            let mut tries = sheets
                .iter()
                .map(|sheet| kind.find(model, sheet.form, wanted));
            let first = tries.next().expect("there is always a sheet");
            crate::support::text::push_new(
                &mut chosen,
                first.or_else(|error| tries.find_map(Result::ok).ok_or(error))?,
            );
        }
        let are_users = chosen
            .iter()
            .all(|subject| subject.kind() == SubjectKind::Users);
        Ok(match (chosen.is_empty(), kind) {
            (true, SubjectKind::Users) => Subjects::Same(Subject::users(model)),
            (true, SubjectKind::Groups) => {
                Subjects::PerForm(Box::new(move |form| kind.subjects(model, form)))
            }
            (false, _) if are_users => Subjects::Same(chosen),
            (false, _) => Subjects::PerForm(Box::new(move |form| {
                self.user
                    .iter()
                    .filter_map(|it| kind.find(model, form, it).ok())
                    .collect()
            })),
        })
    }

    fn scope(&self) -> Vec<String> {
        let QuestionFlags {
            op,
            request,
            view,
            by,
        } = &self.question;
        let lists = [
            ("Form", self.form.as_slice()),
            ("Users", &self.user),
            ("Fields", &self.field),
            ("Request", request.as_slice()),
            ("View", view.as_slice()),
        ];
        let filters = lists
            .into_iter()
            .filter(|(_, values)| !values.is_empty())
            .map(|(what, values)| format!("{what}: {}", values.join(", ")));
        let stand_ins = (*by == Some(SubjectKind::Groups)).then(|| {
            "Each group or role stands for a Fixed-licence user who holds it alone".to_owned()
        });
        [format!("Access to {}", op.unwrap_or_default())]
            .into_iter()
            .chain(filters)
            .chain(stand_ins)
            .collect()
    }
}

/// The attempts that worked. If none did, the error that has a suggestion, or else the first.
fn any_of<T>(attempts: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (mut found, mut errors) = (Vec::new(), Vec::new());
    attempts.for_each(|attempt| {
        attempt.map_or_else(|error| errors.push(error), |item| found.push(item))
    });
    if !found.is_empty() || errors.is_empty() {
        return Ok(found);
    }
    Err(errors.swap_remove(
        errors
            .iter()
            .position(|error| error.to_string().contains("did you mean"))
            .unwrap_or(0),
    ))
}
