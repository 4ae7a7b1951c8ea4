//! The changes that an admin can try on a model.

mod wording;

pub(crate) use wording::{EditWording, on_or_off};

use crate::model::{
    FieldId, Form, Grant, Grantee, GroupId, Level, License, Model, Name, RoleId, State,
    SubmitterMode, Visibility,
};

/// Something that has an inheritance switch.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Object {
    Form(Name),
    Link(Name),
    Guide(Name),
    Application(Name),
}

/// Names its target by name or ID, so that it can be applied to a reloaded model as well.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edit {
    FieldGrant {
        form: Name,
        field: FieldId,
        grantee: Grantee,
        grant: Option<Grant>,
    },
    FormGrant {
        form: Name,
        grantee: Grantee,
        visibility: Option<Visibility>,
    },
    LinkGrant {
        link: Name,
        grantee: Grantee,
        granted: bool,
    },
    Membership {
        login: Name,
        group: GroupId,
        member: bool,
    },
    License {
        login: Name,
        license: License,
    },
    Parent {
        group: GroupId,
        parent: Option<GroupId>,
    },
    Maximum {
        group: GroupId,
        max: Level,
    },
    Mapping {
        application: Name,
        role: RoleId,
        state: State,
        group: GroupId,
        mapped: bool,
    },
    State {
        application: Name,
        state: State,
    },
    Inherit {
        object: Object,
        on: bool,
    },
    AnyUserSubmit {
        form: Name,
        field: FieldId,
        on: bool,
    },
    SubmitterMode(SubmitterMode),
}

/// Why an edit cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(pub(crate) String);

fn found<T>(item: Option<T>, what: &str, name: impl std::fmt::Display) -> Result<T, Refusal> {
    item.ok_or_else(|| Refusal(format!("there is no {what} {name}")))
}

fn set_member<T: PartialEq>(list: &mut Vec<T>, item: T, is_member: bool) {
    if is_member {
        crate::support::text::push_new(list, item)
    } else {
        list.retain(|other| *other != item)
    }
}

impl Edit {
    /// Whose entry in a permission list it sets.
    pub(crate) fn grantee(&self) -> Option<Grantee> {
        match self {
            Self::FieldGrant { grantee, .. }
            | Self::FormGrant { grantee, .. }
            | Self::LinkGrant { grantee, .. } => Some(*grantee),
            _ => None,
        }
    }

    /// Leaves `model` as it was if it refuses.
    pub(crate) fn apply(&self, model: &mut Model) -> Result<(), Refusal> {
        self.check(model)?;
        match self {
            Self::FieldGrant {
                form,
                field,
                grantee,
                grant,
            } => {
                let form = found(model.forms.get_mut(form), "form", form)?;
                found(form.field_mut(*field), "field", field)?
                    .permissions
                    .set(*grantee, *grant);
            }
            Self::FormGrant {
                form,
                grantee,
                visibility,
            } => {
                found(model.forms.get_mut(form), "form", form)?
                    .permissions
                    .set(*grantee, *visibility);
            }
            Self::LinkGrant {
                link,
                grantee,
                granted,
            } => {
                set_member(
                    &mut found(model.workflow.link_mut(link), "active link", link)?.permissions,
                    *grantee,
                    *granted,
                );
            }
            Self::Membership {
                login,
                group,
                member,
            } => {
                set_member(
                    &mut found(model.users.get_mut(login), "user", login)?.groups,
                    *group,
                    *member,
                );
            }
            Self::License { login, license } => {
                found(model.users.get_mut(login), "user", login)?.license = *license
            }
            Self::Parent { group, parent } => {
                found(model.groups.get_mut(*group), "group", group)?.parent = *parent
            }
            Self::Maximum { group, max } => {
                found(model.groups.get_mut(*group), "group", group)?.max = *max
            }
            Self::Mapping {
                application,
                role,
                state,
                group,
                mapped,
            } => {
                let roles = &mut found(
                    model.applications.get_mut(application),
                    "application",
                    application,
                )?
                .roles;
                let role = found(
                    roles.iter_mut().find(|known| known.id == *role),
                    "role",
                    role,
                )?;
                let mut groups = role.groups_in(state).to_vec();
                set_member(&mut groups, *group, *mapped);
                role.map(state.clone(), groups);
            }
            Self::State { application, state } => {
                found(
                    model.applications.get_mut(application),
                    "application",
                    application,
                )?
                .given_state = Some(state.clone());
            }
            Self::Inherit { object, on } => *object.switch(model)? = *on,
            Self::AnyUserSubmit { form, field, on } => {
                let form = found(model.forms.get_mut(form), "form", form)?;
                found(form.field_mut(*field), "field", field)?.any_user_submit = *on;
            }
            Self::SubmitterMode(mode) => model.settings.submitter_mode = Some(*mode),
        }
        Ok(())
    }

    fn check(&self, model: &Model) -> Result<(), Refusal> {
        let groups = &model.groups;
        match self {
            Self::FieldGrant {
                form,
                grantee,
                grant: Some(grant),
                ..
            } => {
                let form = found(model.forms.get(form), "form", form)?;
                check_listable(model, *grantee, form)?;
                let max = model.maximum(*grantee, form.application.as_ref());
                let name = model.describe(*grantee, form.application.as_ref());
                refuse_if(grant.level() > max, || {
                    format!("the maximum of {name} is {max}, so it cannot be granted {grant}")
                })
            }
            Self::FormGrant {
                form,
                grantee,
                visibility: Some(_),
            } => check_listable(model, *grantee, found(model.forms.get(form), "form", form)?),
            Self::LinkGrant {
                link,
                grantee,
                granted: true,
            } => {
                let link = found(model.workflow.links().get(link), "active link", link)?;
                check_known(model, *grantee, link.application.as_ref())
            }
            Self::Membership {
                group,
                member: true,
                ..
            } => {
                check_known(model, Grantee::Group(*group), None)?;
                let name = groups.describe(*group);
                refuse_if(!groups.is_joinable(*group), || {
                    format!("a Group List has no say in who is in {name}")
                })
            }
            Self::Mapping {
                group,
                mapped: true,
                ..
            } => check_known(model, Grantee::Group(*group), None),
            Self::Parent {
                group,
                parent: Some(parent),
            } => {
                check_known(model, Grantee::Group(*parent), None)?;
                let is_cycle =
                    parent == group || groups.ancestors(*parent).any(|ancestor| ancestor == *group);
                let (group, parent) = (groups.describe(*group), groups.describe(*parent));
                refuse_if(is_cycle, || {
                    format!("under {parent}, {group} would be its own ancestor: that is a cycle")
                })
            }
            Self::AnyUserSubmit { form, field, .. } => {
                let field = found(
                    found(model.forms.get(form), "form", form)?.field(*field),
                    "field",
                    field,
                )?;
                refuse_if(!field.kind.holds_data(), || {
                    format!("{} holds no data to submit", field.describe())
                })
            }
            _ => Ok(()),
        }
    }

    /// The edits that replace a form's or field's list by its application's template.
    pub(crate) fn defaults(
        model: &Model,
        form: &Form,
        field: Option<FieldId>,
    ) -> Result<Vec<Self>, Refusal> {
        let owner = model.application(form.application.as_ref());
        let owner =
            owner.ok_or_else(|| Refusal(format!("{} is in no loaded application", form.name)))?;
        let lacks = |what| format!("{} has no default permissions for {what}", owner.name);
        let name = || form.name.clone();
        let Some(field) = field.and_then(|id| form.field(id)) else {
            refuse_if(owner.form_defaults.is_empty(), || lacks("forms"))?;
            let differences = form
                .permissions
                .differences(&owner.form_defaults)
                .into_iter();
            return Ok(differences
                .map(|(grantee, _, visibility)| Self::FormGrant {
                    form: name(),
                    grantee,
                    visibility,
                })
                .collect());
        };
        refuse_if(owner.field_defaults.is_empty(), || lacks("fields"))?;
        let differences = field
            .permissions
            .differences(&owner.field_defaults)
            .into_iter();
        Ok(differences
            .map(|(grantee, _, grant)| Self::FieldGrant {
                form: name(),
                field: field.id,
                grantee,
                grant,
            })
            .collect())
    }
}

fn refuse_if(is_wrong: bool, reason: impl FnOnce() -> String) -> Result<(), Refusal> {
    if is_wrong {
        Err(Refusal(reason()))
    } else {
        Ok(())
    }
}

/// Where groups or roles are not loaded at all, any ID may be real.
fn check_known(model: &Model, grantee: Grantee, application: Option<&Name>) -> Result<(), Refusal> {
    let is_known = match grantee {
        Grantee::Group(id) => model.groups.exists(id) || model.groups.declared().is_empty(),
        Grantee::Role(id) => {
            model.role(application, id).is_some() || model.roles_unknown(application)
        }
    };
    refuse_if(!is_known, || {
        format!("there is no {}", model.describe(grantee, application))
    })
}

fn check_listable(model: &Model, grantee: Grantee, form: &Form) -> Result<(), Refusal> {
    check_known(model, grantee, form.application.as_ref()).or_else(|refusal| {
        if form.grantees().any(|listed| listed == grantee) {
            Ok(())
        } else {
            Err(refusal)
        }
    })
}

impl Object {
    pub(crate) fn name(&self) -> &Name {
        let (Self::Form(name) | Self::Link(name) | Self::Guide(name) | Self::Application(name)) =
            self;
        name
    }

    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Form(_) => "form",
            Self::Link(_) => "active link",
            Self::Guide(_) => "guide",
            Self::Application(_) => "application",
        }
    }

    fn switch<'m>(&self, model: &'m mut Model) -> Result<&'m mut bool, Refusal> {
        let switch = match self {
            Self::Form(name) => model.forms.get_mut(name).map(|form| &mut form.inherit),
            Self::Link(name) => model.workflow.link_mut(name).map(|link| &mut link.inherit),
            Self::Guide(name) => model
                .workflow
                .guides
                .get_mut(name)
                .map(|guide| &mut guide.inherit),
            Self::Application(name) => model
                .applications
                .get_mut(name)
                .map(|application| &mut application.inherit),
        };
        found(switch, self.kind(), self.name())
    }
}

/// `model` with all of `edits`, or the first refusal.
pub(crate) fn applied(model: &Model, edits: &[Edit]) -> Result<Model, Refusal> {
    let mut model = model.clone();
    edits.iter().try_for_each(|edit| edit.apply(&mut model))?;
    Ok(model)
}
