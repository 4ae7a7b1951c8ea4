//! Whether one entry of a request's row-level field names the subject, or only comes near.

use crate::access::context::{Names, SubjectContext};
use crate::access::membership::ONLY_SUBJECT;
use crate::access::sets::Certainty;
use crate::model::{FieldId, Grantee, GroupId, ListItem, Name, State};

/// What an entry has to do with the subject.
#[derive(Debug, PartialEq)]
pub(super) enum EntryFit<'a> {
    Matches,
    /// It names a group or role whose members are unknown.
    MayMatch,
    /// It names somebody else.
    Unrelated,
    Near(EntryFault<'a>),
}

/// Why an entry that looks as if it should name the subject does not.
#[derive(Debug, PartialEq)]
pub(super) enum EntryFault<'a> {
    /// The name or ID of a group or role stands in quotes.
    QuotedGroup,
    /// The name or ID of a group or role stands in a field that holds one login.
    GroupInLoginField,
    LoginInOtherCase,
    UnquotedLogin,
    /// The subject's login stands in quotes, in a field whose whole value is the login.
    QuotedLogin,
    FullName,
    /// The subject is in this ancestor of the named group.
    InAncestor(GroupId),
    /// The subject is in this descendant of the named group.
    InDescendant(GroupId),
    /// The subject's Group List names the group, which is computed.
    ListedInComputedGroup,
    RoleUnmapped(&'a State),
    /// No group has the name, but this one differs from it in letter case alone.
    GroupInOtherCase(&'a Name),
    NoSuchName,
}

impl<'a> EntryFit<'a> {
    pub(super) fn of(context: &SubjectContext<'a>, field: FieldId, item: &ListItem) -> Self {
        match context.membership().matching_item(item).of(ONLY_SUBJECT) {
            Certainty::Always => return Self::Matches,
            Certainty::OnSomeRequests | Certainty::Unknown => return Self::MayMatch,
            Certainty::Never => {}
        }
        let fault = match item {
            ListItem::Login(login) => fault_of_login(context, field, login),
            ListItem::Id(grantee) => fault_of_grantee(context, *grantee),
            ListItem::Name(name) => fault_of_name(context, name),
        };
        fault.map_or(Self::Unrelated, Self::Near)
    }
}

impl EntryFault<'_> {
    /// `entry` is what the sentence calls the entry.
    pub(super) fn words(&self, names: Names, entry: &str) -> String {
        let who = names.who();
        match *self {
            Self::QuotedGroup => {
                format!("{entry} is in quotes, so it is read as a login and not as a group or role")
            }
            Self::GroupInLoginField => {
                format!("{entry} is read as a login, as that field takes no group or role")
            }
            Self::LoginInOtherCase => {
                format!("{entry} differs from {who} in letter case, and logins are case-sensitive")
            }
            Self::UnquotedLogin => {
                format!("{entry} is not in quotes, so it is read as a group and not as a login")
            }
            Self::QuotedLogin => format!("{entry} is in quotes, but that field takes a bare login"),
            Self::FullName => format!("{entry} is {who}'s full name, and only a login counts"),
            Self::InAncestor(group) => format!(
                "{who} is in {}, a parent group of {entry}, and a parent gets in only by dynamic \
                 inheritance",
                names.group(group)
            ),
            Self::InDescendant(group) => format!(
                "{who} is in {}, a child group of {entry}, and access never flows down",
                names.group(group)
            ),
            Self::ListedInComputedGroup => {
                format!("{entry} is computed, so listing {who} in it does nothing")
            }
            Self::RoleUnmapped(state) => format!("{entry} is unmapped in {state}"),
            Self::GroupInOtherCase(name) => {
                format!("no group is named {entry}, though {name} differs only in letter case")
            }
            Self::NoSuchName => format!("no loaded group or role is named {entry}"),
        }
    }
}

fn fault_of_login<'a>(
    context: &SubjectContext<'a>,
    field: FieldId,
    login: &Name,
) -> Option<EntryFault<'a>> {
    if let Some(user) = context.subject().user() {
        if is_same_but_for_case(login, &user.login) {
            return Some(EntryFault::LoginInOtherCase);
        }
        if login.trim_matches('\'') == user.login {
            return Some(EntryFault::QuotedLogin);
        }
    }
    if context.model().users.get(login).is_some() {
        return None;
    }
    if is_full_name(context, login) {
        return Some(EntryFault::FullName);
    }

    let names_group = match Grantee::parse(login) {
        Some(Grantee::Group(id)) => context.model().groups.exists(id),
        Some(Grantee::Role(_)) => true,
        None => !grantees_named(context, login).is_empty(),
    };
    if !names_group {
        None
    } else if field.holds_one_login() {
        Some(EntryFault::GroupInLoginField)
    } else {
        Some(EntryFault::QuotedGroup)
    }
}

fn fault_of_name<'a>(context: &SubjectContext<'a>, name: &str) -> Option<EntryFault<'a>> {
    let user = context.subject().user();
    if user.is_some_and(|user| is_same_but_for_case(name, &user.login)) {
        return Some(EntryFault::UnquotedLogin);
    }
    let grantees = grantees_named(context, name);
    if !grantees.is_empty() {
        let mut grantees = grantees.into_iter();
        return grantees.find_map(|grantee| fault_of_grantee(context, grantee));
    }
    if is_full_name(context, name) {
        return Some(EntryFault::FullName);
    }

    let mut group_names = context.model().groups.iter().map(|group| &group.name);
    match group_names.find(|other| is_same_but_for_case(name, other)) {
        Some(other) => Some(EntryFault::GroupInOtherCase(other)),
        None => Some(EntryFault::NoSuchName),
    }
}

fn fault_of_grantee<'a>(context: &SubjectContext<'a>, grantee: Grantee) -> Option<EntryFault<'a>> {
    let model = context.model();
    let named = match grantee {
        Grantee::Group(id) => id,
        Grantee::Role(id) => {
            let application = model.application(context.form().application.as_ref())?;
            let state = application.state();
            let is_unmapped = application.role(id)?.groups_in(state).is_empty();
            return is_unmapped.then_some(EntryFault::RoleUnmapped(state));
        }
    };

    let groups = &model.groups;
    let subject = context.subject();
    if subject.listed_groups().contains(&named) && groups.computed_order().contains(&named) {
        return Some(EntryFault::ListedInComputedGroup);
    }
    let mut ancestors = groups.ancestors(named);
    if let Some(ancestor) = ancestors.find(|&ancestor| context.is_always_in(ancestor)) {
        return Some(EntryFault::InAncestor(ancestor));
    }

    let mut own_groups = subject.listed_groups().to_vec();
    own_groups.extend(subject.stand_in_group());
    own_groups
        .into_iter()
        .find(|&own| groups.ancestors(own).any(|ancestor| ancestor == named))
        .map(EntryFault::InDescendant)
}

/// The groups that have this name, and the roles of the form's application that do.
fn grantees_named(context: &SubjectContext, name: &str) -> Vec<Grantee> {
    let model = context.model();
    let groups = model.groups.named(name).iter();
    let mut grantees: Vec<_> = groups.copied().map(Grantee::Group).collect();
    if let Some(application) = model.application(context.form().application.as_ref()) {
        let role_name = name.strip_prefix("role:").unwrap_or(name);
        for role in application.roles_named(role_name) {
            grantees.push(Grantee::Role(role.id));
        }
    }
    grantees
}

fn is_full_name(context: &SubjectContext, name: &str) -> bool {
    let full_name = context.subject().user().and_then(|user| user.name.as_ref());
    full_name.is_some_and(|full_name| is_same_but_for_case(name, full_name))
}

fn is_same_but_for_case(first: &str, second: &str) -> bool {
    first.to_lowercase() == second.to_lowercase()
}
