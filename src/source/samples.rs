//! The models that are built into the binary. All of their people are invented.

use crate::support::word::words;

words! {
    /// A model that can be opened without any file.
    Sample, "sample" {
        ServiceDesk = "service-desk" "a service desk in which every rule decides some cell",
        ShortDescription = "short-description" "the three-group example from BMC's documentation",
        Exports = "exports" "a small application as a .def with .arx files",
    }
}

/// A file of the `samples` folder, as it is built in.
pub(super) struct SampleFile {
    pub(super) name: &'static str,
    pub(super) bytes: &'static [u8],
}

macro_rules! sample_file {
    ($name:literal) => {
        SampleFile {
            name: $name,
            bytes: include_bytes!(concat!("../../samples/", $name)),
        }
    };
}

impl Sample {
    pub(super) fn files(self) -> &'static [SampleFile] {
        match self {
            Self::ServiceDesk => &[sample_file!("service-desk.json")],
            Self::ShortDescription => &[sample_file!("short-description.json")],
            Self::Exports => &[
                sample_file!("facilities-def/facilities.def"),
                sample_file!("facilities-def/groups.arx"),
                sample_file!("facilities-def/requests.arx"),
                sample_file!("facilities-def/roles.arx"),
                sample_file!("facilities-def/state.arx"),
                sample_file!("facilities-def/users.arx"),
            ],
        }
    }
}
