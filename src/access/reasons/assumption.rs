//! What an answer can rest on that BMC does not document, or that the sources do not give.

use std::fmt;

use crate::model::{FieldId, Form, Gap, Model, Name};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    Precedence,
    SubadministratorData,
    RoleAncestors,
    MappedGroupCaps,
    AncestorCaps,
    ApplicationListIsNoGate,
    NotStoredIsNotGated,
    ContainersOnlyHide,
    RowLevelOnSubmit,
    AnyAttachedField,
    AdminsNeedNoApplicationLicense,
    HiddenContainerHides,
    LastChangeWins,
    ScreenBindsAdmins,
    SubmitNeedsView,
    GroupIdsAreMemberships,
    FlagIsMembership,
    NullDiffers,
    FilterSeesPresentValues,
    DisplayIdGatesRequests,
    MaintenanceClosesWebServices,
    SubmitterModeNotGiven,
    /// The state of this application.
    StateNotGiven(Name),
    /// The chosen request gives the source of dynamic inheritance, but not its target.
    TargetDerived {
        source: FieldId,
        target: FieldId,
    },
    /// A reason why the answers on a form may be wrong, as its source gave it.
    Doubt(String),
    /// Something that the sources lack, in the words of its [`Gap`].
    Gap(String),
}

impl Assumption {
    /// The assumptions about the rules, which hold whatever is loaded.
    const RULES: [Self; 10] = [
        Self::Precedence,
        Self::SubadministratorData,
        Self::RoleAncestors,
        Self::MappedGroupCaps,
        Self::AncestorCaps,
        Self::ApplicationListIsNoGate,
        Self::NotStoredIsNotGated,
        Self::ContainersOnlyHide,
        Self::RowLevelOnSubmit,
        Self::AnyAttachedField,
    ];

    /// The further assumptions of the screen answer.
    pub(crate) const ON_SCREEN: [Self; 8] = [
        Self::HiddenContainerHides,
        Self::LastChangeWins,
        Self::ScreenBindsAdmins,
        Self::SubmitNeedsView,
        Self::GroupIdsAreMemberships,
        Self::FlagIsMembership,
        Self::NullDiffers,
        Self::FilterSeesPresentValues,
    ];

    /// Everything that some answer in `model` may rest on.
    pub(crate) fn in_force(model: &Model) -> Vec<Self> {
        let mut assumptions = Self::gaps_in(model);
        if model.settings.submitter_mode.is_none() {
            assumptions.push(Self::SubmitterModeNotGiven);
        }
        for application in model.applications.iter() {
            if application.given_state.is_none() {
                assumptions.push(Self::StateNotGiven(application.name.clone()));
            }
        }
        for form in model.forms.iter() {
            assumptions.extend(Self::doubts_about(form));
        }
        for service in model.web_services.iter() {
            assumptions.extend(service.doubts.iter().cloned().map(Self::Doubt));
        }
        assumptions.extend(Self::RULES);
        if model.forms.iter().any(|form| form.license.is_some()) {
            assumptions.push(Self::AdminsNeedNoApplicationLicense);
        }
        if model.forms.iter().any(|form| form.record_definition) {
            assumptions.push(Self::DisplayIdGatesRequests);
        }
        assumptions
    }

    /// What the sources of `model` lack that some answer may rest on.
    pub(crate) fn gaps_in(model: &Model) -> Vec<Self> {
        let mut gaps: Vec<Self> = model.gaps_in_force().map(Self::of_gap).collect();
        if model.settings.locked_objects {
            let text = "locked objects cannot be read, so any form may have more workflow";
            gaps.push(Self::Gap(text.to_owned()));
        }
        gaps
    }

    pub(crate) fn of_gap(gap: &Gap) -> Self {
        Self::Gap(gap.text.clone())
    }

    pub(crate) fn doubts_about(form: &Form) -> Vec<Self> {
        form.doubts.iter().cloned().map(Self::Doubt).collect()
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentence = match self {
            Self::Precedence => {
                "In a computed group, NOT binds tighter than AND, and AND tighter than OR."
            }
            Self::SubadministratorData => {
                "A subadministrator has an administrator's access to the form's data."
            }
            Self::RoleAncestors => {
                "The ancestors of a mapped group hold its role, with or without static inheritance."
            }
            Self::MaintenanceClosesWebServices => {
                "Maintenance closes an application's web services, as it does its forms."
            }
            Self::MappedGroupCaps => "The maximum of a mapped group caps what its role delivers.",
            Self::AncestorCaps => "The maximum of an ancestor group caps what it inherits.",
            Self::ApplicationListIsNoGate => {
                "An application's own permission list does not protect its forms' data."
            }
            Self::NotStoredIsNotGated => {
                "Request ID and licences do not gate fields that are not stored."
            }
            Self::ContainersOnlyHide => {
                "A container hides a field on the screen only: an API client can still read it."
            }
            Self::RowLevelOnSubmit => {
                "A row-level grant may count on a new request, but is never relied on."
            }
            Self::AnyAttachedField => {
                "A link that is attached to several fields runs if the user sees any one of them."
            }
            Self::HiddenContainerHides => {
                "A container that is hidden, or is not on the view, hides all that is in it."
            }
            Self::LastChangeWins => {
                "Links run by trigger, then by order and name, and the last change to a field wins."
            }
            Self::ScreenBindsAdmins => {
                "Views, links and filters bind administrators as they bind everybody else."
            }
            Self::SubmitNeedsView => {
                "On the screen, a field of a new request needs at least View on it and on its containers."
            }
            Self::GroupIdsAreMemberships => {
                "$GROUPIDS$ holds the groups of which the user is a listed or computed member."
            }
            Self::FlagIsMembership => {
                "A field that only Application-Confirm-Group sets is 1 for members and 0 for others."
            }
            Self::FilterSeesPresentValues => {
                "A filter sees the request as it is now. A save that changes a field which it tests may get past it."
            }
            Self::NullDiffers => "In a condition, an empty value differs from every other value.",
            Self::AdminsNeedNoApplicationLicense => {
                "Administrators and subadministrators need no application licence."
            }
            Self::DisplayIdGatesRequests => {
                "On a record definition, Display ID (field 1) gates requests as Request ID does on other forms."
            }
            Self::TargetDerived { source, target } => {
                return write!(
                    f,
                    "The request does not give field {target}, so it is taken to hold the ancestors of the groups in field {source}."
                );
            }
            Self::SubmitterModeNotGiven => {
                "No source gives the Submitter Mode, so it is taken to be Changeable."
            }
            Self::StateNotGiven(name) => {
                return write!(
                    f,
                    "No source gives the state of {name}, so it is taken to be Production."
                );
            }
            Self::Doubt(doubt) => return write!(f, "May be wrong: {doubt}."),
            Self::Gap(text) => return write!(f, "Missing: {text}."),
        };
        f.write_str(sentence)
    }
}
