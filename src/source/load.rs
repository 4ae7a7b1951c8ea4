//! The one way to load: list the files, read each in its format, and resolve them into a model.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::document::{Origin, ParsedSource, Provenance};
use super::formats;
use super::io::files;
use super::notes::{LoadError, NOTHING_ABOUT_PERMISSIONS, Note};
use super::resolve::{self, Overrides};
use super::samples::Sample;
use super::unpack;
use crate::model::{Model, Name, State, SubmitterMode};
use crate::support::progress::Progress;
use crate::support::text;

/// Where a model comes from, and what the command line says on top of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    /// A built-in sample, which is read before anything else.
    pub(crate) sample: Option<Sample>,
    /// Files and folders. Later ones win.
    pub(crate) paths: Vec<PathBuf>,
    /// The encoding of files that have no byte-order mark.
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) submitter_mode: Option<SubmitterMode>,
    /// Applications by name, each with the state that it is put in.
    pub(crate) application_states: Vec<(Name, State)>,
}

impl Sources {
    pub(crate) fn load(&self, progress: &Progress) -> Result<Loaded, LoadError> {
        self.assemble(self.read(progress)?)
    }

    /// The first half of a load: reads the sample and every file, each on its own.
    pub(crate) fn read(&self, progress: &Progress) -> Result<Vec<ParsedSource>, LoadError> {
        let files = files::list(&self.paths)?;
        progress.start(files.iter().map(|file| file.stamp.size()).sum());

        let mut parsed = Vec::new();
        if let Some(sample) = self.sample {
            for file in sample.files() {
                let name = format!("{} (built-in sample)", file.name);
                let origin = Origin::new(&name, Provenance::BuiltIn(file.bytes));
                parsed.push(formats::read(origin, file.bytes, None, progress)?);
            }
        }
        for file in files {
            parsed.extend(unpack::read_file(&file, self.encoding, progress)?);
        }
        Ok(parsed)
    }

    /// The second half of a load: makes one model of all that was read.
    pub(crate) fn assemble(&self, mut parsed: Vec<ParsedSource>) -> Result<Loaded, LoadError> {
        for source in &mut parsed {
            source.count_contents();
        }
        let overrides = Overrides {
            submitter_mode: self.submitter_mode,
            application_states: &self.application_states,
        };
        let mut model = resolve::merge(&mut parsed, &overrides)?;
        for source in &mut parsed {
            formats::read_deferred(source, &model)?;
        }
        resolve::add_requests(&mut parsed, &mut model);

        let mut origins = Vec::new();
        let mut notes = Vec::new();
        for mut source in parsed {
            source.note_if_empty();
            resolve::keep_gaps(&mut source, &mut model);

            notes.extend(source.take_notes());
            origins.push(source.origin);
        }
        refuse_useless_archives(&origins, &notes)?;
        notes.extend(resolve::gaps::find(&model));

        Ok(Loaded {
            model,
            origins,
            notes,
            unfetched: Vec::new(),
        })
    }
}

/// An archive or workbook that was asked for by name must hold a source, as any such file must.
fn refuse_useless_archives(origins: &[Origin], notes: &[Note]) -> Result<(), LoadError> {
    for members in origins.chunk_by(|left, right| left.path() == right.path()) {
        let first = &members[0];
        let Provenance::Member { file, .. } = &first.provenance else {
            continue;
        };
        if file.in_folder || members.iter().any(|member| member.format.is_some()) {
            continue;
        }

        // With a single member, the reason for skipping it is the whole story.
        let mut notes = notes.iter();
        let reason = notes.find(|note| note.at.as_ref().is_some_and(|at| at.source == first.name));
        return Err(match reason {
            Some(note) if members.len() == 1 => LoadError::new(&first.name, &note.text),
            _ => {
                let names: Vec<&str> = members.iter().map(|member| &*member.name).collect();
                let cause = format!(
                    "it {NOTHING_ABOUT_PERMISSIONS} in {}",
                    text::some(&names, 3)
                );
                LoadError::new(file.path.display(), cause)
            }
        });
    }
    Ok(())
}

/// A model, with where it came from and what the load has to say about it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) model: Model,
    /// One for each source, in the order in which they were read.
    pub(crate) origins: Vec<Origin>,
    pub(crate) notes: Vec<Note>,
    /// Forms that a server has but that have not been fetched.
    pub(crate) unfetched: Vec<Name>,
}

impl Loaded {
    /// The source that was read from the file at `path`, under whatever name. A file that was
    /// skipped does not count.
    pub(crate) fn origin_at(&self, path: &Path) -> Option<&Origin> {
        let target = path.canonicalize().ok()?;
        for origin in &self.origins {
            if origin.format.is_some()
                && let Some(own) = origin.path()
                && own.canonicalize().is_ok_and(|own| own == target)
            {
                return Some(origin);
            }
        }
        None
    }
}

/// Reads one source that is already in memory.
pub(crate) fn read_bytes(name: &str, bytes: &[u8]) -> Result<ParsedSource, LoadError> {
    let origin = Origin::new(name, Provenance::Memory);
    formats::read(origin, bytes, None, &Progress::default())
}
