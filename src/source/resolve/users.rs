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
    for source in sources.iter_mut() {
        let document = &mut source.document;
        if document.application_licenses_unknown {
            for user in &mut document.users {
                user.application_licenses_unknown |= user.application_licenses.is_none();
            }
        }
    }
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
        gaps: _,
        lacks_name_column: _,
        lacks_application_licenses_column: _,
        line,
    } = entry;
    resolver.line = line;

    let groups = resolver.groups(&path.key("groups"), &groups)?;
    resolver.require_name(path, "login", &login)?;

    if application_licenses_unknown && application_licenses.is_some() {
        let cause = "\"application_licenses\" are given, and also said to be unknown".to_owned();
        return Err(resolver.error(&path.key("application_licenses_unknown"), cause));
    }
    let mut held = Vec::new();
    for (name, kind) in application_licenses.unwrap_or_default().0 {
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
