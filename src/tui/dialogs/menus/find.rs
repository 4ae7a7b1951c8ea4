//! Everything in a model that has a name, for `/`.

use std::ops::Range;
use std::sync::Arc;

use super::Choice;
use crate::access::Subject;
use crate::model::{Field, Form, Grantee, Model, Name};
use crate::source::Loaded;
use crate::support::text;
use crate::tui::dialogs::picker::{Item, Items};
use crate::tui::screens::page::view::Target;
use crate::tui::screens::pages::PageKind;

/// Forms, users, groups and roles, then the fields of each form. Items are made when they are asked for.
#[derive(Clone)]
pub(crate) struct ModelItems {
    loaded: Arc<Loaded>,
    grantees: Vec<(Grantee, Option<Name>)>,
    /// Where each form's fields start, and then where the last form's end.
    field_starts: Vec<usize>,
}

enum Entry<'a> {
    Form(&'a Name),
    User(usize),
    Grantee(Grantee, Option<&'a Name>),
    Field(&'a Form, &'a Field),
}

impl ModelItems {
    pub(crate) fn new(loaded: Arc<Loaded>) -> Self {
        let model = &loaded.model;
        let groups = model
            .groups
            .iter()
            .map(|group| (Grantee::Group(group.id), None));
        let roles = model.applications.iter().flat_map(|it| {
            it.roles
                .iter()
                .map(|role| (Grantee::Role(role.id), Some(it.name.clone())))
        });
        let grantees: Vec<_> = groups.chain(roles).collect();
        let mut field_starts =
            vec![model.forms.len() + loaded.unfetched.len() + model.users.len() + grantees.len()];
        model.forms.iter().for_each(|form| {
            field_starts.push(field_starts[field_starts.len() - 1] + form.fields().len())
        });
        Self {
            loaded,
            grantees,
            field_starts,
        }
    }

    fn model(&self) -> &Model {
        &self.loaded.model
    }

    pub(crate) fn fields_of(&self, form: &Name) -> Range<usize> {
        self.model()
            .forms
            .iter()
            .position(|it| it.name == *form)
            .map_or(0..0, |at| self.field_starts[at]..self.field_starts[at + 1])
    }

    fn entry(&self, position: usize) -> Entry<'_> {
        let (model, unfetched) = (self.model(), &self.loaded.unfetched);
        if let Some(at) = self
            .field_starts
            .partition_point(|&start| start <= position)
            .checked_sub(1)
        {
            let form = &model.forms.shared()[at];
            return Entry::Field(form, &form.fields()[position - self.field_starts[at]]);
        }
        let (forms, users) = (model.forms.len() + unfetched.len(), model.users.len());
        match position {
            at if at < model.forms.len() => Entry::Form(&model.forms.shared()[at].name),
            at if at < forms => Entry::Form(&unfetched[at - model.forms.len()]),
            at if at < forms + users => Entry::User(at - forms),
            at => Entry::Grantee(
                self.grantees[at - forms - users].0,
                self.grantees[at - forms - users].1.as_ref(),
            ),
        }
    }
}

impl Items for ModelItems {
    fn len(&self) -> usize {
        self.field_starts[self.field_starts.len() - 1]
    }

    fn label(&self, position: usize) -> String {
        let model = self.model();
        let with = |name: &str, other: Option<&Name>| {
            other.map_or_else(|| name.to_owned(), |other| format!("{name} ({other})"))
        };
        match self.entry(position) {
            Entry::Form(name) => name.to_string(),
            Entry::User(at) => with(
                &model.users.shared()[at].login,
                model.users.shared()[at].name.as_ref(),
            ),
            Entry::Grantee(grantee, application) => {
                let group = grantee
                    .group()
                    .and_then(|id| model.groups.get(id))
                    .filter(|group| !group.aliases.is_empty());
                let aliases = group.map(|group| Name::from(text::join(&group.aliases, "or")));
                format!(
                    "{} {grantee}",
                    with(&model.describe(grantee, application), aliases.as_ref())
                )
            }
            Entry::Field(_, field) => {
                format!("{} {}", with(&field.name, field.label.as_ref()), field.id)
            }
        }
    }

    fn headings(&self) -> Vec<(&str, Range<usize>)> {
        let forms = self.model().forms.iter().zip(self.field_starts.windows(2));
        forms
            .map(|(form, starts)| (form.name.as_str(), starts[0]..starts[1]))
            .collect()
    }

    fn item(&self, position: usize) -> Item {
        let (detail, choice) = match self.entry(position) {
            Entry::Form(name) => ("form".to_owned(), Choice::Form(name.clone(), None)),
            Entry::User(at) => (
                "user".to_owned(),
                Choice::Subject(Subject::User(self.model().users.shared()[at].clone())),
            ),
            Entry::Grantee(grantee, application) => {
                let detail =
                    application.map_or("group".to_owned(), |name| format!("role of {name}"));
                (
                    detail,
                    Choice::Go(Target::Page(PageKind::Group(grantee, application.cloned()))),
                )
            }
            Entry::Field(form, field) => (
                format!("{} on {}", field.kind, form.name),
                Choice::Form(form.name.clone(), Some(field.id)),
            ),
        };
        Item::new(self.label(position), detail, choice)
    }
}
