//! The models that are built into the binary. All of their people are invented.

use crate::support::word::words;

words! {
    Sample, "sample" {
        ServiceDesk = "service-desk" "a service desk in which every rule decides some cell",
        ShortDescription = "short-description" "the three-group example from BMC's documentation",
        Exports = "exports" "a small application as a .def with .arx files",
    }
}

macro_rules! bundled {
    ($($name:literal),+) => { &[$(($name, include_bytes!(concat!("../../samples/", $name)))),+] };
}

impl Sample {
    pub(super) fn files(self) -> &'static [(&'static str, &'static [u8])] {
        match self {
            Self::ServiceDesk => bundled!("service-desk.json"),
            Self::ShortDescription => bundled!("short-description.json"),
            Self::Exports => bundled!(
                "facilities-def/facilities.def",
                "facilities-def/groups.arx",
                "facilities-def/requests.arx",
                "facilities-def/roles.arx",
                "facilities-def/state.arx",
                "facilities-def/users.arx"
            ),
        }
    }
}
