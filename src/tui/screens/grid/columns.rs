//! The grid's columns: one for each subject, or for several with identical access.

use std::sync::Arc;

use crate::access::Subject;
use crate::model::Model;
use crate::support::Set;
use crate::tui::action::Motion;
use crate::tui::selection::{Selection, SubjectKey};

/// How many subjects a page to the left or right skips.
const SUBJECTS_PER_PAGE: usize = 10;

/// One column of the grid.
#[derive(Clone, Debug)]
pub(crate) struct SubjectColumn {
    pub(crate) subject: Subject,
    /// Others with identical access, who share the column.
    pub(crate) alike: Vec<Subject>,
}

impl SubjectColumn {
    pub(crate) fn members(&self) -> impl Iterator<Item = &Subject> {
        std::iter::once(&self.subject).chain(&self.alike)
    }

    /// What follows the name of a shared column, as in ` ×3`. It is empty for any other.
    pub(crate) fn count_suffix(&self) -> String {
        if self.alike.is_empty() {
            return String::new();
        }
        format!(" ×{}", self.alike.len() + 1)
    }
}

/// All the columns, with what a frame needs to know about them without looking at each.
#[derive(Debug, Default)]
pub(crate) struct ColumnList {
    pub(crate) items: Vec<SubjectColumn>,
    /// How many subjects the columns stand for.
    pub(crate) member_count: usize,
    /// The length of the longest heading in bytes, which is quick to find and never too little.
    pub(crate) longest_heading: usize,
}

impl ColumnList {
    pub(crate) fn new(items: Vec<SubjectColumn>) -> Self {
        let mut member_count = 0;
        let mut longest_heading = 0;
        for column in &items {
            member_count += 1 + column.alike.len();
            let length = column.subject.label().len() + column.count_suffix().len();
            longest_heading = longest_heading.max(length);
        }
        Self {
            items,
            member_count,
            longest_heading,
        }
    }

    /// A column for each of `subjects`.
    pub(crate) fn one_each(subjects: Vec<Subject>) -> Self {
        let columns = subjects.into_iter().map(|subject| SubjectColumn {
            subject,
            alike: Vec::new(),
        });
        Self::new(columns.collect())
    }

    /// Whom left and right step through from `selection`: these columns or, if its subject is in
    /// none, everybody.
    pub(crate) fn around(self: &Arc<Self>, selection: &Selection, model: &Model) -> Arc<Self> {
        if self.position_of(&selection.subject).is_some() {
            return self.clone();
        }
        let form = selection.form_in(model);
        let all = selection.subject.kind().subjects(model, form);
        Arc::new(Self::one_each(all))
    }

    /// These columns, with only those members who are among `subjects`.
    pub(super) fn limited_to(&self, subjects: &[Subject]) -> Self {
        let labels: Set<&str> = subjects.iter().map(Subject::label).collect();
        let mut columns = Vec::new();
        for column in &self.items {
            let members = column.members();
            let mut kept = members.filter(|member| labels.contains(member.label()));
            if let Some(first) = kept.next() {
                columns.push(SubjectColumn {
                    subject: first.clone(),
                    alike: kept.cloned().collect(),
                });
            }
        }
        Self::new(columns)
    }

    /// The subject that a sideways `motion` leads to from `subject`. A single step wraps around.
    pub(crate) fn step(&self, subject: &SubjectKey, motion: Motion) -> Option<SubjectKey> {
        let count = self.items.len();
        let last = count.checked_sub(1)?;
        // From a subject who is in no column, a step to the right leads to the first.
        let outside = if motion == Motion::Right { last } else { 0 };
        let current = self.position_of(subject).unwrap_or(outside);
        let next = match motion {
            Motion::Left => (current + last) % count,
            Motion::Right => (current + 1) % count,
            Motion::PageLeft => current.saturating_sub(SUBJECTS_PER_PAGE),
            Motion::PageRight => (current + SUBJECTS_PER_PAGE).min(last),
            Motion::Leftmost => 0,
            Motion::Rightmost => last,
            _ => return None,
        };
        Some(SubjectKey::of(&self.items[next].subject))
    }

    /// The column that has `subject` among its members. This looks at every subject.
    pub(crate) fn position_of(&self, subject: &SubjectKey) -> Option<usize> {
        self.items
            .iter()
            .position(|column| column.members().any(|member| subject.matches(member)))
    }
}
