//! Findings and `who` held against the grid, on random models with users and without.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::slice;

use proptest::prelude::*;
use serde_json::json;

use super::{Finding, FindingId, Rule, audit, audit_one_form};
use crate::access::{Answer, Cell, FormAccess, Operation, Population, Scenario, SubjectKind};
use crate::analysis::who::FieldAccessList;
use crate::model::{Field, Form, Grantee, GroupId, Level, Model, State, ViewIndex};
use crate::source::json::write_model;
use crate::support::progress::Progress;
use crate::support::word::Word;
use crate::testing::{any_model_json, any_model_with_screens, load_files, model, seeded};

/// A random model. One in three has no users, so that groups and roles stand in for them.
fn any_audited_model() -> impl Strategy<Value = Model> {
    (any_model_json(), 0..3).prop_map(|(mut json, choice)| {
        if choice == 2 {
            json["users"] = json!([]);
        }
        model(&json)
    })
}

/// Whether the grid bears out what `finding` says of its example. This is `None` for a finding
/// that claims nothing about a cell.
fn grid_agrees(model: &Model, finding: &Finding) -> Option<bool> {
    let form = model.forms.get(finding.form.as_ref()?)?;
    let population = Population::new(model, slice::from_ref(finding.example.as_ref()?));
    let access = FormAccess::any_request(&population, form);
    let submitting = Scenario::of(Operation::Submit);
    let on_submit = FormAccess::new(&population, form, &submitting);

    let fields: Vec<&Field> = finding
        .fields
        .iter()
        .filter_map(|&id| form.field(id))
        .collect();
    let answers: Vec<Answer> = fields
        .iter()
        .map(|field| access.answers(field).of(0))
        .collect();
    let has_none_of_them = answers.iter().all(|answer| answer.up_to == Level::None);
    let can_open = access.can_open();

    Some(match finding.rule {
        Rule::NoFormAccess => !can_open.possibly.contains(0) && has_none_of_them,
        Rule::NoRequestId | Rule::AdminOnly if !fields.is_empty() => {
            can_open.always.contains(0) && has_none_of_them
        }
        Rule::AdminOnly if finding.links.is_empty() => !can_open.possibly.contains(0),
        Rule::HiddenFormOpenToPublic => can_open.always.contains(0),
        Rule::ChangeWithoutLicense => answers.iter().all(|answer| answer.access < Level::Change),
        Rule::CannotSubmit => {
            can_open.always.contains(0) && !on_submit.can_submit().possibly.contains(0)
        }
        Rule::PublicChange => fields
            .iter()
            .any(|field| access.answers_ignoring_containers(field).of(0).on_some == Level::Change),
        Rule::HiddenOnlyByContainer => fields.iter().any(|field| {
            access.answers(field).of(0).up_to == Level::None
                && access.answers_ignoring_containers(field).of(0).on_some >= Level::View
        }),
        Rule::BlankTable => fields
            .iter()
            .any(|field| access.field_cells(field).having(Cell::Blank).contains(0)),
        Rule::BlankColumn => answers.iter().any(|answer| answer.up_to == Level::None),
        _ => return None,
    })
}

#[test]
fn the_grid_bears_out_each_finding() {
    let rules_seen = RefCell::new(BTreeSet::new());
    proptest!(seeded(80), |(model in any_audited_model())| {
        for finding in audit(&model, &[], &Progress::default()).unwrap() {
            if let Some(agrees) = grid_agrees(&model, &finding) {
                prop_assert!(agrees, "{finding:#?}");
                rules_seen.borrow_mut().insert(finding.rule);
            }
        }
    });
    assert_eq!(rules_seen.borrow().len(), 10, "{rules_seen:?}");
}

fn messages_about_the_form_itself(findings: &[Finding], form: &Form) -> BTreeSet<String> {
    let mut messages = BTreeSet::new();
    for finding in findings {
        let is_shared = finding.grantee.is_some()
            || finding.minor.is_some()
            || finding.rule == Rule::InMaintenance;
        if !is_shared && finding.form.as_ref() == Some(&form.name) {
            messages.insert(finding.message.clone());
        }
    }
    messages
}

#[test]
fn an_audit_of_one_form_has_every_finding_that_bears_on_it() {
    let undefined = Grantee::Group(GroupId(999));
    proptest!(seeded(40), |(model in any_audited_model())| {
        let all = audit(&model, &[], &Progress::default()).unwrap();
        for form in model.forms.iter() {
            let found = audit_one_form(&model, form, &[], &Progress::default()).unwrap();
            prop_assert_eq!(
                messages_about_the_form_itself(&found, form),
                messages_about_the_form_itself(&all, form)
            );

            let application = model.application(form.application.as_ref());
            prop_assert_eq!(
                found.iter().any(|finding| {
                    finding.rule == Rule::InMaintenance && finding.form.is_some()
                }),
                application.is_some_and(|owner| *owner.state() == State::Maintenance)
            );

            if form.grantees().any(|grantee| grantee == undefined) {
                let about_it = Some((undefined, None));
                prop_assert!(found.iter().any(|finding| finding.grantee == about_it));
            }
        }
    });
}

fn ids(findings: &[Finding]) -> BTreeSet<FindingId> {
    findings.iter().map(|finding| finding.id.clone()).collect()
}

fn full_audit(model: &Model) -> Vec<Finding> {
    audit(model, &[], &Progress::default()).unwrap()
}

#[test]
fn no_two_findings_share_an_id() {
    proptest!(seeded(60), |(model in any_audited_model())| {
        let findings = full_audit(&model);
        prop_assert_eq!(ids(&findings).len(), findings.len(), "{:#?}", findings);
    });
}

#[test]
fn an_id_does_not_depend_on_what_is_asked_for() {
    let rules = prop::sample::select(Rule::ALL);
    proptest!(seeded(30), |(model in any_audited_model(), skipped in rules)| {
        let mut all = full_audit(&model);
        for form in model.forms.iter() {
            let found = audit_one_form(&model, form, &[], &Progress::default()).unwrap();
            prop_assert!(ids(&found).is_subset(&ids(&all)), "{found:#?}");
        }

        let rest = audit(&model, &[skipped], &Progress::default()).unwrap();
        all.retain(|finding| finding.rule != skipped);
        prop_assert_eq!(ids(&rest), ids(&all));
    });
}

#[test]
fn an_id_does_not_depend_on_the_order_of_the_sources() {
    proptest!(seeded(30), |(mut json in any_model_json())| {
        let before = ids(&full_audit(&model(&json)));
        for key in ["forms", "users", "groups", "applications", "active_links"] {
            if let Some(list) = json.get_mut(key).and_then(|list| list.as_array_mut()) {
                list.reverse();
            }
        }
        prop_assert_eq!(ids(&full_audit(&model(&json))), before);
    });
}

#[test]
fn an_id_stays_when_a_user_joins() {
    proptest!(seeded(30), |(mut json in any_model_json())| {
        let before = ids(&full_audit(&model(&json)));

        let users = json["users"].as_array_mut().unwrap();
        prop_assume!(!users.is_empty());
        let mut newcomer = users[0].clone();
        newcomer["login"] = json!("newcomer");
        users.insert(0, newcomer);

        let after = ids(&full_audit(&model(&json)));
        prop_assert!(before.is_subset(&after), "{:?}", before.difference(&after));
    });
}

#[test]
fn ids_are_unique_with_workflow_and_outlast_a_model_file() {
    proptest!(seeded(30), |(model in any_model_with_screens())| {
        let findings = full_audit(&model);
        prop_assert_eq!(ids(&findings).len(), findings.len(), "{:#?}", findings);

        let mut file = Vec::new();
        write_model(&model, &mut file).unwrap();
        let converted = load_files(&[("model.json", &file)]).unwrap().model;
        prop_assert_eq!(ids(&full_audit(&converted)), ids(&findings));
    });
}

#[test]
fn a_login_in_a_message_is_among_the_named_users() {
    proptest!(seeded(40), |(model in any_model_with_screens())| {
        for finding in full_audit(&model) {
            let words: Vec<&str> = finding.message.split([' ', ',', '.', ';', ':']).collect();
            let mut names_anybody = false;
            for (position, user) in model.users.iter().enumerate() {
                if words.contains(&user.login.as_str()) {
                    prop_assert!(finding.named.contains(position), "{finding:#?}");
                    names_anybody = true;
                }
            }

            // The guest comes after the users, and has no login.
            let has_named_user = (0..model.users.iter().len()).any(|user| finding.named.contains(user));
            prop_assert_eq!(names_anybody, has_named_user, "{:#?}", finding);
        }
    });
}

#[test]
fn who_names_everybody_who_has_a_field_on_any_view() {
    let second_view = Scenario {
        view: ViewIndex(1),
        ..Scenario::default()
    };
    proptest!(seeded(30), |(model in any_audited_model())| {
        for form in model.forms.iter() {
            let subjects = SubjectKind::usual_for(&model).subjects(&model, form);
            let population = Population::new(&model, &subjects);
            let access = FormAccess::any_request(&population, form);
            let elsewhere = FormAccess::new(&population, form, &second_view);

            for field in form.fields() {
                let who = FieldAccessList::new(&access, field);
                let holders = who.holders();
                let hidden = who.hidden_by_containers();
                let answers = access.answers(field);
                let other_answers = elsewhere.answers(field);

                for subject in 0..subjects.len() {
                    let answer = answers.of(subject);
                    let is_listed = holders.iter().any(|holder| holder.subject == subject);
                    prop_assert_eq!(is_listed, answer.up_to > Level::None);
                    prop_assert!(hidden.contains(subject) || !other_answers.of(subject).exceeds(answer));
                }
            }
        }
    });
}
