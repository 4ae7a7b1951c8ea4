//! As much of a server as has been read.

use super::entries::{ObjectId, Reader};
use super::forms::{self, ListedForm};
use super::{ServerError, Session, people, workflow};
use crate::model::{Name, lookup};
use crate::source::document::{Document, FormEntry, LinkEntry};
use crate::source::{Format, LoadError, Loaded, Origin, ParsedSource, Provenance, Sources};
use crate::support::Map;
use crate::support::progress::Progress;

/// The tables that are read whatever the forms: four of people, the list, two of containers, two of links.
const GENERAL_TABLES: u64 = 9;

#[derive(Clone)]
pub(crate) struct Snapshot {
    /// Users, groups, roles and states.
    people: ParsedSource,
    list: Vec<ListedForm>,
    containers: Document,
    /// `None` until they have been read.
    links: Option<Vec<workflow::Link>>,
    forms: Map<ObjectId, FormEntry>,
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        (
            &self.people.document,
            &self.list,
            &self.containers,
            &self.links,
            &self.forms,
        ) == (
            &other.people.document,
            &other.list,
            &other.containers,
            &other.links,
            &other.forms,
        )
    }
}

impl Snapshot {
    /// Everything, or only the named forms and those that their tables draw on.
    pub(crate) fn pull(
        session: &Session,
        names: &[String],
        progress: &Progress,
    ) -> Result<Self, ServerError> {
        progress.start(GENERAL_TABLES + forms::TABLES * names.len().max(1) as u64);
        let reader = Reader::new(session, progress);
        let mut snapshot = Self::outline(&reader)?;
        if names.is_empty() {
            let all: Vec<_> = snapshot.list.iter().collect();
            snapshot.forms = all
                .iter()
                .map(|form| form.id)
                .zip(forms::details(&reader, &all, true)?)
                .collect();
        } else {
            let ids = names
                .iter()
                .map(|name| snapshot.find(name))
                .collect::<Result<Vec<_>, _>>()?;
            snapshot.read_forms(&reader, ids, false)?;
        }
        snapshot.read_links(&reader)?;
        Ok(snapshot)
    }

    /// Enough to open the explorer on: `name` if the server has it, or else a form that is not the system's own.
    pub(crate) fn first_look(
        session: &Session,
        name: Option<&str>,
        has_files: bool,
        progress: &Progress,
    ) -> Result<Self, ServerError> {
        progress.start(GENERAL_TABLES + forms::TABLES);
        let reader = Reader::new(session, progress);
        let mut snapshot = Self::outline(&reader)?;
        let is_ordinary = |form: &&ListedForm| {
            !form.name.starts_with("AR System")
                && people::FORMS.iter().all(|(own, _)| form.name != *own)
        };
        let usual = snapshot
            .list
            .iter()
            .find(is_ordinary)
            .unwrap_or(&snapshot.list[0])
            .id;
        let first = name
            .map_or(Ok(usual), |name| snapshot.find(name))
            .or_else(|error| if has_files { Ok(usual) } else { Err(error) })?;
        snapshot.read_forms(&reader, vec![first], false)?;
        Ok(snapshot)
    }

    fn outline(reader: &Reader) -> Result<Self, ServerError> {
        let mut snapshot = Self {
            people: ParsedSource::default(),
            list: Vec::new(),
            containers: Document::new(),
            links: None,
            forms: Map::default(),
        };
        snapshot.read_people(reader)?;
        snapshot.read_lists(reader)?;
        Ok(snapshot)
    }

    fn find(&self, name: &str) -> Result<ObjectId, ServerError> {
        let forms = self.list.iter().map(|form| (&form.name, form));
        let found = lookup::by_name("form on the server", name, forms, |form| {
            format!("\"{}\"", form.name)
        });
        found
            .map(|form| form.id)
            .map_err(|error| ServerError::NotFound(error.0))
    }

    pub(super) fn id_of(&self, name: &str) -> Option<ObjectId> {
        self.list
            .iter()
            .find(|form| form.name == name)
            .map(|form| form.id)
    }

    pub(super) fn fetched(&self) -> Vec<ObjectId> {
        self.forms.keys().copied().collect()
    }

    /// Whether the form, and each form that its tables draw on, has been read.
    pub(super) fn is_complete(&self, id: ObjectId) -> bool {
        self.forms.contains_key(&id)
            && self
                .sources_of(id)
                .iter()
                .all(|source| self.forms.contains_key(source))
    }

    pub(super) fn has_links(&self) -> bool {
        self.links.is_some()
    }

    pub(super) fn sources_of(&self, id: ObjectId) -> Vec<ObjectId> {
        let tables = self
            .forms
            .get(&id)
            .into_iter()
            .flat_map(|form| &form.fields)
            .filter(|field| field.source_server.is_none());
        tables
            .filter_map(|table| self.id_of(table.source_form.as_ref()?))
            .collect()
    }

    pub(super) fn read_people(&mut self, reader: &Reader) -> Result<(), ServerError> {
        let origin = Origin {
            format: Some(Format::Server),
            ..Origin::new(&reader.session.address().to_string(), Provenance::Server)
        };
        self.people = ParsedSource::new(origin);
        people::read(reader, &mut self.people)
    }

    pub(super) fn read_lists(&mut self, reader: &Reader) -> Result<(), ServerError> {
        self.list = forms::list(reader)?;
        self.forms
            .retain(|id, _| self.list.iter().any(|form| form.id == *id));
        reader.progress.advance(1)?;
        self.containers = workflow::containers(reader)?;
        Ok(())
    }

    pub(super) fn read_links(&mut self, reader: &Reader) -> Result<(), ServerError> {
        self.links = Some(workflow::links(reader)?);
        Ok(())
    }

    /// Reads `ids` and the forms that their tables draw on. With `only_new`, what is known is left as it is.
    pub(super) fn read_forms(
        &mut self,
        reader: &Reader,
        ids: Vec<ObjectId>,
        only_new: bool,
    ) -> Result<(), ServerError> {
        self.read_exactly(reader, |id| ids.contains(&id), only_new)?;
        let sources: Vec<_> = ids.iter().flat_map(|&id| self.sources_of(id)).collect();
        self.read_exactly(
            reader,
            |id| sources.contains(&id) && !ids.contains(&id),
            only_new,
        )
    }

    pub(super) fn read_exactly(
        &mut self,
        reader: &Reader,
        is_wanted: impl Fn(ObjectId) -> bool,
        only_new: bool,
    ) -> Result<(), ServerError> {
        let wanted: Vec<_> = self
            .list
            .iter()
            .filter(|form| is_wanted(form.id) && !(only_new && self.forms.contains_key(&form.id)))
            .collect();
        let entries = forms::details(reader, &wanted, false)?;
        self.forms
            .extend(wanted.iter().map(|form| form.id).zip(entries));
        Ok(())
    }

    /// Joins this with `files`, of which those from the first `paths_before` paths come before it.
    pub(crate) fn load(
        &self,
        sources: &Sources,
        mut files: Vec<ParsedSource>,
        paths_before: usize,
    ) -> Result<Loaded, LoadError> {
        let is_before = |part: &&ParsedSource| {
            part.origin.path().is_none_or(|path| {
                sources.paths[..paths_before]
                    .iter()
                    .any(|it| path.starts_with(it))
            })
        };
        files.insert(files.iter().take_while(is_before).count(), self.part());
        let mut loaded = sources.assemble(files)?;
        loaded.unfetched = self
            .list
            .iter()
            .map(|form| form.name.clone())
            .filter(|name| loaded.model.forms.get(name).is_none())
            .collect();
        Ok(loaded)
    }

    fn part(&self) -> ParsedSource {
        let mut part = self.people.clone();
        let forms: Vec<FormEntry> = self
            .list
            .iter()
            .filter_map(|form| self.forms.get(&form.id))
            .cloned()
            .collect();
        forms
            .iter()
            .flat_map(|form| &form.doubts)
            .for_each(|doubt| part.warn(None, doubt));
        let name = |id: &ObjectId| self.forms.get(id).map(|form| form.name.clone());
        let on_fetched = |(link, ids): &workflow::Link| {
            let forms: Vec<Name> = ids.iter().filter_map(name).collect();
            (!forms.is_empty()).then(|| LinkEntry {
                forms,
                ..link.clone()
            })
        };
        let document = &mut part.document;
        document.active_links = self.links.iter().flatten().filter_map(on_fetched).collect();
        document.forms = forms;
        document
            .applications
            .extend(self.containers.applications.iter().cloned());
        document.guides.clone_from(&self.containers.guides);
        document.settings.set_fields_unknown = Some(true);
        part
    }
}
