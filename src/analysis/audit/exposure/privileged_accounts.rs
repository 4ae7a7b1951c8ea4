//! Finds the enabled accounts that have a power which no permission list shows.
//!
//! Each power of each account has a finding of its own, so that accepting one never covers the next
//! account, or a promotion.

use crate::access::{Population, SubjectSet};
use crate::analysis::audit::finding::FindingList;
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::analysis::audit::wording::MAX_NAMED;
use crate::analysis::privilege::{Privilege, Privileges, administered_forms};
use crate::model::{GroupId, Name, User};
use crate::support::text;

pub(super) const RULES: [Rule; 2] = [Rule::PrivilegedAccount, Rule::PartlyPrivilegedAccount];

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    let privileges = Privileges::new(users);
    let administrators = enabled_holders(users, &privileges, Privilege::Administrator);
    let subadministrators =
        enabled_holders(users, &privileges, Privilege::Subadministrator).without(&administrators);
    let struct_admins =
        enabled_holders(users, &privileges, Privilege::StructAdmin).without(&administrators);
    let mut administered = administered_forms(users, &subadministrators);

    let accounts = SubjectSet::union([&administrators, &subadministrators, &struct_admins]);
    for position in accounts.members(users.size()) {
        let Some(user) = users.subjects[position].user() else {
            continue;
        };
        let account = SubjectSet::of(users.size(), [position]);
        let name = account_name(user);

        if administrators.contains(position) {
            let power = administrator_power(users.model.forms.len());
            let object = FindingObject::Account(&user.login);
            findings
                .add(
                    Rule::PrivilegedAccount,
                    object,
                    &account,
                    format!("{name} is {power}."),
                )
                .name_subjects();
        }

        let rule = Rule::PartlyPrivilegedAccount;
        if subadministrators.contains(position) {
            let forms = administered.remove(&position).unwrap_or_default();
            let message = format!("{name} is {}.", subadministrator_power(&forms));
            let object = FindingObject::Membership(&user.login, GroupId::SUB_ADMINISTRATOR);
            let finding = findings.add(rule, object, &account, message);
            finding.places = forms.iter().map(ToString::to_string).collect();
            finding.name_subjects();
        }
        if struct_admins.contains(position) {
            let group = struct_group(users, position);
            let message = format!("{name} is {}.", struct_power(group));
            let object = FindingObject::Membership(&user.login, group);
            findings
                .add(rule, object, &account, message)
                .name_subjects();
        }
    }
}

fn enabled_holders(
    users: &Population,
    privileges: &Privileges,
    privilege: Privilege,
) -> SubjectSet {
    privileges.holders(privilege).clone().and(&users.enabled)
}

/// `The account amy (Amy Ng)`. A login's case matters, so it never starts a sentence here.
pub(super) fn account_name(user: &User) -> String {
    match &user.name {
        Some(name) if !name.is_empty() && *name != user.login => {
            format!("The account {} ({name})", user.login)
        }
        _ => format!("The account {}", user.login),
    }
}

fn administrator_power(loaded_forms: usize) -> String {
    format!(
        "an administrator: no permission list limits it on any form of the server ({} loaded), \
         and it can change definitions and accounts",
        text::number(loaded_forms)
    )
}

fn subadministrator_power(forms: &[Name]) -> String {
    if forms.is_empty() {
        return "a subadministrator, though no loaded form is known to have it as one".to_owned();
    }
    format!(
        "a subadministrator of {} ({}), where it can change the definition and probably gets all \
         the data",
        text::count(forms.len(), "form"),
        text::some(forms, MAX_NAMED),
    )
}

/// The higher of the two Struct groups, for a user who is in at least one.
fn struct_group(users: &Population, position: usize) -> GroupId {
    if users
        .members(GroupId::STRUCT_ADMIN)
        .always
        .contains(position)
    {
        GroupId::STRUCT_ADMIN
    } else {
        GroupId::STRUCT_SUBADMIN
    }
}

fn struct_power(group: GroupId) -> String {
    let (group, scope) = if group == GroupId::STRUCT_ADMIN {
        ("Struct Admin", "definitions")
    } else {
        ("Struct Subadmin", "some definitions")
    };
    format!("in {group}, which gives no access to data but is for editing {scope}")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::analysis::audit::exposure::examples::{assert_none, found, only_finding, shop};
    use crate::analysis::audit::{Rule, Severity, audit};
    use crate::support::progress::Progress;
    use crate::testing::{assert_has, model};

    #[test]
    fn each_administrator_has_a_finding_unless_dormant_or_disabled() {
        let mut json = shop();
        for user in 0..3 {
            json["users"][user]["groups"] = json!(["Administrator"]);
        }
        json["users"][1]["disabled"] = json!(true);

        let findings = found(&json, Rule::PrivilegedAccount);
        let ids: Vec<&str> = findings.iter().map(|finding| finding.id.as_str()).collect();
        assert_eq!(
            ids,
            [
                "privileged-account:user=boss",
                "privileged-account:user=root"
            ]
        );
        assert_none(&json, Rule::PartlyPrivilegedAccount);
    }

    #[test]
    fn each_power_of_an_account_has_its_own_id() {
        for (license, groups, expected) in [
            (
                "fixed",
                json!([9]),
                vec!["partly-privileged-account:user=boss/group=9"],
            ),
            (
                "fixed",
                json!([5, 8]),
                vec![
                    "partly-privileged-account:user=boss/group=5",
                    "partly-privileged-account:user=boss/group=8",
                ],
            ),
            (
                "bundled",
                json!([5]),
                vec!["admin-with-bundled:user=boss/group=5"],
            ),
            (
                "bundled",
                json!([1, 5]),
                vec!["admin-with-bundled:user=boss/group=1"],
            ),
        ] {
            let mut json = shop();
            json["users"][0]["license"] = json!(license);
            json["users"][0]["groups"] = groups;

            let mut findings = audit(&model(&json), &[], &Progress::default()).unwrap();
            findings.retain(|finding| finding.id.as_str().contains("user=boss"));
            let ids: Vec<&str> = findings.iter().map(|finding| finding.id.as_str()).collect();
            assert_eq!(ids, expected);
            assert_eq!(findings[0].rule.severity(), Severity::Warning);
        }
    }

    #[test]
    fn a_subadministrator_is_reported_with_their_forms() {
        let mut json = shop();
        json["users"][0]["groups"] = json!(["Managers", 5]);
        json["forms"][0]["subadministrators"] = json!(["Managers"]);
        let finding = only_finding(&json, Rule::PartlyPrivilegedAccount);
        assert_has(
            &finding.message,
            "boss is a subadministrator of 1 form (Order)",
        );
        assert_eq!(finding.places, ["Order"]);

        json["forms"][0]["subadministrators"] = json!(["Clerks"]);
        assert_has(
            &only_finding(&json, Rule::PartlyPrivilegedAccount).message,
            "no loaded form",
        );
    }
}
