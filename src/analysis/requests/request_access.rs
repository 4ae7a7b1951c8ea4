//! Who sees a request, worked out for one request after another without an evaluator for each.
//!
//! A request decides only who is in the row-level groups. So the gates are evaluated once for each
//! such group, and a request then costs no more than reading its row-level fields.

use std::cell::RefCell;
use std::rc::Rc;

use crate::access::{
    Certainty, ConditionalGate, FormAccess, Population, RowLevelGroup, SubjectBounds, SubjectSet,
    describe_item, named_in,
};
use crate::model::{Field, FieldId, Form, GroupId, ListItem, Request};
use crate::support::Map;

/// A population's access to the requests of one form. Making one does not read the requests, so a
/// grid can ask for just the rows and columns that it shows.
pub(crate) struct RequestAccess<'a> {
    access: FormAccess<'a>,
    /// Those who see a request that names them in every row-level field.
    at_best: SubjectBounds,
    /// Those of whom it is unknown whether they can open the form.
    may_open: SubjectSet,
    /// The gates at which the request makes a difference.
    gates: Vec<ConditionalGate>,
    /// The row-level fields that bear on who sees a request.
    fields: Vec<DecidingField<'a>>,
    /// The entries of Request ID's list.
    grants: Vec<Way>,
    /// Requests name the same few groups over and over.
    entry_cache: RefCell<Map<(GroupId, ListItem), Rc<Way>>>,
}

/// A row-level field that bears on who sees a request.
struct DecidingField<'a> {
    field: &'a Field,
    group: GroupId,
}

/// A grant, or an entry of a row-level field, that can show a request.
struct Way {
    words: String,
    reaches: SubjectBounds,
}

/// Who sees one request.
pub(crate) struct RequestViewers {
    /// Nobody is in these "on some requests", since the request is given.
    pub(crate) bounds: SubjectBounds,
    /// The entries of the request's row-level fields that may name somebody of the population.
    entries: Vec<Rc<Way>>,
}

impl<'a> RequestAccess<'a> {
    pub(crate) fn new(population: &'a Population<'a>, form: &'a Form) -> Self {
        let access = FormAccess::any_request(population, form);
        let on_any = access.sees_requests();
        let gates = access.conditional_gates_to_requests();

        Self {
            at_best: SubjectBounds::surely(&on_any.on_some)
                .or(&SubjectBounds::perhaps(&on_any.possibly)),
            may_open: access.can_open().unknown(),
            fields: deciding_fields(&access, &gates),
            grants: grants(&access),
            gates,
            access,
            entry_cache: RefCell::default(),
        }
    }

    pub(crate) fn population(&self) -> &'a Population<'a> {
        self.access.population()
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.access.form()
    }

    /// Who sees `request`, which need not be a loaded one.
    pub(crate) fn viewers(&self, request: &Request) -> RequestViewers {
        let mut entries = Vec::new();
        let mut members = Vec::with_capacity(self.fields.len());
        for deciding in &self.fields {
            let mut named = SubjectBounds::NOBODY;
            for item in named_in(self.access.model(), self.form(), request, deciding.field.id) {
                let entry = self.entry(deciding, item);
                if !entry.reaches.possibly.is_empty() {
                    named = named.or(&entry.reaches);
                    entries.push(entry);
                }
            }
            members.push(named);
        }

        let mut bounds = self.at_best.clone();
        for gate in &self.gates {
            let mut passing = gate.without_group.view.clone();
            for (deciding, named) in self.fields.iter().zip(&members) {
                if !named.possibly.is_empty() {
                    let with_group = gate.with(RowLevelGroup::OnRequest(deciding.group));
                    passing = passing.or(&named.clone().and(&with_group.view));
                }
            }
            bounds = bounds.and(&passing);
        }
        RequestViewers { bounds, entries }
    }

    /// Every way in which the subject at this position gets the request: outright grants, and the
    /// entries that name them. One that rests on something unknown starts with `perhaps`.
    pub(crate) fn through(&self, viewers: &RequestViewers, subject: usize) -> Vec<String> {
        if !viewers.bounds.possibly.contains(subject) {
            return Vec::new();
        }
        if self.population().administrators.contains(subject) {
            return vec!["administrator".to_owned()];
        }
        let admin = self.access.admins().of(subject);
        if admin == Certainty::Always {
            return vec!["subadministrator".to_owned()];
        }

        let mut through = Vec::new();
        let entries = viewers.entries.iter().map(Rc::as_ref);
        for way in self.grants.iter().chain(entries) {
            let words = match way.reaches.of(subject) {
                Certainty::Always => way.words.clone(),
                Certainty::Unknown => format!("perhaps {}", way.words),
                // A grant to a row-level group is told by the entry that matches.
                Certainty::OnSomeRequests | Certainty::Never => continue,
            };
            if !through.contains(&words) {
                through.push(words);
            }
        }

        let is_sure = viewers.bounds.always.contains(subject);
        if admin == Certainty::Unknown && !is_sure {
            through.push("perhaps an administrator or subadministrator".to_owned());
        }
        if through.is_empty() {
            through.push(self.way_without_grant().to_owned());
        }
        if self.may_open.contains(subject) {
            through.push("only if they can open the form".to_owned());
        }
        through
    }

    /// The row-level fields that bear on who sees a request, but that no loaded request has a value
    /// in. An export may have left them out.
    pub(crate) fn fields_never_given(&self) -> Vec<&'a Field> {
        let form = self.form();
        let mut never_given = Vec::new();
        for &DecidingField { field, .. } in &self.fields {
            let mut pairs = form.dynamic_inheritance.iter();
            let is_derived = pairs.any(|pair| pair.target == field.id);
            let mut requests = form.requests.iter();
            if !is_derived && requests.all(|request| request.given(field.id).is_none()) {
                never_given.push(field);
            }
        }
        never_given
    }

    /// How a subject gets a request although no grant on Request ID reaches them.
    fn way_without_grant(&self) -> &'static str {
        match self.form().field(FieldId::REQUEST_ID) {
            Some(_) => "a grant or a subadministrator list that rests on a row-level group",
            None => "access to the form, which has no Request ID field",
        }
    }

    fn entry(&self, deciding: &DecidingField, item: ListItem) -> Rc<Way> {
        let mut cache = self.entry_cache.borrow_mut();
        let entry = cache
            .entry((deciding.group, item))
            .or_insert_with_key(|(_, item)| {
                let Field { id, name, .. } = deciding.field;
                let named = describe_item(self.access.model(), self.form(), *id, item);
                Rc::new(Way {
                    words: format!("{name} (field {id}) names {named}"),
                    reaches: self.access.matching_item(item),
                })
            });
        Rc::clone(entry)
    }
}

/// The fields of the row-level groups that Request ID is granted to, or that another gate asks for.
fn deciding_fields<'a>(
    access: &FormAccess<'a>,
    gates: &[ConditionalGate],
) -> Vec<DecidingField<'a>> {
    let on_request_id = access.row_level_groups_on_request_id();
    let mut fields = Vec::new();
    for field in access.form().fields() {
        let Some(group) = field.id.driven_group() else {
            continue;
        };
        let on_request = RowLevelGroup::OnRequest(group);
        let is_asked_for = gates
            .iter()
            .any(|gate| *gate.with(on_request) != gate.without_group);
        if is_asked_for || on_request_id.contains(&group) {
            fields.push(DecidingField { field, group });
        }
    }
    fields
}

fn grants(access: &FormAccess) -> Vec<Way> {
    let form = access.form();
    let Some(request_id) = form.field(FieldId::REQUEST_ID) else {
        return Vec::new();
    };
    let mut grants = Vec::new();
    for (grantee, grant) in request_id.permissions.iter() {
        let name = access.model().describe(grantee, form.application.as_ref());
        grants.push(Way {
            words: format!("Request ID is granted to {name}"),
            reaches: access.delivered_by(grantee, grant).view,
        });
    }
    grants
}
