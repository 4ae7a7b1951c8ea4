//! Forms, and how their fields are found and nested.

use std::iter;

use super::catalog::Keyed;
use super::field::{Field, FieldMode};
use super::ids::{FieldId, Grantee};
use super::name::Name;
use super::permissions::{Permissions, Visibility};
use super::request::Request;
use super::view::{ViewIndex, ViewLabel};
use crate::support::word::words;

words! {
    /// Where a form keeps its requests, if it has any.
    #[derive(Default)]
    FormType, "form type" {
        #[default]
        Regular = "regular" "regular",
        Join = "join" "join",
        View = "view" "view",
        Vendor = "vendor" "vendor",
        DisplayOnly = "display_only" "display-only",
    }
}

/// A form: a table of requests, together with the screens that show one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Form {
    pub(crate) name: Name,
    pub(crate) form_type: FormType,
    /// The form was made in Innovation Studio. Its views and rules are not read, so nothing is known
    /// about its screen.
    pub(crate) record_definition: bool,
    /// The application whose state and roles apply to the form.
    pub(crate) application: Option<Name>,
    /// Whether the form's list, and those of all its fields, allow static inheritance.
    pub(crate) inherit: bool,
    pub(crate) permissions: Permissions<Visibility>,
    pub(crate) subadministrators: Vec<Grantee>,
    /// The names of the views. The default view comes first.
    pub(crate) views: Vec<Name>,
    pub(crate) view_labels: Vec<ViewLabel>,
    /// The views that have Save turned off.
    pub(crate) no_save: Vec<ViewIndex>,
    /// The application licence that a user needs to change a request.
    pub(crate) license: Option<Name>,
    pub(crate) dynamic_inheritance: Vec<DynamicPair>,
    /// The forms that a join is made of.
    pub(crate) members: Option<JoinMembers>,
    /// The sample requests that the sources hold.
    pub(crate) requests: Vec<Request>,
    /// Reasons why answers on this form may be wrong, such as an overlay that is not loaded.
    pub(crate) doubts: Vec<String>,
    pub(crate) fields: IndexedFields,
}

/// The server writes the ancestors of the groups that `source` names into the dynamic field `target`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DynamicPair {
    pub(crate) source: FieldId,
    pub(crate) target: FieldId,
}

/// The two forms of a join. They can be the same one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JoinMembers {
    pub(crate) primary: Name,
    pub(crate) secondary: Name,
}

/// A form's fields in the order of their source, with an index by ID.
///
/// The index is kept private here, and not in [`Form`], so that any module can destructure a form.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct IndexedFields {
    list: Vec<Field>,
    /// Each field's ID with its position in the list, sorted by ID.
    positions: Vec<(FieldId, u32)>,
}

impl IndexedFields {
    fn new(list: Vec<Field>) -> Self {
        let mut positions: Vec<_> = list.iter().map(|field| field.id).zip(0..).collect();
        positions.sort_unstable();
        Self { list, positions }
    }

    pub(crate) fn as_slice(&self) -> &[Field] {
        &self.list
    }

    fn position(&self, id: FieldId) -> Option<usize> {
        let found = self.positions.binary_search_by_key(&id, |&(id, _)| id);
        let (_, position) = self.positions[found.ok()?];
        Some(position as usize)
    }
}

impl Form {
    /// A regular form with an empty permission list. The `fields` must have distinct IDs.
    pub(crate) fn new(name: Name, fields: Vec<Field>) -> Self {
        Self {
            name,
            fields: IndexedFields::new(fields),
            ..Self::default()
        }
    }

    pub(crate) fn fields(&self) -> &[Field] {
        self.fields.as_slice()
    }

    /// Where the field with this ID is in [`Self::fields`].
    pub(crate) fn position(&self, id: FieldId) -> Option<usize> {
        self.fields.position(id)
    }

    pub(crate) fn field(&self, id: FieldId) -> Option<&Field> {
        let position = self.position(id)?;
        Some(&self.fields.list[position])
    }

    /// The caller must leave the field's ID as it is.
    pub(crate) fn field_mut(&mut self, id: FieldId) -> Option<&mut Field> {
        let position = self.position(id)?;
        Some(&mut self.fields.list[position])
    }

    /// Whether `field` is a stored field, which holds a part of the request.
    pub(crate) fn stores(&self, field: &Field) -> bool {
        field.kind.holds_data()
            && field.mode != FieldMode::DisplayOnly
            && self.form_type != FormType::DisplayOnly
    }

    /// Whether its lists can reach a regular or computed group only through a role, as in a
    /// deployable application. No such rule is known for a record definition.
    pub(crate) fn needs_roles(&self) -> bool {
        self.application.is_some() && !self.record_definition
    }

    /// Whether the sources say how any of its fields are displayed.
    pub(crate) fn has_display_properties(&self) -> bool {
        self.fields().iter().any(|field| field.display.is_given())
    }

    /// The container that holds `field` on `view`.
    pub(crate) fn parent_of(&self, field: &Field, view: ViewIndex) -> Option<&Field> {
        self.field(field.parent_on(view)?)
    }

    /// The containers around `field` on `view`, innermost first.
    pub(crate) fn ancestors<'a>(
        &'a self,
        field: &Field,
        view: ViewIndex,
    ) -> impl Iterator<Item = &'a Field> + use<'a> {
        let innermost = self.parent_of(field, view);
        iter::successors(innermost, move |inner| self.parent_of(inner, view))
    }

    /// The fields that are directly inside `parent` on `view`.
    pub(crate) fn children(
        &self,
        parent: FieldId,
        view: ViewIndex,
    ) -> impl Iterator<Item = &Field> + Clone {
        self.fields()
            .iter()
            .filter(move |field| field.parent_on(view) == Some(parent))
    }

    /// If `container` is empty on `view`, the other views on which it is not.
    pub(crate) fn views_filling(&self, container: FieldId, view: ViewIndex) -> Vec<ViewIndex> {
        if self.views.len() < 2 || self.has_children(container, view) {
            return Vec::new();
        }
        (0..self.views.len())
            .map(ViewIndex)
            .filter(|&other| self.has_children(container, other))
            .collect()
    }

    fn has_children(&self, container: FieldId, view: ViewIndex) -> bool {
        self.children(container, view).next().is_some()
    }

    /// The forms that this form's tables draw on.
    pub(crate) fn source_forms(&self) -> impl Iterator<Item = &Name> {
        self.fields().iter().filter_map(Field::source_form)
    }

    /// Every group and role that the lists of the form and of its fields name, with repeats.
    pub(crate) fn grantees(&self) -> impl Iterator<Item = Grantee> + '_ {
        let on_form = self.permissions.grantees();
        let subadministrators = self.subadministrators.iter().copied();
        let on_fields = self
            .fields()
            .iter()
            .flat_map(|field| field.permissions.grantees());
        on_form.chain(subadministrators).chain(on_fields)
    }
}

impl Keyed for Form {
    type Key = Name;

    fn key(&self) -> &Name {
        &self.name
    }
}
