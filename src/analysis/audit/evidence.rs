//! Where a finding can be seen: which of its subjects go with which of its fields and links, and in
//! which answer.
//!
//! A finding adds up subjects and fields, so not every pair of them shows the fault.

use super::blanks::{sees_blank_column, view_of_pool};
use super::blocked_set_fields::blocked_subjects;
use super::finding::Finding;
use super::rule::Rule;
use crate::access::{
    Cell, FormAccess, ListOwner, Operation, Perspective, Population, Scenario, SubjectSet,
};
use crate::edit::is_forbidden_grantee;
use crate::model::{Field, Form, GridRow, Name, ViewIndex, Visibility};

/// The subjects whose cells in one row show a finding, when `scenario` is asked.
pub(crate) struct RowEvidence {
    pub(crate) row: GridRow,
    pub(crate) scenario: Scenario,
    pub(crate) subjects: SubjectSet,
    /// Those of `subjects` whose cell shows it without a "may" or an "on some requests".
    pub(crate) plainly: SubjectSet,
}

/// The rows and links of a finding's form that bear it out, in the finding's order.
#[derive(Default)]
pub(crate) struct Evidence {
    pub(crate) rows: Vec<RowEvidence>,
    /// Each link, with the subjects for whom it runs in vain.
    pub(crate) links: Vec<(Name, SubjectSet)>,
}

impl Evidence {
    /// `population` is the one that the finding's sets refer to.
    pub(crate) fn of(finding: &Finding, population: &Population, form: &Form) -> Self {
        let access = FormAccess::any_request(population, form);
        let mut evidence = Self::default();

        if finding.fields.is_empty() && finding.links.is_empty() {
            let subjects = shown_on_form(finding.rule, &access);
            evidence.add(
                finding,
                GridRow::Form,
                &Scenario::default(),
                subjects.into(),
            );
        }
        for field in finding.fields.iter().filter_map(|&id| form.field(id)) {
            for scenario in scenarios(finding.rule, &access, field) {
                let asked = FormAccess::new(population, form, &scenario);
                let shown = shown_on_field(finding.rule, &access, &asked, field);
                evidence.add(finding, GridRow::Field(field.id), &scenario, shown);
            }
        }

        if finding.rule == Rule::SetFieldsBlocked {
            for link in population.model.workflow.links_on(&form.name) {
                if finding.links.contains(&link.name) {
                    let subjects = blocked_subjects(&access, link).and(&finding.subjects);
                    evidence.links.push((link.name.clone(), subjects));
                }
            }
        }
        evidence
    }

    fn add(&mut self, finding: &Finding, row: GridRow, scenario: &Scenario, shown: ShownBy) {
        let subjects = shown.at_all.and(&finding.subjects);
        if !subjects.is_empty() {
            self.rows.push(RowEvidence {
                row,
                scenario: scenario.clone(),
                plainly: shown.plainly.and(&subjects),
                subjects,
            });
        }
    }
}

/// The subjects whose cell agrees with a rule.
struct ShownBy {
    at_all: SubjectSet,
    plainly: SubjectSet,
}

impl From<SubjectSet> for ShownBy {
    fn from(subjects: SubjectSet) -> Self {
        Self {
            at_all: subjects.clone(),
            plainly: subjects,
        }
    }
}

/// The questions in whose answers `rule` can show on `field`.
fn scenarios(rule: Rule, access: &FormAccess, field: &Field) -> Vec<Scenario> {
    let mut scenario = Scenario::default();
    match rule {
        Rule::HiddenByUserOnScreen
        | Rule::HiddenOnlyOnScreen
        | Rule::LockedByUserOnScreen
        | Rule::LockedOnlyOnScreen => return on_each_screen(access.form()),
        Rule::PublicChange
        | Rule::HiddenOnlyByContainer
        | Rule::ChangeWithoutLicense
        | Rule::ChangeForViewGroup
        | Rule::GroupOnDeployableForm
        | Rule::FilterTrustsClient
        | Rule::JoinMoreOpen
            if access.form().stores(field) =>
        {
            scenario.perspective = Perspective::Api;
        }
        Rule::CannotSubmit => scenario.operation = Operation::Submit,
        Rule::BlankPool => scenario.view = view_of_pool(access, field),
        _ => {}
    }
    vec![scenario]
}

fn on_each_screen(form: &Form) -> Vec<Scenario> {
    let mut scenarios = Vec::new();
    for view in 0..form.views.len().max(1) {
        scenarios.push(Scenario {
            view: ViewIndex(view),
            perspective: Perspective::Screen,
            ..Scenario::default()
        });
    }
    scenarios
}

fn shown_on_form(rule: Rule, access: &FormAccess) -> SubjectSet {
    let form = access.form();
    match rule {
        Rule::HiddenFormOpenToPublic => {
            let mut listing = Vec::new();
            for (grantee, visibility) in form.permissions.iter() {
                if visibility == Visibility::Visible {
                    listing.push(grantee);
                }
            }
            let finds_listed = access.holding(listing, ListOwner::form(form)).possibly;
            access.can_open().always.without(&finds_listed)
        }
        Rule::InMaintenance | Rule::AdminOnly => {
            SubjectSet::Everybody.without(&access.can_open().possibly)
        }
        _ => SubjectSet::Nobody,
    }
}

/// `access` answers the usual question, and `asked` one of the rule's [`scenarios`].
fn shown_on_field<'a: 's, 's>(
    rule: Rule,
    access: &FormAccess<'a>,
    asked: &FormAccess<'s>,
    field: &'a Field,
) -> ShownBy {
    let cell = asked.answers(field);
    let granted = access.delivered(&field.permissions);
    let unseen = SubjectSet::Everybody.without(&cell.view.possibly);
    let only_viewed = cell.view.on_some.clone().without(&cell.change.possibly);

    match rule {
        Rule::PublicChange | Rule::FilterTrustsClient => ShownBy {
            at_all: cell.change.on_some,
            plainly: cell.change.always,
        },
        Rule::JoinMoreOpen => ShownBy {
            at_all: cell.view.on_some,
            plainly: cell.view.always,
        },
        Rule::HiddenOnlyByContainer => ShownBy {
            at_all: cell
                .view
                .on_some
                .without(&access.answers(field).view.possibly),
            plainly: cell.view.always,
        },
        Rule::GroupOnDeployableForm => {
            let form = access.form();
            let grantees = field.permissions.grantees();
            let groups = grantees.filter(|&grantee| is_forbidden_grantee(form, grantee));
            let holders = access.holding(groups, ListOwner::form(form)).always;
            holders.and(&cell.view.on_some).into()
        }
        Rule::HiddenByUserOnScreen | Rule::HiddenOnlyOnScreen => {
            let by_api = access.answers_ignoring_containers(field).view;
            let in_doubt = cell.view.possibly.without(&cell.view.on_some);
            ShownBy {
                at_all: by_api.on_some.and(&in_doubt.or(&unseen)),
                plainly: unseen,
            }
        }
        Rule::LockedByUserOnScreen | Rule::LockedOnlyOnScreen => {
            let by_api = access.answers_ignoring_containers(field).change;
            let locked = cell.view.possibly.without(&cell.change.on_some);
            ShownBy {
                at_all: by_api.on_some.and(&locked),
                plainly: only_viewed,
            }
        }
        Rule::ChangeWithoutLicense => {
            let stopped = cell.view.on_some.without(&cell.change.always);
            ShownBy {
                at_all: granted.change.always.and(&stopped),
                plainly: only_viewed,
            }
        }
        Rule::ChangeForViewGroup => only_viewed.into(),
        Rule::SetFieldsBlocked => SubjectSet::Everybody.without(&cell.change.possibly).into(),
        Rule::NoFormAccess | Rule::NoRequestId => granted.view.on_some.and(&unseen).into(),
        Rule::AdminOnly | Rule::UnmappedRole => ShownBy {
            at_all: unseen,
            plainly: access.sees_requests().always,
        },
        Rule::CannotSubmit => {
            let may_supply = access.can_supply(field).possibly;
            SubjectSet::Everybody.without(&may_supply).into()
        }
        Rule::BlankTable | Rule::BlankPool => asked.field_cells(field).having(Cell::Blank).into(),
        Rule::BlankColumn => sees_blank_column(access, field).into(),
        _ => SubjectSet::Nobody.into(),
    }
}
