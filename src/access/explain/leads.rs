//! Menus and buttons that lead to a form which is closed to the subject. This changes no answer.

use crate::access::context::SubjectContext;
use crate::access::gates::gate::{allowed_by, lowest};
use crate::access::gates::order;
use crate::access::gates::request_id::RequestIdGate;
use crate::access::membership::ONLY_SUBJECT;
use crate::access::screen::circumstances::{Circumstances, link_names};
use crate::access::screen::form_links::ActionKind;
use crate::access::screen::form_screen::FormScreen;
use crate::access::sets::Certainty;
use crate::model::{ActiveLink, Field, WorkflowAction};
use crate::support::OrderedSet;

/// What stops the subject on another form.
enum Obstacle {
    NotLoaded,
    CannotOpen,
    MayNotOpen,
    SeesNoRequest,
}

impl Obstacle {
    fn on(context: &SubjectContext, form: &str) -> Option<Self> {
        let Some(form) = context.model().forms.get(&form.into()) else {
            return Some(Self::NotLoaded);
        };
        let there = context.form_context().on_other_form(form);
        match lowest(&there, &order::to_open()).view.of(ONLY_SUBJECT) {
            Certainty::Never => return Some(Self::CannotOpen),
            Certainty::Unknown => return Some(Self::MayNotOpen),
            Certainty::Always | Certainty::OnSomeRequests => {}
        }

        // Request ID gates all stored fields alike, so any one of them will do.
        let field = form.fields().iter().find(|field| form.stores(field))?;
        let sees_requests = allowed_by(&there, &RequestIdGate { field }).view;
        (sees_requests.of(ONLY_SUBJECT) == Certainty::Never).then_some(Self::SeesNoRequest)
    }

    fn words(&self, who: &str, form: &str) -> String {
        match self {
            Self::NotLoaded => {
                format!("{form} is not loaded, so whether {who} can open it is unknown")
            }
            Self::CannotOpen => format!("{who} cannot open {form} (likely error 353)"),
            Self::MayNotOpen => format!("whether {who} can open {form} is unknown"),
            Self::SeesNoRequest => format!("{who} can see no request of {form}"),
        }
    }
}

/// A search menu reads its form as the user.
pub(super) fn of_menu(context: &SubjectContext, field: &Field) -> Option<String> {
    let form = field.menu_form.as_deref()?;
    let obstacle = Obstacle::on(context, form)?;
    let why = obstacle.words(context.names().who(), form);
    Some(match obstacle {
        Obstacle::SeesNoRequest => format!("The menu of {} is empty: {why}.", field.name),
        _ => format!(
            "The menu of {} searches another form, and {why}.",
            field.name
        ),
    })
}

/// The Open Window actions of the links that `counts` picks.
pub(super) fn of_links<'a>(
    context: &SubjectContext<'a>,
    screen: &FormScreen<'a>,
    counts: impl Fn(&ActiveLink) -> bool,
) -> Vec<String> {
    let mut sentences = OrderedSet::default();
    for run in screen.workflow.later(ActionKind::OpensForm, counts).runs {
        if let WorkflowAction::OpenForm(form) = run.action
            && let Some(obstacle) = Obstacle::on(context, form)
        {
            let circumstances =
                Circumstances::of_path(&screen.workflow.conditions, context.names(), &run.path);
            sentences.insert(format!(
                "{} opens a window{}, but {}.",
                link_names(&run.path),
                circumstances.ending(),
                obstacle.words(context.names().who(), form),
            ));
        }
    }
    Vec::from_iter(sentences)
}
