//! The word that stands for an answer in a grid.

use super::{Answer, Answers, Certainty, FormAccess, Operation, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldKind, GridRow, Level, Parent};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cell {
    Change,
    View,
    None,
    ChangeOnSome,
    ViewOnSome,
    ViewAndChangeOnSome,
    Blank,
    Unknown,
    Visible,
    Hidden,
    OpensOnSome,
    Submit,
    SubmitOnSome,
    SubmitBlocked,
}

impl Cell {
    /// The cells that a field can have.
    pub(crate) const OF_FIELDS: [Self; 8] = [
        Self::Change,
        Self::View,
        Self::None,
        Self::ChangeOnSome,
        Self::ViewOnSome,
        Self::ViewAndChangeOnSome,
        Self::Blank,
        Self::Unknown,
    ];
    pub(crate) const OF_FORMS: [Self; 6] = [
        Self::Visible,
        Self::Hidden,
        Self::OpensOnSome,
        Self::Submit,
        Self::SubmitOnSome,
        Self::SubmitBlocked,
    ];

    pub(crate) fn of(answer: Answer) -> Self {
        match (answer.access, answer.up_to) {
            (Level::Change, _) => Self::Change,
            (Level::View, Level::Change) => Self::ViewAndChangeOnSome,
            (Level::View, _) => Self::View,
            (Level::None, Level::None) => Self::None,
            (Level::None, _) if answer.on_some < answer.up_to => Self::Unknown,
            (Level::None, Level::View) => Self::ViewOnSome,
            (Level::None, Level::Change) => Self::ChangeOnSome,
        }
    }

    pub(crate) fn word(self) -> &'static str {
        self.word_and_meaning().0
    }

    pub(crate) fn meaning(self) -> &'static str {
        self.word_and_meaning().1
    }

    fn word_and_meaning(self) -> (&'static str, &'static str) {
        match self {
            Self::Change => ("Change", "can change it on every request"),
            Self::View => ("View", "can view it on every request"),
            Self::None => ("-", "no access"),
            Self::ChangeOnSome => ("Change?", "can change it on some requests only"),
            Self::ViewOnSome => ("View?", "can view it on some requests only"),
            Self::ViewAndChangeOnSome => (
                "View+",
                "can always view it, and change it on some requests",
            ),
            Self::Blank => ("Blank", "a table or pool that is shown with nothing in it"),
            Self::Unknown => ("Unknown", "rests on something that is not loaded"),
            Self::Visible => ("Visible", "can open the form and finds it in lists"),
            Self::Hidden => ("Hidden", "can open the form, but it is kept out of lists"),
            Self::OpensOnSome => ("Opens?", "can open the form for some requests only"),
            Self::Submit => ("Submit", "can submit a new request"),
            Self::SubmitOnSome => ("Submit?", "can submit only if a row-level grant counts"),
            Self::SubmitBlocked => (
                "Blocked",
                "can open the form, but cannot fill a required field",
            ),
        }
    }
}

/// One row of a grid: a field's, or the form's own.
#[derive(Clone, Debug)]
pub(crate) struct Cells {
    pub(crate) answers: Answers,
    style: Style,
}

#[derive(Clone, Debug)]
enum Style {
    Field { blank: SubjectSet },
    Opening { listed: SubjectSet },
    Submitting { can_open: SubjectSet },
}

impl Cells {
    pub(crate) fn of(&self, subject: usize) -> Cell {
        let answer = self.answers.of(subject);
        match (&self.style, answer.reaches(Level::View)) {
            (Style::Field { blank }, _) if blank.contains(subject) => Cell::Blank,
            (Style::Opening { listed }, Certainty::Always) if listed.contains(subject) => {
                Cell::Visible
            }
            (Style::Opening { .. }, Certainty::Always) => Cell::Hidden,
            (Style::Opening { .. }, Certainty::OnSomeRequests) => Cell::OpensOnSome,
            (Style::Submitting { .. }, Certainty::Always) => Cell::Submit,
            (Style::Submitting { .. }, Certainty::OnSomeRequests) => Cell::SubmitOnSome,
            (Style::Submitting { can_open }, Certainty::Never) if can_open.contains(subject) => {
                Cell::SubmitBlocked
            }
            _ => Cell::of(answer),
        }
    }

    /// Sets that between them tell apart any two subjects whose cells differ.
    pub(crate) fn distinctions(&self) -> Vec<SubjectSet> {
        let Answers { view, change } = &self.answers;
        let (Style::Field { blank: own }
        | Style::Opening { listed: own }
        | Style::Submitting { can_open: own }) = &self.style;
        let all = [view, change]
            .into_iter()
            .flat_map(|held| [&held.always, &held.on_some, &held.possibly]);
        let mut distinct: Vec<SubjectSet> = Vec::new();
        for crowd in all
            .chain([own])
            .filter(|crowd| matches!(crowd, SubjectSet::Some(_)))
        {
            if !distinct.iter().any(|seen| seen.is_same(crowd)) {
                distinct.push(crowd.clone());
            }
        }
        distinct
    }

    /// The subjects whose cell on a field's row is `cell`.
    pub(crate) fn having(&self, cell: Cell) -> SubjectSet {
        let Style::Field { blank } = &self.style else {
            return SubjectSet::Nobody;
        };
        let Answers { view, change } = &self.answers;
        let minus = |crowd: &SubjectSet, other: &SubjectSet| crowd.clone().without(other);
        let unsure =
            || minus(&view.possibly, &view.on_some).or(&minus(&change.possibly, &change.on_some));
        match cell {
            Cell::Change => change.always.clone(),
            Cell::View => minus(&view.always, &change.possibly).without(blank),
            Cell::None => minus(&SubjectSet::Everybody, &view.possibly),
            Cell::ChangeOnSome => minus(&change.on_some, &view.always),
            Cell::ViewOnSome => minus(&view.on_some, &view.always).without(&change.possibly),
            Cell::ViewAndChangeOnSome => minus(&view.always, &change.always).and(&change.possibly),
            Cell::Blank => blank.clone(),
            Cell::Unknown => unsure().without(&view.always),
            _ => SubjectSet::Nobody,
        }
    }
}

impl<'a> FormAccess<'a> {
    /// A row whose field the form does not have is taken to be the form's own.
    pub(crate) fn cells(&self, row: GridRow) -> Cells {
        match row.field(self.form()) {
            Some(field) => self.field_cells(field),
            None => self.form_cells(),
        }
    }

    pub(crate) fn field_cells(&self, field: &'a Field) -> Cells {
        let answers = self.answers(field);
        let blank = self.blank_among(field, &answers.view);
        Cells {
            answers,
            style: Style::Field { blank },
        }
    }

    pub(crate) fn form_cells(&self) -> Cells {
        match self.context.operation {
            Operation::Existing => {
                let can_open = self.can_open();
                let listed = self.finds_listed().always.and(&can_open.always);
                Cells {
                    answers: Answers::granted(Level::View, &can_open),
                    style: Style::Opening { listed },
                }
            }
            Operation::Submit => {
                let can_open = if self.takes_requests() {
                    self.can_open().always
                } else {
                    SubjectSet::Nobody
                };
                Cells {
                    answers: Answers::open_to(&self.can_submit()),
                    style: Style::Submitting { can_open },
                }
            }
        }
    }

    /// Those of `viewers` for whom a table or pool never has anything in it.
    fn blank_among(&self, field: &'a Field, viewers: &SubjectBounds) -> SubjectSet {
        let may_be_blank = match field.kind {
            // A pool whose attachments are all on other views is not itself on this one.
            FieldKind::AttachmentPool => self
                .form()
                .views_filling(field.id, self.context.view)
                .is_empty(),
            FieldKind::Table => !self.has_stray_columns(),
            _ => false,
        };
        if !may_be_blank {
            return SubjectSet::Nobody;
        }
        let contents = self.form().children(field.id, self.context.view);
        contents.fold(viewers.always.clone(), |blank, inner| {
            blank.without(&self.answers(inner).view.possibly)
        })
    }

    /// A column whose table is unknown could belong to any table of the form.
    pub(crate) fn has_stray_columns(&self) -> bool {
        self.form()
            .fields()
            .iter()
            .any(|field| field.kind == FieldKind::Column && field.parent == Parent::None)
    }
}
