//! What views, active links and filters do to a form. The `display` and `save` gates stand on this.
//!
//! Each part uses only those above it:
//!
//! | part | job |
//! |---|---|
//! | `like`, `values` | comparing two known values |
//! | `moment`, `written_fields`, `conditions` | a Run If in three values, for all subjects at once |
//! | `form_links`, `effect`, `workflow_run` | which actions of the links run, and for whom |
//! | `property`, `refusal` | who finds a field hidden or locked, and who gets an error |
//! | `form_screen`, `never_shown`, `gaps` | the same for a whole view, and what the sources lack for it |
//! | `condition_words`, `circumstances`, `property_words`, `refusal_words` | all of it in words, for one subject |

pub(super) mod circumstances;
mod condition_words;
pub(super) mod conditions;
pub(super) mod effect;
pub(super) mod form_links;
pub(super) mod form_screen;
pub(super) mod gaps;
mod like;
pub(super) mod moment;
pub(super) mod never_shown;
pub(super) mod property;
pub(super) mod property_words;
pub(super) mod refusal;
pub(super) mod refusal_words;
mod values;
pub(super) mod workflow_run;
mod written_fields;
