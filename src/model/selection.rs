//! The values of a selection field. A request stores the number, and people see the label.

use super::name::Name;

/// One value that a selection field can have.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SelectionOption {
    pub(crate) number: i64,
    pub(crate) label: Name,
}

/// All the values of a selection field. Any other field has none, and pays only for a pointer.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SelectionOptions(Option<Box<[SelectionOption]>>);

impl SelectionOptions {
    pub(crate) const NONE: Self = Self(None);

    pub(crate) fn new(options: Vec<SelectionOption>) -> Self {
        if options.is_empty() {
            return Self::NONE;
        }
        Self(Some(options.into()))
    }

    pub(crate) fn as_slice(&self) -> &[SelectionOption] {
        self.0.as_deref().unwrap_or_default()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The option that `value` names, by its label or else by its number.
    pub(crate) fn find(&self, value: &str) -> Option<&SelectionOption> {
        let by_label = self.as_slice().iter().find(|option| option.label == value);
        by_label.or_else(|| self.numbered(value.parse().ok()?))
    }

    pub(crate) fn numbered(&self, number: i64) -> Option<&SelectionOption> {
        self.as_slice()
            .iter()
            .find(|option| option.number == number)
    }
}
