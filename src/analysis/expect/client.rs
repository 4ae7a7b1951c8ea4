//! The ways in which a user gets at a field: on one of its form's views, or through the API.

use crate::model::{Field, Form, ViewIndex};

/// What a user works with. Containers hide a field on a view, but not from the API (assumed).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Client {
    View(ViewIndex),
    Api,
}

impl Client {
    /// Every view of `form`, and then the API if `field` holds data that it could read.
    pub(super) fn all(form: &Form, field: &Field) -> Vec<Self> {
        // A form whose sources name no view still has its default one.
        let view_count = form.views.len().max(1);
        let views = (0..view_count).map(ViewIndex);

        let mut clients: Vec<Self> = views.map(Self::View).collect();
        if form.stores(field) {
            clients.push(Self::Api);
        }
        clients
    }

    /// The words that follow a claim, such as `on the view Phone`.
    pub(super) fn describe(self, form: &Form) -> String {
        let Self::View(view) = self else {
            return "through an API client".to_owned();
        };
        match form.views.get(view.0) {
            Some(name) => format!("on the view {name}"),
            None => "on the default view".to_owned(),
        }
    }
}
