//! The grid's filters, and the rows and columns that they leave.

use super::columns::{ColumnList, SubjectColumn};
use crate::access::{FormAccess, ListOwner, Population, Scenario, Subject};
use crate::analysis::filter::CellFilter;
use crate::analysis::search::Query;
use crate::model::{Field, FieldId, Form, Model, ViewIndex};
use crate::support::Set;
use crate::support::progress::{Cancelled, Progress};
use crate::tui::selection::{GranteeKey, Selection};

/// What the user has narrowed a grid to. The default keeps everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GridFilters {
    /// Words in a subject's login or name.
    pub(crate) subject: String,
    /// Words in a field's name, label or ID.
    pub(crate) field: String,
    pub(crate) member_of: Option<GranteeKey>,
    pub(crate) cells: CellFilter,
}

/// What the filters leave.
pub(crate) struct KeptByFilters {
    pub(crate) fields: Set<FieldId>,
    pub(crate) columns: ColumnList,
}

impl GridFilters {
    pub(crate) fn is_active(&self) -> bool {
        *self != Self::default()
    }

    /// Each filter that is on, in words.
    pub(crate) fn describe(&self, model: &Model) -> Vec<String> {
        let Self {
            subject,
            field,
            member_of,
            cells,
        } = self;

        let mut words = Vec::new();
        if !subject.is_empty() {
            words.push(format!("user \"{subject}\""));
        }
        if let Some(grantee) = member_of {
            words.push(format!("members of {}", grantee.describe(model)));
        }
        if !field.is_empty() {
            words.push(format!("field \"{field}\""));
        }
        if let Some(cell) = cells.cell {
            words.push(format!("level {}", cell.word()));
        }
        if cells.only_differing {
            words.push("only rows that differ".to_owned());
        }
        if cells.fold_alike {
            words.push("identical users merged".to_owned());
        }
        words
    }

    /// This can evaluate every cell of the form, so it belongs in a job.
    pub(crate) fn apply(
        &self,
        model: &Model,
        selection: &Selection,
        progress: &Progress,
    ) -> Result<KeptByFilters, Cancelled> {
        let form = selection.form_in(model);
        let scenario = selection.scenario(form);

        let mut subjects = selection.subject.kind().subjects(model, form);
        let subject_filter = TextFilter::new(&self.subject);
        subjects.retain(|subject| subject_filter.keeps_subject(subject));
        if let Some(grantee) = &self.member_of {
            subjects = members_among(&subjects, grantee, model, form, &scenario);
        }

        let population = Population::new(model, &subjects);
        let access = FormAccess::new(&population, form, &scenario);
        let field_filter = TextFilter::new(&self.field);
        let mut fields: Vec<_> = access.fields().collect();
        fields.retain(|field| field_filter.keeps_field(field, scenario.view));
        let kept = self.cells.apply(&access, &fields, progress)?;

        let mut columns = Vec::with_capacity(kept.columns.len());
        for members in kept.columns {
            let alike = members[1..].iter().map(|&member| subjects[member].clone());
            columns.push(SubjectColumn {
                subject: subjects[members[0]].clone(),
                alike: alike.collect(),
            });
        }
        Ok(KeptByFilters {
            fields: kept.fields,
            columns: ColumnList::new(columns),
        })
    }
}

/// Those of `subjects` who hold the group or role on every request.
fn members_among(
    subjects: &[Subject],
    key: &GranteeKey,
    model: &Model,
    form: &Form,
    scenario: &Scenario,
) -> Vec<Subject> {
    let population = Population::new(model, subjects);
    let owner = ListOwner {
        application: key.application.as_ref(),
        inherit: false,
    };
    let holders = FormAccess::new(&population, form, scenario).holding([key.grantee], owner);
    let positions = holders.always.members(subjects.len());
    positions.map(|member| subjects[member].clone()).collect()
}

/// Alternatives, separated by commas. It keeps whatever matches any, and without any keeps all.
struct TextFilter {
    alternatives: Vec<Query>,
}

impl TextFilter {
    fn new(typed: &str) -> Self {
        let mut alternatives: Vec<_> = typed.split(',').map(Query::new).collect();
        alternatives.retain(|query| !query.is_empty());
        Self { alternatives }
    }

    fn keeps_subject(&self, subject: &Subject) -> bool {
        if self.alternatives.is_empty() {
            return true;
        }
        let name = subject.user().and_then(|user| user.name.as_deref());
        self.matches(&format!("{} {}", subject.label(), name.unwrap_or("")))
    }

    fn keeps_field(&self, field: &Field, view: ViewIndex) -> bool {
        if self.alternatives.is_empty() {
            return true;
        }
        let label = field.label_on(view).map_or("", |label| label.as_str());
        self.matches(&format!("{} {label} {}", field.name, field.id))
    }

    fn matches(&self, text: &str) -> bool {
        self.alternatives.iter().any(|query| query.occurs_in(text))
    }
}
