//! A group or role that an expectation names, found on all the forms that it is about.

use super::target::ExpectationTarget;
use crate::access::{Subject, SubjectKind};
use crate::model::lookup::NotFound;
use crate::model::{Form, Grantee, Name};
use crate::support::{Map, Set};

/// The stand-ins that one name stands for.
pub(super) enum NamedGroup<'a> {
    /// A group is the same on every form.
    Group(Subject),
    /// A role is another one in each application, and most applications do not have it.
    Role {
        label: String,
        by_application: Map<Option<&'a Name>, Subject>,
    },
}

impl<'a> NamedGroup<'a> {
    /// It is an error if no form of `targets`, of which there is at least one, knows the name.
    pub(super) fn find(targets: &[ExpectationTarget<'a>], name: &str) -> Result<Self, NotFound> {
        let id = Grantee::parse(name);
        let mut tried = Set::default();
        let mut by_application = Map::default();
        let mut label = None;
        let mut error = None;

        for target in targets {
            // Only an ID that no source describes can be known to one form of an application alone.
            let application = target.form.application.as_ref();
            let is_worth_trying = tried.insert(application)
                || id.is_some_and(|id| target.form.grantees().any(|listed| listed == id));
            if !is_worth_trying || by_application.contains_key(&application) {
                continue;
            }

            match SubjectKind::Groups.find_only(target.model, target.form, name) {
                Ok(subject) if subject.stand_in_group().is_some() => {
                    return Ok(Self::Group(subject));
                }
                Ok(subject) => {
                    label.get_or_insert_with(|| subject.label().to_owned());
                    by_application.insert(application, subject);
                }
                Err(not_found) => {
                    error.get_or_insert(not_found);
                }
            }
        }

        match label {
            Some(label) => Ok(Self::Role {
                label,
                by_application,
            }),
            None => Err(error.expect("the first target was tried")),
        }
    }

    pub(super) fn on(&self, form: &'a Form) -> Option<&Subject> {
        match self {
            Self::Group(subject) => Some(subject),
            Self::Role { by_application, .. } => by_application.get(&form.application.as_ref()),
        }
    }

    pub(super) fn label(&self) -> &str {
        match self {
            Self::Group(subject) => subject.label(),
            Self::Role { label, .. } => label,
        }
    }
}
