//! The targets whose input is a whole file.

use std::fs;
use std::io::{Cursor, Write};
use std::sync::LazyLock;

use tempfile::NamedTempFile;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::checks::{InputFate, check, load};
use crate::analysis::diff;
use crate::analysis::expect::Policy;
use crate::model::Model;
use crate::session::save::patch;
use crate::source::{self, Sources};
use crate::support::progress::Progress;

/// The paths of the parts that an input of [`workbook`] holds, in its order.
const WORKBOOK_PARTS: [&str; 5] = [
    "xl/worksheets/sheet1.xml",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
];

const ROOT_RELATIONSHIPS: &[u8] = br#"<Relationships><Relationship Id="r" Target="xl/workbook.xml"
    Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>
    </Relationships>"#;

/// The model that policies and error messages are about.
pub(super) static SERVICE_DESK: LazyLock<Model> = LazyLock::new(|| {
    let sample = include_bytes!("../../samples/service-desk.json");
    load(&[sample]).unwrap().model
});

/// A source on its own. Its format is told by its content, so the seeds choose the reader.
pub(super) fn source(input: &[u8]) -> InputFate {
    check(&load(&[input]))
}

/// Rows of data, on top of the forms and groups that they can refer to.
pub(super) fn rows(input: &[u8]) -> InputFate {
    let definitions = include_bytes!("../../samples/facilities.json");
    check(&load(&[definitions, input]))
}

pub(super) fn archive(input: &[u8]) -> InputFate {
    let file = temporary_file(input);
    let sources = Sources {
        paths: vec![file.path().to_owned()],
        ..Sources::default()
    };
    check(&sources.load(&Progress::default()))
}

/// The input is a workbook's parts, with a NUL between them. They are packed here, since a change
/// to a packed workbook hardly ever gets past its checksums.
pub(super) fn workbook(input: &[u8]) -> InputFate {
    let parts = input.split(|&byte| byte == 0);
    let mut members: Vec<_> = WORKBOOK_PARTS.into_iter().zip(parts).collect();
    members.push(("_rels/.rels", ROOT_RELATIONSHIPS));
    archive(&zipped(&members, CompressionMethod::Stored))
}

pub(super) fn policy(input: &[u8]) -> InputFate {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("policy.json");
    fs::write(&path, input).unwrap();
    let Ok(policy) = Policy::read(&path) else {
        return InputFate::Refused;
    };

    // A policy can name a file to read, and must not lead the fuzzer out of its folder.
    if input.contains(&b'/') || input.contains(&b'\\') {
        return InputFate::Read;
    }
    let leavers = include_bytes!("../../samples/service-desk.leavers.csv");
    fs::write(folder.path().join("service-desk.leavers.csv"), leavers).unwrap();
    InputFate::of(&policy.verdicts(&SERVICE_DESK))
}

pub(super) fn leavers(input: &[u8]) -> InputFate {
    let file = temporary_file(input);
    InputFate::of(&source::read_login_list(file.path(), None, None))
}

/// Saves edits into the model file that is the input. The result must still be a model file.
pub(super) fn patched_model(input: &[u8]) -> InputFate {
    let Ok(text) = source::read_text("input", input, None) else {
        return InputFate::Refused;
    };
    let edited = text
        .replace(r#": "view""#, r#": "change""#)
        .replace(r#": "visible""#, r#": "hidden""#)
        .replace(r#": "fixed""#, r#": "read""#)
        .replace(r#""groups": [""#, r#""groups": [1, ""#);
    let (Ok(before), Ok(after)) = (load(&[text.as_bytes()]), load(&[edited.as_bytes()])) else {
        return InputFate::Refused;
    };
    if !text.trim_start().starts_with('{') {
        return InputFate::Refused;
    }

    let edits = diff::edits_between(&before.model, &after.model);
    let Some(patched) = patch::apply(text, &edits, &after.model) else {
        return InputFate::Refused;
    };
    if let Err(error) = load(&[patched.as_bytes()]) {
        panic!("the patched file does not load: {error}: {patched}");
    }
    InputFate::Read
}

/// An archive of `members`, each of which is a path and its content.
pub(super) fn zipped(members: &[(&str, &[u8])], method: CompressionMethod) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(method);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for &(path, content) in members {
        zip.start_file(path, options).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn temporary_file(content: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content).unwrap();
    file
}
