//! Running a form's active links for a whole population, to see what one kind of action comes to.
//!
//! Only the links that can lead to that kind of action are run. A question about one field is
//! therefore quick, however many links the form has.

use std::cell::RefCell;
use std::rc::Rc;

use super::conditions::Conditions;
use super::effect::{Branch, Effect, LinkBranch};
use super::form_links::{ActionKind, FormLinks, LinkIndex};
use super::moment::{Moment, is_later, opening_triggers};
use crate::access::context::FormContext;
use crate::access::gates::gate::lowest;
use crate::access::gates::workflow_order;
use crate::access::sets::{SubjectSet, Truth};
use crate::model::{ActiveLink, GuideCall, Trigger, WorkflowAction};
use crate::support::Map;

/// Guides are followed to this depth. Deeper, or in a circle, each action may or may not run.
pub(crate) const MAX_GUIDE_DEPTH: usize = 32;

/// The links of one form, and for whom they run.
pub(crate) struct FormWorkflow<'a> {
    pub(crate) conditions: Conditions<'a>,
    pub(crate) links: FormLinks<'a>,
    runs_cache: RefCell<Map<LinkIndex, Truth>>,
    run_if_cache: RefCell<Map<(LinkIndex, Moment), Truth>>,
}

impl<'a> FormWorkflow<'a> {
    pub(crate) fn new(context: &Rc<FormContext<'a>>) -> Self {
        Self {
            conditions: Conditions::new(context),
            links: FormLinks::on(context.model(), context.form()),
            runs_cache: RefCell::default(),
            run_if_cache: RefCell::default(),
        }
    }

    /// What the links do as the form opens.
    pub(crate) fn at_opening(&self, kind: ActionKind) -> Effect<'a> {
        let mut run = WorkflowRun::new(self, kind);
        let mut effect = Effect::NOTHING;
        for trigger in opening_triggers(self.conditions.operation) {
            let next = run.trigger(trigger);
            run.go_on(&mut effect, next, Moment::Link { trigger, order: 0 });
        }
        effect
    }

    pub(crate) fn on_trigger(&self, kind: ActionKind, trigger: Trigger) -> Effect<'a> {
        WorkflowRun::new(self, kind).trigger(trigger)
    }

    /// All that can happen once the form is open, among the links that `counts` picks.
    pub(crate) fn later(
        &self,
        kind: ActionKind,
        counts: impl Fn(&ActiveLink) -> bool,
    ) -> Effect<'a> {
        let mut run = WorkflowRun::new(self, kind);
        let mut effect = Effect::NOTHING;
        for index in run.relevant.clone() {
            let link = self.links.get(index);
            if later_trigger(link).is_some() && counts(link) {
                effect.add(run.link(index, Moment::Later));
            }
        }
        effect
    }

    fn runs(&self, index: LinkIndex) -> Truth {
        let mut cache = self.runs_cache.borrow_mut();
        let runs = cache.entry(index);
        runs.or_insert_with(|| self.conditions.runs(self.links.get(index)))
            .clone()
    }

    fn run_if(&self, index: LinkIndex, moment: Moment) -> Truth {
        let run_if = self.links.get(index).execution.run_if.as_ref();
        let mut cache = self.run_if_cache.borrow_mut();
        let holds = cache.entry((index, moment));
        holds
            .or_insert_with(|| self.conditions.run_if(run_if, moment))
            .clone()
    }
}

/// The first of the link's triggers that takes something more than opening the form.
pub(crate) fn later_trigger(link: &ActiveLink) -> Option<Trigger> {
    let mut triggers = link.execution.triggers.iter().copied();
    triggers.find(|&trigger| is_later(trigger))
}

/// The state of one question.
struct WorkflowRun<'w, 'a> {
    workflow: &'w FormWorkflow<'a>,
    kind: ActionKind,
    /// The links that can lead to an action of that kind, in running order.
    relevant: Vec<LinkIndex>,
    /// The links that are running now, each called by the one before it.
    stack: Vec<LinkIndex>,
    finished: Map<(LinkIndex, Moment), Effect<'a>>,
}

impl<'w, 'a> WorkflowRun<'w, 'a> {
    fn new(workflow: &'w FormWorkflow<'a>, kind: ActionKind) -> Self {
        Self {
            workflow,
            kind,
            relevant: workflow.links.leading_to(kind),
            stack: Vec::new(),
            finished: Map::default(),
        }
    }

    /// As the form opens, a change undoes those before it. Later the user decides what runs last, so
    /// every change counts. Nothing undoes the other kinds of action.
    fn go_on(&self, so_far: &mut Effect<'a>, next: Effect<'a>, moment: Moment) {
        let is_change = matches!(
            self.kind,
            ActionKind::HidesOrShows(_) | ActionKind::LocksOrUnlocks(_)
        );
        if is_change && moment != Moment::Later {
            so_far.replace_with(next);
        } else {
            so_far.add(next);
        }
    }

    fn trigger(&mut self, trigger: Trigger) -> Effect<'a> {
        let mut effect = Effect::NOTHING;
        for index in self.relevant.clone() {
            let execution = &self.workflow.links.get(index).execution;
            if execution.fires_on(trigger) {
                let moment = Moment::of_link(execution, trigger);
                let is_reached = self.is_reached(index, trigger);
                let next = self.link(index, moment).only_if(&is_reached);
                self.go_on(&mut effect, next, moment);
            }
        }
        effect
    }

    /// A Goto in an earlier link can skip this one. Where it leads is not known.
    fn is_reached(&self, index: LinkIndex, trigger: Trigger) -> Truth {
        let workflow = self.workflow;
        let mut may_be_skipped = SubjectSet::Nobody;
        for &earlier in workflow.links.having(ActionKind::SkipsLinks) {
            if earlier < index && workflow.links.get(earlier).execution.fires_on(trigger) {
                may_be_skipped.add(&workflow.runs(earlier).may_hold);
            }
        }
        Truth {
            may_hold: SubjectSet::Everybody,
            may_fail: may_be_skipped,
        }
    }

    fn link(&mut self, index: LinkIndex, moment: Moment) -> Effect<'a> {
        if let Some(effect) = self.finished.get(&(index, moment)) {
            return effect.clone();
        }
        if self.stack.contains(&index) || self.stack.len() > MAX_GUIDE_DEPTH {
            return self.anything_from(index, moment);
        }
        let runs = self.workflow.runs(index);
        if runs.may_hold.is_empty() {
            return Effect::NOTHING;
        }

        self.stack.push(index);
        let if_so = self.branch(index, Branch::If, moment);
        let if_not = self.branch(index, Branch::Else, moment);
        self.stack.pop();

        let holds = self.workflow.run_if(index, moment);
        let effect = Effect::either(&holds, if_so, if_not).only_if(&runs);
        if !self.stack.is_empty() {
            self.finished.insert((index, moment), effect.clone());
        }
        effect
    }

    fn branch(&mut self, index: LinkIndex, branch: Branch, moment: Moment) -> Effect<'a> {
        let link = self.workflow.links.get(index);
        let mut effect = Effect::NOTHING;
        for action in branch.actions(&link.execution) {
            if self.is_asked_about(action) {
                self.go_on(&mut effect, Effect::of_action(action), moment);
            }
            let next = match action {
                WorkflowAction::CallGuide(call) => self.guide(action, call, moment),
                // That these run as a button would run them is not documented.
                WorkflowAction::FireLinks { .. } => {
                    self.started_links(action, &Truth::UNDECIDED, moment)
                }
                _ => continue,
            };
            self.go_on(&mut effect, next, moment);
        }
        effect.through(LinkBranch {
            link,
            branch,
            moment,
        })
    }

    fn is_asked_about(&self, action: &WorkflowAction) -> bool {
        self.kind.includes(action, self.workflow.conditions.model())
    }

    /// A guide that the subject may use runs its links in place, whatever their triggers.
    fn guide(&mut self, action: &WorkflowAction, call: &GuideCall, moment: Moment) -> Effect<'a> {
        let permissions = &self.workflow.conditions.permissions;
        let Some(guide) = permissions.model().workflow.guides.get(&call.guide) else {
            return Effect::NOTHING;
        };
        let is_unpredictable = call.table_loop || self.workflow.links.has_jump(guide);
        let each_runs = if is_unpredictable {
            Truth::UNDECIDED
        } else {
            Truth::TRUE
        };

        let effect = self.started_links(action, &each_runs, moment);
        if effect.runs.is_empty() {
            return effect;
        }
        let may_use = lowest(permissions, &workflow_order::of_guide(guide)).view;
        effect.only_if(&Truth::of_bounds(&may_use))
    }

    fn started_links(
        &mut self,
        action: &WorkflowAction,
        each_runs: &Truth,
        moment: Moment,
    ) -> Effect<'a> {
        let mut effect = Effect::NOTHING;
        for index in self.workflow.links.started_by(action) {
            if self.relevant.binary_search(&index).is_ok() {
                let next = self.link(index, moment).only_if(each_runs);
                self.go_on(&mut effect, next, moment);
            }
        }
        effect
    }

    /// Every action that `first` can lead to, each of which may or may not run.
    fn anything_from(&self, first: LinkIndex, moment: Moment) -> Effect<'a> {
        let mut effect = Effect::NOTHING;
        for index in self.workflow.links.reachable_from(first) {
            let link = self.workflow.links.get(index);
            for branch in Branch::BOTH {
                let is_taken = branch.is_taken(&self.workflow.run_if(index, moment));
                let may_run = is_taken
                    .and(&self.workflow.runs(index))
                    .and(&Truth::UNDECIDED);
                for action in branch.actions(&link.execution) {
                    if self.is_asked_about(action) {
                        let next = Effect::of_action(action).only_if(&may_run);
                        effect.add(next.through(LinkBranch {
                            link,
                            branch,
                            moment,
                        }));
                    }
                }
            }
        }
        effect
    }
}
