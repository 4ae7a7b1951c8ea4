//! What a source says, with its references still as they were written.
//!
//! Every reader fills in a [`ParsedSource`], whose main content is a [`Document`].
//!
//! - [`entries`] has the document and its objects, in the shape of the model file.
//! - [`actions`] has the conditions and actions of workflow.
//! - [`reference`](mod@reference), [`triggers`] and [`values`] have what can be written in more
//!   than one way.
//! - [`gaps`] holds what the source lacks.
//! - [`flaw`] says what is not known of one object, and [`tally`] counts what repeats in an export.
//! - [`layer`] says whether an object is an overlay.
//! - [`origin`] says where the source came from, and [`parsed`] holds all of it together.
//! - [`request_rows`] holds exported rows until it is known which of their values are needed.
//! - [`span`] and [`json_path`] find a value in the text of a model file.
//! - `schema` makes `docs/model.schema.json` from these types.

mod actions;
mod entries;
mod flaw;
mod gaps;
mod json_path;
mod layer;
mod origin;
mod parsed;
mod reference;
mod request_rows;
#[cfg(test)]
mod schema;
pub(crate) mod span;
mod tally;
mod triggers;
mod values;

pub(super) use actions::{ActionEntry, RunIf};
pub(super) use entries::{
    ApplicationEntry, DefaultsEntry, DisplayEntry, Document, EVERY_VIEW, FieldEntry, FilterEntry,
    FormEntry, GapEntry, GroupEntry, GuideEntry, LinkEntry, PossibleMapping, RequestEntry,
    RoleEntry, SettingsEntry, UserEntry, WebServiceEntry,
};
pub(super) use flaw::{Flaw, Flaws};
pub(super) use gaps::{GapIndex, SourceGap};
pub(crate) use json_path::JsonPath;
pub(super) use json_path::OwnedJsonPath;
pub(super) use layer::{Layer, OverlayMasks, OverlayMode, origin_name};
pub(crate) use origin::{Format, Origin, Provenance};
pub(crate) use parsed::ParsedSource;
pub(crate) use reference::Reference;
pub(super) use reference::is_chosen_at_run_time;
pub(super) use values::{FieldIds, Pairs, ParentEntry};
pub(crate) use values::{Scalar, Version};
