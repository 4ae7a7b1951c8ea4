//! Changes that can give somebody more, but that no answer of the compared subjects can show.
//!
//! Each of these counts as a gain, so that a comparison never passes what it could not judge.

use super::scope::DiffScope;
use super::{inheritance, static_inheritance};
use crate::access::{Operation, Population, Subject, SubjectKind, SubjectSet};
use crate::model::{Form, GroupId, Model, Name};
use crate::support::text;

/// A clause names this many users or links, and counts the rest.
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct UnjudgedGain {
    pub(super) words: String,
    /// The operations whose grids it could change. There are none if it lies outside any grid.
    pub(super) operations: &'static [Operation],
}

const BOTH_OPERATIONS: &[Operation] = &[Operation::Existing, Operation::Submit];

pub(super) fn gains(scope: DiffScope) -> Vec<UnjudgedGain> {
    let mut gains = Vec::new();
    match scope.by {
        SubjectKind::Groups => gains.extend(beyond_stand_ins(scope)),
        SubjectKind::Users if scope.new.users.is_empty() => gains.push(UnjudgedGain {
            words: "the new sources have no users, so who gains is unknown".to_owned(),
            operations: BOTH_OPERATIONS,
        }),
        SubjectKind::Users => {}
    }
    if let Some(words) = inheritance::gain(scope) {
        gains.push(UnjudgedGain {
            words,
            operations: &[Operation::Existing],
        });
    }
    if let Some(gain) = static_inheritance::gain(scope) {
        gains.push(UnjudgedGain {
            words: gain.words,
            operations: if gain.is_on_a_form {
                BOTH_OPERATIONS
            } else {
                &[]
            },
        });
    }
    // These two are about forms that are not loaded.
    if scope.only.is_none() {
        gains.extend(new_administrators(scope));
        gains.extend(links_on_missing_forms(scope));
    }
    gains
}

/// A stand-in has a Fixed licence, and is never a guest or a subadministrator.
fn beyond_stand_ins(scope: DiffScope) -> Vec<UnjudgedGain> {
    let mut new_subadministrators = false;
    let mut newly_open_to_submit = false;
    let mut other_license = false;
    for form in scope.forms() {
        if let (Some(old), Some(new)) = (form.old, form.new) {
            let mut listed = new.subadministrators.iter();
            new_subadministrators |= listed.any(|grantee| !old.subadministrators.contains(grantee));
            newly_open_to_submit |= lets_any_user_submit_more(old, new);
            other_license |= old.license.is_some() && old.license != new.license;
        }
    }
    let old = &scope.old.settings;
    let new = &scope.new.settings;

    let mut gains = Vec::new();
    if new_subadministrators {
        gains.push(real_users(
            "subadministrators",
            "a longer subadministrator list",
            BOTH_OPERATIONS,
        ));
    }
    if newly_open_to_submit {
        let who = "users without a write licence";
        gains.push(real_users(
            who,
            "Allow Any User to Submit",
            &[Operation::Submit],
        ));
    }
    if other_license {
        gains.push(real_users(
            "users who lack an application licence",
            "a form that no longer needs it",
            &[Operation::Existing],
        ));
    }
    if new.is_locked() && !old.is_locked() {
        gains.push(real_users(
            "users with a Read licence",
            "Locked mode",
            &[Operation::Existing],
        ));
    }
    if new.allow_guests && !old.allow_guests {
        gains.push(real_users("guests", "being allowed", BOTH_OPERATIONS));
    }
    gains
}

fn real_users(who: &str, cause: &str, operations: &'static [Operation]) -> UnjudgedGain {
    UnjudgedGain {
        words: format!("{who} may gain through {cause}, which no group or role shows"),
        operations,
    }
}

fn lets_any_user_submit_more(old: &Form, new: &Form) -> bool {
    let mut open = new
        .fields()
        .iter()
        .filter(|field| field.any_user_submit && new.stores(field));
    open.any(|field| {
        old.field(field.id)
            .is_some_and(|before| !before.any_user_submit)
    })
}

/// Those who become administrators, and then those of whom that is unknown.
fn new_administrators(scope: DiffScope) -> Vec<UnjudgedGain> {
    let mut logins = Vec::new();
    for change in scope.old.users.changes_to(&scope.new.users) {
        if let Some(user) = change.after()
            && user.groups.contains(&GroupId::ADMINISTRATOR)
        {
            logins.push(&user.login);
        }
    }
    if logins.is_empty() {
        return Vec::new();
    }

    let old = Administrators::among(scope.old, &logins);
    let new = Administrators::among(scope.new, &logins);
    let surely = new.surely.without(&old.surely);
    let perhaps = new.possibly.without(&old.possibly).without(&surely);

    let mut gains = Vec::new();
    gains.extend(becoming(&logins, &surely, "becomes", "become"));
    gains.extend(becoming(&logins, &perhaps, "may become", "may become"));
    gains
}

/// The administrators among some users, by their positions.
struct Administrators {
    surely: SubjectSet,
    /// It is unknown whether a bundled licence makes a listed user one.
    possibly: SubjectSet,
}

impl Administrators {
    fn among(model: &Model, logins: &[&Name]) -> Self {
        let users: Vec<Subject> = logins
            .iter()
            .map(|login| Subject::by_login(model, login))
            .collect();
        let population = Population::new(model, &users);
        let members = population.members(GroupId::ADMINISTRATOR);
        Self {
            surely: members.always.and(&population.enabled),
            possibly: members.possibly.and(&population.enabled),
        }
    }
}

fn becoming(
    logins: &[&Name],
    users: &SubjectSet,
    singular: &str,
    plural: &str,
) -> Option<UnjudgedGain> {
    let named: Vec<&Name> = users
        .members(logins.len())
        .map(|position| logins[position])
        .collect();
    let words = match named.as_slice() {
        [] => return None,
        [only] => format!("the user {only} {singular} an administrator"),
        _ => format!(
            "the users {} {plural} administrators",
            text::some(&named, MOST_NAMED)
        ),
    };
    Some(UnjudgedGain {
        words,
        operations: &[],
    })
}

pub(super) fn links_on_missing_forms(scope: DiffScope) -> Option<UnjudgedGain> {
    let mut links = Vec::new();
    for change in scope
        .old
        .workflow
        .links()
        .changes_to(scope.new.workflow.links())
    {
        let (Some(old), Some(new)) = (change.before(), change.after()) else {
            continue;
        };
        let is_wider = new
            .permissions
            .iter()
            .any(|grantee| !old.permissions.contains(grantee));
        let lacks_a_form = new
            .forms
            .iter()
            .any(|form| scope.new.forms.get(form).is_none());
        if is_wider && lacks_a_form {
            links.push(&new.name);
        }
    }
    if links.is_empty() {
        return None;
    }
    let links = text::some(&links, MOST_NAMED);
    Some(UnjudgedGain {
        words: format!("more users may be able to run {links}, on a form that is not loaded"),
        operations: &[],
    })
}
