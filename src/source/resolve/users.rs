//! Users.

use super::lists::DocumentList;
use super::resolver::Resolver;
use crate::model::{ApplicationLicense, Catalog, Model, User};
use crate::source::document::{JsonPath, ParsedSource, UserEntry};
use crate::source::notes::LoadError;

const USERS: DocumentList<UserEntry> = DocumentList {
    key: "users",
    noun: "user",
    entries: |document| &mut document.users,
};

pub(super) fn merge(
    sources: &mut [ParsedSource],
    model: &Model,
) -> Result<Catalog<User>, LoadError> {
    USERS.merge(sources, model, resolve_user)
}

fn resolve_user(
    resolver: &mut Resolver,
    path: &JsonPath,
    entry: UserEntry,
) -> Result<User, LoadError> {
    let UserEntry {
        login,
        name,
        license,
        application_licenses,
        application_licenses_unknown,
        groups,
        disabled,
        line,
    } = entry;
    resolver.line = line;

    let groups = resolver.groups(&path.key("groups"), &groups)?;
    resolver.require_name(path, "login", &login)?;

    let mut held = Vec::new();
    for (name, kind) in application_licenses.0 {
        held.push(ApplicationLicense { name, kind });
    }
    Ok(User {
        login,
        name: name.filter(|name| !name.is_empty()),
        license: license.unwrap_or_default(),
        application_licenses: (!application_licenses_unknown).then_some(held),
        groups,
        disabled,
    })
}
