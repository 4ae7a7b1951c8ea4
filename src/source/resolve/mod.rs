//! From the documents of all sources to one model.
//!
//! A source may name what another one declares, so references are resolved only here, once all have
//! been read. [`merge`] folds each [`overlay`] onto its origin, and then goes through the kinds of
//! object in an order in which each names only those before it: [`settings`], [`groups`],
//! [`applications`], [`users`], [`forms`], [`workflow`] and [`web_services`]. Rows of data then
//! become [`requests`], and [`gaps`] says what the finished model lacks.
//!
//! - [`resolver`] looks up references, and places an error in its source.
//! - [`group_names`] reads the names of groups, also where only spaces separate them.
//! - [`lists`] merges the objects of which a later one simply replaces an earlier one.
//! - [`layered`] and [`layered_workflow`] say what each kind of overlay takes over from its origin,
//!   and [`overlaid_views`] does so for a form's views.
//! - [`export_gaps`] says what definition exports lack, once their overlays are folded.
//! - [`fields`], [`display`] and [`nesting`] check what is on a form.
//! - [`execution`] checks triggers and actions, and [`run_if`] parses conditions that come as text.
//! - [`listed_doubts`] repeats the doubts of a model file, or ends them.
//! - [`source_gaps`] keeps what readers found to be lacking, unless [`row_gaps`] or
//!   [`request_gaps`] finds it in another source.
//! - [`absent`] finds, for [`gaps`], what is named but not loaded. Both use [`gap_notes`].

mod absent;
mod applications;
mod display;
mod execution;
mod export_gaps;
mod fields;
mod forms;
mod gap_notes;
pub(crate) mod gaps;
mod group_names;
mod groups;
mod layered;
mod layered_workflow;
mod listed_doubts;
mod lists;
mod nesting;
mod overlaid_views;
mod overlay;
mod record_definitions;
mod request_gaps;
mod requests;
mod resolver;
mod row_gaps;
mod run_if;
mod settings;
mod source_gaps;
mod users;
mod web_services;
mod workflow;

pub(super) use requests::add_requests;
pub(super) use source_gaps::keep_gaps;

use super::document::ParsedSource;
use super::notes::LoadError;
use crate::model::{Model, Name, State, SubmitterMode};

/// What the command line says on top of all sources.
pub(super) struct Overrides<'a> {
    pub(super) submitter_mode: Option<SubmitterMode>,
    pub(super) application_states: &'a [(Name, State)],
}

/// Takes the documents out of `sources` and makes a model of them. A later source wins over an
/// earlier one. Each warning is left on the source that it is about.
pub(super) fn merge(
    sources: &mut [ParsedSource],
    overrides: &Overrides,
) -> Result<Model, LoadError> {
    let &Overrides {
        submitter_mode,
        application_states,
    } = overrides;
    for source in sources.iter_mut() {
        source_gaps::take_listed(source);
    }
    row_gaps::fill(sources);
    listed_doubts::review(sources);
    export_gaps::end_for_loaded_overlays(sources);
    overlay::fold(sources);
    export_gaps::record(sources);

    let mut model = Model::default();
    settings::merge(sources, &mut model, submitter_mode);
    model.groups = groups::merge(sources)?;
    let form_owners = applications::merge(sources, &mut model, application_states)?;
    model.users = users::merge(sources, &model)?;
    model.forms = forms::merge(sources, &model, &form_owners)?;
    model.workflow = workflow::merge(sources, &model)?;
    model.web_services = web_services::merge(sources, &model)?;
    requests::drop_untested_values(&mut model);
    applications::override_states(&mut model, application_states)?;
    Ok(model)
}
