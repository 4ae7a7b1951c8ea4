//! The gains and losses on web services, held against the answers of one user at a time.

use std::cell::Cell;
use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::access::{Certainty, ServiceAccess, Subject};
use crate::analysis::diff::Comparison;
use crate::edit::{self, Edit};
use crate::model::{GroupId, Model, Name};
use crate::support::progress::Progress;
use crate::testing::{accepted, any_edits, any_model_json, model, seeded};

/// One user's right to call one service.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ServiceCall {
    service: Name,
    login: String,
}

fn verdict(model: &Model, call: &ServiceCall) -> Certainty {
    let Some(service) = model.web_services.get(&call.service) else {
        return Certainty::Never;
    };
    let subject = Subject::by_login(model, &call.login.as_str().into());
    ServiceAccess::new(service)
        .explain(model, &subject)
        .verdict()
}

/// The calls that are surer in `ahead` than in `behind`.
fn surer_calls(ahead: &Model, behind: &Model) -> BTreeSet<ServiceCall> {
    let mut calls = BTreeSet::new();
    for service in ahead.web_services.iter() {
        for user in Subject::users(ahead) {
            let call = ServiceCall {
                service: service.name.clone(),
                login: user.label().to_owned(),
            };
            if verdict(ahead, &call) > verdict(behind, &call) {
                calls.insert(call);
            }
        }
    }
    calls
}

fn joining_a_group() -> impl Strategy<Value = Edit> {
    (0..8, 100..107_u32).prop_map(|(user, group)| Edit::Membership {
        login: format!("u{user}").into(),
        group: GroupId(group),
        member: true,
    })
}

#[test]
fn no_gain_or_loss_on_a_web_service_is_missed_and_none_is_made_up() {
    let gains_on_unchanged_services = Cell::new(0);
    proptest!(seeded(100), |(
        mut json in any_model_json(),
        other in prop::option::weighted(0.3, any_model_json()),
        mut edits in any_edits(0..=8),
        joins in prop::collection::vec(joining_a_group(), 0..=6),
    )| {
        let old = model(&json);
        if let Some(other) = other {
            json["web_services"] = other["web_services"].clone();
            json["web_services"][0]["name"] = "New_WS".into();
        }
        edits.extend(joins);
        let new = model(&json);
        let new = edit::applied(&new, &accepted(&new, edits)).unwrap();
        let impact = Comparison::new(&old, &new).impact(&Progress::default()).unwrap();

        let mut gains = BTreeSet::new();
        let mut losses = BTreeSet::new();
        for change in &impact.services {
            for login in change.labels() {
                let call = ServiceCall { service: change.service.clone(), login: login.to_owned() };
                let stays_unknown = verdict(&old, &call) == Certainty::Unknown
                    && verdict(&new, &call) == Certainty::Unknown;
                if stays_unknown {
                    prop_assert!(change.kind.is_unknown());
                } else if change.kind.is_gain() {
                    gains.insert(call);
                } else {
                    losses.insert(call);
                }
            }
        }
        prop_assert_eq!(&gains, &surer_calls(&new, &old));
        prop_assert_eq!(&losses, &surer_calls(&old, &new));
        prop_assert!(gains.is_empty() || impact.has_any_gain());

        if old.web_services == new.web_services {
            gains_on_unchanged_services.set(gains_on_unchanged_services.get() + gains.len());
        }
    });
    assert!(gains_on_unchanged_services.get() > 5);
}
