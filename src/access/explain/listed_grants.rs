//! The entries of all the permission lists that one answer goes through.

use super::explanation::{Explained, Explanation};
use crate::access::column_source::ColumnSource;
use crate::access::context::SubjectContext;
use crate::access::gates;
use crate::access::gates::required_field::required_fields;
use crate::access::membership::{ListOwner, ONLY_SUBJECT, routes};
use crate::access::scenario::Operation;
use crate::access::sets::Certainty;
use crate::access::undescribed::is_held_through_described;
use crate::model::{Field, FieldId, FieldKind, Form, Grantee, GroupId, Level, Model};

/// An entry for anybody but Public. Its levels are what its list lets through, so a list that only
/// has to be passed counts as Change.
pub(super) struct ListedGrant<'a> {
    pub(super) grantee: Grantee,
    pub(super) owner: ListOwner<'a>,
    pub(super) level: Level,
    /// What the same list gives everybody.
    pub(super) to_public: Level,
    /// The least that the same list gives the subject.
    pub(super) to_subject: Level,
    /// The part of that which comes through groups that the sources describe.
    pub(super) through_described: Level,
    /// Whether a group's maximum applies, as it does on a field.
    pub(super) can_be_capped: bool,
}

pub(super) fn behind<'a>(
    context: &SubjectContext<'a>,
    explanation: &Explanation,
) -> Vec<ListedGrant<'a>> {
    let form = context.form();
    let workflow = &context.model().workflow;
    let is_existing = context.form_context().operation == Operation::Existing;

    let mut lists = GrantCollector {
        context,
        grants: Vec::new(),
    };
    lists.add_form(form);
    let mut checks = explanation.checks.iter();
    if checks.any(|check| check.gate == gates::request_id::NAME && check.allows.is_some()) {
        lists.add_request_id(form);
    }

    match &explanation.topic {
        Explained::Form if is_existing => {}
        Explained::Form => {
            for field in required_fields(form) {
                lists.add_field(form, field, Level::Change);
            }
        }
        Explained::Field(id, _) => {
            if let Some(field) = form.field(*id) {
                lists.add_nested_field(field, explanation.ceiling);
            }
        }
        Explained::Link(name) => {
            if let Some(link) = workflow.links().get(name) {
                lists.add_passed(link.permissions.iter().copied(), ListOwner::link(link));
                for field in link.fields.iter().filter_map(|&id| form.field(id)) {
                    lists.add_nested_field(field, Level::View);
                }
            }
        }
        Explained::Guide(name) => {
            if let Some(guide) = workflow.guides.get(name) {
                lists.add_passed(guide.permissions.grantees(), ListOwner::guide(guide));
            }
        }
    }
    lists.grants
}

/// The form that the explained field draws on, if it is a column.
pub(super) fn source_form<'a>(
    context: &SubjectContext<'a>,
    explanation: &Explanation,
) -> Option<&'a Form> {
    let Explained::Field(id, _) = explanation.topic else {
        return None;
    };
    let form = context.form();
    match ColumnSource::of(context.model(), form, form.field(id)?) {
        ColumnSource::Form(source, _) => Some(source),
        ColumnSource::Local(_) | ColumnSource::Unknown(_) => None,
    }
}

struct GrantCollector<'c, 'a> {
    context: &'c SubjectContext<'a>,
    grants: Vec<ListedGrant<'a>>,
}

impl<'a> GrantCollector<'_, 'a> {
    fn add_form(&mut self, form: &'a Form) {
        let owner = ListOwner::form(form);
        self.add_passed(form.permissions.grantees(), owner);

        let listed_groups = self.context.subject().listed_groups();
        if listed_groups.contains(&GroupId::SUB_ADMINISTRATOR) {
            let subadministrators = form.subadministrators.iter().copied();
            self.add_passed(subadministrators, owner.without_inheritance());
        }
    }

    fn add_request_id(&mut self, form: &'a Form) {
        if let Some(request_id) = form.field(FieldId::REQUEST_ID) {
            self.add_field(form, request_id, Level::View);
        }
    }

    /// Adds a field of the form at hand, with its containers and with a column's source.
    fn add_nested_field(&mut self, field: &'a Field, enough: Level) {
        let form = self.context.form();
        self.add_field(form, field, enough);
        for container in form.ancestors(field, self.context.form_context().view) {
            self.add_field(form, container, Level::View);
        }
        if field.kind != FieldKind::Column {
            return;
        }

        match ColumnSource::of(self.context.model(), form, field) {
            ColumnSource::Local(source) => self.add_field(form, source, enough),
            ColumnSource::Form(source_form, source) => {
                self.add_form(source_form);
                self.add_request_id(source_form);
                if let Ok(source) = source {
                    self.add_field(source_form, source, enough);
                }
            }
            ColumnSource::Unknown(_) => {}
        }
    }

    /// A grant of `enough` lets everything through.
    fn add_field(&mut self, form: &'a Form, field: &Field, enough: Level) {
        let mut entries = Vec::new();
        for (grantee, grant) in field.permissions.iter() {
            let is_enough = grant.level() >= enough;
            let level = if is_enough {
                Level::Change
            } else {
                Level::View
            };
            entries.push((grantee, level));
        }

        let start = self.grants.len();
        self.add(&entries, ListOwner::form(form));
        for grant in &mut self.grants[start..] {
            grant.can_be_capped = true;
        }
    }

    /// Adds a list that is either passed or not.
    fn add_passed(&mut self, grantees: impl Iterator<Item = Grantee>, owner: ListOwner<'a>) {
        let entries: Vec<_> = grantees.map(|grantee| (grantee, Level::Change)).collect();
        self.add(&entries, owner);
    }

    fn add(&mut self, entries: &[(Grantee, Level)], owner: ListOwner<'a>) {
        let public = Grantee::Group(GroupId::PUBLIC);
        let model = self.context.model();
        let mut to_public = Level::None;
        let mut to_subject = Level::None;
        let mut through_described = Level::None;
        for &(grantee, level) in entries {
            if grantee == public {
                to_public = level;
            }
            let holders = self.context.membership().holding([grantee], owner);
            if holders.of(ONLY_SUBJECT) == Certainty::Always {
                let delivered = level.min(surely_delivered(model, grantee, owner));
                to_subject = to_subject.max(delivered);
                if is_held_through_described(self.context, grantee, owner) {
                    through_described = through_described.max(delivered);
                }
            }
        }

        for &(grantee, level) in entries.iter().filter(|(grantee, _)| *grantee != public) {
            self.grants.push(ListedGrant {
                grantee,
                owner,
                level,
                to_public,
                to_subject,
                through_described,
                can_be_capped: false,
            });
        }
    }
}

/// The lowest maximum on any way in which an entry for `grantee` reaches somebody.
fn surely_delivered(model: &Model, grantee: Grantee, owner: ListOwner) -> Level {
    let caps = routes(model, grantee, owner)
        .into_iter()
        .map(|route| route.cap);
    caps.min().unwrap_or(Level::None)
}
