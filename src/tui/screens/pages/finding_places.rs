//! Where the further places of a finding lead. The audit gives them in words, which are looked up
//! in the model here.

use super::context::{PageContext, grantee_page};
use crate::access::Subject;
use crate::model::{Form, Grantee, GridRow, Name};
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{RequestKey, Selection};
use crate::tui::target::NavTarget;

/// Looks up the places of one finding.
pub(super) struct PlaceFinder<'a> {
    pub(super) context: &'a PageContext<'a>,
    /// The finding's form and example.
    pub(super) selection: Selection,
}

impl PlaceFinder<'_> {
    /// A guide and an application have no screen, and so lead nowhere.
    pub(super) fn target(&self, place: &str) -> Option<NavTarget> {
        let own_form = self.selection.form_in(self.context.model);
        if let Some(target) = self.named(place, own_form) {
            return Some(target);
        }

        // A finding that stands for several leads each place with its form or group. Names can
        // hold the separators too, so each split is tried.
        for (label, item) in splits(place, ": ") {
            let target = match self.form(label) {
                Some(form) => self.field(item, form).or(self.named(item, form)),
                None => self.named(item, own_form),
            };
            if target.is_some() {
                return target;
            }
        }

        // A remark may follow a form's name.
        let form = splits(place, " (").find_map(|(name, _)| self.form(name))?;
        Some(self.stored_list(form, GridRow::Form))
    }

    fn named(&self, words: &str, own_form: &Form) -> Option<NavTarget> {
        let model = self.context.model;
        if let Some(form) = self.form(words.strip_prefix("the form ").unwrap_or(words)) {
            return Some(self.stored_list(form, GridRow::Form));
        }
        if let Some(name) = words.strip_prefix("the link ") {
            let link = model.workflow.links().get(&Name::from(name))?;
            let mut selection = self.selection.on_form(&own_form.name);
            if !link.forms.contains(&own_form.name) {
                let form = link.forms.iter().find_map(|name| self.form(name));
                selection = selection.on_form(&form.unwrap_or(own_form).name);
            }
            let kind = PageKind::Link(link.name.clone());
            return Some(NavTarget::PageAs(kind, selection));
        }
        if let Some(login) = words.strip_prefix("the user ") {
            let user = Subject::by_login(model, &Name::from(login));
            return Some(self.context.subject_page(&user));
        }
        if let Some(name) = words.strip_prefix("the scratch field ") {
            return self.field(name, own_form);
        }
        if let Some(id) = words.strip_prefix("request ") {
            let mut selection = self.selection.clone();
            selection.request = Some(RequestKey::Sample(id.into()));
            return Some(NavTarget::Cell(selection, GridRow::Form));
        }

        for (field, form) in splits(words, " on ") {
            if let Some(target) = self.form(form).and_then(|form| self.field(field, form)) {
                return Some(target);
            }
        }
        self.group(words)
    }

    fn form(&self, name: &str) -> Option<&Form> {
        self.context.model.forms.get(&Name::from(name))
    }

    /// Of two fields with one name, either may be meant. That leads to the form.
    fn field(&self, words: &str, form: &Form) -> Option<NavTarget> {
        let mut fields = form.fields().iter().collect::<Vec<_>>();
        fields.retain(|field| field.name == words || field.describe() == words);
        match fields[..] {
            [] => None,
            [field] => Some(self.stored_list(form, GridRow::Field(field.id))),
            _ => Some(self.stored_list(form, GridRow::Form)),
        }
    }

    fn group(&self, words: &str) -> Option<NavTarget> {
        let prefixes = ["the group ", "lacks ", "holds "];
        let name = prefixes
            .iter()
            .find_map(|prefix| words.strip_prefix(prefix));
        let mut groups = self.context.model.groups.declared().iter();
        let group =
            groups.find(|group| group.name == words || Some(group.name.as_str()) == name)?;
        Some(grantee_page(Grantee::Group(group.id), None))
    }

    fn stored_list(&self, form: &Form, row: GridRow) -> NavTarget {
        NavTarget::PageAs(PageKind::Who(row), self.selection.on_form(&form.name))
    }
}

/// What stands before and after each `separator` in `words`.
fn splits<'w>(words: &'w str, separator: &'w str) -> impl Iterator<Item = (&'w str, &'w str)> {
    let positions = words.match_indices(separator);
    positions.map(|(at, found)| (&words[..at], &words[at + found.len()..]))
}
