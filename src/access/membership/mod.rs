//! Who is in which group, and whom an entry of a permission list reaches.

mod form_membership;
pub(crate) mod holdings;
mod population;
mod route;
mod subject;

pub(crate) use form_membership::{FormMembership, Requests};
pub(crate) use population::{ONLY_SUBJECT, Population};
pub(crate) use route::{ListOwner, Route, describe_route, routes};
pub(crate) use subject::{Subject, SubjectKind};
