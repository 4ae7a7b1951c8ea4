//! Where one model gives more than another on one object: in its cells, or on the requests behind them.

use std::cell::{OnceCell, RefCell};

use super::gain_or_loss::{Lead, LevelLead};
use super::matches;
use super::more_requests::{FurtherMatches, RequestQuestion, Unknowns};
use crate::access::{Answers, FormAccess, Protected, RequestSet, SubjectBounds, SubjectSet};
use crate::model::{Form, Grant, Name};
use crate::support::Map;

/// One model's access to one object.
pub(super) struct ObjectAccess<'s, 'a> {
    pub(super) answers: Answers,
    /// Access in any one of these counts. There are none if the model lacks the object.
    places: Vec<AccessInPlace<'s, 'a>>,
    /// Worked out on first use, since most answers do not depend on the request.
    requests: OnceCell<Vec<RequestSet<'a>>>,
}

/// The access to the object on one view, or for one operation.
struct AccessInPlace<'s, 'a> {
    access: &'s FormAccess<'a>,
    protected: Protected<'a>,
    answers: Answers,
}

impl<'s, 'a> ObjectAccess<'s, 'a> {
    pub(super) fn new(evaluators: &'s [FormAccess<'a>], protected: Option<Protected<'a>>) -> Self {
        let mut answers = Answers::NONE;
        let mut places = Vec::new();
        if let Some(protected) = protected {
            for access in evaluators {
                let place = AccessInPlace {
                    access,
                    protected,
                    answers: access.answers_to(protected),
                };
                answers = answers.highest(&place.answers);
                places.push(place);
            }
        }
        Self {
            answers,
            places,
            requests: OnceCell::new(),
        }
    }

    /// Whether nothing about it rests on what is not loaded.
    fn is_known(&self) -> bool {
        self.requests().iter().all(|way| {
            let Answers { view, change } = &way.answers;
            view.on_some == view.possibly
                && change.on_some == change.possibly
                && way.gates.iter().all(|gate| gate.is_known())
        })
    }

    fn requests(&self) -> &[RequestSet<'a>] {
        self.requests.get_or_init(|| {
            let mut requests = Vec::new();
            for place in &self.places {
                requests.extend(place.access.requests_with(place.protected, &place.answers));
            }
            requests
        })
    }
}

/// Finds one model's leads over the other, on one form.
pub(super) struct LeadFinder<'a> {
    /// The subjects who are in a further group in the model that is ahead.
    in_further_groups: &'a SubjectBounds,
    /// The subjects whom requests can name in further ways, by the form on each side.
    further_matches: RefCell<Map<(&'a Name, &'a Name), SubjectBounds>>,
}

impl<'a> LeadFinder<'a> {
    pub(super) fn new(in_further_groups: &'a SubjectBounds) -> Self {
        Self {
            in_further_groups,
            further_matches: RefCell::default(),
        }
    }

    pub(super) fn lead(&self, ahead: &ObjectAccess<'_, 'a>, behind: &ObjectAccess<'_, 'a>) -> Lead {
        if self.has_nothing_to_find(ahead, behind) {
            return Lead::default();
        }
        Lead {
            view: self.lead_at(Grant::View, ahead, behind),
            change: self.lead_at(Grant::Change, ahead, behind),
        }
    }

    /// A quick test for the usual case, in which the two sides are the same in every way.
    fn has_nothing_to_find(
        &self,
        ahead: &ObjectAccess<'_, 'a>,
        behind: &ObjectAccess<'_, 'a>,
    ) -> bool {
        if ahead.answers != behind.answers {
            return false;
        }
        if behind.answers.is_certain() {
            return true;
        }
        let ([own], [other]) = (ahead.requests(), behind.requests()) else {
            return false;
        };
        let access = [ahead.places[0].access, behind.places[0].access];
        own.gates == other.gates && self.matches_on(access, own, other).is_empty()
    }

    fn lead_at(
        &self,
        level: Grant,
        ahead: &ObjectAccess<'_, 'a>,
        behind: &ObjectAccess<'_, 'a>,
    ) -> LevelLead {
        let (own, other) = match level {
            Grant::View => (&ahead.answers.view, &behind.answers.view),
            Grant::Change => (&ahead.answers.change, &behind.answers.change),
        };
        let SubjectBounds {
            always,
            on_some,
            possibly,
        } = own.beyond(other);
        let mut lead = LevelLead {
            always,
            on_some,
            possibly,
            ..LevelLead::default()
        };
        if other.always == other.possibly {
            return lead;
        }

        // Only those with a conditional answer behind can be ahead without their cell showing it.
        let conditional = other
            .possibly
            .clone()
            .without(&other.always)
            .without(&lead.always);
        let surely = conditional.clone().and(&own.on_some).and(&other.on_some);
        let question = RequestQuestion {
            level,
            unknowns: Unknowns::Deny,
        };
        lead.on_more = self.on_more_requests(question, &surely, ahead, behind);

        let perhaps = conditional
            .and(&own.possibly)
            .without(&lead.on_some)
            .without(&lead.on_more);
        let question = RequestQuestion {
            level,
            unknowns: Unknowns::Allow,
        };
        lead.possibly_on_more = self.on_more_requests(question, &perhaps, ahead, behind);
        lead
    }

    /// Where a side has several ways in, a subject counts if one way ahead leads each way behind,
    /// even if not on the same request. That can overstate a lead, but never misses one.
    fn on_more_requests(
        &self,
        question: RequestQuestion,
        candidates: &SubjectSet,
        ahead: &ObjectAccess<'_, 'a>,
        behind: &ObjectAccess<'_, 'a>,
    ) -> SubjectSet {
        if candidates.is_empty() {
            return SubjectSet::Nobody;
        }
        // Both sides have the object, or there would be no candidates.
        let access = [ahead.places[0].access, behind.places[0].access];

        if question.unknowns == Unknowns::Allow && self.is_all_known(access, ahead, behind) {
            // The answer is the same as with the unknowns denied, and that has been given.
            return SubjectSet::Nobody;
        }

        let mut found = SubjectSet::Nobody;
        for way_ahead in ahead.requests() {
            let mut leading = candidates.clone();
            for way_behind in behind.requests() {
                let further = self.matches_on(access, way_ahead, way_behind);
                leading = question.on_more_requests(&leading, way_ahead, way_behind, &further);
            }
            found.add(&leading);
        }
        found
    }

    fn is_all_known(
        &self,
        access: [&FormAccess<'a>; 2],
        ahead: &ObjectAccess<'_, 'a>,
        behind: &ObjectAccess<'_, 'a>,
    ) -> bool {
        let ([own], [other]) = (ahead.requests(), behind.requests()) else {
            return false;
        };
        ahead.is_known() && behind.is_known() && self.matches_on(access, own, other).is_known()
    }

    fn matches_on(
        &self,
        access: [&FormAccess<'a>; 2],
        ahead: &RequestSet<'a>,
        behind: &RequestSet<'a>,
    ) -> FurtherMatches {
        let on_source_row = match (ahead.source_form, behind.source_form) {
            (Some(own), Some(other)) => self.further_matches(access, [own, other]),
            _ => SubjectBounds::NOBODY,
        };
        FurtherMatches {
            on_request: self.further_matches(access, access.map(FormAccess::form)),
            on_source_row,
        }
    }

    /// Whom the requests of a form can name in the first model but not in the second.
    fn further_matches(&self, access: [&FormAccess<'a>; 2], forms: [&'a Form; 2]) -> SubjectBounds {
        let mut known = self.further_matches.borrow_mut();
        let further = known
            .entry((&forms[0].name, &forms[1].name))
            .or_insert_with(|| {
                let ahead = FormAccess::any_request(access[0].population(), forms[0]);
                let behind = FormAccess::any_request(access[1].population(), forms[1]);
                matches::in_further_roles_or_names(&ahead, &behind).or(self.in_further_groups)
            });
        further.clone()
    }
}
