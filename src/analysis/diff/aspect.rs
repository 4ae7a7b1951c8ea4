//! The parts that access is compared in.

use crate::access::Operation;
use crate::support::word::words;

words! {
    /// One part of what a subject can do. The label is the noun for its objects.
    Aspect, "aspect" {
        /// A field of an existing request, on the form's default view.
        Field = "field" "field",
        Opening = "open-form" "form",
        /// Saving a change to a request. Only the screen has this, for the refusals that no cell shows.
        Saving = "save-form" "form",
        FieldOnNewRequest = "submit-field" "field",
        Submitting = "submit-form" "form",
        FieldOnOtherView = "field-on-view" "field",
        FieldByApi = "field-by-api" "field",
        Link = "active-link" "active link",
        Guide = "guide" "guide",
        /// Calling a web service, which belongs to no form.
        WebService = "web-service" "web service",
    }
}

impl Aspect {
    /// The aspect that the fields' rows in the grid of `operation` show.
    pub(crate) fn of_cells(operation: Operation) -> Self {
        match operation {
            Operation::Existing => Self::Field,
            Operation::Submit => Self::FieldOnNewRequest,
        }
    }

    /// The aspect that the form's own row in the grid of `operation` shows.
    pub(crate) fn of_form(operation: Operation) -> Self {
        match operation {
            Operation::Existing => Self::Opening,
            Operation::Submit => Self::Submitting,
        }
    }

    /// Whether it is about `operation` on a default view.
    pub(super) fn belongs_to(self, operation: Operation) -> bool {
        self == Self::of_cells(operation)
            || self == Self::of_form(operation)
            || (self == Self::Saving && operation == Operation::Existing)
    }

    /// What a subject does with the object, for an aspect that is a matter of yes or no.
    pub(crate) fn verb(self) -> Option<&'static str> {
        match self {
            Self::Field | Self::FieldOnOtherView | Self::FieldByApi => None,
            Self::Opening => Some("open"),
            Self::Saving => Some("save"),
            Self::FieldOnNewRequest => Some("set"),
            Self::Submitting => Some("submit"),
            Self::Link => Some("run"),
            Self::Guide | Self::WebService => Some("call"),
        }
    }

    /// The words after the object that say where this holds.
    pub(crate) fn place(self) -> &'static str {
        match self {
            Self::FieldOnNewRequest => " on new requests",
            Self::FieldOnOtherView => " on another view",
            Self::FieldByApi => " through an API client",
            Self::Field
            | Self::Opening
            | Self::Saving
            | Self::Submitting
            | Self::Link
            | Self::Guide
            | Self::WebService => "",
        }
    }
}
