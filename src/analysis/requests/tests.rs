//! The list of requests against the evaluator.

use std::cell::Cell;

use proptest::prelude::*;

use super::{RequestAccess, subjects_for_requests};
use crate::access::{Certainty, FormAccess, Population, Scenario, Subject, SubjectKind};
use crate::model::{Form, Model};
use crate::testing::{any_model, seeded};

/// Compares every answer, and returns how many of them the request decided.
fn compare(model: &Model, form: &Form, subjects: &[Subject]) -> usize {
    let population = Population::new(model, subjects);
    let requests = RequestAccess::new(&population, form);
    let on_any = FormAccess::any_request(&population, form).sees_requests();

    let mut decided = 0;
    // The requests of other forms serve as further examples.
    for request in model.forms.iter().flat_map(|form| &form.requests) {
        let scenario = Scenario {
            request: Some(request.clone()),
            ..Scenario::default()
        };
        let expected = FormAccess::new(&population, form, &scenario).sees_requests();
        let viewers = requests.viewers(request);

        for (subject, who) in subjects.iter().enumerate() {
            let sees = viewers.bounds.of(subject);
            assert_eq!(sees, expected.of(subject), "{who:?}");
            let through = requests.through(&viewers, subject);
            assert_eq!(through.is_empty(), sees == Certainty::Never);
            if sees == Certainty::Always && on_any.of(subject) == Certainty::OnSomeRequests {
                decided += 1;
            }
        }
    }
    decided
}

#[test]
fn the_list_agrees_with_an_evaluator_for_each_request() {
    let decided = Cell::new(0);
    proptest!(seeded(150), |(model in any_model())| {
        for form in model.forms.iter() {
            for kind in [SubjectKind::Users, SubjectKind::Groups] {
                let subjects = subjects_for_requests(kind, &model, form);
                decided.set(decided.get() + compare(&model, form, &subjects));
            }
        }
    });
    assert!(decided.get() > 10, "only {} cases", decided.get());
}
