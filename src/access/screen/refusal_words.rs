//! The errors that one subject may get from workflow, in words.

use super::circumstances::{Circumstances, link_names};
use super::conditions::Conditions;
use super::moment::Moment;
use super::refusal::{RaisedBy, Refusal};
use crate::access::context::Names;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::reasons::Assumption;
use crate::model::{ErrorMessage, Filter, Name};
use crate::support::word::words;

words! {
    RefusalKind, "kind of workflow" {
        Filter = "filter" "filter",
        ActiveLink = "active_link" "active link",
    }
}

words! {
    /// What an error stops.
    Refused, "what is refused" {
        Save = "save" "a save",
        /// Pressing a button, or another action on a field.
        Action = "action" "an action on it",
        Opening = "opening" "opening the form",
    }
}

/// One error that the subject gets, or may.
#[derive(Clone, Debug)]
pub(crate) struct ExplainedRefusal {
    /// The filter or link that raises it.
    pub(crate) name: Name,
    pub(crate) kind: RefusalKind,
    pub(crate) refuses: Refused,
    pub(crate) error: ErrorMessage,
    /// What it depends on or, if it is certain, why. It is empty if there is no condition.
    pub(crate) condition: String,
    pub(crate) is_certain: bool,
    pub(crate) depends_on_user: bool,
    /// All of it as one clause, without the error's text.
    pub(crate) clause: String,
    pub(crate) assumptions: Vec<Assumption>,
}

impl ExplainedRefusal {
    /// The clause with the text that the user would read.
    pub(crate) fn with_text(&self) -> String {
        if self.error.text.is_empty() {
            return self.clause.clone();
        }
        format!("{}: \"{}\"", self.clause, self.error.text)
    }
}

/// Those of `refusals` that the subject may meet. The certain ones come first, and then those that
/// depend on who the user is.
pub(crate) fn explain_refusals<'a>(
    conditions: &Conditions<'a>,
    names: Names<'a>,
    refusals: &[Refusal<'a>],
    refuses: Refused,
) -> Vec<ExplainedRefusal> {
    let mut explained = Vec::new();
    for refusal in refusals {
        if refusal.possibly.contains(ONLY_SUBJECT) {
            explained.push(explain(conditions, names, refusal, refuses));
        }
    }
    explained.sort_by_key(|refusal| (!refusal.is_certain, !refusal.depends_on_user));
    explained
}

fn explain<'a>(
    conditions: &Conditions<'a>,
    names: Names<'a>,
    refusal: &Refusal<'a>,
    refuses: Refused,
) -> ExplainedRefusal {
    let mut circumstances = Circumstances::default();
    let (name, kind, subject) = match &refusal.raised_by {
        RaisedBy::Link(path) => {
            circumstances = Circumstances::of_path(conditions, names, path);
            (
                &path[0].link.name,
                RefusalKind::ActiveLink,
                format!("the link {}", link_names(path)),
            )
        }
        RaisedBy::Filter(filter, branch) => {
            circumstances = Circumstances::of_branch(
                conditions,
                names,
                &filter.execution,
                *branch,
                Moment::of_filter(&filter.execution),
            );
            (
                &filter.name,
                RefusalKind::Filter,
                format!("the filter {}", filter.name),
            )
        }
        RaisedBy::MemberFilter(filter, member) => (
            &filter.name,
            RefusalKind::Filter,
            format!("the filter {} on the join's member {member}", filter.name),
        ),
    };

    let is_certain = refusal.surely.contains(ONLY_SUBJECT);
    let doubt = match &refusal.raised_by {
        RaisedBy::Filter(filter, _) => doubt_about(filter),
        RaisedBy::Link(_) | RaisedBy::MemberFilter(..) => "",
    };
    let is_explained = is_certain || (circumstances.explain_the_doubt() && doubt.is_empty());
    let verb = if is_explained { "raises" } else { "may raise" };
    let number = refusal.error.number;
    ExplainedRefusal {
        name: name.clone(),
        kind,
        refuses,
        error: refusal.error.clone(),
        condition: circumstances.condition(),
        is_certain,
        depends_on_user: circumstances.depend_on_user,
        clause: format!(
            "{subject} {verb} error {number}{}{doubt}",
            circumstances.ending()
        ),
        assumptions: circumstances.assumptions,
    }
}

/// Why a filter's error is never certain, if it is not.
fn doubt_about(filter: &Filter) -> &'static str {
    if filter.execution.triggers.is_empty() {
        " (it runs only from a guide)"
    } else if filter.has_error_handler {
        " (it has an error handler)"
    } else {
        ""
    }
}
