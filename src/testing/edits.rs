//! Random edits to the random models.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::sample::select;

use super::models::{APPLICATIONS, FORMS, GROUPS, ROLES, USERS};
use crate::edit::{self, Edit, InheritingObject};
use crate::model::{FieldId, Grantee, GroupId, Model, Name, RoleId, State};
use crate::support::word::Word;

/// A model may refuse some of these. [`accepted`] leaves those out.
pub(crate) fn any_edits(count: RangeInclusive<usize>) -> impl Strategy<Value = Vec<Edit>> {
    let edit = prop_oneof![
        2 => field_grant().boxed(),
        1 => form_grant().boxed(),
        1 => link_grant().boxed(),
        2 => user_edit().boxed(),
        2 => group_edit().boxed(),
        2 => application_edit().boxed(),
        3 => switch_edit().boxed(),
    ];
    prop::collection::vec(edit, count)
}

/// Those of `edits` that `model` accepts, one after the other.
pub(crate) fn accepted(model: &Model, edits: Vec<Edit>) -> Vec<Edit> {
    let mut edited = model.clone();
    let mut accepted = Vec::new();
    for edit in edits {
        if let Ok(next) = edit::applied(&edited, std::slice::from_ref(&edit)) {
            edited = next;
            accepted.push(edit);
        }
    }
    accepted
}

fn field_grant() -> impl Strategy<Value = Edit> {
    let parts = (form(), field(), grantee(), prop::option::of(word()));
    parts.prop_map(|(form, field, grantee, grant)| Edit::FieldGrant {
        form,
        field,
        grantee,
        grant,
    })
}

fn form_grant() -> impl Strategy<Value = Edit> {
    let parts = (form(), grantee(), prop::option::of(word()));
    parts.prop_map(|(form, grantee, visibility)| Edit::FormGrant {
        form,
        grantee,
        visibility,
    })
}

fn link_grant() -> impl Strategy<Value = Edit> {
    (grantee(), any::<bool>()).prop_map(|(grantee, granted)| Edit::LinkGrant {
        link: "L1".into(),
        grantee,
        granted,
    })
}

fn user_edit() -> impl Strategy<Value = Edit> {
    let parts = (login(), group(), any::<bool>());
    let membership = parts.prop_map(|(login, group, member)| Edit::Membership {
        login,
        group,
        member,
    });
    let license = (login(), word()).prop_map(|(login, license)| Edit::License { login, license });
    prop_oneof![membership, license]
}

fn group_edit() -> impl Strategy<Value = Edit> {
    let parts = (group(), prop::option::of(group()));
    let parent = parts.prop_map(|(group, parent)| Edit::Parent { group, parent });
    let maximum = (group(), word()).prop_map(|(group, max)| Edit::Maximum { group, max });
    prop_oneof![parent, maximum]
}

fn application_edit() -> impl Strategy<Value = Edit> {
    let parts = (application(), role(), state(), group(), any::<bool>());
    let mapping = parts.prop_map(|(application, role, state, group, mapped)| Edit::Mapping {
        application,
        role,
        state,
        group,
        mapped,
    });
    let parts = (application(), state());
    let new_state = parts.prop_map(|(application, state)| Edit::State { application, state });
    prop_oneof![mapping, new_state]
}

fn switch_edit() -> impl Strategy<Value = Edit> {
    let inherit = (form(), any::<bool>()).prop_map(|(form, on)| Edit::Inherit {
        object: InheritingObject::Form(form),
        on,
    });
    let parts = (form(), field(), any::<bool>());
    let submit = parts.prop_map(|(form, field, on)| Edit::AnyUserSubmit { form, field, on });
    prop_oneof![inherit, submit, word().prop_map(Edit::SubmitterMode)]
}

fn word<T: Word + Debug>() -> impl Strategy<Value = T> {
    select(T::ALL)
}

fn form() -> impl Strategy<Value = Name> {
    select(FORMS.to_vec()).prop_map(Name::from)
}

fn field() -> impl Strategy<Value = FieldId> {
    select(vec![8, 9, 1, 2, 20, 21, 22, 30, 31, 32, 40, 41, 112]).prop_map(FieldId)
}

fn grantee() -> impl Strategy<Value = Grantee> {
    let ids = [&GROUPS[..], &ROLES, &[0, 3]].concat();
    select(ids).prop_map(|id| Grantee::from_number(id).unwrap())
}

fn group() -> impl Strategy<Value = GroupId> {
    select(vec![100, 101, 102, 103, 104, 105, 107, 0, 7]).prop_map(GroupId)
}

fn login() -> impl Strategy<Value = Name> {
    (0..USERS).prop_map(|number| format!("u{number}").into())
}

fn application() -> impl Strategy<Value = Name> {
    select(APPLICATIONS.to_vec()).prop_map(Name::from)
}

fn role() -> impl Strategy<Value = RoleId> {
    select(ROLES.to_vec()).prop_map(|id| id.try_into().unwrap())
}

fn state() -> impl Strategy<Value = State> {
    select(State::STANDARD.to_vec())
}
