//! What a form takes from other objects of its export, which may come before or after it: the form
//! that a field's menu searches, and the name of its application's licence.

use super::properties::{Properties, tag};
use crate::model::Name;
use crate::source::document::{FormEntry, ParsedSource, origin_name};
use crate::support::Map;

/// Gathers both ends of such references while a file is read.
#[derive(Default)]
pub(crate) struct CrossReferences {
    /// By a menu's name, the form that it searches. `None` is for an overlay that searches none.
    menu_forms: Map<Name, Option<Name>>,
    menu_uses: Vec<MenuUse>,
    /// By an application's name, the name of its licence.
    licenses: Map<Name, Name>,
    /// The positions in the document of the forms that need a licence and do not name it.
    licensed_forms: Vec<usize>,
}

/// A field that has a menu.
pub(crate) struct MenuUse {
    /// The form's position in the document.
    pub(crate) form: usize,
    /// The field's position in the form.
    pub(crate) field: usize,
    pub(crate) menu: Name,
}

impl CrossReferences {
    pub(crate) fn add_menu(&mut self, name: &str, searched_form: Option<Name>) {
        let plain_name = origin_name(name);
        if plain_name != name {
            self.menu_forms.insert(plain_name.into(), searched_form);
        } else if searched_form.is_some() {
            self.menu_forms.entry(name.into()).or_insert(searched_form);
        }
    }

    pub(crate) fn add_menu_use(&mut self, menu_use: MenuUse) {
        self.menu_uses.push(menu_use);
    }

    pub(crate) fn add_application(&mut self, name: &str, properties: &Properties) {
        if let Some(license) = properties.text(tag::LICENSE_NAME) {
            self.licenses
                .insert(origin_name(name).into(), license.clone());
        }
    }

    /// Gives `form` the licence that its properties ask for. It will be at `position` in the
    /// document.
    pub(crate) fn add_form(&mut self, position: usize, form: &mut FormEntry, of_form: &Properties) {
        if of_form.number(tag::USER_LICENSED) == 0 {
            return;
        }
        form.license = of_form.text(tag::LICENSE_NAME).cloned();
        if form.license.is_none() {
            self.licensed_forms.push(position);
        }
    }

    /// Completes the forms once the whole file has been read.
    pub(crate) fn resolve(self, parsed: &mut ParsedSource) {
        for MenuUse { form, field, menu } in &self.menu_uses {
            if let Some(Some(searched)) = self.menu_forms.get(origin_name(menu)) {
                let field = &mut parsed.document.forms[*form].fields[*field];
                field.menu_form = Some(searched.as_str().into());
            }
        }

        for &position in &self.licensed_forms {
            let license = self.license_of(&parsed.document.forms[position], parsed);
            let form = &mut parsed.document.forms[position];
            form.license = license;
            if form.license.is_none() {
                let doubt = format!(
                    "{} needs an application licence that the export does not name",
                    form.name
                );
                let line = form.line;
                form.add_doubt(doubt.clone());
                parsed.warn(line, doubt);
            }
        }
    }

    /// The licence of the application that the form names, or else of the one that lists it.
    fn license_of(&self, form: &FormEntry, parsed: &ParsedSource) -> Option<Name> {
        if let Some(application) = &form.application {
            return self.licenses.get(application).cloned();
        }
        let mut applications = parsed.document.applications.iter();
        let owner = applications.find(|application| application.forms.contains(&form.name))?;
        self.licenses.get(origin_name(&owner.name)).cloned()
    }
}
