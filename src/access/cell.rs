//! The word that stands for an answer in a grid.

use super::scenario::Perspective;
use super::sets::Answer;
use crate::model::Level;

/// A field has one of [`Cell::OF_FIELDS`]. The form's own row can also have one of [`Cell::OF_FORMS`].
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
            (Level::None, _) if answer.is_unknown() => Self::Unknown,
            (Level::None, Level::View) => Self::ViewOnSome,
            (Level::None, Level::Change) => Self::ChangeOnSome,
        }
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Change => "Change",
            Self::View => "View",
            Self::None => "-",
            Self::ChangeOnSome => "Change?",
            Self::ViewOnSome => "View?",
            Self::ViewAndChangeOnSome => "View+",
            Self::Blank => "Blank",
            Self::Unknown => "Unknown",
            Self::Visible => "Visible",
            Self::Hidden => "Hidden",
            Self::OpensOnSome => "Opens?",
            Self::Submit => "Submit",
            Self::SubmitOnSome => "Submit?",
            Self::SubmitBlocked => "Blocked",
        }
    }

    /// What the word says, for a legend. On the screen, a question mark also stands for what is
    /// undecided, or comes only after the user has done something.
    pub(crate) fn meaning_in(self, perspective: Perspective) -> &'static str {
        if perspective != Perspective::Screen {
            return self.meaning();
        }
        match self {
            Self::Change => "can always change it as the form opens, though a save can be refused",
            Self::View => "sees it on every request, and can never change it",
            Self::None => "never sees it",
            Self::ChangeOnSome => "may get to change it, and may not see it at all",
            Self::ViewOnSome => "may get to see it, on some requests or after some action",
            Self::ViewAndChangeOnSome => "always sees it, and may get to change it",
            Self::SubmitOnSome => "may be able to submit a new request",
            Self::SubmitBlocked => {
                "can open the form, but cannot fill a required field, or cannot save"
            }
            _ => self.meaning(),
        }
    }

    /// What the word says about permissions.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Change => "can change it on every request",
            Self::View => "can view it on every request",
            Self::None => "no access",
            Self::ChangeOnSome => "can change it on some requests only",
            Self::ViewOnSome => "can view it on some requests only",
            Self::ViewAndChangeOnSome => {
                "can always view it; changing it depends on the request, or is unknown"
            }
            Self::Blank => "a table or pool that is shown with nothing in it",
            Self::Unknown => "rests on something that is not loaded",
            Self::Visible => "can open the form and finds it in lists",
            Self::Hidden => "can open the form, but it is kept out of lists",
            Self::OpensOnSome => "can open the form for some requests only",
            Self::Submit => "can submit a new request",
            Self::SubmitOnSome => "can submit only if a row-level grant counts",
            Self::SubmitBlocked => "can open the form, but cannot fill a required field",
        }
    }
}
