//! Who has which application licence.

use super::subject::Subject;
use crate::model::{ApplicationLicenseKind, License, Name};

/// Whether a subject has one application licence.
#[derive(Clone, Copy)]
pub(crate) enum LicenseHolding {
    Has(ApplicationLicenseKind),
    Lacks,
    NotExported,
    /// No export says which licences a bundle holds.
    Bundled,
    StandIn,
}

impl LicenseHolding {
    pub(crate) fn of(subject: &Subject, license: &Name) -> Self {
        if subject.is_stand_in() {
            return Self::StandIn;
        }
        let Some(user) = subject.user() else {
            return Self::Lacks;
        };
        let Some(held) = &user.application_licenses else {
            return Self::NotExported;
        };
        match held.iter().find(|held| held.name == *license) {
            Some(held) => Self::Has(held.kind),
            None if user.license == License::Bundled => Self::Bundled,
            None => Self::Lacks,
        }
    }
}
