//! The reasons that several gates have in common, and the words that any reason ends as.
//!
//! A reason is a typed value. It is found in a `SubjectContext`, and worded afterwards with `Names`
//! alone.

mod admin;
mod assumption;
mod condition;
mod entry_fit;
mod grant_path;
mod list_reason;
mod near_miss;
mod permission_list;
mod request_reading;
mod request_ways;
mod stripped_grant;
mod unknown_source;
mod wording;

pub(crate) use admin::AdminStanding;
pub(crate) use assumption::Assumption;
pub(crate) use condition::RequestCondition;
pub(crate) use list_reason::ListReason;
pub(crate) use permission_list::PermissionList;
pub(crate) use stripped_grant::StrippedGrant;
pub(crate) use unknown_source::UnknownSourceReason;
pub(crate) use wording::GateWording;
