//! A form's views, each of which lays out the fields in its own way.

use super::ids::FieldId;
use super::name::Name;

/// A position in a form's list of views. The default, 0, is the form's default view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ViewIndex(pub(crate) usize);

/// The label of a view, where it differs from the view's name. Workflow can test either.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ViewLabel {
    pub(crate) view: ViewIndex,
    pub(crate) label: Name,
}

/// The container that holds a field, which can differ from view to view.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Parent {
    #[default]
    None,
    /// The field has this parent on every view.
    Always(FieldId),
    /// The field has a parent on each of these views, and none on the others.
    ByView(Box<[(ViewIndex, FieldId)]>),
}

impl Parent {
    pub(super) fn on(&self, view: ViewIndex) -> Option<FieldId> {
        match self {
            Self::None => None,
            Self::Always(parent) => Some(*parent),
            Self::ByView(parents) => {
                let (_, parent) = parents.iter().find(|(listed, _)| *listed == view)?;
                Some(*parent)
            }
        }
    }
}
