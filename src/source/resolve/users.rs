//! Users.

use super::lists::DocumentList;
use super::resolver::Resolver;
use crate::model::{Catalog, Model, User};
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
        groups,
        disabled,
        line,
    } = entry;
    resolver.line = line;

    let groups = resolver.groups(&path.key("groups"), &groups)?;
    resolver.require_name(path, "login", &login)?;
    Ok(User {
        login,
        name: name.filter(|name| !name.is_empty()),
        license: license.unwrap_or_default(),
        groups,
        disabled,
    })
}
