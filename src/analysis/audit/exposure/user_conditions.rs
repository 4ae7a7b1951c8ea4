//! What the conditions of one form's workflow ask about the user.
//!
//! The screen answer says what comes of all the workflow together. The audit also has to say which
//! link or filter singles users out, and whom, so it reads one condition at a time.

use std::cell::OnceCell;

use crate::access::{FormAccess, Population, SubjectBounds, SubjectSet};
use crate::model::{
    Execution, FieldId, Form, GroupId, Keyword, Operand, Qualification, Relation, RelationalTest,
    WorkflowAction,
};
use crate::support::Map;

/// The keywords whose values say who the user is.
const USER_KEYWORDS: [&str; 4] = ["USER", "GROUPS", "GROUPIDS", "ROLES"];

/// What to make of a test of the request's own values, since no request is chosen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OnRequests {
    /// It comes out as wanted on some request.
    Some,
    /// The same, but every field that is compared with `$USER$` holds the user's login.
    Own,
    /// The outcome has to hold on every request, so such a test is no help.
    Every,
}

/// One list of actions, with the outcome of Run If that leads to it.
#[derive(Clone, Copy)]
pub(super) struct ConditionalActions<'a> {
    pub(super) run_if: Option<&'a Qualification>,
    pub(super) outcome: bool,
    pub(super) actions: &'a [WorkflowAction],
}

impl<'a> ConditionalActions<'a> {
    /// The actions and the else-actions.
    pub(super) fn of(execution: &'a Execution) -> [Self; 2] {
        let run_if = execution.run_if.as_ref();
        [
            Self {
                run_if,
                outcome: true,
                actions: &execution.actions,
            },
            Self {
                run_if,
                outcome: false,
                actions: &execution.else_actions,
            },
        ]
    }

    pub(super) fn raise_an_error(&self) -> bool {
        let mut actions = self.actions.iter();
        actions.any(|action| matches!(action, WorkflowAction::Error(_)))
    }

    /// Every test in Run If, each with the outcome that leads towards these actions.
    pub(super) fn tests(&self) -> Vec<WantedTest<'a>> {
        let mut tests = Vec::new();
        if let Some(condition) = self.run_if {
            add_tests(condition, self.outcome, &mut tests);
        }
        tests
    }
}

/// A test, and the outcome that is wanted of it.
#[derive(Clone, Copy)]
pub(super) struct WantedTest<'a> {
    pub(super) test: &'a RelationalTest,
    pub(super) outcome: bool,
}

impl<'a> WantedTest<'a> {
    /// Whether the two sides are wanted equal or unequal. It is `None` for any other relation.
    pub(super) fn wants_equal(self) -> Option<bool> {
        match self.test.relation {
            Relation::Equal | Relation::In => Some(self.outcome),
            Relation::NotEqual | Relation::NotIn => Some(!self.outcome),
            _ => None,
        }
    }

    /// Whether it asks if a field is being changed: `'Pay' != 'DB.Pay'`, or `'TR.Pay' != $NULL$`.
    pub(super) fn asks_for_change(self) -> bool {
        let Some((field, other)) = self.sent_field() else {
            return false;
        };
        let sides = [&self.test.left, &self.test.right];
        let is_sent = sides.contains(&&Operand::Transaction(field)) && *other == Operand::Null;
        (is_sent || *other == Operand::Stored(field)) && self.wants_equal() == Some(false)
    }

    /// If one side is a field's value as the client sends it, that field and the other side.
    pub(super) fn sent_field(self) -> Option<(FieldId, &'a Operand)> {
        let RelationalTest { left, right, .. } = self.test;
        match (left, right) {
            (Operand::Field(id) | Operand::Transaction(id), other)
            | (other, Operand::Field(id) | Operand::Transaction(id)) => Some((*id, other)),
            _ => None,
        }
    }
}

fn add_tests<'a>(condition: &'a Qualification, outcome: bool, tests: &mut Vec<WantedTest<'a>>) {
    match condition {
        Qualification::And(terms) | Qualification::Or(terms) => {
            for term in terms {
                add_tests(term, outcome, tests);
            }
        }
        Qualification::Not(term) => add_tests(term, !outcome, tests),
        Qualification::Test(test) => tests.push(WantedTest { test, outcome }),
        Qualification::External(_) | Qualification::Undecoded(_) => {}
    }
}

/// Reads the conditions on one form, for a whole population.
pub(super) struct UserConditions<'a> {
    population: &'a Population<'a>,
    form: &'a Form,
    /// The fields that take the answer of `Application-Confirm-Group`, each with its groups.
    flags: OnceCell<Map<FieldId, Vec<GroupId>>>,
}

impl<'a> UserConditions<'a> {
    pub(super) fn on(access: &FormAccess<'a>) -> Self {
        Self {
            population: access.population(),
            form: access.form(),
            flags: OnceCell::new(),
        }
    }

    /// The groups whose membership workflow records in `field`.
    pub(super) fn flagged_groups(&self, field: FieldId) -> &[GroupId] {
        let flags = self.flags.get_or_init(|| self.find_flags());
        flags.get(&field).map_or(&[], Vec::as_slice)
    }

    fn find_flags(&self) -> Map<FieldId, Vec<GroupId>> {
        let workflow = &self.population.model.workflow;
        let mut set_fields = Vec::new();
        for link in workflow.links_on(&self.form.name) {
            if link.enabled {
                set_fields.extend(&link.set_fields);
            }
        }
        for filter in workflow.filters_on(&self.form.name) {
            if filter.enabled {
                set_fields.extend(&filter.set_fields);
            }
        }

        let mut flags: Map<FieldId, Vec<GroupId>> = Map::default();
        for set_field in set_fields {
            let Some(group) = set_field.confirms_group else {
                continue;
            };
            let groups = flags.entry(set_field.target).or_default();
            if !groups.contains(&group) {
                groups.push(group);
            }
        }
        flags
    }

    /// Whether Run If asks who the user is, by keyword or through a flag.
    pub(super) fn ask_about_user(&self, execution: &Execution) -> bool {
        let [branch, _] = ConditionalActions::of(execution);
        branch.tests().iter().any(|wanted| {
            self.is_about_user(&wanted.test.left) || self.is_about_user(&wanted.test.right)
        })
    }

    fn is_about_user(&self, operand: &Operand) -> bool {
        match operand {
            Operand::Keyword(keyword) => USER_KEYWORDS
                .iter()
                .any(|name| Keyword::named(name) == Some(*keyword)),
            Operand::Field(id) | Operand::Transaction(id) => !self.flagged_groups(*id).is_empty(),
            Operand::Arithmetic(sum) => {
                self.is_about_user(&sum.left) || self.is_about_user(&sum.right)
            }
            _ => false,
        }
    }

    /// The subjects for whom `branch` may be taken, if every flag holds the truth.
    pub(super) fn may_take(&self, branch: ConditionalActions, requests: OnRequests) -> SubjectSet {
        match branch.run_if {
            Some(condition) => self.may_come_out(condition, branch.outcome, requests),
            None if branch.outcome => SubjectSet::Everybody,
            None => SubjectSet::Nobody,
        }
    }

    /// The subjects for whom the other branch may be taken.
    pub(super) fn may_miss(&self, branch: ConditionalActions, requests: OnRequests) -> SubjectSet {
        let other = ConditionalActions {
            outcome: !branch.outcome,
            ..branch
        };
        self.may_take(other, requests)
    }

    fn may_come_out(
        &self,
        condition: &Qualification,
        outcome: bool,
        requests: OnRequests,
    ) -> SubjectSet {
        let (terms, needs_all) = match condition {
            Qualification::And(terms) => (terms, outcome),
            Qualification::Or(terms) => (terms, !outcome),
            Qualification::Not(term) => return self.may_come_out(term, !outcome, requests),
            Qualification::Test(test) => {
                return self.may_pass(WantedTest { test, outcome }, requests);
            }
            Qualification::External(_) | Qualification::Undecoded(_) => {
                return undecided_on(requests);
            }
        };

        let mut in_all = SubjectSet::Everybody;
        let mut in_any = SubjectSet::Nobody;
        for term in terms {
            let subjects = self.may_come_out(term, outcome, requests);
            if needs_all {
                in_all = in_all.and(&subjects);
            } else {
                in_any.add(&subjects);
            }
        }
        if needs_all { in_all } else { in_any }
    }

    fn may_pass(&self, wanted: WantedTest, requests: OnRequests) -> SubjectSet {
        if let Some(subjects) = self.passing_by_identity(wanted) {
            return subjects;
        }
        let reads_request = wanted.sent_field().is_some()
            || wanted.test.left.field().is_some()
            || wanted.test.right.field().is_some();
        if !reads_request {
            return SubjectSet::Everybody;
        }

        let sides = [&wanted.test.left, &wanted.test.right];
        let is_about_owner = sides.contains(&&Operand::Keyword(Keyword::USER));
        if requests == OnRequests::Own && is_about_owner && wanted.wants_equal() == Some(false) {
            return SubjectSet::Nobody;
        }
        undecided_on(requests)
    }

    /// Who may pass a test of a group or a login. It is `None` for any other test.
    pub(super) fn passing_by_identity(&self, wanted: WantedTest) -> Option<SubjectSet> {
        if let Some(group) = group_in_pattern(wanted.test) {
            return Some(having(self.members(group), wanted.outcome));
        }

        let wants_equal = wanted.wants_equal()?;
        if let (Operand::Keyword(Keyword::USER), Operand::Text(login)) =
            (&wanted.test.left, &wanted.test.right)
        {
            return Some(having(self.population.with_login(login), wants_equal));
        }

        let (field, Operand::Number(value) | Operand::Text(value)) = wanted.sent_field()? else {
            return None;
        };
        let &[group] = self.flagged_groups(field) else {
            return None;
        };
        match value.as_str() {
            "1" => Some(having(self.members(group), wants_equal)),
            "0" => Some(having(self.members(group), !wants_equal)),
            _ => None,
        }
    }

    /// The group through which a role's stand-in would hold the role is not known.
    fn members(&self, group: GroupId) -> SubjectBounds {
        let roles = SubjectBounds::perhaps(&self.population.role_stand_ins);
        self.population.members(group).or(&roles)
    }
}

fn undecided_on(requests: OnRequests) -> SubjectSet {
    match requests {
        OnRequests::Some | OnRequests::Own => SubjectSet::Everybody,
        OnRequests::Every => SubjectSet::Nobody,
    }
}

/// The subjects for whom being among `subjects` may have this `outcome`.
fn having(subjects: SubjectBounds, outcome: bool) -> SubjectSet {
    if outcome {
        subjects.possibly
    } else {
        SubjectSet::Everybody.without(&subjects.always)
    }
}

/// The group N, if `test` is `$GROUPIDS$ LIKE "%;N;%"`.
fn group_in_pattern(test: &RelationalTest) -> Option<GroupId> {
    let RelationalTest {
        left: Operand::Keyword(Keyword::GROUP_IDS),
        relation: Relation::Like,
        right: Operand::Text(pattern),
    } = test
    else {
        return None;
    };
    let digits = pattern.strip_prefix("%;")?.strip_suffix(";%")?;
    digits.parse().ok().map(GroupId)
}
