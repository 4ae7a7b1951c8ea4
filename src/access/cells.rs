//! One row of a grid: everybody's cell for a field, or for the form itself.

use super::cell::Cell;
use super::sets::{Answers, Certainty, SubjectBounds, SubjectSet};
use crate::model::Level;

#[derive(Clone, Debug)]
pub(crate) struct Cells {
    pub(crate) answers: Answers,
    kind: RowKind,
}

/// What the row is about, with the set that its cells show beyond the answers.
#[derive(Clone, Debug)]
enum RowKind {
    /// `blank` holds the subjects who see a table or pool with nothing in it.
    Field {
        blank: SubjectSet,
    },
    /// `listed` holds the subjects who find the form in lists.
    Opening {
        listed: SubjectSet,
    },
    Submitting {
        can_open: SubjectSet,
    },
}

impl Cells {
    pub(super) fn of_field(answers: Answers, blank: SubjectSet) -> Self {
        let kind = RowKind::Field { blank };
        Self { answers, kind }
    }

    pub(super) fn of_opening(can_open: &SubjectBounds, finds_listed: SubjectBounds) -> Self {
        let listed = finds_listed.always.and(&can_open.always);
        Self {
            answers: Answers::granted(Level::View, can_open),
            kind: RowKind::Opening { listed },
        }
    }

    pub(super) fn of_submitting(can_submit: &SubjectBounds, can_open: SubjectSet) -> Self {
        Self {
            answers: Answers::open_to(can_submit),
            kind: RowKind::Submitting { can_open },
        }
    }

    /// The cell of the subject at this position in the population.
    pub(crate) fn of(&self, subject: usize) -> Cell {
        let answer = self.answers.of(subject);
        match &self.kind {
            RowKind::Field { blank } if blank.contains(subject) => Cell::Blank,
            RowKind::Field { .. } => Cell::of(answer),
            RowKind::Opening { listed } => match answer.reaches(Level::View) {
                Certainty::Always if listed.contains(subject) => Cell::Visible,
                Certainty::Always => Cell::Hidden,
                Certainty::OnSomeRequests => Cell::OpensOnSome,
                Certainty::Unknown => Cell::Unknown,
                Certainty::Never => Cell::None,
            },
            RowKind::Submitting { can_open } => match answer.reaches(Level::View) {
                Certainty::Always => Cell::Submit,
                Certainty::OnSomeRequests => Cell::SubmitOnSome,
                Certainty::Unknown => Cell::Unknown,
                Certainty::Never if can_open.contains(subject) => Cell::SubmitBlocked,
                Certainty::Never => Cell::None,
            },
        }
    }

    /// Sets that between them tell apart any two subjects whose cells differ.
    pub(crate) fn distinctions(&self) -> Vec<SubjectSet> {
        let Answers { view, change } = &self.answers;
        let of_kind = match &self.kind {
            RowKind::Field { blank } => blank,
            RowKind::Opening { listed } => listed,
            RowKind::Submitting { can_open } => can_open,
        };
        let sets = [
            &view.always,
            &view.on_some,
            &view.possibly,
            &change.always,
            &change.on_some,
            &change.possibly,
            of_kind,
        ];

        let mut distinctions: Vec<SubjectSet> = Vec::new();
        for set in sets {
            let tells_apart = matches!(set, SubjectSet::Some(_));
            if tells_apart && !distinctions.iter().any(|seen| seen.is_same(set)) {
                distinctions.push(set.clone());
            }
        }
        distinctions
    }

    /// The subjects whose cell is `cell`, on a field's row. On the form's row it is nobody.
    pub(crate) fn having(&self, cell: Cell) -> SubjectSet {
        let RowKind::Field { blank } = &self.kind else {
            return SubjectSet::Nobody;
        };
        let Answers { view, change } = &self.answers;
        match cell {
            Cell::Change => change.always.clone(),
            Cell::View => view.always.clone().without(&change.possibly).without(blank),
            Cell::None => SubjectSet::Everybody.without(&view.possibly),
            Cell::ChangeOnSome => change.on_some.clone().without(&view.always),
            Cell::ViewOnSome => {
                let on_some_only = view.on_some.clone().without(&view.always);
                on_some_only.without(&change.possibly)
            }
            Cell::ViewAndChangeOnSome => {
                let surely_view_only = view.always.clone().without(&change.always);
                surely_view_only.and(&change.possibly)
            }
            Cell::Blank => blank.clone(),
            Cell::Unknown => self.answers.unknown().without(&view.always),
            Cell::Visible
            | Cell::Hidden
            | Cell::OpensOnSome
            | Cell::Submit
            | Cell::SubmitOnSome
            | Cell::SubmitBlocked => SubjectSet::Nobody,
        }
    }
}
