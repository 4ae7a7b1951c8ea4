//! The single edits that open one gate.

use crate::access::explain::{Explainer, ONLY_SUBJECT};
use crate::access::holdings;
use crate::access::{Certainty, ColumnSource, Gate, ListOwner, routes};
use crate::edit::{Edit, Object};
use crate::model::{Field, FieldId, Form, Grantee, GroupId, Level, License, State, Visibility};
use crate::support::{OrderedSet, text};

/// Edits of each kind that are tried for one gate.
const BRANCHES: usize = 10;

#[derive(Clone, Copy)]
pub(super) struct Remedies<'e, 'a> {
    pub(super) explainer: Explainer<'e, 'a>,
    pub(super) need: Level,
}

impl<'a> Remedies<'_, 'a> {
    pub(super) fn of(self, gate: Gate<'a>) -> Vec<Edit> {
        let form = self.explainer.form();
        let request_id = |form: &'a Form| {
            form.field(FieldId::REQUEST_ID)
                .map(|id| self.on_field(form, id, Level::View))
        };
        match gate {
            Gate::Application => self.reopen(form).into_iter().collect(),
            Gate::Form => self.on_form(form),
            Gate::RequestId(_) => request_id(form).unwrap_or_default(),
            Gate::Container(container) => self.on_field(form, container, Level::View),
            Gate::Field(field) => self.on_field(form, field, self.need),
            Gate::SourceForm(ColumnSource::Form(source, _)) => self
                .reopen(source)
                .map_or_else(|| self.on_form(source), |edit| vec![edit]),
            Gate::SourceRequestId(ColumnSource::Form(source, Ok(_))) => {
                request_id(source).unwrap_or_default()
            }
            Gate::SourceField(source) => source.field(form).map_or(Vec::new(), |(on, field)| {
                self.on_field(on, field, Level::View)
            }),
            Gate::License(_) => self.license(),
            Gate::Submit(field) if self.explainer.subject().license().can_write() => {
                self.on_field(form, field, Level::Change)
            }
            Gate::Submit(_) => self.license(),
            _ => Vec::new(),
        }
    }

    fn reopen(self, form: &Form) -> Option<Edit> {
        let closed = self
            .explainer
            .model()
            .application(form.application.as_ref())
            .filter(|it| *it.state() == State::Maintenance);
        closed.map(|application| Edit::State {
            application: application.name.clone(),
            state: State::Production,
        })
    }

    /// Floating, since a Fixed licence would also wake a dormant Administrator membership.
    fn license(self) -> Vec<Edit> {
        let user = self.explainer.subject().user();
        user.map(|user| Edit::License {
            login: user.login.clone(),
            license: License::Floating,
        })
        .into_iter()
        .collect()
    }

    fn on_form(self, form: &'a Form) -> Vec<Edit> {
        let mut edits = self.through(form, form.permissions.grantees(), Level::None);
        let grant = |grantee| Edit::FormGrant {
            form: form.name.clone(),
            grantee,
            visibility: Some(Visibility::Visible),
        };
        edits.extend(self.own_grantees(form, Level::None).into_iter().map(grant));
        edits
    }

    fn on_field(self, form: &'a Form, field: &Field, level: Level) -> Vec<Edit> {
        let sufficient = field
            .permissions
            .iter()
            .filter(|(_, grant)| grant.level() >= level)
            .map(|(grantee, _)| grantee);
        let mut edits = self.through(form, sufficient, level);
        let grant = |grantee| Edit::FieldGrant {
            form: form.name.clone(),
            field: field.id,
            grantee,
            grant: level.grant(),
        };
        edits.extend(self.own_grantees(form, level).into_iter().map(grant));
        edits
    }

    /// Ways to be reached by entries that exist: join a group, or let inheritance work.
    fn through(
        self,
        form: &'a Form,
        entries: impl Iterator<Item = Grantee>,
        level: Level,
    ) -> Vec<Edit> {
        let (model, mut edits) = (self.explainer.model(), Vec::new());
        let inheriting = ListOwner {
            inherit: true,
            ..ListOwner::form(form)
        };
        for route in entries
            .flat_map(|named| routes(model, named, inheriting))
            .filter(|route| route.cap >= level)
        {
            let group = route.holder;
            let is_privileged =
                [GroupId::ADMINISTRATOR, GroupId::SUB_ADMINISTRATOR].contains(&group);
            if !form.inherit && route.named.group().is_some_and(|named| named != group) {
                if self
                    .explainer
                    .access
                    .population()
                    .members(group)
                    .of(ONLY_SUBJECT)
                    == Certainty::Always
                {
                    text::push_new(
                        &mut edits,
                        Edit::Inherit {
                            object: Object::Form(form.name.clone()),
                            on: true,
                        },
                    );
                }
            } else if let Some(user) = self
                .explainer
                .subject()
                .user()
                .filter(|_| model.groups.is_joinable(group) && !is_privileged)
            {
                text::push_new(
                    &mut edits,
                    Edit::Membership {
                        login: user.login.clone(),
                        group,
                        member: true,
                    },
                );
            }
        }
        edits.truncate(BRANCHES);
        edits
    }

    /// The subject's own groups and roles that can carry `level`; Public only where there is no other.
    fn own_grantees(self, form: &Form, level: Level) -> Vec<Grantee> {
        let (model, subject) = (self.explainer.model(), self.explainer.subject());
        let is_ordinary = |id: GroupId| id.0 > 9;
        let groups = holdings::groups(model, subject)
            .into_iter()
            .filter(|held| held.counts && is_ordinary(held.group));
        let roles = model
            .application(form.application.as_ref())
            .into_iter()
            .flat_map(|owner| holdings::roles(model, subject, owner));
        let mut own: OrderedSet<_> = subject.grantee().into_iter().collect();
        groups
            .map(|held| Grantee::Group(held.group))
            .chain(roles.map(|held| Grantee::Role(held.role.id)))
            .for_each(|it| own.extend([it]));
        own.retain(|&grantee| model.maximum(grantee, form.application.as_ref()) >= level);
        own.truncate(BRANCHES);
        if own.is_empty() {
            vec![Grantee::PUBLIC]
        } else {
            own.into_iter().collect()
        }
    }
}
