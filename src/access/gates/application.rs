//! While an application is in Maintenance, only admins get at its forms.
//!
//! An application's own permission list controls its entry points, and is no gate on its forms'
//! data (assumed).

use super::gate::{Gate, GateName};
use crate::access::context::{FormContext, Names, SubjectContext};
use crate::access::reasons::{AdminStanding, Assumption, GateWording};
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{ErrorNumber, Level, Model, Name, State};

pub(crate) const NAME: GateName = GateName {
    key: "application",
    label: "Application",
};

pub(crate) struct ApplicationGate;

impl<'a> Gate<'a> for ApplicationGate {
    fn name(&self) -> GateName {
        NAME
    }

    fn allows(&self, context: &FormContext<'a>) -> Option<Answers> {
        let application = context.form().application.as_ref()?;
        if is_in_maintenance(context.model(), application) {
            Some(context.admins_pass(Answers::NONE))
        } else {
            Some(Answers::CHANGE)
        }
    }

    fn is_shared_by_siblings(&self) -> bool {
        true
    }

    fn object(&self, context: &SubjectContext<'a>) -> Name {
        context.form().application.clone().unwrap_or_default()
    }

    fn wording(&self, context: &SubjectContext<'a>) -> GateWording {
        ApplicationReason::find(context).wording(context.names())
    }

    fn likely_errors(&self, _: &SubjectContext<'a>, up_to: Level) -> &'static [ErrorNumber] {
        match up_to {
            Level::None => &[ErrorNumber(353)],
            Level::View | Level::Change => &[],
        }
    }

    fn remedies(&self, context: &SubjectContext<'a>, _: Level) -> Vec<Edit> {
        match &context.form().application {
            Some(application) if is_in_maintenance(context.model(), application) => {
                vec![Edit::State {
                    application: application.clone(),
                    state: State::Production,
                }]
            }
            _ => Vec::new(),
        }
    }
}

fn is_in_maintenance(model: &Model, application: &Name) -> bool {
    given_state(model, application) == Some(&State::Maintenance)
}

/// `None` if the application is not loaded, or if no source gives its state.
fn given_state<'a>(model: &'a Model, application: &Name) -> Option<&'a State> {
    model.applications.get(application)?.given_state.as_ref()
}

pub(super) enum ApplicationReason<'a> {
    NoApplication,
    InMaintenance {
        application: &'a Name,
        admin: AdminStanding<'a>,
    },
    Running {
        application: &'a Name,
        state: &'a State,
    },
    /// An application whose state no source gives is taken to be in Production.
    StateNotGiven {
        application: &'a Name,
        admin: AdminStanding<'a>,
    },
}

impl<'a> ApplicationReason<'a> {
    pub(super) fn find(context: &SubjectContext<'a>) -> Self {
        let Some(application) = &context.form().application else {
            return Self::NoApplication;
        };
        let admin = AdminStanding::of(context);
        match given_state(context.model(), application) {
            Some(State::Maintenance) => Self::InMaintenance { application, admin },
            Some(state) => Self::Running { application, state },
            None => Self::StateNotGiven { application, admin },
        }
    }

    pub(super) fn wording(&self, names: Names) -> GateWording {
        match *self {
            Self::NoApplication => GateWording::new("the form is in no application"),
            Self::InMaintenance { application, admin } => {
                let closed = GateWording::new(format!("{application} is in Maintenance"))
                    .with_cause(format!("the application {application} is in Maintenance"));
                admin.wording(names, closed)
            }
            Self::Running { application, state } => {
                GateWording::new(format!("{application} is in {state}"))
            }
            Self::StateNotGiven { application, admin } => {
                let wording =
                    GateWording::new(format!("{application} is taken to be in Production"));
                // An administrator passes in every state, so their answer does not rest on this.
                if admin == AdminStanding::Administrator {
                    wording
                } else {
                    wording.assuming(Assumption::StateNotGiven(application.clone()))
                }
            }
        }
    }
}
