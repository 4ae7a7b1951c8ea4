//! Answers for one subject, and the same for many subjects at once.
//!
//! | for one subject | for a population |
//! |---|---|
//! | `bool` | [`SubjectSet`] |
//! | `usize` | [`SubjectCounts`] |
//! | [`Certainty`] | [`SubjectBounds`] |
//! | [`Answer`] | [`Answers`] |

mod answer;
mod answers;
mod certainty;
mod subject_bounds;
mod subject_counts;
mod subject_set;
mod truth;

pub(crate) use answer::Answer;
pub(crate) use answers::Answers;
pub(crate) use certainty::Certainty;
pub(crate) use subject_bounds::SubjectBounds;
pub(crate) use subject_counts::SubjectCounts;
pub(crate) use subject_set::SubjectSet;
pub(crate) use truth::Truth;
