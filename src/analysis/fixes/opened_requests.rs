//! Which requests a fix shows the subject. A comparison of cells does not tell, since joining a
//! group that requests name changes no cell.

use super::goal::{FixGoal, request_answer};
use crate::access::explain::Explainer;
use crate::access::{FormAccess, Perspective, Population, Scenario, Subject, holdings};
use crate::edit::Edit;
use crate::model::{FieldId, Form, Grantee, GroupId, Level, Model, Name, Request};
use crate::support::{Map, OrderedSet, text};

/// Up to this many requests, forms or groups are named. More are counted.
const MOST_NAMED: usize = 3;

/// What a fix does to the requests that the subject sees.
pub(super) struct OpenedRequests {
    /// The subject now sees every request of the form asked about, and did not before.
    pub(super) is_every_request: bool,
    /// About the form asked about.
    pub(super) first_clause: Option<String>,
    /// About the other forms.
    pub(super) last_clauses: Vec<String>,
    /// How many of the loaded requests of the form asked about it opens.
    pub(super) loaded: usize,
}

/// The subject before and after a fix.
struct SubjectChange<'a> {
    before: &'a Population<'a>,
    after: &'a Population<'a>,
    edits: &'a [Edit],
}

impl OpenedRequests {
    pub(super) fn of(model: &Model, edited: &Model, goal: &FixGoal, edits: &[Edit]) -> Self {
        let subject_before = [goal.subject.as_in(model)];
        let subject_after = [goal.subject.as_in(edited)];
        let change = SubjectChange {
            before: &Population::new(model, &subject_before),
            after: &Population::new(edited, &subject_after),
            edits,
        };
        let mut opened = Self {
            is_every_request: false,
            first_clause: None,
            last_clauses: Vec::new(),
            loaded: 0,
        };

        let who = goal.subject.label();
        let new_groups = change.new_groups();
        let mut wholly_opened = Vec::new();
        let mut partly_opened = Vec::new();
        for form in edited.forms.iter() {
            let opening = change.opening(form, &new_groups);
            if form.name == goal.form {
                opened.describe_own_form(&change, form, who, opening);
            } else if opening == Opening::Every {
                wholly_opened.push(&form.name);
            } else if let Opening::Naming(_) = opening {
                partly_opened.push(&form.name);
            }
        }

        if !wholly_opened.is_empty() {
            let forms = text::some(&wholly_opened, MOST_NAMED);
            let clause = format!("also shows {who} every request of {forms}");
            opened.last_clauses.push(clause);
        }
        if !partly_opened.is_empty() {
            let forms = text::some(&partly_opened, MOST_NAMED);
            let clause = format!("may show {who} more requests of {forms}");
            opened.last_clauses.push(clause);
        }
        opened
    }

    fn describe_own_form(
        &mut self,
        change: &SubjectChange,
        form: &Form,
        who: &str,
        opening: Opening,
    ) {
        let name = &form.name;
        let kind = match opening {
            Opening::Nothing => return,
            Opening::Every => {
                self.is_every_request = true;
                format!("opens EVERY request of {name} to {who}")
            }
            Opening::Naming(named) => format!("opens the requests of {name} that name {named}"),
        };
        if form.requests.is_empty() {
            self.first_clause = Some(kind);
            return;
        }

        let requests = change.newly_seen(form, who);
        self.loaded = requests.len();
        let total = text::number(form.requests.len());
        let loaded = match requests.len() {
            0 => format!("no more of the {total} loaded"),
            1..=MOST_NAMED => {
                let noun = text::agree(requests.len(), "request", "requests");
                format!("{noun} {} of those loaded", text::join(requests, "and"))
            }
            count => format!("{} more of the {total} loaded", text::number(count)),
        };
        self.first_clause = Some(format!("{kind}: {loaded}"));
    }
}

/// Which further requests of one form the subject sees.
#[derive(PartialEq)]
enum Opening {
    Nothing,
    /// Those that name someone, as in `Network Team` or `ada in Submitter`.
    Naming(String),
    Every,
}

impl SubjectChange<'_> {
    fn subject(&self) -> &Subject {
        &self.after.subjects[0]
    }

    /// The groups that the subject has come to be in.
    fn new_groups(&self) -> Vec<GroupId> {
        let mut groups = Vec::new();
        for held in holdings::groups(self.after.model, self.subject()) {
            if held.counts && self.before.members(held.group).always.is_empty() {
                groups.push(held.group);
            }
        }
        groups
    }

    fn opening(&self, form: &Form, new_groups: &[GroupId]) -> Opening {
        let after = seen(self.after, &form.name, None);
        if after == RequestsSeen::None {
            return Opening::Nothing;
        }
        let before = seen(self.before, &form.name, None);
        let who = self.subject().label();
        if before == RequestsSeen::Every {
            return Opening::Nothing;
        }
        if after == RequestsSeen::Every {
            return Opening::Every;
        }

        let mut named = self.named_by_new_grants(form);
        if named.is_empty() && before == RequestsSeen::None {
            return Opening::Naming(format!("{who} or a group of theirs"));
        }
        if has_list_of_groups(self.after.model, form) {
            let groups = &self.after.model.groups;
            named.extend(new_groups.iter().map(|&group| groups.describe(group)));
            named.extend(self.new_roles(form));
        }
        if named.is_empty() {
            return Opening::Nothing;
        }
        Opening::Naming(text::join(named, "or"))
    }

    /// Whom a request must name, and where, for a new row-level grant on Request ID to show it.
    fn named_by_new_grants(&self, form: &Form) -> Vec<String> {
        let who = self.subject().label();
        let mut named = Vec::new();
        for edit in self.edits {
            if let Edit::FieldGrant {
                form: edited_form,
                field: FieldId::REQUEST_ID,
                grantee: Grantee::Group(group),
                ..
            } = edit
                && *edited_form == form.name
                && let Some(field) = group.driving_field().and_then(|id| form.field(id))
            {
                named.push(if field.id.holds_one_login() {
                    format!("{who} in {}", field.name)
                } else {
                    format!("{who} or a group of theirs in {}", field.name)
                });
            }
        }
        named
    }

    /// The roles of the form's application that the subject has come to hold.
    fn new_roles(&self, form: &Form) -> Vec<String> {
        let before = role_names(self.before, form);
        let after = role_names(self.after, form);
        let gained = after.difference(&before);
        gained.map(|name| format!("role {name}")).collect()
    }

    /// The IDs of the loaded requests that the subject sees only afterwards.
    fn newly_seen<'f>(&self, form: &'f Form, who: &str) -> Vec<&'f Name> {
        // Many requests name the same groups, and the logins of others make no difference.
        let mut cache: Map<Vec<&(FieldId, Name)>, bool> = Map::default();
        let mut ids = Vec::new();
        for request in &form.requests {
            let mut values: Vec<_> = request.values().iter().collect();
            values.retain(|(field, value)| !field.holds_one_login() || value == who);
            let is_new = *cache.entry(values).or_insert_with(|| {
                seen(self.after, &form.name, Some(request)) == RequestsSeen::Every
                    && seen(self.before, &form.name, Some(request)) != RequestsSeen::Every
            });
            if is_new {
                ids.push(&request.id);
            }
        }
        ids
    }
}

#[derive(Clone, Copy, PartialEq)]
enum RequestsSeen {
    None,
    Some,
    Every,
}

/// What the one subject of `population` sees of `request`, or without one of all requests.
fn seen(population: &Population, form: &Name, request: Option<&Request>) -> RequestsSeen {
    let Some(form) = population.model.forms.get(form) else {
        return RequestsSeen::None;
    };
    let scenario = Scenario {
        request: request.cloned(),
        perspective: Perspective::Api,
        ..Scenario::default()
    };
    let access = FormAccess::new(population, form, &scenario);
    let answer = request_answer(Explainer::new(&access));
    if answer.access >= Level::View {
        RequestsSeen::Every
    } else if answer.up_to >= Level::View {
        RequestsSeen::Some
    } else {
        RequestsSeen::None
    }
}

fn role_names(population: &Population, form: &Form) -> OrderedSet<Name> {
    let model = population.model;
    let Some(application) = model.application(form.application.as_ref()) else {
        return OrderedSet::default();
    };
    let held = holdings::roles(model, &population.subjects[0], application);
    held.iter().map(|held| held.role.name.clone()).collect()
}

/// Whether Request ID is granted through a field that can name groups, directly or by a role.
fn has_list_of_groups(model: &Model, form: &Form) -> bool {
    let Some(request_id) = form.field(FieldId::REQUEST_ID) else {
        return false;
    };
    let application = model.application(form.application.as_ref());

    let mut granted = Vec::new();
    for grantee in request_id.permissions.grantees() {
        granted.extend(grantee.group());
        if let Grantee::Role(id) = grantee
            && let Some(application) = application
            && let Some(role) = application.role(id)
        {
            granted.extend(role.groups_in(application.state()));
        }
    }
    let mut fields = granted.into_iter().filter_map(GroupId::driving_field);
    fields.any(|id| !id.holds_one_login() && form.field(id).is_some())
}
