//! What a model lacks for a full answer, and which export would supply it.

use std::collections::BTreeSet;
use std::fmt::Display;

use rayon::prelude::*;

use crate::model::{
    FieldId, FieldSource, Form, Grant, Grantee, Level, Model, Name, State, ViewIndex,
};
use crate::source::{Note, NoteKind};
use crate::support::{Set, suggest, text};

/// `12 forms, 552 fields, 7 users, 4 groups, 202 active links`.
pub(crate) fn contents(model: &Model) -> String {
    let counts = [
        (model.forms.len(), "form"),
        (model.field_count(), "field"),
        (model.users.len(), "user"),
        (model.groups.declared().len(), "group"),
        (
            model
                .applications
                .iter()
                .map(|application| application.roles.len())
                .sum(),
            "role",
        ),
        (model.workflow.links().len(), "active link"),
    ];
    counts.map(|(n, noun)| text::count(n, noun)).join(", ")
}

struct Gaps(Vec<Note>);

impl Gaps {
    fn missing(&mut self, is_missing: bool, text: &str) {
        self.0
            .extend(is_missing.then(|| Note::general(NoteKind::Missing, text.to_owned())));
    }

    /// One note for all of `items`, which `say` gets as a short list.
    fn each<T: Display + Ord>(
        &mut self,
        kind: NoteKind,
        items: impl IntoIterator<Item = T>,
        say: impl Fn(String) -> String,
    ) {
        let items: BTreeSet<T> = items.into_iter().collect();
        if !items.is_empty() {
            self.0.push(Note::general(
                kind,
                say(text::some_of(&items, items.len(), 3)),
            ));
        }
    }
}

pub(crate) fn find(model: &Model) -> Vec<Note> {
    let mut gaps = Gaps(Vec::new());
    gaps.missing(
        model.forms.is_empty(),
        "no forms are loaded; export them from Developer Studio as .def or XML",
    );
    if !model.forms.is_empty() {
        gaps.missing(
            model.users.is_empty(),
            "no users, so groups and roles stand in for them; export the User form",
        );
        let checks: [fn(&Model, &mut Gaps); 3] = [lists, applications, references];
        let found = checks.par_iter().flat_map_iter(|check| {
            let mut own = Gaps(Vec::new());
            check(model, &mut own);
            own.0
        });
        gaps.0.par_extend(found);
        let mode = "the Submitter Mode is not given and is taken to be Changeable; --submitter-mode gives it";
        gaps.missing(model.settings.submitter_mode.is_none(), mode);
        let set_fields = "Set Fields actions are not shown, as a server does not supply them; a .def export has them";
        gaps.missing(model.settings.set_fields_unknown, set_fields);
    }
    gaps.0
}

fn lists(model: &Model, gaps: &mut Gaps) {
    let (mut undescribed, mut capped) = (Set::default(), Vec::new());
    for form in model.forms.iter() {
        undescribed.extend(
            form.permissions
                .grantees()
                .filter_map(Grantee::group)
                .filter(|&id| !model.groups.exists(id)),
        );
        for (grantee, grant) in form
            .fields()
            .iter()
            .flat_map(|field| field.permissions.iter())
        {
            let Grantee::Group(id) = grantee else {
                continue;
            };
            match model.groups.get(id) {
                None => undescribed.extend((!id.is_row_level()).then_some(id)),
                Some(group) if grant == Grant::Change && group.max < Level::Change => {
                    capped.push(&group.name)
                }
                _ => {}
            }
        }
    }
    gaps.each(NoteKind::Missing, undescribed, |ids| {
        format!(
            "groups that no source describes ({ids}) have no name, maximum or parent; export the Group form"
        )
    });
    gaps.each(NoteKind::Warning, capped, |names| {
        format!("Change is granted to groups whose maximum is lower ({names}), and is capped")
    });
}

fn applications(model: &Model, gaps: &mut Gaps) {
    let owners: BTreeSet<&Name> = model
        .forms
        .iter()
        .filter_map(|form| form.application.as_ref())
        .collect();
    let uses_roles = |form: &&Form| form.grantees().any(|grantee| grantee.group().is_none());
    let without_roles = model
        .forms
        .iter()
        .filter(|form| model.roles_unknown(form.application.as_ref()))
        .filter(uses_roles);
    gaps.each(NoteKind::Missing, without_roles.filter_map(|form| form.application.as_ref()), |names| {
        format!("the roles of {names} are not loaded, so who holds them is unknown; export the Roles form")
    });
    let absent = owners
        .iter()
        .filter(|name| model.applications.get(name).is_none());
    let with_hint = |name: &&Name| {
        let hint = suggest::hint(
            name,
            model
                .applications
                .iter()
                .map(|application| &application.name),
        );
        hint.strip_prefix("; ")
            .map_or(name.to_string(), |hint| format!("{name} ({hint})"))
    };
    gaps.each(NoteKind::Missing, absent.map(with_hint), |names| {
        format!("the application {names} is not loaded and its state is taken to be Production; --app-state gives it")
    });

    let in_use = || {
        owners
            .iter()
            .filter_map(|name| model.applications.get(name))
    };
    gaps.each(
        NoteKind::Missing,
        in_use()
            .filter(|owner| owner.given_state.is_none())
            .map(|owner| &owner.name),
        |names| {
            format!(
                "the state of {names} is not given and is taken to be Production; \
             export the AR System Application State form, or use --app-state"
            )
        },
    );
    let open = || in_use().filter(|owner| *owner.state() != State::Maintenance);
    let unmapped = open().flat_map(|owner| {
        owner
            .roles
            .iter()
            .filter(|role| role.groups_in(owner.state()).is_empty())
    });
    gaps.each(NoteKind::Missing, unmapped.map(|role| &role.name), |names| {
        format!("roles with no mapping in the current state reach nobody ({names}); the Roles form has the mappings")
    });
    let is_stray = |owner: &&crate::model::Application| {
        matches!(owner.state(), State::Custom(_))
            && owner
                .roles
                .iter()
                .all(|role| role.groups_in(owner.state()).is_empty())
    };
    let stray = open().filter(is_stray).map(|owner| {
        let hint = suggest::hint(
            owner.state().word(),
            State::STANDARD.iter().map(State::word),
        );
        format!("\"{}\" of {}{hint}", owner.state(), owner.name)
    });
    gaps.each(NoteKind::Warning, stray, |states| {
        format!("no role is mapped in the custom state {states}")
    });
}

fn references(model: &Model, gaps: &mut Gaps) {
    let is_absent = |name: &&Name| model.forms.get(name).is_none();
    gaps.each(NoteKind::Missing, model.forms.iter().flat_map(Form::source_forms).filter(is_absent), |names| {
        format!("tables draw on forms that are not loaded ({names}), so their columns are unknown; export those forms too")
    });
    let links = model.workflow.links();
    let read = links
        .iter()
        .flat_map(|link| &link.set_fields)
        .flat_map(|set| &set.sources)
        .filter_map(|it| it.form.as_ref());
    let named = read.filter(|name| !crate::source::document::is_chosen_at_run_time(name));
    gaps.each(
        NoteKind::Missing,
        links.iter().flat_map(|link| &link.forms).chain(named).filter(is_absent),
        |names| {
            format!(
                "active links use forms that are not loaded ({names}); answers that rest on them are unknown"
            )
        },
    );
    let called = model.workflow.guides.iter().flat_map(|guide| &guide.links);
    gaps.each(
        NoteKind::Missing,
        called.filter(|name| links.get(name).is_none()),
        |names| format!("guides call active links that are not loaded ({names})"),
    );

    let mut absent = Vec::new();
    let mut expect = |form: Option<&Form>, id: FieldId| {
        let lacking = form.filter(|form| id != FieldId::MATCHING_IDS && form.field(id).is_none());
        absent.extend(lacking.map(|form| format!("{id} on {}", form.name)));
    };
    for form in model.forms.iter() {
        for column in form.fields() {
            let table = || form.parent_of(column, ViewIndex::default())?.source_form();
            match column.source {
                FieldSource::Local(id) => expect(Some(form), id),
                FieldSource::Field(id) => {
                    expect(table().and_then(|name| model.forms.get(name)), id)
                }
                _ => {}
            }
        }
        for link in model.workflow.links_on(&form.name) {
            link.fields
                .iter()
                .chain(link.set_fields.iter().map(|set| &set.target))
                .for_each(|&id| expect(Some(form), id));
            for source in link.set_fields.iter().flat_map(|set| &set.sources) {
                expect(
                    source
                        .form
                        .as_ref()
                        .map_or(Some(form), |name| model.forms.get(name)),
                    source.field,
                );
            }
        }
    }
    gaps.each(NoteKind::Warning, absent, |fields| {
        format!("columns or links name fields that their form lacks ({fields}); answers that rest on them are unknown")
    });
}
