//! Everything that is known of one server.

use super::application::Application;
use super::catalog::Catalog;
use super::form::Form;
use super::gap::{Gap, GapTopic, Gaps};
use super::groups::Groups;
use super::ids::{Grantee, RoleId};
use super::name::Name;
use super::permissions::Level;
use super::role::Role;
use super::settings::Settings;
use super::state::State;
use super::user::User;
use super::web_service::WebService;
use super::workflow::Workflow;

/// A server's definitions and people, merged from all of the sources.
///
/// A clone shares everything with its original, so an edited copy costs only what it changes.
///
/// A role's ID is unique only within an application. The methods that take a role or a grantee
/// therefore also take the application of the object whose permission list names it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Model {
    /// What the model is, in its author's words.
    pub(crate) description: Option<Name>,
    pub(crate) settings: Settings,
    pub(crate) gaps: Gaps,
    pub(crate) groups: Groups,
    pub(crate) users: Catalog<User>,
    pub(crate) applications: Catalog<Application>,
    pub(crate) forms: Catalog<Form>,
    pub(crate) workflow: Workflow,
    pub(crate) web_services: Catalog<WebService>,
}

impl Model {
    /// The application of an object, if the object names one and it is loaded.
    pub(crate) fn application(&self, name: Option<&Name>) -> Option<&Application> {
        self.applications.get(name?)
    }

    pub(crate) fn role(&self, application: Option<&Name>, id: RoleId) -> Option<&Role> {
        self.application(application)?.role(id)
    }

    /// How a sentence names a group or role: `Support`, `role Agent`, `group 4711`.
    pub(crate) fn describe(&self, grantee: Grantee, application: Option<&Name>) -> String {
        match grantee {
            Grantee::Group(id) => self.groups.describe(id),
            Grantee::Role(id) => match self.role(application, id) {
                Some(role) => format!("role {}", role.name),
                None => format!("role {id}"),
            },
        }
    }

    /// How a file or a flag names a group or role: by its name if nothing else has that name, and
    /// otherwise by its ID.
    pub(crate) fn reference(&self, grantee: Grantee, application: Option<&Name>) -> Name {
        let name = match grantee {
            Grantee::Group(id) => self.groups.unique_name(id).cloned(),
            Grantee::Role(id) => self.unique_role_name(application, id),
        };
        name.unwrap_or_else(|| grantee.to_string().into())
    }

    /// `role:Agent`, unless another role of the application has the same name.
    fn unique_role_name(&self, application: Option<&Name>, id: RoleId) -> Option<Name> {
        let application = self.application(application)?;
        let role = application.role(id)?;
        if application.roles_named(&role.name).count() > 1 {
            return None;
        }
        Some(format!("role:{}", role.name).into())
    }

    /// The most that a field grant to `grantee` can give. A group or role that no source describes
    /// has no cap.
    pub(crate) fn maximum(&self, grantee: Grantee, application: Option<&Name>) -> Level {
        match grantee {
            Grantee::Group(id) => self.groups.maximum(id),
            Grantee::Role(id) => match self.role(application, id) {
                Some(role) => role.max.level(),
                None => Level::Change,
            },
        }
    }

    /// Whether an application is named but no source lists its roles, so that nobody can say who
    /// holds them.
    pub(crate) fn roles_unknown(&self, application: Option<&Name>) -> bool {
        let Some(name) = application else {
            return false;
        };
        match self.applications.get(name) {
            Some(application) => application.roles.is_empty(),
            None => true,
        }
    }

    /// The gaps that some answer may rest on. A mapping counts only in its own state.
    pub(crate) fn gaps_in_force(&self) -> impl Iterator<Item = &Gap> {
        self.gaps.iter().filter(|gap| {
            let state = match gap.topic {
                GapTopic::TestMappings => State::Test,
                GapTopic::ProductionMappings => State::Production,
                _ => return true,
            };
            let mut owners = self.applications.iter();
            owners.any(|owner| gap.scope.has_application(&owner.name) && *owner.state() == state)
        })
    }

    /// The number of fields on all forms.
    pub(crate) fn field_count(&self) -> usize {
        self.forms.iter().map(|form| form.fields().len()).sum()
    }

    /// A copy of this model, with the forms added that only `other` has.
    pub(crate) fn with_forms_of(&self, other: &Model) -> Model {
        let mut model = self.clone();
        for form in other.forms.iter() {
            if self.forms.get(&form.name).is_none() {
                model.forms.insert(form.clone());
            }
        }
        model
    }

    /// Takes over `earlier`'s copy of whatever did not change, so that keeping both costs little.
    pub(crate) fn share_with(&mut self, earlier: &Model) {
        self.users.share_with(&earlier.users);
        self.forms.share_with(&earlier.forms);
        self.workflow.share_with(&earlier.workflow);
        self.web_services.share_with(&earlier.web_services);
    }
}
