//! Who is in a group or holds a role, on no form in particular.

use super::expectation::InvalidExpectation;
use crate::access::{FormAccess, ListOwner, Population, SubjectBounds, SubjectSet};
use crate::model::{Application, Form, Grantee, GroupId, Model, Role, lookup};
use crate::support::{suggest, text};

const ROLE_PREFIX: &str = "role:";

/// The holders of one group, or of the roles that share a name or an ID.
pub(super) struct GroupHolders {
    /// As in `Finance` or `role Agent of Help Desk`.
    pub(super) description: String,
    pub(super) holders: SubjectBounds,
    /// This is `None` for a role.
    pub(super) group: Option<GroupId>,
}

impl GroupHolders {
    /// A role counts in every application that has it, unless `application` chooses one.
    pub(super) fn find(
        population: &Population,
        name: &str,
        application: Option<&str>,
    ) -> Result<Self, InvalidExpectation> {
        let model = population.model;
        let id = Grantee::parse(name);
        let is_role =
            name.to_lowercase().starts_with(ROLE_PREFIX) || matches!(id, Some(Grantee::Role(_)));
        if is_role && model.groups.named(name).is_empty() {
            return Self::of_roles(population, name, application);
        }
        if application.is_some() {
            return Err("\"application\" goes with a role, such as \"role:Agent\"".into());
        }

        let group = find_group(population, name)?;
        let description = model.groups.describe(group);
        if group.is_row_level() {
            return Err(InvalidExpectation(format!(
                "each request says who is in {description}; ask about a form or a field instead"
            )));
        }
        Ok(Self {
            description,
            holders: population.members(group),
            group: Some(group),
        })
    }

    fn of_roles(
        population: &Population,
        name: &str,
        application: Option<&str>,
    ) -> Result<Self, InvalidExpectation> {
        let roles = find_roles(population.model, name, application)?;

        let mut holders = SubjectBounds::NOBODY;
        let mut descriptions = Vec::new();
        for (application, role) in roles {
            holders = holders.or(&role_holders(population, application, role));
            descriptions.push(format!("role {} of {}", role.name, application.name));
        }
        Ok(Self {
            description: text::join(descriptions, "or"),
            holders,
            group: None,
        })
    }

    /// The members of the group's ancestors, who get its grants wherever inheritance is on. For a
    /// role, they are among the holders already.
    pub(super) fn heirs(&self, population: &Population) -> SubjectSet {
        let mut heirs = SubjectSet::Nobody;
        if let Some(group) = self.group {
            for ancestor in population.model.groups.ancestors(group) {
                heirs.add(&population.members(ancestor).possibly);
            }
        }
        heirs
    }
}

/// Finds a group by its name, or by an ID that a source describes or a user is listed in.
fn find_group(population: &Population, name: &str) -> Result<GroupId, InvalidExpectation> {
    let groups = &population.model.groups;
    if let Some(Grantee::Group(id)) = Grantee::parse(name)
        && (groups.exists(id) || !population.listing(id).is_empty())
    {
        return Ok(id);
    }
    if let [only] = groups.named(name) {
        return Ok(*only);
    }

    let named = groups.iter().map(|group| (&group.name, group.id));
    Ok(lookup::by_name("group", name, named, |id| {
        id.0.to_string()
    })?)
}

fn find_roles<'a>(
    model: &'a Model,
    name: &str,
    application: Option<&str>,
) -> Result<Vec<(&'a Application, &'a Role)>, InvalidExpectation> {
    let mut applications: Vec<&Application> = model.applications.iter().collect();
    if let Some(wanted) = application {
        let named = applications.iter().map(|&found| (&found.name, found));
        let chosen = lookup::by_name("application", wanted, named, |found| {
            format!("\"{}\"", found.name)
        })?;
        applications = vec![chosen];
    }

    let id = Grantee::parse(name);
    let lower_case = name.to_lowercase();
    let mut labels = Vec::new();
    let mut roles = Vec::new();
    for application in applications {
        for role in &application.roles {
            let label = format!("{ROLE_PREFIX}{}", role.name);
            if id == Some(Grantee::Role(role.id)) || label.to_lowercase() == lower_case {
                roles.push((application, role));
            }
            labels.push(label);
        }
    }

    if roles.is_empty() {
        let hint = suggest::hint_or_list(name, &labels);
        return Err(InvalidExpectation(format!(
            "no role is named \"{name}\"{hint}"
        )));
    }
    Ok(roles)
}

/// A role that is mapped to a row-level group is held on the requests that name the user. So each
/// form of the application can add holders.
fn role_holders(population: &Population, application: &Application, role: &Role) -> SubjectBounds {
    let without_fields = Form::new(application.name.clone(), Vec::new());
    let own_forms = population.model.forms.iter();
    let own_forms = own_forms.filter(|form| form.application.as_ref() == Some(&application.name));

    let owner = ListOwner::application(application);
    let mut holders = SubjectBounds::NOBODY;
    for form in own_forms.chain([&without_fields]) {
        let access = FormAccess::any_request(population, form);
        holders = holders.or(&access.holding([Grantee::Role(role.id)], owner));
    }
    holders
}
