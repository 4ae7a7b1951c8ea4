//! What a Run If comes to for one subject, as plainly as it can be written.
//!
//! This shares no code with the evaluator that it checks.

use std::cmp::Ordering;

use super::oracle::{Oracle, Outlook};
use crate::access::{Operation, Perspective, Scenario, Subject};
use crate::model::{
    ActiveLink, Execution, Field, FieldId, FieldMode, Filter, Form, Grantee, GroupId, Keyword,
    Level, Model, Operand, Qualification, Relation, RelationalTest, Trigger, WorkflowAction,
};

/// The order makes AND the lowest of its terms, and OR the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holds {
    No,
    Undecided,
    Yes,
}

impl Holds {
    fn of(is_true: bool) -> Self {
        if is_true { Self::Yes } else { Self::No }
    }

    fn negated(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::Undecided => Self::Undecided,
            Self::Yes => Self::No,
        }
    }
}

/// When a condition is tested, which decides what is known.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TestedAt {
    /// A trigger of opening or saving, and the order of the link that it fired.
    Link(Trigger, u32),
    Later,
    Filter(u32),
    /// The Run If of a link that sets a flag, which may not rest on flags or on the request.
    SetterLink,
    SetterFilter,
}

#[derive(Clone, PartialEq)]
enum OperandValue {
    Unknown,
    Null,
    Text(String),
    Number(i64),
}

/// One subject on one form, in one scenario.
#[derive(Clone, Copy)]
pub(super) struct ConditionOracle<'a> {
    pub(super) model: &'a Model,
    pub(super) form: &'a Form,
    pub(super) subject: &'a Subject,
    pub(super) scenario: &'a Scenario,
}

impl<'a> ConditionOracle<'a> {
    pub(super) fn permissions(self, outlook: Outlook) -> Oracle<'a> {
        let request = match self.scenario.operation {
            Operation::Existing => self.scenario.request.as_ref(),
            Operation::Submit => None,
        };
        Oracle {
            model: self.model,
            form: self.form,
            subject: self.subject,
            request,
            outlook,
        }
    }

    /// Asks the permission rules with each outlook.
    pub(super) fn permitted(self, ask: impl Fn(Oracle<'a>) -> bool) -> Holds {
        if ask(self.permissions(Outlook::Worst)) {
            Holds::Yes
        } else if ask(self.permissions(Outlook::Best)) {
            Holds::Undecided
        } else {
            Holds::No
        }
    }

    /// On a new request too, this is judged by the permissions on existing ones.
    pub(super) fn runs(self, link: &ActiveLink) -> Holds {
        let on_existing_requests = Scenario {
            view: self.scenario.view,
            ..Scenario::default()
        };
        self.permitted(|oracle| oracle.runs(link, &on_existing_requests))
    }

    pub(super) fn opening_triggers(self) -> [Trigger; 3] {
        match self.scenario.operation {
            Operation::Existing => [Trigger::WindowOpen, Trigger::WindowLoaded, Trigger::Display],
            Operation::Submit => [
                Trigger::WindowOpen,
                Trigger::SetDefault,
                Trigger::WindowLoaded,
            ],
        }
    }

    pub(super) fn save_trigger(self) -> Trigger {
        match self.scenario.operation {
            Operation::Existing => Trigger::Modify,
            Operation::Submit => Trigger::Submit,
        }
    }

    pub(super) fn run_if(self, execution: &Execution, at: TestedAt) -> Holds {
        match &execution.run_if {
            Some(condition) => self.holds(condition, at),
            None => Holds::Yes,
        }
    }

    fn holds(self, condition: &Qualification, at: TestedAt) -> Holds {
        match condition {
            Qualification::And(terms) => {
                terms.iter().map(|term| self.holds(term, at)).min().unwrap()
            }
            Qualification::Or(terms) => {
                terms.iter().map(|term| self.holds(term, at)).max().unwrap()
            }
            Qualification::Not(term) => self.holds(term, at).negated(),
            Qualification::Test(test) => self.passes(test, at),
            Qualification::External(_) | Qualification::Undecoded(_) => Holds::Undecided,
        }
    }

    fn passes(self, test: &RelationalTest, at: TestedAt) -> Holds {
        if let Some(group) = tested_group(test) {
            return self.is_member(group);
        }

        let right = self.as_number_of(&test.left, self.value(&test.right, at));
        let in_a_link = !matches!(at, TestedAt::Filter(_) | TestedAt::SetterFilter);
        if test.left == Operand::Keyword(Keyword::VUI) && in_a_link {
            return self.view_passes(test.relation, &right);
        }
        let left = self.as_number_of(&test.left, self.value(&test.left, at));
        compare(&left, test.relation, &right)
    }

    /// The view answers to its name and to its label.
    fn view_passes(self, relation: Relation, other: &OperandValue) -> Holds {
        if relation == Relation::NotEqual {
            return self.view_passes(Relation::Equal, other).negated();
        }
        let view = self.scenario.view;
        let mut passes = compare(&text(&self.form.views[view.0]), relation, other);
        for labelled in &self.form.view_labels {
            if labelled.view == view {
                passes = passes.max(compare(&text(&labelled.label), relation, other));
            }
        }
        passes
    }

    /// Turns a label into its number, if `operand` is a selection field.
    fn as_number_of(self, operand: &Operand, value: OperandValue) -> OperandValue {
        if let OperandValue::Text(label) = &value
            && let Some(field) = operand.field().and_then(|id| self.form.field(id))
            && let Some(option) = field.options.find(label)
        {
            return OperandValue::Number(option.number);
        }
        value
    }

    fn value(self, operand: &Operand, at: TestedAt) -> OperandValue {
        match operand {
            Operand::Null => OperandValue::Null,
            Operand::Text(value) => text(value),
            Operand::Number(digits) => OperandValue::Number(digits.parse().unwrap()),
            Operand::Keyword(keyword) => self.keyword(*keyword, at),
            Operand::Stored(id) => self.on_request(*id, at),
            Operand::Field(id) if self.confirmed_groups(*id).is_empty() => self.on_request(*id, at),
            Operand::Field(id) => self.flag(*id, at),
            _ => OperandValue::Unknown,
        }
    }

    fn keyword(self, keyword: Keyword, at: TestedAt) -> OperandValue {
        match keyword {
            Keyword::USER => match self.subject.user() {
                Some(user) => text(&user.login),
                None => OperandValue::Unknown,
            },
            Keyword::SCHEMA => text(&self.form.name),
            Keyword::OPERATION if self.scenario.operation == Operation::Submit => text("CREATE"),
            Keyword::OPERATION if shows_the_request(at) => text("SET"),
            _ => OperandValue::Unknown,
        }
    }

    fn on_request(self, id: FieldId, at: TestedAt) -> OperandValue {
        let request = self.permissions(Outlook::Worst).request;
        match request.and_then(|request| request.given(id)) {
            Some(value) if shows_the_request(at) => text(value),
            _ => OperandValue::Unknown,
        }
    }

    fn is_member(self, group: GroupId) -> Holds {
        let is_role = matches!(self.subject.grantee(), Some(Grantee::Role(_)));
        if group == GroupId(0) || group.is_row_level() || is_role {
            return Holds::Undecided;
        }
        self.permitted(|oracle| oracle.is_always_in(group))
    }

    /// For each enabled assignment to the field, the group that it confirms, if any.
    fn confirmed_groups(self, id: FieldId) -> Vec<Option<GroupId>> {
        let mut assignments = Vec::new();
        for link in self.enabled_links() {
            assignments.extend(&link.set_fields);
        }
        for filter in self.enabled_filters() {
            assignments.extend(&filter.set_fields);
        }
        assignments.retain(|assignment| assignment.target == id);
        assignments
            .iter()
            .map(|assignment| assignment.confirms_group)
            .collect()
    }

    /// The value of a field that workflow writes. It is known only if the field is a flag.
    fn flag(self, id: FieldId, at: TestedAt) -> OperandValue {
        let groups = self.confirmed_groups(id);
        if let Some(field) = self.form.field(id)
            && field.mode == FieldMode::DisplayOnly
            && let Some(group) = groups[0]
            && groups.iter().all(|other| *other == Some(group))
            && !matches!(at, TestedAt::SetterLink | TestedAt::SetterFilter)
            && (self.a_link_sets(field, at) || self.a_filter_sets(field, at))
        {
            return match self.is_member(group) {
                Holds::Yes => OperandValue::Number(1),
                Holds::No => OperandValue::Number(0),
                Holds::Undecided => OperandValue::Unknown,
            };
        }
        OperandValue::Unknown
    }

    fn a_link_sets(self, flag: &Field, at: TestedAt) -> bool {
        let without_containers = Scenario {
            perspective: Perspective::Api,
            ..Scenario::default()
        };
        let level = self
            .permissions(Outlook::Worst)
            .level(flag, &without_containers);
        level == Level::Change
            && self.enabled_links().any(|link| {
                link.set_fields.iter().any(|set| set.target == flag.id)
                    && self.runs(link) == Holds::Yes
                    && self.run_if(&link.execution, TestedAt::SetterLink) == Holds::Yes
                    && self.fires_in_time(link, at)
            })
    }

    fn a_filter_sets(self, flag: &Field, at: TestedAt) -> bool {
        let TestedAt::Filter(order) = at else {
            return false;
        };
        self.enabled_filters().any(|filter| {
            filter.set_fields.iter().any(|set| set.target == flag.id)
                && self.run_if(&filter.execution, TestedAt::SetterFilter) == Holds::Yes
                && filter.execution.fires_on(self.save_trigger())
                && filter.execution.order <= order
        })
    }

    fn fires_in_time(self, link: &ActiveLink, at: TestedAt) -> bool {
        let setter = &link.execution;
        let mut in_turn = self.opening_triggers().to_vec();
        in_turn.push(self.save_trigger());
        let first_turn = in_turn.iter().position(|&trigger| setter.fires_on(trigger));

        let is_fired = match at {
            TestedAt::Link(trigger, order) => {
                let now = in_turn.iter().position(|&turn| turn == trigger).unwrap();
                first_turn.is_some_and(|turn| (turn, setter.order) <= (now, order))
            }
            TestedAt::Later => first_turn.is_some() || has_a_later_trigger(setter),
            _ => first_turn.is_some(),
        };
        is_fired || self.is_in_a_called_guide(link)
    }

    fn is_in_a_called_guide(self, link: &ActiveLink) -> bool {
        let mut actions = self
            .enabled_links()
            .flat_map(|caller| caller.execution.all_actions());
        actions.any(|action| {
            let WorkflowAction::CallGuide(call) = action else {
                return false;
            };
            let guide = self.model.workflow.guides.get(&call.guide);
            guide.is_some_and(|guide| {
                guide.links.contains(&link.name)
                    && self.permitted(|oracle| oracle.may_use(guide)) == Holds::Yes
            })
        })
    }

    pub(super) fn enabled_links(self) -> impl Iterator<Item = &'a ActiveLink> {
        let links = self.model.workflow.links_on(&self.form.name);
        links.filter(|link| link.enabled)
    }

    pub(super) fn enabled_filters(self) -> impl Iterator<Item = &'a Filter> {
        let filters = self.model.workflow.filters_on(&self.form.name);
        filters.filter(|filter| filter.enabled)
    }
}

/// Whether it has a trigger that opens neither an existing request nor a new one.
pub(super) fn has_a_later_trigger(execution: &Execution) -> bool {
    let opening = [
        Trigger::WindowOpen,
        Trigger::SetDefault,
        Trigger::WindowLoaded,
        Trigger::Display,
    ];
    execution
        .triggers
        .iter()
        .any(|trigger| !opening.contains(trigger))
}

fn shows_the_request(at: TestedAt) -> bool {
    matches!(
        at,
        TestedAt::Link(Trigger::Display, _) | TestedAt::Filter(_)
    )
}

/// The N of `$GROUPIDS$ LIKE "%;N;%"`.
fn tested_group(test: &RelationalTest) -> Option<GroupId> {
    if test.left == Operand::Keyword(Keyword::GROUP_IDS)
        && test.relation == Relation::Like
        && let Operand::Text(pattern) = &test.right
    {
        let digits = pattern.strip_prefix("%;")?.strip_suffix(";%")?;
        return digits.parse().ok().map(GroupId);
    }
    None
}

fn text(value: &str) -> OperandValue {
    if value.is_empty() {
        return OperandValue::Null;
    }
    OperandValue::Text(value.to_owned())
}

fn number(value: &OperandValue) -> Option<i64> {
    match value {
        OperandValue::Number(number) => Some(*number),
        OperandValue::Text(text) => text.parse().ok(),
        OperandValue::Unknown | OperandValue::Null => None,
    }
}

fn compare(left: &OperandValue, relation: Relation, right: &OperandValue) -> Holds {
    if *left == OperandValue::Unknown || *right == OperandValue::Unknown {
        return Holds::Undecided;
    }
    match relation {
        Relation::Equal => equals(left, right),
        Relation::NotEqual => equals(left, right).negated(),
        Relation::Less => is_ordered(left, right, Ordering::is_lt),
        Relation::LessOrEqual => is_ordered(left, right, Ordering::is_le),
        Relation::Greater => is_ordered(left, right, Ordering::is_gt),
        Relation::GreaterOrEqual => is_ordered(left, right, Ordering::is_ge),
        Relation::Like => is_like(left, right),
        Relation::In | Relation::NotIn => Holds::Undecided,
    }
}

fn equals(left: &OperandValue, right: &OperandValue) -> Holds {
    match (left, right) {
        (OperandValue::Null, _)
        | (_, OperandValue::Null)
        | (OperandValue::Text(_), OperandValue::Text(_)) => Holds::of(left == right),
        _ => is_ordered(left, right, Ordering::is_eq),
    }
}

fn is_ordered(left: &OperandValue, right: &OperandValue, wanted: fn(Ordering) -> bool) -> Holds {
    match (number(left), number(right)) {
        (Some(left), Some(right)) => Holds::of(wanted(left.cmp(&right))),
        _ => Holds::Undecided,
    }
}

fn is_like(value: &OperandValue, pattern: &OperandValue) -> Holds {
    if *value == OperandValue::Null {
        return Holds::No;
    }
    if let OperandValue::Text(value) = value
        && let OperandValue::Text(pattern) = pattern
        && !pattern.contains('[')
    {
        let as_written = fits(value.as_bytes(), pattern.as_bytes());
        let in_any_case = fits(
            value.to_lowercase().as_bytes(),
            pattern.to_lowercase().as_bytes(),
        );
        if as_written == in_any_case {
            return Holds::of(as_written);
        }
    }
    Holds::Undecided
}

fn fits(value: &[u8], pattern: &[u8]) -> bool {
    match pattern {
        [] => value.is_empty(),
        [b'%', rest @ ..] => (0..=value.len()).any(|skipped| fits(&value[skipped..], rest)),
        [b'_', rest @ ..] => !value.is_empty() && fits(&value[1..], rest),
        [letter, rest @ ..] => value.first() == Some(letter) && fits(&value[1..], rest),
    }
}
