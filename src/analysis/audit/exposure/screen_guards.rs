//! Whom the screen alone keeps from a field.
//!
//! Users can choose their view, so a field counts as kept from them only if no view gives it.

use std::cell::OnceCell;

use super::filter_guards::{FieldGuard, FilterGuards};
use super::link_changes::{LinkChanges, Restriction, SingledOut};
use super::plumbing::views_of;
use super::user_conditions::UserConditions;
use crate::access::{FormAccess, Perspective, SubjectBounds, SubjectSet};
use crate::model::{Field, FieldId, GroupId, ViewIndex};

/// A restriction on one field that an API client is not bound by.
pub(super) struct ScreenGuard<'a> {
    pub(super) field: &'a Field,
    /// The subjects whom it binds whatever they do on the screen.
    pub(super) surely: SubjectSet,
    /// The others whom it may bind, as on requests that are not their own.
    pub(super) perhaps: SubjectSet,
    /// Whether it binds some users and not others.
    pub(super) depends_on_user: bool,
    /// Whether all of these subjects get by API, on every request, what it keeps from them.
    pub(super) is_open_on_every_request: bool,
}

/// Who gets a field on the screen, on at least one view.
#[derive(Default)]
struct OnAnyView {
    /// Their permissions give it, containers included, on a view that it is on.
    permitted: SubjectSet,
    free: SubjectBounds,
    shown: SubjectSet,
}

/// Finds the guards on the fields of one form.
pub(super) struct GuardSearch<'s, 'a> {
    access: &'s FormAccess<'a>,
    conditions: &'s UserConditions<'a>,
    pub(super) links: LinkChanges<'s, 'a>,
    /// These are built on first use, since most forms have no field that needs them.
    screens: OnceCell<Vec<FormAccess<'a>>>,
    filter_guards: OnceCell<FilterGuards>,
    seeing_others_requests: OnceCell<SubjectSet>,
}

impl<'s, 'a> GuardSearch<'s, 'a> {
    pub(super) fn new(access: &'s FormAccess<'a>, conditions: &'s UserConditions<'a>) -> Self {
        Self {
            access,
            conditions,
            links: LinkChanges::on(access, conditions),
            screens: OnceCell::new(),
            filter_guards: OnceCell::new(),
            seeing_others_requests: OnceCell::new(),
        }
    }

    /// The guard on `field`, if it keeps anybody from what they get by API.
    ///
    /// Administrators never count. Nor do those whom a container's list stops, since the rule about
    /// containers reports them.
    pub(super) fn guard(
        &self,
        field: &'a Field,
        restriction: Restriction,
    ) -> Option<ScreenGuard<'a>> {
        if !self.links.can_restrict(field, restriction) {
            return None;
        }
        let permitted = restriction.free_in(self.access.answers(field));
        let ordinary = permitted
            .on_some
            .clone()
            .without(&self.access.admins().possibly);
        let by_api = self.unguarded_by_filters(ordinary, field, restriction);
        if by_api.is_empty() {
            return None;
        }

        let on_screen = self.on_any_view(field, restriction);
        let mut exposed = by_api.and(&on_screen.permitted);
        if restriction == Restriction::Locked {
            // Those who never see the field are reported for that.
            exposed = exposed.and(&on_screen.shown);
        }
        let exposed = exposed.without(&on_screen.free.always);
        if exposed.is_empty() {
            return None;
        }

        let singled_out = self.links.singled_out(field, restriction);
        let surely = exposed.clone().without(&on_screen.free.possibly);
        let undecided = exposed.and(&on_screen.free.possibly);
        let perhaps = self.beyond_permissions(undecided, &singled_out, field, restriction);
        let bound = surely.clone().or(&perhaps);
        if bound.is_empty() {
            return None;
        }
        Some(ScreenGuard {
            field,
            surely,
            perhaps,
            depends_on_user: singled_out.is_asked || !on_screen.free.possibly.is_empty(),
            is_open_on_every_request: bound.without(&permitted.always).is_empty(),
        })
    }

    /// Who can change `field` by API, with no filter surely in the way.
    pub(super) fn changing_by_api(&self, field: &'a Field) -> SubjectBounds {
        let unguarded =
            self.unguarded_by_filters(SubjectSet::Everybody, field, Restriction::Locked);
        let permitted = self.access.answers(field).change;
        permitted.and(&SubjectBounds::surely(&unguarded))
    }

    /// Those of `subjects` whom no filter surely restricts in the same way.
    fn unguarded_by_filters(
        &self,
        subjects: SubjectSet,
        field: &Field,
        restriction: Restriction,
    ) -> SubjectSet {
        let filters = self.filters_on(field);
        subjects.without(match restriction {
            Restriction::Hidden => &filters.never_read,
            Restriction::Locked => &filters.never_change,
        })
    }

    pub(super) fn filters_on(&self, field: &Field) -> FieldGuard {
        let filters = self
            .filter_guards
            .get_or_init(|| FilterGuards::on(self.access, self.conditions));
        filters.of(field.id)
    }

    fn on_any_view(&self, field: &'a Field, restriction: Restriction) -> OnAnyView {
        let mut any = OnAnyView::default();
        for screen in self.screens.get_or_init(|| self.open_screens()) {
            if field.display.on(screen.view()).is_none() {
                continue;
            }
            if screen.view() == ViewIndex::default() {
                // The caller has only those whom this view permits.
                any.permitted = SubjectSet::Everybody;
            } else if any.permitted != SubjectSet::Everybody {
                let permitted = screen.seen_from(Perspective::Permissions).answers(field);
                any.permitted.add(&restriction.free_in(permitted).on_some);
            }

            let answers = screen.answers(field);
            any.shown.add(&answers.view.possibly);
            any.free = any.free.or(&restriction.free_in(answers));
        }
        any
    }

    fn open_screens(&self) -> Vec<FormAccess<'a>> {
        let access = self.access;
        let mut screens = vec![access.seen_from(Perspective::Screen)];
        for view in views_of(access.form()).skip(1) {
            let on_view = FormAccess::on_view(access.population(), access.form(), view);
            screens.push(on_view.seen_from(Perspective::Screen));
        }
        screens
    }

    /// Those of `subjects` whom a link may restrict on a request where their permissions do not.
    /// A link that spares a request's owner often just mirrors a grant to Submitter or Assignee.
    fn beyond_permissions(
        &self,
        subjects: SubjectSet,
        singled_out: &SingledOut,
        field: &Field,
        restriction: Restriction,
    ) -> SubjectSet {
        let restricted = subjects.and(&singled_out.on_some_request);
        let spared_as_owners = restricted.clone().without(&singled_out.on_own_request);
        if spared_as_owners.is_empty() {
            return restricted;
        }

        let seeing = self.seeing_others_requests.get_or_init(|| {
            match self.access.form().field(FieldId::REQUEST_ID) {
                Some(request_id) => self.granted_to_others(request_id, Restriction::Hidden),
                None => SubjectSet::Everybody,
            }
        });
        let not_as_owners = self.granted_to_others(field, restriction).and(seeing);
        restricted.without(&spared_as_owners.without(&not_as_owners))
    }

    /// The subjects whom the list of `field` reaches other than as Submitter or Assignee.
    fn granted_to_others(&self, field: &Field, restriction: Restriction) -> SubjectSet {
        let mut subjects = SubjectSet::Nobody;
        for (grantee, grant) in field.permissions.iter() {
            if !matches!(
                grantee.group(),
                Some(GroupId::SUBMITTER | GroupId::ASSIGNEE)
            ) {
                let delivered = self.access.delivered_by(grantee, grant);
                subjects.add(&restriction.free_in(delivered).on_some);
            }
        }
        subjects
    }
}
