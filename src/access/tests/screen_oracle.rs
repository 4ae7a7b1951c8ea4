//! The screen answer once more, for one subject at a time: links run one by one, on plain sets of
//! the values that each property may have.
//!
//! This shares no code with the evaluator that it checks. Guides must not call each other in a circle.

use std::collections::BTreeSet;

use super::condition_oracle::{ConditionOracle, Holds, TestedAt, has_a_later_trigger};
use super::oracle::Outlook;
use crate::access::Operation;
use crate::model::{
    ActiveLink, ChangeField, Field, FieldId, GuideCall, Jump, Level, Trigger, WorkflowAction,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Switch {
    Hidden(FieldId),
    Locked(FieldId),
    /// An error has been raised.
    Refused,
}

/// Each switch with the values that it may have.
#[derive(Clone, Default)]
struct PossibleValues(BTreeSet<(Switch, bool)>);

impl PossibleValues {
    fn replace(&mut self, switch: Switch, value: bool) {
        self.0.remove(&(switch, !value));
        self.0.insert((switch, value));
    }

    fn add(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }

    /// Whether the switch is off, for sure with the worst outlook and possibly with the best.
    fn is_off(&self, switch: Switch, outlook: Outlook) -> bool {
        match outlook {
            Outlook::Worst => !self.0.contains(&(switch, true)),
            Outlook::Best => self.0.contains(&(switch, false)),
        }
    }
}

/// What one subject finds on one form.
pub(super) struct ScreenOracle<'a> {
    conditions: ConditionOracle<'a>,
    at_opening: PossibleValues,
    /// Those at opening, and those that later links set.
    ever: PossibleValues,
    pub(super) is_surely_refused: bool,
}

impl<'a> ScreenOracle<'a> {
    pub(super) fn new(conditions: ConditionOracle<'a>) -> Self {
        let mut at_opening = values_of_view(conditions);
        for trigger in conditions.opening_triggers() {
            let at = TestedAt::Link(trigger, 0);
            LinkRunner { conditions, at }.fire(trigger, &mut at_opening);
        }

        let later = LinkRunner {
            conditions,
            at: TestedAt::Later,
        };
        let mut ever = at_opening.clone();
        for link in conditions.enabled_links() {
            if has_a_later_trigger(&link.execution) {
                later.run_link(link, Holds::Undecided, &mut ever);
            }
        }

        let is_surely_refused = conditions.form.no_save.contains(&conditions.scenario.view)
            || later.surely_refuses()
            || a_filter_surely_refuses(conditions);
        Self {
            conditions,
            at_opening,
            ever,
            is_surely_refused,
        }
    }

    pub(super) fn level(&self, field: &Field, outlook: Outlook) -> Level {
        let scenario = self.conditions.scenario;
        let permissions = self.conditions.permissions(outlook);
        let mut level = permissions.level(field, scenario);
        level = level.min(self.displayed(field, outlook));
        if self.is_surely_refused && self.conditions.form.stores(field) {
            level = level.min(Level::View);
        }

        if scenario.operation == Operation::Submit {
            let is_seen = permissions.granted(field) >= Level::View
                && permissions.sees_containers(field, scenario.view);
            if !is_seen || level == Level::View {
                return Level::None;
            }
        }
        level
    }

    /// Whether the view and the links may show the field as the form opens.
    pub(super) fn may_show_at_opening(&self, field: &Field) -> bool {
        self.shows(field, &self.at_opening, Outlook::Best)
    }

    /// What the `display` gate allows.
    pub(super) fn displayed(&self, field: &Field, outlook: Outlook) -> Level {
        let values = match outlook {
            Outlook::Worst => &self.at_opening,
            Outlook::Best => &self.ever,
        };
        if !self.shows(field, values, outlook) {
            Level::None
        } else if values.is_off(Switch::Locked(field.id), outlook) {
            Level::Change
        } else {
            Level::View
        }
    }

    fn shows(&self, field: &Field, values: &PossibleValues, outlook: Outlook) -> bool {
        let view = self.conditions.scenario.view;
        let mut nested = vec![field];
        nested.extend(self.conditions.form.ancestors(field, view));
        nested.iter().all(|field| {
            field.display.on(view).is_some() && values.is_off(Switch::Hidden(field.id), outlook)
        })
    }
}

fn values_of_view(conditions: ConditionOracle) -> PossibleValues {
    let mut values = PossibleValues::default();
    for field in conditions.form.fields() {
        if let Some(properties) = field.display.on(conditions.scenario.view) {
            values.replace(Switch::Hidden(field.id), properties.hidden);
            values.replace(Switch::Locked(field.id), properties.access.is_locked());
        }
    }
    values
}

fn a_filter_surely_refuses(conditions: ConditionOracle) -> bool {
    conditions.enabled_filters().any(|filter| {
        let execution = &filter.execution;
        let holds = conditions.run_if(execution, TestedAt::Filter(execution.order));
        execution.fires_on(conditions.save_trigger())
            && !filter.has_error_handler
            && (holds == Holds::No || has_an_error(&execution.actions))
            && (holds == Holds::Yes || has_an_error(&execution.else_actions))
    })
}

fn has_an_error(actions: &[WorkflowAction]) -> bool {
    actions
        .iter()
        .any(|action| matches!(action, WorkflowAction::Error(_)))
}

/// Runs links for one subject, at one moment.
#[derive(Clone, Copy)]
struct LinkRunner<'a> {
    conditions: ConditionOracle<'a>,
    at: TestedAt,
}

impl<'a> LinkRunner<'a> {
    fn surely_refuses(self) -> bool {
        let mut values = PossibleValues::default();
        values.replace(Switch::Refused, false);
        self.fire(self.conditions.save_trigger(), &mut values);
        !values.is_off(Switch::Refused, Outlook::Best)
    }

    fn links_with(self, trigger: Trigger) -> Vec<&'a ActiveLink> {
        let mut links: Vec<&ActiveLink> = self.conditions.enabled_links().collect();
        links.retain(|link| link.execution.fires_on(trigger));
        links.sort_by_key(|link| (link.execution.order, &link.name));
        links
    }

    fn fire(self, trigger: Trigger, values: &mut PossibleValues) {
        let go_to = WorkflowAction::Jump(Jump::GoToOrder);
        let mut is_reached = Holds::Yes;
        for link in self.links_with(trigger) {
            let at = TestedAt::Link(trigger, link.execution.order);
            Self { at, ..self }.run_link(link, is_reached, values);
            let has_a_go_to = link.execution.all_actions().any(|action| *action == go_to);
            if has_a_go_to && self.conditions.runs(link) != Holds::No {
                is_reached = Holds::Undecided;
            }
        }
    }

    /// Leaves in `values` the result of every way in which the link can go.
    fn run_link(self, link: &ActiveLink, is_reached: Holds, values: &mut PossibleValues) {
        let runs = is_reached.min(self.conditions.runs(link));
        if runs == Holds::No {
            return;
        }
        let holds = self.conditions.run_if(&link.execution, self.at);

        let before = std::mem::take(values);
        if holds != Holds::No {
            values.add(self.after(&link.execution.actions, before.clone()));
        }
        if holds != Holds::Yes {
            values.add(self.after(&link.execution.else_actions, before.clone()));
        }
        if runs != Holds::Yes {
            values.add(before);
        }
    }

    fn after(self, actions: &[WorkflowAction], mut values: PossibleValues) -> PossibleValues {
        for action in actions {
            match action {
                WorkflowAction::ChangeField(change) => self.change_field(change, &mut values),
                WorkflowAction::Error(_) => values.replace(Switch::Refused, true),
                WorkflowAction::CallGuide(call) => self.call_guide(call, &mut values),
                WorkflowAction::FireLinks { trigger, field } => {
                    for link in self.links_with(*trigger) {
                        if field.is_none_or(|field| link.fields.contains(&field)) {
                            self.run_link(link, Holds::Undecided, &mut values);
                        }
                    }
                }
                WorkflowAction::OpenForm(_) | WorkflowAction::Jump(_) => {}
            }
        }
        values
    }

    fn call_guide(self, call: &GuideCall, values: &mut PossibleValues) {
        let Some(guide) = self.conditions.model.workflow.guides.get(&call.guide) else {
            return;
        };
        let may_use = self.conditions.permitted(|oracle| oracle.may_use(guide));
        if may_use == Holds::No {
            return;
        }

        let mut links = Vec::new();
        for name in &guide.links {
            links.extend(
                self.conditions
                    .enabled_links()
                    .find(|link| link.name == *name),
            );
        }
        let mut actions = links.iter().flat_map(|link| link.execution.all_actions());
        let has_a_jump = actions.any(|action| matches!(action, WorkflowAction::Jump(_)));
        let is_reached = if has_a_jump || call.table_loop {
            Holds::Undecided
        } else {
            Holds::Yes
        };

        let before = values.clone();
        for link in links {
            self.run_link(link, is_reached, values);
        }
        if may_use == Holds::Undecided {
            values.add(before);
        }
    }

    fn change_field(self, change: &ChangeField, values: &mut PossibleValues) {
        if change.indirect {
            return;
        }
        let before = values.clone();
        if let Some(hidden) = change.hidden {
            values.replace(Switch::Hidden(change.field), hidden);
        }
        if let Some(access) = change.access {
            values.replace(Switch::Locked(change.field), access.is_locked());
        }

        // A later link adds each value that it sets, and takes none away.
        if self.at == TestedAt::Later {
            values.add(before);
        }
    }
}
