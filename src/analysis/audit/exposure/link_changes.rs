//! What the links of one form can hide or lock, and whom they single out in doing so.

use std::cell::RefCell;
use std::iter;

use super::plumbing::views_of;
use super::user_conditions::{ConditionalActions, OnRequests, UserConditions};
use crate::access::{Answers, FormAccess, SubjectBounds, SubjectSet};
use crate::model::{ActiveLink, Field, FieldId, Grantee, Name, Trigger, ViewIndex, WorkflowAction};
use crate::support::Map;

/// The triggers that fire as an existing request opens.
const OPENING: [Trigger; 3] = [Trigger::WindowOpen, Trigger::WindowLoaded, Trigger::Display];

/// The two ways in which the screen keeps a user from a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Restriction {
    Hidden,
    /// Read-only or disabled.
    Locked,
}

impl Restriction {
    /// The subjects who have what the restriction takes away.
    pub(super) fn free_in(self, answers: Answers) -> SubjectBounds {
        match self {
            Self::Hidden => answers.view,
            Self::Locked => answers.change,
        }
    }

    pub(super) fn is_on_view(self, field: &Field, view: ViewIndex) -> bool {
        let Some(properties) = field.display.on(view) else {
            return true;
        };
        match self {
            Self::Hidden => properties.hidden,
            Self::Locked => properties.access.is_locked(),
        }
    }
}

/// A link's action that imposes or lifts a restriction.
struct LinkChange<'a> {
    link: &'a ActiveLink,
    branch: ConditionalActions<'a>,
    imposes: bool,
}

impl LinkChange<'_> {
    /// One without triggers runs from a guide, which may be called as the form opens.
    fn may_be_at_opening(&self) -> bool {
        let execution = &self.link.execution;
        execution.triggers.is_empty() || OPENING.iter().any(|&trigger| execution.fires_on(trigger))
    }
}

/// The subjects whom links may restrict because of who they are.
#[derive(Clone, Default)]
pub(super) struct SingledOut {
    pub(super) on_some_request: SubjectSet,
    /// These are not spared even where the request names them.
    pub(super) on_own_request: SubjectSet,
    /// Whether any of the links asks who the user is, whatever comes of it.
    pub(super) is_asked: bool,
}

/// The Change Field actions of one form's enabled links, by what they change.
pub(super) struct LinkChanges<'s, 'a> {
    access: &'s FormAccess<'a>,
    conditions: &'s UserConditions<'a>,
    changes: Map<(FieldId, Restriction), Vec<LinkChange<'a>>>,
    /// A container is asked about once for each field in it.
    singled_out_cache: RefCell<Map<(FieldId, Restriction), SingledOut>>,
}

impl<'s, 'a> LinkChanges<'s, 'a> {
    pub(super) fn on(access: &'s FormAccess<'a>, conditions: &'s UserConditions<'a>) -> Self {
        let mut changes = Self {
            access,
            conditions,
            changes: Map::default(),
            singled_out_cache: RefCell::default(),
        };
        for link in access.model().workflow.links_on(&access.form().name) {
            if link.enabled {
                for branch in ConditionalActions::of(&link.execution) {
                    changes.index_changes(link, branch);
                }
            }
        }
        changes
    }

    fn index_changes(&mut self, link: &'a ActiveLink, branch: ConditionalActions<'a>) {
        for action in branch.actions {
            let WorkflowAction::ChangeField(change) = action else {
                continue;
            };
            let locks = change.access.map(|access| access.is_locked());
            for (restriction, imposes) in [
                (Restriction::Hidden, change.hidden),
                (Restriction::Locked, locks),
            ] {
                if let Some(imposes) = imposes
                    && !change.indirect
                {
                    let changes = self.changes.entry((change.field, restriction));
                    changes.or_default().push(LinkChange {
                        link,
                        branch,
                        imposes,
                    });
                }
            }
        }
    }

    fn changes_to(&self, holder: &Field, restriction: Restriction) -> &[LinkChange<'a>] {
        let changes = self.changes.get(&(holder.id, restriction));
        changes.map_or(&[], Vec::as_slice)
    }

    /// Whether `field` can come to have the restriction on every view that lets users see it. This
    /// runs no link, and spares most fields the rest.
    pub(super) fn can_restrict(&self, field: &'a Field, restriction: Restriction) -> bool {
        let mut is_on_any_view = false;
        for view in views_of(self.access.form()) {
            if field.display.on(view).is_none() {
                continue;
            }
            if self.can_impose(field, restriction, view) {
                is_on_any_view = true;
            } else if !self.can_impose(field, Restriction::Hidden, view) {
                return false;
            }
        }
        is_on_any_view
    }

    fn can_impose(&self, field: &'a Field, restriction: Restriction, view: ViewIndex) -> bool {
        self.holders(field, restriction, view).any(|holder| {
            let mut changes = self.changes_to(holder, restriction).iter();
            restriction.is_on_view(holder, view) || changes.any(|change| change.imposes)
        })
    }

    /// The field and, since they hide it too but do not lock it, the containers around it.
    fn holders(
        &self,
        field: &'a Field,
        restriction: Restriction,
        view: ViewIndex,
    ) -> impl Iterator<Item = &'a Field> + use<'a> {
        let containers = self.access.form().ancestors(field, view);
        iter::once(field).chain(containers.take_while(move |_| restriction == Restriction::Hidden))
    }

    fn holders_on_any_view(
        &self,
        fields: &[&'a Field],
        restriction: Restriction,
    ) -> Vec<&'a Field> {
        let mut holders = Vec::new();
        for field in fields {
            for view in views_of(self.access.form()) {
                holders.extend(self.holders(field, restriction, view));
            }
        }
        holders.sort_by_key(|holder| holder.id);
        holders.dedup_by_key(|holder| holder.id);
        holders
    }

    /// The links that change the property of `fields`. If some ask who the user is, in their Run If
    /// or else with their own list, the others are left out.
    pub(super) fn links_behind(&self, fields: &[&'a Field], restriction: Restriction) -> Vec<Name> {
        let mut links = Vec::new();
        for holder in self.holders_on_any_view(fields, restriction) {
            let changes = self.changes_to(holder, restriction).iter();
            links.extend(changes.map(|change| change.link));
        }
        links.sort_by_key(|link| &link.name);
        links.dedup_by_key(|link| &link.name);

        let mut by_user = links.clone();
        by_user.retain(|link| {
            !link.permissions.contains(&Grantee::PUBLIC)
                || self.conditions.ask_about_user(&link.execution)
        });
        let chosen = if by_user.is_empty() { links } else { by_user };
        chosen.iter().map(|link| link.name.clone()).collect()
    }

    /// Whom the links may keep from `field`, whatever the permissions.
    pub(super) fn singled_out(&self, field: &'a Field, restriction: Restriction) -> SingledOut {
        let mut cache = self.singled_out_cache.borrow_mut();
        let mut all = SingledOut::default();
        for holder in self.holders_on_any_view(&[field], restriction) {
            let by_holder = cache
                .entry((holder.id, restriction))
                .or_insert_with(|| self.singled_out_at(holder, restriction));
            all.on_some_request.add(&by_holder.on_some_request);
            all.on_own_request.add(&by_holder.on_own_request);
            all.is_asked |= by_holder.is_asked;
        }
        all
    }

    fn singled_out_at(&self, holder: &Field, restriction: Restriction) -> SingledOut {
        let mut changes = self.changes_to(holder, restriction).iter();
        if !changes.any(|change| self.conditions.ask_about_user(&change.link.execution)) {
            return SingledOut::default();
        }
        SingledOut {
            on_some_request: self.restricted(holder, restriction, OnRequests::Some),
            on_own_request: self.restricted(holder, restriction, OnRequests::Own),
            is_asked: true,
        }
    }

    fn restricted(
        &self,
        holder: &Field,
        restriction: Restriction,
        requests: OnRequests,
    ) -> SubjectSet {
        let mut views = views_of(self.access.form());
        let starts_restricted = views.all(|view| restriction.is_on_view(holder, view));

        let mut restricted = SubjectSet::Nobody;
        let mut freed = SubjectSet::Nobody;
        for change in self.changes_to(holder, restriction) {
            let asks_about_user = self.conditions.ask_about_user(&change.link.execution);
            if change.imposes {
                if asks_about_user && change.may_be_at_opening() {
                    let taking = self.conditions.may_take(change.branch, requests);
                    restricted.add(&taking.and(&self.access.runs(change.link).on_some));
                }
                continue;
            }

            let mut lifted = self.access.runs(change.link).possibly;
            if asks_about_user {
                let missing = self.conditions.may_miss(change.branch, requests);
                lifted = lifted.without(&missing);
                if starts_restricted {
                    restricted.add(&missing);
                }
            }
            // A link that frees the field as the form opens may well be undone by the next one.
            if starts_restricted || !change.may_be_at_opening() {
                freed.add(&lifted);
            }
        }
        restricted.without(&freed)
    }
}
