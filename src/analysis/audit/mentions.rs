//! Where the model names a group or role that reaches nobody, for being undefined or unmapped.

use std::collections::BTreeMap;
use std::fmt;

use super::finding::Finding;
use super::scratch::is_transient;
use crate::model::{Application, Field, Form, Grantee, GroupId, Model, Name, RoleId};
use crate::support::text;

/// A group, or a role together with the application in which its ID is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MentionedGrantee<'a> {
    pub(super) grantee: Grantee,
    pub(super) application: Option<&'a Name>,
}

/// An object that names a group or role.
#[derive(Clone, Copy)]
enum MentionPlace<'a> {
    Form(&'a Form),
    Field(&'a Form, &'a Field),
    Link(&'a Name),
    Guide(&'a Name),
    WebService(&'a Name),
    Application(&'a Name),
    Group(&'a Name),
    User(&'a Name),
}

/// How closely a place bears on one form, from the least to the most.
#[derive(PartialEq, PartialOrd)]
enum Bearing {
    None,
    /// The place is no part of any form, but can decide who has what on this one.
    Indirect,
    OnTheForm,
}

impl MentionPlace<'_> {
    fn bearing_on(self, model: &Model, focus: &Form) -> Bearing {
        let is_indirect = match self {
            Self::Form(form) | Self::Field(form, _) => {
                if form.name == focus.name {
                    return Bearing::OnTheForm;
                }
                false
            }
            Self::Link(name) => {
                let mut links = model.workflow.links_on(&focus.name);
                links.any(|link| link.name == *name)
            }
            Self::Application(name) => focus.application.as_ref() == Some(name),
            Self::WebService(_) => false,
            Self::Guide(_) | Self::Group(_) | Self::User(_) => true,
        };
        if is_indirect {
            Bearing::Indirect
        } else {
            Bearing::None
        }
    }
}

impl fmt::Display for MentionPlace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Form(form) => write!(f, "the form {}", form.name),
            Self::Field(form, field) => write!(f, "{} on {}", field.name, form.name),
            Self::Link(name) => write!(f, "the link {name}"),
            Self::Guide(name) => write!(f, "the guide {name}"),
            Self::WebService(name) => write!(f, "the web service {name}"),
            Self::Application(name) => write!(f, "the application {name}"),
            Self::Group(name) => write!(f, "the group {name}"),
            Self::User(login) => write!(f, "the user {login}"),
        }
    }
}

/// The places that name one group or role. It is displayed as `the form Ticket and 2 other places`.
pub(super) struct Mentions<'a> {
    first: MentionPlace<'a>,
    all: Vec<MentionPlace<'a>>,
}

impl Mentions<'_> {
    /// Whether every place is a scratch field or a display-only one.
    pub(super) fn are_all_transient(&self) -> bool {
        self.all.iter().all(|place| match place {
            MentionPlace::Field(form, field) => is_transient(form, field),
            _ => false,
        })
    }

    /// Lists the places in `finding`. If the first is a form or a field, the finding leads there.
    pub(super) fn attach_to(&self, finding: &mut Finding) {
        finding.places = self.all.iter().map(ToString::to_string).collect();
        if let MentionPlace::User(_) = self.first {
            finding.name_subjects();
        }

        match self.first {
            MentionPlace::Form(form) => finding.form = Some(form.name.clone()),
            MentionPlace::Field(form, field) => {
                finding.form = Some(form.name.clone());
                finding.fields = vec![field.id];
            }
            _ => {}
        }
    }
}

impl fmt::Display for Mentions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.first)?;
        let others = self.all.len() - 1;
        if others > 0 {
            write!(f, " and {}", text::count(others, "other place"))?;
        }
        Ok(())
    }
}

/// The mentions of every group that is not defined, and of every role that is not defined or is not
/// mapped to a group.
pub(super) struct MentionIndex<'a> {
    model: &'a Model,
    /// The place that bears most closely on this form counts as the first.
    focus: Option<&'a Form>,
    mentions: BTreeMap<MentionedGrantee<'a>, Mentions<'a>>,
}

impl<'a> MentionIndex<'a> {
    /// Goes through every place where `model` names a group or role.
    pub(super) fn new(model: &'a Model, focus: Option<&'a Form>) -> Self {
        let mut index = Self {
            model,
            focus,
            mentions: BTreeMap::new(),
        };
        for form in model.forms.iter() {
            index.add_form(form);
        }
        index.add_workflow();
        index.add_web_services();
        for application in model.applications.iter() {
            index.add_application(application);
        }
        index.add_groups_and_users();
        index
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&MentionedGrantee<'a>, &Mentions<'a>)> {
        self.mentions.iter()
    }

    pub(super) fn of_role(&self, role: RoleId, application: &'a Name) -> Option<&Mentions<'a>> {
        self.mentions.get(&MentionedGrantee {
            grantee: Grantee::Role(role),
            application: Some(application),
        })
    }

    fn add_form(&mut self, form: &'a Form) {
        let application = form.application.as_ref();
        for grantee in form.permissions.grantees() {
            self.add(grantee, application, MentionPlace::Form(form));
        }
        for &grantee in &form.subadministrators {
            self.add(grantee, application, MentionPlace::Form(form));
        }
        for field in form.fields() {
            for grantee in field.permissions.grantees() {
                self.add(grantee, application, MentionPlace::Field(form, field));
            }
        }
    }

    fn add_workflow(&mut self) {
        let workflow = &self.model.workflow;
        for link in workflow.links().iter() {
            let place = MentionPlace::Link(&link.name);
            for &grantee in &link.permissions {
                self.add(grantee, link.application.as_ref(), place);
            }
        }
        for guide in workflow.guides.iter() {
            let place = MentionPlace::Guide(&guide.name);
            for grantee in guide.permissions.grantees() {
                self.add(grantee, guide.application.as_ref(), place);
            }
        }
    }

    fn add_web_services(&mut self) {
        for service in self.model.web_services.iter() {
            let place = MentionPlace::WebService(&service.name);
            for grantee in service.permissions.grantees() {
                self.add(grantee, service.application.as_ref(), place);
            }
        }
    }

    fn add_application(&mut self, application: &'a Application) {
        let place = MentionPlace::Application(&application.name);
        for grantee in application.permissions.grantees() {
            self.add(grantee, Some(&application.name), place);
        }
        for role in &application.roles {
            for group in role.groups_in_any_state() {
                self.add_group(group, place);
            }
        }
    }

    fn add_groups_and_users(&mut self) {
        for group in self.model.groups.declared().iter() {
            let place = MentionPlace::Group(&group.name);
            if let Some(parent) = group.parent {
                self.add_group(parent, place);
            }
            for operand in group.operands() {
                self.add_group(operand, place);
            }
        }
        for user in self.model.users.iter() {
            for &group in &user.groups {
                self.add_group(group, MentionPlace::User(&user.login));
            }
        }
    }

    fn add(&mut self, grantee: Grantee, application: Option<&'a Name>, place: MentionPlace<'a>) {
        match grantee {
            Grantee::Group(group) => self.add_group(group, place),
            Grantee::Role(role) => self.add_role(role, application, place),
        }
    }

    fn add_group(&mut self, group: GroupId, place: MentionPlace<'a>) {
        if self.model.groups.exists(group) {
            return;
        }
        let mentioned = MentionedGrantee {
            grantee: Grantee::Group(group),
            application: None,
        };
        self.record(mentioned, place);
    }

    fn add_role(&mut self, id: RoleId, application: Option<&'a Name>, place: MentionPlace<'a>) {
        if let Some(owner) = self.model.application(application)
            && let Some(role) = owner.role(id)
            && !role.groups_in(owner.state()).is_empty()
        {
            return;
        }
        let mentioned = MentionedGrantee {
            grantee: Grantee::Role(id),
            application,
        };
        self.record(mentioned, place);
    }

    fn record(&mut self, mentioned: MentionedGrantee<'a>, place: MentionPlace<'a>) {
        let Some(mentions) = self.mentions.get_mut(&mentioned) else {
            let mentions = Mentions {
                first: place,
                all: vec![place],
            };
            self.mentions.insert(mentioned, mentions);
            return;
        };

        mentions.all.push(place);
        if let Some(focus) = self.focus
            && place.bearing_on(self.model, focus) > mentions.first.bearing_on(self.model, focus)
        {
            mentions.first = place;
        }
    }
}
