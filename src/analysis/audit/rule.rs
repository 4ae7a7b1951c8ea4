//! The audit's rules: each one's name, meaning, severity and remedy.

use crate::support::word::words;

words! {
    Severity, "severity" {
        Info = "info" "info",
        Warning = "warning" "warning",
        Error = "error" "error",
    }
}

words! {
    Rule, "audit rule" {
        ChangeForViewGroup = "change-for-view-group" "Change is granted to a group that cannot carry it",
        AdminWithoutFixed = "admin-without-fixed" "An administrator lacks a Fixed licence",
        PublicChange = "public-change" "Everyone is granted Change",
        HiddenFormOpenToPublic = "hidden-form-open-to-public" "A form is Hidden for Public, which still opens it",
        HiddenOnlyByContainer = "hidden-only-by-container" "Only a container hides a field",
        InMaintenance = "in-maintenance" "An application is in Maintenance",
        NoRequestId = "no-request-id" "Field grants do nothing without Request ID",
        NoFormAccess = "no-form-access" "Field grants do nothing without the form",
        UnmappedRole = "unmapped-role" "A role is mapped to no group",
        DanglingGroup = "dangling-group" "A group or role is named but not defined",
        MissingRowField = "missing-row-field" "A row-level grant has no field to drive it",
        SetFieldsBlocked = "set-fields-blocked" "A link runs but its value does not arrive",
        BlankTable = "blank-table" "A table is shown empty",
        BlankColumn = "blank-column" "A column is shown with blank cells",
        NotLoaded = "not-loaded" "The sources are incomplete",
        BlankPool = "blank-pool" "An attachment pool is shown empty",
        ChangeWithoutLicense = "change-without-license" "Change is granted to users who cannot write",
        CannotSubmit = "cannot-submit" "Users can open a form but not submit it",
        AdminOnly = "admin-only" "A permission list is empty",
    }
}

impl Rule {
    pub(crate) fn severity(self) -> Severity {
        match self {
            Self::ChangeForViewGroup | Self::AdminWithoutFixed => Severity::Error,
            Self::NotLoaded
            | Self::BlankPool
            | Self::ChangeWithoutLicense
            | Self::CannotSubmit
            | Self::AdminOnly => Severity::Info,
            _ => Severity::Warning,
        }
    }

    pub(crate) fn advice(self) -> &'static str {
        match self {
            Self::ChangeForViewGroup => {
                "Lower the grant, or raise the group's type if its members are meant to write."
            }
            Self::AdminWithoutFixed => {
                "Give them a Fixed licence, or take them out of the group before someone else does so."
            }
            Self::PublicChange => {
                "Grant Change to the groups that need it, and leave Public with View or nothing."
            }
            Self::HiddenFormOpenToPublic => {
                "If the data is not for everyone, remove Public from the form's list."
            }
            Self::HiddenOnlyByContainer => {
                "If the field is confidential, remove the grant from the field itself."
            }
            Self::InMaintenance => "Put the application back in Production when the work is done.",
            Self::NoRequestId => {
                "Grant them View on Request ID (field 1), or remove the idle field grants."
            }
            Self::NoFormAccess => {
                "Add their group to the form's list, or remove the idle field grants."
            }
            Self::UnmappedRole => {
                "Map the role to a group in the Roles form, or remove its grants."
            }
            Self::DanglingGroup => {
                "Load a full export of the Group and Roles forms. If the ID is not there either, remove it."
            }
            Self::MissingRowField => "Add the field to the form, or remove the grants.",
            Self::SetFieldsBlocked => {
                "Grant Change on the target and View on each source, or narrow the link's list."
            }
            Self::BlankTable => {
                "Grant them a column and its source, or take the table away from them."
            }
            Self::BlankColumn => {
                "Grant them the source form, its Request ID and the source field, or take the column away."
            }
            Self::NotLoaded => "Add the missing export and run the audit again.",
            Self::BlankPool => "Grant them an attachment field, or take the pool away from them.",
            Self::ChangeWithoutLicense => {
                "Give them a write licence if they are meant to write; otherwise lower the grant."
            }
            Self::CannotSubmit => {
                "Give the field a default or turn on Allow Any User to Submit, unless a filter fills it."
            }
            Self::AdminOnly => "Nothing, if that is intended; otherwise grant it to a group.",
        }
    }
}
