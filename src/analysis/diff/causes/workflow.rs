//! What differs in active links and guides.

use super::list::{CauseList, list_changes};
use crate::edit::{Edit, InheritingObject};
use crate::model::{ActiveLink, Guide, Workflow};

pub(super) fn compare_workflow(causes: &mut CauseList, old: &Workflow, new: &Workflow) {
    let Workflow { links, guides } = new;

    causes.compare_catalogs("active link", old.links(), links.catalog(), compare_link);
    causes.compare_catalogs("guide", &old.guides, guides, compare_guide);
}

fn compare_link(causes: &mut CauseList, old: &ActiveLink, new: &ActiveLink) {
    let ActiveLink {
        name,
        forms,
        permissions,
        application,
        inherit,
        enabled,
        fields,
        set_fields,
    } = new;

    for change in list_changes(&old.permissions, permissions) {
        causes.edit(Edit::LinkGrant {
            link: name.clone(),
            grantee: change.item,
            granted: change.is_added,
        });
    }
    if old.inherit != *inherit {
        causes.edit(Edit::Inherit {
            object: InheritingObject::Link(name.clone()),
            on: *inherit,
        });
    }

    let properties = [
        ("enabled state", old.enabled != *enabled),
        ("forms", old.forms != *forms),
        ("application", old.application != *application),
        ("attached fields", old.fields != *fields),
        ("Set Fields", old.set_fields != *set_fields),
    ];
    causes.properties(name, &properties);
}

fn compare_guide(causes: &mut CauseList, old: &Guide, new: &Guide) {
    let Guide {
        name,
        permissions,
        inherit,
        links,
        application,
    } = new;

    if old.inherit != *inherit {
        causes.edit(Edit::Inherit {
            object: InheritingObject::Guide(name.clone()),
            on: *inherit,
        });
    }

    let properties = [
        ("permission list", old.permissions != *permissions),
        ("application", old.application != *application),
        ("links", old.links != *links),
    ];
    causes.properties(name, &properties);
}
