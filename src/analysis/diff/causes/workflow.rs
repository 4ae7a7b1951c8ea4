//! What differs in active links, guides and filters.

use super::list::{CauseList, list_changes};
use crate::edit::{Edit, InheritingObject};
use crate::model::{ActiveLink, Execution, Filter, Guide, Workflow};

pub(super) fn compare_workflow(causes: &mut CauseList, old: &Workflow, new: &Workflow) {
    let Workflow {
        links,
        guides,
        filters,
    } = new;

    causes.compare_catalogs("active link", old.links(), links.catalog(), compare_link);
    causes.compare_catalogs("guide", &old.guides, guides, compare_guide);
    causes.compare_catalogs("filter", old.filters(), filters.catalog(), compare_filter);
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
        execution,
        set_fields,
        writes,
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
        ("other written fields", old.writes != *writes),
    ];
    causes.properties(name, &properties);
    compare_execution(causes, name, &old.execution, execution);
}

fn compare_filter(causes: &mut CauseList, old: &Filter, new: &Filter) {
    let Filter {
        name,
        forms,
        enabled,
        has_error_handler,
        execution,
        set_fields,
        writes,
    } = new;

    let properties = [
        ("enabled state", old.enabled != *enabled),
        ("forms", old.forms != *forms),
        ("error handler", old.has_error_handler != *has_error_handler),
        ("Set Fields", old.set_fields != *set_fields),
        ("other written fields", old.writes != *writes),
    ];
    causes.properties(name, &properties);
    compare_execution(causes, name, &old.execution, execution);
}

fn compare_execution(causes: &mut CauseList, name: &str, old: &Execution, new: &Execution) {
    let Execution {
        order,
        triggers,
        run_if,
        actions,
        else_actions,
    } = new;

    let properties = [
        ("order", old.order != *order),
        ("triggers", old.triggers != *triggers),
        ("Run If", old.run_if != *run_if),
        (
            "actions",
            old.actions != *actions || old.else_actions != *else_actions,
        ),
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
