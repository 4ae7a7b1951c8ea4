//! Evaluating a Run If for a whole population at once, in three values.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::moment::Moment;
use super::values::{KnownValue, compare};
use super::written_fields::{FlagSetter, WrittenFields};
use crate::access::context::FormContext;
use crate::access::gates::gate::lowest;
use crate::access::gates::{order, workflow_order};
use crate::access::scenario::Operation;
use crate::access::sets::{SubjectSet, Truth};
use crate::model::{
    ActiveLink, Field, FieldId, Form, GroupId, Guide, Keyword, Model, Operand, Qualification,
    Relation, RelationalTest, ViewIndex, WorkflowAction,
};
use crate::support::{Map, OrderedSet};

/// All that is known to the conditions of one form, in one scenario.
pub(crate) struct Conditions<'a> {
    /// The permissions on an existing request. They decide who runs a link even on a new one, where
    /// only stored fields have an answer.
    pub(crate) permissions: Rc<FormContext<'a>>,
    pub(crate) operation: Operation,
    written: OnceCell<WrittenFields<'a>>,
    called_guides: OnceCell<Vec<&'a Guide>>,
    group_cache: RefCell<Map<GroupId, Truth>>,
    /// For a flag and the position of one of its setters, whom that setter gives the value when it runs.
    arrival_cache: RefCell<Map<(FieldId, usize), SubjectSet>>,
}

/// What an operand stands for.
enum Value<'v> {
    Undecided,
    Known(KnownValue<'v>),
    /// Each subject's own login.
    Login,
    /// 1 where this is true, and 0 where it is false.
    Flag(Truth),
    /// `$VUI$` is one of these. Which is not documented, so either counts.
    View {
        name: &'v str,
        label: &'v str,
    },
}

impl<'a> Conditions<'a> {
    pub(super) fn new(context: &Rc<FormContext<'a>>) -> Self {
        Self {
            permissions: FormContext::for_existing_requests(context),
            operation: context.operation,
            written: OnceCell::new(),
            called_guides: OnceCell::new(),
            group_cache: RefCell::default(),
            arrival_cache: RefCell::default(),
        }
    }

    pub(crate) fn model(&self) -> &'a Model {
        self.permissions.model()
    }

    pub(crate) fn form(&self) -> &'a Form {
        self.permissions.form()
    }

    pub(crate) fn view(&self) -> ViewIndex {
        self.permissions.view
    }

    /// Whether any workflow on the form may write `field`.
    pub(crate) fn may_be_written(&self, field: FieldId) -> bool {
        self.written().may_be_written(field)
    }

    /// For whom the link's own gates let it run.
    pub(crate) fn runs(&self, link: &'a ActiveLink) -> Truth {
        Truth::of_bounds(&lowest(&self.permissions, &workflow_order::of_link(link)).view)
    }

    /// No Run If at all is true.
    pub(crate) fn run_if(&self, run_if: Option<&Qualification>, moment: Moment) -> Truth {
        match run_if {
            Some(qualification) => self.evaluate(qualification, moment),
            None => Truth::TRUE,
        }
    }

    pub(super) fn evaluate(&self, qualification: &Qualification, moment: Moment) -> Truth {
        match qualification {
            Qualification::And(terms) => {
                let mut all = Truth::TRUE;
                for term in terms {
                    all = all.and(&self.evaluate(term, moment));
                }
                all
            }
            Qualification::Or(terms) => {
                let mut any = Truth::FALSE;
                for term in terms {
                    any = any.or(&self.evaluate(term, moment));
                }
                any
            }
            Qualification::Not(term) => self.evaluate(term, moment).not(),
            Qualification::Test(test) => self.test(test, moment),
            Qualification::External(_) | Qualification::Undecoded(_) => Truth::UNDECIDED,
        }
    }

    pub(super) fn test(&self, test: &RelationalTest, moment: Moment) -> Truth {
        if let Some(group) = group_tested_by_keyword(test) {
            return self.is_member(group);
        }
        let field = self.compared_field(test);
        let left = self.value(&test.left, moment);

        // "Not equal" is the opposite of "equal to any", where a side has several values.
        let relation = match test.relation {
            Relation::NotEqual | Relation::In | Relation::NotIn => Relation::Equal,
            other => other,
        };
        let mut any = Truth::FALSE;
        for operand in list_items(&test.right) {
            any = any.or(&self.compare(&left, relation, &self.value(operand, moment), field));
        }
        match test.relation {
            Relation::NotEqual | Relation::NotIn => any.not(),
            _ => any,
        }
    }

    /// The field whose selection labels apply to both sides of `test`.
    pub(super) fn compared_field(&self, test: &RelationalTest) -> Option<&'a Field> {
        let id = field_of(&test.left).or(field_of(&test.right))?;
        self.permissions.form().field(id)
    }

    fn value<'v>(&'v self, operand: &'v Operand, moment: Moment) -> Value<'v> {
        match operand {
            Operand::Null => Value::Known(KnownValue::Null),
            Operand::Number(digits) => Value::Known(KnownValue::number(digits)),
            // A server may read a keyword or a field even between quotes.
            Operand::Text(text)
                if text.len() > 2 && text.starts_with('$') && text.ends_with('$') =>
            {
                Value::Undecided
            }
            Operand::Text(text) => Value::Known(KnownValue::text(text)),
            Operand::Keyword(keyword) => self.keyword(*keyword, moment),
            Operand::Stored(field) => self.request_value(*field, moment),
            Operand::Field(field) => match self.flagged_group(*field) {
                Some(_) => Value::Flag(self.flag_value(*field, moment)),
                None if self.written().may_be_written(*field) => Value::Undecided,
                None => self.request_value(*field, moment),
            },
            Operand::Transaction(_)
            | Operand::List(_)
            | Operand::Arithmetic(_)
            | Operand::Negated(_)
            | Operand::Other(_) => Value::Undecided,
        }
    }

    fn keyword(&self, keyword: Keyword, moment: Moment) -> Value<'_> {
        let form = self.permissions.form();
        match keyword {
            Keyword::USER => Value::Login,
            Keyword::SCHEMA => Value::Known(KnownValue::Text(&form.name)),
            Keyword::OPERATION if self.operation == Operation::Submit => {
                Value::Known(KnownValue::Text("CREATE"))
            }
            Keyword::OPERATION if moment.sees_request() => Value::Known(KnownValue::Text("SET")),
            Keyword::VUI if !moment.is_in_filter() => {
                let view = self.permissions.view;
                let Some(name) = form.views.get(view.0) else {
                    return Value::Undecided;
                };
                let labelled = form
                    .view_labels
                    .iter()
                    .find(|labelled| labelled.view == view);
                let label = labelled.map_or(name, |labelled| &labelled.label);
                Value::View { name, label }
            }
            _ => Value::Undecided,
        }
    }

    fn request_value(&self, field: FieldId, moment: Moment) -> Value<'_> {
        let request = self.permissions.membership.request();
        match request.and_then(|request| request.given(field)) {
            Some(value) if moment.sees_request() => Value::Known(KnownValue::text(value)),
            _ => Value::Undecided,
        }
    }

    fn compare(
        &self,
        left: &Value,
        relation: Relation,
        right: &Value,
        field: Option<&Field>,
    ) -> Truth {
        match (left, right) {
            (Value::Undecided, _) | (_, Value::Undecided) => Truth::UNDECIDED,
            (Value::Known(known), other) => self.for_each_value(other, relation, *known, |value| {
                compare(*known, relation, value, field)
            }),
            (other, Value::Known(known)) => self.for_each_value(other, relation, *known, |value| {
                compare(value, relation, *known, field)
            }),
            _ => Truth::UNDECIDED,
        }
    }

    /// Asks `holds` about each subject's own `value`. It tests `relation` against `known`.
    fn for_each_value(
        &self,
        value: &Value,
        relation: Relation,
        known: KnownValue,
        holds: impl Fn(KnownValue) -> Option<bool>,
    ) -> Truth {
        match value {
            Value::Undecided => Truth::UNDECIDED,
            Value::Known(value) => Truth::for_all(holds(*value)),
            Value::View { name, label } => {
                let by_name = Truth::for_all(holds(KnownValue::Text(name)));
                by_name.or(&Truth::for_all(holds(KnownValue::Text(label))))
            }
            Value::Flag(is_set) => {
                let if_set = Truth::for_all(holds(KnownValue::Number(1.0))).and(is_set);
                let if_not =
                    Truth::for_all(holds(KnownValue::Number(0.0))).and(&is_set.clone().not());
                // A flag that is not known can also be empty.
                let is_known = is_set.surely().or(&is_set.clone().not().surely());
                if_set.or(&if_not).known_only_for(&is_known)
            }
            Value::Login => match known {
                KnownValue::Text(login) if relation == Relation::Equal => self.has_login(login),
                _ => self.for_each_login(holds),
            },
        }
    }

    /// A guest can have any login, and so can the user for whom a group stands in.
    fn has_login(&self, login: &str) -> Truth {
        let population = self.permissions.population();
        Truth::of_bounds(&population.with_login(login)).known_only_for(&population.real_users)
    }

    fn for_each_login(&self, holds: impl Fn(KnownValue) -> Option<bool>) -> Truth {
        let population = self.permissions.population();
        let mut may_hold = Vec::new();
        let mut may_fail = Vec::new();
        for (position, subject) in population.subjects.iter().enumerate() {
            let value = subject
                .user()
                .and_then(|user| holds(KnownValue::Text(&user.login)));
            if value != Some(false) {
                may_hold.push(position);
            }
            if value != Some(true) {
                may_fail.push(position);
            }
        }
        Truth {
            may_hold: SubjectSet::of(population.size(), may_hold),
            may_fail: SubjectSet::of(population.size(), may_fail),
        }
    }

    /// Listed and computed members count (assumed). Whether Public and the row-level groups do is
    /// not known, and neither is the group through which a role's stand-in would hold it.
    fn is_member(&self, group: GroupId) -> Truth {
        if group == GroupId::PUBLIC || group.is_row_level() {
            return Truth::UNDECIDED;
        }
        let mut cache = self.group_cache.borrow_mut();
        let members = cache.entry(group).or_insert_with(|| {
            let population = self.permissions.population();
            let all_but_roles = SubjectSet::Everybody.without(&population.role_stand_ins);
            Truth::of_bounds(&population.members(group)).known_only_for(&all_but_roles)
        });
        members.clone()
    }

    fn written(&self) -> &WrittenFields<'a> {
        let context = &self.permissions;
        self.written
            .get_or_init(|| WrittenFields::on(context.model(), context.form()))
    }

    /// The groups whose members `condition` asks about, by keyword or through a flag.
    pub(crate) fn tested_groups(&self, condition: &Qualification) -> Vec<GroupId> {
        match condition {
            Qualification::And(terms) | Qualification::Or(terms) => terms
                .iter()
                .flat_map(|term| self.tested_groups(term))
                .collect(),
            Qualification::Not(term) => self.tested_groups(term),
            Qualification::Test(test) => {
                let mut groups = Vec::from_iter(group_tested_by_keyword(test));
                for operand in [&test.left, &test.right] {
                    groups.extend(operand.field().and_then(|field| self.flagged_group(field)));
                }
                groups
            }
            Qualification::External(_) | Qualification::Undecoded(_) => Vec::new(),
        }
    }

    /// The group that `field` is a flag for, if it is one.
    pub(crate) fn flagged_group(&self, field: FieldId) -> Option<GroupId> {
        Some(self.written().flag(field)?.group)
    }

    /// Whether the flag is 1. That is undecided for those to whom its value may not arrive.
    pub(super) fn flag_value(&self, field: FieldId, moment: Moment) -> Truth {
        let Some(flag) = self.written().flag(field) else {
            return Truth::UNDECIDED;
        };
        if moment == Moment::SettingFlag {
            return Truth::UNDECIDED;
        }

        let mut arrives = SubjectSet::Nobody;
        for (position, &setter) in flag.setters.iter().enumerate() {
            let has_run = self.has_run(setter, moment);
            if has_run.is_empty() {
                continue;
            }
            let mut cache = self.arrival_cache.borrow_mut();
            let when_run = cache
                .entry((field, position))
                .or_insert_with(|| self.surely_sets(setter, field));
            arrives.add(&has_run.and(when_run));
        }
        self.is_member(flag.group).known_only_for(&arrives)
    }

    /// The subjects for whom something has started `setter` by `moment`. A guide that some link calls
    /// is taken to have run in time.
    fn has_run(&self, setter: FlagSetter<'a>, moment: Moment) -> SubjectSet {
        let link = match setter {
            FlagSetter::Link(link) => link,
            FlagSetter::Filter(filter)
                if moment.comes_after_filter(&filter.execution, self.operation) =>
            {
                return SubjectSet::Everybody;
            }
            FlagSetter::Filter(_) => return SubjectSet::Nobody,
        };
        if moment.comes_after_link(&link.execution, self.operation) {
            return SubjectSet::Everybody;
        }

        let mut may_call = SubjectSet::Nobody;
        for guide in self.called_guides() {
            if guide.links.contains(&link.name) {
                may_call.add(
                    &lowest(&self.permissions, &workflow_order::of_guide(guide))
                        .view
                        .always,
                );
            }
        }
        may_call
    }

    /// The guides that the form's enabled links call.
    fn called_guides(&self) -> &[&'a Guide] {
        self.called_guides.get_or_init(|| {
            let workflow = &self.model().workflow;
            let mut names = OrderedSet::default();
            for link in workflow
                .links_on(&self.form().name)
                .filter(|link| link.enabled)
            {
                for action in link.execution.all_actions() {
                    if let WorkflowAction::CallGuide(call) = action {
                        names.insert(&call.guide);
                    }
                }
            }
            names
                .into_iter()
                .filter_map(|name| workflow.guides.get(name))
                .collect()
        })
    }

    /// The subjects for whom `setter` surely writes `field` once it is started.
    fn surely_sets(&self, setter: FlagSetter<'a>, field: FieldId) -> SubjectSet {
        let link = match setter {
            FlagSetter::Link(link) => link,
            FlagSetter::Filter(filter) => {
                let run_if = filter.execution.run_if.as_ref();
                // The view is known to a link that sets a flag, but never to a filter.
                if run_if.is_some_and(tests_the_view) {
                    return SubjectSet::Nobody;
                }
                return self.run_if(run_if, Moment::SettingFlag).surely();
            }
        };
        let Some(field) = self.form().field(field) else {
            return SubjectSet::Nobody;
        };
        let holds = self.run_if(link.execution.run_if.as_ref(), Moment::SettingFlag);
        let may_write = order::answers_without_containers(&self.permissions, field).change;
        self.runs(link).and(&holds).surely().and(&may_write.always)
    }
}

/// The group N, if `test` is `$GROUPIDS$ LIKE "%;N;%"`. No other use of the keyword can be decided.
pub(super) fn group_tested_by_keyword(test: &RelationalTest) -> Option<GroupId> {
    if test.left != Operand::Keyword(Keyword::GROUP_IDS) || test.relation != Relation::Like {
        return None;
    }
    let Operand::Text(pattern) = &test.right else {
        return None;
    };
    let digits = pattern.strip_prefix("%;")?.strip_suffix(";%")?;
    let group = GroupId(digits.parse().ok()?);
    // The list is text, so neither a sign nor a leading zero would match.
    (group.to_string() == digits).then_some(group)
}

fn tests_the_view(qualification: &Qualification) -> bool {
    let view = Operand::Keyword(Keyword::VUI);
    match qualification {
        Qualification::And(terms) | Qualification::Or(terms) => terms.iter().any(tests_the_view),
        Qualification::Not(term) => tests_the_view(term),
        Qualification::Test(test) => test.left == view || list_items(&test.right).contains(&view),
        Qualification::External(_) | Qualification::Undecoded(_) => false,
    }
}

/// The values of a list, or else the operand alone.
pub(super) fn list_items(operand: &Operand) -> &[Operand] {
    match operand {
        Operand::List(items) => items,
        single => std::slice::from_ref(single),
    }
}

fn field_of(operand: &Operand) -> Option<FieldId> {
    match operand {
        Operand::Transaction(field) => Some(*field),
        other => other.field(),
    }
}
