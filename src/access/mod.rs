//! The rules. No I/O and no terminal.
//!
//! There is one evaluator, [`FormAccess`]. It answers for a whole [`Population`] at once, with sets
//! of subjects. A report passes it every user, the explorer those on screen, and an explanation a
//! single one, so they cannot disagree.
//!
//! Each part uses only those above it:
//!
//! | part | job |
//! |---|---|
//! | `sets` | answers for one subject and for many |
//! | `membership` | who is in which group, and whom an entry of a list reaches |
//! | `scenario`, `context`, `column_source` | what a gate has to go on |
//! | `reasons` | the typed reasons that several gates share |
//! | `gates` | a file for each rule |
//! | `screen` | what views and workflow do. It uses the permission gates, and the screen's own gates use it |
//! | `new_request`, `workflow` | submitting a form, and the values that Set Fields writes |
//! | `protected`, `request_set` | anything that has gates, and the requests on which a subject has it |
//! | `cell`, `cells`, `appearance`, `form_access` | the evaluator, the words in a grid and the looks in a sketch |
//! | `undescribed` | the groups and roles behind an answer that no source describes |
//! | `service_gaps`, `service_access` | who may call a web service, and why |
//! | `doubts` | why answers on several forms or web services may be wrong, in a few lines |
//! | `explain` | all the gates for one subject, with a summary |

mod appearance;
mod cell;
mod cells;
mod column_source;
mod context;
mod doubts;
pub(crate) mod explain;
mod form_access;
pub(crate) mod gates;
mod membership;
mod new_request;
mod protected;
mod reasons;
mod request_set;
mod scenario;
mod screen;
mod service_access;
mod service_gaps;
mod sets;
mod undescribed;
mod workflow;

#[cfg(test)]
mod tests;

pub(crate) use appearance::{Entry, Presence, SOURCE_GATES};
pub(crate) use cell::Cell;
pub(crate) use cells::Cells;
pub(crate) use column_source::ColumnSource;
pub(crate) use context::RowLevelGroup;
pub(crate) use doubts::ObjectDoubt;
pub(crate) use form_access::FormAccess;
pub(crate) use membership::{
    ListOwner, Population, StaleTarget, Subject, SubjectKind, describe_item, holdings, named_in,
    stale_targets,
};
pub(crate) use protected::Protected;
pub(crate) use request_set::{ConditionalGate, RequestSet};
pub(crate) use scenario::{Operation, Perspective, Scenario};
pub(crate) use screen::gaps::screen_gap;
pub(crate) use screen::never_shown::never_shown;
pub(crate) use service_access::{ServiceAccess, ServiceExplanation};
pub(crate) use sets::{Answer, Answers, Certainty, SubjectBounds, SubjectCounts, SubjectSet};
pub(crate) use workflow::WorkflowField;
