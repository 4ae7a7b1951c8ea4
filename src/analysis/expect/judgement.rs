//! Judging an expectation on each form, row and client, and putting the results together.

use indexmap::IndexMap;

use super::client::Client;
use super::excess::{Allowance, Excess};
use super::selection::TargetSelection;
use super::target::ExpectationTarget;
use super::verdict::{ExpectedBound, FailingObject, SubjectAtFault, Verdict};
use crate::access::{Answers, FormAccess, Population, Subject, SubjectKind, SubjectSet};
use crate::analysis::revoke::without_fields;
use crate::model::{GridRow, Level, Model, Name};
use crate::support::text;

/// A sentence names this many of the objects that a pattern fails on, and counts the rest.
const MAX_OBJECTS_NAMED: usize = 3;

/// How the model falls short of an expectation on one row with one client.
pub(super) struct Breach {
    /// What was found instead.
    pub(super) found: String,
    /// The level that somebody has and should not, or else lacks.
    pub(super) level: Level,
    /// Everybody who breaks the expectation, or may.
    pub(super) at_fault: SubjectSet,
    /// The positions of those whose access is worth explaining.
    pub(super) examples: Vec<usize>,
    /// How many subjects have too much. If any do, the examples are among them.
    pub(super) with_too_much: usize,
}

/// A breach, with the client on which it was found.
struct ClientBreach {
    client: Client,
    breach: Breach,
}

/// One form, with whom an expectation judges there and what it allows them.
pub(super) struct FormQuestion<'q, 'a> {
    pub(super) target: &'q ExpectationTarget<'a>,
    pub(super) population: &'q Population<'q>,
    pub(super) allowance: &'q Allowance,
}

/// A verdict in the making, to which one form after another is added.
pub(super) struct Judgement {
    verdict: Verdict,
    /// What would fail on the clients that are not asked about, for each object that passes.
    elsewhere: Vec<FailingObject>,
    /// For each subject at fault, the first object on which they are.
    at_fault: IndexMap<Name, String>,
    /// Those of `at_fault` who belong to the population that all forms share, if there is one.
    known_at_fault: SubjectSet,
}

impl Judgement {
    pub(super) fn new(
        selection: &TargetSelection,
        statement: String,
        bound: ExpectedBound,
    ) -> Self {
        let forms = selection.targets.iter();
        let verdict = Verdict {
            forms: forms.map(|target| target.form.name.clone()).collect(),
            perspective: selection.perspective(),
            bound,
            notes: selection.notes.clone(),
            matched: selection.count(),
            is_pattern: selection.is_pattern,
            ..Verdict::passed(statement)
        };
        Self {
            verdict,
            elsewhere: Vec::new(),
            at_fault: IndexMap::new(),
            known_at_fault: SubjectSet::Nobody,
        }
    }

    /// `sentence` is a whole one.
    pub(super) fn note(&mut self, sentence: &str) {
        self.verdict.notes.push(sentence.to_owned());
    }

    /// Adds what `find_breach` finds in the answers for each row and client of one form.
    pub(super) fn add(
        &mut self,
        question: &FormQuestion,
        find_breach: impl Fn(&Answers, Client) -> Option<Breach>,
    ) {
        let target = question.target;
        let form = without_fields(target.form, &question.allowance.exempt_fields);
        let clients = target.clients();
        let scenarios: Vec<_> = clients
            .iter()
            .map(|client| client.scenario(&target.scenario))
            .collect();
        let accesses: Vec<_> = scenarios
            .iter()
            .map(|scenario| FormAccess::new(question.population, &form, scenario))
            .collect();

        for &row in &target.rows {
            let mut asked = Vec::new();
            let mut not_asked = Vec::new();
            for (&client, access) in clients.iter().zip(&accesses) {
                // Once it fails, nobody needs to know where else it would.
                let has_failed = !asked.is_empty() || !self.verdict.failing.is_empty();
                let is_asked = target.asks_about(client);
                if !target.is_reached_by(row, client) || (has_failed && !is_asked) {
                    continue;
                }
                match find_breach(&target.answers(access, row), client) {
                    Some(breach) if is_asked => asked.push(ClientBreach { client, breach }),
                    Some(breach) => not_asked.push(ClientBreach { client, breach }),
                    None => {}
                }
            }

            if !asked.is_empty() {
                self.add_failure(question, row, &asked);
            } else if !not_asked.is_empty() {
                let found = describe(target, &not_asked);
                self.elsewhere.push(failing_object(target, row, found));
            }
        }
    }

    fn add_failure(&mut self, question: &FormQuestion, row: GridRow, breaches: &[ClientBreach]) {
        let target = question.target;
        let first = &breaches[0];
        if self.verdict.failing.is_empty() {
            for &position in &first.breach.examples {
                let subject = &question.population.subjects[position];
                let explanation = target.explain(row, subject, first.client, first.breach.level);
                self.verdict.explanations.push(explanation);
            }
        }
        if self.verdict.excess.is_none() {
            self.verdict.excess = excess(question, row, breaches);
        }

        let found = if target.asks_about_several_clients() {
            describe(target, breaches)
        } else {
            first.breach.found.clone()
        };
        let object = failing_object(target, row, found);
        let at_fault = SubjectSet::union(breaches.iter().map(|found| &found.breach.at_fault));
        self.add_at_fault(question.population, at_fault, &object.description);
        self.verdict.failing.push(object);
    }

    fn add_at_fault(&mut self, population: &Population, mut at_fault: SubjectSet, object: &str) {
        // Users are the same on every form, so each is named only once, however often they fail.
        if !population.real_users.is_empty() {
            at_fault = at_fault.without(&self.known_at_fault);
            self.known_at_fault.add(&at_fault);
        }
        for label in population.labels(&at_fault) {
            if !self.at_fault.contains_key(label) {
                self.at_fault.insert(label.into(), object.to_owned());
            }
        }
    }

    /// `kind` says whether users were judged, or stand-ins.
    pub(super) fn finish(self, model: &Model, kind: SubjectKind) -> Verdict {
        let mut verdict = self.verdict;
        if verdict.failing.is_empty() {
            verdict.elsewhere = summarize_elsewhere(&verdict, &self.elsewhere);
            return verdict;
        }
        verdict.failure = Some(summarize_failing(&verdict));

        if kind == SubjectKind::Users {
            let users = Subject::users(model);
            let positions = 0..users.len();
            let at_fault =
                positions.filter(|&user| self.at_fault.contains_key(users[user].label()));
            verdict.users_at_fault = SubjectSet::of(users.len(), at_fault);
        }
        if verdict.is_pattern
            && let Some(excess) = &mut verdict.excess
        {
            excess.count = self.at_fault.len();
        }

        let lead = text::agree(verdict.failing.len(), "on", "at least on");
        for (label, object) in self.at_fault {
            let how = format!("does not meet it {lead} {object}");
            verdict.at_fault.push(SubjectAtFault { label, how });
        }
        verdict
    }
}

fn failing_object(target: &ExpectationTarget, row: GridRow, found: String) -> FailingObject {
    FailingObject {
        form: target.form.name.clone(),
        row,
        field_name: row.field(target.form).map(|field| field.name.clone()),
        description: target.describe(row),
        found,
    }
}

fn summarize_failing(verdict: &Verdict) -> String {
    let failing = &verdict.failing;
    if !verdict.is_pattern {
        return failing[0].found.clone();
    }

    let names = failing.iter().map(|object| &object.description);
    format!(
        "it fails on {} of {}: {}",
        text::number(failing.len()),
        text::number(verdict.matched),
        text::some_of(names, failing.len(), MAX_OBJECTS_NAMED)
    )
}

fn summarize_elsewhere(verdict: &Verdict, objects: &[FailingObject]) -> Option<String> {
    let first = objects.first()?;
    if !verdict.is_pattern {
        return Some(first.found.clone());
    }

    let mut clauses = Vec::new();
    for object in objects.iter().take(MAX_OBJECTS_NAMED) {
        clauses.push(format!("for {}, {}", object.description, object.found));
    }
    if objects.len() > MAX_OBJECTS_NAMED {
        let rest = text::number(objects.len() - MAX_OBJECTS_NAMED);
        clauses.push(format!("and for {rest} more"));
    }
    Some(clauses.join("; "))
}

/// Those who have too much, on the client on which the most do.
fn excess(question: &FormQuestion, row: GridRow, breaches: &[ClientBreach]) -> Option<Excess> {
    let ClientBreach { client, breach } = breaches
        .iter()
        .max_by_key(|found| found.breach.with_too_much)?;
    if breach.with_too_much == 0 {
        return None;
    }

    let FormQuestion {
        target,
        population,
        allowance,
    } = *question;
    let mut goals = Vec::new();
    for &position in &breach.examples {
        let subject = &population.subjects[position];
        goals.extend(target.goal(row, subject, *client, allowance.at_most));
    }
    Some(Excess::new(
        breach.with_too_much,
        target.describe(row),
        goals,
        allowance.clone(),
    ))
}

/// Says each thing that was found once: `on the view Phone and through an API client, found View`.
fn describe(target: &ExpectationTarget, breaches: &[ClientBreach]) -> String {
    let mut clients_by_found: IndexMap<&str, Vec<String>> = IndexMap::new();
    for ClientBreach { client, breach } in breaches {
        let clients = clients_by_found.entry(&breach.found).or_default();
        clients.push(client.describe(target.form));
    }

    let mut clauses = Vec::new();
    for (found, clients) in clients_by_found {
        clauses.push(format!("{}, {found}", text::join(clients, "and")));
    }
    clauses.join("; ")
}
