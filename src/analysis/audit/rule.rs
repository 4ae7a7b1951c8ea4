//! The table of the audit's rules.

use crate::support::word::words;

words! {
    /// How much a finding matters.
    Severity, "severity" {
        Info = "info" "info",
        Warning = "warning" "warning",
        Error = "error" "error",
    }
}

/// Declares [`Rule`] from a table, so that all that is said about one rule stands together.
macro_rules! rules {
    ($($rule:ident {
        name: $name:literal,
        severity: $severity:ident,
        title: $title:literal,
        advice: $advice:literal,
    })+) => {
        words! {
            /// A kind of finding. Its word is the name that scripts use, and its label is its
            /// title.
            Rule, "audit rule" {
                $($rule = $name $title,)+
            }
        }

        impl Rule {
            pub(crate) fn severity(self) -> Severity {
                match self {
                    $(Self::$rule => Severity::$severity,)+
                }
            }

            /// What an admin can do about a finding of this rule.
            pub(crate) fn advice(self) -> &'static str {
                match self {
                    $(Self::$rule => $advice,)+
                }
            }
        }
    };
}

// Findings are reported in this order, whatever their severity. Scripts rely on the names.
rules! {
    // Exposure: somebody gets too much.
    PrivilegedAccount {
        name: "privileged-account",
        severity: Warning,
        title: "An account is an administrator",
        advice: "Confirm that its owner still needs this, and accept the finding. Otherwise take \
                 it out of Administrator.",
    }

    AdminWithBundled {
        name: "admin-with-bundled",
        severity: Warning,
        title: "An account with a Bundled licence may be an administrator",
        advice: "Look up on the server whether the bundle holds a Fixed licence. Unless its owner \
                 needs the power, take the account out of the group.",
    }

    ReadablePassword {
        name: "readable-password",
        severity: Warning,
        title: "Users can read a field that is named like a password",
        advice: "Look at what the field holds. If it is a secret, remove the field's grants and \
                 change the secret. Masking it on the screen binds no API client.",
    }

    GuestAccess {
        name: "guest-access",
        severity: Warning,
        title: "Guests are allowed",
        advice: "Turn off Allow Guest Users, or take from Public what strangers must not have.",
    }

    FilterTrustsClient {
        name: "filter-trusts-client",
        severity: Warning,
        title: "A filter trusts a flag that the client sends",
        advice: "Have an earlier filter set the flag, or test $GROUPIDS$ in the filter itself.",
    }

    HiddenByUserOnScreen {
        name: "hidden-by-user-on-screen",
        severity: Warning,
        title: "Only the screen hides a field from some users",
        advice: "Grant the field only to those who may read it. A link binds no API client.",
    }

    LockedByUserOnScreen {
        name: "locked-by-user-on-screen",
        severity: Warning,
        title: "Only the screen locks a field for some users",
        advice: "Grant Change only to those who may write, or have a filter refuse the change.",
    }

    JoinMoreOpen {
        name: "join-more-open",
        severity: Warning,
        title: "A join is more open than a member",
        advice: "Give the join and its Request ID the lists of the stricter member, with the \
                 row-level fields that they need.",
    }

    PartlyPrivilegedAccount {
        name: "partly-privileged-account",
        severity: Warning,
        title: "An account is a subadministrator or edits definitions",
        advice: "Confirm that its owner still needs this, and accept the finding. Otherwise take \
                 it out of the group.",
    }

    DisabledWithPrivilege {
        name: "disabled-with-privilege",
        severity: Warning,
        title: "A disabled account is still in a privileged group",
        advice: "Take it out of the group, and give it a Read licence.",
    }

    DisabledWithFixed {
        name: "disabled-with-fixed",
        severity: Warning,
        title: "A disabled account still holds a Fixed licence",
        advice: "Give it a Read licence, which frees the Fixed one, and empty its Group List.",
    }

    HiddenOnlyOnScreen {
        name: "hidden-only-on-screen",
        severity: Warning,
        title: "Only the screen hides a field",
        advice: "If the field is confidential, remove its grants. Workflow that uses it in the \
                 client needs them, so check that first.",
    }

    PublicChange {
        name: "public-change",
        severity: Warning,
        title: "Everyone is granted Change",
        advice: "Grant Change to the groups that need it, and leave Public with View or nothing.",
    }

    HiddenFormOpenToPublic {
        name: "hidden-form-open-to-public",
        severity: Warning,
        title: "A form is Hidden for Public, which still opens it",
        advice: "If the data is not for everyone, remove Public from the form's list.",
    }

    PublicWebService {
        name: "public-web-service",
        severity: Warning,
        title: "Everyone can call a web service",
        advice: "Grant the service to its callers alone. If it has to stay open, check what the \
                 form behind it grants, and accept the finding.",
    }

    HiddenOnlyByContainer {
        name: "hidden-only-by-container",
        severity: Warning,
        title: "Only a container hides a field",
        advice: "If the field is confidential, remove the grant from the field itself.",
    }

    LockedOnlyOnScreen {
        name: "locked-only-on-screen",
        severity: Info,
        title: "Only the screen locks a field",
        advice: "Lower the grant to View. If a link has to set the field, have a filter check the \
                 value instead.",
    }

    GroupOnDeployableForm {
        name: "group-on-deployable-form",
        severity: Warning,
        title: "A group is granted on a form of a deployable application",
        advice: "Grant a role of the application instead, and map the role to the group.",
    }

    StaleInheritance {
        name: "stale-inheritance",
        severity: Warning,
        title: "A request's inherited groups are out of date",
        advice: "Have the server work the field out again for these requests. Until then, its \
                 stored value decides.",
    }

    AdminWithoutFixed {
        name: "admin-without-fixed",
        severity: Error,
        title: "An administrator lacks a Fixed licence",
        advice: "Give them a Fixed licence, or take them out of the group before someone else \
                 does so.",
    }

    // Breakage: something does not work.
    ChangeForViewGroup {
        name: "change-for-view-group",
        severity: Error,
        title: "Change is granted to a group that cannot carry it",
        advice: "Lower the grant, or raise the group's type if its members are meant to write.",
    }

    InMaintenance {
        name: "in-maintenance",
        severity: Warning,
        title: "An application is in Maintenance",
        advice: "Put the application back in Production when the work is done.",
    }

    NoRequestId {
        name: "no-request-id",
        severity: Warning,
        title: "Field grants show no request without Request ID",
        advice: "Grant them View on Request ID (field 1), or remove the field grants unless \
                 they are for submitting.",
    }

    NoFormAccess {
        name: "no-form-access",
        severity: Warning,
        title: "Field grants do nothing without the form",
        advice: "Add their group to the form's list, or remove the idle field grants.",
    }

    UnmappedRole {
        name: "unmapped-role",
        severity: Warning,
        title: "A role is mapped to no group",
        advice: "Map the role to a group in the Roles form, or remove its grants.",
    }

    SetFieldsBlocked {
        name: "set-fields-blocked",
        severity: Warning,
        title: "A link runs but its value does not arrive",
        advice: "Grant Change on the target and View on each source, or narrow the link's list.",
    }

    BlankTable {
        name: "blank-table",
        severity: Warning,
        title: "A table is shown empty",
        advice: "Grant them a column and its source, or take the table away from them.",
    }

    BlankColumn {
        name: "blank-column",
        severity: Warning,
        title: "A column is shown with blank cells",
        advice: "Grant them the source form, its Request ID and the source field, or take the \
                 column away.",
    }

    BlankPool {
        name: "blank-pool",
        severity: Info,
        title: "An attachment pool is shown empty",
        advice: "Grant them an attachment field, or take the pool away from them.",
    }

    CannotSubmit {
        name: "cannot-submit",
        severity: Info,
        title: "Users can open a form but not submit it",
        advice: "Give the field a default or turn on Allow Any User to Submit, unless a filter \
                 fills it.",
    }

    ChangeWithoutLicense {
        name: "change-without-license",
        severity: Info,
        title: "Change is granted to users without a write licence",
        advice: "Give them a write licence if they are meant to write; otherwise lower the grant.",
    }

    // Housekeeping.
    NotLoaded {
        name: "not-loaded",
        severity: Info,
        title: "The sources are incomplete",
        advice: "If something is not loaded, add its export and run the audit again. No export helps with what is not read.",
    }

    DanglingGroup {
        name: "dangling-group",
        severity: Warning,
        title: "A group or role is named but not defined",
        advice: "Load a full export of the Group and Roles forms. If the ID is not there either, \
                 remove it.",
    }

    MissingRowField {
        name: "missing-row-field",
        severity: Warning,
        title: "A row-level grant has no field to drive it",
        advice: "Add the field to the form, or remove the grants.",
    }

    AdminOnly {
        name: "admin-only",
        severity: Info,
        title: "A permission list is empty",
        advice: "Nothing, if that is intended; otherwise grant it to a group.",
    }

    UnusedGroup {
        name: "unused-group",
        severity: Info,
        title: "A group grants nothing",
        advice: "Check against a full export, and for use in notifications or licence pools, \
                 before you remove it.",
    }
}
