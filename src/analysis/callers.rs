//! The list of those who may call a web service.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::access::explain::Assumption;
use crate::access::{Certainty, ServiceAccess, SubjectKind};
use crate::model::{Model, Name, WebService};
use crate::support::OrderedSet;

pub(crate) struct CallerList<'a> {
    pub(crate) model: &'a Model,
    pub(crate) service: &'a WebService,
    pub(crate) kind: SubjectKind,
    /// How many subjects were asked about.
    pub(crate) total: usize,
    /// Those who surely can come before those for whom it is unknown.
    pub(crate) callers: Vec<ServiceCaller>,
    pub(crate) assumptions: OrderedSet<Assumption>,
}

/// A subject who can call the service, or for whom that is unknown.
pub(crate) struct ServiceCaller {
    pub(crate) label: Name,
    pub(crate) verdict: Certainty,
    /// The entry that reaches them, or what is not known.
    pub(crate) through: String,
}

impl<'a> CallerList<'a> {
    pub(crate) fn new(model: &'a Model, service: &'a WebService, kind: SubjectKind) -> Self {
        let access = ServiceAccess::new(service);
        let subjects = access.subjects(model, kind);
        // Those who cannot call it are explained too, since a no can rest on an assumption.
        let explanations: Vec<_> = subjects
            .par_iter()
            .map(|subject| access.explain(model, subject))
            .collect();

        let mut assumptions = OrderedSet::default();
        let mut callers = Vec::new();
        for explanation in explanations {
            let verdict = explanation.verdict();
            if verdict != Certainty::Never {
                callers.push(ServiceCaller {
                    verdict,
                    label: explanation.subject,
                    through: explanation.cause,
                });
            }
            assumptions.extend(explanation.assumptions);
        }
        callers.sort_by_key(|caller| Reverse(caller.verdict));

        Self {
            model,
            service,
            kind,
            total: subjects.len(),
            callers,
            assumptions,
        }
    }

    pub(crate) fn count(&self, verdict: Certainty) -> usize {
        self.callers
            .iter()
            .filter(|caller| caller.verdict == verdict)
            .count()
    }
}
