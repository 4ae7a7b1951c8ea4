//! The rules once more, as plainly as they can be written, for one subject at a time.
//!
//! This shares no code with the evaluator that it checks.

use crate::access::{Operation, Perspective, Scenario, Subject};
use crate::model::{
    ActiveLink, Expression, Field, FieldId, FieldKind, FieldMode, FieldSource, Form, FormType,
    Grantee, GroupId, Guide, Level, License, ListItem, Membership, Model, Request, RoleId, State,
    ViewIndex,
};

/// How to settle whatever depends on the request or is not loaded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outlook {
    /// Against the subject, which gives `access`.
    Worst,
    /// In the subject's favour, which gives `up_to`.
    Best,
}

impl Outlook {
    fn opposite(self) -> Self {
        match self {
            Self::Worst => Self::Best,
            Self::Best => Self::Worst,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Oracle<'a> {
    pub(super) model: &'a Model,
    pub(super) form: &'a Form,
    pub(super) subject: &'a Subject,
    pub(super) request: Option<&'a Request>,
    pub(super) outlook: Outlook,
}

/// Whether the request's row-level fields count towards membership.
#[derive(Clone, Copy, PartialEq)]
enum RowLevelGroups {
    Count,
    DoNotCount,
}

impl Oracle<'_> {
    pub(super) fn level(self, field: &Field, scenario: &Scenario) -> Level {
        if !self.opens_form() {
            return Level::None;
        }
        match scenario.operation {
            Operation::Existing => {
                let meets_containers = scenario.perspective != Perspective::Api;
                if meets_containers && !self.sees_containers(field, scenario.view) {
                    return Level::None;
                }
                self.level_on_existing_request(field)
            }
            Operation::Submit if self.can_set(field) => Level::Change,
            Operation::Submit => Level::None,
        }
    }

    pub(super) fn runs(self, link: &ActiveLink, scenario: &Scenario) -> bool {
        let mut is_listed = self.is_admin();
        for &grantee in &link.permissions {
            is_listed |= self.reaches(grantee, link.inherit).is_some();
        }
        let mut sees_a_field = link.fields.is_empty();
        for &id in &link.fields {
            sees_a_field |= self.level(self.form.field(id).unwrap(), scenario) >= Level::View;
        }
        link.enabled && self.opens_form() && is_listed && sees_a_field
    }

    pub(super) fn may_use(self, guide: &Guide) -> bool {
        let mut grantees = guide.permissions.grantees();
        self.is_admin() || grantees.any(|grantee| self.reaches(grantee, guide.inherit).is_some())
    }

    pub(super) fn sees_containers(self, field: &Field, view: ViewIndex) -> bool {
        let mut containers = self.form.ancestors(field, view);
        containers.all(|container| self.granted(container) >= Level::View)
    }

    fn level_on_existing_request(self, field: &Field) -> Level {
        if !self.sees_requests(field) {
            return Level::None;
        }
        if field.kind == FieldKind::Column && !self.sees_source(field) {
            return Level::None;
        }

        let is_stored = self.form.stores(field);
        let is_locked = self.model.settings.is_locked();
        let license = self.subject.license();
        let is_licensed = license.can_write()
            || (license == License::Read && is_locked && self.is_in(GroupId(3)));
        let is_read_only = !field.kind.holds_data()
            || field.mode == FieldMode::System
            || (is_stored && is_locked && field.id == FieldId(2));
        let may_store = is_licensed && self.has_application_license();
        if is_read_only || (is_stored && !may_store) {
            self.granted(field).min(Level::View)
        } else {
            self.granted(field)
        }
    }

    fn has_application_license(self) -> bool {
        let Some(needed) = &self.form.license else {
            return true;
        };
        if self.is_admin() || self.subject.is_stand_in() {
            return true;
        }
        let Some(user) = self.subject.user() else {
            return false;
        };

        let mut listed = user.application_licenses.iter().flatten();
        let is_unknown = user.application_licenses.is_none() || user.license == License::Bundled;
        listed.any(|license| license.name == *needed)
            || (is_unknown && self.outlook == Outlook::Best)
    }

    fn has_license_to_administer(self) -> bool {
        match self.subject.license() {
            License::Fixed => true,
            License::Bundled => self.outlook == Outlook::Best,
            _ => false,
        }
    }

    fn can_set(self, field: &Field) -> bool {
        if !self.form.stores(field) || field.mode == FieldMode::System {
            return false;
        }
        field.any_user_submit
            || (self.granted(field) == Level::Change && self.subject.license().can_write())
    }

    fn opens_form(self) -> bool {
        if !self.subject.is_enabled() {
            return false;
        }
        if self.is_admin() {
            return true;
        }
        if let Some(application) = self.model.application(self.form.application.as_ref())
            && *application.state() == State::Maintenance
        {
            return false;
        }
        let mut grantees = self.form.permissions.grantees();
        grantees.any(|grantee| self.reaches(grantee, self.form.inherit).is_some())
    }

    fn sees_requests(self, field: &Field) -> bool {
        if !self.form.stores(field) || self.is_admin() {
            return true;
        }
        match self.form.field(FieldId(1)) {
            Some(request_id) => self.granted(request_id) >= Level::View,
            None => self.form.form_type != FormType::Regular,
        }
    }

    fn sees_source(self, column: &Field) -> bool {
        let if_unknown = self.is_in(GroupId(1)) || self.outlook == Outlook::Best;
        let Some(table) = self.form.parent_of(column, ViewIndex::default()) else {
            return if_unknown;
        };
        if let FieldSource::Local(id) = column.source {
            return match self.form.field(id) {
                Some(field) => self.granted(field) >= Level::View,
                None => if_unknown,
            };
        }
        let Some(form) = table
            .source_form()
            .and_then(|name| self.model.forms.get(name))
        else {
            return if_unknown;
        };

        let there = Self {
            form,
            request: None,
            ..self
        };
        if !there.opens_form() {
            return false;
        }
        if let FieldSource::Field(id) = column.source
            && let Some(field) = form.field(id)
        {
            return there.sees_requests(field) && there.granted(field) >= Level::View;
        }
        if_unknown
    }

    pub(super) fn granted(self, field: &Field) -> Level {
        if self.is_admin() {
            return Level::Change;
        }
        let mut highest = Level::None;
        for (grantee, grant) in field.permissions.iter() {
            if let Some(cap) = self.reaches(grantee, self.form.inherit) {
                highest = highest.max(grant.level().min(cap));
            }
        }
        highest
    }

    fn is_admin(self) -> bool {
        if self.is_in(GroupId(1)) {
            return true;
        }
        let mut list = self.form.subadministrators.iter();
        self.is_in(GroupId(5))
            && self.has_license_to_administer()
            && list.any(|&grantee| {
                self.through_grantee(grantee, RowLevelGroups::Count)
                    .is_some()
            })
    }

    /// The highest cap among the ways in which an entry reaches the subject, if any does.
    fn reaches(self, grantee: Grantee, inherit: bool) -> Option<Level> {
        match grantee {
            Grantee::Group(group) if inherit => {
                self.through_hierarchy(group, RowLevelGroups::Count)
            }
            _ => self.through_grantee(grantee, RowLevelGroups::Count),
        }
    }

    /// The same without static inheritance.
    fn through_grantee(self, grantee: Grantee, row_level: RowLevelGroups) -> Option<Level> {
        match grantee {
            Grantee::Group(group) => self.through_group(group, row_level),
            Grantee::Role(role) => self.through_role(role, row_level),
        }
    }

    fn through_group(self, group: GroupId, row_level: RowLevelGroups) -> Option<Level> {
        let is_member = match row_level {
            RowLevelGroups::Count => self.is_in(group),
            RowLevelGroups::DoNotCount => self.is_always_in(group),
        };
        is_member.then_some(self.model.groups.maximum(group))
    }

    fn through_hierarchy(self, group: GroupId, row_level: RowLevelGroups) -> Option<Level> {
        let mut highest = self.through_group(group, row_level);
        for ancestor in self.model.groups.ancestors(group) {
            highest = highest.max(self.through_group(ancestor, row_level));
        }
        Some(highest?.min(self.model.groups.maximum(group)))
    }

    fn through_role(self, id: RoleId, row_level: RowLevelGroups) -> Option<Level> {
        let application = self.model.application(self.form.application.as_ref());
        let role = application.and_then(|application| application.role(id));
        if self.subject.grantee() == Some(Grantee::Role(id))
            && self.subject.role_application() == self.form.application.as_ref()
        {
            return Some(role.map_or(Level::Change, |role| role.max.level()));
        }
        let Some(application) = application else {
            // Any user may hold a role of an application that is not loaded.
            let may_hold = self.form.application.is_some() && self.subject.user().is_some();
            return (may_hold && self.outlook == Outlook::Best).then_some(Level::Change);
        };

        let role = role?;
        let mut highest = None;
        for &group in role.groups_in(application.state()) {
            highest = highest.max(self.through_hierarchy(group, row_level));
        }
        Some(highest?.min(role.max.level()))
    }

    fn is_in(self, group: GroupId) -> bool {
        if self.is_always_in(group) {
            return true;
        }
        let Some(field) = group.driving_field().and_then(|id| self.form.field(id)) else {
            return false;
        };
        match self.request {
            Some(request) => self
                .named_in(request, field.id)
                .iter()
                .any(|item| self.matches(item)),
            None => self.outlook == Outlook::Best,
        }
    }

    /// What a row-level field holds, or what dynamic inheritance would write there.
    fn named_in(self, request: &Request, field: FieldId) -> Vec<ListItem> {
        if request.given(field).is_some() {
            return request.named_in(field);
        }
        let mut groups = Vec::new();
        let pairs = self.form.dynamic_inheritance.iter();
        for pair in pairs.filter(|pair| pair.target == field) {
            for item in request.named_in(pair.source) {
                match item {
                    ListItem::Id(grantee) => groups.extend(grantee.group()),
                    ListItem::Name(name) => groups.extend(self.model.groups.named(&name)),
                    ListItem::Login(_) => {}
                }
            }
        }

        let mut items = Vec::new();
        for group in groups {
            for ancestor in self.model.groups.ancestors(group) {
                items.push(ListItem::Id(Grantee::Group(ancestor)));
            }
        }
        items
    }

    /// Whether an item of a request's row-level field means the subject.
    fn matches(self, item: &ListItem) -> bool {
        let mut named = Vec::new();
        match item {
            ListItem::Login(login) => return self.has_login(login),
            ListItem::Id(grantee) => named.push(*grantee),
            ListItem::Name(name) => {
                for &group in self.model.groups.named(name) {
                    named.push(Grantee::Group(group));
                }
                if let Some(application) = self.model.application(self.form.application.as_ref()) {
                    named.extend(
                        application
                            .roles_named(name)
                            .map(|role| Grantee::Role(role.id)),
                    );
                }
            }
        }
        named.into_iter().any(|grantee| {
            self.through_grantee(grantee, RowLevelGroups::DoNotCount)
                .is_some()
        })
    }

    pub(super) fn is_always_in(self, id: GroupId) -> bool {
        if id == GroupId(0) || self.subject.grantee() == Some(Grantee::Group(id)) {
            return true;
        }
        if id.is_row_level() || *self.subject == Subject::Guest {
            return false;
        }
        if let Some(group) = self.model.groups.get(id)
            && let Membership::Computed { expression, .. } = &group.membership
        {
            return self.satisfies(expression);
        }
        let Some(user) = self.subject.user() else {
            return false;
        };
        user.groups.contains(&id) && (id != GroupId(1) || self.has_license_to_administer())
    }

    fn satisfies(self, expression: &Expression<GroupId>) -> bool {
        match expression {
            Expression::Group(id) => self.is_always_in(*id),
            Expression::Login(login) => self.has_login(login),
            Expression::Not(term) => {
                let outlook = self.outlook.opposite();
                !Self { outlook, ..self }.satisfies(term)
            }
            Expression::All(terms) => terms.iter().all(|term| self.satisfies(term)),
            Expression::Any(terms) => terms.iter().any(|term| self.satisfies(term)),
        }
    }

    fn has_login(self, login: &str) -> bool {
        self.subject.user().is_some_and(|user| user.login == login)
    }
}
