//! Active links and guides: the workflow that runs with the user's own permissions.

use std::sync::Arc;

use super::catalog::keyed_by;
use super::{Catalog, FieldId, Grantee, Name, Permissions, Visibility};
use crate::support::Map;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a source such as {\"form\": \"Ticket\", \"field\": 8}"
)]
pub(crate) struct FieldRef {
    /// `None` is the link's own form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) form: Option<Name>,
    pub(crate) field: FieldId,
}

/// One assignment of a Set Fields action.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an assignment such as {\"target\": 8, \"sources\": []}"
)]
pub(crate) struct SetField {
    pub(crate) target: FieldId,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) sources: Vec<FieldRef>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ActiveLink {
    pub(crate) name: Name,
    pub(crate) forms: Vec<Name>,
    pub(crate) permissions: Vec<Grantee>,
    pub(crate) application: Option<Name>,
    pub(crate) inherit: bool,
    pub(crate) enabled: bool,
    /// The fields and buttons that it is attached to.
    pub(crate) fields: Vec<FieldId>,
    pub(crate) set_fields: Vec<SetField>,
}

keyed_by!(ActiveLink, name: Name);

impl ActiveLink {
    /// Whether the link is attached to `field` of its own form, sets it or reads it.
    pub(crate) fn touches(&self, form: &str, field: FieldId) -> bool {
        let is_it = |source: &FieldRef| {
            source.field == field && source.form.as_ref().is_none_or(|f| f == form)
        };
        self.fields.contains(&field)
            || self
                .set_fields
                .iter()
                .any(|set| set.target == field || set.sources.iter().any(is_it))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guide {
    pub(crate) name: Name,
    pub(crate) permissions: Permissions<Visibility>,
    pub(crate) application: Option<Name>,
    pub(crate) inherit: bool,
    pub(crate) links: Vec<Name>,
}

keyed_by!(Guide, name: Name);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Workflow {
    links: Catalog<ActiveLink>,
    pub(crate) guides: Catalog<Guide>,
    links_by_form: Arc<Map<Name, Vec<usize>>>,
}

impl Workflow {
    pub(crate) fn new(links: Catalog<ActiveLink>, guides: Catalog<Guide>) -> Self {
        let mut links_by_form: Map<Name, Vec<usize>> = Map::default();
        for (position, link) in links.iter().enumerate() {
            for form in &link.forms {
                links_by_form
                    .entry(form.clone())
                    .or_default()
                    .push(position);
            }
        }
        Self {
            links,
            guides,
            links_by_form: Arc::new(links_by_form),
        }
    }

    pub(crate) fn links(&self) -> &Catalog<ActiveLink> {
        &self.links
    }

    /// The caller must leave the link's name and forms as they are.
    pub(crate) fn link_mut(&mut self, name: &Name) -> Option<&mut ActiveLink> {
        self.links.get_mut(name)
    }

    pub(crate) fn links_on<'a>(
        &'a self,
        form: &str,
    ) -> impl Iterator<Item = &'a ActiveLink> + use<'a> {
        let positions = self.links_by_form.get(form).into_iter().flatten();
        positions.map(|&position| self.links.shared()[position].as_ref())
    }

    /// The guides that call a link of `form`.
    pub(crate) fn guides_on<'a>(&'a self, form: &'a Name) -> impl Iterator<Item = &'a Guide> {
        let is_on_form = move |name| {
            self.links
                .get(name)
                .is_some_and(|link| link.forms.contains(form))
        };
        self.guides
            .iter()
            .filter(move |guide| guide.links.iter().any(is_on_form))
    }

    pub(super) fn share_with(&mut self, earlier: &Self) {
        self.links.share_with(&earlier.links);
        if self.links_by_form == earlier.links_by_form {
            self.links_by_form = earlier.links_by_form.clone();
        }
    }
}
