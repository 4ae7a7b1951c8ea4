//! Finds disabled accounts that still hold a privileged group or a Fixed licence. They have no
//! access, but whoever enables one again gives all of it back.

use super::privileged_accounts::account_name;
use crate::access::{Population, SubjectSet};
use crate::analysis::audit::finding::FindingList;
use crate::analysis::audit::id::FindingObject;
use crate::analysis::audit::rule::Rule;
use crate::model::{GroupId, License, User};
use crate::support::text;

pub(super) const RULES: [Rule; 2] = [Rule::DisabledWithPrivilege, Rule::DisabledWithFixed];

const PRIVILEGED_GROUPS: [GroupId; 4] = [
    GroupId::ADMINISTRATOR,
    GroupId::SUB_ADMINISTRATOR,
    GroupId::STRUCT_ADMIN,
    GroupId::STRUCT_SUBADMIN,
];

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    let disabled = users.real_users.clone().without(&users.enabled);

    let mut privileged = SubjectSet::Nobody;
    for group in PRIVILEGED_GROUPS {
        privileged.add(&users.listing(group).and(&disabled));
    }
    for position in privileged.members(users.size()) {
        let Some(user) = users.subjects[position].user() else {
            continue;
        };
        let object = FindingObject::Account(&user.login);
        let account = SubjectSet::of(users.size(), [position]);
        let message = privilege_message(users, user);
        findings
            .add(Rule::DisabledWithPrivilege, object, &account, message)
            .name_subjects();
    }

    // A large server has thousands of these, and one remedy for them all.
    let licensed = disabled.and(&users.with_fixed_license).without(&privileged);
    if !licensed.is_empty() {
        let count = licensed.count(users.size());
        let message = format!(
            "{} still {} a Fixed licence: {}.",
            text::count(count, "disabled account"),
            text::agree(count, "holds", "hold"),
            findings.names(&licensed),
        );
        findings
            .add(
                Rule::DisabledWithFixed,
                FindingObject::Server,
                &licensed,
                message,
            )
            .name_subjects();
    }
}

fn privilege_message(users: &Population, user: &User) -> String {
    let mut groups = Vec::new();
    for group in PRIVILEGED_GROUPS {
        if user.groups.contains(&group) {
            groups.push(users.model.groups.describe(group));
        }
    }
    let license = if user.license == License::Fixed {
        ", with a Fixed licence. Enabling it would bring that power back"
    } else {
        ", though without a Fixed licence"
    };
    format!(
        "{} is disabled but still in {}{license}.",
        account_name(user),
        text::join(groups, "and"),
    )
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::analysis::audit::exposure::examples::{assert_none, only_finding, shop};
    use crate::analysis::audit::rule::Rule;
    use crate::testing::assert_has;

    #[test]
    fn a_disabled_account_is_reported_once_for_the_most_that_it_holds() {
        let mut json = shop();
        assert_none(&json, Rule::DisabledWithFixed);
        assert_none(&json, Rule::DisabledWithPrivilege);

        for user in 1..4 {
            json["users"][user]["disabled"] = json!(true);
        }
        assert_eq!(
            only_finding(&json, Rule::DisabledWithFixed).message,
            "1 disabled account still holds a Fixed licence: clerk."
        );
        let finding = only_finding(&json, Rule::DisabledWithPrivilege);
        assert_has(
            &finding.message,
            "root is disabled but still in Administrator, with a Fixed",
        );

        json["users"][3]["license"] = json!("read");
        assert_has(
            &only_finding(&json, Rule::DisabledWithPrivilege).message,
            "without a Fixed",
        );
    }
}
