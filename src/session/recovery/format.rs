//! The recovery file's format. It holds edits alone, and no address or password of a server.

use serde::{Deserialize, Serialize};

use crate::edit::Edit;
use crate::session::step::EditStep;

/// A later release must go on reading every version that has been written.
const VERSION: u32 = 1;

/// What every version has in common.
#[derive(Deserialize)]
struct VersionOnly {
    version: u32,
}

/// A whole recovery file.
#[derive(Serialize, Deserialize)]
struct RecoveryFile {
    version: u32,
    steps: Vec<StoredStep>,
}

/// An [`EditStep`] as it is stored.
#[derive(Serialize, Deserialize)]
struct StoredStep {
    description: String,
    edits: Vec<StoredEdit>,
}

/// An edit, with the value that it replaced.
#[derive(Serialize, Deserialize)]
struct StoredEdit {
    set: Edit,
    was: Option<Edit>,
}

/// Why a recovery file cannot be read.
#[derive(Debug, thiserror::Error)]
pub(super) enum RecoveryFormatError {
    #[error("it is damaged: {0}")]
    Damaged(#[from] serde_json::Error),
    #[error("it has version {0}, and this fieldlens reads version {VERSION}")]
    OtherVersion(u32),
}

pub(super) fn write(steps: &[EditStep]) -> serde_json::Result<Vec<u8>> {
    let mut stored = Vec::new();
    for EditStep {
        edits,
        replaced,
        description,
    } in steps
    {
        let pairs = edits.iter().cloned().zip(replaced.iter().cloned());
        stored.push(StoredStep {
            description: description.clone(),
            edits: pairs.map(|(set, was)| StoredEdit { set, was }).collect(),
        });
    }
    serde_json::to_vec(&RecoveryFile {
        version: VERSION,
        steps: stored,
    })
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<EditStep>, RecoveryFormatError> {
    let VersionOnly { version } = serde_json::from_slice(bytes)?;
    if version != VERSION {
        return Err(RecoveryFormatError::OtherVersion(version));
    }

    let file: RecoveryFile = serde_json::from_slice(bytes)?;
    let mut steps = Vec::new();
    for StoredStep { description, edits } in file.steps {
        steps.push(EditStep {
            replaced: edits.iter().map(|edit| edit.was.clone()).collect(),
            edits: edits.into_iter().map(|edit| edit.set).collect(),
            description,
        });
    }
    Ok(steps)
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    /// This has every kind of edit. It must stay as it is, since users have such files.
    const VERSION_1: &str = r#"{"version": 1, "steps": [{"description": "All kinds", "edits": [
        {"set": {"field_grant": {"form": "F", "field": 8, "grantee": -9, "grant": "view"}},
         "was": {"field_grant": {"form": "F", "field": 8, "grantee": -9, "grant": null}}},
        {"set": {"form_grant": {"form": "F", "grantee": 0, "visibility": "hidden"}}, "was": null},
        {"set": {"link_grant": {"link": "L", "grantee": 10, "granted": true}}, "was": null},
        {"set": {"membership": {"login": "u", "group": 10, "member": false}}, "was": null},
        {"set": {"license": {"login": "u", "license": "fixed"}}, "was": null},
        {"set": {"parent": {"group": 10, "parent": 11}}, "was": null},
        {"set": {"maximum": {"group": 10, "max": "change"}}, "was": null},
        {"set": {"mapping": {"application": "A", "role": -9, "state": "test", "group": 10,
                             "mapped": true}}, "was": null},
        {"set": {"state": {"application": "A", "state": "Pilot"}}, "was": null},
        {"set": {"inherit": {"object": {"form": "F"}, "on": true}}, "was": null},
        {"set": {"inherit": {"object": {"link": "L"}, "on": true}}, "was": null},
        {"set": {"inherit": {"object": {"guide": "G"}, "on": true}}, "was": null},
        {"set": {"inherit": {"object": {"application": "A"}, "on": true}}, "was": null},
        {"set": {"any_user_submit": {"form": "F", "field": 8, "on": true}}, "was": null},
        {"set": {"submitter_mode": "locked"}, "was": null}]}]}"#;

    #[test]
    fn version_1_is_read_and_written_as_it_always_was() {
        let steps = read(VERSION_1.as_bytes()).unwrap();

        let written: Value = serde_json::from_slice(&write(&steps).unwrap()).unwrap();
        assert_eq!(written, serde_json::from_str::<Value>(VERSION_1).unwrap());
    }
}
