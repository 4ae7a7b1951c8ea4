//! As much of a server as has been read.

use super::error::ServerError;
use super::form_list::{self, ListedForm};
use super::links::{self, ServerLink};
use super::metadata::ObjectId;
use super::reader::ServerReader;
use super::session::ServerSession;
use super::{containers, forms, people};
use crate::model::{Name, lookup};
use crate::source::document::{
    Document, FormEntry, Format, LinkEntry, Origin, ParsedSource, Provenance,
};
use crate::source::load::{Loaded, Sources};
use crate::source::notes::LoadError;
use crate::support::Map;
use crate::support::progress::Progress;

/// The steps of progress that do not depend on the forms: four tables of people, the list of forms,
/// two tables of containers and two of links.
const GENERAL_STEPS: u64 = 9;

/// What has been fetched from a server. A server can have thousands of forms, so those are fetched
/// only as they are needed.
#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    /// Users, groups, roles and states.
    people: ParsedSource,
    /// Every form that the server has, fetched or not.
    listed: Vec<ListedForm>,
    /// Applications, guides and web services.
    containers: Document,
    /// `None` until they have been fetched.
    links: Option<Vec<ServerLink>>,
    fetched: Map<ObjectId, FormEntry>,
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            people,
            listed,
            containers,
            links,
            fetched,
        } = self;

        people.document == other.people.document
            && *listed == other.listed
            && *containers == other.containers
            && *links == other.links
            && *fetched == other.fetched
    }
}

impl Snapshot {
    /// Fetches everything. If `names` are given, then of the forms only those and the ones that
    /// their tables draw on.
    pub(crate) fn pull(
        session: &ServerSession,
        names: &[String],
        progress: &Progress,
    ) -> Result<Self, ServerError> {
        progress.start(GENERAL_STEPS + forms::STEPS * names.len().max(1) as u64);
        let reader = ServerReader::new(session, progress);
        let mut snapshot = Self::without_forms(&reader)?;

        if names.is_empty() {
            snapshot.fetched = forms::read_all(&reader, &snapshot.listed)?;
        } else {
            let mut ids = Vec::new();
            for name in names {
                ids.push(snapshot.find(name)?);
            }
            snapshot.complete_forms(&reader, &ids)?;
        }
        snapshot.fetch_links(&reader)?;
        Ok(snapshot)
    }

    /// Fetches enough to open the explorer on the form `name`, or else on an ordinary form. If the
    /// user also gave files, `name` may be in those, and the server need not have it.
    pub(crate) fn first_look(
        session: &ServerSession,
        name: Option<&str>,
        has_files: bool,
        progress: &Progress,
    ) -> Result<Self, ServerError> {
        progress.start(GENERAL_STEPS + forms::STEPS);
        let reader = ServerReader::new(session, progress);
        let mut snapshot = Self::without_forms(&reader)?;

        let first = match name.map(|name| snapshot.find(name)) {
            Some(Ok(id)) => id,
            Some(Err(error)) if !has_files => return Err(error),
            Some(Err(_)) | None => snapshot.first_ordinary_form(),
        };
        snapshot.complete_forms(&reader, &[first])?;
        Ok(snapshot)
    }

    /// Makes a model of this and of `files`. The server takes its place among them as it did on the
    /// command line, which is after the first `paths_before` paths.
    pub(crate) fn load(
        &self,
        sources: &Sources,
        mut files: Vec<ParsedSource>,
        paths_before: usize,
    ) -> Result<Loaded, LoadError> {
        let earlier_paths = &sources.paths[..paths_before];
        let earlier_files = files.iter().take_while(|file| match file.origin.path() {
            Some(path) => earlier_paths.iter().any(|given| path.starts_with(given)),
            // A sample comes before everything.
            None => true,
        });
        files.insert(earlier_files.count(), self.to_parsed_source());

        let mut loaded = sources.assemble(files)?;
        for form in &self.listed {
            if loaded.model.forms.get(&form.name).is_none() {
                loaded.unfetched.push(form.name.clone());
            }
        }
        Ok(loaded)
    }

    fn without_forms(reader: &ServerReader) -> Result<Self, ServerError> {
        let mut snapshot = Self::default();
        snapshot.fetch_people(reader)?;
        snapshot.fetch_lists(reader)?;
        Ok(snapshot)
    }

    /// The form that a user means by `name`.
    fn find(&self, name: &str) -> Result<ObjectId, ServerError> {
        let forms = self.listed.iter().map(|form| (&form.name, form));
        let found = lookup::by_name("form on the server", name, forms, |form| {
            format!("\"{}\"", form.name)
        });
        match found {
            Ok(form) => Ok(form.id),
            Err(error) => Err(ServerError::NotFound(error.0)),
        }
    }

    /// The first form that is not one of the system's own, or else the very first.
    fn first_ordinary_form(&self) -> ObjectId {
        let ordinary = self.listed.iter().find(|form| {
            !form.name.starts_with("AR System") && !people::is_access_control_form(&form.name)
        });
        ordinary.unwrap_or(&self.listed[0]).id
    }

    /// The form that has exactly this name.
    pub(super) fn id_of(&self, name: &str) -> Option<ObjectId> {
        let form = self.listed.iter().find(|form| form.name == name)?;
        Some(form.id)
    }

    pub(super) fn has_links(&self) -> bool {
        self.links.is_some()
    }

    /// Whether the form has been fetched, and each form that its tables draw on too.
    pub(super) fn is_complete(&self, id: ObjectId) -> bool {
        let forms = self.with_table_sources(&[id]);
        forms.iter().all(|form| self.fetched.contains_key(form))
    }

    /// `ids`, and the forms on this server that their tables draw on. Those are known only for a
    /// form that has been fetched.
    pub(super) fn with_table_sources(&self, ids: &[ObjectId]) -> Vec<ObjectId> {
        let mut all = ids.to_vec();
        for form in ids.iter().filter_map(|id| self.fetched.get(id)) {
            for field in &form.fields {
                if field.source_server.is_none()
                    && let Some(source) = &field.source_form
                {
                    all.extend(self.id_of(source));
                }
            }
        }
        all
    }

    pub(super) fn fetch_people(&mut self, reader: &ServerReader) -> Result<(), ServerError> {
        let address = reader.session.address().to_string();
        let mut origin = Origin::new(&address, Provenance::Server);
        origin.format = Some(Format::Server);

        self.people = ParsedSource::new(origin);
        people::read(reader, &mut self.people)
    }

    /// Fetches the list of forms and the containers, and forgets any form that is gone.
    fn fetch_lists(&mut self, reader: &ServerReader) -> Result<(), ServerError> {
        self.listed = form_list::read(reader)?;
        self.fetched
            .retain(|&id, _| self.listed.iter().any(|form| form.id == id));
        reader.progress.advance(1)?;

        self.containers = containers::read(reader)?;
        Ok(())
    }

    pub(super) fn fetch_links(&mut self, reader: &ServerReader) -> Result<(), ServerError> {
        self.links = Some(links::read(reader)?);
        Ok(())
    }

    /// Fetches these forms, whether they were fetched before or not.
    pub(super) fn fetch_forms(
        &mut self,
        reader: &ServerReader,
        ids: &[ObjectId],
    ) -> Result<(), ServerError> {
        let listed = self.listed.iter();
        let wanted: Vec<&ListedForm> = listed.filter(|form| ids.contains(&form.id)).collect();
        self.fetched.extend(forms::read_each(reader, &wanted)?);
        Ok(())
    }

    /// Fetches whatever is still lacking of these forms and of those that their tables draw on.
    pub(super) fn complete_forms(
        &mut self,
        reader: &ServerReader,
        ids: &[ObjectId],
    ) -> Result<(), ServerError> {
        self.fetch_lacking(reader, ids.to_vec())?;
        self.fetch_lacking(reader, self.with_table_sources(ids))
    }

    fn fetch_lacking(
        &mut self,
        reader: &ServerReader,
        mut ids: Vec<ObjectId>,
    ) -> Result<(), ServerError> {
        ids.retain(|id| !self.fetched.contains_key(id));
        self.fetch_forms(reader, &ids)
    }

    /// Fetches all definitions again. A deleted form or link leaves no trace, so only this finds
    /// out that it is gone.
    pub(super) fn refetch_definitions(&mut self, reader: &ServerReader) -> Result<(), ServerError> {
        self.fetch_lists(reader)?;
        self.fetch_links(reader)?;
        let ids: Vec<ObjectId> = self.fetched.keys().copied().collect();
        self.fetch_forms(reader, &ids)
    }

    /// All that has been fetched, as if it had been read from one file.
    fn to_parsed_source(&self) -> ParsedSource {
        let mut parsed = self.people.clone();
        for listed in &self.listed {
            let Some(form) = self.fetched.get(&listed.id) else {
                continue;
            };
            for doubt in &form.doubts {
                parsed.warn(None, doubt);
            }
            parsed.document.forms.push(form.clone());
        }

        let document = &mut parsed.document;
        for link in self.links.iter().flatten() {
            document.active_links.extend(self.on_fetched_forms(link));
        }
        let applications = self.containers.applications.iter().cloned();
        document.applications.extend(applications);
        document.guides.clone_from(&self.containers.guides);
        document
            .web_services
            .clone_from(&self.containers.web_services);
        document.settings.set_fields_unknown = Some(true);
        parsed
    }

    /// The link with those of its forms that have been fetched. `None` if there are none.
    fn on_fetched_forms(&self, link: &ServerLink) -> Option<LinkEntry> {
        let fetched = link.forms.iter().filter_map(|id| self.fetched.get(id));
        let forms: Vec<Name> = fetched.map(|form| form.name.clone()).collect();
        if forms.is_empty() {
            return None;
        }
        Some(LinkEntry {
            forms,
            ..link.entry.clone()
        })
    }
}
