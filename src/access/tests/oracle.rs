//! The rules once more, as plainly as they can be written, for one user at a time.
//! It shares no code with the evaluator that it checks.

use crate::access::{Operation, Scenario, Subject};
use crate::model::Level::{Change, View};
use crate::model::{
    Expression, Field, FieldId, FieldKind, FieldMode, FieldSource, Form, FormType, Grantee,
    GroupId, Level, License, ListItem, Membership, Model, Request, State,
};

const NONE: Level = Level::None;

#[derive(Clone, Copy)]
pub(super) struct Oracle<'a> {
    pub(super) model: &'a Model,
    pub(super) form: &'a Form,
    pub(super) subject: &'a Subject,
    pub(super) request: Option<&'a Request>,
    /// Computes `up_to` instead of `access`.
    pub(super) is_hopeful: bool,
}

fn pass(passes: bool) -> Level {
    if passes { Change } else { NONE }
}

impl<'a> Oracle<'a> {
    fn is_statically_in(self, id: GroupId) -> bool {
        let Some(user) = self.subject.user() else {
            return id.0 == 0;
        };
        match self.model.groups.get(id).map(|group| &group.membership) {
            _ if id.0 == 0 => true,
            _ if id.is_row_level() => false,
            Some(Membership::Computed { expression, .. }) => self.satisfies(expression),
            _ => user.groups.contains(&id) && (id.0 != 1 || user.license == License::Fixed),
        }
    }

    fn satisfies(self, expression: &Expression<GroupId>) -> bool {
        match expression {
            Expression::Group(id) => self.is_statically_in(*id),
            Expression::Login(login) => self.subject.label() == login,
            Expression::Not(term) => !self.satisfies(term),
            Expression::All(terms) => terms.iter().all(|term| self.satisfies(term)),
            Expression::Any(terms) => terms.iter().any(|term| self.satisfies(term)),
        }
    }

    fn is_in(self, id: GroupId) -> bool {
        let Some(field) = id.driving_field() else {
            return self.is_statically_in(id);
        };
        let roles = self
            .model
            .application(self.form.application.as_ref())
            .map_or(&[][..], |it| &it.roles);
        let holds = |grantee| {
            self.cap(grantee, false, &|group| self.is_statically_in(group))
                .is_some()
        };
        let names_me = |item: ListItem| match item {
            ListItem::Login(login) => self.subject.label() == login,
            ListItem::Id(grantee) => holds(grantee),
            ListItem::Name(name) => {
                self.model
                    .groups
                    .named(&name)
                    .iter()
                    .any(|&id| holds(Grantee::Group(id)))
                    || roles
                        .iter()
                        .any(|role| role.name == name && holds(Grantee::Role(role.id)))
            }
        };
        self.form.field(field).is_some()
            && self.request.map_or(self.is_hopeful, |it| {
                it.named_in(field).into_iter().any(names_me)
            })
    }

    /// The highest cap among the ways in which `grantee` reaches the user, if any does.
    fn cap(
        self,
        grantee: Grantee,
        inherit: bool,
        is_in: &dyn Fn(GroupId) -> bool,
    ) -> Option<Level> {
        let groups = &self.model.groups;
        let upwards = |id: GroupId, inherit: bool| {
            let holders = std::iter::once(id).chain(groups.ancestors(id).filter(|_| inherit));
            holders
                .filter(|&holder| is_in(holder))
                .map(|holder| groups.maximum(holder).min(groups.maximum(id)))
                .max()
        };
        match (
            grantee,
            self.model.application(self.form.application.as_ref()),
        ) {
            (Grantee::Group(id), _) => upwards(id, inherit),
            (Grantee::Role(_), None) => (self.form.application.is_some()
                && self.is_hopeful
                && self.subject.user().is_some())
            .then_some(Change),
            (Grantee::Role(id), Some(owner)) => {
                let role = owner.role(id)?;
                role.groups_in(owner.state())
                    .iter()
                    .filter_map(|&group| upwards(group, true))
                    .max()
                    .map(|cap| cap.min(role.max.level()))
            }
        }
    }

    fn reaches(self, grantee: Grantee, inherit: bool) -> Option<Level> {
        self.cap(grantee, inherit, &|group| self.is_in(group))
    }

    fn is_admin(self) -> bool {
        let is_listed = self
            .form
            .subadministrators
            .iter()
            .any(|&grantee| self.reaches(grantee, false).is_some());
        self.is_in(GroupId(1))
            || self.is_in(GroupId(5)) && self.subject.license() == License::Fixed && is_listed
    }

    fn granted(self, field: &Field) -> Level {
        let levels = field.permissions.iter().filter_map(|(grantee, grant)| {
            Some(self.reaches(grantee, self.form.inherit)?.min(grant.level()))
        });
        if self.is_admin() {
            Change
        } else {
            levels.max().unwrap_or(NONE)
        }
    }

    fn opens(self) -> Level {
        let is_closed = self
            .model
            .application(self.form.application.as_ref())
            .is_some_and(|it| *it.state() == State::Maintenance);
        let is_listed = self
            .form
            .permissions
            .grantees()
            .any(|grantee| self.reaches(grantee, self.form.inherit).is_some());
        pass(self.subject.is_enabled() && (self.is_admin() || !is_closed && is_listed))
    }

    fn sees_rows(self, field: &Field) -> Level {
        let by_request_id = self
            .form
            .field(FieldId(1))
            .map_or(self.form.form_type != FormType::Regular, |it| {
                self.granted(it) >= View
            });
        pass(!self.form.stores(field) || self.is_admin() || by_request_id)
    }

    fn source(self, column: &Field) -> Level {
        let unknown = if self.is_in(GroupId(1)) || self.is_hopeful {
            View
        } else {
            NONE
        };
        let Some(table) = self.form.parent_of(column, Default::default()) else {
            return unknown;
        };
        match (
            &column.source,
            table
                .source_form()
                .and_then(|name| self.model.forms.get(name)),
        ) {
            (FieldSource::Local(id), _) => self
                .form
                .field(*id)
                .map_or(unknown, |field| self.granted(field)),
            (FieldSource::Field(id), Some(form)) => {
                let there = Self {
                    form,
                    request: None,
                    ..self
                };
                there.opens().min(form.field(*id).map_or(unknown, |field| {
                    there.sees_rows(field).min(there.granted(field))
                }))
            }
            _ => unknown,
        }
    }

    pub(super) fn level(self, field: &Field, scenario: &Scenario) -> Level {
        let (is_stored, license, is_locked) = (
            self.form.stores(field),
            self.subject.license(),
            self.model.settings.is_locked(),
        );
        if scenario.operation == Operation::Submit {
            let may = field.any_user_submit || self.granted(field) == Change && license.can_write();
            return self
                .opens()
                .min(pass(is_stored && field.mode != FieldMode::System && may));
        }
        let is_shown = self
            .form
            .ancestors(field, scenario.view)
            .all(|outer| self.granted(outer) >= View);
        let is_licensed =
            license.can_write() || license == License::Read && is_locked && self.is_in(GroupId(3));
        let is_read_only = !field.kind.holds_data()
            || field.mode == FieldMode::System
            || is_stored && is_locked && field.id.0 == 2;
        let ceiling = if is_read_only || is_stored && !is_licensed {
            View
        } else {
            Change
        };
        let source = if field.kind == FieldKind::Column {
            self.source(field)
        } else {
            Change
        };
        [
            self.opens(),
            self.sees_rows(field),
            pass(is_shown),
            self.granted(field),
            source,
            ceiling,
        ]
        .into_iter()
        .min()
        .unwrap()
    }
}
