//! Judging an expectation of any kind on each client, and putting the results together.

use indexmap::IndexMap;

use super::client::Client;
use super::excess::{Allowance, Excess};
use super::target::ExpectationTarget;
use crate::access::explain::Explanation;
use crate::access::{Perspective, Subject, SubjectSet};
use crate::model::Name;
use crate::support::text;

/// What an expectation claims, which decides how a real server can still differ from a pass.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExpectedBound {
    /// Somebody has some access.
    Floor,
    /// Somebody lacks some access.
    Ceiling,
    Both,
}

/// How the model falls short of an expectation on one client.
pub(super) struct Breach {
    /// What was found instead.
    pub(super) found: String,
    /// The subjects whose access is worth explaining.
    pub(super) examples: Vec<Subject>,
    /// How many subjects have too much. If any do, the examples are among them.
    pub(super) with_too_much: usize,
    pub(super) users_at_fault: SubjectSet,
}

/// An expectation in words, and whether the model meets it.
pub(super) struct Judgement {
    pub(super) statement: String,
    pub(super) form: Name,
    pub(super) perspective: Perspective,
    pub(super) bound: ExpectedBound,
    /// What was found instead. This is `None` if the expectation is met.
    pub(super) failure: Option<String>,
    /// For an expectation that is met, what is found on the clients that it does not ask about.
    pub(super) elsewhere: Option<String>,
    pub(super) explanations: Vec<Explanation>,
    pub(super) excess: Option<Excess>,
    pub(super) users_at_fault: SubjectSet,
}

/// A breach, with the client on which it was found.
struct ClientBreach {
    client: Client,
    breach: Breach,
}

impl Judgement {
    /// Judges `statement` by what `find_breach` finds on each client of the target.
    pub(super) fn of(
        target: &ExpectationTarget,
        statement: String,
        bound: ExpectedBound,
        allowance: Allowance,
        find_breach: impl Fn(Client) -> Option<Breach>,
    ) -> Self {
        let mut asked = Vec::new();
        let mut not_asked = Vec::new();
        for client in target.clients() {
            let Some(breach) = find_breach(client) else {
                continue;
            };
            if target.asks_about(client) {
                asked.push(ClientBreach { client, breach });
            } else {
                not_asked.push(ClientBreach { client, breach });
            }
        }

        let mut judgement = Self {
            statement,
            form: target.form.name.clone(),
            perspective: target.scenario.perspective,
            bound,
            failure: None,
            elsewhere: None,
            explanations: Vec::new(),
            excess: excess(target, &asked, allowance),
            users_at_fault: SubjectSet::union(
                asked.iter().map(|found| &found.breach.users_at_fault),
            ),
        };
        if let Some(first) = asked.first() {
            judgement.explanations = explain(target, first);
            judgement.failure = Some(if target.asks_about_several_clients() {
                describe(target, &asked)
            } else {
                first.breach.found.clone()
            });
        } else if !not_asked.is_empty() {
            judgement.elsewhere = Some(describe(target, &not_asked));
        }
        judgement
    }
}

/// Those who have too much, on the client on which the most do.
fn excess(
    target: &ExpectationTarget,
    breaches: &[ClientBreach],
    allowance: Allowance,
) -> Option<Excess> {
    let ClientBreach { client, breach } = breaches
        .iter()
        .max_by_key(|found| found.breach.with_too_much)?;
    if breach.with_too_much == 0 {
        return None;
    }

    let examples = breach.examples.iter();
    let goals = examples.map(|subject| target.goal(subject, *client));
    Some(Excess::new(
        breach.with_too_much,
        goals.collect(),
        allowance,
    ))
}

fn explain(target: &ExpectationTarget, found: &ClientBreach) -> Vec<Explanation> {
    let examples = found.breach.examples.iter();
    examples
        .map(|subject| target.explain(subject, found.client))
        .collect()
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
