//! The requests that somebody sees in one model and not in another, in words.

use crate::access::{FormAccess, Population, Scenario, SubjectBounds};
use crate::model::{FieldId, Name};
use crate::support::text;

/// Up to this many forms, and this many requests, are named. More are counted.
const MOST_NAMED: usize = 3;
/// The loaded requests of a form are gone through one by one only if there are no more than this.
const MOST_REQUESTS_COMPARED: usize = 2_000;

/// The same users in two models.
pub(super) struct RequestComparison<'a> {
    /// The side on which they are taken to see more.
    pub(super) wider: &'a Population<'a>,
    pub(super) narrower: &'a Population<'a>,
}

impl RequestComparison<'_> {
    /// What the wider side alone shows of `forms`. Single requests are named for `asked_form` only.
    pub(super) fn phrases(&self, forms: &[&Name], asked_form: &Name) -> Vec<String> {
        let any_request = Scenario::default();
        let mut wholly = Vec::new();
        let mut partly = Vec::new();
        for &name in forms {
            let wider = viewers(self.wider, name, &any_request);
            let narrower = viewers(self.narrower, name, &any_request);
            if !wider.on_some.without(&narrower.possibly).is_empty() {
                wholly.push(name);
            } else if !wider.always.without(&narrower.always).is_empty() {
                partly.push(name);
            }
        }

        let mut phrases = Vec::new();
        if !wholly.is_empty() {
            phrases.push(format!("sight of any request of {}", form_names(&wholly)));
        }
        if !partly.is_empty() {
            let forms = form_names(&partly);
            phrases.push(format!(
                "sight of the requests of {forms} that do not name them"
            ));
        }
        if forms.contains(&asked_form) && !wholly.contains(&asked_form) {
            phrases.extend(self.loaded_requests(asked_form));
        }
        phrases
    }

    /// For example `sight of the loaded requests 1 and 4`.
    fn loaded_requests(&self, name: &Name) -> Option<String> {
        let form = self.wider.model.forms.get(name)?;
        if form.requests.len() > MOST_REQUESTS_COMPARED {
            return None;
        }

        let mut ids = Vec::new();
        for request in &form.requests {
            let scenario = Scenario {
                request: Some(request.clone()),
                ..Scenario::default()
            };
            let wider = viewers(self.wider, name, &scenario);
            let narrower = viewers(self.narrower, name, &scenario);
            if !wider.always.without(&narrower.possibly).is_empty() {
                ids.push(&request.id);
            }
        }
        if ids.is_empty() {
            return None;
        }

        let requests = text::agree(ids.len(), "request", "requests");
        let ids = text::some(&ids, MOST_NAMED);
        Some(format!("sight of the loaded {requests} {ids}"))
    }
}

/// Those who see a request of the form, which is to have its Request ID through any client.
fn viewers(population: &Population, name: &Name, scenario: &Scenario) -> SubjectBounds {
    let Some(form) = population.model.forms.get(name) else {
        return SubjectBounds::NOBODY;
    };
    let Some(request_id) = form.field(FieldId::REQUEST_ID) else {
        return SubjectBounds::NOBODY;
    };
    let access = FormAccess::new(population, form, scenario);
    access.answers_ignoring_containers(request_id).view
}

fn form_names(names: &[&Name]) -> String {
    if names.len() <= MOST_NAMED {
        text::join(names, "and")
    } else {
        text::count(names.len(), "form")
    }
}
