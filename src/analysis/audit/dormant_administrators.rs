//! Finds users who are listed as administrators or subadministrators, but lack the Fixed licence
//! that would make them so. Giving them one later would silently give them that power too.
//! Also finds those whose Bundled licence may or may not be enough.

use super::finding::FindingList;
use super::id::FindingObject;
use super::rule::Rule;
use crate::access::Population;
use crate::model::{Grantee, GroupId};

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    find_in_group(users, GroupId::ADMINISTRATOR, "Administrator", findings);
    find_in_group(
        users,
        GroupId::SUB_ADMINISTRATOR,
        "Sub Administrator",
        findings,
    );
}

fn find_in_group(users: &Population, group: GroupId, name: &str, findings: &mut FindingList) {
    let object = FindingObject::Grantee(Grantee::Group(group), None);
    let listed = users.listing(group).and(&users.enabled);
    let licensed = users.licensed_to_administer();

    // A bundled licence may be enough, so such a member is not surely dormant.
    let bundled = listed
        .clone()
        .and(&licensed.possibly)
        .without(&licensed.always);
    if !bundled.is_empty() {
        let message = format!(
            "{} in {name} with a Bundled licence. What that holds is unknown, so the membership \
             may or may not count.",
            findings.names_and_verb(&bundled, "is", "are")
        );
        findings
            .add(Rule::AdminWithBundled, object, &bundled, message)
            .name_subjects();
    }

    let dormant = listed.without(&licensed.possibly);
    if dormant.is_empty() {
        return;
    }

    // A grant to Sub Administrator still reaches such a member, as a grant to any group would.
    let consequence = if group == GroupId::ADMINISTRATOR {
        "the membership is ignored"
    } else {
        "it gives no subadministrator's access"
    };
    let message = format!(
        "{} in {name} without a Fixed licence, so {consequence}.",
        findings.names_and_verb(&dormant, "is", "are")
    );
    findings
        .add(Rule::AdminWithoutFixed, object, &dormant, message)
        .name_subjects();
}
