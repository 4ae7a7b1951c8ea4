//! Edits as a checklist of steps for an admin to carry out on the server.

use std::fmt::Display;
use std::io::{self, Write};

use crate::analysis::diff;
use crate::edit::{Edit, EditWording, on_or_off};
use crate::model::{Grantee, GroupId, Model};
use crate::support::text;

const DISCLAIMER: &str = "They were tried in fieldlens only. None has been made on a server.";

/// The program in which an admin makes an edit.
#[derive(Clone, Copy, PartialEq)]
enum AdminTool {
    Browser,
    DeveloperStudio,
    Console,
}

impl AdminTool {
    /// The browser comes first, as a grant is refused until its group's type allows it.
    const IN_ORDER: [Self; 3] = [Self::Browser, Self::DeveloperStudio, Self::Console];

    fn for_edit(edit: &Edit) -> Self {
        match edit {
            Edit::Membership { .. }
            | Edit::License { .. }
            | Edit::ApplicationLicense { .. }
            | Edit::Parent { .. }
            | Edit::Maximum { .. }
            | Edit::Mapping { .. } => Self::Browser,
            Edit::FieldGrant { .. }
            | Edit::FormGrant { .. }
            | Edit::LinkGrant { .. }
            | Edit::Inherit { .. }
            | Edit::AnyUserSubmit { .. }
            | Edit::State { .. } => Self::DeveloperStudio,
            Edit::SubmitterMode(_) => Self::Console,
        }
    }

    fn heading(self) -> &'static str {
        match self {
            Self::Browser => "In a browser, as an administrator",
            Self::DeveloperStudio => "In Developer Studio (save each object afterwards)",
            Self::Console => "In the AR System Administration Console",
        }
    }
}

/// Writes the steps that turn `before` into `after`. Edits that cancelled out leave no step.
pub(crate) fn write_checklist(
    before: &Model,
    after: &Model,
    out: &mut dyn Write,
) -> io::Result<()> {
    let wording = EditWording { before, after };
    let edits = diff::edits_between(before, after);

    let steps = text::count(edits.len(), "step");
    writeln!(out, "Permission changes to carry out: {steps}")?;
    writeln!(out, "{DISCLAIMER}")?;

    for tool in AdminTool::IN_ORDER {
        let in_tool: Vec<_> = edits
            .iter()
            .filter(|edit| AdminTool::for_edit(edit) == tool)
            .collect();
        if in_tool.is_empty() {
            continue;
        }

        writeln!(out, "\n{}", tool.heading())?;
        for edit in in_tool {
            writeln!(out, "[ ] {}", text::safe(&instruction(wording, edit)))?;
        }
    }
    Ok(())
}

/// Where to go and what to do there, in the words that the admin's tool uses.
fn instruction(wording: EditWording, edit: &Edit) -> String {
    match edit {
        Edit::FieldGrant {
            form,
            field,
            grantee,
            grant,
        } => {
            let name = wording.field(form, *field);
            let action = set_permission(&wording.on_form(*grantee, form), *grantee, *grant);
            format!("Form {form}, field {name} ({field}), {action}")
        }
        Edit::FormGrant {
            form,
            grantee,
            visibility,
        } => {
            let action = set_permission(&wording.on_form(*grantee, form), *grantee, *visibility);
            format!("Form {form}, Definitions, {action}")
        }
        Edit::LinkGrant {
            link,
            grantee,
            granted,
        } => {
            let verb = add_or_remove(*granted);
            let name = wording.on_link(*grantee, link);
            format!("Active link {link}, Permissions: {verb} {name} ({grantee})")
        }
        Edit::Inherit { object, on } => {
            let kind = text::capitalize(object.kind());
            let name = object.name();
            let setting = on_or_off(*on);
            format!("{kind} {name}, Permissions: turn static permission inheritance {setting}")
        }
        Edit::AnyUserSubmit { form, field, on } => {
            let name = wording.field(form, *field);
            let value = if *on { "Yes" } else { "No" };
            format!("Form {form}, field {name} ({field}): set Allow Any User to Submit to {value}")
        }
        Edit::State { application, state } => {
            format!("Application {application}: set State to {state}")
        }
        Edit::Membership {
            login,
            group,
            member,
        } => {
            let verb = add_or_remove(*member);
            let group = group_with_id(wording, *group);
            format!("User form, {login}, Group List: {verb} {group}")
        }
        Edit::License { login, license } => {
            format!("User form, {login}: set License Type to {license}")
        }
        Edit::ApplicationLicense {
            login,
            license,
            kind,
        } => match kind {
            Some(kind) => {
                format!("User form, {login}, Application License: set {license} User {kind}")
            }
            None => format!("User form, {login}, Application License: remove {license}"),
        },
        Edit::Parent { group, parent } => {
            let action = match parent {
                Some(parent) => format!("set Parent Group to {}", group_with_id(wording, *parent)),
                None => "clear Parent Group".to_owned(),
            };
            format!("Group form, {}: {action}", group_with_id(wording, *group))
        }
        Edit::Maximum { group, max } => {
            let group = group_with_id(wording, *group);
            format!("Group form, {group}: set Group Type to {max}")
        }
        Edit::Mapping {
            application,
            role,
            state,
            group,
            mapped,
        } => {
            let name = wording.grantee(Grantee::Role(*role), Some(application));
            let verb = add_or_remove(*mapped);
            let group = group_with_id(wording, *group);
            format!("Roles form, {application}, {name} ({role}), {state}: {verb} {group}")
        }
        Edit::SubmitterMode(mode) => {
            format!("Server Information, Licenses: set Submitter Mode to {mode}")
        }
    }
}

/// The action that gives a grantee `level` in a list or, without a level, takes them off it.
fn set_permission(name: &str, grantee: Grantee, level: Option<impl Display>) -> String {
    match level {
        Some(level) => format!("Permissions: set {name} ({grantee}) to {level}"),
        None => format!("Permissions: remove {name} ({grantee})"),
    }
}

fn group_with_id(wording: EditWording, group: GroupId) -> String {
    format!("{} ({group})", wording.group(group))
}

fn add_or_remove(is_added: bool) -> &'static str {
    if is_added { "add" } else { "remove" }
}
