//! What differs in groups and users.

use super::list::{CauseList, list_changes};
use crate::edit::Edit;
use crate::model::{ApplicationLicense, Group, Groups, Name, User};

pub(super) fn compare_groups(causes: &mut CauseList, old: &Groups, new: &Groups) {
    for change in old.declared().changes_to(new.declared()) {
        let group = change.latest();

        // A built-in group is on both sides, even if only one of them declares it.
        let Some(old_group) = old.get(group.id) else {
            causes.added("group", &group.name);
            continue;
        };
        match new.get(group.id) {
            Some(new_group) => compare_group(causes, old_group, new_group),
            None => causes.removed("group", &group.name),
        }
    }
}

fn compare_group(causes: &mut CauseList, old: &Group, new: &Group) {
    let Group {
        id,
        name,
        aliases,
        max,
        parent,
        membership,
    } = new;

    if old.max != *max {
        causes.edit(Edit::Maximum {
            group: *id,
            max: *max,
        });
    }
    if old.parent != *parent {
        causes.edit(Edit::Parent {
            group: *id,
            parent: *parent,
        });
    }

    let properties = [
        ("name", old.name != *name || old.aliases != *aliases),
        ("definition", old.membership != *membership),
    ];
    causes.properties(name, &properties);
}

pub(super) fn compare_user(causes: &mut CauseList, old: &User, new: &User) {
    let User {
        login,
        license,
        application_licenses,
        groups,
        disabled,
        // No rule looks at a full name.
        name: _,
    } = new;

    for change in list_changes(&old.groups, groups) {
        causes.edit(Edit::Membership {
            login: login.clone(),
            group: change.item,
            member: change.is_added,
        });
    }
    if old.license != *license {
        causes.edit(Edit::License {
            login: login.clone(),
            license: *license,
        });
    }
    if let Some(old_licenses) = &old.application_licenses
        && let Some(new_licenses) = application_licenses
    {
        compare_application_licenses(causes, login, old_licenses, new_licenses);
    } else if old.application_licenses != *application_licenses {
        causes.properties(login, &[("application licences", true)]);
    }
    if old.disabled != *disabled {
        let status = if *disabled { "disabled" } else { "enabled" };
        causes.other(format!("{login}: {status}"));
    }
}

fn compare_application_licenses(
    causes: &mut CauseList,
    login: &Name,
    old: &[ApplicationLicense],
    new: &[ApplicationLicense],
) {
    for license in old {
        if !new.iter().any(|kept| kept.name == license.name) {
            causes.edit(Edit::ApplicationLicense {
                login: login.clone(),
                license: license.name.clone(),
                kind: None,
            });
        }
    }
    for license in new {
        if !old.contains(license) {
            causes.edit(Edit::ApplicationLicense {
                login: login.clone(),
                license: license.name.clone(),
                kind: Some(license.kind),
            });
        }
    }
}
