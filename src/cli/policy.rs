//! The policy file that `--expect` names.

use std::path::Path;

use anyhow::Result;
use jiff::ZonedDateTime;
use jiff::civil::Date;

use super::load::Loader;
use super::output::OutputFlags;
use crate::analysis::expect::Policy;

/// Reads the policy at `path`, and makes sure that the report will not replace it.
pub(crate) fn read(path: &Path, loader: &Loader, output: &OutputFlags) -> Result<Policy> {
    output.refuse_to_replace(path)?;
    let mut policy = Policy::read(path)?;
    policy.encoding = loader.encoding();
    Ok(policy)
}

/// The day on which acceptances are judged, in the user's time zone.
pub(crate) fn today() -> Date {
    ZonedDateTime::now().date()
}
