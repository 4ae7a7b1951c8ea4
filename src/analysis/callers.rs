//! The list of those who may call a web service.

use rayon::prelude::*;

use crate::access::explain::Assumption;
use crate::access::{Certainty, Population, ServiceAccess, SubjectKind};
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
        let bounds = access.callers(&Population::new(model, &subjects));

        let mut positions: Vec<usize> = bounds.possibly.members(subjects.len()).collect();
        positions.sort_by_key(|&position| !bounds.always.contains(position));
        let explanations: Vec<_> = positions
            .par_iter()
            .map(|&position| access.explain(model, &subjects[position]))
            .collect();

        // A doubt bears on those who are not listed too.
        let mut assumptions = OrderedSet::default();
        assumptions.extend(service.doubts.iter().cloned().map(Assumption::Doubt));
        let mut callers = Vec::new();
        for explanation in explanations {
            callers.push(ServiceCaller {
                verdict: explanation.verdict(),
                label: explanation.subject,
                through: explanation.cause,
            });
            assumptions.extend(explanation.assumptions);
        }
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
