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
    places: Vec<(&'s FormAccess<'a>, Protected<'a>)>,
    /// Worked out on first use, since most answers do not depend on the request.
    requests: OnceCell<Vec<RequestSet<'a>>>,
}

impl<'s, 'a> ObjectAccess<'s, 'a> {
    pub(super) fn new(places: Vec<(&'s FormAccess<'a>, Protected<'a>)>) -> Self {
        let mut answers = Answers::NONE;
        for &(access, protected) in &places {
            answers = answers.highest(&access.answers_to(protected));
        }
        Self {
            answers,
            places,
            requests: OnceCell::new(),
        }
    }

    fn requests(&self) -> &[RequestSet<'a>] {
        self.requests.get_or_init(|| {
            let mut requests = Vec::new();
            for &(access, protected) in &self.places {
                requests.extend(access.requests_with(protected));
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
        Lead {
            view: self.lead_at(Grant::View, ahead, behind),
            change: self.lead_at(Grant::Change, ahead, behind),
        }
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
        let access = [ahead.places[0].0, behind.places[0].0];
        let on_request = self.further_matches(access, access.map(FormAccess::form));

        let mut found = SubjectSet::Nobody;
        for way_ahead in ahead.requests() {
            let mut leading = candidates.clone();
            for way_behind in behind.requests() {
                let on_source_row = match (way_ahead.source_form, way_behind.source_form) {
                    (Some(own), Some(other)) => self.further_matches(access, [own, other]),
                    _ => SubjectBounds::NOBODY,
                };
                let further = FurtherMatches {
                    on_request: on_request.clone(),
                    on_source_row,
                };
                leading = question.on_more_requests(&leading, way_ahead, way_behind, &further);
            }
            found.add(&leading);
        }
        found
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
