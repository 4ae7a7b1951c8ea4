//! What passes between the runtime and the `App`: events in, effects out.

use std::sync::Arc;

use super::jobs::FinishedJob;
use crate::model::Name;
use crate::source::follow::Update;
use crate::source::{Loaded, Sources};

/// Something that happened.
pub(crate) enum Event {
    Input(crossterm::event::Event),
    Source(Update),
    JobFinished(FinishedJob),
}

/// Something that the runtime is asked to do.
#[derive(Debug)]
pub(crate) enum Effect {
    /// Put this text on the clipboard.
    Copy(String),
    /// Watch these sources from now on. They hold this at the moment.
    Follow(Sources, Arc<Loaded>),
    /// This form is being looked at, so a server should fetch and poll it.
    Open(Name),
    /// The edits that an earlier explorer left have been recovered or refused, so their files can go.
    RemoveRecovered,
    Suspend,
    Quit,
}
