//! Who is in which group, and whom an entry of a permission list reaches.

mod form_membership;
pub(crate) mod holdings;
mod inheritance;
mod license_holding;
mod population;
mod route;
mod row_level;
mod subject;

pub(crate) use form_membership::{FormMembership, Requests};
pub(crate) use inheritance::{StaleTarget, named_in, stale_targets};
pub(crate) use license_holding::LicenseHolding;
pub(crate) use population::{ONLY_SUBJECT, Population};
pub(crate) use route::{ListOwner, Route, describe_route, routes};
pub(crate) use row_level::{describe_item, row_level_groups_reached};
pub(crate) use subject::{Subject, SubjectKind};
