//! Files and servers in, a model out.
//!
//! Data goes one way: bytes, a format, an unresolved document, a model.
//!
//! - [`io`] finds, watches and decodes files.
//! - [`formats`] has a reader for each format, and tells which one a file is in.
//! - [`unpack`] takes archives and workbooks apart for those readers.
//! - [`document`] is what a reader makes: what one source says, with its references unresolved.
//! - [`resolve`] merges the documents into one model, and says what that model lacks.
//! - `server` makes a document from a running server.
//!
//! [`load`] runs those steps, and [`follow`] runs them again whenever a source changes. Any step
//! can add [`notes`]. The built-in [`samples`] are read like any other file.

pub(crate) mod document;
pub(crate) mod follow;
mod formats;
mod io;
mod load;
mod login_list;
mod notes;
mod resolve;
mod samples;
#[cfg(feature = "server")]
pub(crate) mod server;
mod unpack;

#[cfg(test)]
mod tests;

pub(crate) use document::{Format, Origin, ParsedSource, Provenance};
pub(crate) use formats::{LoginList, json};
pub(crate) use io::files::Stamp;
pub(crate) use io::input::{read_text, read_whole_file};
pub(crate) use io::watch::Watch;
pub(crate) use load::{Loaded, Sources, read_bytes};
pub(crate) use login_list::read_login_list;
pub(crate) use notes::{LoadError, Location, Note, NoteKind};
pub(crate) use resolve::gaps;
pub(crate) use samples::Sample;
