//! The changes to a user's Group List that may make them a member of a group.
//!
//! Nobody joins a computed group. They join or leave the regular groups that it is computed from.

use crate::access::context::SubjectContext;
use crate::edit::Edit;
use crate::model::{Expression, GroupId, Membership, User};
use crate::support::OrderedSet;

/// The user should be in `group`, or should not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct WantedMembership {
    group: GroupId,
    member: bool,
}

/// Single edits that each bring the subject nearer to being in `group`. A definition with AND can
/// take several of them. None is about Administrator or Sub Administrator.
pub(super) fn steps_into(context: &SubjectContext, group: GroupId) -> Vec<Edit> {
    let Some(user) = context.subject().user() else {
        return Vec::new();
    };
    let groups = &context.model().groups;

    let mut edits = Vec::new();
    let mut all_wanted = OrderedSet::from_iter([WantedMembership {
        group,
        member: true,
    }]);
    let mut next = 0;
    while let Some(&wanted) = all_wanted.get_index(next) {
        next += 1;
        if let Some(group) = groups.get(wanted.group)
            && let Membership::Computed { expression, .. } = &group.membership
        {
            let definition = UserInDefinition { context, user };
            definition.add_wanted(expression, wanted.member, &mut all_wanted);
        } else if groups.is_joinable(wanted.group)
            && !is_privileged(wanted.group)
            && user.groups.contains(&wanted.group) != wanted.member
        {
            edits.push(Edit::Membership {
                login: user.login.clone(),
                group: wanted.group,
                member: wanted.member,
            });
        }
    }
    edits
}

fn is_privileged(group: GroupId) -> bool {
    group == GroupId::ADMINISTRATOR || group == GroupId::SUB_ADMINISTRATOR
}

/// Reads the definition of a computed group for one user.
struct UserInDefinition<'c, 'a> {
    context: &'c SubjectContext<'a>,
    user: &'a User,
}

impl UserInDefinition<'_, '_> {
    /// Adds the memberships that keep `term` from being `should_hold`.
    fn add_wanted(
        &self,
        term: &Expression<GroupId>,
        should_hold: bool,
        wanted: &mut OrderedSet<WantedMembership>,
    ) {
        if self.holds(term) == should_hold {
            return;
        }
        match term {
            Expression::Group(group) => {
                wanted.insert(WantedMembership {
                    group: *group,
                    member: should_hold,
                });
            }
            Expression::Login(_) => {}
            Expression::Not(inner) => self.add_wanted(inner, !should_hold, wanted),
            Expression::All(terms) | Expression::Any(terms) => {
                for inner in terms {
                    self.add_wanted(inner, should_hold, wanted);
                }
            }
        }
    }

    /// A membership that is unknown counts as none. That can only cost a remedy, since each is
    /// proven afterwards.
    fn holds(&self, term: &Expression<GroupId>) -> bool {
        match term {
            Expression::Group(group) => self.context.is_always_in(*group),
            Expression::Login(login) => *login == self.user.login,
            Expression::Not(inner) => !self.holds(inner),
            Expression::All(terms) => terms.iter().all(|inner| self.holds(inner)),
            Expression::Any(terms) => terms.iter().any(|inner| self.holds(inner)),
        }
    }
}
