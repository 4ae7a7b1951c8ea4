//! The ways in which a user gets at a field: on one of its form's views, or through the API.

use crate::access::{Perspective, Scenario};
use crate::model::{Form, ViewIndex};

/// What a user works with. Containers hide a field on a view, but not from the API (assumed).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Client {
    /// A view, as far as permissions decide what it has.
    View(ViewIndex),
    /// A view, with all that its display properties and the workflow do to it.
    Screen(ViewIndex),
    Api,
}

impl Client {
    /// The client that has the answer of `perspective` on `view`.
    pub(super) fn of(perspective: Perspective, view: ViewIndex) -> Self {
        match perspective {
            Perspective::Permissions => Self::View(view),
            Perspective::Screen => Self::Screen(view),
            Perspective::Api => Self::Api,
        }
    }

    /// Every view of `form`, and then the API. No view gives more than the API does, so a question
    /// about the API has no other client.
    pub(super) fn all(perspective: Perspective, form: &Form) -> Vec<Self> {
        if perspective == Perspective::Api {
            return vec![Self::Api];
        }

        // A form whose sources name no view still has its default one.
        let view_count = form.views.len().max(1);
        let views = (0..view_count).map(ViewIndex);

        let mut clients: Vec<Self> = views.map(|view| Self::of(perspective, view)).collect();
        clients.push(Self::Api);
        clients
    }

    pub(super) fn perspective(self) -> Perspective {
        match self {
            Self::View(_) => Perspective::Permissions,
            Self::Screen(_) => Perspective::Screen,
            Self::Api => Perspective::Api,
        }
    }

    /// The operation and the request of `asked`, with this client.
    pub(super) fn scenario(self, asked: &Scenario) -> Scenario {
        let view = match self {
            Self::View(view) | Self::Screen(view) => view,
            Self::Api => ViewIndex::default(),
        };
        Scenario {
            view,
            perspective: self.perspective(),
            ..asked.clone()
        }
    }

    /// The words that follow a claim, such as `on the view Phone`.
    pub(super) fn describe(self, form: &Form) -> String {
        match self {
            Self::View(view) => format!("on {}", describe_view(form, view)),
            Self::Screen(view) => format!("on the screen of {}", describe_view(form, view)),
            Self::Api => "through an API client".to_owned(),
        }
    }
}

fn describe_view(form: &Form, view: ViewIndex) -> String {
    match form.views.get(view.0) {
        Some(name) => format!("the view {name}"),
        None => "the default view".to_owned(),
    }
}
