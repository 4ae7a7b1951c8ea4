//! Finds users who are listed as administrators or subadministrators, but lack the Fixed licence
//! that would make them so. Giving them one later would silently give them that power too.
//! Also finds those whose Bundled licence may or may not be enough.
//!
//! Each account has a finding of its own, so that accepting one never covers the next.

use super::finding::FindingList;
use super::id::FindingObject;
use super::rule::Rule;
use crate::access::{Population, SubjectSet};
use crate::analysis::privilege::{Privilege, Privileges};
use crate::model::{GroupId, License, User};

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    let privileges = Privileges::new(users);
    let dormant = privileges.holders(Privilege::Dormant).clone();

    for position in dormant.and(&users.enabled).members(users.size()) {
        let Some(user) = users.subjects[position].user() else {
            continue;
        };
        let mut rule = Rule::AdminWithoutFixed;
        let mut object = FindingObject::Account(&user.login);
        if user.license == License::Bundled {
            // The power may be real, so accepting the lesser one must not cover the greater.
            rule = Rule::AdminWithBundled;
            object = FindingObject::Membership(&user.login, highest_group(user));
        }
        let subject = SubjectSet::of(users.size(), [position]);
        findings
            .add(rule, object, &subject, message(user))
            .name_subjects();
    }
}

fn highest_group(user: &User) -> GroupId {
    if user.groups.contains(&GroupId::ADMINISTRATOR) {
        GroupId::ADMINISTRATOR
    } else {
        GroupId::SUB_ADMINISTRATOR
    }
}

fn message(user: &User) -> String {
    let login = &user.login;
    // A grant to Sub Administrator still reaches such a member, as a grant to any group would.
    let mut group = "Sub Administrator";
    let mut power = "a subadministrator";
    let mut consequence = "it gives no subadministrator's access";
    if user.groups.contains(&GroupId::ADMINISTRATOR) {
        group = "Administrator";
        power = "an administrator, whom no permission list limits";
        consequence = "the membership is ignored";
        if user.groups.contains(&GroupId::SUB_ADMINISTRATOR) {
            group = "Administrator and Sub Administrator";
            consequence = "neither gives its powers";
        }
    }

    if user.license == License::Bundled {
        format!(
            "The account {login} may be {power}. It is in {group} with a Bundled licence, and \
             whether that holds a Fixed one is unknown."
        )
    } else {
        format!("{login} is in {group} without a Fixed licence, so {consequence}.")
    }
}
