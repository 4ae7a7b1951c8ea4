//! Everything in a model that has a name, for `/`.

use std::ops::Range;
use std::sync::Arc;

use super::errors::ErrorReader;
use crate::model::{Field, Form, Grantee, GridRow, Model, Name, User, ViewIndex};
use crate::source::Loaded;
use crate::support::text;
use crate::tui::dialogs::choice::Choice;
use crate::tui::dialogs::items::{ItemSource, PickerItem, PickerSearch, SearchableItems};
use crate::tui::dialogs::picker::{Picker, PickerOrigin};
use crate::tui::messages;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{GranteeKey, SubjectKey};
use crate::tui::target::NavTarget;

/// The items of one loaded model, with an index that every find in that model shares.
pub(crate) struct Finder {
    items: Arc<ModelItems>,
    searchable: Arc<SearchableItems>,
}

impl Finder {
    pub(crate) fn new(loaded: &Arc<Loaded>) -> Self {
        let items = Arc::new(ModelItems::new(loaded.clone()));
        Self {
            searchable: SearchableItems::new(items.clone()),
            items,
        }
    }

    pub(crate) fn picker(&self, open_form: &Name) -> Picker {
        let title = match messages::partly_loaded(&self.items.loaded) {
            Some(warning) => format!("Find. {warning}"),
            None => "Find a user, group, form or field, or paste an error".to_owned(),
        };
        let source = PickerSearch {
            searchable: self.searchable.clone(),
            preferred: self.items.fields_of(open_form),
            reader: Some(Arc::new(ErrorReader {
                loaded: self.items.loaded.clone(),
                open_form: open_form.clone(),
            })),
        };
        Picker::of_search(title, source).with_origin(PickerOrigin::Find)
    }
}

/// One thing that can be found.
enum Findable<'a> {
    Form(&'a Name),
    User(&'a User),
    Grantee(&'a GranteeKey),
    Field(&'a Form, &'a Field),
}

/// The forms, the unfetched forms, the users, the groups and roles, and then each form's fields.
struct ModelItems {
    loaded: Arc<Loaded>,
    grantees: Vec<GranteeKey>,
    /// For each form, the positions of its fields among the items.
    field_ranges: Vec<Range<usize>>,
    count: usize,
}

impl ModelItems {
    fn new(loaded: Arc<Loaded>) -> Self {
        let model = &loaded.model;
        let mut grantees = Vec::new();
        for group in model.groups.iter() {
            grantees.push(GranteeKey::new(Grantee::Group(group.id), None));
        }
        for application in model.applications.iter() {
            for role in &application.roles {
                let role = Grantee::Role(role.id);
                grantees.push(GranteeKey::new(role, Some(&application.name)));
            }
        }

        let form_count = model.forms.len() + loaded.unfetched.len();
        let mut count = form_count + model.users.len() + grantees.len();
        let mut field_ranges = Vec::new();
        for form in model.forms.iter() {
            let start = count;
            count += form.fields().len();
            field_ranges.push(start..count);
        }

        Self {
            loaded,
            grantees,
            field_ranges,
            count,
        }
    }

    fn fields_of(&self, name: &Name) -> Range<usize> {
        let mut forms = self.loaded.model.forms.iter();
        match forms.position(|form| form.name == *name) {
            Some(position) => self.field_ranges[position].clone(),
            None => 0..0,
        }
    }

    fn get(&self, position: usize) -> Findable<'_> {
        let Loaded {
            model, unfetched, ..
        } = &*self.loaded;

        let mut rest = position;
        if let Some(form) = model.forms.shared().get(rest) {
            return Findable::Form(&form.name);
        }
        rest -= model.forms.len();
        if let Some(name) = unfetched.get(rest) {
            return Findable::Form(name);
        }
        rest -= unfetched.len();
        if let Some(user) = model.users.shared().get(rest) {
            return Findable::User(user);
        }
        rest -= model.users.len();
        if let Some(grantee) = self.grantees.get(rest) {
            return Findable::Grantee(grantee);
        }

        let ranges = &self.field_ranges;
        let owner = ranges.partition_point(|fields| fields.end <= position);
        let form = &model.forms.shared()[owner];
        Findable::Field(form, &form.fields()[position - ranges[owner].start])
    }
}

impl ItemSource for ModelItems {
    fn len(&self) -> usize {
        self.count
    }

    fn label(&self, position: usize) -> String {
        match self.get(position) {
            Findable::Form(name) => name.to_string(),
            Findable::User(user) => with_other_name(&user.login, user.name.as_deref()),
            Findable::Grantee(grantee) => grantee_label(grantee, &self.loaded.model),
            Findable::Field(form, field) => field_label(field, form),
        }
    }

    fn item(&self, position: usize) -> PickerItem {
        let label = self.label(position);
        match self.get(position) {
            Findable::Form(name) => {
                PickerItem::new(label, "form", Choice::Form(name.clone(), GridRow::Form))
            }
            Findable::User(user) => {
                let subject = SubjectKey::Login(user.login.clone());
                PickerItem::new(label, "user", Choice::Subject(subject))
            }
            Findable::Grantee(grantee) => {
                let detail = match &grantee.application {
                    Some(application) => format!("role of {application}"),
                    None => "group".to_owned(),
                };
                let page = PageKind::Group(grantee.clone());
                PickerItem::new(label, detail, Choice::Open(NavTarget::Page(page)))
            }
            Findable::Field(form, field) => {
                let detail = format!("{} on {}", field.kind, form.name);
                let choice = Choice::Form(form.name.clone(), GridRow::Field(field.id));
                PickerItem::new(label, detail, choice)
            }
        }
    }

    /// A field can also be found by the name of its form.
    fn headings(&self) -> Vec<(&str, Range<usize>)> {
        let forms = self.loaded.model.forms.iter();
        let names = forms.map(|form| form.name.as_str());
        names.zip(self.field_ranges.iter().cloned()).collect()
    }
}

/// The name, the labels that it has on any view, and the ID.
fn field_label(field: &Field, form: &Form) -> String {
    let mut labels: Vec<&Name> = field.label.iter().collect();
    for view in 0..form.views.len().max(1) {
        if let Some(label) = field.label_on(ViewIndex(view))
            && !labels.contains(&label)
        {
            labels.push(label);
        }
    }
    labels.retain(|label| **label != field.name && !label.trim().is_empty());

    if labels.is_empty() {
        return format!("{} {}", field.name, field.id);
    }
    format!("{} ({}) {}", field.name, text::join(labels, "or"), field.id)
}

/// The name, any aliases, and the ID.
fn grantee_label(key: &GranteeKey, model: &Model) -> String {
    let mut aliases = None;
    if let Some(id) = key.grantee.group()
        && let Some(group) = model.groups.get(id)
        && !group.aliases.is_empty()
    {
        aliases = Some(text::join(&group.aliases, "or"));
    }
    let names = with_other_name(&key.describe(model), aliases.as_deref());
    format!("{names} {}", key.grantee)
}

fn with_other_name(name: &str, other: Option<&str>) -> String {
    match other {
        Some(other) => format!("{name} ({other})"),
        None => name.to_owned(),
    }
}
