//! Advice to change the chosen request, which is data and so no edit of a fix.

use super::goal::{FixGoal, FixTarget};
use crate::access::{Operation, Subject, holdings, stale_targets};
use crate::model::{Field, FieldId, Form, GroupId, ListItem, Model, Name, Request};
use crate::support::text;

/// Up to this many of the subject's groups are named. More are counted.
const MOST_NAMED: usize = 3;
/// The groups up to this ID are built in, and no request is assigned to one.
const LAST_BUILT_IN_GROUP: GroupId = GroupId(9);

/// The changes to the chosen request that would get the subject through a gate.
pub(super) fn about_request(model: &Model, target: &FixTarget) -> Vec<String> {
    let goal = target.goal;
    let Some(form) = model.forms.get(&goal.form) else {
        return Vec::new();
    };
    let Some(request) = &goal.scenario.request else {
        return Vec::new();
    };
    if goal.scenario.operation == Operation::Submit {
        return Vec::new();
    }

    let trial = RequestTrial {
        model,
        target,
        form,
        request,
        subject: goal.subject.as_in(model),
    };
    let mut advice = trial.refreshing_inherited_fields();
    let fields = trial.fields_to_change();
    advice.extend(fields.iter().find_map(|field| trial.unquoting(field)));
    if advice.is_empty() {
        advice.extend(fields.iter().find_map(|field| trial.naming_subject(field)));
    }
    advice
}

/// Tries other values on one request.
struct RequestTrial<'a> {
    model: &'a Model,
    target: &'a FixTarget<'a>,
    form: &'a Form,
    request: &'a Request,
    subject: Subject,
}

impl<'a> RequestTrial<'a> {
    /// The row-level fields that people fill in, with field 112 first and Assigned To last. The
    /// server writes the targets of dynamic inheritance, and Submitter records who submitted.
    fn fields_to_change(&self) -> Vec<&'a Field> {
        let pairs = &self.form.dynamic_inheritance;
        let mut fields: Vec<&Field> = self.form.fields().iter().collect();
        fields.retain(|field| {
            field.id.drives_a_group()
                && field.id != FieldId::SUBMITTER
                && !pairs.iter().any(|pair| pair.target == field.id)
        });
        fields.sort_by_key(|field| (field.id.holds_one_login(), field.id));
        fields
    }

    fn refreshing_inherited_fields(&self) -> Vec<String> {
        let mut advice = Vec::new();
        for stale in stale_targets(self.model, self.form, self.request) {
            if let Some(field) = self.form.field(stale.pair.target)
                && let Some(outcome) = self.outcome(field.id, None)
            {
                let place = self.place(field);
                advice.push(format!(
                    "Have the server work out {place} again, as it is out of date.{outcome}"
                ));
            }
        }
        advice
    }

    /// A group's name in single quotes is read as a login.
    fn unquoting(&self, field: &Field) -> Option<String> {
        if field.id.holds_one_login() {
            return None;
        }
        for item in self.request.named_in(field.id) {
            if let ListItem::Login(name) = item
                && let [group] = self.model.groups.named(&name)
                && let Some(outcome) = self.outcome_of_adding(field, &group.to_string())
            {
                let place = self.place(field);
                return Some(format!(
                    "In {place}, replace '{name}' by the group's ID, {group}.{outcome}"
                ));
            }
        }
        None
    }

    fn naming_subject(&self, field: &Field) -> Option<String> {
        let who = self.subject.label();
        let place = self.place(field);
        if field.id.holds_one_login() {
            let outcome = self.outcome(field.id, Some(self.subject.user()?.login.clone()))?;
            return Some(format!("Set {place} to {who}.{outcome}"));
        }

        let mut groups = holdings::groups(self.model, &self.subject);
        groups.retain(|held| held.counts && held.group > LAST_BUILT_IN_GROUP);
        let Some(first) = groups.first() else {
            let quoted = format!("'{}'", self.subject.user()?.login.replace('\'', "''"));
            let outcome = self.outcome_of_adding(field, &quoted)?;
            return Some(format!("Add {quoted} to {place}.{outcome}"));
        };

        let outcome = self.outcome_of_adding(field, &first.group.to_string())?;
        let names = groups
            .iter()
            .map(|held| self.model.groups.describe(held.group));
        let names = text::some_of(names, groups.len(), MOST_NAMED);
        Some(format!(
            "Change {place} to name a group that {who} is in ({names}). All of its members are \
             then named.{outcome}"
        ))
    }

    /// For example `Assignee Groups (field 112) of request 2`.
    fn place(&self, field: &Field) -> String {
        let request = match self.request.id.as_str() {
            "" => "the request".to_owned(),
            id => format!("request {id}"),
        };
        format!("{} (field {}) of {request}", field.name, field.id)
    }

    fn outcome_of_adding(&self, field: &Field, item: &str) -> Option<&'static str> {
        let list = format!("{item};{}", self.request.value(field.id));
        self.outcome(field.id, Some(list.into()))
    }

    /// What there is to add about giving `field` this value, or leaving it to the server. Returns
    /// `None` if that opens no gate.
    fn outcome(&self, field: FieldId, value: Option<Name>) -> Option<&'static str> {
        let mut values: Vec<_> = self.request.given_values().cloned().collect();
        values.retain(|(id, _)| *id != field);
        values.extend(value.map(|value| (field, value)));
        let mut changed = self.target.goal.clone();
        changed.scenario.request = Some(Request::with_all_values(self.request.id.clone(), values));

        let left = self.closed_gates(&changed)?;
        if left >= self.closed_gates(self.target.goal)? {
            return None;
        }
        Some(if left == 0 {
            ""
        } else {
            " That alone is not enough."
        })
    }

    fn closed_gates(&self, goal: &FixGoal) -> Option<usize> {
        let FixTarget { row, need, .. } = *self.target;
        let obstacles = goal.ask(self.model, |explainer| explainer.obstacles(row, need))??;
        Some(obstacles.count)
    }
}
