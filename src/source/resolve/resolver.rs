//! Resolving the references of one object, and saying where it is when something is wrong.

use super::group_names::{group_named, named_like, split_cut_off_list, split_displayed_list};
use crate::model::{Grantee, GroupId, Model, Name, Permissions, RoleId};
use crate::source::document::{Format, JsonPath, OwnedJsonPath, Pairs, ParsedSource, Reference};
use crate::source::notes::{LoadError, Location};
use crate::support::{Set, repeats, suggest};

/// Resolves the references of one object of one source.
///
/// An error points to a [`JsonPath`] if the source is a model file, and to the object's line if it
/// is an export.
pub(super) struct Resolver<'a> {
    source: &'a ParsedSource,
    /// As much of the model as has been resolved.
    pub(super) model: &'a Model,
    /// In an export, the line of the object at hand.
    pub(super) line: Option<usize>,
    /// The application whose roles `role:Name` means.
    pub(super) application: Option<Name>,
    warnings: PendingWarnings,
}

/// Warnings that are yet to be added to their source, which cannot change while it is resolved.
#[derive(Default)]
pub(super) struct PendingWarnings(Vec<PendingWarning>);

struct PendingWarning {
    line: Option<usize>,
    /// In a model file, the value that it is about.
    path: Option<OwnedJsonPath>,
    text: String,
}

impl PendingWarnings {
    pub(super) fn add_to(self, source: &mut ParsedSource) {
        for PendingWarning { line, path, text } in self.0 {
            match path {
                Some(path) => source.warn_at(&path, text),
                None => source.warn(line, text),
            }
        }
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn new(source: &'a ParsedSource, model: &'a Model) -> Self {
        Self {
            source,
            model,
            line: None,
            application: None,
            warnings: PendingWarnings::default(),
        }
    }

    pub(super) fn into_warnings(self) -> PendingWarnings {
        self.warnings
    }

    /// Whether the entry is as a model file gives it, so that an oddity is refused. Such an entry
    /// has no line, unless an export's overlay has been laid over it.
    pub(super) fn is_typed(&self) -> bool {
        self.source.is_typed() && self.line.is_none()
    }

    /// The entry's line, unless that is an overlay's and so lies in another file.
    fn line_in_source(&self) -> Option<usize> {
        self.line.filter(|_| !self.source.is_typed())
    }

    pub(super) fn error(&self, path: &JsonPath, cause: String) -> LoadError {
        let name = &self.source.origin.name;
        let at = if self.is_typed() {
            path.locate(name, &self.source.text)
        } else {
            Location {
                source: name.clone(),
                line: self.line_in_source(),
                column: None,
            }
        };
        LoadError { at, cause }
    }

    pub(super) fn warn(&mut self, text: String) {
        let line = self.line_in_source();
        self.warnings.0.push(PendingWarning {
            line,
            path: None,
            text,
        });
    }

    /// Like [`Self::warn`], but in a model file the warning points to `path`.
    pub(super) fn warn_at(&mut self, path: &JsonPath, text: String) {
        let line = self.line_in_source();
        let path = self.is_typed().then(|| OwnedJsonPath::from(path));
        self.warnings.0.push(PendingWarning { line, path, text });
    }

    /// Reports something that should not be. In a model file that is an error. In an export it is
    /// a warning, which ends with the `remedy` that the caller then applies.
    pub(super) fn refuse_or_warn(
        &mut self,
        path: &JsonPath,
        cause: String,
        remedy: &str,
    ) -> Result<(), LoadError> {
        if self.is_typed() {
            return Err(self.error(path, cause));
        }
        self.warn(format!("{cause}; {remedy}"));
        Ok(())
    }

    /// Refuses an empty `name`, which is the value of `key` in the object at `path`.
    pub(super) fn require_name(
        &self,
        path: &JsonPath,
        key: &str,
        name: &str,
    ) -> Result<(), LoadError> {
        if name.is_empty() {
            return Err(self.error(&path.key(key), format!("\"{key}\" is empty")));
        }
        Ok(())
    }

    /// A permission list. Where an export names a group twice, the higher level wins.
    pub(super) fn permissions<L: Copy + Ord>(
        &self,
        path: &JsonPath,
        entries: &Pairs<Reference, L>,
    ) -> Result<Permissions<L>, LoadError> {
        let mut list = Permissions::with_capacity(entries.0.len());
        let is_long = entries.0.len() > repeats::SHORT_LIST;
        let mut seen = Set::default();

        for (position, (reference, level)) in entries.0.iter().enumerate() {
            let path = path.nth(position);
            let grantee = self.grantee(&path, reference)?;
            if is_long && seen.insert(grantee) {
                list.push_new(grantee, *level);
                continue;
            }
            if self.is_typed() && list.get(grantee).is_some() {
                let name = self.model.describe(grantee, self.application.as_ref());
                return Err(self.error(&path, format!("{name} is given twice in this list")));
            }
            list.raise(grantee, *level);
        }
        Ok(list)
    }

    /// A list of groups and roles, without repeats.
    pub(super) fn grantees(
        &self,
        path: &JsonPath,
        references: &[Reference],
    ) -> Result<Vec<Grantee>, LoadError> {
        let mut grantees = Vec::with_capacity(references.len());
        for (position, reference) in references.iter().enumerate() {
            let groups = &self.model.groups;
            let listed = match reference {
                Reference::Displayed(list) => split_displayed_list(groups, list),
                Reference::CutOff(start) => split_cut_off_list(groups, start),
                Reference::Id(_) | Reference::Name(_) => {
                    grantees.push(self.grantee(&path.nth(position), reference)?);
                    continue;
                }
            };
            grantees.extend(listed.map_err(|cause| self.error(path, cause))?);
        }
        repeats::remove(&mut grantees);
        Ok(grantees)
    }

    /// Like [`Self::grantees`], for a list in which a role makes no sense.
    pub(super) fn groups(
        &mut self,
        path: &JsonPath,
        references: &[Reference],
    ) -> Result<Vec<GroupId>, LoadError> {
        // Only a report shows names where a server stores IDs.
        let grantees = if self.source.origin.format == Some(Format::Csv) {
            let references = self.with_digits_as_names(references);
            self.grantees(path, &references)?
        } else {
            self.grantees(path, references)?
        };
        if let Some(role) = grantees.iter().find(|grantee| grantee.group().is_none()) {
            let cause = format!("{role} is a role, and only groups can be listed here");
            self.refuse_or_warn(path, cause, "it is ignored")?;
        }
        Ok(grantees.into_iter().filter_map(Grantee::group).collect())
    }

    /// Digits stand for the group of that name where no group has that ID. Where both exist, the
    /// choice comes with a warning.
    fn with_digits_as_names(&mut self, references: &[Reference]) -> Vec<Reference> {
        let groups = &self.model.groups;
        let mut references = references.to_vec();
        for reference in &mut references {
            match reference {
                &mut Reference::Id(Grantee::Group(id)) if groups.exists(id) => {
                    self.warn_if_ambiguous(id, "ID");
                }
                &mut Reference::Id(Grantee::Group(id)) => {
                    let meant = named_like(groups, id).unwrap_or(id);
                    *reference = Reference::Id(Grantee::Group(meant));
                }
                Reference::Displayed(list) => {
                    for id in list.split_whitespace().filter_map(|word| word.parse().ok()) {
                        self.warn_if_ambiguous(GroupId(id), "name");
                    }
                }
                _ => {}
            }
        }
        references
    }

    fn warn_if_ambiguous(&mut self, id: GroupId, taken_as: &str) {
        let groups = &self.model.groups;
        if let Some(with_id) = groups.get(id)
            && let Some(named) = named_like(groups, id)
        {
            self.warn(format!(
                "{id} is both the ID of {} and the name of group {named}; it is taken as the \
                 {taken_as}, and an .arx export would settle it",
                with_id.name
            ));
        }
    }

    /// An ID is taken as it is, because real exports are full of IDs that nothing describes.
    #[inline]
    fn grantee(&self, path: &JsonPath, reference: &Reference) -> Result<Grantee, LoadError> {
        match reference {
            Reference::Id(id) => Ok(*id),
            Reference::Name(name) | Reference::Displayed(name) | Reference::CutOff(name) => self
                .grantee_named(name)
                .map_err(|cause| self.error(path, cause)),
        }
    }

    fn grantee_named(&self, name: &str) -> Result<Grantee, String> {
        if let Some(role) = name.strip_prefix("role:") {
            return self.role_named(role).map(Grantee::Role);
        }
        match group_named(&self.model.groups, name) {
            Ok(group) => Ok(Grantee::Group(group)),
            Err(_) if self.role_named(name).is_ok() => Err(format!(
                "unknown group \"{name}\"; did you mean \"role:{name}\"?"
            )),
            Err(cause) => Err(cause),
        }
    }

    fn role_named(&self, name: &str) -> Result<RoleId, String> {
        let Some(owner) = &self.application else {
            return Err(format!(
                "\"role:{name}\" cannot be used here: the object is in no application"
            ));
        };
        let Some(application) = self.model.applications.get(owner) else {
            let loaded = self.model.applications.iter().map(|known| &known.name);
            let hint = suggest::hint(owner, loaded);
            return Err(format!(
                "unknown role \"{name}\": the application \"{owner}\" is not loaded{hint}"
            ));
        };

        let mut named = application.roles_named(name);
        let Some(role) = named.next() else {
            let hint = suggest::hint(name, application.roles.iter().map(|role| &role.name));
            return Err(format!("unknown role \"{name}\" in {owner}{hint}"));
        };
        if named.next().is_some() {
            return Err(format!(
                "several roles of {owner} are named \"{name}\"; use the ID"
            ));
        }
        Ok(role.id)
    }
}
