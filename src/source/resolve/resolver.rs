//! Resolving the references of one part, and saying where it is when one is wrong.

use crate::model::{Grantee, GroupId, Groups, Model, Name, Permissions};
use crate::source::document::JsonPath;
use crate::source::document::{Pairs, Reference};
use crate::source::{LoadError, Location, ParsedSource};
use crate::support::{suggest, text};

pub(super) struct Resolver<'a> {
    pub(super) part: &'a ParsedSource,
    /// As much of the model as has been resolved.
    pub(super) model: &'a Model,
    /// In an export, the line of the object at hand.
    pub(super) line: Option<usize>,
    /// Whose roles `role:Name` means.
    pub(super) application: Option<Name>,
    /// For the part, each with its line.
    pub(super) warnings: Vec<(Option<usize>, String)>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(part: &'a ParsedSource, model: &'a Model) -> Self {
        Self {
            part,
            model,
            line: None,
            application: None,
            warnings: Vec::new(),
        }
    }

    pub(super) fn error(&self, place: &JsonPath, cause: String) -> LoadError {
        let source = &self.part.origin.name;
        let at = match self.part.is_typed() {
            true => place.locate(source, &self.part.text),
            false => Location {
                source: source.clone(),
                line: self.line,
                column: None,
            },
        };
        LoadError { at, cause }
    }

    pub(super) fn warn(&mut self, text: String) {
        self.warnings.push((self.line, text));
    }

    /// An error in typed JSON. In an export a warning, which also says what is `done` about it.
    pub(super) fn oddity(
        &mut self,
        place: &JsonPath,
        cause: String,
        done: &str,
    ) -> Result<(), LoadError> {
        if self.part.is_typed() {
            return Err(self.error(place, cause));
        }
        self.warn(format!("{cause}; {done}"));
        Ok(())
    }

    pub(super) fn name(&self, place: &JsonPath, key: &str, name: Name) -> Result<Name, LoadError> {
        if name.is_empty() {
            Err(self.error(&place.key(key), format!("\"{key}\" is empty")))
        } else {
            Ok(name)
        }
    }

    #[inline]
    fn grantee(&self, place: &JsonPath, reference: &Reference) -> Result<Grantee, LoadError> {
        let found = match reference {
            Reference::Id(id) => return Ok(*id),
            Reference::Name(name) | Reference::Displayed(name) => {
                match name.strip_prefix("role:") {
                    Some(role) => self.role_named(role),
                    None => group_named(&self.model.groups, name)
                        .map(Grantee::Group)
                        .map_err(|cause| {
                            if self.role_named(name).is_ok() {
                                format!("unknown group \"{name}\"; did you mean \"role:{name}\"?")
                            } else {
                                cause
                            }
                        }),
                }
            }
        };
        found.map_err(|cause| self.error(place, cause))
    }

    fn role_named(&self, name: &str) -> Result<Grantee, String> {
        let Some(owner) = &self.application else {
            return Err(format!(
                "\"role:{name}\" cannot be used here: the object is in no application"
            ));
        };
        let roles = self
            .model
            .applications
            .get(owner)
            .map_or(&[][..], |application| &application.roles);
        match roles
            .iter()
            .filter(|role| role.name == name)
            .collect::<Vec<_>>()[..]
        {
            [role] => Ok(Grantee::Role(role.id)),
            [] if self.model.applications.get(owner).is_none() => {
                let hint = suggest::hint(
                    owner,
                    self.model
                        .applications
                        .iter()
                        .map(|application| &application.name),
                );
                Err(format!(
                    "unknown role \"{name}\": the application \"{owner}\" is not loaded{hint}"
                ))
            }
            [] => Err(format!(
                "unknown role \"{name}\" in {owner}{}",
                suggest::hint(name, roles.iter().map(|role| &role.name))
            )),
            _ => Err(format!(
                "several roles of {owner} are named \"{name}\"; use the ID"
            )),
        }
    }

    /// Where an export names a group twice, the higher level wins.
    pub(super) fn list<L: Copy + Ord>(
        &self,
        place: &JsonPath,
        entries: &Pairs<Reference, L>,
    ) -> Result<Permissions<L>, LoadError> {
        let mut list = Permissions::with_capacity(entries.0.len());
        for (position, (reference, level)) in entries.0.iter().enumerate() {
            let grantee = self.grantee(&place.nth(position), reference)?;
            if self.part.is_typed() && list.get(grantee).is_some() {
                let name = self.model.describe(grantee, self.application.as_ref());
                return Err(self.error(
                    &place.nth(position),
                    format!("{name} is given twice in this list"),
                ));
            }
            list.raise(grantee, *level);
        }
        Ok(list)
    }

    pub(super) fn grantees(
        &self,
        place: &JsonPath,
        references: &[Reference],
    ) -> Result<Vec<Grantee>, LoadError> {
        let mut grantees = Vec::with_capacity(references.len());
        for (position, reference) in references.iter().enumerate() {
            match reference {
                Reference::Displayed(list) => {
                    let groups = super::users::displayed_list(&self.model.groups, list);
                    let groups = groups.map_err(|cause| self.error(place, cause))?;
                    groups
                        .into_iter()
                        .for_each(|grantee| text::push_new(&mut grantees, grantee));
                }
                single => {
                    text::push_new(&mut grantees, self.grantee(&place.nth(position), single)?)
                }
            }
        }
        Ok(grantees)
    }

    /// Like [`Self::grantees`], for a list in which a role makes no sense.
    pub(super) fn groups(
        &mut self,
        place: &JsonPath,
        references: &[Reference],
    ) -> Result<Vec<GroupId>, LoadError> {
        let grantees = self.grantees(place, references)?;
        if let Some(role) = grantees.iter().find(|grantee| grantee.group().is_none()) {
            self.oddity(
                place,
                format!("{role} is a role, and only groups can be listed here"),
                "it is ignored",
            )?;
        }
        Ok(grantees.into_iter().filter_map(Grantee::group).collect())
    }
}

pub(super) fn group_named(groups: &Groups, name: &str) -> Result<GroupId, String> {
    match groups.named(name) {
        [id] => Ok(*id),
        [] => Err(format!(
            "unknown group \"{name}\"{}",
            suggest::hint(name, groups.names())
        )),
        several => Err(format!(
            "the groups {} are all named \"{name}\"; use the ID",
            text::join(several, "and")
        )),
    }
}
