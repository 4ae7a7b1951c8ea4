//! What the sources of a report hold, and what they do not.

use super::section::AboutSection;
use crate::access::Perspective;
use crate::model::Model;
use crate::report::tone::Tone;
use crate::source::Loaded;
use crate::support::text;

/// Counts each kind of thing that answers rest on. A kind of which there is none says what follows.
pub(super) fn section(heading: String, loaded: &Loaded, perspective: Perspective) -> AboutSection {
    let model = &loaded.model;
    let mut section = AboutSection::new(heading);

    add_forms(&mut section, loaded);
    if perspective == Perspective::Screen {
        add_forms_without_display(&mut section, model);
    }
    add_users(&mut section, model);
    add_count(
        &mut section,
        "Groups",
        model.groups.declared().len(),
        "only the built-in groups have a name, a maximum or a parent",
    );
    add_roles_and_states(&mut section, model);
    add_count(
        &mut section,
        "Active links",
        model.workflow.links().len(),
        "what they hide or lock is not considered",
    );
    add_count(
        &mut section,
        "Filters",
        model.workflow.filters().len(),
        "what they refuse is not considered",
    );
    if !model.web_services.is_empty() {
        section.add("Web services", text::number(model.web_services.len()));
    }
    add_count(
        &mut section,
        "Requests",
        model.forms.iter().map(|form| form.requests.len()).sum(),
        "access that depends on the request is not tried on real ones",
    );
    section
}

fn add_count(section: &mut AboutSection, label: &str, count: usize, without_any: &str) {
    if count == 0 {
        section.add_in(Tone::Caution, label, format!("none loaded: {without_any}"));
    } else {
        section.add(label, text::number(count));
    }
}

fn add_forms(section: &mut AboutSection, loaded: &Loaded) {
    let forms = text::number(loaded.model.forms.len());
    let fields = text::count(loaded.model.field_count(), "field");
    section.add("Forms", format!("{forms}, with {fields}"));

    if !loaded.unfetched.is_empty() {
        let count = text::number(loaded.unfetched.len());
        let names = text::join(&loaded.unfetched, "and");
        section.add_in(Tone::Caution, "Not fetched", format!("{count}: {names}"));
    }
}

fn add_forms_without_display(section: &mut AboutSection, model: &Model) {
    let mut names = Vec::new();
    for form in model.forms.iter() {
        if !form.has_display_properties() {
            names.push(&form.name);
        }
    }
    if !names.is_empty() {
        let words = format!("none loaded for {}", text::join(names, "and"));
        section.add_in(Tone::Caution, "Display properties", words);
    }
}

fn add_users(section: &mut AboutSection, model: &Model) {
    let disabled = model.users.iter().filter(|user| user.disabled).count();
    if disabled == 0 {
        let without_any = "groups and roles stand in for them";
        add_count(section, "Users", model.users.len(), without_any);
        return;
    }
    let users = text::number(model.users.len());
    let disabled = text::number(disabled);
    section.add("Users", format!("{users}, of whom {disabled} disabled"));
}

fn add_roles_and_states(section: &mut AboutSection, model: &Model) {
    let has_owned_form = model.forms.iter().any(|form| form.application.is_some());
    if model.applications.is_empty() && !has_owned_form {
        section.add("Roles", "none, and no form is in a deployable application");
        return;
    }

    let mut roles = 0;
    let mut states = 0;
    for application in model.applications.iter() {
        roles += application.roles.len();
        states += usize::from(application.given_state.is_some());
    }
    add_count(section, "Roles", roles, "who holds a role is unknown");

    let label = "Application states";
    let applications = model.applications.len();
    if states == 0 {
        section.add_in(Tone::Caution, label, "none loaded: Production is assumed");
    } else if states < applications {
        let given = format!("{} of {}", text::number(states), text::number(applications));
        let words = format!("{given}; for the rest Production is assumed");
        section.add_in(Tone::Caution, label, words);
    } else {
        section.add(label, text::number(states));
    }
}
