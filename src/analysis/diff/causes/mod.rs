//! What differs between two models' stored settings, as edits wherever an edit can say it.

use crate::edit::{Edit, EditWording, Object};
use crate::model::{
    ActiveLink, Application, Catalog, Field, Form, Group, Guide, Keyed, Model, User,
};

enum Cause {
    Edit(Edit),
    Other(String),
}

/// Every difference, in words.
pub(crate) fn causes(old: &Model, new: &Model) -> Vec<String> {
    let wording = EditWording {
        before: old,
        after: new,
    };
    let words = |cause| match cause {
        Cause::Edit(edit) => wording.change(&edit),
        Cause::Other(words) => words,
    };
    Causes::between(old, new).0.into_iter().map(words).collect()
}

/// Whether anything differs that could matter to access.
pub(crate) fn differ(old: &Model, new: &Model) -> bool {
    !Causes::between(old, new).0.is_empty()
}

/// The net edits from `old` to `new`.
pub(crate) fn edits_between(old: &Model, new: &Model) -> Vec<Edit> {
    let edit = |cause| {
        if let Cause::Edit(edit) = cause {
            Some(edit)
        } else {
            None
        }
    };
    Causes::between(old, new)
        .0
        .into_iter()
        .filter_map(edit)
        .collect()
}

/// What was removed from a list, then what was added, each with whether it is in the list now.
fn toggled<'a, T: Copy + PartialEq>(
    old: &'a [T],
    new: &'a [T],
) -> impl Iterator<Item = (T, bool)> + 'a {
    let only_in = |a: &'a [T], b: &'a [T], is_in| {
        a.iter()
            .filter(|item| !b.contains(item))
            .map(move |&item| (item, is_in))
    };
    only_in(old, new, false).chain(only_in(new, old, true))
}

struct Causes(Vec<Cause>);

impl Causes {
    fn between(old: &Model, new: &Model) -> Self {
        let mut causes = Self(Vec::new());
        if old.settings.submitter_mode != new.settings.submitter_mode {
            let given = new
                .settings
                .submitter_mode
                .map(|mode| Cause::Edit(Edit::SubmitterMode(mode)));
            causes.0.push(
                given.unwrap_or_else(|| Cause::Other("Submitter Mode: no longer given".to_owned())),
            );
        }
        let guests = if new.settings.allow_guests {
            "allowed"
        } else {
            "not allowed"
        };
        causes.other(
            old.settings.allow_guests != new.settings.allow_guests,
            || format!("guests: {guests}"),
        );
        for (before, after) in old.groups.declared().differences(new.groups.declared()) {
            // A built-in group is there before it is declared.
            let before = before.or_else(|| old.groups.get(after?.id));
            let after = after.or_else(|| new.groups.get(before?.id));
            causes.pair(
                "group",
                (before, after),
                |group| group.name.to_string(),
                Self::group,
            );
        }
        causes.catalog("user", &old.users, &new.users, Self::user);
        causes.catalog(
            "application",
            &old.applications,
            &new.applications,
            Self::application,
        );
        causes.catalog("form", &old.forms, &new.forms, Self::form);
        causes.catalog(
            "active link",
            old.workflow.links(),
            new.workflow.links(),
            Self::link,
        );
        causes.catalog(
            "guide",
            &old.workflow.guides,
            &new.workflow.guides,
            Self::guide,
        );
        causes
    }

    fn catalog<T: Keyed<Key: ToString>>(
        &mut self,
        what: &str,
        old: &Catalog<T>,
        new: &Catalog<T>,
        compare: fn(&mut Self, &T, &T),
    ) {
        for pair in old.differences(new) {
            self.pair(what, pair, |item| item.key().to_string(), compare);
        }
    }

    fn pair<T>(
        &mut self,
        what: &str,
        pair: (Option<&T>, Option<&T>),
        name: impl Fn(&T) -> String,
        compare: impl Fn(&mut Self, &T, &T),
    ) {
        match pair {
            (Some(old), Some(new)) => compare(self, old, new),
            (None, Some(new)) => self.other(true, || format!("new {what} {}", name(new))),
            (Some(old), None) => self.other(true, || format!("{what} {} removed", name(old))),
            (None, None) => {}
        }
    }

    fn edit(&mut self, applies: bool, edit: impl FnOnce() -> Edit) {
        self.0.extend(applies.then(edit).map(Cause::Edit));
    }

    fn other(&mut self, applies: bool, words: impl FnOnce() -> String) {
        self.0.extend(applies.then(words).map(Cause::Other));
    }

    /// One cause for all of the `aspects` of `object` that differ.
    fn aspects<const N: usize>(
        &mut self,
        object: impl std::fmt::Display,
        aspects: [(bool, &str); N],
    ) {
        let changed: Vec<_> = aspects
            .into_iter()
            .filter_map(|(differs, aspect)| differs.then_some(aspect))
            .collect();
        self.other(!changed.is_empty(), || {
            format!(
                "{object}: {} changed",
                crate::support::text::join(&changed, "and")
            )
        });
    }

    fn inherit(&mut self, object: impl FnOnce() -> Object, old: bool, new: bool) {
        self.edit(old != new, || Edit::Inherit {
            object: object(),
            on: new,
        });
    }

    fn group(&mut self, old: &Group, new: &Group) {
        self.edit(old.max != new.max, || Edit::Maximum {
            group: new.id,
            max: new.max,
        });
        self.edit(old.parent != new.parent, || Edit::Parent {
            group: new.id,
            parent: new.parent,
        });
        let is_renamed = (&old.name, &old.aliases) != (&new.name, &new.aliases);
        self.aspects(
            &new.name,
            [
                (is_renamed, "name"),
                (old.membership != new.membership, "definition"),
            ],
        );
    }

    fn user(&mut self, old: &User, new: &User) {
        let login = || new.login.clone();
        for (group, member) in toggled(&old.groups, &new.groups) {
            self.edit(true, || Edit::Membership {
                login: login(),
                group,
                member,
            });
        }
        self.edit(old.license != new.license, || Edit::License {
            login: login(),
            license: new.license,
        });
        self.other(old.disabled != new.disabled, || {
            format!(
                "{}: {}",
                new.login,
                if new.disabled { "disabled" } else { "enabled" }
            )
        });
    }

    fn application(&mut self, old: &Application, new: &Application) {
        let application = || new.name.clone();
        if let Some(state) = new
            .given_state
            .as_ref()
            .filter(|_| old.given_state != new.given_state)
        {
            self.edit(true, || Edit::State {
                application: application(),
                state: state.clone(),
            });
        }
        self.inherit(
            || Object::Application(application()),
            old.inherit,
            new.inherit,
        );
        let mut states = new.states();
        old.states()
            .into_iter()
            .for_each(|state| crate::support::text::push_new(&mut states, state));
        let removed = old
            .roles
            .iter()
            .filter(|role| new.role(role.id).is_none())
            .map(|role| (Some(role), None));
        for pair in new
            .roles
            .iter()
            .map(|role| (old.role(role.id), Some(role)))
            .chain(removed)
        {
            self.pair(
                "role",
                pair,
                |role| format!("{} of {}", role.name, new.name),
                |causes, old, new| {
                    for state in &states {
                        for (group, mapped) in toggled(old.groups_in(state), new.groups_in(state)) {
                            let (application, state) = (application(), state.clone());
                            causes.edit(true, || Edit::Mapping {
                                application,
                                role: new.id,
                                state,
                                group,
                                mapped,
                            });
                        }
                    }
                    causes.aspects(
                        format!("role {}", new.name),
                        [
                            (old.name != new.name, "name"),
                            (old.max != new.max, "maximum"),
                        ],
                    );
                },
            );
        }
        let is_stateless = old.given_state.is_some() && new.given_state.is_none();
        self.aspects(
            &new.name,
            [
                (is_stateless, "state"),
                (old.permissions != new.permissions, "permission list"),
            ],
        );
    }

    fn form(&mut self, old: &Form, new: &Form) {
        for (grantee, _, visibility) in old.permissions.differences(&new.permissions) {
            self.edit(true, || Edit::FormGrant {
                form: new.name.clone(),
                grantee,
                visibility,
            });
        }
        self.inherit(|| Object::Form(new.name.clone()), old.inherit, new.inherit);
        let removed = old
            .fields()
            .iter()
            .filter(|field| new.field(field.id).is_none())
            .map(|field| (Some(field), None));
        for pair in new
            .fields()
            .iter()
            .map(|field| (old.field(field.id), Some(field)))
            .chain(removed)
        {
            if pair.0 != pair.1 {
                self.pair(
                    "field",
                    pair,
                    |field| format!("{} ({})", field.name, new.name),
                    |causes, a, b| causes.field(new, a, b),
                );
            }
        }
        let aspects = [
            (old.form_type != new.form_type, "type"),
            (old.application != new.application, "application"),
            (
                toggled(&old.subadministrators, &new.subadministrators)
                    .next()
                    .is_some(),
                "subadministrators",
            ),
            (old.views != new.views, "views"),
            (old.requests != new.requests, "sample requests"),
        ];
        self.aspects(&new.name, aspects);
    }

    fn field(&mut self, form: &Form, old: &Field, new: &Field) {
        let (name, field) = (|| form.name.clone(), new.id);
        for (grantee, _, grant) in old.permissions.differences(&new.permissions) {
            self.edit(true, || Edit::FieldGrant {
                form: name(),
                field,
                grantee,
                grant,
            });
        }
        self.edit(old.any_user_submit != new.any_user_submit, || {
            Edit::AnyUserSubmit {
                form: name(),
                field,
                on: new.any_user_submit,
            }
        });
        let aspects = [
            (old.name != new.name, "name"),
            (old.kind != new.kind, "kind"),
            (old.mode != new.mode, "entry mode"),
            (old.default != new.default, "default"),
            (old.parent != new.parent, "container"),
            (old.source != new.source, "source"),
        ];
        self.aspects(format_args!("{} ({})", new.name, form.name), aspects);
    }

    fn link(&mut self, old: &ActiveLink, new: &ActiveLink) {
        for (grantee, granted) in toggled(&old.permissions, &new.permissions) {
            self.edit(true, || Edit::LinkGrant {
                link: new.name.clone(),
                grantee,
                granted,
            });
        }
        self.inherit(|| Object::Link(new.name.clone()), old.inherit, new.inherit);
        let aspects = [
            (old.enabled != new.enabled, "enabled state"),
            (old.forms != new.forms, "forms"),
            (old.application != new.application, "application"),
            (old.fields != new.fields, "attached fields"),
            (old.set_fields != new.set_fields, "Set Fields"),
        ];
        self.aspects(&new.name, aspects);
    }

    fn guide(&mut self, old: &Guide, new: &Guide) {
        self.inherit(|| Object::Guide(new.name.clone()), old.inherit, new.inherit);
        self.aspects(
            &new.name,
            [
                (old.permissions != new.permissions, "permission list"),
                (old.links != new.links, "links"),
            ],
        );
    }
}
