//! In which circumstances an action runs for one subject, in words.

use std::mem;

use super::condition_words::ConditionWords;
use super::conditions::Conditions;
use super::effect::{Branch, LinkBranch};
use super::moment::Moment;
use super::workflow_run::later_trigger;
use crate::access::context::Names;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::Assumption;
use crate::model::{ActiveLink, Execution, Grantee, Trigger};
use crate::support::text;

/// All that stands between a trigger and an action.
#[derive(Default)]
pub(crate) struct Circumstances {
    /// What the user has to do first, as in `when clerk presses More`.
    occasion: Option<String>,
    /// What is undecided, as in `when Status is Closed`.
    open: Vec<String>,
    /// Links further out have undecided conditions too.
    has_untold_conditions: bool,
    /// What is decided, as in `clerk is not in Managers`.
    facts: Vec<String>,
    pub(crate) depend_on_user: bool,
    pub(crate) assumptions: Vec<Assumption>,
}

impl Circumstances {
    /// `path` is that of an [`ActionRun`](super::effect::ActionRun).
    pub(crate) fn of_path<'a>(
        conditions: &Conditions<'a>,
        names: Names<'a>,
        path: &[LinkBranch<'a>],
    ) -> Self {
        let mut circumstances = Self::default();
        for (depth, step) in path.iter().rev().enumerate() {
            let words = ConditionWords {
                conditions,
                names,
                moment: step.moment,
            };
            if depth == 0 && step.moment == Moment::Later {
                circumstances.occasion = occasion(&words, step.link);
            }
            circumstances.depend_on_user |= !step.link.permissions.contains(&Grantee::PUBLIC);
            let outer_conditions = mem::take(&mut circumstances.open);
            circumstances.add_run_if(&words, &step.link.execution, step.branch);
            if conditions.runs(step.link).of(ONLY_SUBJECT).is_none() {
                let has_the_action = depth + 1 == path.len();
                let link = if has_the_action {
                    "the link"
                } else {
                    &step.link.name
                };
                circumstances
                    .open
                    .push(format!("if {link} runs for {}", words.who()));
            }

            // Real guides nest deeply, and all of their conditions in a row tell nobody anything.
            if circumstances.open.is_empty() {
                circumstances.open = outer_conditions;
            } else if !outer_conditions.is_empty() {
                circumstances.has_untold_conditions = true;
            }
        }
        circumstances
    }

    /// Those of one branch, whatever fires it.
    pub(crate) fn of_branch<'a>(
        conditions: &Conditions<'a>,
        names: Names<'a>,
        execution: &Execution,
        branch: Branch,
        moment: Moment,
    ) -> Self {
        let mut circumstances = Self::default();
        circumstances.add_run_if(
            &ConditionWords {
                conditions,
                names,
                moment,
            },
            execution,
            branch,
        );
        circumstances
    }

    fn add_run_if(&mut self, words: &ConditionWords, execution: &Execution, branch: Branch) {
        let Some(run_if) = &execution.run_if else {
            return;
        };
        match words.value(run_if) {
            Some(value) => self.facts.push(words.facts(run_if, value)),
            None => self.open.push(words.when(run_if, branch == Branch::If)),
        }
        self.depend_on_user |= words.is_about_user(run_if);
        self.assumptions.extend(words.assumptions(run_if));
    }

    /// Whether the words give all that is undecided, so that they need no "may".
    pub(crate) fn explain_the_doubt(&self) -> bool {
        self.are_open() && !self.has_untold_conditions
    }

    fn are_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// What the action depends on or, if that is nothing, why it runs. It is empty if it always does.
    pub(crate) fn condition(&self) -> String {
        if self.are_open() {
            self.open.join(", and ")
        } else if self.facts.is_empty() {
            String::new()
        } else {
            format!("since {}", self.facts())
        }
    }

    pub(crate) fn facts(&self) -> String {
        self.facts.join(" and ")
    }

    /// The occasion and the condition, to follow a verb. It starts with a space or a comma.
    pub(crate) fn ending(&self) -> String {
        let mut ending = String::new();
        if let Some(occasion) = &self.occasion {
            ending = format!(" {occasion}");
        }
        let condition = self.condition();
        if !condition.is_empty() {
            let needs_comma = !ending.is_empty() || !self.are_open();
            ending += if needs_comma { ", " } else { " " };
            ending += &condition;
        }
        ending
    }
}

/// What makes `link` fire once the form is open.
fn occasion(words: &ConditionWords, link: &ActiveLink) -> Option<String> {
    let trigger = later_trigger(link)?;
    let fields = text::join(link.fields.iter().map(|&id| words.field(id)), "or");
    Some(if link.fields.is_empty() {
        format!("on {trigger}")
    } else if trigger == Trigger::Button {
        format!("when {} presses {fields}", words.who())
    } else {
        format!("on {trigger} in {fields}")
    })
}

/// The link that has the action, and the one that started it if that is another.
pub(crate) fn link_names(path: &[LinkBranch]) -> String {
    match path {
        [] => String::new(),
        [only] => only.link.name.to_string(),
        [acting, .., first] => format!("{} (started by {})", acting.link.name, first.link.name),
    }
}
