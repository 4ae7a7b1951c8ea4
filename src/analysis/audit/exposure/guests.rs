//! Finds what guests reach. A server that allows guests lets in any login that it does not know,
//! so whatever Public has is open to anybody who can reach the server.

use std::cmp::Reverse;

use crate::access::{FormAccess, Population, Subject, SubjectSet};
use crate::analysis::audit::finding::FindingList;
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::analysis::audit::wording::MAX_NAMED;
use crate::analysis::extent::{Extent, Extents};
use crate::model::{Form, Model};
use crate::support::text;

/// What a guest gets of one form that they can open.
struct GuestReach<'a> {
    form: &'a Form,
    extent: Extent,
    can_submit: bool,
}

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    if !users.model.settings.allow_guests {
        return;
    }
    let reached = reached_forms(users.model);
    let guest = users
        .subjects
        .iter()
        .position(|subject| *subject == Subject::Guest);
    let guest = SubjectSet::of(users.size(), guest);

    let message = message(&reached, users.model.forms.len());
    let finding = findings.add(Rule::GuestAccess, FindingObject::Server, &guest, message);
    finding.places = reached.iter().map(describe).collect();
    finding.name_subjects();
}

/// The forms that a guest can open, with those first that show the most.
fn reached_forms(model: &Model) -> Vec<GuestReach<'_>> {
    let subjects = [Subject::Guest];
    let guest = Population::new(model, &subjects);

    let mut reached = Vec::new();
    for form in model.forms.iter() {
        let extent = Extents::of_form(&guest, form).of(0);
        if extent.forms.on_some == 0 {
            continue;
        }
        reached.push(GuestReach {
            form,
            extent,
            can_submit: can_submit(&FormAccess::new_request(&guest, form)),
        });
    }
    reached.sort_by_key(|reach| Reverse(reach.extent.fields_viewed.always));
    reached
}

/// A form without required fields refuses nobody, but a request takes at least one value.
fn can_submit(new_request: &FormAccess) -> bool {
    let mut fields = new_request.fields();
    new_request.can_submit().always.contains(0)
        && fields.any(|field| new_request.answers(field).change.on_some.contains(0))
}

fn message(reached: &[GuestReach], loaded_forms: usize) -> String {
    if reached.is_empty() {
        return "Guests are allowed, though they can open none of the loaded forms.".to_owned();
    }

    let mut read = Vec::new();
    let mut read_if_named = Vec::new();
    let mut changed = Vec::new();
    let mut submitted = Vec::new();
    for reach in reached {
        let name = reach.form.name.as_str();
        if reach.extent.fields_viewed.always > 0 {
            read.push(name);
        } else if reach.extent.fields_viewed.on_some > 0 {
            read_if_named.push(name);
        }
        if reach.extent.fields_changed.on_some > 0 {
            changed.push(name);
        }
        if reach.can_submit {
            submitted.push(name);
        }
    }

    let mut message = format!(
        "Guests are allowed, so anybody without an account can open {} of {}.",
        text::number(reached.len()),
        text::count(loaded_forms, "loaded form"),
    );
    for (forms, action) in [
        (read, "read fields of every request on"),
        (read_if_named, "read some requests on"),
        (changed, "change their own requests on"),
        (submitted, "submit to"),
    ] {
        if !forms.is_empty() {
            message += &format!(" They can {action} {}.", text::some(&forms, MAX_NAMED));
        }
    }
    message
}

/// `Ticket (reads 3 stored fields on every request, submits)`.
fn describe(reach: &GuestReach) -> String {
    let viewed = reach.extent.fields_viewed;
    let mut abilities = Vec::new();
    if viewed.always > 0 {
        let fields = text::count(viewed.always, "stored field");
        abilities.push(format!("reads {fields} on every request"));
    }
    if viewed.on_some > viewed.always {
        let fields = text::count(viewed.on_some, "stored field");
        abilities.push(format!("reads {fields} on some requests"));
    }
    if reach.extent.fields_changed.on_some > 0 {
        abilities.push("changes their own".to_owned());
    }
    if reach.can_submit {
        abilities.push("submits".to_owned());
    }
    if abilities.is_empty() {
        abilities.push("only opens".to_owned());
    }
    format!("{} ({})", reach.form.name, abilities.join(", "))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::analysis::audit::exposure::examples::{assert_none, only_finding, shop};
    use crate::analysis::audit::rule::Rule;
    use crate::testing::assert_has;

    #[test]
    fn a_guest_submits_only_where_they_can_set_a_field() {
        let mut json = shop();
        json["settings"] = json!({ "allow_guests": true });
        let finding = only_finding(&json, Rule::GuestAccess);
        assert!(!format!("{finding:?}").contains("submit"), "{finding:#?}");

        json["forms"][0]["fields"][1]["any_user_submit"] = json!(true);
        let finding = only_finding(&json, Rule::GuestAccess);
        assert_has(&finding.message, "They can submit to Order.");
    }

    #[test]
    fn it_says_what_a_guest_can_do() {
        let mut json = shop();
        assert_none(&json, Rule::GuestAccess);

        json["settings"] = json!({ "allow_guests": true });
        let finding = only_finding(&json, Rule::GuestAccess);
        assert_has(
            &finding.message,
            "open 1 of 1 loaded form. They can read fields of every request on Order.",
        );
        assert_has(
            &finding.places[0],
            "Order (reads 4 stored fields on every request",
        );
        assert_eq!(finding.users, Some(1));

        json["forms"][0]["fields"][0]["permissions"] = json!({ "Submitter": "view" });
        assert_has(
            &only_finding(&json, Rule::GuestAccess).message,
            "read some requests on Order",
        );

        json["forms"][0]["permissions"] = json!({ "Clerks": "visible" });
        assert_has(
            &only_finding(&json, Rule::GuestAccess).message,
            "none of the loaded forms",
        );
    }
}
