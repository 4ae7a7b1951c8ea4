//! A field is hidden unless the user has View or Change on every panel, holder, pool and table
//! around it. There is one such gate for each container.

use super::gate::{Gate, GateName};
use super::remedies;
use crate::access::context::{FormContext, SubjectContext};
use crate::access::reasons::{GateWording, ListReason, PermissionList};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{Field, Level, Name};
use crate::support::text;

pub(crate) const NAME: GateName = GateName {
    key: "container",
    label: "Container",
};

pub(crate) struct ContainerGate<'a> {
    pub(crate) container: &'a Field,
}

impl<'a> Gate<'a> for ContainerGate<'a> {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        // View on a container does not cap what is inside it.
        let viewers = context
            .membership
            .delivered(&self.container.permissions)
            .view;
        Some(context.admins_pass(Answers::open_to(&viewers)))
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, _: &SubjectContext<'a>) -> Name {
        self.container.name.clone()
    }

    fn title(&self) -> String {
        let kind = text::capitalize(&self.container.kind.to_string());
        format!("{kind} {}", self.container.name)
    }

    fn container(&self) -> Option<&'a Field> {
        Some(self.container)
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        let list = PermissionList::of_field(context.form(), self.container, Level::View);
        ListReason::find(context, &list).wording(context.names(), &self.container.describe())
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        remedies::for_field(context, self.container, Level::View)
    }
}
