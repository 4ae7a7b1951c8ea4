//! What a server holds, as plain data with indexes. No rule of access is here.
//!
//! Start at [`Model`], in `server`. It has:
//!
//! - `settings`, and each `gap` in its sources;
//! - `groups`, each a `group`, whose members may follow from an `expression`;
//! - a `user` for each login;
//! - each `application`, with its `state` and its `role`s;
//! - each `form`, with its `field`s, its `view`s and some sample `request`s. A field has a
//!   `display` on each view, and may be a `selection`. `tested_fields` says what a request keeps;
//! - `workflow`: active links, guides and filters;
//! - each `web_service`.
//!
//! These are built from `ids`, `name`, `permissions` and `catalog`. [`lookup`] finds things by the
//! names that people type, `tree` orders a form's fields by their nesting and `layout_order` by
//! the rows and columns that `arrangement` finds on a view, and `grid_row` names either a form or
//! one of its fields.

mod application;
pub(crate) mod arrangement;
mod catalog;
mod display;
mod expression;
mod field;
mod form;
mod gap;
mod grid_row;
mod group;
mod groups;
mod ids;
mod layout_order;
pub(crate) mod lookup;
mod name;
mod permissions;
mod quoted;
mod request;
mod role;
mod selection;
mod server;
mod settings;
mod state;
mod tested_fields;
mod tree;
mod user;
mod view;
mod web_service;
mod workflow;

pub(crate) use application::Application;
pub(crate) use catalog::{Catalog, ItemChange, Keyed};
pub(crate) use display::{
    BoundingBox, Display, DisplayAccess, DisplayInstance, DisplayProperties, DisplayStyle,
};
pub(crate) use expression::Expression;
pub(crate) use field::{Field, FieldKind, FieldMode, FieldSource, RemoteForm};
pub(crate) use form::{DynamicPair, Form, FormType, JoinMembers};
pub(crate) use gap::{Gap, GapScope, GapTopic};
pub(crate) use grid_row::GridRow;
pub(crate) use group::{Group, Membership};
pub(crate) use groups::Groups;
pub(crate) use ids::{FieldId, Grantee, GroupId, RoleId};
pub(crate) use layout_order::{
    own_box, sort_by_stated_order, tree_in_layout_order, tree_in_stated_order,
};
pub(crate) use name::Name;
pub(crate) use permissions::{Grant, Level, Permissions, Visibility};
pub(crate) use request::{ListItem, Request};
pub(crate) use role::Role;
pub(crate) use selection::{SelectionOption, SelectionOptions};
pub(crate) use server::Model;
pub(crate) use settings::{Settings, SubmitterMode};
pub(crate) use state::State;
pub(crate) use tested_fields::TestedFields;
pub(crate) use tree::tree;
pub(crate) use user::{ApplicationLicense, ApplicationLicenseKind, License, User};
pub(crate) use view::{Parent, ViewIndex, ViewLabel};
pub(crate) use web_service::WebService;
pub(crate) use workflow::{
    ActiveLink, Arithmetic, ArithmeticOperator, ChangeField, ErrorMessage, ErrorNumber, Execution,
    FieldRef, Filter, Guide, GuideCall, Jump, Keyword, Operand, OtherWrites, Qualification,
    Relation, RelationalTest, SetField, Trigger, Workflow, WorkflowAction, WorkflowBranch,
};
