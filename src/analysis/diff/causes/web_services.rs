//! What differs in web services.

use super::list::CauseList;
use crate::edit::EditWording;
use crate::model::{Catalog, ItemChange, Visibility, WebService};

pub(super) fn compare(
    causes: &mut CauseList,
    wording: EditWording,
    old: &Catalog<WebService>,
    new: &Catalog<WebService>,
) {
    for change in old.changes_to(new) {
        match change {
            ItemChange::Added(service) => causes.added("web service", &service.name),
            ItemChange::Removed(service) => causes.removed("web service", &service.name),
            ItemChange::Changed { old, new } => compare_service(causes, wording, old, new),
        }
    }
}

fn compare_service(
    causes: &mut CauseList,
    wording: EditWording,
    old: &WebService,
    new: &WebService,
) {
    let WebService {
        name,
        permissions,
        application,
        inherit,
        // This describes the source, and not the server.
        doubts: _,
    } = new;

    for change in old.permissions.changes_to(permissions) {
        let grantee = wording.grantee(change.grantee, application.as_ref());
        let before = entry_word(old.permissions.get(change.grantee));
        let after = entry_word(change.level);
        causes.other(format!(
            "{grantee}: {before} to {after} on the web service {name}"
        ));
    }

    let properties = [
        ("application", old.application != *application),
        ("static inheritance", old.inherit != *inherit),
    ];
    causes.properties(format!("web service {name}"), &properties);
}

fn entry_word(entry: Option<Visibility>) -> String {
    match entry {
        Some(visibility) => visibility.to_string(),
        None => "none".to_owned(),
    }
}
