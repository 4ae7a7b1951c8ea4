//! A condition as an admin would read it, for one subject, with what is known folded away.

use super::conditions::{Conditions, group_tested_by_keyword, list_items};
use super::moment::Moment;
use crate::access::context::Names;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::Assumption;
use crate::model::{
    Field, FieldId, GroupId, Keyword, Operand, Qualification, Relation, RelationalTest,
};
use crate::support::text;

/// Words one subject's conditions at one moment.
pub(super) struct ConditionWords<'w, 'a> {
    pub(super) conditions: &'w Conditions<'a>,
    pub(super) names: Names<'a>,
    pub(super) moment: Moment,
}

/// What is left of a condition once its negations are pushed down to its tests.
enum Clause<'q> {
    All(Vec<Clause<'q>>),
    Any(Vec<Clause<'q>>),
    /// Something with no terms inside it, which is to come out as `wanted`.
    Simple {
        condition: &'q Qualification,
        wanted: bool,
    },
}

impl<'a> ConditionWords<'_, 'a> {
    pub(super) fn value(&self, condition: &Qualification) -> Option<bool> {
        self.conditions
            .evaluate(condition, self.moment)
            .of(ONLY_SUBJECT)
    }

    /// What it takes for an undecided condition to come out as `wanted`, as in `when Status is Closed`.
    pub(super) fn when(&self, condition: &Qualification, wanted: bool) -> String {
        let clause = self.fold(condition, wanted, None);
        if let Clause::Simple {
            condition: Qualification::Test(test),
            wanted,
        } = clause
            && let Some(requests) = self.own_requests(test, wanted)
        {
            return requests;
        }
        format!("when {}", self.clause(&clause))
    }

    /// The facts that make a decided condition come out as `value`, as in `clerk is not in Managers`.
    pub(super) fn facts(&self, condition: &Qualification, value: bool) -> String {
        self.clause(&self.fold(condition, value, Some(value)))
    }

    /// Keeps the terms that have the same `value` as the whole. If that is undecided, these are what
    /// it still depends on. Otherwise they are what decided it.
    fn fold<'q>(
        &self,
        condition: &'q Qualification,
        wanted: bool,
        value: Option<bool>,
    ) -> Clause<'q> {
        let (terms, needs_all) = match condition {
            Qualification::And(terms) => (terms, wanted),
            Qualification::Or(terms) => (terms, !wanted),
            Qualification::Not(term) => return self.fold(term, !wanted, value.map(|value| !value)),
            _ => return Clause::Simple { condition, wanted },
        };

        let mut kept = Vec::new();
        for term in terms {
            if self.value(term) == value {
                kept.push(self.fold(term, wanted, value));
            }
        }
        // One fact is enough where any of them would do.
        let one_is_enough = value.is_some() && !needs_all;
        if kept.len() == 1 || (one_is_enough && !kept.is_empty()) {
            return kept.swap_remove(0);
        }
        if needs_all {
            Clause::All(kept)
        } else {
            Clause::Any(kept)
        }
    }

    fn clause(&self, clause: &Clause) -> String {
        let (terms, between) = match clause {
            Clause::All(terms) => (terms, " and "),
            Clause::Any(terms) => (terms, " or "),
            Clause::Simple { condition, wanted } => return self.simple(condition, *wanted),
        };
        let mut words = Vec::new();
        for term in terms {
            match (clause, term) {
                (Clause::All(_), Clause::Any(_)) | (Clause::Any(_), Clause::All(_)) => {
                    words.push(format!("({})", self.clause(term)));
                }
                _ => words.push(self.clause(term)),
            }
        }
        words.join(between)
    }

    fn simple(&self, condition: &Qualification, wanted: bool) -> String {
        let outcome = if wanted { "holds" } else { "fails" };
        match condition {
            Qualification::Test(test) => self.test(test, wanted),
            Qualification::External(field) => {
                format!("the condition in {} {outcome}", self.field(*field))
            }
            _ => format!("a condition that could not be decoded {outcome}"),
        }
    }

    /// `on requests that clerk submitted`, if `test` compares Submitter or Assigned To with `$USER$`.
    fn own_requests(&self, test: &RelationalTest, wanted: bool) -> Option<String> {
        let user = Operand::Keyword(Keyword::USER);
        let other = match (&test.left, &test.right) {
            (left, right) if *right == user => left,
            (left, right) if *left == user => right,
            _ => return None,
        };
        let is_user = match test.relation {
            Relation::Equal => wanted,
            Relation::NotEqual => !wanted,
            _ => return None,
        };
        let who = self.who();
        Some(match other.field()? {
            FieldId::SUBMITTER if is_user => format!("on requests that {who} submitted"),
            FieldId::SUBMITTER => format!("on requests that {who} did not submit"),
            FieldId::ASSIGNED_TO if is_user => format!("on requests assigned to {who}"),
            FieldId::ASSIGNED_TO => format!("on requests not assigned to {who}"),
            _ => return None,
        })
    }

    fn test(&self, test: &RelationalTest, wanted: bool) -> String {
        if let Some(group) = group_tested_by_keyword(test) {
            return self.membership(group, wanted);
        }
        let flag = self.flag_in(test);
        if let Some((field, group)) = flag
            && let Some(is_set) = self
                .conditions
                .flag_value(field, self.moment)
                .of(ONLY_SUBJECT)
            && self
                .conditions
                .test(test, self.moment)
                .of(ONLY_SUBJECT)
                .is_some()
        {
            return self.membership(group, is_set);
        }

        let field = self.conditions.compared_field(test);
        let left = match test.left {
            Operand::Keyword(Keyword::USER) => "the user".to_owned(),
            _ => self.operand(&test.left, field),
        };
        let verb = verb(test.relation, wanted);
        let words = format!("{left} {verb} {}", self.operand(&test.right, field));
        match flag {
            Some((_, group)) => {
                let group = self.names.group(group);
                format!(
                    "{words} (a flag for {group}, which is not known for {})",
                    self.who()
                )
            }
            None => words,
        }
    }

    fn flag_in(&self, test: &RelationalTest) -> Option<(FieldId, GroupId)> {
        for operand in [&test.left, &test.right] {
            if let Operand::Field(field) = operand
                && let Some(group) = self.conditions.flagged_group(*field)
            {
                return Some((*field, group));
            }
        }
        None
    }

    fn membership(&self, group: GroupId, is_member: bool) -> String {
        let verb = if is_member { "is" } else { "is not" };
        let name = self.names.group(group);
        if self.names.model.groups.get(group).is_none() {
            return format!("{} {verb} in {name}", self.who());
        }
        format!("{} {verb} in {name} ({group})", self.who())
    }

    /// `compared` is the field whose selection labels stand for numbers.
    fn operand(&self, operand: &Operand, compared: Option<&Field>) -> String {
        match operand {
            Operand::Field(id) => self.field(*id),
            Operand::Stored(id) => format!("the stored {}", self.field(*id)),
            Operand::Transaction(id) => format!("the changed value of {}", self.field(*id)),
            Operand::Null => "empty".to_owned(),
            Operand::Text(value) if value.is_empty() => "empty".to_owned(),
            Operand::Keyword(Keyword::USER) => self.who().to_owned(),
            Operand::Keyword(Keyword::VUI) => "the view".to_owned(),
            Operand::Keyword(Keyword::SCHEMA) => "the form".to_owned(),
            Operand::Keyword(Keyword::OPERATION) => "the operation".to_owned(),
            Operand::Number(value) | Operand::Text(value) => {
                match compared.and_then(|field| field.options.find(value)) {
                    Some(option) => option.label.to_string(),
                    None => operand.to_string(),
                }
            }
            Operand::List(items) => {
                text::join(items.iter().map(|item| self.operand(item, compared)), "or")
            }
            Operand::Arithmetic(sum) => {
                let left = self.operand(&sum.left, None);
                let right = self.operand(&sum.right, None);
                format!("({left} {} {right})", sum.operator.symbol())
            }
            Operand::Negated(inner) => format!("-{}", self.operand(inner, None)),
            Operand::Keyword(_) | Operand::Other(_) => operand.to_string(),
        }
    }

    /// A field by the label that users know, or else by its name.
    pub(super) fn field(&self, id: FieldId) -> String {
        let context = &self.conditions.permissions;
        match context.form().field(id) {
            Some(field) => field
                .label_on(context.view)
                .unwrap_or(&field.name)
                .to_string(),
            None => format!("field {id}"),
        }
    }

    pub(super) fn who(&self) -> &'a str {
        if self.names.subject.is_stand_in() {
            return "the user";
        }
        self.names.who()
    }

    /// Whether the condition tests anything about the user, so that it may not be the same for all.
    pub(super) fn is_about_user(&self, condition: &Qualification) -> bool {
        tests_in(condition).into_iter().any(|test| {
            let mut operands = list_items(&test.right).iter().chain([&test.left]);
            self.flag_in(test).is_some() || operands.any(is_about_user)
        })
    }

    /// What the decided tests of the condition rest on.
    pub(super) fn assumptions(&self, condition: &Qualification) -> Vec<Assumption> {
        let mut assumptions = Vec::new();
        for test in tests_in(condition) {
            if self
                .conditions
                .test(test, self.moment)
                .of(ONLY_SUBJECT)
                .is_none()
            {
                continue;
            }
            if group_tested_by_keyword(test).is_some() {
                assumptions.push(Assumption::GroupIdsAreMemberships);
            } else if self.flag_in(test).is_some() {
                assumptions.push(Assumption::FlagIsMembership);
            } else if self.moment.is_in_filter() && matches!(test.left, Operand::Field(_)) {
                assumptions.push(Assumption::FilterSeesPresentValues);
            }
            if test.right != Operand::Null && self.is_empty_on_request(&test.left) {
                assumptions.push(Assumption::NullDiffers);
            }
        }
        assumptions
    }

    fn is_empty_on_request(&self, operand: &Operand) -> bool {
        let request = self.conditions.permissions.membership.request();
        request
            .zip(operand.field())
            .is_some_and(|(request, field)| request.given(field) == Some(""))
    }
}

fn is_about_user(operand: &Operand) -> bool {
    const GROUPS: Keyword = Keyword(8);
    const ROLES: Keyword = Keyword(30);
    matches!(
        operand,
        Operand::Keyword(Keyword::USER | Keyword::GROUP_IDS | GROUPS | ROLES)
    )
}

fn tests_in(condition: &Qualification) -> Vec<&RelationalTest> {
    match condition {
        Qualification::And(terms) | Qualification::Or(terms) => {
            terms.iter().flat_map(tests_in).collect()
        }
        Qualification::Not(term) => tests_in(term),
        Qualification::Test(test) => vec![test],
        Qualification::External(_) | Qualification::Undecoded(_) => Vec::new(),
    }
}

/// The verb that says that `relation` holds, or that it does not.
fn verb(relation: Relation, holds: bool) -> &'static str {
    let (if_so, if_not) = match relation {
        Relation::Equal | Relation::In => ("is", "is not"),
        Relation::NotEqual | Relation::NotIn => ("is not", "is"),
        Relation::Greater => ("is more than", "is not more than"),
        Relation::GreaterOrEqual => ("is at least", "is not at least"),
        Relation::Less => ("is less than", "is not less than"),
        Relation::LessOrEqual => ("is at most", "is not at most"),
        Relation::Like => ("matches", "does not match"),
    };
    if holds { if_so } else { if_not }
}
