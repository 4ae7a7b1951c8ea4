//! What a screen is looking at, and as whom.
//!
//! The model can be replaced under a screen at any time, so everything here is a name or an ID.
//! It is looked up in whichever model a question is asked of.

use crate::access::{Operation, Perspective, Scenario, Subject, SubjectKind};
use crate::model::{Form, Grantee, GridRow, Model, Name, Request, ViewIndex, lookup};

/// A user, or the stand-in for a group or role.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SubjectKey {
    Login(Name),
    StandIn {
        grantee: Grantee,
        application: Option<Name>,
        label: Name,
    },
}

impl SubjectKey {
    pub(crate) fn of(subject: &Subject) -> Self {
        let label = Name::from(subject.label());
        match subject.grantee() {
            Some(grantee) => Self::StandIn {
                grantee,
                application: subject.role_application().cloned(),
                label,
            },
            None => Self::Login(label),
        }
    }

    /// The subject as `model` has it. A user whom it lacks comes back as absent.
    pub(crate) fn resolve(&self, model: &Model) -> Subject {
        match self.clone() {
            Self::Login(login) => Subject::by_login(model, &login),
            Self::StandIn {
                grantee,
                application,
                label,
            } => Subject::StandIn {
                grantee,
                application,
                label,
            },
        }
    }

    /// A group or role is known by its ID, so it still matches after it has been renamed.
    pub(crate) fn matches(&self, subject: &Subject) -> bool {
        match self {
            Self::Login(login) => subject.grantee().is_none() && subject.label() == login.as_str(),
            Self::StandIn {
                grantee,
                application,
                ..
            } => {
                subject.grantee() == Some(*grantee)
                    && subject.role_application() == application.as_ref()
            }
        }
    }

    pub(crate) fn label(&self) -> &str {
        match self {
            Self::Login(label) | Self::StandIn { label, .. } => label,
        }
    }

    pub(crate) fn kind(&self) -> SubjectKind {
        match self {
            Self::Login(_) => SubjectKind::Users,
            Self::StandIn { .. } => SubjectKind::Groups,
        }
    }
}

/// A group or role. A role's ID means something only together with its application.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GranteeKey {
    pub(crate) grantee: Grantee,
    pub(crate) application: Option<Name>,
}

impl GranteeKey {
    pub(crate) fn new(grantee: Grantee, application: Option<&Name>) -> Self {
        Self {
            grantee,
            application: application.cloned(),
        }
    }

    /// What `grantee` means in the lists of `form`.
    pub(crate) fn on_form(grantee: Grantee, form: &Form) -> Self {
        Self::new(grantee, form.application.as_ref())
    }

    pub(crate) fn describe(&self, model: &Model) -> String {
        model.describe(self.grantee, self.application.as_ref())
    }
}

/// The one request that a screen asks about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RequestKey {
    /// The form's sample request with this ID.
    Sample(Name),
    /// Values that the user gave, and that no model holds.
    Typed(Request),
}

impl RequestKey {
    pub(crate) fn of(request: Request, form: &Form) -> Self {
        if form.requests.contains(&request) {
            Self::Sample(request.id)
        } else {
            Self::Typed(request)
        }
    }

    fn resolve<'a>(&'a self, form: &'a Form) -> Option<&'a Request> {
        match self {
            Self::Sample(id) => form.requests.iter().find(|request| request.id == *id),
            Self::Typed(request) => Some(request),
        }
    }
}

/// A form, what is asked of it, and who asks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Selection {
    pub(crate) form: Name,
    pub(crate) operation: Operation,
    /// `None` asks about every request.
    pub(crate) request: Option<RequestKey>,
    /// The view's name. `None` is the form's default view.
    pub(crate) view: Option<Name>,
    pub(crate) perspective: Perspective,
    pub(crate) subject: SubjectKey,
}

impl Selection {
    /// The usual question: about permissions, on every existing request and the default view.
    pub(crate) fn new(form: Name, subject: SubjectKey) -> Self {
        Self {
            form,
            operation: Operation::Existing,
            request: None,
            view: None,
            perspective: Perspective::Permissions,
            subject,
        }
    }

    pub(crate) fn of_scenario(form: &Form, scenario: Scenario, subject: SubjectKey) -> Self {
        let Scenario {
            operation,
            request,
            view,
            perspective,
        } = scenario;
        Self {
            form: form.name.clone(),
            operation,
            request: request.map(|request| RequestKey::of(request, form)),
            view: view_key(form, view),
            perspective,
            subject,
        }
    }

    /// The same question of another form. The request and the view belong to a form, so they stay
    /// behind.
    pub(crate) fn on_form(&self, form: &Name) -> Self {
        if *form == self.form {
            return self.clone();
        }
        Self {
            operation: self.operation,
            perspective: self.perspective,
            ..Self::new(form.clone(), self.subject.clone())
        }
    }

    pub(crate) fn with_subject(&self, subject: SubjectKey) -> Self {
        Self {
            subject,
            ..self.clone()
        }
    }

    /// The selected form or, if that is gone, the first. A model on screen always has a form.
    pub(crate) fn form_in<'m>(&self, model: &'m Model) -> &'m Form {
        match model.forms.get(&self.form) {
            Some(form) => form,
            None => &model.forms.shared()[0],
        }
    }

    /// The question as the rules take it. `form` is the selected form, from any model.
    pub(crate) fn scenario(&self, form: &Form) -> Scenario {
        Scenario {
            operation: self.operation,
            request: self.request_in(form).cloned(),
            view: self.view_in(form),
            perspective: self.perspective,
        }
    }

    /// The question for `other`, which is an older or newer state of the form `current`.
    ///
    /// The request and the view's name are those of `current`, so that only permissions differ.
    pub(crate) fn scenario_across(&self, current: &Form, other: &Form) -> Scenario {
        let name = current.views.get(self.view_in(current).0);
        Scenario {
            view: find_view(other, name),
            ..self.scenario(current)
        }
    }

    pub(crate) fn request_in<'a>(&'a self, form: &'a Form) -> Option<&'a Request> {
        self.request.as_ref()?.resolve(form)
    }

    pub(crate) fn view_in(&self, form: &Form) -> ViewIndex {
        find_view(form, self.view.as_ref())
    }

    /// The value for `view` that selects the form's next view, or after the last its first.
    pub(crate) fn next_view(&self, form: &Form) -> Option<Name> {
        let next = (self.view_in(form).0 + 1) % form.views.len();
        view_key(form, ViewIndex(next))
    }

    /// The perspective that one step leads to.
    pub(crate) fn next_perspective(&self) -> Perspective {
        match self.perspective {
            Perspective::Permissions => Perspective::Screen,
            Perspective::Screen => Perspective::Api,
            Perspective::Api => Perspective::Permissions,
        }
    }

    /// Stays on the same view when the form is replaced, even if another view is now the default,
    /// and lets go of a view or a request that is gone.
    pub(crate) fn follow_reload(&mut self, old: &Form, new: &Form) {
        let old_name = old.views.get(self.view_in(old).0);
        let view = old_name.and_then(|name| lookup::view(new, name).ok());
        self.view = view_key(new, view.unwrap_or_default());

        if self.request_in(new).is_none() {
            self.request = None;
        }
    }
}

/// How a selection names `view`.
fn view_key(form: &Form, view: ViewIndex) -> Option<Name> {
    if view == ViewIndex::default() {
        return None;
    }
    form.views.get(view.0).cloned()
}

/// The view with this name, or else the default view.
fn find_view(form: &Form, name: Option<&Name>) -> ViewIndex {
    let position = form.views.iter().position(|view| Some(view) == name);
    position.map(ViewIndex).unwrap_or_default()
}

/// What the Why pane explains and the edit menu edits.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Topic {
    Row(GridRow),
    /// Seeing this request.
    Request(Request),
    Link(Name),
    Guide(Name),
}

/// What is under the cursor, and as whom it is seen.
#[derive(Clone, Debug)]
pub(crate) struct Focus {
    pub(crate) topic: Option<Topic>,
    pub(crate) selection: Selection,
}

impl Focus {
    /// The form or field under the cursor, if it is on one.
    pub(crate) fn row(&self) -> Option<GridRow> {
        match self.topic {
            Some(Topic::Row(row)) => Some(row),
            _ => None,
        }
    }
}
