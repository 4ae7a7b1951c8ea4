//! Edits as steps for an admin to carry out on the server.

use std::io::{self, Write};

use crate::analysis::diff;
use crate::edit::{Edit, EditWording, on_or_off};
use crate::model::{Grantee, Model};
use crate::support::text;

/// Where an edit is made. Groups come first, as a grant is refused until its group's type allows it.
#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Browser,
    DeveloperStudio,
    Console,
}

/// Lists only the net changes: edits that cancel out are left out.
pub(crate) fn write_checklist(
    before: &Model,
    after: &Model,
    out: &mut dyn Write,
) -> io::Result<()> {
    let wording = EditWording { before, after };
    let steps: Vec<_> = diff::edits_between(before, after)
        .iter()
        .map(|edit| step(wording, edit))
        .collect();
    writeln!(
        out,
        "Permission changes to carry out: {}",
        text::count(steps.len(), "step")
    )?;
    writeln!(
        out,
        "They were tried in fieldlens only. None has been made on a server."
    )?;
    let headings = [
        (Tool::Browser, "In a browser, as an administrator"),
        (
            Tool::DeveloperStudio,
            "In Developer Studio (save each object afterwards)",
        ),
        (Tool::Console, "In the AR System Administration Console"),
    ];
    for (tool, heading) in headings
        .into_iter()
        .filter(|(tool, _)| steps.iter().any(|(of, _)| of == tool))
    {
        writeln!(out, "\n{heading}")?;
        for (_, step) in steps.iter().filter(|(of, _)| *of == tool) {
            writeln!(out, "[ ] {}", text::safe(step))?;
        }
    }
    Ok(())
}

fn step(wording: EditWording, edit: &Edit) -> (Tool, String) {
    let entry = |who: String, id: &Grantee, level: Option<String>| match level {
        Some(level) => format!("Permissions: set {who} ({id}) to {level}"),
        None => format!("Permissions: remove {who} ({id})"),
    };
    let add_or_remove = |add: bool| if add { "add" } else { "remove" };
    let in_studio = |text| (Tool::DeveloperStudio, text);
    let in_browser = |text| (Tool::Browser, text);
    match edit {
        Edit::FieldGrant {
            form,
            field,
            grantee,
            grant,
        } => {
            let entry = entry(
                wording.on_form(*grantee, form),
                grantee,
                grant.map(|grant| grant.to_string()),
            );
            in_studio(format!(
                "Form {form}, field {} ({field}), {entry}",
                wording.field(form, *field)
            ))
        }
        Edit::FormGrant {
            form,
            grantee,
            visibility,
        } => {
            let entry = entry(
                wording.on_form(*grantee, form),
                grantee,
                visibility.map(|it| it.to_string()),
            );
            in_studio(format!("Form {form}, Definitions, {entry}"))
        }
        Edit::LinkGrant {
            link,
            grantee,
            granted,
        } => {
            let who = wording.on_link(*grantee, link);
            in_studio(format!(
                "Active link {link}, Permissions: {} {who} ({grantee})",
                add_or_remove(*granted)
            ))
        }
        Edit::Inherit { object, on } => {
            let kind = text::capitalize(object.kind());
            in_studio(format!(
                "{kind} {}, Permissions: turn static permission inheritance {}",
                object.name(),
                on_or_off(*on)
            ))
        }
        Edit::AnyUserSubmit { form, field, on } => {
            let (name, value) = (wording.field(form, *field), if *on { "Yes" } else { "No" });
            in_studio(format!(
                "Form {form}, field {name} ({field}): set Allow Any User to Submit to {value}"
            ))
        }
        Edit::State { application, state } => {
            in_studio(format!("Application {application}: set State to {state}"))
        }
        Edit::Membership {
            login,
            group,
            member,
        } => in_browser(format!(
            "User form, {login}, Group List: {} {} ({group})",
            add_or_remove(*member),
            wording.group(*group)
        )),
        Edit::License { login, license } => {
            in_browser(format!("User form, {login}: set License Type to {license}"))
        }
        Edit::Parent { group, parent } => {
            let deed = parent.map_or("clear Parent Group".to_owned(), |id| {
                format!("set Parent Group to {} ({id})", wording.group(id))
            });
            in_browser(format!(
                "Group form, {} ({group}): {deed}",
                wording.group(*group)
            ))
        }
        Edit::Maximum { group, max } => in_browser(format!(
            "Group form, {} ({group}): set Group Type to {max}",
            wording.group(*group)
        )),
        Edit::Mapping {
            application,
            role,
            state,
            group,
            mapped,
        } => {
            let name = wording.grantee(Grantee::Role(*role), Some(application));
            let deed = format!(
                "{} {} ({group})",
                add_or_remove(*mapped),
                wording.group(*group)
            );
            in_browser(format!(
                "Roles form, {application}, {name} ({role}), {state}: {deed}"
            ))
        }
        Edit::SubmitterMode(mode) => (
            Tool::Console,
            format!("Server Information, Licenses: set Submitter Mode to {mode}"),
        ),
    }
}
