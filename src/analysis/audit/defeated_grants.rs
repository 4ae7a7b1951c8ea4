//! Finds grants on a field that reach a user whom another gate then stops: the form's list, Request
//! ID, the licence or a container.
//!
//! These four rules share one pass over the fields, because working out whom each field's list
//! reaches is most of their cost.

use super::finding::{AffectedFields, FindingList};
use super::id::FindingObject;
use super::minor::MinorCause;
use super::rule::Rule;
use super::scratch::{is_default_grant, is_scratch};
use super::wording::{field_names, on_view};
use crate::access::explain::GateName;
use crate::access::gates;
use crate::access::{Answers, FormAccess, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldId, Form, Grantee, ViewIndex};
use crate::support::Map;

pub(super) fn find(access: &FormAccess, can_open: &SubjectBounds, findings: &mut FindingList) {
    let mut search = DefeatedGrantSearch::new(access, can_open);
    for field in access.form().fields() {
        search.check(field);
    }

    let form = access.form();
    report_no_form_access(form, &search.by_form.finish(), findings);
    report_no_request_id(form, &search.by_request_id.finish(), findings);
    report_no_license(access, &search.by_license.finish(), findings);
    let hidden = merge_containers(form, search.by_container);
    report_hidden_by_container(form, &hidden, findings);
}

/// Whether anybody at all can change `field`. If not, no grant and no licence would help.
pub(super) fn is_writable<'a>(access: &FormAccess<'a>, field: &'a Field) -> bool {
    let allowed = access.answers_at(field, &[gates::read_only::NAME]);
    !allowed.change.possibly.is_empty()
}

/// The subjects to whom an entry other than Public's gives Change on `field`, on every request.
pub(super) fn writers_by_name(access: &FormAccess, field: &Field) -> SubjectSet {
    let mut writers = SubjectSet::Nobody;
    for (grantee, grant) in field.permissions.iter() {
        if grantee != Grantee::PUBLIC {
            writers.add(&access.delivered_by(grantee, grant).change.always);
        }
    }
    writers
}

/// The grants that one gate defeats.
struct DefeatedGrants<'a> {
    /// The subjects whom the gate stops.
    stopped: SubjectSet,
    /// The fields that are granted to one of those.
    fields: Vec<&'a Field>,
    /// Everybody who is granted one of these fields. Narrowing this set to the stopped subjects
    /// once, at the end, is cheaper than doing so for each field.
    granted: SubjectSet,
}

impl<'a> DefeatedGrants<'a> {
    fn new(stopped: SubjectSet) -> Self {
        Self {
            stopped,
            fields: Vec::new(),
            granted: SubjectSet::Nobody,
        }
    }

    /// Records `field` if the gate stops anybody to whom it is `granted`.
    fn check(&mut self, field: &'a Field, granted: &SubjectSet) {
        if granted.overlaps(&self.stopped) {
            self.fields.push(field);
            self.granted.add(granted);
        }
    }

    fn finish(self) -> AffectedFields<'a> {
        AffectedFields {
            fields: self.fields,
            subjects: self.granted.and(&self.stopped),
        }
    }
}

/// The state of the pass over one form's fields.
struct DefeatedGrantSearch<'s, 'a> {
    access: &'s FormAccess<'a>,
    only_admins_can_open: bool,
    /// The subjects who can open the form and are known to see at least some request.
    sees_requests: SubjectSet,
    by_form: DefeatedGrants<'a>,
    by_request_id: DefeatedGrants<'a>,
    by_license: DefeatedGrants<'a>,
    /// The key is the innermost container, which decides the containers further out as well.
    by_container: Map<FieldId, DefeatedGrants<'a>>,
}

impl<'s, 'a> DefeatedGrantSearch<'s, 'a> {
    /// Works out whom each gate stops. A subject counts only at the first gate that does.
    fn new(access: &'s FormAccess<'a>, can_open: &SubjectBounds) -> Self {
        let request_id = on_stored_fields(access, gates::request_id::NAME);
        let license = on_stored_fields(access, gates::license::NAME);
        let sees_requests = can_open.clone().and(&request_id.view);

        let without_form = access
            .passes_account_and_application()
            .always
            .without(&can_open.possibly)
            .without(&stand_ins_without_own_members(access));
        let without_requests = can_open.always.clone().without(&sees_requests.possibly);
        let sees_requests = sees_requests.on_some;
        let without_license = sees_requests.clone().without(&license.change.always);
        let ordinary_openers = can_open.possibly.clone().without(&access.admins().possibly);

        Self {
            access,
            only_admins_can_open: ordinary_openers.is_empty(),
            sees_requests,
            by_form: DefeatedGrants::new(without_form),
            by_request_id: DefeatedGrants::new(without_requests),
            by_license: DefeatedGrants::new(without_license),
            by_container: Map::default(),
        }
    }

    fn check(&mut self, field: &'a Field) {
        let granted = self.access.delivered(&field.permissions);
        self.check_form(field, &granted);

        if self.access.form().stores(field) {
            self.by_request_id.check(field, &granted.view.on_some);
            self.check_license(field, &granted);
            if !is_scratch(field) {
                self.check_containers(field, &granted);
            }
        }
    }

    fn check_form(&mut self, field: &'a Field, granted: &Answers) {
        if self.by_form.stopped.is_empty() {
            return;
        }
        if self.only_admins_can_open || field.permissions.get(Grantee::PUBLIC).is_none() {
            self.by_form.check(field, &granted.view.always);
            return;
        }

        // A grant to Public behind a restricted form is the usual design and no slip, so only the
        // other entries count.
        let mut granted_by_name = SubjectSet::Nobody;
        for (grantee, grant) in field.permissions.iter() {
            if grantee != Grantee::PUBLIC {
                granted_by_name.add(&self.access.delivered_by(grantee, grant).view.always);
            }
        }
        self.by_form.check(field, &granted_by_name);
    }

    fn check_license(&mut self, field: &'a Field, granted: &Answers) {
        // The test for an overlap is the cheaper one, and usually fails.
        let writers = &granted.change.always;
        if writers.overlaps(&self.by_license.stopped) && is_writable(self.access, field) {
            self.by_license.check(field, writers);
        }
    }

    fn check_containers(&mut self, field: &'a Field, granted: &Answers) {
        let Some(parent) = field.parent_on(self.access.view()) else {
            return;
        };
        let defeated = self.by_container.entry(parent).or_insert_with(|| {
            let containers = self.access.answers_at(field, &[gates::container::NAME]);
            let stopped = self
                .sees_requests
                .clone()
                .without(&containers.view.possibly);
            DefeatedGrants::new(stopped)
        });
        defeated.check(field, &granted.view.on_some);
    }
}

/// The stand-ins of which it says nothing that they cannot open a form. Whoever is in a row-level
/// group opens it through their other groups, and an undefined role has a finding of its own.
fn stand_ins_without_own_members(access: &FormAccess) -> SubjectSet {
    let model = access.model();
    if !model.users.is_empty() {
        return SubjectSet::Nobody;
    }

    let application = access.form().application.as_ref();
    let population = access.population();
    let mut positions = Vec::new();
    for (position, subject) in population.subjects.iter().enumerate() {
        let has_no_members = match subject.grantee() {
            Some(Grantee::Group(group)) => group.is_row_level(),
            Some(Grantee::Role(role)) => {
                !model.roles_unknown(application) && model.role(application, role).is_none()
            }
            None => false,
        };
        if has_no_members {
            positions.push(position);
        }
    }
    SubjectSet::of(population.size(), positions)
}

/// What a gate allows that is the same for all stored fields. Without such a field it stops nobody.
fn on_stored_fields(access: &FormAccess, gate: GateName) -> Answers {
    let form = access.form();
    match form.fields().iter().find(|field| form.stores(field)) {
        Some(field) => access.answers_at(field, &[gate]),
        None => Answers::CHANGE,
    }
}

/// The fields that any container hides, in the order of the form.
fn merge_containers<'a>(
    form: &Form,
    by_container: Map<FieldId, DefeatedGrants<'a>>,
) -> AffectedFields<'a> {
    let mut hidden = AffectedFields::default();
    for defeated in by_container.into_values() {
        let affected = defeated.finish();
        hidden.subjects.add(&affected.subjects);
        hidden.fields.extend(affected.fields);
    }
    hidden.fields.sort_by_key(|field| form.position(field.id));
    hidden
}

fn has_only_default_grants(field: &Field) -> bool {
    let mut grants = field.permissions.iter();
    grants.all(|(grantee, grant)| is_default_grant(field, grantee, grant))
}

fn report_no_form_access(form: &Form, affected: &AffectedFields, findings: &mut FindingList) {
    // BMC's defaults are no sign that anybody was meant to have the form.
    if affected
        .fields
        .iter()
        .all(|field| has_only_default_grants(field))
    {
        return;
    }
    let message = format!(
        "{} granted {} but cannot open {}.",
        findings.names_and_verb(&affected.subjects, "is", "are"),
        field_names(&affected.fields),
        form.name,
    );
    let object = FindingObject::Form(form);
    findings
        .add_on_fields(Rule::NoFormAccess, object, affected, message)
        .name_subjects();
}

fn report_no_request_id(form: &Form, affected: &AffectedFields, findings: &mut FindingList) {
    if affected.is_empty() {
        return;
    }
    let message = format!(
        "{} granted {} on {} but can never see Request ID, so no existing request opens.",
        findings.names_and_verb(&affected.subjects, "is", "are"),
        field_names(&affected.fields),
        form.name,
    );
    let object = FindingObject::Form(form);
    findings
        .add_on_fields(Rule::NoRequestId, object, affected, message)
        .name_subjects();
}

fn report_no_license(access: &FormAccess, affected: &AffectedFields, findings: &mut FindingList) {
    if affected.is_empty() {
        return;
    }
    let mut message = format!(
        "{} granted Change on {} of {} without a write licence.",
        findings.names_and_verb(&affected.subjects, "is", "are"),
        field_names(&affected.fields),
        access.form().name,
    );
    let license = on_stored_fields(access, gates::license::NAME);
    if affected.subjects.overlaps(&license.change.on_some) {
        message.push_str(" In Locked mode a Read licence is enough for one's own requests.");
    }
    let object = FindingObject::Form(access.form());
    let finding = findings.add_on_fields(Rule::ChangeWithoutLicense, object, affected, message);
    finding.name_subjects();

    let mut fields = affected.fields.iter();
    if !fields.any(|field| writers_by_name(access, field).overlaps(&affected.subjects)) {
        finding.mark_minor(MinorCause::UnlicensedThroughPublic, &access.form().name);
    }
}

fn report_hidden_by_container(form: &Form, affected: &AffectedFields, findings: &mut FindingList) {
    if affected.is_empty() {
        return;
    }
    let message = format!(
        "{}, only a container hides {} from {}; an API client can probably still read the data.",
        on_view(form, ViewIndex::default()),
        field_names(&affected.fields),
        findings.names(&affected.subjects),
    );
    let object = FindingObject::Form(form);
    findings
        .add_on_fields(Rule::HiddenOnlyByContainer, object, affected, message)
        .name_subjects();
}
