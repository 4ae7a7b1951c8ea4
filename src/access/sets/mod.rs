//! Answers for one subject, and the same for many subjects at once.

mod answer;
mod subject_set;

pub(crate) use answer::{Answer, Answers, Certainty, SubjectBounds};
pub(crate) use subject_set::SubjectSet;
