//! Forms, fields and workflow that something in a model names, but that are not loaded.

use super::gap_notes::{ShortList, missing, short_list, warning};
use crate::model::{
    ActiveLink, Field, FieldId, FieldSource, Form, Model, Name, ViewIndex, WorkflowAction,
};
use crate::source::document::is_chosen_at_run_time;
use crate::source::notes::Note;

/// One note for each kind of thing that is absent.
pub(super) fn find(model: &Model) -> Vec<Note> {
    let found = [
        absent_forms_of_tables(model),
        absent_forms_of_links(model),
        absent_forms_of_filters(model),
        absent_forms_to_open(model),
        absent_members_of_joins(model),
        absent_links_of_guides(model),
        absent_guides(model),
        absent_fields(model),
    ];
    found.into_iter().flatten().collect()
}

fn absent_forms_of_tables(model: &Model) -> Option<Note> {
    let shown = model.forms.iter().flat_map(Form::source_forms);

    let names = short_list(shown.filter(|name| model.forms.get(name).is_none()))?;
    let note = missing(format!(
        "tables draw on forms that are not loaded ({names}), so their columns are unknown; \
         export those forms too"
    ));
    Some(names.kept_in(note))
}

fn absent_forms_of_links(model: &Model) -> Option<Note> {
    let mut absent = Vec::new();
    for link in model.workflow.links().iter() {
        for name in &link.forms {
            if model.forms.get(name).is_none() {
                absent.push(name);
            }
        }
        for source in link.set_fields.iter().flat_map(|set| &set.sources) {
            if let Some(name) = &source.form
                && !is_chosen_at_run_time(name)
                && model.forms.get(name).is_none()
            {
                absent.push(name);
            }
        }
    }

    let names = short_list(absent)?;
    let note = missing(format!(
        "active links use forms that are not loaded ({names}); \
         answers that rest on them are unknown"
    ));
    Some(names.kept_in(note))
}

fn absent_forms_of_filters(model: &Model) -> Option<Note> {
    let filters = model.workflow.filters().iter();
    let named = filters.flat_map(|filter| &filter.forms);

    let names = absent_forms(model, named.map(Name::as_str))?;
    let note = missing(format!(
        "filters are on forms that are not loaded ({names})"
    ));
    Some(names.kept_in(note))
}

fn absent_forms_to_open(model: &Model) -> Option<Note> {
    let fields = model.forms.iter().flat_map(Form::fields);
    let mut named: Vec<&str> = fields
        .filter_map(|field| field.menu_form.as_deref())
        .collect();
    for action in actions_of_links(model) {
        if let WorkflowAction::OpenForm(form) = action {
            named.push(form);
        }
    }

    let names = absent_forms(model, named)?;
    let note = missing(format!(
        "menus or active links lead to forms that are not loaded ({names}), \
         so who can open them is unknown"
    ));
    Some(names.kept_in(note))
}

fn absent_members_of_joins(model: &Model) -> Option<Note> {
    let joins = model.forms.iter().flat_map(|form| &form.members);
    let named = joins.flat_map(|members| [&members.primary, &members.secondary]);

    let names = absent_forms(model, named.map(Name::as_str))?;
    let note = missing(format!(
        "joins are made of forms that are not loaded ({names}); export those forms too"
    ));
    Some(names.kept_in(note))
}

/// A short list of those of the `named` forms that are not loaded.
fn absent_forms<'a>(model: &Model, named: impl IntoIterator<Item = &'a str>) -> Option<ShortList> {
    let fixed = named
        .into_iter()
        .filter(|name| !is_chosen_at_run_time(name));
    short_list(fixed.filter(|&name| model.forms.get(&name.into()).is_none()))
}

fn actions_of_links(model: &Model) -> impl Iterator<Item = &WorkflowAction> {
    let links = model.workflow.links().iter();
    links.flat_map(|link| link.execution.all_actions())
}

fn absent_guides(model: &Model) -> Option<Note> {
    let mut absent = Vec::new();
    for action in actions_of_links(model) {
        if let WorkflowAction::CallGuide(call) = action
            && !is_chosen_at_run_time(&call.guide)
            && model.workflow.guides.get(&call.guide).is_none()
        {
            absent.push(&call.guide);
        }
    }

    let names = short_list(absent)?;
    let note = missing(format!(
        "active links call guides that are not loaded ({names}), so what those do is unknown"
    ));
    Some(names.kept_in(note))
}

fn absent_links_of_guides(model: &Model) -> Option<Note> {
    let workflow = &model.workflow;
    let called = workflow.guides.iter().flat_map(|guide| &guide.links);

    let names = short_list(called.filter(|name| workflow.links().get(name).is_none()))?;
    let note = missing(format!(
        "guides call active links that are not loaded ({names})"
    ));
    Some(names.kept_in(note))
}

fn absent_fields(model: &Model) -> Option<Note> {
    let mut absent = AbsentFields::default();
    for form in model.forms.iter() {
        for field in form.fields() {
            absent.check_column(model, form, field);
        }
        for link in model.workflow.links_on(&form.name) {
            absent.check_link(model, form, link);
        }
    }

    let fields = short_list(absent.0)?;
    let note = warning(format!(
        "columns or links name fields that their form lacks ({fields}); \
         answers that rest on them are unknown"
    ));
    Some(fields.kept_in(note))
}

/// Fields that are named but are not on their form, each as in `8 on Ticket`. A form that is not
/// loaded has a note of its own, and does not count here.
#[derive(Default)]
struct AbsentFields(Vec<String>);

impl AbsentFields {
    fn check(&mut self, form: &Form, id: FieldId) {
        if id != FieldId::MATCHING_IDS && form.field(id).is_none() {
            self.0.push(format!("{id} on {}", form.name));
        }
    }

    fn check_column(&mut self, model: &Model, form: &Form, column: &Field) {
        match column.source {
            FieldSource::Local(id) => self.check(form, id),
            FieldSource::Field(id) => {
                if let Some(table) = form.parent_of(column, ViewIndex::default())
                    && let Some(name) = table.source_form()
                    && let Some(source_form) = model.forms.get(name)
                {
                    self.check(source_form, id);
                }
            }
            FieldSource::None | FieldSource::Form(_) | FieldSource::Remote(_) => {}
        }
    }

    fn check_link(&mut self, model: &Model, form: &Form, link: &ActiveLink) {
        for &id in &link.fields {
            self.check(form, id);
        }
        for action in link.execution.all_actions() {
            if let WorkflowAction::ChangeField(change) = action
                && !change.indirect
                && !may_be_on_a_form_of(link, change.field, model)
            {
                self.check(form, change.field);
            }
        }
        for assignment in &link.set_fields {
            self.check(form, assignment.target);
            for source in &assignment.sources {
                let source_form = match &source.form {
                    Some(name) => model.forms.get(name),
                    None => Some(form),
                };
                if let Some(source_form) = source_form {
                    self.check(source_form, source.field);
                }
            }
        }
    }
}

/// A link that several forms share often changes a field that only one of them has.
fn may_be_on_a_form_of(link: &ActiveLink, field: FieldId, model: &Model) -> bool {
    let mut forms = link.forms.iter().map(|name| model.forms.get(name));
    forms.any(|form| form.is_none_or(|form| form.field(field).is_some()))
}
