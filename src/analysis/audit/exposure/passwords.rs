//! Finds stored fields that seem to hold a password or a secret key, and that users can read.
//!
//! A definition does not say what a field holds, so this goes by its name and labels.

use super::filter_guards::{FilterGuards, MAY_MASK};
use super::plumbing::views_of;
use super::user_conditions::UserConditions;
use crate::access::{FormAccess, SubjectSet};
use crate::analysis::audit::finding::{AffectedFields, FindingList};
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::analysis::audit::wording::field_names;
use crate::model::{Field, Form};
use crate::support::text;

/// How the name of a secret ends, in lower case and without spaces.
const SECRETS: [&str; 16] = [
    "password",
    "passwords",
    "passwd",
    "pwd",
    "passphrase",
    "passcode",
    "secret",
    "secretkey",
    "secretaccesskey",
    "apikey",
    "privatekey",
    "encryptionkey",
    "apitoken",
    "accesstoken",
    "authtoken",
    "refreshtoken",
];

/// Words that can follow the name of a secret and leave it one, as in `Password (encrypted)`.
const QUALIFIERS: [&str; 15] = [
    "again",
    "c",
    "clear",
    "confirm",
    "confirmation",
    "encrypted",
    "field",
    "hash",
    "new",
    "old",
    "optional",
    "plain",
    "required",
    "text",
    "value",
];

/// Words that make a name that of a setting or an event, as in `Must Change Password`.
const SETTINGS: [&str; 19] = [
    "allow", "change", "changed", "disable", "enable", "expire", "force", "forgot", "has", "is",
    "needs", "remember", "require", "requires", "reset", "save", "show", "top", "use",
];

/// What comes before one of these says what the field is: `Password for LDAP`, `Age of Password`.
const PREPOSITIONS: [&str; 7] = ["after", "before", "for", "in", "of", "since", "to"];

pub(super) fn find<'a>(
    access: &FormAccess<'a>,
    conditions: &UserConditions<'a>,
    findings: &mut FindingList,
) {
    let form = access.form();
    let mut secrets: Vec<&Field> = form.fields().iter().collect();
    secrets.retain(|field| seems_secret(form, field));
    if secrets.is_empty() {
        return;
    }

    let filters = FilterGuards::on(access, conditions);
    let mut affected = AffectedFields::default();
    let mut reading_all = SubjectSet::Everybody;
    let mut is_on_every_request = true;
    let mut masking = "";
    for field in secrets {
        let guard = filters.of(field.id);
        let view = access.answers_ignoring_containers(field).view;
        let ordinary = view.on_some.without(&access.admins().possibly);
        let readers = ordinary.without(&guard.never_read);
        if readers.is_empty() {
            continue;
        }

        affected.add(field, &readers);
        reading_all = reading_all.and(&readers);
        if readers.overlaps(&guard.perhaps_masked) {
            masking = MAY_MASK;
        }
        is_on_every_request &= readers.without(&view.always).is_empty();
    }
    if affected.is_empty() {
        return;
    }

    let count = affected.fields.len();
    let which = if affected.subjects.clone().without(&reading_all).is_empty() {
        text::agree(count, "it", "them")
    } else {
        "one or more of them"
    };
    let requests = if is_on_every_request {
        ""
    } else {
        ", on at least some requests"
    };
    let message = format!(
        "On {}, {} may hold a password or a secret key, going by name or label alone. With any API \
         client, {} can read {which}{requests}.{masking}",
        form.name,
        field_names(&affected.fields),
        findings.names(&affected.subjects),
    );
    let object = FindingObject::Form(form);
    findings
        .add_on_fields(Rule::ReadablePassword, object, &affected, message)
        .name_subjects();
}

/// A server stores its own password fields encrypted, and a selection holds only one of its options.
fn seems_secret(form: &Form, field: &Field) -> bool {
    if !form.stores(field) || field.id.holds_a_password() || !field.options.is_empty() {
        return false;
    }
    let mut labels = views_of(form).filter_map(|view| field.label_on(view));
    names_a_secret(&field.name) || labels.any(|label| names_a_secret(label))
}

/// The last word says what a thing is, so `Password Expiry Date` is a date.
fn names_a_secret(name: &str) -> bool {
    // This spares nearly every name the cost of being split.
    let lower_case = name.to_ascii_lowercase();
    let stems = ["pass", "pwd", "secret", "key", "token"];
    if !stems.iter().any(|stem| lower_case.contains(stem)) {
        return false;
    }

    let all_words = words(name);
    let mut words: Vec<&str> = all_words.iter().map(String::as_str).collect();
    if let Some(position) = words.iter().position(|word| PREPOSITIONS.contains(word))
        && position > 0
        && !matches!(words[..=position], [.., "log" | "sign", "in"])
    {
        words.truncate(position);
    }
    // `Password Required` is a setting, unlike `Password (required)`.
    if words.last() == Some(&"required") && !name.contains('(') {
        return false;
    }
    while words.last().is_some_and(|word| QUALIFIERS.contains(word)) {
        words.pop();
    }

    let joined = words.concat();
    let Some(start) = SECRETS.iter().find_map(|end| joined.strip_suffix(end)) else {
        return false;
    };
    // Only the word just before counts, since `Change DB Password` may be of Change Management.
    let word_before = words.iter().rev().find(|word| start.ends_with(**word));
    !name.ends_with('?') && !word_before.is_some_and(|word| SETTINGS.contains(word))
}

/// The words of `LDAP UserPassword_2` are `ldap`, `user` and `password`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for c in name.chars() {
        if !c.is_alphabetic() || (c.is_uppercase() && follows_lower_case) {
            spaced.push(' ');
        }
        if c.is_alphabetic() {
            spaced.extend(c.to_lowercase());
        }
        follows_lower_case = c.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::names_a_secret;
    use crate::analysis::audit::exposure::examples::{assert_none, only_finding, shop};
    use crate::analysis::audit::rule::Rule;
    use crate::testing::assert_has;

    /// The password is in a panel that only managers see, which stops no API client.
    fn with_password() -> Value {
        let mut json = shop();
        json["forms"][0]["fields"][1]["name"] = json!("Mail Password");
        json["forms"][0]["fields"][2]["permissions"] = json!({ "Managers": "view" });
        json
    }

    #[test]
    fn it_names_the_readers_other_than_administrators() {
        let mut json = with_password();
        let finding = only_finding(&json, Rule::ReadablePassword);
        assert_eq!(
            finding.message,
            "On Order, Mail Password may hold a password or a secret key, going by name or label \
             alone. With any API client, boss, clerk and reader can read it."
        );
        assert_eq!(finding.id.as_str(), "readable-password:Order");

        json["forms"][0]["fields"][5]["label"] = json!("API Key");
        json["forms"][0]["fields"][5]["permissions"] = json!({ "Clerks": "view" });
        json["forms"][0]["fields"][1]["permissions"] = json!({ "Submitter": "view" });
        assert_has(
            &only_finding(&json, Rule::ReadablePassword).message,
            "can read one or more of them, on at least some requests.",
        );
    }

    #[test]
    fn a_field_that_is_encrypted_not_stored_closed_or_masked_is_left_out() {
        for (key, value) in [
            ("id", json!(102)),
            ("id", json!(123)),
            ("mode", json!("display_only")),
            ("permissions", json!({})),
        ] {
            let mut json = with_password();
            json["forms"][0]["fields"][1][key] = value;
            assert_none(&json, Rule::ReadablePassword);
        }

        let mut json = with_password();
        json["filters"] = json!([
            { "name": "Mask", "forms": ["Order"], "on": ["get"], "set_fields": [{ "target": 901 }] },
        ]);
        assert_none(&json, Rule::ReadablePassword);

        json["filters"][0]["run_if"] = json!("'7' = 1");
        let finding = only_finding(&json, Rule::ReadablePassword);
        assert_has(&finding.message, "A filter may mask some values.");
    }

    #[test]
    fn a_name_counts_if_it_is_that_of_the_secret_itself() {
        for name in [
            "Password",
            "Proxy UserPassword",
            "DBPASSWORD",
            "smtp_pwd2",
            "Password (encrypted)",
            "Password for Mail",
            "Log In Password",
            "House Password",
            "Client Secret",
            "APIKey",
            "Private Key:",
        ] {
            assert!(names_a_secret(name), "{name}");
        }
        for name in [
            "Password Expiry Date",
            "PasswordLength",
            "Age of Password",
            "Must Change Password",
            "Password Required",
            "Send Password?",
            "Secretary",
            "Top Secret",
            "Primary Key",
            "Keyword",
            "Passport",
            "",
        ] {
            assert!(!names_a_secret(name), "{name}");
        }
    }
}
